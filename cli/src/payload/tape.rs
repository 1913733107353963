//! Parsed JSON, as one flat list. It keeps the order of keys and the digits of numbers, and no depth of
//! nesting can overflow the stack.

use json_event_parser::{JsonEvent, JsonSyntaxError, LowLevelJsonParser};
use spanpack::ErrorKind;

use super::Fault;

#[derive(Clone, Copy, Debug)]
enum Token {
    Null,
    Bool(bool),
    /// Where its text starts and ends in [`Tape::text`].
    Number(u32, u32),
    Text(u32, u32),
    /// How many values it has, and the index of the token after it. Keys count as values.
    List(u32, u32),
    Object(u32, u32),
}

/// A run of JSON values.
#[derive(Debug, Default)]
pub struct Tape {
    tokens: Vec<Token>,
    text: String,
}

/// One value on a tape.
#[derive(Clone, Copy, Debug)]
pub struct Json<'t> {
    tape: &'t Tape,
    index: usize,
}

/// The kind of a JSON value, with its contents.
#[derive(Clone, Debug)]
pub(crate) enum View<'t> {
    Null,
    Bool(bool),
    Number(&'t str),
    Text(&'t str),
    List(Items<'t>),
    Object(Entries<'t>),
}

fn invalid(message: String) -> Fault {
    Fault { kind: ErrorKind::InvalidValue, offset: None, message, path: String::new() }
}

impl Tape {
    /// Parses any number of values, with white space between them.
    pub fn parse(json: &str) -> Result<Self, Fault> {
        if u32::try_from(json.len()).is_err() {
            return Err(invalid("the JSON is longer than 4 GiB".into()));
        }
        let (mut tape, mut rest) = (Self::default(), json.as_bytes());
        while !rest.trim_ascii_start().is_empty() {
            let before = &json.as_bytes()[..json.len() - rest.len()];
            tape.parse_value(&mut rest).map_err(|error| syntax_fault(&error, before))?;
        }
        Ok(tape)
    }

    /// The values that are not inside another.
    pub fn values(&self) -> impl Iterator<Item = Json<'_>> {
        let first = Json { tape: self, index: 0 };
        let all = std::iter::successors(Some(first), |json| json.exists().then(|| json.after()));
        all.filter(Json::exists)
    }

    fn parse_value(&mut self, rest: &mut &[u8]) -> Result<(), JsonSyntaxError> {
        let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
        let mut open: Vec<(usize, u32)> = Vec::new();
        loop {
            let step = parser.parse_next(rest, true);
            *rest = &rest[step.consumed_bytes..];
            let Some(event) = step.event.transpose()? else { return Ok(()) };
            if let JsonEvent::EndArray | JsonEvent::EndObject = event {
                let ((index, len), end) =
                    (open.pop().unwrap_or_default(), self.tokens.len() as u32);
                let make = if event == JsonEvent::EndArray { Token::List } else { Token::Object };
                self.tokens[index] = make(len, end);
            } else {
                open.last_mut().into_iter().for_each(|(_, len)| *len += 1);
                if let JsonEvent::StartArray | JsonEvent::StartObject = event {
                    open.push((self.tokens.len(), 0));
                }
                self.push(event);
            }
            if open.is_empty() {
                return Ok(());
            }
        }
    }

    fn push(&mut self, event: JsonEvent<'_>) {
        let mut keep = |make: fn(u32, u32) -> Token, text: &str| {
            self.text.push_str(text);
            make((self.text.len() - text.len()) as u32, self.text.len() as u32)
        };
        let token = match event {
            JsonEvent::Boolean(value) => Token::Bool(value),
            JsonEvent::Number(digits) => keep(Token::Number, &digits),
            JsonEvent::String(text) | JsonEvent::ObjectKey(text) => keep(Token::Text, &text),
            // A list or an object gets its token when it ends.
            _ => Token::Null,
        };
        self.tokens.push(token);
    }
}

/// `before` is the text that came before the value that the error is in.
fn syntax_fault(error: &JsonSyntaxError, before: &[u8]) -> Fault {
    let start = error.location().start;
    let lines_before = before.split(|&byte| byte == b'\n');
    let columns_before =
        lines_before.clone().next_back().filter(|_| start.line == 0).map_or(0, <[u8]>::len);
    let (line, column) =
        (lines_before.count() as u64 + start.line, columns_before as u64 + start.column + 1);
    invalid(format!("the JSON is malformed at line {line}, column {column}: {}", error.message()))
}

impl<'t> Json<'t> {
    fn exists(&self) -> bool {
        self.index < self.tape.tokens.len()
    }

    fn after(self) -> Self {
        match self.tape.tokens[self.index] {
            Token::List(_, end) | Token::Object(_, end) => Self { index: end as usize, ..self },
            _ => Self { index: self.index + 1, ..self },
        }
    }

    pub(crate) fn view(self) -> View<'t> {
        let text = |start: u32, end: u32| &self.tape.text[start as usize..end as usize];
        let items =
            |len: u32| Items { next: Self { index: self.index + 1, ..self }, left: len as usize };
        match self.tape.tokens[self.index] {
            Token::Null => View::Null,
            Token::Bool(value) => View::Bool(value),
            Token::Number(start, end) => View::Number(text(start, end)),
            Token::Text(start, end) => View::Text(text(start, end)),
            Token::List(len, _) => View::List(items(len)),
            Token::Object(len, _) => View::Object(Entries(items(len))),
        }
    }

    /// How many values and keys it is and holds, at any depth.
    pub(crate) fn token_count(self) -> usize {
        self.after().index - self.index
    }

    pub(crate) fn is_null(self) -> bool {
        matches!(self.view(), View::Null)
    }

    /// The value of an object that has this key and no other.
    pub(crate) fn only(self, key: &str) -> Option<Self> {
        let View::Object(mut entries) = self.view() else { return None };
        entries
            .next()
            .filter(|&(first, _)| first == key && entries.len() == 0)
            .map(|(_, value)| value)
    }

    /// The value of each entry, at any depth inside this one, that has this key.
    pub(crate) fn all_with_key(self, key: &'t str) -> impl Iterator<Item = Self> {
        let inside = (self.index..self.after().index).map(move |index| Self { index, ..self });
        let objects = inside.filter_map(|json| match json.view() {
            View::Object(entries) => Some(entries),
            _ => None,
        });
        objects.flatten().filter(move |&(found, _)| found == key).map(|(_, value)| value)
    }

    /// A few words for an error, such as `the text "seven"`.
    pub(crate) fn summary(self) -> String {
        match self.view() {
            View::Null => "null".into(),
            View::Bool(value) => value.to_string(),
            View::Number(digits) => format!("{digits:.60}"),
            View::Text(text) => format!("the text {:?}", format!("{text:.60}")),
            View::List(items) => format!("a list of {}", items.len()),
            View::Object(_) => "an object".into(),
        }
    }
}

/// The values of a list.
#[derive(Clone, Debug)]
pub(crate) struct Items<'t> {
    next: Json<'t>,
    left: usize,
}

impl<'t> Iterator for Items<'t> {
    type Item = Json<'t>;

    fn next(&mut self) -> Option<Json<'t>> {
        self.left = self.left.checked_sub(1)?;
        let after = self.next.after();
        Some(std::mem::replace(&mut self.next, after))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl ExactSizeIterator for Items<'_> {}

/// The keys and values of an object.
#[derive(Clone, Debug)]
pub(crate) struct Entries<'t>(Items<'t>);

impl<'t> Entries<'t> {
    /// The next entry, with its key as a JSON value.
    pub(crate) fn next_pair(&mut self) -> Option<[Json<'t>; 2]> {
        Some([self.0.next()?, self.0.next()?])
    }
}

impl<'t> Iterator for Entries<'t> {
    type Item = (&'t str, Json<'t>);

    fn next(&mut self) -> Option<Self::Item> {
        let [key, value] = self.next_pair()?;
        let View::Text(key) = key.view() else { return None };
        Some((key, value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.left / 2, Some(self.0.left / 2))
    }
}

impl ExactSizeIterator for Entries<'_> {}

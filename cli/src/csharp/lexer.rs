//! Splits C# into words, brackets and literals, and applies `#if` on the way.
//!
//! This runs over every file, so it is kept far cheaper than a parser. It needs to know only where
//! comments and strings end, since a brace or a `#` inside one means nothing.

use std::ops::Range;

use super::directives::{Directives, Doubt};

/// How deep strings may lie in the holes of interpolated strings.
const MOST_NESTED_STRINGS: usize = 32;

/// The parts of a file that the compiler sees, once `#if` has been applied.
#[derive(Default)]
pub(super) struct Lexed {
    /// Words, literals, and single symbols.
    pub(super) tokens: Vec<Range<usize>>,
    /// Directives and the code that they skip, in order.
    pub(super) skipped: Vec<Range<usize>>,
    pub(super) doubts: Vec<Doubt>,
    pub(super) annotations: Vec<(usize, Option<bool>)>,
    /// The offset and the cause of the first thing that is not C#.
    pub(super) fault: Option<(usize, &'static str)>,
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub(super) fn lex(text: &str, is_set: &dyn Fn(&str) -> Option<bool>) -> Lexed {
    let (mut lexed, mut directives) = (Lexed::default(), Directives::new(is_set));
    let (bytes, mut at, mut starts_line) = (text.as_bytes(), 0, true);
    while let Some(&byte) = bytes.get(at) {
        let start = at;
        if byte <= b' ' {
            (at, starts_line) = (at + 1, starts_line || byte == b'\n');
            continue;
        }
        if let Some(space) = wide_space(text, at) {
            at += space.len_utf8();
            lexed.skipped.push(start..at);
            continue;
        }
        let was_first = std::mem::take(&mut starts_line);
        if (byte == b'#' && was_first) || !directives.is_active() {
            at = line_end(bytes, at);
            if let Some(Err(cause)) =
                text[start..at].strip_prefix('#').map(|line| directives.follow(line, start))
            {
                lexed.fault.get_or_insert((start, cause));
            }
            lexed.skipped.push(start..at);
            continue;
        }
        let end = comment_end(bytes, at).unwrap_or_else(|| {
            let end = literal_end(bytes, at, MOST_NESTED_STRINGS)
                .unwrap_or_else(|| Ok(word_end(text, at)));
            lexed.tokens.extend(end.map(|end| start..end));
            end
        });
        at = end.unwrap_or_else(|Unclosed| {
            lexed.fault.get_or_insert((start, "this string or comment has no end"));
            line_end(bytes, start)
        });
    }
    lexed.fault =
        lexed.fault.or(directives.unclosed().map(|offset| (offset, "this #if has no #endif")));
    Lexed { doubts: directives.doubts, annotations: directives.annotations, ..lexed }
}

#[derive(Clone, Copy)]
struct Unclosed;

type End = Result<usize, Unclosed>;

/// White space that is not ASCII, such as a no-break space or a stray byte-order mark.
fn wide_space(text: &str, at: usize) -> Option<char> {
    let symbol =
        (!text.as_bytes()[at].is_ascii()).then(|| text.get(at..)?.chars().next()).flatten()?;
    (symbol.is_whitespace() || symbol == '\u{FEFF}').then_some(symbol)
}

fn line_end(bytes: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &bytes[at..]).map_or(bytes.len(), |len| at + len)
}

/// The end of a word, or else of one symbol.
fn word_end(text: &str, start: usize) -> usize {
    let bytes = text.as_bytes();
    let mut at = start + 1;
    if is_word_byte(bytes[start]) || bytes[start] == b'@' {
        while at < bytes.len() && is_word_byte(bytes[at]) && wide_space(text, at).is_none() {
            at += 1;
        }
    }
    at
}

/// The end of the comment at `at`, if there is one.
fn comment_end(bytes: &[u8], at: usize) -> Option<End> {
    match bytes[at..] {
        [b'/', b'/', ..] => Some(Ok(line_end(bytes, at))),
        [b'/', b'*', ..] => Some(
            memchr::memmem::find(&bytes[at + 2..], b"*/").map(|len| at + len + 4).ok_or(Unclosed),
        ),
        _ => None,
    }
}

fn run_len(bytes: &[u8], at: usize, byte: u8) -> usize {
    bytes[at.min(bytes.len())..].iter().take_while(|&&next| next == byte).count()
}

/// The end of the string or character at `start`, if there is one.
fn literal_end(bytes: &[u8], start: usize, levels: usize) -> Option<End> {
    if !matches!(bytes[start], b'"' | b'\'' | b'$' | b'@') {
        return None;
    }
    let prefix_len =
        bytes[start..].iter().take(16).take_while(|byte| matches!(byte, b'$' | b'@')).count();
    let (prefix, open) = (&bytes[start..start + prefix_len], start + prefix_len);
    let quote = bytes.get(open).copied().filter(|quote| matches!(quote, b'"' | b'\''))?;
    let is_verbatim = prefix.contains(&b'@');
    let quotes =
        Some(run_len(bytes, open, b'"')).filter(|&quotes| quotes >= 3 && !is_verbatim).unwrap_or(1);
    let braces = prefix_len - usize::from(is_verbatim);
    Some(Literal { quote, quotes, braces, is_verbatim }.end(bytes, open + quotes, levels))
}

struct Literal {
    quote: u8,
    /// The number of quotes that open the string: 1, or 3 or more for a raw string.
    quotes: usize,
    /// The number of braces that open an interpolation hole, or 0 if the string is not
    /// interpolated.
    braces: usize,
    is_verbatim: bool,
}

impl Literal {
    fn end(&self, bytes: &[u8], mut at: usize, levels: usize) -> End {
        let is_plain = self.quotes == 1 && !self.is_verbatim;
        loop {
            at += match *bytes.get(at).ok_or(Unclosed)? {
                b'\\' if is_plain => 2,
                b'\n' if is_plain => return Err(Unclosed),
                b'"' if self.is_verbatim && bytes.get(at + 1) == Some(&b'"') => 2,
                byte if byte == self.quote => match run_len(bytes, at, byte) {
                    run if run >= self.quotes => return Ok(at + self.quotes),
                    run => run,
                },
                b'{' if self.braces > 0 => {
                    let run = run_len(bytes, at, b'{');
                    let opens_hole =
                        if self.quotes == 1 { run % 2 == 1 } else { run >= self.braces };
                    if opens_hole { hole_end(bytes, at + run, levels)? - at } else { run }
                }
                _ => 1,
            };
        }
    }
}

/// The end of the code in a hole of an interpolated string. What follows it, a format or `}`, is text.
fn hole_end(bytes: &[u8], mut at: usize, levels: usize) -> End {
    let (levels, mut open) = (levels.checked_sub(1).ok_or(Unclosed)?, 0usize);
    loop {
        match *bytes.get(at).ok_or(Unclosed)? {
            b'}' | b':' if open == 0 => return Ok(at),
            b'(' | b'[' | b'{' => open += 1,
            b')' | b']' | b'}' => open = open.saturating_sub(1),
            _ => {}
        }
        at = comment_end(bytes, at)
            .or_else(|| literal_end(bytes, at, levels))
            .unwrap_or(Ok(at + 1))?;
    }
}

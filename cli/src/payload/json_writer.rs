//! Prints JSON as it is produced, laid out for a person to read.

use std::io::{self, Write};

use super::decode::{Bracket, Layout, Place, Sink};

/// How much white space the JSON has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A line for each member.
    Indented,
    /// All on one line.
    Compact,
}

const NUMBERS_PER_LINE: usize = 16;

pub(super) struct JsonWriter<'a> {
    out: &'a mut dyn Write,
    /// Gathers small pieces, so that `out` is called rarely.
    pending: Vec<u8>,
    style: Style,
    /// The layout of each open bracket, and how many entries it has so far.
    open: Vec<(Layout, usize)>,
    is_after_key: bool,
    outcome: io::Result<()>,
}

impl<'a> JsonWriter<'a> {
    pub(super) fn new(out: &'a mut dyn Write, style: Style) -> Self {
        Self {
            out,
            pending: Vec::new(),
            style,
            open: Vec::new(),
            is_after_key: false,
            outcome: Ok(()),
        }
    }

    /// Writes what is pending, and reports the first error of the output.
    pub(super) fn finish(mut self) -> io::Result<()> {
        self.flush();
        self.outcome
    }

    fn flush(&mut self) {
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(&self.pending);
        }
        self.pending.clear();
    }

    fn new_line(&mut self) {
        self.pending.push(b'\n');
        self.pending.resize(self.pending.len() + 2 * self.open.len(), b' ');
    }

    /// Writes what goes before a key, or before a value that has none.
    fn begin_entry(&mut self) {
        if self.pending.len() > 1 << 16 {
            self.flush();
        }
        let is_after_key = std::mem::take(&mut self.is_after_key);
        let Some((layout, count)) = self.open.last_mut().filter(|_| !is_after_key) else { return };
        let (layout, index) = (*layout, std::mem::replace(count, *count + 1));
        if index > 0 {
            self.pending.push(b',');
        }
        match layout {
            _ if self.style == Style::Compact => {}
            Layout::Lines => self.new_line(),
            Layout::Rows if index % NUMBERS_PER_LINE == 0 => self.new_line(),
            _ if index > 0 => self.pending.push(b' '),
            _ => {}
        }
    }
}

impl Sink for JsonWriter<'_> {
    fn open(&mut self, bracket: Bracket, layout: Layout) {
        self.begin_entry();
        self.pending.push(if bracket == Bracket::List { b'[' } else { b'{' });
        let is_in_line = self.open.last().is_some_and(|&(outer, _)| outer == Layout::OneLine);
        self.open.push((if is_in_line { Layout::OneLine } else { layout }, 0));
    }

    fn close(&mut self, bracket: Bracket) {
        let has_lines =
            self.open.pop().is_some_and(|(layout, count)| layout != Layout::OneLine && count > 0);
        if has_lines && self.style == Style::Indented {
            self.new_line();
        }
        self.pending.push(if bracket == Bracket::List { b']' } else { b'}' });
    }

    fn key(&mut self, name: &str) {
        self.begin_entry();
        serde_json::to_writer(&mut self.pending, name).expect("a `Vec` takes any text");
        self.pending.extend_from_slice(if self.style == Style::Compact { b":" } else { b": " });
        self.is_after_key = true;
    }

    fn value(&mut self, json: &str, _place: Option<Place<'_>>) {
        self.begin_entry();
        self.pending.extend_from_slice(json.as_bytes());
    }
}

impl Layout {
    /// Chooses the layout for a list of `count` numbers.
    pub(super) fn of_numbers(count: usize) -> Self {
        if count <= NUMBERS_PER_LINE { Self::OneLine } else { Self::Rows }
    }
}

//! A table of a payload: the offset, the bytes, the member and the value of each of its parts.

use std::fmt::Display;
use std::io::{self, Write};

use spanpack::ErrorKind;

use super::decode::{Decoder, Origin, Place, Sink};
use super::fault::{Path, counted};
use super::{Fault, Settings, causes};
use crate::plan::{NodeId, Plan};

const BYTES_PER_LINE: usize = 8;
/// A value with more bytes than this many lines is cut short.
const MOST_LINES: usize = 4;
const LONGEST_VALUE: usize = 120;
const MEMBER_WIDTH: usize = 36;

/// Prints the table as far as the payload can be read. If that is not its end, it also prints the fault
/// and its likely causes, and gives the fault.
pub fn explain(
    plan: &Plan<'_>,
    root: NodeId,
    bytes: &[u8],
    settings: &Settings,
    out: &mut dyn Write,
) -> io::Result<Option<Fault>> {
    // A schema can produce millions of rows from a few bytes, so print no table for a payload that
    // exceeds the memory limit.
    let outcome = super::decode(plan, root, bytes, settings);
    if let Some(fault) = outcome.err().filter(|fault| fault.kind == ErrorKind::MemoryLimit) {
        return Ok(Some(fault));
    }
    let mut table = Table { out, payload: bytes, others: Vec::new(), outcome: Ok(()) };
    table.line("offset", "bytes", "member", "value");
    let mut decoder = Decoder::new(plan, root, bytes, settings, table);
    let fault = decoder.whole().err();
    let (mut table, unfinished) = (decoder.sink, decoder.unfinished);
    let Some(fault) = fault else { return table.outcome.map(|()| None) };

    let start = fault.offset.unwrap_or(0);
    let is_in_payload = table.others.is_empty();
    let end = table.input().map_or(0, <[u8]>::len).min(start + 2 * BYTES_PER_LINE);
    table.row(start, end, &fault.path, &format!("<-- {}", fault.message));
    table.outcome?;
    let unfinished = if is_in_payload { &unfinished[..] } else { &[] };
    writeln!(table.out)?;
    for cause in
        causes::likely(&causes::Scene { plan, root, bytes, settings, fault: &fault, unfinished })
    {
        writeln!(table.out, "likely cause: {cause}")?;
    }
    Ok(Some(fault))
}

struct Table<'a> {
    out: &'a mut dyn Write,
    payload: &'a [u8],
    /// A stack of the inputs entered from the payload: decompressed bytes, or `None` for a default.
    others: Vec<Option<Vec<u8>>>,
    outcome: io::Result<()>,
}

impl Table<'_> {
    /// The bytes that offsets count in, or `None` inside a default.
    fn input(&self) -> Option<&[u8]> {
        let innermost = self.others.last().map_or(Some(self.payload), Option::as_deref);
        innermost.filter(|_| self.others.iter().all(Option::is_some))
    }

    fn line(&mut self, offset: &str, bytes: &str, member: &str, value: &str) {
        let line = format!(
            "{offset:>7}  {bytes:<0$}  {member:<MEMBER_WIDTH$}  {value}",
            3 * BYTES_PER_LINE - 1
        );
        if self.outcome.is_ok() {
            self.outcome = writeln!(self.out, "{}", line.trim_end());
        }
    }

    fn row(&mut self, start: usize, end: usize, member: &str, value: &str) {
        let Some(input) = self.input() else {
            return self.line("", "(absent)", member, &format!("{value} (its default)"));
        };
        let bytes = input.get(start..end).unwrap_or_default();
        let hex = |line: &[u8]| {
            line.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
        };
        let mut lines: Vec<String> =
            bytes.chunks(BYTES_PER_LINE).take(MOST_LINES).map(hex).collect();
        if let Some(hidden @ 1..) = bytes.len().checked_sub(MOST_LINES * BYTES_PER_LINE) {
            lines.push(format!("… and {hidden} more"));
        }
        // An offset inside a Brotli stream counts from the start of what that holds.
        let offset = format!("{}{start}", "+".repeat(self.others.len().min(1)));
        self.line(&offset, lines.first().map_or("", String::as_str), member, value);
        lines.iter().skip(1).for_each(|line| self.line("", line, "", ""));
    }
}

impl Sink for Table<'_> {
    const SPELLS_OUT_BYTES: bool = false;

    fn value(&mut self, json: &str, place: Option<Place<'_>>) {
        if let Some(Place { start, end, path }) = place {
            let more = if json.chars().nth(LONGEST_VALUE).is_some() { "…" } else { "" };
            self.row(start, end, &path.to_string(), &format!("{json:.LONGEST_VALUE$}{more}"));
        }
    }

    fn header(&mut self, place: Place<'_>, meaning: &dyn Display) {
        self.row(place.start, place.end, &place.path.to_string(), &format!("({meaning})"));
    }

    fn enter(&mut self, origin: Origin<'_>, path: &Path<'_>) {
        self.others.push(match origin {
            Origin::Decompressed(bytes) => Some(bytes.to_vec()),
            Origin::Default => None,
        });
        if let Origin::Decompressed(bytes) = origin {
            self.line(
                "",
                "",
                &path.to_string(),
                &format!("(Brotli, which holds {})", counted(bytes.len(), "byte")),
            );
        }
    }

    fn leave(&mut self) {
        self.others.pop();
    }
}

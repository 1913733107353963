//! The `Sink` trait, which receives the values and headers that the decoder finds.

use std::fmt::Display;

use crate::payload::fault::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::payload) enum Bracket {
    List,
    Object,
}

/// How the entries between two brackets are best printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::payload) enum Layout {
    /// Each on a line of its own.
    Lines,
    /// Several to a line.
    Rows,
    OneLine,
}

/// The bytes of a value or of a header, and whose they are.
#[derive(Clone, Copy, Debug)]
pub(in crate::payload) struct Place<'a> {
    pub(in crate::payload) start: usize,
    pub(in crate::payload) end: usize,
    pub(in crate::payload) path: &'a Path<'a>,
}

/// Bytes that a walk reads and that are not in the payload.
#[derive(Clone, Copy, Debug)]
pub(in crate::payload) enum Origin<'a> {
    Decompressed(&'a [u8]),
    /// The default of a member that the payload lacks.
    Default,
}

/// Takes the JSON of a payload piece by piece, and the headers that the JSON does not show.
pub(in crate::payload) trait Sink {
    /// Whether the sink uses the values. If not, the decoder only needs to validate them.
    const LOOKS: bool = true;
    /// Whether it wants each element of a list of bytes, rather than one header for them all.
    const SPELLS_OUT_BYTES: bool = true;

    fn open(&mut self, _bracket: Bracket, _layout: Layout) {}

    fn close(&mut self, _bracket: Bracket) {}

    fn key(&mut self, _name: &str) {}

    /// Receives one JSON value. `place` is `None` if its bytes are reported as part of a header.
    fn value(&mut self, _json: &str, _place: Option<Place<'_>>) {}

    fn header(&mut self, _place: Place<'_>, _meaning: &dyn Display) {}

    /// Signals that places refer to the bytes of `origin`, not to the payload, until
    /// [`Self::leave`].
    fn enter(&mut self, _origin: Origin<'_>, _path: &Path<'_>) {}

    fn leave(&mut self) {}
}

/// A sink that ignores everything, for a pass that only validates the payload.
pub(super) struct Discard;

impl Sink for Discard {
    const LOOKS: bool = false;
    const SPELLS_OUT_BYTES: bool = false;
}

//! Walks a payload by its plan, and shows each value to a sink.

mod collections;
mod memory;
mod objects;
mod scalars;
mod sink;

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::io::{self, Write};

use spanpack::{Reader, Result, Shape};

pub(super) use sink::{Bracket, Layout, Origin, Place, Sink};

use super::fault::{Budget, Path, Step, counted, error};
use super::json_writer::JsonWriter;
use super::{Fault, Settings, Style};
use crate::plan::{Kind, NodeId, Plan};
use crate::wire;
use collections::Keys;
use sink::Discard;

/// A payload that has been read to its end with no fault, and can be printed.
#[derive(Debug)]
pub struct Decoded<'a> {
    plan: &'a Plan<'a>,
    root: NodeId,
    bytes: &'a [u8],
    settings: &'a Settings,
    maps_with_odd_keys: HashSet<usize>,
}

/// Reads a whole payload. Nothing of it is kept: printing reads it again, so that a bad payload prints
/// nothing and a large one needs no memory for its JSON.
pub fn decode<'a>(
    plan: &'a Plan<'a>,
    root: NodeId,
    bytes: &'a [u8],
    settings: &'a Settings,
) -> Result<Decoded<'a>, Fault> {
    let mut decoder = Decoder::new(plan, root, bytes, settings, Discard);
    decoder.whole()?;
    Ok(Decoded { plan, root, bytes, settings, maps_with_odd_keys: decoder.maps_with_odd_keys })
}

impl Decoded<'_> {
    /// Prints its JSON, with no line break after it.
    pub fn print(self, out: &mut dyn Write, style: Style) -> io::Result<()> {
        let mut decoder = Decoder::new(
            self.plan,
            self.root,
            self.bytes,
            self.settings,
            JsonWriter::new(out, style),
        );
        (decoder.is_checked, decoder.maps_with_odd_keys) = (true, self.maps_with_odd_keys);
        decoder.whole().map_err(|fault| io::Error::other(fault.to_string()))?;
        decoder.sink.finish()
    }
}

pub(super) struct Decoder<'a, S> {
    plan: &'a Plan<'a>,
    root: NodeId,
    bytes: &'a [u8],
    settings: &'a Settings,
    pub(super) sink: S,
    budget: Budget,
    /// The path to the value being read. After an error, it leads to the value that failed.
    path: Path<'a>,
    /// The type and the offset of each value that has begun and not ended, from the outermost.
    pub(super) unfinished: Vec<(NodeId, usize)>,
    /// The JSON of one value, before it goes to the sink.
    json: String,
    /// The type of each circular object so far, by its id.
    objects: HashMap<u32, NodeId>,
    keys: Keys,
    /// Whether an earlier walk has found no fault, and has filled `maps_with_odd_keys`.
    is_checked: bool,
    maps_begun: usize,
    /// The maps, numbered as they begin, that have a key that cannot be the key of a JSON object.
    maps_with_odd_keys: HashSet<usize>,
    /// Whether a member's default is being read. In a default from C#, any reference may be null.
    is_in_default: bool,
    /// Whether it is in a struct whose fields overlap, of which only some may hold valid values.
    is_in_overlap: bool,
}

impl<'a, S: Sink> Decoder<'a, S> {
    pub(super) fn new(
        plan: &'a Plan<'a>,
        root: NodeId,
        bytes: &'a [u8],
        settings: &'a Settings,
        sink: S,
    ) -> Self {
        Self {
            plan,
            root,
            bytes,
            settings,
            sink,
            budget: Budget::new(wire::max_memory(&settings.limits, bytes.len())),
            path: Path::new(&plan[root].ty),
            unfinished: Vec::new(),
            json: String::new(),
            objects: HashMap::new(),
            keys: Keys::default(),
            is_checked: false,
            maps_begun: 0,
            maps_with_odd_keys: HashSet::new(),
            is_in_default: false,
            is_in_overlap: false,
        }
    }

    pub(super) fn whole(&mut self) -> Result<(), Fault> {
        let reader = &mut Reader::with_options(self.bytes, &self.settings.limits);
        let outcome = self.value(self.root, reader).and_then(|()| match reader.remaining() {
            0 => Ok(()),
            left => Err(error!(
                TrailingBytes,
                "the payload has {} after the value",
                counted(left, "byte")
            )),
        });
        outcome.map_err(|error| Fault::new(&error.at(reader.position() as u64), &self.path))
    }

    fn value(&mut self, id: NodeId, reader: &mut Reader<'_>) -> Result<()> {
        let (node, start) = (&self.plan[id], reader.position());
        self.unfinished.push((id, start));
        if let Some(size) = node.size {
            self.in_memory(id, wire::take(reader, size)?, start)?;
        } else if self.is_in_default
            && wire::is_reference(node.shape)
            && self.null(node.shape, reader)?
        {
            // The null was already sent to the sink, so nothing is left to read.
        } else if self.plan.is_level(id) {
            reader.nested(|reader| self.managed(id, reader))?;
        } else {
            self.managed(id, reader)?;
        }
        self.unfinished.pop();
        Ok(())
    }

    /// Reads a value that is not unmanaged.
    fn managed(&mut self, id: NodeId, reader: &mut Reader<'_>) -> Result<()> {
        self.budget.charge(Budget::PER_VALUE)?;
        let (plan, start) = (self.plan, reader.position());
        match &plan[id].kind {
            Kind::Scalar(scalar) => self.managed_scalar(*scalar, reader),
            Kind::Nullable { value, .. } if self.null(plan[*value].shape, reader)? => Ok(()),
            Kind::Nullable { value, .. } => {
                if reader.position() > start {
                    self.header(start, reader, "not null");
                }
                self.inside_nullable(*value, |this| this.value(*value, reader))
            }
            Kind::Alias(target) => self.value(*target, reader),
            Kind::List(element) => {
                let count = self.count(*element, reader)?;
                self.elements(*element, count, reader)
            }
            Kind::Array { element, len } => self.elements(*element, *len, reader),
            Kind::Grid { element, rank } => self.grid(*element, *rank, reader),
            Kind::Map { entry, key, value } => self.map(*entry, [*key, *value], reader),
            Kind::Tuple(parts) => self.items(parts.iter().map(|part| part.node), reader),
            Kind::TupleClass(items) => {
                wire::read_exact_header(reader, items.len() as u8)?;
                self.header(start, reader, counted(items.len(), "item"));
                self.items(items.iter().copied(), reader)
            }
            Kind::Object(object) => self.object(id, object, reader),
            Kind::Union(union) => self.union(union, reader),
            Kind::Brotli(value) => {
                wire::read_compressed(reader, |inner| {
                    self.sink.enter(Origin::Decompressed(wire::rest(inner)), &self.path);
                    self.value(*value, inner)
                })?;
                self.sink.leave();
                self.header(start, reader, "the Brotli stream of the rows above");
                Ok(())
            }
            Kind::Enum(_) | Kind::Unmanaged { .. } => unreachable!("these have a size"),
        }
    }

    /// Shows a null if one is next, and tells whether it was.
    fn null(&mut self, shape: Shape, reader: &mut Reader<'_>) -> Result<bool> {
        let start = reader.position();
        let is_null = wire::take_null(reader, shape)?;
        if is_null {
            self.json.push_str("null");
            self.show(start, reader.position());
        }
        Ok(is_null)
    }

    /// Runs `read` for the value of a nullable. One that may itself be null is wrapped, so that
    /// `Some(None)` differs from `None`.
    fn inside_nullable(
        &mut self,
        value: NodeId,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if !self.plan.can_be_null(value) {
            return read(self);
        }
        self.bracketed(Bracket::Object, self.layout(value), |this| {
            this.sink.key(super::keys::VALUE);
            read(this)
        })
    }

    /// Runs `read` with `step` added to the path. On an error the step stays, so that the path
    /// shows where it happened.
    fn within<T>(
        &mut self,
        step: Step<'a>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.path.steps.push(step);
        let value = read(self)?;
        self.path.steps.pop();
        Ok(value)
    }

    /// Runs `read` for the value of this key of a JSON object.
    fn named(&mut self, name: &'a str, read: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.budget.charge(name.len() / 8)?;
        self.keys.add(name);
        self.sink.key(name);
        self.within(Step::Name(name), read)
    }

    /// Runs `read` for the entries between two brackets.
    fn bracketed(
        &mut self,
        bracket: Bracket,
        layout: Layout,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.sink.open(bracket, layout);
        read(self)?;
        self.keys.add("]");
        self.sink.close(bracket);
        Ok(())
    }

    /// Shows `self.json` as the value of these bytes.
    fn show(&mut self, start: usize, end: usize) {
        self.keys.add(&self.json);
        self.sink.value(&self.json, Some(Place { start, end, path: &self.path }));
        self.json.clear();
    }

    /// Reports the bytes from `start` to the reader's position as a header, such as a count, that
    /// describes the values after it.
    fn header(&mut self, start: usize, reader: &Reader<'_>, meaning: impl fmt::Display) {
        self.sink.header(Place { start, end: reader.position(), path: &self.path }, &meaning);
    }
}

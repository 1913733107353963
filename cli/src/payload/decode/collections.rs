//! Lists, tuples, grids and maps.

use std::collections::HashSet;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState};

use spanpack::{Reader, Result};

use super::{Bracket, Decoder, Layout, Sink};
use crate::model::Scalar;
use crate::payload::fault::{Step, counted, error};
use crate::payload::keys;
use crate::plan::{Kind, NodeId};
use crate::wire;

/// Takes a fingerprint of each key of a map, to find one that is there twice. The bytes of a key would
/// not do, since padding and the encoding of text can differ between equal keys.
#[derive(Default)]
pub(super) struct Keys {
    seeds: [RandomState; 2],
    /// The hashers of each key being read. This is a stack, because a key can itself hold a map.
    open: Vec<[DefaultHasher; 2]>,
}

impl Keys {
    pub(super) fn is_in_key(&self) -> bool {
        !self.open.is_empty()
    }

    /// Adds a piece of a value to the key that it is in, if any.
    pub(super) fn add(&mut self, piece: impl Hash) {
        self.open.last_mut().into_iter().flatten().for_each(|hasher| piece.hash(hasher));
    }

    fn begin(&mut self) {
        self.open.push(self.seeds.each_ref().map(BuildHasher::build_hasher));
    }

    fn end(&mut self) -> [u64; 2] {
        let fingerprint = self.open.pop().unwrap_or_default().map(|hasher| hasher.finish());
        self.add(fingerprint);
        fingerprint
    }
}

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads the count of a collection of these elements.
    pub(super) fn count(&mut self, element: NodeId, reader: &mut Reader<'_>) -> Result<usize> {
        let start = reader.position();
        let count = wire::read_length(reader)?;
        self.header(start, reader, counted(count, "element"));
        let least = count.saturating_mul(wire::min_size(self.plan[element].shape));
        if least > reader.remaining() {
            let (least, left) = (counted(least, "byte"), reader.remaining());
            let error =
                error!(UnexpectedEnd, "the count {count} needs at least {least}, with {left} left");
            return Err(error.at(start as u64));
        }
        Ok(count)
    }

    pub(super) fn elements(
        &mut self,
        element: NodeId,
        count: usize,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        if let Some(size) = self.plan[element].size {
            let start = reader.position();
            return self.elements_in_memory(
                element,
                count,
                wire::take(reader, count * size)?,
                start,
            );
        }
        self.bracketed(Bracket::List, Layout::Lines, |this| {
            (0..count).try_for_each(|index| {
                this.within(Step::Index(index), |this| this.value(element, reader))
            })
        })
    }

    /// Reads the items of a tuple that is not unmanaged.
    pub(super) fn items(
        &mut self,
        items: impl Iterator<Item = NodeId> + Clone,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        self.bracketed(Bracket::List, self.common_layout(items.clone()), |this| {
            items.enumerate().try_for_each(|(index, item)| {
                this.within(Step::Index(index), |this| this.value(item, reader))
            })
        })
    }

    fn common_layout(&self, mut items: impl Iterator<Item = NodeId>) -> Layout {
        if items.all(|item| self.layout(item) == Layout::OneLine) {
            Layout::OneLine
        } else {
            Layout::Lines
        }
    }

    pub(super) fn grid(
        &mut self,
        element: NodeId,
        rank: usize,
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let start = reader.position();
        wire::read_exact_header(reader, rank as u8 + 1)?;
        let sizes: Vec<usize> =
            (0..rank).map(|_| wire::read_length(reader)).collect::<Result<_>>()?;
        self.header(start, reader, format_args!("a grid of {sizes:?}"));
        let count = self.count(element, reader)?;
        wire::check_grid(&sizes, count).map_err(|error| error.at(start as u64))?;
        self.keys.add(&sizes);
        self.bracketed(Bracket::Object, Layout::Lines, |this| {
            this.list_of(keys::SIZES, sizes.iter().map(usize::to_string));
            this.sink.key(keys::ITEMS);
            this.elements(element, count, reader)
        })
    }

    /// Shows a key that the JSON adds, with a short list of values.
    pub(super) fn list_of(&mut self, key: &str, values: impl Iterator<Item = String>) {
        self.sink.key(key);
        self.sink.open(Bracket::List, Layout::OneLine);
        values.for_each(|json| self.sink.value(&json, None));
        self.sink.close(Bracket::List);
    }

    /// A map is a JSON object if every key is plain text, and else a list of pairs.
    pub(super) fn map(
        &mut self,
        entry: NodeId,
        [key, value]: [NodeId; 2],
        reader: &mut Reader<'_>,
    ) -> Result<()> {
        let (count, number) = (self.count(entry, reader)?, self.maps_begun);
        self.maps_begun += 1;
        let is_text = |scalar: &Scalar| {
            matches!(scalar, Scalar::String | Scalar::Utf16String | Scalar::LossyString)
        };
        let text_key = self.plan.scalar(key).filter(is_text);
        if let Some(scalar) =
            text_key.filter(|_| self.is_checked && !self.maps_with_odd_keys.contains(&number))
        {
            return self.bracketed(Bracket::Object, Layout::Lines, |this| {
                (0..count).try_for_each(|_| {
                    let key = this.read_text(scalar, reader)?;
                    this.sink.key(key.plain().unwrap_or_default());
                    this.value(value, reader)
                })
            });
        }
        let (mut seen, layout) = (HashSet::new(), self.common_layout([key, value].into_iter()));
        let mut pair = |this: &mut Self| {
            let start = reader.position();
            let in_memory =
                this.plan[entry].size.map(|size| wire::take(reader, size)).transpose()?;
            let mut part =
                |this: &mut Self, index: usize| match (&this.plan[entry].kind, in_memory, text_key)
                {
                    (Kind::Tuple(parts), Some(bytes), _) => {
                        let (node, offset) = (parts[index].node, parts[index].offset);
                        this.in_memory(
                            node,
                            &bytes[offset..][..this.plan[node].size.unwrap_or(0)],
                            start + offset,
                        )
                    }
                    (_, _, Some(scalar)) if index == 0 => {
                        let text = this.read_text(scalar, reader)?;
                        this.maps_with_odd_keys.extend(text.plain().is_none().then_some(number));
                        this.show_text(&text, start, reader.position());
                        Ok(())
                    }
                    _ => this.value([key, value][index], reader),
                };
            this.within(Step::Name("key"), |this| {
                this.unique_key(&mut seen, start, |this| part(this, 0))
            })?;
            this.within(Step::Name("value"), |this| part(this, 1))
        };
        self.bracketed(Bracket::List, Layout::Lines, |this| {
            (0..count).try_for_each(|index| {
                this.within(Step::Index(index), |this| {
                    this.bracketed(Bracket::List, layout, &mut pair)
                })
            })
        })
    }

    /// Reads the map key at `start` with `read`, and fails if its fingerprint is already in `seen`.
    fn unique_key(
        &mut self,
        seen: &mut HashSet<[u64; 2]>,
        start: usize,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.is_checked {
            return read(self);
        }
        self.budget.charge(size_of::<[u64; 2]>())?;
        self.keys.begin();
        read(self)?;
        match seen.insert(self.keys.end()) {
            true => Ok(()),
            false => Err(error!(DuplicateKey, "the map has this key twice").at(start as u64)),
        }
    }
}

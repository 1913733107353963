//! Lists, tuples, grids and maps.

use std::collections::HashSet;

use spanpack::Result;

use super::{Encoder, by_name, list, list_of, required};
use crate::model::Scalar;
use crate::payload::fault::{Step, error};
use crate::payload::tape::View;
use crate::payload::{Json, keys, leaf};
use crate::plan::{Kind, NodeId};
use crate::wire;

impl<'a> Encoder<'a, '_> {
    pub(super) fn list(&mut self, element: NodeId, json: Json<'a>) -> Result<()> {
        let count = list(json)?.len();
        self.put(|writer| writer.write_collection_header(count))?;
        self.each(std::iter::repeat_n(element, count), json)
    }

    /// Writes a list that has exactly one value of each of these types.
    pub(super) fn each(
        &mut self,
        types: impl ExactSizeIterator<Item = NodeId>,
        json: Json<'a>,
    ) -> Result<()> {
        let mut items = list_of(types.len(), json)?.zip(types).enumerate();
        items.try_for_each(|(index, (item, node))| {
            self.within(Step::Index(index), |this| this.value(node, item))
        })
    }

    pub(super) fn grid(&mut self, element: NodeId, rank: usize, json: Json<'a>) -> Result<()> {
        let found = by_name(json, &[keys::SIZES, keys::ITEMS])?;
        let (sizes, items) = (required(found[0], keys::SIZES)?, required(found[1], keys::ITEMS)?);
        let sizes: Vec<usize> = self.within(Step::Name(keys::SIZES), |_| {
            list_of(rank, sizes)?
                .map(|size| leaf::parse_integer(Scalar::U32, size).map(|size| size as usize))
                .collect()
        })?;
        wire::check_grid(&sizes, list(items)?.len())?;
        self.put(|writer| {
            writer.write_object_header(rank as u8 + 1)?;
            sizes.iter().try_for_each(|&size| writer.write_collection_header(size))
        })?;
        self.within(Step::Name(keys::ITEMS), |this| this.list(element, items))
    }

    /// Takes a list of pairs, or an object if the keys can be spelt as text.
    pub(super) fn map(&mut self, entry: NodeId, types: [NodeId; 2], json: Json<'a>) -> Result<()> {
        let mut seen = HashSet::new();
        match json.view() {
            View::Object(mut entries) => {
                self.put(|writer| writer.write_collection_header(entries.len()))?;
                entries.clone().try_for_each(|(key, _)| {
                    let pair = entries.next_pair().expect("both walk the same entries");
                    self.within(Step::Key(key), |this| this.entry(entry, types, pair, &mut seen))
                })
            }
            View::List(pairs) => {
                self.put(|writer| writer.write_collection_header(pairs.len()))?;
                pairs.enumerate().try_for_each(|(index, pair)| {
                    self.within(Step::Index(index), |this| {
                        let mut both = list_of(2, pair)?;
                        let pair = [(); 2].map(|()| both.next().expect("it has two items"));
                        this.entry(entry, types, pair, &mut seen)
                    })
                })
            }
            _ => Err(leaf::expected("an object, or a list of [key, value] pairs", json)),
        }
    }

    fn entry(
        &mut self,
        entry: NodeId,
        types: [NodeId; 2],
        [key, value]: [Json<'a>; 2],
        seen: &mut HashSet<Vec<u8>>,
    ) -> Result<()> {
        let (plan, start) = (self.plan, self.bytes.len());
        let value_start = match (&plan[entry].kind, plan[entry].size) {
            (Kind::Tuple(parts), Some(size)) => {
                self.zeros(size)?;
                self.within(Step::Name("key"), |this| {
                    this.in_memory(types[0], key, start, &mut None)
                })?;
                self.in_memory(types[1], value, start + parts[1].offset, &mut None)?;
                start + parts[1].offset
            }
            _ => {
                self.within(Step::Name("key"), |this| this.value(types[0], key))?;
                let value_start = self.bytes.len();
                self.value(types[1], value).map(|()| value_start)?
            }
        };
        self.budget.charge(value_start - start)?;
        match seen.insert(self.bytes[start..value_start].to_vec()) {
            true => Ok(()),
            false => Err(error!(DuplicateKey, "the map has this key twice")),
        }
    }
}

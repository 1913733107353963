//! Unmanaged values, whose parts lie at offsets in their bytes.

use spanpack::Result;

use super::{Bracket, Decoder, Layout, Sink};
use crate::model::Scalar;
use crate::payload::fault::{Budget, Step};
use crate::payload::leaf;
use crate::plan::{Kind, NodeId, Part};

impl<'a, S: Sink> Decoder<'a, S> {
    /// Reads a value from exactly its bytes, which begin at `start` in the input.
    pub(super) fn in_memory(&mut self, id: NodeId, bytes: &[u8], start: usize) -> Result<()> {
        self.budget.charge(Budget::PER_VALUE)?;
        let part = |this: &mut Self, part: &Part<'_>| {
            let size = this.plan[part.node].size.unwrap_or(0);
            this.in_memory(part.node, &bytes[part.offset..][..size], start + part.offset)
        };
        let printed = match &self.plan[id].kind {
            Kind::Scalar(scalar) => self.print_scalar(*scalar, bytes),
            Kind::Enum(node) => leaf::print_enum(node, bytes, &mut self.json),
            Kind::Nullable { .. } if bytes[0] == 0 => {
                self.json.push_str("null");
                Ok(())
            }
            &Kind::Nullable { value, offset } => {
                self.sink.header(
                    super::Place { start, end: start + offset, path: &self.path },
                    &"not null",
                );
                return self.inside_nullable(value, |this| {
                    part(this, &Part { name: "", offset, node: value })
                });
            }
            Kind::Alias(target) => return self.in_memory(*target, bytes, start),
            &Kind::Array { element, len } => {
                return self.elements_in_memory(element, len, bytes, start);
            }
            Kind::Tuple(items) => {
                return self.bracketed(Bracket::List, self.layout(id), |this| {
                    let mut items = items.iter().enumerate();
                    items.try_for_each(|(index, item)| {
                        this.within(Step::Index(index), |this| part(this, item))
                    })
                });
            }
            Kind::Unmanaged { fields, has_overlap } => {
                let was_in_overlap = self.is_in_overlap;
                self.is_in_overlap |= has_overlap;
                self.bracketed(Bracket::Object, self.layout(id), |this| {
                    fields
                        .iter()
                        .try_for_each(|field| this.named(field.name, |this| part(this, field)))
                })?;
                self.is_in_overlap = was_in_overlap;
                return Ok(());
            }
            _ => unreachable!("no other type has a size"),
        };
        match printed {
            Err(_) if self.is_in_overlap => leaf::print_bytes(bytes, &mut self.json),
            printed => printed.map_err(|error| at_start(&error, start))?,
        }
        self.show(start, start + bytes.len());
        Ok(())
    }

    /// Reads so many unmanaged elements from exactly their bytes.
    pub(super) fn elements_in_memory(
        &mut self,
        element: NodeId,
        count: usize,
        bytes: &[u8],
        start: usize,
    ) -> Result<()> {
        let (size, scalar) = (self.plan[element].size.unwrap_or(0), self.plan.scalar(element));
        if scalar == Some(Scalar::U8) {
            return self.bytes(bytes, start, start + bytes.len());
        }
        let layout = if scalar.is_some() { Layout::of_numbers(count) } else { Layout::Lines };
        self.bracketed(Bracket::List, layout, |this| {
            (0..count).try_for_each(|index| {
                let offset = index * size;
                let read = |this: &mut Self| {
                    this.in_memory(element, &bytes[offset..][..size], start + offset)
                };
                this.within(Step::Index(index), read)
            })
        })
    }

    fn print_scalar(&mut self, scalar: Scalar, bytes: &[u8]) -> Result<()> {
        // Where fields overlap, the JSON of each must give back every one of its bytes.
        let drops_bits = matches!(
            (scalar, bytes),
            (Scalar::Bool, [2..=255]) | (Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset, _)
        );
        if self.is_in_overlap && drops_bits {
            leaf::print_bytes(bytes, &mut self.json);
        } else if S::LOOKS || self.keys.is_in_key() || !leaf::is_always_valid(scalar) {
            leaf::print(scalar, bytes, &mut self.json)?;
        }
        Ok(())
    }

    /// One line for a type whose JSON is always short.
    pub(super) fn layout(&self, id: NodeId) -> Layout {
        const SMALL: usize = 32;
        let is_short = self.plan[id].size.is_some_and(|size| size <= SMALL)
            || self.plan.scalar(self.plan.past_nullables(id)).is_some();
        if is_short { Layout::OneLine } else { Layout::Lines }
    }
}

/// Moves an error to the offset `start`. The library was given only the value's own bytes, so it
/// reported the offset 0.
fn at_start(error: &spanpack::Error, start: usize) -> spanpack::Error {
    spanpack::Error::new(error.kind(), crate::wire::message(error)).at(start as u64)
}

//! Unmanaged values, whose parts go at offsets in bytes that begin as zeros.

use spanpack::Result;

use super::{Encoder, by_name, list_of, required};
use crate::payload::fault::{Step, counted, error};
use crate::payload::{Json, keys, leaf};
use crate::plan::{Kind, NodeId, Part};

/// For a struct with overlapping fields: the position of its first byte, and which of its bytes
/// have been written so far.
pub(super) type Written = Option<(usize, Vec<bool>)>;

impl<'a> Encoder<'a, '_> {
    /// Writes a value over the zeros at `start`.
    pub(super) fn in_memory(
        &mut self,
        id: NodeId,
        json: Json<'a>,
        start: usize,
        written: &mut Written,
    ) -> Result<()> {
        let (plan, end) = (self.plan, self.bytes.len());
        let size = plan[id].size.unwrap_or(0);
        // A leaf is appended, and then moved to its place.
        match (&plan[id].kind, json.only(keys::BYTES)) {
            (Kind::Scalar(_) | Kind::Enum(_), Some(hex)) => match leaf::parse_hex(hex)? {
                bytes if bytes.len() == size => self.bytes.extend(bytes),
                _ => return Err(leaf::expected(counted(size, "byte"), hex)),
            },
            (Kind::Scalar(scalar), None) => leaf::parse(*scalar, json, &mut self.bytes)?,
            (Kind::Enum(node), None) => {
                self.bytes.extend(&leaf::parse_enum(node, json)?.to_le_bytes()[..size])
            }
            (Kind::Nullable { .. }, _) if json.is_null() => self.bytes.push(0),
            (&Kind::Nullable { value, offset }, _) => {
                self.in_memory(value, self.inside_nullable(value, json), start + offset, written)?;
                self.bytes.push(1);
            }
            (Kind::Alias(target), _) => return self.in_memory(*target, json, start, written),
            (&Kind::Array { element, len }, _) => {
                let stride = plan[element].size.unwrap_or(0);
                let parts =
                    (0..len).map(|index| Part { name: "", offset: index * stride, node: element });
                return self.items_in_memory(parts, json, start, written);
            }
            (Kind::Tuple(parts), _) => {
                return self.items_in_memory(parts.iter().copied(), json, start, written);
            }
            (Kind::Unmanaged { fields, has_overlap }, _) => {
                let mut own =
                    (*has_overlap && written.is_none()).then(|| (start, vec![false; size]));
                let written = if own.is_some() { &mut own } else { &mut *written };
                let names: Vec<&str> = fields.iter().map(|field| field.name).collect();
                for (field, value) in fields.iter().zip(by_name(json, &names)?) {
                    // Of fields that overlap, any may be left out.
                    if value.is_some() || !has_overlap {
                        let (value, at) = (required(value, field.name)?, start + field.offset);
                        self.within(Step::Name(field.name), |this| {
                            this.in_memory(field.node, value, at, written)
                        })?;
                    }
                }
            }
            _ => unreachable!("no other type has a size"),
        }
        self.move_leaf(end, start, written)
    }

    fn items_in_memory<'p>(
        &mut self,
        parts: impl ExactSizeIterator<Item = Part<'p>>,
        json: Json<'a>,
        start: usize,
        written: &mut Written,
    ) -> Result<()> {
        list_of(parts.len(), json)?.zip(parts).enumerate().try_for_each(|(index, (item, part))| {
            self.within(Step::Index(index), |this| {
                this.in_memory(part.node, item, start + part.offset, written)
            })
        })
    }

    /// Moves the bytes from `from` on to the position `to`.
    fn move_leaf(&mut self, from: usize, to: usize, written: &mut Written) -> Result<()> {
        if let Some((first, is_written)) = written {
            for (index, byte) in self.bytes[from..].iter().enumerate() {
                let was_written = std::mem::replace(&mut is_written[to + index - *first], true);
                if was_written && self.bytes[to + index] != *byte {
                    return Err(error!(
                        InvalidValue,
                        "this field shares its bytes with an earlier one, and they disagree; keep only the one that you changed"
                    ));
                }
            }
        }
        self.bytes.copy_within(from.., to);
        self.bytes.truncate(from);
        Ok(())
    }
}

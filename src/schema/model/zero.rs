//! The value that a missing member has unless it names another: zero, null or empty.

use alloc::vec::Vec;

use super::{Definition, Form, MAX_NESTING, Missing, Object, Scalar, Shapes, Type};
use crate::format::option::write_null;
use crate::schema::wire::write_slot_lengths;
use crate::{Shape, Writer};

/// The limit on the work of building a zero value. Each byte and each nested value counts as one.
const MAX_ZERO_LEN: usize = 1 << 20;

impl Shapes<'_> {
    /// Whether the type has a zero value. A class or a union has none, unless it is nullable.
    pub fn has_zero(&self, ty: &Type) -> bool {
        let is_huge = self.of(ty).is_ok_and(|shape| shape.size > MAX_ZERO_LEN);
        is_huge || self.zero_bytes(ty).is_some()
    }

    /// Returns the serialized zero value of a type, or `None` if it has none or it is too large.
    pub fn zero_bytes(&self, ty: &Type) -> Option<Vec<u8>> {
        let mut zero = Zero { shapes: self, bytes: Vec::new(), steps_left: MAX_ZERO_LEN };
        zero.value(ty, MAX_NESTING).map(|()| zero.bytes)
    }
}

struct Zero<'a, 'model> {
    shapes: &'a Shapes<'model>,
    bytes: Vec<u8>,
    steps_left: usize,
}

impl Zero<'_, '_> {
    fn zeros(&mut self, len: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(len)?;
        self.bytes.resize(self.bytes.len() + len, 0);
        Some(())
    }

    fn null(&mut self, shape: Shape) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(shape.min_size())?;
        let mut writer = Writer::new(&mut self.bytes);
        write_null(&mut writer, shape).and_then(|()| writer.finish()).ok().map(drop)
    }

    fn value(&mut self, ty: &Type, levels: usize) -> Option<()> {
        let (shape, levels) = (self.shapes.of(ty).ok()?, levels.checked_sub(1)?);
        self.steps_left = self.steps_left.checked_sub(1)?;
        let start = self.bytes.len();
        match ty {
            Type::Nullable(inner) => return self.null(self.shapes.of(inner).ok()?),
            Type::Scalar(Scalar::BrotliBytes) => return self.zeros(8),
            Type::Scalar(Scalar::BrotliBytesOrNull) => {
                return self.null(Shape::COLLECTION).and(self.null(Shape::COLLECTION));
            }
            Type::Scalar(Scalar::BigInteger) => {
                return crate::serialize_buf(&mut self.bytes, &[0u8][..]).ok().map(drop);
            }
            _ if shape.is_collection() => return self.zeros(4),
            Type::Scalar(_) | Type::SafeNullable(_) if shape.is_unmanaged() => {}
            Type::Array(element, len) => {
                // One element shows whether an unmanaged array has a zero.
                let count = if shape.is_unmanaged() { 1.min(*len) } else { *len };
                (0..count).try_for_each(|_| self.value(element, levels))?;
            }
            Type::Tuple(_) | Type::Pair(_) | Type::Managed(_) => {
                ty.parts().iter().try_for_each(|part| self.value(part, levels))?;
            }
            Type::Named(name) => self.definition(self.shapes.model().types.get(name)?, levels)?,
            _ => return None,
        }
        if !shape.is_unmanaged() {
            return Some(());
        }
        // The parts were written only to see that each has a zero.
        self.steps_left += self.bytes.drain(start..).len();
        self.zeros(shape.size)
    }

    fn definition(&mut self, definition: &Definition, levels: usize) -> Option<()> {
        match definition {
            Definition::Class(_) | Definition::Union(_) => None,
            Definition::Struct(object) => self.object(object, levels),
            Definition::Enum(definition) => {
                let has_zero = definition.values.iter().any(|known| known.value == 0);
                (definition.open || has_zero).then_some(())
            }
            Definition::Unmanaged(_) | Definition::Alias(_) => {
                definition.parts().into_iter().try_for_each(|part| self.value(part, levels))
            }
        }
    }

    /// As in C#, the zero of a struct ignores the defaults of its members.
    fn object(&mut self, object: &Object, levels: usize) -> Option<()> {
        let (start, mut lengths) = (self.bytes.len(), Vec::new());
        for member in &object.members {
            let (member_start, shape) = (self.bytes.len(), self.shapes.of(&member.ty).ok()?);
            match &member.missing {
                Missing::Literal(value)
                    if value.is_null() && !matches!(member.ty, Type::Nullable(_)) =>
                {
                    self.null(shape)?
                }
                _ => self.value(&member.ty, levels)?,
            }
            lengths.resize(member.slot.map_or(lengths.len(), usize::from), 0);
            lengths.push(self.bytes.len() - member_start);
        }
        let mut header = Vec::new();
        let mut writer = Writer::new(&mut header);
        let written = match object.form {
            Form::Plain => writer.write_object_header(lengths.len().try_into().ok()?),
            _ => write_slot_lengths(&mut writer, &lengths),
        };
        written.and_then(|()| writer.finish()).ok()?;
        self.steps_left = self.steps_left.checked_sub(header.len())?;
        self.bytes.splice(start..start, header);
        Some(())
    }
}

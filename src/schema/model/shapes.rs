//! The shapes and layouts of a model's types, by the same rules that the derives use while
//! compiling.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::{Definition, Form, MAX_NESTING, Model, Type, Unmanaged};
use crate::error::error;
use crate::format::layout::{self, NO_PACKING};
use crate::{Error, Result, Shape};

/// The largest unmanaged type. .NET counts sizes in an `int`.
const MAX_SIZE: usize = i32::MAX as usize;

/// The shape of a struct or a tuple, and where its parts lie if it is unmanaged.
#[derive(Clone, Debug)]
pub struct Placement {
    /// The shape of the whole, which is [`Shape::VALUE`] if any part holds references.
    pub shape: Shape,
    /// The offset of each part, in the order of declaration.
    pub offsets: Vec<usize>,
}

/// Lays out a struct as .NET does. `fields` has the shape of each field, and `placed` its explicit
/// `FieldOffset`, if any. `declared` has the `Pack` and `Size` of the `StructLayout` attribute,
/// with 0 for one that is not set. It is `None` for `LayoutKind.Auto`.
pub fn place_struct(
    fields: &[Shape],
    placed: &[Option<usize>],
    declared: Option<(usize, usize)>,
) -> Result<Placement> {
    let furthest = placed.iter().flatten().copied().max().unwrap_or(0);
    let most =
        fields.iter().fold(furthest, |sum, field| sum.saturating_add(field.size + field.align));
    if most > MAX_SIZE {
        return Err(too_large());
    }
    let mut offsets = vec![0; fields.len()];
    let shape = match declared {
        Some((packing, size)) => {
            let packing = if packing == 0 { NO_PACKING } else { packing };
            layout::place_declared(fields, placed, packing, size, &mut offsets)
        }
        None => layout::place_auto(fields, &mut offsets),
    };
    Ok(Placement { shape, offsets })
}

fn too_large() -> Error {
    error!(InvalidValue, "an unmanaged type takes more than {MAX_SIZE} bytes")
}

/// A type's shape, and how many levels of nested types were visited to compute it.
type Measured = (Shape, usize);

/// Computes the shapes of a model's types, and caches those of its named definitions.
#[derive(Debug)]
pub struct Shapes<'a> {
    model: &'a Model,
    known: RefCell<BTreeMap<String, Measured>>,
}

impl<'a> Shapes<'a> {
    /// Starts on a model without checking it, so the model may still be incomplete. For a complete
    /// model, [`Model::check`] returns its `Shapes`.
    pub fn new(model: &'a Model) -> Self {
        Self { model, known: RefCell::default() }
    }

    /// The model that it works on.
    pub fn model(&self) -> &'a Model {
        self.model
    }

    /// The shape of a type.
    pub fn of(&self, ty: &Type) -> Result<Shape> {
        self.measure(ty, MAX_NESTING).map(|(shape, _)| shape)
    }

    /// Lays out the parts of a tuple, a pair or a map's entry. The parts of a nullable are its flag
    /// and its value.
    pub fn placement(&self, ty: &Type) -> Result<Placement> {
        let parts: Result<Vec<Shape>> = ty.parts().iter().map(|part| self.of(part)).collect();
        place(ty, &parts?)
    }

    fn measure(&self, ty: &Type, levels: usize) -> Result<Measured> {
        let below = levels.checked_sub(1).ok_or_else(too_deep)?;
        let shape = match ty {
            Type::Named(name) => return self.measure_definition(name, levels),
            Type::Scalar(scalar) => scalar.shape(),
            Type::List(_) | Type::Set(_) | Type::Map(_) => Shape::COLLECTION,
            Type::Grid(..) => Shape::BUILT_IN,
            _ => {
                let parts: Result<Vec<Measured>> =
                    ty.parts().iter().map(|part| self.measure(part, below)).collect();
                let (shapes, depths): (Vec<Shape>, Vec<usize>) = parts?.into_iter().unzip();
                let shape = match (ty, &shapes[..]) {
                    (Type::Array(_, len), &[element]) => array(element, *len)?,
                    (Type::Brotli(_) | Type::Managed(_), _) => Shape::VALUE,
                    (Type::TupleClass(_), _) => Shape::BUILT_IN,
                    _ => place(ty, &shapes)?.shape,
                };
                return Ok((shape, 1 + depths.into_iter().max().unwrap_or(0)));
            }
        };
        Ok((shape, 1))
    }

    fn measure_definition(&self, name: &str, levels: usize) -> Result<Measured> {
        if let Some(&(shape, depth)) = self.known.borrow().get(name) {
            return if depth <= levels { Ok((shape, depth)) } else { Err(too_deep()) };
        }
        let definition = (self.model.types.get(name))
            .ok_or_else(|| error!(InvalidValue, "no type is called `{name}`"))?;
        let (shape, inner_depth) = match definition {
            Definition::Class(class) if class.form == Form::Circular => (Shape::CIRCULAR, 0),
            Definition::Class(_) => (Shape::OBJECT, 0),
            Definition::Struct(_) => (Shape::VALUE, 0),
            Definition::Union(_) => (Shape::UNION, 0),
            Definition::Enum(definition) => (definition.integer.shape(), 0),
            Definition::Alias(alias) => self.measure(&alias.ty, levels - 1)?,
            Definition::Unmanaged(unmanaged) => self.measure_struct(unmanaged, levels - 1)?,
        };
        self.known.borrow_mut().insert(name.into(), (shape, inner_depth + 1));
        Ok((shape, inner_depth + 1))
    }

    fn measure_struct(&self, unmanaged: &Unmanaged, levels: usize) -> Result<Measured> {
        let Unmanaged { size, align, .. } = *unmanaged;
        if !align.is_power_of_two() || align > NO_PACKING {
            return Err(error!(InvalidValue, "the alignment {align} is no power of two up to 128"));
        }
        if size > MAX_SIZE {
            return Err(too_large());
        }
        let mut deepest = 0;
        for field in &unmanaged.fields {
            let ((shape, depth), name) = (self.measure(&field.ty, levels)?, &field.name);
            if !shape.is_unmanaged() {
                return Err(error!(InvalidValue, "the field `{name}` holds references"));
            }
            if field.offset.saturating_add(shape.size) > size {
                return Err(error!(
                    InvalidValue,
                    "the field `{name}` ends after the {size} bytes of its struct"
                ));
            }
            deepest = deepest.max(depth);
        }
        Ok((Shape::unmanaged(size, align), deepest))
    }
}

fn too_deep() -> Error {
    error!(
        DepthLimit,
        "a type holds itself with no object or list between, or more than {MAX_NESTING} lie inside one another"
    )
}

fn array(element: Shape, len: usize) -> Result<Shape> {
    match element.min_size().saturating_mul(len) {
        ..=MAX_SIZE => Ok(layout::array(element, len)),
        _ => Err(too_large()),
    }
}

fn place(ty: &Type, parts: &[Shape]) -> Result<Placement> {
    let sequential = |parts: &[Shape]| place_struct(parts, &vec![None; parts.len()], Some((0, 0)));
    match (ty, parts) {
        (Type::Nullable(_), &[value]) if value.size + 2 * value.align > MAX_SIZE => {
            Err(too_large())
        }
        (Type::Nullable(_), &[value]) => {
            let layout = layout::nullable(value);
            Ok(Placement { shape: layout.shape, offsets: layout.offsets.into() })
        }
        (Type::SafeNullable(_), &[value]) if value.size > 0 => sequential(&[value, value]),
        (Type::SafeNullable(_), _) => Err(error!(InvalidValue, "`{ty}` needs an unmanaged type")),
        (Type::Tuple(_), _) => place_struct(parts, &[], None),
        _ => sequential(parts),
    }
}

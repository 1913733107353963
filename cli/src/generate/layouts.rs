//! Finds the plainest declaration that gives an unmanaged struct its layout.

use std::collections::BTreeSet;

use spanpack::Shape;

use super::Result;
use super::recursion::{every_type, named_in};
use crate::model::{Definition, Shapes, Type, Unmanaged, place_struct};
use crate::wire;

/// What must be said of a struct besides its fields, as in C#'s `StructLayout`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Declaration {
    /// The most that a field is aligned to, or 0.
    pub(super) packing: usize,
    /// Its size, or 0 if that follows from the fields.
    pub(super) size: usize,
    /// Whether each field is given its offset.
    pub(super) has_offsets: bool,
    /// Whether it is aligned more than any of its fields, as .NET aligns a tuple.
    pub(super) is_over_aligned: bool,
}

pub(super) fn declaration(shapes: &Shapes<'_>, own: &Unmanaged) -> Result<Declaration> {
    let fields: spanpack::Result<Vec<Shape>> =
        own.fields.iter().map(|field| shapes.of(&field.ty)).collect();
    let fields = fields.map_err(|cause| cause.to_string())?;
    let natural = fields.iter().copied().map(wire::alignment).max().unwrap_or(1);
    let packing = if natural > own.align { own.align } else { 0 };
    let is_over_aligned = natural < own.align;
    let fits = |&size: &usize| {
        place_struct(&fields, &vec![None; fields.len()], Some((packing, size))).is_ok_and(
            |placed| {
                placed.offsets.iter().eq(own.fields.iter().map(|field| &field.offset))
                    && wire::unmanaged_size(placed.shape) == Some(own.size)
            },
        )
    };
    let size = [0, own.size].into_iter().find(fits);
    Ok(Declaration {
        packing,
        size: size.unwrap_or(own.size),
        has_offsets: size.is_none(),
        is_over_aligned,
    })
}

/// The definitions whose alignment has a part in the layout of another type.
pub(super) fn aligned_in_others<'m>(shapes: &Shapes<'m>) -> BTreeSet<&'m str> {
    let model = shapes.model();
    let is_unmanaged = |ty: &Type| shapes.of(ty).ok().and_then(wire::unmanaged_size).is_some();
    let lays_out_parts = |ty: &&Type| match ty {
        Type::Map(entry) => entry.iter().all(is_unmanaged),
        _ => is_unmanaged(ty),
    };
    let in_containers = every_type(model).into_iter().filter(lays_out_parts).flat_map(Type::parts);
    let in_structs = (model.types.values())
        .filter(|definition| matches!(definition, Definition::Unmanaged(_) | Definition::Alias(_)))
        .flat_map(Definition::parts);
    in_containers.chain(in_structs).flat_map(|part| named_in(part, |_| false)).collect()
}

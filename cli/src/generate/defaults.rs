//! What a member becomes when a payload lacks it, in a form that each language can print.

use spanpack::dotnet::Decimal;
use spanpack::with::{BitPacked, BrotliBytes, BrotliText, UnpackWith};
use spanpack::{Reader, Result};

use super::recursion::named_in;
use crate::model::{Definition, Member, Missing, Model, Scalar, Shapes, Type};
use crate::payload::default_bytes;
use crate::plan::{Kind, Plan};
use crate::wire;

/// A value that has a literal in every language.
#[derive(Debug, PartialEq)]
pub(super) enum Constant {
    Null,
    Bool(bool),
    /// An integer, the value of an enum, or the code of a C# `char`.
    Integer(i128),
    /// The shortest digits that give the value again, or `NaN`, `inf` or `-inf`.
    Float(String),
    Decimal(Decimal),
    Text(String),
    /// A list, or an empty set or map.
    List(Vec<Constant>),
}

/// A member's default.
#[derive(Debug, PartialEq)]
pub(super) enum Fallback<'m> {
    /// Zero, null or empty, if the type has such a value.
    Zero,
    Constant(Constant),
    /// The generated code gets the value by decoding these.
    Bytes(&'m [u8]),
    /// The default is computed by the source's program, so its value is not known here.
    Computed,
    /// A payload must have the member.
    None,
}

/// Returns a copy of the model with each non-null literal default checked and converted to bytes.
/// Bytes stay correct when the member's type is later simplified.
pub(super) fn in_bytes(model: &Model) -> super::Result<Model> {
    let (mut plan, mut settled) =
        (Plan::new(model).map_err(|cause| cause.to_string())?, model.clone());
    for (name, definition) in &mut settled.types {
        let (Definition::Class(object) | Definition::Struct(object)) = definition else { continue };
        let id = plan.add(&Type::Named(name.clone())).map_err(|cause| cause.to_string())?;
        let Kind::Object(node) = &plan[id].kind else { continue };
        for (member, node) in object.members.iter_mut().zip(&node.members) {
            if matches!(&member.missing, Missing::Literal(value) if !value.is_null()) {
                let bytes = default_bytes(&plan, node).map_err(|cause| {
                    format!("{name}.{}: {}", member.name, wire::message(&cause))
                })?;
                member.missing = Missing::Bytes(bytes.unwrap_or_default().into());
            }
        }
    }
    Ok(settled)
}

/// The default of a member of a model that came from [`in_bytes`].
pub(super) fn fallback<'m>(shapes: &Shapes<'_>, member: &'m Member) -> Fallback<'m> {
    match &member.missing {
        // After `in_bytes`, the only remaining literal is null, which C# allows in any reference.
        Missing::Zero | Missing::Literal(_) => Fallback::Zero,
        Missing::Bytes(bytes) if shapes.zero_bytes(&member.ty).as_ref() == Some(bytes) => {
            Fallback::Zero
        }
        Missing::Bytes(bytes) => match constant(shapes, &member.ty, &mut Reader::new(bytes)) {
            Ok(Some(constant)) => Fallback::Constant(constant),
            _ if needs_formatter(&member.ty) => Fallback::Computed,
            _ => Fallback::Bytes(bytes),
        },
        Missing::Computed => Fallback::Computed,
        Missing::Error => Fallback::None,
    }
}

/// Whether its bytes are other than those of the plain type that holds its value.
pub(super) fn needs_formatter(ty: &Type) -> bool {
    use Scalar::{BrotliBytes, BrotliBytesOrNull, BrotliString, PackedBools};
    matches!(
        ty,
        Type::Brotli(_)
            | Type::Scalar(PackedBools | BrotliBytes | BrotliBytesOrNull | BrotliString)
    ) || ty.parts().iter().any(needs_formatter)
}

/// Reads a value, or gives `None` if it has no literal.
fn constant(shapes: &Shapes<'_>, ty: &Type, reader: &mut Reader<'_>) -> Result<Option<Constant>> {
    Ok(match ty {
        Type::Scalar(scalar) => scalar_constant(*scalar, reader)?,
        Type::Nullable(inner) if wire::take_null(reader, shapes.of(inner)?)? => {
            Some(Constant::Null)
        }
        Type::Nullable(inner) if can_be_null(shapes, inner) => None,
        Type::Nullable(inner) => constant(shapes, inner, reader)?,
        Type::List(_) | Type::Set(_) | Type::Map(_) => match (ty, reader.read_collection_header()?)
        {
            (_, 0) => Some(Constant::List(Vec::new())),
            (Type::List(element), count) => reader.nested(|reader| {
                let items = (0..count).map(|_| constant(shapes, element, reader));
                Ok(items.collect::<Result<Option<_>>>()?.map(Constant::List))
            })?,
            _ => None,
        },
        Type::Named(name) => match &shapes.model().types[name] {
            Definition::Enum(own) => scalar_constant(own.integer, reader)?,
            Definition::Alias(alias) => constant(shapes, &alias.ty, reader)?,
            _ => None,
        },
        _ => None,
    })
}

/// Whether a type has a null of its own, which a nullable around it must tell from its null.
pub(super) fn can_be_null(shapes: &Shapes<'_>, ty: &Type) -> bool {
    match past_aliases(shapes, ty) {
        Type::Nullable(_) | Type::SafeNullable(_) | Type::Scalar(Scalar::BrotliBytesOrNull) => true,
        Type::Brotli(inner) | Type::Managed(inner) => can_be_null(shapes, inner),
        _ => false,
    }
}

/// The type that `ty` is another name for, or else itself.
pub(super) fn past_aliases<'t>(shapes: &Shapes<'t>, ty: &'t Type) -> &'t Type {
    match named_in(ty, |_| false).first().map(|&name| &shapes.model().types[name]) {
        Some(Definition::Alias(alias)) => past_aliases(shapes, &alias.ty),
        _ => ty,
    }
}

fn scalar_constant(scalar: Scalar, reader: &mut Reader<'_>) -> Result<Option<Constant>> {
    let bytes = |bytes: Vec<u8>| {
        Constant::List(bytes.into_iter().map(|byte| Constant::Integer(byte.into())).collect())
    };
    Ok(Some(match scalar {
        Scalar::Bool => Constant::Bool(reader.read()?),
        Scalar::Utf16Char => Constant::Integer(reader.read::<u16>()?.into()),
        Scalar::F32 => Constant::Float(format!("{:?}", reader.read::<f32>()?)),
        Scalar::F64 => Constant::Float(format!("{:?}", reader.read::<f64>()?)),
        Scalar::Decimal => {
            return Ok(Some(reader.read::<Decimal>()?)
                .filter(|number| number.is_valid())
                .map(Constant::Decimal));
        }
        Scalar::String | Scalar::Utf16String | Scalar::LossyString => {
            Constant::Text(reader.read()?)
        }
        Scalar::BrotliString => Constant::Text(<BrotliText>::unpack(reader)?),
        Scalar::BrotliBytes => bytes(<BrotliBytes>::unpack(reader)?),
        Scalar::PackedBools => {
            Constant::List(BitPacked::unpack(reader)?.into_iter().map(Constant::Bool).collect())
        }
        _ if scalar.integer_range().is_some() => {
            let size = wire::unmanaged_size(scalar.shape()).unwrap_or(0);
            return Ok(scalar.read_integer(wire::take(reader, size)?).map(Constant::Integer));
        }
        _ => return Ok(None),
    }))
}

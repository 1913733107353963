//! What `#[derive(Describe)]` calls. None of it is public API.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::builder::Identity;
use super::model::{Alias, Case, Enum, EnumValue, Field, Member, Object, Type, Union, Unmanaged};
pub use super::model::{Definition, Form, Missing};
use super::{Describe, Description, Schema};
use crate::error::ShortName;
use crate::{Pack, Shape, Unpack, serialize};

/// The lines of a doc comment, as the compiler gives them.
type DocLines<'a> = &'a [&'a str];

fn doc(lines: DocLines<'_>) -> String {
    let text = lines.join("\n");
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let common = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    let lines = text.lines().map(|line| line.get(common..).unwrap_or_default().trim_end());
    lines.collect::<Vec<_>>().join("\n").trim().into()
}

/// Turns a Rust path into a schema name. `::` becomes a dot, and other symbols become `_`, because
/// brackets in a schema name are reserved for generic arguments.
fn dotted(path: &str) -> String {
    let path = path.replace("::", ".").replace("r#", "");
    path.replace(|symbol: char| !symbol.is_alphanumeric() && symbol != '.', "_")
}

/// A type's declaration, with the arguments of the instance that is being described.
pub struct Instance(Identity);

impl Instance {
    /// `path` must be a static that belongs to this declaration alone. Its address distinguishes
    /// the type from any other with the same path.
    pub fn new(path: &'static &'static str, arguments: &[String]) -> Self {
        let (declaration, arguments) = (core::ptr::from_ref(path).addr(), arguments.into());
        Self(Identity { path: dotted(path), arguments, declaration, type_name: "" })
    }

    /// Adds the compiler's name for `T` to the identity. This is for a type with custom bounds,
    /// whose generic arguments may not implement `Describe`.
    pub fn told_by_name<T: ?Sized>(mut self) -> Self {
        self.0.type_name = core::any::type_name::<T>();
        self
    }

    /// The instance for this struct's object form, which `AsObject` writes.
    pub fn as_object(self) -> Self {
        Self(Identity { path: format!("{}.AsObject", self.0.path), ..self.0 })
    }

    /// Describes `T`, and runs `build` if it is new to the schema.
    pub fn define<T: Pack + ?Sized>(
        &self,
        schema: &mut Schema,
        build: impl FnOnce(&mut Schema) -> Definition,
    ) -> Description {
        Description::of::<T>(schema.define(&self.0, build))
    }

    /// Describes `T`, a transparent struct around a `Field`.
    pub fn define_alias<T: Pack + ?Sized, Field: Describe + ?Sized>(
        &self,
        schema: &mut Schema,
        lines: DocLines<'_>,
    ) -> Description {
        // A `Weak` is already nullable. It gets no alias, which would hide that from an `Option`
        // around it.
        if Field::SHAPE.is_circular() {
            return schema.bytes_of::<Field>();
        }
        let alias =
            |schema: &mut Schema| Alias { ty: schema.bytes_of::<Field>().ty, doc: doc(lines) };
        self.define::<T>(schema, |schema| Definition::Alias(alias(schema)))
    }

    /// Describes the object that holds the fields of one of this union's variants.
    pub fn define_variant(
        &self,
        schema: &mut Schema,
        name: &str,
        build: impl FnOnce(&mut Schema) -> Definition,
    ) -> Description {
        Description { ty: schema.define(&self.0.variant(name), build), shape: Shape::OBJECT }
    }
}

impl From<Identity> for Instance {
    fn from(identity: Identity) -> Self {
        Self(identity)
    }
}

/// The text for the type argument `T` in the name of a generic type's instance.
pub fn argument<T: Describe + ?Sized>(schema: &mut Schema) -> String {
    schema.bytes_of::<T>().ty.to_string()
}

/// Like `argument`, for a type that may not implement `Describe`. It uses the compiler's name.
pub fn argument_by_name<T: ?Sized>() -> String {
    dotted(&ShortName(core::any::type_name::<T>()).to_string())
}

/// Like `argument`, for a const argument. A value with unusual symbols is spelt as code points.
pub fn constant(value: impl ToString) -> String {
    let text = value.to_string();
    let is_plain = text.chars().all(|symbol| symbol.is_alphanumeric() || symbol == '-');
    if is_plain {
        text
    } else {
        text.chars().map(|symbol| format!("u{:04X}", u32::from(symbol))).collect()
    }
}

/// One member of an object.
pub fn member<T: Describe + ?Sized>(
    schema: &mut Schema,
    name: &str,
    slot: Option<u8>,
    missing: Missing,
    lines: DocLines<'_>,
) -> Member {
    Member { name: name.into(), slot, ty: schema.bytes_of::<T>().ty, missing, doc: doc(lines) }
}

/// A class, or a struct that is written as an object.
pub fn object(is_class: bool, form: Form, lines: DocLines<'_>, members: &[Member]) -> Definition {
    let object = Object { form, doc: doc(lines), members: members.into() };
    if is_class { Definition::Class(object) } else { Definition::Struct(object) }
}

/// One field of an unmanaged struct.
pub fn field<T: Describe + ?Sized>(
    schema: &mut Schema,
    name: &str,
    offset: usize,
    lines: DocLines<'_>,
) -> Field {
    Field { name: name.into(), offset, ty: schema.bytes_of::<T>().ty, doc: doc(lines) }
}

/// An unmanaged struct of this shape.
pub fn unmanaged(shape: Shape, lines: DocLines<'_>, fields: &[Field]) -> Definition {
    let (size, align) = (shape.size, shape.align);
    Definition::Unmanaged(Unmanaged { size, align, doc: doc(lines), fields: fields.into() })
}

/// An enum over `Integer`, with the name, the number and the doc comment of each value.
pub fn enumeration<Integer: Describe>(
    schema: &mut Schema,
    open: bool,
    lines: DocLines<'_>,
    values: &[(&str, i128, DocLines<'_>)],
) -> Definition {
    let values = values.iter().map(|&(name, value, lines)| EnumValue {
        name: name.into(),
        value,
        doc: doc(lines),
    });
    match schema.bytes_of::<Integer>().ty {
        Type::Scalar(integer) if integer.integer_range().is_some() => Definition::Enum(Enum {
            integer,
            open,
            flags: false,
            doc: doc(lines),
            values: values.collect(),
        }),
        // Flags of 128 bits become an alias of the integer, because C# has no enum that wide.
        ty => Definition::Alias(Alias { ty, doc: doc(lines) }),
    }
}

/// Describes a set of flags. `named` yields each known flag with its name, and the flag's number is
/// found by serializing it.
pub fn flags<T: Pack, Integer: Describe>(
    schema: &mut Schema,
    named: impl Iterator<Item = (&'static str, T)>,
) -> Description {
    let type_name = core::any::type_name::<T>();
    let instance = Instance(Identity { type_name, ..Identity::built_in(&dotted(type_name), &[]) });
    instance.define::<T>(schema, |schema| {
        let mut definition = enumeration::<Integer>(schema, true, &[], &[]);
        if let Definition::Enum(Enum { integer, flags, values, .. }) = &mut definition {
            *flags = true;
            values.extend(named.filter_map(|(name, flag)| {
                let value = integer.read_integer(&serialize(&flag).ok()?)?;
                Some(EnumValue { name: name.into(), value, doc: String::new() })
            }));
        }
        definition
    })
}

/// A fallback for flag sets that lack the `iter_names` method of `bitflags` types.
pub trait UnnamedFlags: Sized {
    /// Yields nothing, since the names of the flags are unknown.
    fn iter_names(&self) -> core::iter::Empty<(&'static str, Self)> {
        core::iter::empty()
    }
}

impl<T> UnnamedFlags for T {}

/// One case of a union.
pub fn case(name: &str, tag: u16, value: Description, lines: DocLines<'_>) -> Case {
    Case { name: name.into(), tag, ty: value.ty, doc: doc(lines) }
}

/// A union.
pub fn union(lines: DocLines<'_>, cases: &[Case]) -> Definition {
    Definition::Union(Union { doc: doc(lines), cases: cases.into() })
}

/// What `AsObject` needs of a `#[pack(struct)]` type.
pub trait DescribeAsObject {
    /// Describes the struct as an object, even if all its fields are unmanaged.
    fn describe(schema: &mut Schema) -> Description;
}

/// The bytes of a default, if it can be written.
pub fn bytes<T: Pack + ?Sized>(value: &T) -> Option<Vec<u8>> {
    serialize(value).ok()
}

/// Describes a member's default from the bytes that `make` returns. If they vary between calls, as
/// with a fresh id or the order of a hash map, the default is recorded as computed. Otherwise the
/// schema file would change on every run.
pub fn default(make: impl Fn() -> Option<Vec<u8>>) -> Missing {
    // Many tries are needed, since a hash map of two entries repeats its order half the time.
    const TRIES: usize = 40;
    let is_steady = |first: &Vec<u8>| (0..TRIES).all(|_| make().as_ref() == Some(first));
    make().filter(is_steady).map_or(Missing::Computed, Missing::Bytes)
}

/// Finds the value that a missing member of type `T` gets when it has no `default` attribute.
/// Method resolution picks the source: `(&Unasked::NEW).missing()` calls [`ByUnpack`] if `T` is
/// known to implement `Unpack`, and [`ByType`] otherwise.
pub struct Unasked<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Unasked<T> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

/// Gets the value of a missing member from the type's own `Unpack` implementation.
pub trait ByUnpack<'de> {
    /// What `Unpack::when_missing` gives for the type.
    fn missing(&self) -> Missing;
}

impl<'de, T: Pack + Unpack<'de>> ByUnpack<'de> for Unasked<T> {
    fn missing(&self) -> Missing {
        #[inline(never)]
        fn ask<'de, T: Pack + Unpack<'de>>() -> Missing {
            T::when_missing().map_or(Missing::Error, |value| {
                bytes(&value).map_or(Missing::Computed, Missing::Bytes)
            })
        }
        // Do not build a large value just to inspect it, because it may not fit on the stack.
        if crate::limits::stack::is_large::<T>() { Missing::Zero } else { ask::<T>() }
    }
}

/// The fallback for a type that is not known to implement `Unpack`.
pub trait ByType {
    /// Assumes the type's zero value. If the type turns out to have none, this is later changed to
    /// `Missing::Error`.
    fn missing(&self) -> Missing {
        Missing::Zero
    }
}

impl<T: ?Sized> ByType for &Unasked<T> {}

//! The definitions of named types. The fields of these structs are the keys of the schema file.

use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Scalar, Type};
use crate::schema::file::{MemberEntry, integer, integer_type};

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A type that has a name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Definition {
    /// An object that is a reference type in C#.
    Class(Object),
    /// An object that is a value type in C#, and so has no null of its own.
    Struct(Object),
    /// A struct that is written as its memory.
    Unmanaged(Unmanaged),
    /// An integer whose values have names.
    Enum(Enum),
    /// A tag, and then one of several types.
    Union(Union),
    /// Another name for a type's bytes: a transparent struct, or a class that is a collection.
    Alias(Alias),
}

/// A class or struct that is written as a header followed by its members.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    /// What goes before the members.
    #[serde(default, skip_serializing_if = "is_default")]
    pub form: Form,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// The members, in the order in which they are written.
    pub members: Vec<Member>,
}

/// What goes before an object's members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// The number of members.
    #[default]
    Plain,
    /// A count of slots, and the length of each.
    VersionTolerant,
    /// A count of slots, the length of each, and then the object's id.
    Circular,
}

/// One member of an object.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "MemberEntry", into = "MemberEntry")]
pub struct Member {
    /// The name as declared. A field of a tuple struct is named by its index.
    pub name: String,
    /// The member's slot in a version-tolerant or circular object, or `None` in a plain object.
    pub slot: Option<u8>,
    /// The member's type.
    pub ty: Type,
    /// What the member becomes when a payload lacks it.
    pub missing: Missing,
    /// Its doc comment.
    pub doc: String,
}

/// What a member becomes when the bytes lack it.
#[derive(Clone, Debug, PartialEq)]
pub enum Missing {
    /// Zero, null or empty.
    Zero,
    /// This JSON value, in the form that `spanpack decode` prints. It contains no JSON object. It
    /// may be null even if the type is not nullable, because C# lets any reference be null.
    Literal(serde_json::Value),
    /// The value that has these bytes.
    Bytes(Vec<u8>),
    /// A value that only the program can work out.
    Computed,
    /// The member has no fallback, so a payload that lacks it cannot be read.
    Error,
}

/// A struct that is written as its memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unmanaged {
    /// The size in bytes, including padding.
    pub size: usize,
    /// The alignment in bytes.
    pub align: usize,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// The fields, in the order of declaration. The fields of a C# struct may overlap.
    pub fields: Vec<Field>,
}

/// One field of an unmanaged struct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Field {
    /// The name as declared.
    pub name: String,
    /// The offset in bytes from the start of the struct.
    pub offset: usize,
    /// The field's type, which must be unmanaged.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
}

/// An integer whose values have names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Enum {
    /// The underlying integer type, of 8 to 64 bits.
    #[serde(with = "integer_type")]
    pub integer: Scalar,
    /// Whether its reader accepts a value that has no name, as C#'s always does.
    #[serde(default, skip_serializing_if = "is_default")]
    pub open: bool,
    /// Whether its values are bits to combine.
    #[serde(default, skip_serializing_if = "is_default")]
    pub flags: bool,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// The named values, in the order of declaration. Two may have the same number.
    pub values: Vec<EnumValue>,
}

/// One value of an enum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EnumValue {
    /// The name as declared.
    pub name: String,
    /// The number, which must fit the enum's integer type.
    #[serde(deserialize_with = "integer")]
    pub value: i128,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
}

/// A tag, and then one of several types.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Union {
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// The cases, in the order of declaration.
    pub cases: Vec<Case>,
}

/// One case of a union.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// The name of the Rust variant or of the C# class.
    pub name: String,
    /// The number that identifies this case. It is written before the value.
    pub tag: u16,
    /// The type of the value that follows the tag.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
}

/// Another name for a type's bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Alias {
    /// The type whose bytes the alias writes.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
}

impl Definition {
    /// The members of a class or struct object. Any other definition has none.
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Class(object) | Self::Struct(object) => &object.members,
            _ => &[],
        }
    }

    /// The types that this definition refers to directly.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Self::Class(_) | Self::Struct(_) => self.members().iter().map(|m| &m.ty).collect(),
            Self::Unmanaged(unmanaged) => unmanaged.fields.iter().map(|field| &field.ty).collect(),
            Self::Enum(_) => Vec::new(),
            Self::Union(union) => union.cases.iter().map(|case| &case.ty).collect(),
            Self::Alias(alias) => [&alias.ty].into(),
        }
    }
}

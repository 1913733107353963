//! The types that have names. The keys of the schema file are these fields.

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

/// A header, and then members.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    /// What goes before the members.
    #[serde(default, skip_serializing_if = "is_default")]
    pub form: Form,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// In the order of the wire.
    pub members: Vec<Member>,
}

/// What goes before an object's members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// Their count.
    #[default]
    Plain,
    /// A count of slots, and the length of each.
    VersionTolerant,
    /// The same, and then an id.
    Circular,
}

/// One member of an object.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "MemberEntry", into = "MemberEntry")]
pub struct Member {
    /// As it is declared. A field of a tuple struct has its number.
    pub name: String,
    /// `None` in a plain object.
    pub slot: Option<u8>,
    /// What it writes.
    pub ty: Type,
    /// What it becomes when the bytes lack it.
    pub missing: Missing,
    /// Its doc comment.
    pub doc: String,
}

/// What a member becomes when the bytes lack it.
#[derive(Clone, Debug, PartialEq)]
pub enum Missing {
    /// Zero, null or empty.
    Zero,
    /// This value, as `spanpack decode` prints it. It holds no JSON object. C# makes any reference
    /// null, so this may be null where the type is not nullable.
    Literal(serde_json::Value),
    /// The value that has these bytes.
    Bytes(Vec<u8>),
    /// A value that only the program can work out.
    Computed,
    /// Nothing: the payload cannot be read.
    Error,
}

/// A struct that is written as its memory.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unmanaged {
    /// In bytes, with the padding.
    pub size: usize,
    /// In bytes.
    pub align: usize,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
    /// In the order of declaration. Those from C# may overlap.
    pub fields: Vec<Field>,
}

/// One field of an unmanaged struct.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Field {
    /// As it is declared.
    pub name: String,
    /// In bytes from the start of the struct.
    pub offset: usize,
    /// It is unmanaged.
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
    /// Of 8 to 64 bits.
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
    /// In the order of declaration. Two may have the same number.
    pub values: Vec<EnumValue>,
}

/// One value of an enum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EnumValue {
    /// As it is declared.
    pub name: String,
    /// It fits the enum's integer.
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
    /// In the order of declaration.
    pub cases: Vec<Case>,
}

/// One case of a union.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// That of the variant, or of the class.
    pub name: String,
    /// It is written before the value.
    pub tag: u16,
    /// What follows the tag.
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
    /// What it writes.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Its doc comment.
    #[serde(default, skip_serializing_if = "is_default")]
    pub doc: String,
}

impl Definition {
    /// Those of an object, and none for any other type.
    pub fn members(&self) -> &[Member] {
        match self {
            Self::Class(object) | Self::Struct(object) => &object.members,
            _ => &[],
        }
    }

    /// The types that it holds itself.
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

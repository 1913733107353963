//! The schema file: JSON with one line for each member, so that a change reads well in a diff.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Write};

use serde::de::{self, MapAccess};
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::ser::Formatter;
use serde_json::{Number, Value};

use super::model::{Definition, Language, Member, Missing, Model, Type};
use crate::Result;
use crate::binary::hex;
use crate::error::error;

/// The version of the file's format. A file of any version up to this one must open.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    spanpack_schema: u32,
    language: Language,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roots: Vec<Type>,
    #[serde(deserialize_with = "each_name_once")]
    types: BTreeMap<String, Definition>,
}

/// The part of a file that every version has.
#[derive(Deserialize)]
#[serde(expecting = "a schema file, which is a JSON object")]
struct Heading {
    spanpack_schema: Option<u32>,
}

impl Model {
    /// Returns the model as the text of a schema file.
    pub fn to_json(&self) -> String {
        let Self { language, roots, types } = self.clone();
        let mut json = Vec::new();
        let mut serializer = serde_json::Serializer::with_formatter(&mut json, Lines::default());
        let file = File { spanpack_schema: VERSION, language, roots, types };
        file.serialize(&mut serializer).expect("its keys are text, and a `Vec` takes any bytes");
        String::from_utf8_lossy(&json).into_owned() + "\n"
    }

    /// Reads a file, and checks it.
    pub fn from_json(json: &str) -> Result<Self> {
        let invalid = |cause: serde_json::Error| error!(InvalidValue, "{cause}");
        match serde_json::from_str::<Heading>(json).map_err(invalid)?.spanpack_schema {
            Some(1..=VERSION) => {}
            Some(version) => {
                return Err(error!(
                    InvalidValue,
                    "the file has the format version {version}, and this spanpack reads version {VERSION}; install a newer one"
                ));
            }
            None => {
                return Err(error!(
                    InvalidValue,
                    "it is no schema file: the key `spanpack_schema` is missing"
                ));
            }
        }
        let File { language, roots, types, .. } = serde_json::from_str(json).map_err(invalid)?;
        let model = Self { language, roots, types };
        model.check()?;
        Ok(model)
    }
}

/// Deserializes the map of types, and rejects a name that appears twice. A badly merged file can
/// have such a name, and a plain map would silently keep the last definition.
fn each_name_once<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, Definition>, D::Error> {
    struct Types;

    impl<'de> de::Visitor<'de> for Types {
        type Value = BTreeMap<String, Definition>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("types by their names")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let mut types = BTreeMap::new();
            while let Some(name) = map.next_key::<String>()? {
                if types.contains_key(&name) {
                    return Err(de::Error::custom(format_args!("`{name}` is defined twice")));
                }
                types.insert(name, map.next_value()?);
            }
            Ok(types)
        }
    }

    deserializer.deserialize_map(Types)
}

/// Reads an enum's value through a JSON `Number`, because serde cannot read an `i128` directly
/// inside an internally tagged enum such as `Definition`.
pub(super) fn integer<'de, D: Deserializer<'de>>(deserializer: D) -> Result<i128, D::Error> {
    let number = Number::deserialize(deserializer)?;
    number.as_i128().ok_or_else(|| de::Error::custom(format_args!("{number} is no integer")))
}

/// Writes and reads an enum's integer type by its schema name, such as `u8`.
pub(super) mod integer_type {
    use alloc::string::String;

    use serde::{Deserialize, Deserializer, Serializer, de};

    use crate::schema::model::Scalar;

    pub(crate) fn serialize<S: Serializer>(scalar: &Scalar, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(scalar.name())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Scalar, D::Error> {
        let name = String::deserialize(from)?;
        Scalar::named(&name)
            .ok_or_else(|| de::Error::custom(format_args!("`{name}` is no integer")))
    }
}

/// A member as it is stored in the file. At most one of `default`, `default_bytes` and `missing` is
/// present, and says what the member becomes when a payload lacks it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct MemberEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    slot: Option<u8>,
    #[serde(rename = "type")]
    ty: Type,
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "even_null")]
    default: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    default_bytes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    missing: Option<NoDefault>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    doc: String,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum NoDefault {
    Computed,
    Error,
}

/// Reads a JSON `null` as `Some(Value::Null)`, so that a default of null differs from no default.
fn even_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

impl From<Member> for MemberEntry {
    fn from(Member { name, slot, ty, missing, doc }: Member) -> Self {
        let (default, default_bytes, missing) = match missing {
            Missing::Zero => (None, None, None),
            Missing::Literal(value) => (Some(value), None, None),
            Missing::Bytes(bytes) => (None, Some(hex::encode(bytes)), None),
            Missing::Computed => (None, None, Some(NoDefault::Computed)),
            Missing::Error => (None, None, Some(NoDefault::Error)),
        };
        Self { name, slot, ty, default, default_bytes, missing, doc }
    }
}

impl TryFrom<MemberEntry> for Member {
    type Error = String;

    fn try_from(entry: MemberEntry) -> Result<Self, String> {
        let MemberEntry { name, slot, ty, doc, .. } = entry;
        let missing = match (entry.default, entry.default_bytes, entry.missing) {
            (None, None, None) => Missing::Zero,
            (Some(value), None, None) => Missing::Literal(value),
            (None, Some(text), None) => {
                Missing::Bytes(hex::decode(text).map_err(|e| e.to_string())?)
            }
            (None, None, Some(NoDefault::Computed)) => Missing::Computed,
            (None, None, Some(NoDefault::Error)) => Missing::Error,
            _ => {
                return Err(alloc::format!(
                    "`{name}` has two of `default`, `default_bytes` and `missing`"
                ));
            }
        };
        Ok(Self { name, slot, ty, missing, doc })
    }
}

/// A JSON formatter that puts each entry on its own line, down to the list of a type's members.
/// Anything deeper stays on one line, so each member takes exactly one line.
#[derive(Default)]
struct Lines {
    depth: usize,
    is_empty: bool,
}

impl Lines {
    /// How many levels are broken into lines: the file, its `types`, a type, and its members.
    const BROKEN_LEVELS: usize = 4;

    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: &str) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        out.write_all(bracket.as_bytes())
    }

    fn entry(&mut self, out: &mut (impl Write + ?Sized), is_first: bool) -> io::Result<()> {
        self.is_empty = false;
        out.write_all(if is_first { b"" } else { b"," })?;
        self.gap(out, self.depth)
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: &str) -> io::Result<()> {
        if !self.is_empty {
            self.gap(out, self.depth - 1)?;
        }
        (self.depth, self.is_empty) = (self.depth - 1, false);
        out.write_all(bracket.as_bytes())
    }

    fn gap(&self, out: &mut (impl Write + ?Sized), indent: usize) -> io::Result<()> {
        match self.depth {
            ..=Self::BROKEN_LEVELS => write!(out, "\n{:1$}", "", 2 * indent),
            _ => out.write_all(b" "),
        }
    }
}

impl Formatter for Lines {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.entry(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "}")
    }
}

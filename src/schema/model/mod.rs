//! The data model of a schema. It is shared with the `spanpack` command, and is not public API.
//!
//! A generic type has one definition for each set of arguments, and an unmanaged struct has its
//! field offsets already computed. So code that reads a model does not need the rules of the
//! language that the model came from.

mod check;
mod definition;
mod scalar;
mod shapes;
mod types;
mod zero;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

pub use definition::{
    Alias, Case, Definition, Enum, EnumValue, Field, Form, Member, Missing, Object, Union,
    Unmanaged,
};
pub use scalar::Scalar;
pub use shapes::{Placement, Shapes, place_struct};
pub use types::{MAX_NESTING, Type};

/// A set of type definitions, keyed by their full names.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// The language that the types are declared in.
    pub language: Language,
    /// The types that are sent or saved as whole payloads. It is empty for a model read from C#,
    /// which does not mark such types.
    pub roots: Vec<Type>,
    /// The definitions by name. A name is a dotted path, followed by any generic arguments.
    pub types: BTreeMap<String, Definition>,
}

/// A language that types are declared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    /// Rust, with `#[derive(Describe)]`.
    Rust,
    /// C#, with `[MemoryPackable]`.
    CSharp,
}

impl Model {
    /// Returns the names of all types that can be reached from `roots`, including the roots
    /// themselves and any names that have no definition.
    pub fn reachable<'a>(&'a self, roots: impl IntoIterator<Item = &'a Type>) -> BTreeSet<&'a str> {
        let mut found = BTreeSet::new();
        let mut pending: Vec<&Type> = roots.into_iter().collect();
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Named(name) if found.insert(name.as_str()) => {
                    pending.extend(self.types.get(name).into_iter().flat_map(Definition::parts));
                }
                _ => pending.extend(ty.parts()),
            }
        }
        found
    }

    /// Removes the definitions that cannot be reached from `roots`.
    pub fn drop_unreachable(&mut self, roots: &[Type]) {
        let kept: BTreeSet<String> = self.reachable(roots).into_iter().map(String::from).collect();
        self.types.retain(|name, _| kept.contains(name));
    }
}

//! What a schema holds. The `spanpack` command shares it, and it is no public API.
//!
//! Every generic type is there once for each set of arguments, and every unmanaged struct with its
//! offsets worked out. So nothing that reads a model needs the rules of the language it came from.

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

/// Types by their full names.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// Where the types are declared.
    pub language: Language,
    /// The types that are sent or saved whole. C# does not say, so it has none.
    pub roots: Vec<Type>,
    /// Names have dots between their parts, and end with the arguments of a generic type.
    pub types: BTreeMap<String, Definition>,
}

/// A language that types are declared in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    /// By `#[derive(Describe)]`.
    Rust,
    /// By `[MemoryPackable]`.
    CSharp,
}

impl Model {
    /// The names of all the types that `roots` are or hold, at any depth, defined or not.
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

    /// Keeps only the types that `roots` are or hold.
    pub fn drop_unreachable(&mut self, roots: &[Type]) {
        let kept: BTreeSet<String> = self.reachable(roots).into_iter().map(String::from).collect();
        self.types.retain(|name, _| kept.contains(name));
    }
}

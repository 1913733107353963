//! A C# type once its names have been looked up.

use super::index::SymbolId;
use super::problem::Problem;
use crate::library_types::LibraryType;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct CsType {
    pub(super) kind: CsKind,
    /// Whether the type has a `?`, or appears where nullable annotations are off. This is ignored
    /// for a value type.
    pub(super) may_be_null: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum CsKind {
    Declared(Instance),
    Library(LibraryType, Vec<CsType>),
    /// An array, with its element type and its rank.
    Array(Box<CsType>, usize),
    /// A type that `--as` gives the bytes of another, with its own declaration if it has one.
    SameAs(Box<CsType>, Option<Instance>),
    /// A name that could not be resolved. The problem is reported only if the type is needed.
    Unknown(String, Problem),
}

/// A declared type, with the arguments of the types that it lies in, and then its own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub(super) symbol: SymbolId,
    pub(super) arguments: Vec<CsType>,
}

impl From<CsKind> for CsType {
    fn from(kind: CsKind) -> Self {
        Self { kind, may_be_null: false }
    }
}

impl From<Instance> for CsType {
    fn from(instance: Instance) -> Self {
        CsKind::Declared(instance).into()
    }
}

impl CsType {
    /// Counts this type and all the types in its arguments, at any depth.
    pub(super) fn size(&self) -> usize {
        1 + match &self.kind {
            CsKind::Declared(Instance { arguments, .. }) | CsKind::Library(_, arguments) => {
                arguments.iter().map(Self::size).sum()
            }
            CsKind::Array(inner, _) | CsKind::SameAs(inner, _) => inner.size(),
            CsKind::Unknown(..) => 0,
        }
    }
}

//! Gathers the descriptions of Rust types into a model.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use std::path::Path;
use std::{fs, io};

use super::model::{Definition, Field, Language, Model, Type, Unmanaged};
use super::{Describe, Description, defaults};
use crate::error::{ShortName, error};
use crate::format::ShapeKind;
use crate::{Error, Result, Shape};

/// A description of some types and of all that they hold, which the `spanpack` command reads.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::{Describe, Pack, Schema};
///
/// #[derive(Pack, Describe)]
/// struct Save {
///     gold: u32,
/// }
///
/// let json = Schema::new().with::<Save>().to_json().unwrap();
/// assert!(json.contains(r#"{ "name": "gold", "type": "u32" }"#));
/// # }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Schema {
    roots: BTreeSet<Type>,
    types: BTreeMap<String, Definition>,
    /// The name given to each type seen so far. A type is named before its members are described,
    /// so that they can refer back to it.
    names: BTreeMap<Identity, String>,
    taken_names: BTreeSet<String>,
    /// The message for the first type that could not be described. It is reported as an error when
    /// the schema is written.
    fault: Option<String>,
}

/// The key that distinguishes one type from another. A name alone is not enough, because two
/// functions can each declare a type called `Save`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Identity {
    /// The type's preferred name in the schema, without its generic arguments.
    pub(super) path: String,
    pub(super) arguments: Vec<String>,
    /// The address of a static that is unique to the type's declaration, or 0 for a built-in type.
    pub(super) declaration: usize,
    /// The compiler's name for the type, if the other fields may not identify it. Otherwise empty.
    pub(super) type_name: &'static str,
}

impl Identity {
    /// The identity of a type that this library describes itself, rather than through a derive.
    pub(super) fn built_in(path: &str, arguments: &[&Description]) -> Self {
        let arguments = arguments.iter().map(|argument| argument.ty.to_string()).collect();
        Self { path: path.into(), arguments, declaration: 0, type_name: "" }
    }

    /// The identity of the object that holds the fields of this union's variant `name`.
    pub(super) fn variant(&self, name: &str) -> Self {
        Self { path: format!("{}.{name}", self.path), ..self.clone() }
    }

    /// The schema name for the `nth` type with this path and arguments, counting from 1. Types
    /// after the first get a suffix such as `_2`.
    fn name(&self, nth: usize) -> String {
        let suffix = if nth > 1 { format!("_{nth}") } else { String::new() };
        match self.arguments.is_empty() {
            true => format!("{}{suffix}", self.path),
            false => format!("{}{suffix}<{}>", self.path, self.arguments.join(", ")),
        }
    }
}

impl Schema {
    /// A schema with no types.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a root type, one that is sent or saved as a whole payload, and every type that it
    /// holds.
    #[must_use]
    pub fn with<T: Describe + ?Sized>(mut self) -> Self {
        let root = self.bytes_of::<T>().ty;
        self.roots.insert(root);
        self
    }

    /// Describes the bytes that `T` writes. A hand-written [`Describe`] returns this.
    pub fn bytes_of<T: Describe + ?Sized>(&mut self) -> Description {
        let described = T::describe(self);
        let ty = self.with_shape(described, T::SHAPE, core::any::type_name::<T>());
        Description::of::<T>(ty)
    }

    /// The text of the schema file, which is the same on every run.
    ///
    /// It is an error if a hand-written formatter names a type that its `SHAPE` contradicts.
    pub fn to_json(&self) -> Result<String> {
        if let Some(fault) = &self.fault {
            return Err(error!(InvalidValue, "{fault}"));
        }
        let (roots, types) = (self.roots.iter().cloned().collect(), self.types.clone());
        let mut model = Model { language: Language::Rust, roots, types };
        model.drop_unreachable(&model.roots.clone());
        defaults::simplify(&mut model)?;
        Ok(model.to_json())
    }

    /// Writes the schema file. A file that is up to date is not touched.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, json) = (path.as_ref(), self.to_json()?);
        if fs::read(path).is_ok_and(|old| old == json.as_bytes()) {
            return Ok(());
        }
        fs::write(path, json).map_err(|cause: io::Error| {
            let message = format!("cannot write {}: {cause}", path.display());
            Error::from(cause).with_message(format_args!("{message}"))
        })
    }

    /// Returns a reference to the type with this identity. The first time that the type is seen, it
    /// gets a unique name, and `build` is called for its definition.
    pub(super) fn define(
        &mut self,
        identity: &Identity,
        build: impl FnOnce(&mut Self) -> Definition,
    ) -> Type {
        if let Some(name) = self.names.get(identity) {
            return Type::Named(name.clone());
        }
        let mut names = (1..).map(|nth| identity.name(nth));
        let name = names.find(|name| !self.taken_names.contains(name)).unwrap_or_default();
        self.taken_names.insert(name.clone());
        self.names.insert(identity.clone(), name.clone());
        let definition = build(self);
        self.types.insert(name.clone(), definition);
        Type::Named(name)
    }

    /// Returns a schema type that has the bytes of `described` and the given shape. A hand-written
    /// formatter's shape can differ from that of the type whose bytes it writes. The schema must
    /// record that, because `Option` and tuples choose their encoding by shape.
    fn with_shape(
        &mut self,
        described: Description,
        shape: Shape,
        type_name: &'static str,
    ) -> Type {
        use ShapeKind::{BuiltIn, Circular, Object, Unmanaged as Struct, Value};
        let Description { ty, shape: own } = described;
        match (own.kind, shape.kind) {
            _ if own == shape => ty,
            (Object | Circular | BuiltIn, Object | Circular | BuiltIn) => ty,
            (_, Value) => Type::Managed(ty.into()),
            (_, Struct) if own.is_unmanaged() && own.size == shape.size => {
                let path = format!("spanpack.Aligned{}", shape.align);
                let identity = Identity::built_in(&path, &[&Description { ty: ty.clone(), shape }]);
                let fields =
                    vec![Field { name: "value".into(), offset: 0, ty, doc: String::new() }];
                let (size, align, doc) = (shape.size, shape.align, String::new());
                self.define(&identity, |_| {
                    Definition::Unmanaged(Unmanaged { doc, size, align, fields })
                })
            }
            _ => {
                let name = ShortName(type_name);
                self.fault.get_or_insert(format!(
                    "`{name}` says that it writes the bytes of `{ty}`, but its `SHAPE` is not that type's; name a type of the same kind"
                ));
                ty
            }
        }
    }
}

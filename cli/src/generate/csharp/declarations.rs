//! Classes, structs, enums and unions.

use std::fmt::Write;

use super::simplify::MOST_ALIGNMENT;
use super::types::{INTEROP, MEMORY_PACK, comment};
use super::{ALIGNMENT_FIELD, File, is_reserved};
use crate::generate::defaults::{Constant, Fallback, fallback, past_aliases};
use crate::generate::naming::{Scope, pascal};
use crate::generate::recursion::is_circular;
use crate::generate::{Result, indented, layouts};
use crate::model::{
    Definition, Enum, Form, Member, Missing, Object, Scalar, Type, Union, Unmanaged,
};
use crate::wire;

/// Names that a member cannot have: the methods of every object, the names that MemoryPack's
/// generator adds, and the names used in the type's attributes.
const TAKEN_MEMBERS: &str = "Equals Finalize GetHashCode GetType MemberwiseClone ReferenceEquals ToString \
    Serialize Deserialize RegisterFormatter StaticConstructor TBufferWriter GenerateType LayoutKind";

pub(super) fn enum_names(own: &Enum) -> Vec<String> {
    Scope::default().claim_all(own.values.iter().map(|value| &value.name), pascal)
}

fn braced(heading: &str, body: &str) -> String {
    match body {
        "" => format!("{heading} {{ }}\n"),
        _ => format!("{heading}\n{{\n{}}}\n", indented(body, "    ")),
    }
}

impl File<'_> {
    pub(super) fn definition(&self, name: &str) -> Result<String> {
        let identifier = &self.names[name];
        let (doc, declaration) = match &self.shapes.model().types[name] {
            Definition::Class(object) => (&object.doc, self.object(name, object, false)),
            Definition::Struct(object) => (&object.doc, self.object(name, object, true)),
            Definition::Unmanaged(own) => (&own.doc, self.unmanaged(name, own)?),
            Definition::Enum(own) => (&own.doc, self.enumeration(identifier, own)),
            Definition::Union(union) => (&union.doc, self.union(name, union)),
            Definition::Alias(alias) => {
                let bases = self.bases(name, Some(self.collection(&alias.ty)));
                (
                    &alias.doc,
                    self.packable("Collection")
                        + &braced(&format!("public partial class {identifier}{bases}"), ""),
                )
            }
        };
        // A variant's doc comment is on its case, where C# has no place for one.
        let unions = self.unions.that_have(name).map(|union| &self.shapes.model().types[union]);
        let mut cases = unions.flat_map(|union| {
            if let Definition::Union(union) = union { &union.cases[..] } else { &[] }
        });
        let case = cases
            .find(|case| doc.is_empty() && matches!(&case.ty, Type::Named(class) if class == name));
        Ok(comment(case.map_or(doc, |case| &case.doc)) + &declaration)
    }

    /// The line of `[MemoryPackable]`, with this `GenerateType` unless it is empty.
    fn packable(&self, kind: &str) -> String {
        let attribute = self.library(MEMORY_PACK, "MemoryPackable");
        match kind {
            "" => format!("[{attribute}]\n"),
            _ => format!("[{attribute}({}.{kind})]\n", self.library(MEMORY_PACK, "GenerateType")),
        }
    }

    /// What follows the name of a class: its collection, if it is one, and its unions.
    fn bases(&self, name: &str, collection: Option<String>) -> String {
        let unions = self.unions.that_have(name).map(|union| self.names[union].clone());
        let bases: Vec<String> = collection.into_iter().chain(unions).collect();
        if bases.is_empty() { String::new() } else { format!(" : {}", bases.join(", ")) }
    }

    /// The identifiers of a type's members. One that C# would refuse ends in an underscore.
    fn member_names<'a>(
        &self,
        owner: &str,
        scope: &mut Scope,
        names: impl Iterator<Item = &'a String>,
    ) -> Vec<String> {
        let own = &self.names[owner];
        scope.claim_all(names, |name| {
            let name = pascal(name);
            let is_taken = TAKEN_MEMBERS.split(' ').any(|taken| taken == name)
                || name.strip_suffix("Formatter").unwrap_or(&name) == own
                || is_reserved(&name) && name != "Type";
            if is_taken { name + "_" } else { name }
        })
    }

    fn object(&self, name: &str, object: &Object, is_struct: bool) -> String {
        let mut scope = Scope::with_separator("_");
        let names =
            self.member_names(name, &mut scope, object.members.iter().map(|member| &member.name));
        // A member hides a type of its name, unless that is its own type.
        let is_hidden = |ty: &str| {
            names
                .iter()
                .zip(&object.members)
                .any(|(name, member)| name == ty && self.ty(&member.ty) != ty)
        };
        let mut body = String::new();
        for (member, identifier) in object.members.iter().zip(&names) {
            let initializer = if is_struct { None } else { self.initializer(member, &is_hidden) };
            let is_default = initializer.as_ref().is_some_and(|(_, is_default)| *is_default);
            let mut attributes =
                Vec::from_iter(member.slot.map(|slot| {
                    format!("{}({slot})", self.library(MEMORY_PACK, "MemoryPackOrder"))
                }));
            // A circular object keeps its initializers without being told.
            let suppress = (is_default && object.form != Form::Circular)
                .then_some("SuppressDefaultInitialization");
            attributes.extend(
                formatter(&member.ty)
                    .into_iter()
                    .chain(suppress)
                    .map(|name| self.library(MEMORY_PACK, name)),
            );
            let attributes = if attributes.is_empty() {
                String::new()
            } else {
                format!("[{}] ", attributes.join(", "))
            };
            let ending = match initializer {
                _ if is_struct => ";".into(),
                Some((value, _)) => format!(" {{ get; set; }} = {value};"),
                None => " { get; set; }".into(),
            };
            _ = writeln!(
                body,
                "{}{attributes}public {} {identifier}{ending}",
                comment(&member.doc),
                self.ty(&member.ty)
            );
        }
        if is_struct
            && object.members.iter().all(|member| {
                self.shapes.of(&member.ty).ok().and_then(wire::unmanaged_size).is_some()
            })
        {
            body +=
                &comment("Without a reference in it, the struct would be written as its memory.");
            _ = writeln!(
                body,
                "[{}] public string? {};",
                self.library(MEMORY_PACK, "MemoryPackIgnore"),
                scope.claim("Unused_")
            );
        }
        let kind = match object.form {
            Form::Plain => "",
            Form::VersionTolerant => "VersionTolerant",
            Form::Circular => "CircularReference",
        };
        let heading = format!(
            "public partial {} {}{}",
            if is_struct { "struct" } else { "class" },
            self.names[name],
            self.bases(name, None)
        );
        self.packable(kind) + &braced(&heading, &body)
    }

    /// Returns a member's initializer, and whether the member keeps that value when a payload lacks
    /// it.
    fn initializer(
        &self,
        member: &Member,
        is_hidden: &dyn Fn(&str) -> bool,
    ) -> Option<(String, bool)> {
        let empty = match past_aliases(&self.shapes, &member.ty) {
            Type::Scalar(
                Scalar::String | Scalar::Utf16String | Scalar::LossyString | Scalar::BrotliString,
            ) => Some(Constant::Text(String::new())),
            Type::List(_)
            | Type::Set(_)
            | Type::Map(_)
            | Type::Scalar(Scalar::PackedBools | Scalar::BrotliBytes) => {
                Some(Constant::List(Vec::new()))
            }
            _ => None,
        };
        let spell = |constant: &Constant| self.constant(constant, &member.ty, is_hidden);
        match (fallback(&self.shapes, member), empty) {
            (Fallback::Constant(constant), _) => Some((spell(&constant), true)),
            (Fallback::Bytes(bytes), _) => Some((self.decoded(bytes, &member.ty), true)),
            // A literal default here can only be a null that came from a C# source.
            (_, Some(empty)) => Some((
                spell(&empty),
                !matches!(member.missing, Missing::Literal(_) | Missing::Error),
            )),
            _ => self
                .shapes
                .of(&member.ty)
                .is_ok_and(wire::is_reference)
                .then(|| ("null!".into(), false)),
        }
    }

    /// An expression that decodes these bytes.
    fn decoded(&self, bytes: &[u8], ty: &Type) -> String {
        let listed: Vec<String> = bytes.iter().map(u8::to_string).collect();
        let (array, ty) = (format!("new byte[] {{ {} }}", listed.join(", ")), self.ty(ty));
        let library = |name| self.library(MEMORY_PACK, name);
        // An initializer runs in the middle of a decode. A nested `Deserialize` call would lose
        // track of that decode's circular objects, so use a separate reader.
        if self.shapes.model().types.values().any(is_circular) {
            let (reader, pool) =
                (library("MemoryPackReader"), library("MemoryPackReaderOptionalStatePool"));
            return format!("new {reader}({array}, {pool}.Rent(null)).ReadValue<{ty}>()!");
        }
        format!("{}.Deserialize<{ty}>({array})!", library("MemoryPackSerializer"))
    }

    fn unmanaged(&self, name: &str, own: &Unmanaged) -> Result<String> {
        if own.size == 0 {
            return Err("no struct has 0 bytes; correct the schema".into());
        }
        let mut declared = layouts::declaration(&self.shapes, own)?;
        let align = own.align.min(MOST_ALIGNMENT);
        let fields = own
            .fields
            .iter()
            .filter_map(|field| self.shapes.of(&field.ty).ok())
            .map(wire::alignment);
        let natural = fields.max().unwrap_or(1);
        let needs_aligner =
            natural < align && align <= own.size && self.aligned_in_others.contains(name);
        if needs_aligner
            || natural > MOST_ALIGNMENT
            || own.fields.iter().any(|field| self.holds_time(&field.ty))
        {
            (declared.has_offsets, declared.size) = (true, own.size);
        }
        let offset = |offset: usize| match declared.has_offsets {
            true => format!("[{}({offset})] ", self.library(INTEROP, "FieldOffset")),
            false => String::new(),
        };
        let mut body = String::new();
        let names = self.member_names(
            name,
            &mut Scope::with_separator("_"),
            own.fields.iter().map(|field| &field.name),
        );
        for (field, identifier) in own.fields.iter().zip(names) {
            _ = writeln!(
                body,
                "{}{}public {} {identifier};",
                comment(&field.doc),
                offset(field.offset),
                self.ty(&field.ty)
            );
        }
        if let Some(integer) = Scalar::named(&format!("i{}", 8 * align)).filter(|_| needs_aligner) {
            _ = writeln!(
                body,
                "{}private readonly {} {ALIGNMENT_FIELD};",
                offset(0),
                self.scalar(integer)
            );
        }
        let numbers = [("Pack", declared.packing), ("Size", declared.size)]
            .into_iter()
            .filter(|&(_, number)| number > 0);
        let arguments: String =
            numbers.map(|(key, number)| format!(", {key} = {number}")).collect();
        let layout = match (declared.has_offsets, arguments.is_empty()) {
            (false, true) => String::new(),
            (has_offsets, _) => {
                let kind = if has_offsets { "Explicit" } else { "Sequential" };
                format!(
                    "[{}({}.{kind}{arguments})]\n",
                    self.library(INTEROP, "StructLayout"),
                    self.library(INTEROP, "LayoutKind")
                )
            }
        };
        Ok(layout + &braced(&format!("public struct {}", self.names[name]), &body))
    }

    /// Whether a type contains a `DateTime` or a `DateTimeOffset`. Older runtimes reorder the
    /// fields of such a struct unless it has explicit offsets.
    fn holds_time(&self, ty: &Type) -> bool {
        let model = self.shapes.model();
        fn is_time(ty: &Type) -> bool {
            matches!(
                ty,
                Type::Scalar(
                    Scalar::DateTime | Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset
                )
            ) || ty.parts().iter().any(is_time)
        }
        is_time(ty)
            || model
                .reachable([ty])
                .into_iter()
                .flat_map(|name| model.types[name].parts())
                .any(is_time)
    }

    fn enumeration(&self, identifier: &str, own: &Enum) -> String {
        let values = own.values.iter().zip(enum_names(own));
        let body: String = values
            .map(|(value, name)| format!("{}{name} = {},\n", comment(&value.doc), value.value))
            .collect();
        let flags = if own.flags {
            format!("[{}]\n", self.library("System", "Flags"))
        } else {
            String::new()
        };
        let integer = if own.integer == Scalar::I32 {
            String::new()
        } else {
            format!(" : {}", self.scalar(own.integer))
        };
        flags + &braced(&format!("public enum {identifier}{integer}"), &body)
    }

    fn union(&self, name: &str, union: &Union) -> String {
        let attribute = self.library(MEMORY_PACK, "MemoryPackUnion");
        let cases: String = union
            .cases
            .iter()
            .map(|case| format!("[{attribute}({}, typeof({}))]\n", case.tag, self.ty(&case.ty)))
            .collect();
        let kind = if self.unions.interfaces.contains(name) {
            "partial interface"
        } else {
            "abstract partial class"
        };
        self.packable("") + &cases + &braced(&format!("public {kind} {}", self.names[name]), "")
    }
}

/// The attribute that gives a member of this type its bytes, if it needs one.
fn formatter(ty: &Type) -> Option<&'static str> {
    match ty {
        Type::Nullable(inner) => formatter(inner),
        Type::Scalar(Scalar::Utf16String) => Some("Utf16StringFormatter"),
        Type::Scalar(Scalar::PackedBools) => Some("BitPackFormatter"),
        Type::Scalar(Scalar::BrotliBytes | Scalar::BrotliBytesOrNull) => Some("BrotliFormatter"),
        Type::Scalar(Scalar::BrotliString) => Some("BrotliStringFormatter"),
        _ => None,
    }
}

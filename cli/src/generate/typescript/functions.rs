//! The pair of functions of each type, and their bodies for enums, unions, aliases and nullables.

use std::collections::BTreeSet;

use super::types::{integer, kinds, string};
use super::{File, braced, within};
use crate::generate::defaults::can_be_null;
use crate::model::{Definition, Enum, Type, Union};
use crate::wire;

/// The statements of a `read` function, which has `r`, and of a `write` function, which has `w` and `value`.
pub(super) struct Bodies {
    pub(super) read: String,
    pub(super) write: String,
}

/// Returns the statement that calls `method` for `size` bytes of padding, or nothing if `size` is
/// 0.
pub(super) fn padding(method: &str, size: usize) -> String {
    if size == 0 { String::new() } else { format!("{method}({size});\n") }
}

impl File<'_> {
    pub(super) fn functions(&self, ty: &Type) -> String {
        let Bodies { read, write } = match ty {
            Type::Named(name) => self.defined(name, ty),
            Type::Nullable(inner) | Type::SafeNullable(inner) => self.nullable(ty, inner),
            Type::Set(element) if self.is_plain_key(element) => self.set(element),
            Type::List(element) | Type::Set(element) => self.list(element, None),
            Type::Array(element, len) => self.list(element, Some(*len)),
            Type::Map(both) => self.map(ty, both),
            Type::Grid(element, rank) => {
                let (grid, items) =
                    (self.runtime("grid"), self.function_name(&Type::List(element.clone())));
                Bodies {
                    read: format!("return {grid}.read(r, {rank}, read{items});\n"),
                    write: format!("{grid}.write(w, value, {rank}, write{items});\n"),
                }
            }
            Type::Brotli(inner) => Bodies {
                read: format!(
                    "return {}.read(r, (r) => {});\n",
                    self.runtime("brotli"),
                    self.read(inner)
                ),
                write: format!(
                    "{});\n",
                    braced("brotli.write(w, value, (w, value) =>", &self.write(inner, "value"))
                        .trim_end()
                ),
            },
            _ => self.tuple(ty),
        };
        let (name, ty) = (self.function_name(ty), self.ty(ty));
        let read = braced(&format!("function read{name}(r: Reader): {ty}"), &read);
        format!(
            "{read}\n{}",
            braced(&format!("function write{name}(w: Writer, value: {ty}): void"), &write)
        )
    }

    fn defined(&self, name: &str, ty: &Type) -> Bodies {
        let is_level = self.levels.contains(name);
        match self.definition(name) {
            Definition::Class(object) => self.object(name, object, false),
            Definition::Struct(object) => self.object(name, object, true),
            Definition::Unmanaged(own) => self.unmanaged(name, own),
            Definition::Enum(own) => self.enum_bodies(ty, own),
            Definition::Union(union) => self.union_bodies(ty, union, is_level),
            Definition::Alias(alias) if is_level => Bodies {
                read: format!(
                    "r.enter();\nconst value = {};\nr.leave();\nreturn value;\n",
                    self.read(&alias.ty)
                ),
                write: format!("w.enter();\n{}w.leave();\n", self.write(&alias.ty, "value")),
            },
            Definition::Alias(alias) => Bodies {
                read: format!("return {};\n", self.read(&alias.ty)),
                write: self.write(&alias.ty, "value"),
            },
        }
    }

    fn enum_bodies(&self, ty: &Type, own: &Enum) -> Bodies {
        let (read, write) =
            (self.read(&own.integer.into()), self.write(&own.integer.into(), "value"));
        if own.open {
            return Bodies { read: format!("return {read};\n"), write };
        }
        let numbers: BTreeSet<i128> = own.values.iter().map(|value| value.value).collect();
        let labels: String = numbers
            .into_iter()
            .map(|number| format!("case {}:\n", integer(number, own.integer)))
            .collect();
        let switch = |then: &str| {
            if labels.is_empty() {
                String::new()
            } else {
                braced("switch (value)", &format!("{labels}  return {then}"))
            }
        };
        let size = self.size(ty).unwrap_or(0);
        Bodies {
            read: format!(
                "const value = {read};\n{}throw r.fault(`the enum has no value ${{value}}`, {size});\n",
                switch("value;\n")
            ),
            write: format!(
                "{}throw w.expected({}, value);\n",
                switch(&write),
                string(&format!("a value of {}", self.function_name(ty)))
            ),
        }
    }

    fn union_bodies(&self, ty: &Type, union: &Union, is_level: bool) -> Bodies {
        let (mut reads, mut writes) = (String::new(), String::new());
        let indented = |text: String| crate::generate::indented(&text, "  ");
        for (case, kind) in union.cases.iter().zip(kinds(union)) {
            reads += &format!("case {}:\n", case.tag);
            reads += &indented(format!(
                "at = {kind};\nreturn {{ kind: {kind}, value: {} }};\n",
                self.read(&case.ty)
            ));
            writes += &format!("case {kind}:\n");
            writes += &indented(format!(
                "w.tag({});\n{}return;\n",
                case.tag,
                self.write(&case.ty, "value.value")
            ));
        }
        let [enter_r, enter_w] = ["r", "w"]
            .map(|side| if is_level { format!("{side}.enter();\n") } else { String::new() });
        let tried = |side: &str, step: &str, switch: String| match (
            union.cases.is_empty(),
            within(step, &switch),
        ) {
            (true, _) => String::new(),
            (_, tried) if is_level => {
                braced(&format!("{} finally", tried.trim_end()), &format!("{side}.leave();\n"))
            }
            (_, tried) => tried,
        };
        let at = if union.cases.is_empty() { "" } else { "let at = \"\";\n" };
        let expected = string(&format!("a kind of {}", self.function_name(ty)));
        Bodies {
            read: format!(
                "{enter_r}const tag = r.tag();\n{at}{}throw r.fault(`the union has no case with the tag ${{tag}}`, tag < 250 ? 1 : 3);\n",
                tried("r", "at", braced("switch (tag)", &reads))
            ),
            write: format!(
                "{enter_w}w.expectObject(value);\n{}throw w.expected({expected}, (value as {{ kind: unknown }}).kind);\n",
                tried("w", "value.kind", braced("switch (value.kind)", &writes))
            ),
        }
    }

    fn nullable(&self, ty: &Type, inner: &Type) -> Bodies {
        // A value that may itself be null is wrapped, so that the two nulls differ.
        let (value, written) = match (self.read(inner), can_be_null(&self.shapes, inner)) {
            (read, true) => (format!("{{ value: {read} }}"), self.write(inner, "value.value")),
            (read, false) => (read, self.write(inner, "value")),
        };
        let Some(size) = self.size(ty) else {
            let (read_null, write_null) = self.null_methods(inner);
            let header = if wire::is_reference(self.shape(inner)) { "" } else { "w.u8(1);\n" };
            return Bodies {
                read: format!("return r.{read_null}() ? null : {value};\n"),
                write: format!("if (value === null) return w.{write_null}();\n{header}{written}"),
            };
        };
        let offset = self.offsets(ty)[1];
        let tail = size - offset - self.size(inner).unwrap_or(0);
        Bodies {
            read: format!(
                "if (r.nullMemory({size}, {offset})) return null;\nconst value = {value};\n{}return value;\n",
                padding("r.take", tail)
            ),
            write: format!(
                "if (value === null) return w.nullMemory({size});\nw.u8(1);\n{}{written}{}",
                padding("w.pad", offset - 1),
                padding("w.pad", tail)
            ),
        }
    }
}

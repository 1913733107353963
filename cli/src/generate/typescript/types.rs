//! The types that a user sees, and their declarations.

use super::{File, braced};
use crate::generate::comments::{self, braced_escape, quoted, with_note};
use crate::generate::defaults::{can_be_null, past_aliases};
use crate::generate::naming::{Scope, camel, capitalized, pascal, spelt_out};
use crate::model::{Definition, Enum, Scalar, Type, Union};

/// The `/** */` of a doc comment.
fn comment(doc: &str) -> String {
    // The compiler acts on some words after an `@`, such as `ts-expect-error`.
    match &comments::lines(&doc.replace("*/", "*\\/").replace('@', "\\@"))[..] {
        [] => String::new(),
        [only] => format!("/** {only} */\n"),
        lines => format!(
            "/**\n{} */\n",
            lines
                .iter()
                .map(|line| format!(" * {line}").trim_end().to_owned() + "\n")
                .collect::<String>()
        ),
    }
}

/// What a number stands for, where its type does not say.
fn note(ty: &Type) -> &'static str {
    match ty {
        Type::Scalar(Scalar::TimeSpan) => "In ticks of 100 ns.",
        Type::Scalar(Scalar::TimeOnly) => "In ticks of 100 ns since midnight.",
        Type::Scalar(Scalar::DateOnly) => "In days since the year 1 began.",
        Type::Nullable(inner) | Type::List(inner) => note(inner),
        _ => "",
    }
}

pub(super) fn string(text: &str) -> String {
    quoted(text, braced_escape)
}

/// The property of each member or field of a definition. None starts with an underscore, as `__proto__` does.
pub(super) fn property_names(definition: &Definition) -> Vec<String> {
    match definition {
        Definition::Unmanaged(own) => {
            Scope::default().claim_all(own.fields.iter().map(|field| &field.name), camel)
        }
        _ => Scope::default()
            .claim_all(definition.members().iter().map(|member| &member.name), camel),
    }
}

pub(super) fn value_names(own: &Enum) -> Vec<String> {
    Scope::default().claim_all(own.values.iter().map(|value| &value.name), pascal)
}

/// The `kind` of each case, with its quotes.
pub(super) fn kinds(union: &Union) -> Vec<String> {
    let names = Scope::default().claim_all(union.cases.iter().map(|case| &case.name), |name| {
        spelt_out(name, "", capitalized)
    });
    names.iter().map(|name| string(name)).collect()
}

/// The literal of an integer of this type.
pub(super) fn integer(number: i128, scalar: Scalar) -> String {
    format!("{number}{}", if matches!(scalar, Scalar::U64 | Scalar::I64) { "n" } else { "" })
}

impl File<'_> {
    /// The identifier that a definition has inside the file.
    pub(super) fn local_name(&self, name: &str) -> String {
        let exported = &self.names[name];
        if self.runtime_words.contains(exported.as_str()) {
            format!("{exported}_")
        } else {
            exported.clone()
        }
    }

    /// The class of a list of these elements, if they are numbers.
    pub(super) fn typed_array(&self, element: &Type) -> Option<&'static str> {
        let Type::Scalar(scalar) = past_aliases(&self.shapes, element) else { return None };
        Some(match scalar {
            Scalar::U8 => "Uint8Array",
            Scalar::I8 => "Int8Array",
            Scalar::U16 => "Uint16Array",
            Scalar::I16 => "Int16Array",
            Scalar::U32 => "Uint32Array",
            Scalar::I32 => "Int32Array",
            Scalar::U64 => "BigUint64Array",
            Scalar::I64 => "BigInt64Array",
            Scalar::F16 | Scalar::F32 => "Float32Array",
            Scalar::F64 => "Float64Array",
            _ => return None,
        })
    }

    /// Whether a JavaScript `Map` or `Set` compares values of this type as the other languages do.
    /// Objects and floats fail this: objects are compared by identity, and -0 is changed to 0.
    pub(super) fn is_plain_key(&self, ty: &Type) -> bool {
        match past_aliases(&self.shapes, ty) {
            Type::Scalar(Scalar::F16 | Scalar::F32 | Scalar::F64) => false,
            Type::Scalar(scalar) => {
                matches!(self.scalar(*scalar), "boolean" | "number" | "bigint" | "string")
            }
            Type::Named(name) => matches!(self.definition(name), Definition::Enum(_)),
            Type::Nullable(inner) => !can_be_null(&self.shapes, inner) && self.is_plain_key(inner),
            _ => false,
        }
    }

    pub(super) fn ty(&self, ty: &Type) -> String {
        let parts: Vec<String> = ty.parts().iter().map(|part| self.ty(part)).collect();
        let listed = parts.join(", ");
        let array = || match self.typed_array(&ty.parts()[0]) {
            Some(class) => class.into(),
            None if listed.ends_with("| null") => format!("({listed})[]"),
            None => format!("{listed}[]"),
        };
        match ty {
            Type::Scalar(scalar) => self.scalar(*scalar).into(),
            Type::Named(name) => self.local_name(name),
            Type::Nullable(inner) | Type::SafeNullable(inner)
                if can_be_null(&self.shapes, inner) =>
            {
                format!("{{ value: {listed} }} | null")
            }
            Type::Nullable(_) | Type::SafeNullable(_) => format!("{listed} | null"),
            Type::Set(element) if self.is_plain_key(element) => format!("Set<{listed}>"),
            Type::Map(both) if self.is_plain_key(&both[0]) => format!("Map<{listed}>"),
            Type::Map(_) => format!("[{listed}][]"),
            Type::List(_) | Type::Set(_) | Type::Array(..) => array(),
            Type::Grid(..) => format!("DotnetGrid<{}>", array()),
            Type::Pair(_) | Type::Tuple(_) | Type::TupleClass(_) => format!("[{listed}]"),
            Type::Brotli(_) | Type::Managed(_) => listed,
        }
    }

    pub(super) fn scalar(&self, scalar: Scalar) -> &'static str {
        use Scalar::*;
        match scalar {
            Bool => "boolean",
            U8 | I8 | U16 | I16 | U32 | I32 | F16 | F32 | F64 | DateOnly => "number",
            U64 | I64 | U128 | I128 | BigInteger | TimeSpan | TimeOnly => "bigint",
            Utf16Char | Rune | Decimal | Guid | Version | String | Utf16String | LossyString
            | BrotliString => "string",
            DateTime => "DotnetDateTime",
            DateTimeOffset | UnityDateTimeOffset => "DotnetDateTimeOffset",
            BitArray | PackedBools => "boolean[]",
            BrotliBytes => "Uint8Array",
            BrotliBytesOrNull => "Uint8Array | null",
        }
    }

    /// A definition's type, and its `encode` and `decode`.
    pub(super) fn declaration(&self, name: &str) -> String {
        let (exported, local, definition) =
            (&self.names[name], self.local_name(name), self.definition(name));
        let export = if local == *exported { "export " } else { "" };
        let mut text = match definition {
            Definition::Class(object) | Definition::Struct(object) => {
                comment(&object.doc)
                    + export
                    + &self.interface(
                        &local,
                        definition,
                        object.members.iter().map(|member| &member.doc),
                    )
            }
            Definition::Unmanaged(own) => {
                comment(&own.doc)
                    + export
                    + &self.interface(&local, definition, own.fields.iter().map(|field| &field.doc))
            }
            Definition::Alias(alias) => {
                format!("{}{export}type {local} = {};\n", comment(&alias.doc), self.ty(&alias.ty))
            }
            Definition::Enum(own) => comment(&own.doc) + &self.enumeration(&local, own, export),
            Definition::Union(union) => comment(&union.doc) + export + &self.union(&local, union),
        };
        if export.is_empty() {
            let keyword =
                if matches!(definition, Definition::Enum(_)) { "export" } else { "export type" };
            text += &format!("{keyword} {{ {local} as {exported} }};\n");
        }
        let encode = braced(
            &format!(
                "export function encode{exported}(value: {local}, options?: PackOptions): PackedBytes"
            ),
            &format!("return Writer.run(value, options, \"{exported}\", write{exported});\n"),
        );
        let decode = braced(
            &format!(
                "export function decode{exported}(bytes: Uint8Array, options?: PackOptions): {local}"
            ),
            &format!("return Reader.run(bytes, options, \"{exported}\", read{exported});\n"),
        );
        [text, encode, decode].join("\n")
    }

    fn interface<'a>(
        &self,
        local: &str,
        definition: &Definition,
        docs: impl Iterator<Item = &'a String>,
    ) -> String {
        let members = property_names(definition).into_iter().zip(definition.parts()).zip(docs);
        let body: String = members
            .map(|((name, ty), doc)| {
                format!("{}{name}: {};\n", comment(&with_note(doc, note(ty))), self.ty(ty))
            })
            .collect();
        if body.is_empty() {
            format!("type {local} = Record<string, never>;\n")
        } else {
            braced(&format!("interface {local}"), &body)
        }
    }

    /// An object of constants and a type of the same name, which unlike an `enum` can hold bigints.
    fn enumeration(&self, local: &str, own: &Enum, export: &str) -> String {
        let values = own.values.iter().zip(value_names(own));
        let body: String = values
            .map(|(value, name)| {
                format!("{}{name}: {},\n", comment(&value.doc), integer(value.value, own.integer))
            })
            .collect();
        let ty = if own.open {
            self.scalar(own.integer).into()
        } else {
            format!("(typeof {local})[keyof typeof {local}]")
        };
        format!(
            "{} as const;\n{export}type {local} = {ty};\n",
            braced(&format!("{export}const {local} ="), &body).trim_end()
        )
    }

    fn union(&self, local: &str, union: &Union) -> String {
        let cases = union.cases.iter().zip(kinds(union));
        let cases: String = cases
            .map(|(case, kind)| {
                format!(
                    "{}| {{ kind: {kind}; value: {} }}\n",
                    comment(&case.doc),
                    self.ty(&case.ty)
                )
            })
            .collect();
        match cases.as_str() {
            "" => format!("type {local} = never;\n"),
            _ => {
                format!("type {local} =\n{};\n", crate::generate::indented(&cases, "  ").trim_end())
            }
        }
    }
}

//! Objects, unmanaged structs and newtypes.

use super::File;
use super::borrowing::has_owned_default;
use super::item::{Item, as_it_is, braced};
use super::traits::LONGEST_DEFAULT_ARRAY;
use super::types::Place;
use crate::generate::comments::with_note;
use crate::generate::defaults::{Fallback, fallback};
use crate::generate::naming::{Scope, snake};
use crate::generate::{Result, layouts};
use crate::model::{Alias, Form, Member, Object, Type, Unmanaged};

const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct \
    trait true try type typeof unsafe unsized use virtual where while yield";
/// The keywords that Rust does not allow even as raw identifiers (`r#name`).
const PATH_KEYWORDS: [&str; 3] = ["crate", "self", "super"];

fn field_name(name: &str) -> String {
    match snake(name) {
        name if PATH_KEYWORDS.contains(&&*name) => name + "_",
        name => name,
    }
}

/// Returns the `default = ...` key for a value. The derive calls a path as a function unless its
/// last segment starts with a capital, so a variant with a caseless name, as in Chinese, is wrapped
/// in `identity`.
fn default_key(value: &str) -> String {
    let is_path = value.contains("::") && !value.contains(['(', '"', '[']);
    match value.rsplit("::").next().is_some_and(|last| last.starts_with(char::is_uppercase)) {
        false if is_path => format!("default = std::convert::identity({value})"),
        _ => format!("default = {value}"),
    }
}

/// Whether the code has a number such as 3.14, which clippy takes for a rounded constant.
fn resembles_constant(code: &str) -> bool {
    use std::f64::consts::*;
    let constants = [
        E,
        FRAC_1_PI,
        FRAC_1_SQRT_2,
        FRAC_2_PI,
        FRAC_2_SQRT_PI,
        FRAC_PI_2,
        FRAC_PI_3,
        FRAC_PI_4,
        FRAC_PI_6,
        FRAC_PI_8,
        LN_2,
        LN_10,
        LOG2_10,
        LOG2_E,
        LOG10_2,
        LOG10_E,
        PI,
        SQRT_2,
        TAU,
    ];
    let numbers = code.split(|symbol: char| !symbol.is_ascii_digit() && symbol != '.');
    let mut long_numbers =
        numbers.filter(|digits| digits.len() > 3).filter_map(|digits| digits.parse::<f64>().ok());
    long_numbers.any(|number| constants.iter().any(|constant| (number - constant).abs() < 0.005))
}

/// One field of a struct.
struct Field<'m> {
    name: String,
    ty: &'m Type,
    place: Place<'m>,
    doc: String,
    keys: Vec<String>,
    /// The expression of its default, unless that is its type's own.
    default: Option<String>,
}

impl File<'_> {
    pub(super) fn object(&self, name: &str, object: &Object, is_struct: bool) -> String {
        let names = Scope::with_separator("_")
            .claim_all(object.members.iter().map(|member| &member.name), field_name);
        let fields = object
            .members
            .iter()
            .zip(names)
            .map(|(member, field)| self.member(name, member, field));
        let form = match object.form {
            Form::Plain => None,
            Form::VersionTolerant => Some("version_tolerant"),
            Form::Circular => Some("circular"),
        };
        let keys = is_struct.then_some("value_type").into_iter().chain(form).map(String::from);
        self.structure(name, &object.doc, keys.collect(), fields.collect())
    }

    fn member<'m>(&self, owner: &'m str, member: &'m Member, name: String) -> Field<'m> {
        let (mut doc, mut place) = (member.doc.clone(), self.inside(owner));
        place.borrows &= !has_owned_default(&self.shapes, member);
        let default = match fallback(&self.shapes, member) {
            Fallback::Constant(constant) => Some(self.constant(&constant, &member.ty, place)),
            Fallback::Bytes(bytes) => Some(format!(
                "spanpack::deserialize(&{bytes:?}).expect(\"the schema's default fits its type\")"
            )),
            Fallback::Computed => {
                doc = with_note(
                    &doc,
                    "The source works out its default in code, which is not copied here.",
                );
                None
            }
            Fallback::Zero | Fallback::None => None,
        };
        let order = member.slot.map(|slot| format!("order = {slot}"));
        let default_key =
            default.as_deref().map(|value| self.member_default_key(value, &member.ty, place));
        let keys = [order, self.with_key(&member.ty, place), default_key];
        Field {
            name,
            ty: &member.ty,
            place,
            doc,
            keys: keys.into_iter().flatten().collect(),
            default,
        }
    }

    /// The derive takes a bare string for the name of a function, and gives an array inside another
    /// value no type to coerce to. So a borrowed default with either has its type spelt out.
    fn member_default_key(&self, value: &str, ty: &Type, place: Place<'_>) -> String {
        let is_borrowed = place.borrows && self.borrowing.has_lifetime(ty);
        match is_borrowed && (value.starts_with('"') || value.contains("&[")) {
            true => format!("default = std::convert::identity::<{}>({value})", self.ty(ty, place)),
            false => default_key(value),
        }
    }

    pub(super) fn unmanaged(&self, name: &str, own: &Unmanaged) -> Result<String> {
        let declared = layouts::declaration(&self.shapes, own)?;
        if own.size == 0 || own.align > 16 {
            return Err(format!(
                "no struct has {} bytes and an alignment of {}; correct the schema",
                own.size, own.align
            ));
        }
        let mut scope = Scope::with_separator("_");
        let names = scope.claim_all(own.fields.iter().map(|field| &field.name), field_name);
        let offset = |offset: usize| {
            Vec::from_iter(declared.has_offsets.then(|| format!("offset = {offset}")))
        };
        let place = self.inside(name);
        let mut fields: Vec<Field<'_>> = (own.fields.iter().zip(names))
            .map(|(field, name)| Field {
                name,
                ty: &field.ty,
                place,
                doc: field.doc.clone(),
                keys: offset(field.offset),
                default: None,
            })
            .collect();
        let aligner: Type = format!("array<u{}, 0>", 8 * own.align).parse()?;
        let mut size = declared.size;
        if declared.is_over_aligned && self.aligned_in_others.contains(name) {
            let doc = "It holds nothing, and aligns the struct as C# does.".into();
            fields.insert(
                0,
                Field {
                    name: scope.claim("alignment"),
                    ty: &aligner,
                    place,
                    doc,
                    keys: offset(0),
                    default: None,
                },
            );
            size = if own.size % own.align == 0 { size } else { own.size };
        }
        let numbers = [("packing", declared.packing), ("size", size)]
            .into_iter()
            .filter(|&(_, number)| number > 0);
        let keys = ["unmanaged".into()]
            .into_iter()
            .chain(numbers.map(|(key, number)| format!("{key} = {number}")));
        Ok(self.structure(name, &own.doc, keys.collect(), fields))
    }

    fn structure(
        &self,
        name: &str,
        doc: &str,
        keys: Vec<String>,
        mut fields: Vec<Field<'_>>,
    ) -> String {
        let default = format!("{}::default()", self.prelude("Default"));
        for field in &mut fields {
            if KEYWORDS.split(' ').any(|keyword| keyword == field.name) {
                field.name.insert_str(0, "r#");
            }
            if matches!(field.ty, Type::Array(_, len) if *len > LONGEST_DEFAULT_ARRAY) {
                field.default.get_or_insert_with(|| format!("std::array::from_fn(|_| {default})"));
            }
        }
        let can_derive = fields.iter().all(|field| field.default.is_none());
        let mut item = self.item(name, doc, can_derive);
        item.keys = keys;
        for field in &fields {
            let ty = self.ty(field.ty, field.place);
            item.note_type(&ty);
            item.push(&field.doc, &field.keys, &format!("pub {}: {ty}", field.name));
        }
        let declaration = item.braced(&format!("pub struct {}", self.with_generics(name)));
        if can_derive || !self.traits.has_default(&Type::Named(name.into())) {
            return declaration;
        }
        let values = fields.iter().map(|field| {
            format!("{}: {},\n", field.name, field.default.as_ref().unwrap_or(&default))
        });
        declaration + &self.default_impl(name, &braced("Self", &values.collect::<String>()))
    }

    /// An `impl Default` whose function has this body, after an empty line.
    pub(super) fn default_impl(&self, name: &str, body: &str) -> String {
        let allowed =
            if resembles_constant(body) { "#[allow(clippy::approx_constant)]\n" } else { "" };
        let ty = self.with_generics(name).replace("'a", "'_");
        let heading = format!("{allowed}impl {} for {ty}", self.prelude("Default"));
        format!("\n{}", as_it_is(braced(&heading, &braced("fn default() -> Self", body))))
    }

    pub(super) fn newtype(&self, name: &str, alias: &Alias) -> String {
        let place = self.inside(name);
        let with = self
            .with_key(&alias.ty, place)
            .map(|with| format!("#[pack({with})] "))
            .unwrap_or_default();
        self.transparent(name, self.item(name, &alias.doc, true), &with, &self.ty(&alias.ty, place))
    }

    /// A struct around one value of the type `ty`, which has these `attributes`.
    pub(super) fn transparent(
        &self,
        name: &str,
        mut item: Item,
        attributes: &str,
        ty: &str,
    ) -> String {
        item.keys.push("transparent".into());
        item.note_type(ty);
        item.print(&format!("pub struct {}({attributes}pub {ty});\n", self.with_generics(name)))
    }
}

//! Enums, flags and unions.

use std::collections::{BTreeSet, HashMap};

use super::item::{Item, as_it_is, braced};
use super::types::Place;
use super::{File, docs};
use crate::generate::naming::{Scope, capitalized, pascal, screaming, spelt_out};
use crate::generate::recursion::is_circular;
use crate::model::{Definition, Enum, EnumValue, Type, Union};
use crate::{names, wire};

/// Clippy wants a variant boxed if it is this much larger than the others.
const LARGE_VARIANT: usize = 200;

/// The identifiers of an enum.
struct Variants<'m> {
    /// The first value of each number, with its variant.
    first: Vec<(&'m EnumValue, String)>,
    /// The values whose numbers an earlier one has, each with its constant.
    repeated: Vec<(&'m EnumValue, String)>,
    /// The variant that keeps unknown values, if there can be any.
    other: Option<String>,
}

impl<'m> Variants<'m> {
    fn of(own: &'m Enum) -> Self {
        let (mut numbers, mut scope) = (BTreeSet::new(), variant_scope());
        let (first, repeated): (Vec<&EnumValue>, Vec<&EnumValue>) =
            own.values.iter().partition(|value| numbers.insert(value.value));
        let mut named = |values: Vec<&'m EnumValue>, convert: fn(&str) -> String| {
            let names = scope.claim_all(values.iter().map(|value| &value.name), convert);
            values.into_iter().zip(names).collect::<Vec<_>>()
        };
        let (first, repeated) = (named(first, pascal), named(repeated, screaming));
        let is_full = own
            .integer
            .integer_range()
            .is_some_and(|range| range.end() - range.start() < first.len() as i128);
        let other = ((own.open || first.is_empty()) && !is_full).then(|| {
            ["Unknown", "Other"]
                .into_iter()
                .find(|name| scope.take(name))
                .map_or_else(|| scope.claim("Unlisted"), String::from)
        });
        Self { first, repeated, other }
    }

    /// The variant that has this number.
    fn spell(&self, number: i128) -> String {
        match self.first.iter().find(|(value, _)| value.value == number) {
            Some((_, variant)) => variant.clone(),
            None => format!("{}({number})", self.other.as_deref().unwrap_or_default()),
        }
    }
}

fn variant_scope() -> Scope {
    let mut scope = Scope::default();
    scope.take("Self");
    scope
}

/// Notes what clippy would say of the names of an enum's variants.
fn note_variants<'a>(
    item: &mut Item,
    identifier: &str,
    variants: impl Iterator<Item = &'a String> + Clone,
) {
    variants.clone().for_each(|variant| item.note_name(variant));
    let words: Vec<Vec<String>> = variants.clone().map(|variant| names::words(variant)).collect();
    let share =
        |end: fn(&[String]) -> Option<&String>| words.iter().all(|own| end(own) == end(&words[0]));
    let repeats_enum = variants
        .into_iter()
        .any(|variant| variant.starts_with(identifier) || variant.ends_with(identifier));
    if words.len() >= 3 && (repeats_enum || share(<[String]>::first) || share(<[String]>::last)) {
        item.allowed.insert("enum_variant_names");
    }
}

/// Returns an `impl` block of constants and methods. It allows dead code, since a program may use
/// only some of them.
fn inherent_impl(identifier: &str, body: &str) -> String {
    as_it_is(braced(&format!("#[allow(dead_code)]\nimpl {identifier}"), body))
}

fn flag_names(own: &Enum) -> Vec<String> {
    Scope::with_separator("_").claim_all(own.values.iter().map(|value| &value.name), screaming)
}

impl File<'_> {
    /// The expression of one of an enum's values.
    pub(super) fn enum_value(&self, name: &str, own: &Enum, number: i128) -> String {
        let identifier = &self.names[name];
        match own.values.iter().position(|value| value.value == number) {
            _ if !own.flags => format!("{identifier}::{}", Variants::of(own).spell(number)),
            Some(index) => format!("{identifier}::{}", flag_names(own)[index]),
            None => format!("{identifier}({number})"),
        }
    }

    pub(super) fn enumeration(&self, name: &str, own: &Enum) -> String {
        let (variants, identifier, integer) =
            (Variants::of(own), &self.names[name], own.integer.name());
        let numbers: BTreeSet<i128> = own.values.iter().map(|value| value.value).collect();
        // Zero is the default, as in C#, if the enum can hold it.
        let default =
            if numbers.contains(&0) || variants.other.is_some() { 0 } else { own.values[0].value };
        let mut item = self.item(name, &own.doc, numbers.contains(&default));
        item.repr = Some(integer);
        note_variants(
            &mut item,
            identifier,
            variants.first.iter().map(|(_, variant)| variant).chain(&variants.other),
        );
        for (value, variant) in &variants.first {
            let mark = if value.value == default { "#[default]\n" } else { "" };
            item.push(&value.doc, &[], &format!("{mark}{variant} = {}", value.value));
        }
        if let (Some(other), Some(range)) = (&variants.other, own.integer.integer_range()) {
            // Its own discriminant is never written, but must differ from the others.
            let is_free = |number: &i128| range.contains(number) && !numbers.contains(number);
            let discriminant = match variants.first.last().map_or(0, |(last, _)| last.value + 1) {
                next if is_free(&next) => String::new(),
                _ => format!(
                    " = {}",
                    (0..=*range.end()).chain(range.clone()).find(is_free).unwrap_or(0)
                ),
            };
            item.push(
                "A value that has no name here.",
                &["other".into()],
                &format!("{other}({integer}){discriminant}"),
            );
        }
        let mut text = item.braced(&format!("pub enum {identifier}"));
        if !variants.repeated.is_empty() {
            let constants = variants.repeated.iter().map(|(value, constant)| {
                format!(
                    "{}pub const {constant}: Self = Self::{};\n",
                    docs::comment(&value.doc),
                    variants.spell(value.value)
                )
            });
            text = text + "\n" + &inherent_impl(identifier, &constants.collect::<String>());
        }
        if !numbers.contains(&default) {
            text += &self.default_impl(name, &format!("Self::{}\n", variants.spell(default)));
        }
        text
    }

    /// A newtype of its integer, which keeps unknown bits and needs no other crate.
    pub(super) fn flags(&self, name: &str, own: &Enum) -> String {
        let identifier = &self.names[name];
        let mut body: String = (own.values.iter().zip(flag_names(own)))
            .map(|(value, constant)| {
                format!(
                    "{}pub const {constant}: Self = Self({});\n",
                    docs::comment(&value.doc),
                    value.value
                )
            })
            .collect();
        body += if body.is_empty() { "" } else { "\n" };
        body += "/// Whether it has every flag of `other`.\n";
        body += &braced(
            "pub const fn contains(self, other: Self) -> bool",
            "self.0 & other.0 == other.0\n",
        );
        let union = format!(
            "type Output = Self;\n\n{}",
            braced("fn bitor(self, other: Self) -> Self", "Self(self.0 | other.0)\n")
        );
        [
            self.transparent(name, self.item(name, &own.doc, true), "", own.integer.name()),
            inherent_impl(identifier, &body),
            as_it_is(braced(&format!("impl std::ops::BitOr for {identifier}"), &union)),
        ]
        .join("\n")
    }

    pub(super) fn union(&self, name: &str, union: &Union) -> String {
        let (identifier, mut item) = (&self.names[name], self.item(name, &union.doc, false));
        let variants = variant_scope()
            .claim_all(union.cases.iter().map(|case| &case.name), |name| {
                spelt_out(name, "", capitalized)
            });
        note_variants(&mut item, identifier, variants.iter());
        item.keys.extend(union.cases.is_empty().then(|| "union".into()));
        let mut sizes = HashMap::new();
        for (case, variant) in union.cases.iter().zip(variants) {
            // An object boxes its own members, so it needs no box here.
            let is_object = self.shapes.of(&case.ty).is_ok_and(wire::is_object);
            let is_class = matches!(&case.ty, Type::Named(case) if matches!(self.shapes.model().types[case], Definition::Class(_)));
            let place = Place { holder: Some(name).filter(|_| !is_class), ..self.inside(name) };
            let ty = self.ty(&case.ty, place);
            item.note_type(&ty);
            if self.most_bytes(&case.ty, name, &mut sizes) > LARGE_VARIANT {
                item.allowed.insert("large_enum_variant");
            }
            let keys: Vec<String> = [format!("tag = {}", case.tag)]
                .into_iter()
                .chain((!is_object).then(|| "transparent".into()))
                .collect();
            let with = self
                .with_key(&case.ty, place)
                .map(|with| format!("#[pack({with})] "))
                .unwrap_or_default();
            item.push(&case.doc, &keys, &format!("{variant}({with}{ty})"));
        }
        item.braced(&format!("pub enum {}", self.with_generics(name)))
    }

    /// Estimates an upper bound on the memory that a value of this type takes. `known` caches the
    /// results for definitions.
    fn most_bytes(&self, ty: &Type, holder: &str, known: &mut HashMap<String, usize>) -> usize {
        const POINTER: usize = 8;
        if let Some(size) = self.shapes.of(ty).ok().and_then(wire::unmanaged_size) {
            // An enum that keeps unknown values has a discriminant beside its integer.
            return size.saturating_mul(2);
        }
        let mut sum = |parts: Vec<&Type>, holder: &str| {
            parts
                .into_iter()
                .fold(POINTER, |sum, part| sum.saturating_add(self.most_bytes(part, holder, known)))
        };
        match ty {
            Type::Scalar(_) | Type::List(_) => 4 * POINTER,
            Type::Set(_) | Type::Map(_) | Type::Grid(..) => 9 * POINTER,
            Type::Array(element, len) => sum(vec![element], holder).saturating_mul(*len),
            Type::Named(name) => {
                let definition = &self.shapes.model().types[name];
                let is_in_union = matches!(self.shapes.model().types[holder], Definition::Union(_))
                    && matches!(definition, Definition::Class(_));
                if is_circular(definition) || self.is_boxed(name, Some(holder)) && !is_in_union {
                    return POINTER;
                }
                if !known.contains_key(name) {
                    let parts = definition
                        .parts()
                        .into_iter()
                        .map(|part| self.most_bytes(part, name, known));
                    let size = parts.fold(POINTER, usize::saturating_add);
                    known.insert(name.clone(), size);
                }
                known[name]
            }
            _ => sum(ty.parts().iter().collect(), holder),
        }
    }
}

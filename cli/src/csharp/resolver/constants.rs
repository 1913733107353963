//! Works out constant expressions: the arguments of attributes, enums' values, and simple initializers.

use super::lookup::Meaning;
use super::{Constant, Resolver, Site, Standing};
use crate::csharp::index::Part;
use crate::csharp::outline::Keyword;
use crate::csharp::problem::Result;
use crate::csharp::syntax::{Expression, Member, MemberKind};
use crate::csharp::types::{CsKind, CsType, Instance};
use crate::library_types::{LibraryType, Writes};
use crate::model::Scalar;
use crate::type_syntax::{Name, TypeSyntax};
use crate::wire;

impl<'a> Resolver<'a> {
    pub(in crate::csharp) fn constant(
        &self,
        expression: &Expression,
        site: &Site<'a>,
    ) -> Result<Constant> {
        let value = |expression| self.constant(expression, site);
        let constant = match expression {
            Expression::Integer(text) => Constant::of_literal(text),
            Expression::Real(text) => match text.strip_suffix('f') {
                Some(digits) => {
                    digits.parse::<f32>().ok().map(|number| Constant::Real(number.into()))
                }
                None => text.trim_end_matches('d').parse().ok().map(Constant::Real),
            },
            Expression::Bool(value) => Some(Constant::Bool(*value)),
            Expression::Char(unit) => Some(Constant::Integer((*unit).into(), Scalar::U16)),
            Expression::Text(text) => Some(Constant::Text(text.clone())),
            Expression::Default => Some(Constant::Default),
            Expression::Name(name) => return self.named_constant(name, site),
            Expression::Unary(operator, operand) => value(operand)?.unary(operator),
            Expression::Binary(operator, operands) => {
                value(&operands[0])?.binary(operator, value(&operands[1])?)
            }
            Expression::Conditional(parts) => {
                Some(value(&parts[if value(&parts[0])? == Constant::Bool(true) { 1 } else { 2 }])?)
            }
            Expression::Cast(ty, operand) => value(operand)?.cast(self.scalar_of(ty, site)?),
            Expression::SizeOf(ty) => wire::unmanaged_size(self.scalar_of(ty, site)?.shape())
                .map(|size| Constant::Integer(size as i128, Scalar::I32)),
            _ => None,
        };
        constant.ok_or_else(|| {
            site.problem("this is no constant that can be worked out; write its value as a number")
        })
    }

    /// The scalar that a type is, or that an enum is made of.
    fn scalar_of(&self, syntax: &TypeSyntax, site: &Site<'a>) -> Result<Scalar> {
        match self.resolve(syntax, site).kind {
            CsKind::Library(LibraryType { writes: Writes::Scalar(scalar), .. }, _) => Ok(scalar),
            CsKind::Declared(instance)
                if self.index.keyword(instance.symbol) == Some(Keyword::Enum) =>
            {
                self.enum_integer(&instance)
            }
            CsKind::Unknown(_, problem) => Err(problem),
            _ => Err(site.problem(format_args!("`{syntax}` is no number"))),
        }
    }

    pub(in crate::csharp) fn enum_integer(&self, instance: &Instance) -> Result<Scalar> {
        let part = self.index.get(instance.symbol).parts[0];
        let site = Site {
            standing: Standing::InBaseList,
            ..Site::new(part, instance, part.declaration.name_offset)
        };
        part.syntax()?
            .bases
            .first()
            .map_or(Ok(Scalar::I32), |base| self.deeper(&site, || self.scalar_of(base, &site)))
    }

    fn named_constant(&self, name: &Name, site: &Site<'a>) -> Result<Constant> {
        let own = &name.last().name;
        let mut holders: Vec<Instance> = Vec::new();
        let mut add = |meaning| {
            if let Some(Meaning::Type(CsType {
                kind: CsKind::Declared(holder) | CsKind::SameAs(_, Some(holder)),
                ..
            })) = meaning
            {
                holders.push(holder);
            }
        };
        if let [qualifier @ .., _] = &name.segments[..] {
            if qualifier.is_empty() {
                self.enclosing(site)
                    .for_each(|(_, holder)| add(Some(Meaning::Type(holder.into()))));
                for (using, own_site) in
                    self.namespaces_around(site)?.iter().flat_map(|(_, usings)| usings)
                {
                    add(if using.is_static { self.target(using, own_site)? } else { None });
                }
            } else {
                match self.meaning(
                    &Name { alias: name.alias.clone(), segments: qualifier.into() },
                    site,
                )? {
                    Some(Meaning::Type(CsType { kind: CsKind::Library(library, _), .. })) => {
                        return library_constant(library, own)
                            .ok_or_else(|| site.problem(format_args!("`{name}` is no constant")));
                    }
                    meaning => add(meaning),
                }
            }
        }
        for holder in holders {
            for holder in [holder.clone()].into_iter().chain(self.known_ancestors(&holder)) {
                if let Some(position) =
                    self.members_of(&holder)?.iter().position(|(_, member)| member.name == *own)
                {
                    return self.deeper(site, || self.member_constant(&holder, position));
                }
            }
        }
        Err(site.problem(format_args!(
            "no constant `{name}` is declared in the files that were read; if it is from a DLL or another folder, declare it in a file that you pass with --stand-in"
        )))
    }

    /// The members of all the parts of a type.
    pub(in crate::csharp) fn members_of(
        &self,
        instance: &Instance,
    ) -> Result<Vec<(Part<'a>, &'a Member)>> {
        let mut members = Vec::new();
        for &part in &self.index.get(instance.symbol).parts {
            members.extend(part.syntax()?.members.iter().map(|member| (part, member)));
        }
        Ok(members)
    }

    /// The value of a constant or of an enum's member, by its place among the members of its type.
    pub(in crate::csharp) fn member_constant(
        &self,
        holder: &Instance,
        position: usize,
    ) -> Result<Constant> {
        let key = (holder.symbol, position);
        if let Some(known) = self.constants.borrow().get(&key) {
            return known.clone();
        }
        let value = self.work_out(holder, position);
        self.constants.borrow_mut().insert(key, value.clone());
        value
    }

    fn work_out(&self, holder: &Instance, position: usize) -> Result<Constant> {
        let members = self.members_of(holder)?;
        let (part, member) = members[position];
        let site = Site::new(part, holder, member.offset);
        if let Some((other, _)) = members
            .iter()
            .find(|(_, other)| other.name == member.name && !std::ptr::eq(*other, member))
        {
            return Err(site.problem(format_args!(
                "`{}` is declared here and at {}; leave one out with --exclude",
                member.name,
                other.place()
            )));
        }
        let (ty, value) = match (member.kind, &member.initializer) {
            (MemberKind::EnumValue, Some(value)) => {
                (self.enum_integer(holder)?, self.constant(value, &site)?)
            }
            (MemberKind::EnumValue, None) => {
                // An enum member with no value counts up from the last explicit value. Going
                // straight to that one avoids deep recursion in a long enum.
                let valued = members[..position]
                    .iter()
                    .rposition(|(_, earlier)| earlier.initializer.is_some());
                let base = valued
                    .map(|valued| self.deeper(&site, || self.member_constant(holder, valued)))
                    .transpose()?;
                let base = if let Some(Constant::Integer(base, _)) = base { base } else { 0 };
                (
                    self.enum_integer(holder)?,
                    Constant::Integer(base + (position - valued.unwrap_or(0)) as i128, Scalar::I64),
                )
            }
            (_, Some(value)) if member.modifiers.has("const") => {
                (self.scalar_of(&member.ty, &site)?, self.constant(value, &site)?)
            }
            _ => return Err(site.problem(format_args!("`{}` is no constant", member.name))),
        };
        value.cast(ty).ok_or_else(|| {
            site.problem(format_args!("the value of `{}` does not suit its type", member.name))
        })
    }
}

/// Returns a constant of a library type, such as `int.MaxValue`.
fn library_constant(library: LibraryType, name: &str) -> Option<Constant> {
    let Writes::Scalar(scalar) = library.writes else { return None };
    let integer = if scalar == Scalar::Utf16Char { Scalar::U16 } else { scalar };
    match (scalar, name) {
        (Scalar::String, "Empty") => Some(Constant::Text(String::new())),
        (Scalar::Guid, "Empty")
        | (Scalar::TimeSpan | Scalar::Decimal, "Zero")
        | (Scalar::DateTime, "MinValue") => Some(Constant::Default),
        (Scalar::F32, "MaxValue") => Some(Constant::Real(f32::MAX.into())),
        (Scalar::F32, "MinValue") => Some(Constant::Real(f32::MIN.into())),
        (Scalar::F64, "MaxValue") => Some(Constant::Real(f64::MAX)),
        (Scalar::F64, "MinValue") => Some(Constant::Real(f64::MIN)),
        (Scalar::F32, "Epsilon") => Some(Constant::Real(f32::from_bits(1).into())),
        (Scalar::F64, "Epsilon") => Some(Constant::Real(f64::from_bits(1))),
        (Scalar::F32 | Scalar::F64, "PositiveInfinity") => Some(Constant::Real(f64::INFINITY)),
        (Scalar::F32 | Scalar::F64, "NegativeInfinity") => Some(Constant::Real(f64::NEG_INFINITY)),
        (Scalar::F32 | Scalar::F64, "NaN") => Some(Constant::Real(f64::NAN)),
        (_, "MaxValue") => Some(Constant::Integer(*integer.integer_range()?.end(), integer)),
        (_, "MinValue") => Some(Constant::Integer(*integer.integer_range()?.start(), integer)),
        _ => None,
    }
}

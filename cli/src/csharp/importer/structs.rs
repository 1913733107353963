//! Structs without references, which are written as their memory.

use spanpack::Shape;

use super::{Access, Importer, all_hold};
use crate::csharp::built_in::ALIGNED_AS_INT;
use crate::csharp::file::Provenance;
use crate::csharp::problem::Result;
use crate::csharp::resolver::{Attributes, Constant, Site};
use crate::csharp::syntax::MemberKind;
use crate::csharp::types::Instance;
use crate::generate::csharp::ALIGNMENT_FIELD;
use crate::model::{Alias, Definition, Field, Shapes, Type, Unmanaged, place_struct};
use crate::wire;

/// `LayoutKind.Explicit` and `LayoutKind.Auto`.
const EXPLICIT: u8 = 2;
const AUTO: u8 = 3;

impl<'a> Importer<'_, 'a> {
    pub(super) fn is_unmanaged_struct(&self, instance: &Instance) -> Result<bool> {
        if let Some(known) = self.is_unmanaged.borrow().get(instance) {
            return known.clone();
        }
        let answer = self.resolver.deeper(&self.site_of(instance), || {
            self.check_declared_once(instance)?;
            let fields = self.stored_members(instance)?.into_iter().map(|(site, member)| match member.kind {
                MemberKind::Event => Ok(false),
                _ => self.is_unmanaged(&self.resolver.resolve(&member.ty, &site)),
            });
            let hidden = self.parts(instance).iter().filter_map(|part| Some((part.file, part.syntax().ok()?.captured_parameter?)));
            all_hold(fields.chain(hidden.map(|(file, offset)| {
                Err(file.problem(offset, "the compiler may keep this parameter in a hidden field; declare the struct with all its fields in a file that you pass with --stand-in"))
            })))
        });
        self.is_unmanaged.borrow_mut().insert(instance.clone(), answer.clone());
        answer
    }

    /// Whether MemoryPack generates a formatter that writes this reference-free struct as an
    /// object. It does for a generic struct that could hold references with other arguments.
    pub(super) fn has_object_formatter(&self, instance: &Instance) -> Result<bool> {
        Ok(!instance.arguments.is_empty()
            && self.resolver.type_attributes(instance)?.has("MemoryPackable")
            && !self.is_unmanaged(&self.open_instance(instance)?.into())?)
    }

    pub(super) fn unmanaged(
        &mut self,
        instance: &Instance,
        attributes: &Attributes<'a>,
    ) -> Result<Definition> {
        let (resolver, own_site) = (self.resolver, self.site_of(instance));
        let argument = |attribute: &str, position: usize, name: &str| {
            let number = attributes
                .get(attribute)
                .map(|applied| resolver.integer_argument::<u32>(applied, position, name));
            number.transpose().map(|number| number.flatten().map(|number| number as usize))
        };
        let kind =
            argument("StructLayout", 0, "layoutKind")?.and_then(|kind| u8::try_from(kind).ok());
        let (stored, mut fields, mut placed) =
            (self.stored_members(instance)?, Vec::new(), Vec::new());
        for (site, member) in &stored {
            let mut ty = self.lower(&resolver.resolve(&member.ty, site), Access::Memory, site)?;
            if let Some(length) = &member.length {
                let length =
                    if let Constant::Integer(length, _) = resolver.constant(length, site)? {
                        length.try_into().ok()
                    } else {
                        None
                    };
                ty = Type::Array(
                    ty.into(),
                    length.ok_or_else(|| site.problem("this is no length"))?,
                );
            }
            let own = resolver.attributes(&member.attributes, &["", "field"], site)?;
            let offset = own
                .get("FieldOffset")
                .map(|offset| resolver.integer_argument(offset, 0, "offset"))
                .transpose()?
                .flatten();
            if offset.is_some() != (kind == Some(EXPLICIT)) {
                return Err(site.problem("a struct has [FieldOffset] on every field if it is LayoutKind.Explicit, and else on none"));
            }
            placed.push(offset);
            fields.push(Field {
                name: member.name.clone(),
                offset: 0,
                ty,
                doc: member.doc.clone(),
            });
        }
        if let (Some(length), [only]) = (argument("InlineArray", 0, "length")?, &fields[..]) {
            return Ok(Definition::Alias(Alias {
                ty: Type::Array(only.ty.clone().into(), length),
                doc: self.doc(instance),
            }));
        }
        if let Some((site, _)) = stored
            .iter()
            .find(|(site, _)| kind != Some(EXPLICIT) && !std::ptr::eq(site.file, stored[0].0.file))
        {
            self.warn(site.problem("the fields of this struct are in several files, so its layout depends on their order; keep them in one"));
        }
        let (packing, size) = (
            argument("StructLayout", usize::MAX, "Pack")?.unwrap_or(0),
            argument("StructLayout", usize::MAX, "Size")?.unwrap_or(0),
        );
        if packing != 0 && !packing.is_power_of_two() {
            return Err(own_site.problem("the Pack of a struct is a power of two"));
        }
        let declared =
            (kind != Some(AUTO) || resolver.settings.is_unity).then_some((packing, size));
        let mut unmanaged = self.placed(fields, &placed, declared, &own_site)?;
        if own_site.file.original.provenance == Provenance::BuiltIn
            && resolver.index.path(instance.symbol) == ALIGNED_AS_INT
        {
            unmanaged.align = size_of::<i32>();
        }
        // `gen csharp` adds this field only for its alignment, which has been counted.
        unmanaged.fields.retain(|field| kind != Some(EXPLICIT) || field.name != ALIGNMENT_FIELD);
        Ok(Definition::Unmanaged(Unmanaged { doc: self.doc(instance), ..unmanaged }))
    }

    /// Unity keeps the items of a tuple in their order, as in a struct.
    pub(super) fn unity_tuple(&mut self, items: Vec<Type>, site: &Site<'a>) -> Result<Type> {
        let name = Type::Tuple(items.clone()).to_string().replacen("tuple", "Unity.ValueTuple", 1);
        let field = |(index, ty)| Field {
            name: format!("Item{}", index + 1),
            offset: 0,
            ty,
            doc: String::new(),
        };
        let placed = vec![None; items.len()];
        let unmanaged = self.placed(
            items.into_iter().enumerate().map(field).collect(),
            &placed,
            Some((0, 0)),
            site,
        )?;
        self.model.types.insert(name.clone(), Definition::Unmanaged(unmanaged));
        Ok(Type::Named(name))
    }

    /// Gives the fields their offsets. The other arguments are those of [`place_struct`].
    fn placed(
        &self,
        mut fields: Vec<Field>,
        placed: &[Option<usize>],
        declared: Option<(usize, usize)>,
        site: &Site<'a>,
    ) -> Result<Unmanaged> {
        let known = Shapes::new(&self.model);
        let shapes: spanpack::Result<Vec<Shape>> =
            fields.iter().map(|field| known.of(&field.ty)).collect();
        let placement = shapes
            .and_then(|shapes| place_struct(&shapes, placed, declared))
            .map_err(|error| site.problem(error))?;
        fields.iter_mut().zip(placement.offsets).for_each(|(field, offset)| field.offset = offset);
        let (size, align) =
            (wire::unmanaged_size(placement.shape).unwrap_or(0), wire::alignment(placement.shape));
        Ok(Unmanaged { size, align, doc: String::new(), fields })
    }
}

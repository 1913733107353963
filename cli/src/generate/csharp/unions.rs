//! Unions. In C# each case is a class of its own, which names the union as its base or its interface.

use std::collections::{BTreeMap, BTreeSet};

use crate::generate::Result;
use crate::generate::recursion::is_circular;
use crate::model::{Alias, Definition, Form, Member, Missing, Model, Object, Type};
use crate::names;

/// Adds a class for each union case that is not a class, or whose class an earlier case of the same
/// union already uses.
pub(super) fn give_each_case_a_class(model: &mut Model) -> Result<()> {
    let before = model.clone();
    let mut added = BTreeMap::new();
    for (name, definition) in &mut model.types {
        let Definition::Union(union) = definition else { continue };
        if union.cases.is_empty() {
            return Err(format!(
                "{name}: MemoryPack has no union without a case; add one, or leave the union out with --type"
            ));
        }
        let mut classes = BTreeSet::new();
        for case in &mut union.cases {
            let named =
                if let Type::Named(class) = &case.ty { before.types.get(class) } else { None };
            let class = match (named, &case.ty) {
                (Some(Definition::Class(_) | Definition::Alias(_)), _)
                    if classes.insert(case.ty.clone()) =>
                {
                    continue;
                }
                (Some(definition), _) if is_circular(definition) => {
                    Err("two cases have one circular class; give each its own")
                }
                (Some(Definition::Class(object) | Definition::Struct(object)), _) => {
                    Ok(Definition::Class(object.clone()))
                }
                (Some(Definition::Alias(alias)), _) => Ok(Definition::Alias(alias.clone())),
                (_, Type::List(_) | Type::Set(_) | Type::Map(_)) => {
                    Ok(Definition::Alias(Alias { ty: case.ty.clone(), doc: case.doc.clone() }))
                }
                (_, Type::TupleClass(items)) => Ok(class_of(items)),
                _ => Err(
                    "a case in C# is a class or a collection; remove `transparent` from the variant",
                ),
            };
            let (path, arguments) = names::split(name);
            let own_name = crate::generate::naming::spelt_out(
                &case.name,
                "",
                crate::generate::naming::capitalized,
            );
            let mut class_name = format!("{path}.{own_name}{arguments}");
            if before.types.contains_key(&class_name) || added.contains_key(&class_name) {
                class_name = format!("{path}.{own_name}Tag{}{arguments}", case.tag);
            }
            added.insert(
                class_name.clone(),
                class.map_err(|why| format!("{name}.{}: {why}", case.name))?,
            );
            case.ty = Type::Named(class_name);
        }
    }
    model.types.append(&mut added);
    Ok(())
}

fn class_of(items: &[Type]) -> Definition {
    let member = |(index, ty): (usize, &Type)| Member {
        name: format!("Item{}", index + 1),
        slot: None,
        ty: ty.clone(),
        missing: Missing::Error,
        doc: String::new(),
    };
    Definition::Class(Object {
        form: Form::Plain,
        doc: String::new(),
        members: items.iter().enumerate().map(member).collect(),
    })
}

/// How the unions and their cases are related.
pub(super) struct Unions<'m> {
    /// The unions that each class is a case of.
    of_case: BTreeMap<&'m str, Vec<&'m str>>,
    /// The unions that are declared as interfaces. The others are abstract classes.
    pub(super) interfaces: BTreeSet<&'m str>,
}

impl<'m> Unions<'m> {
    /// `names` has the identifier of each definition.
    pub(super) fn of(model: &'m Model, names: &BTreeMap<String, String>) -> Self {
        let mut of_case: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        let mut interfaces = BTreeSet::new();
        for (name, definition) in &model.types {
            let Definition::Union(union) = definition else { continue };
            for case in &union.cases {
                let Type::Named(class) = &case.ty else { continue };
                of_case.entry(class).or_default().push(name);
            }
            if names[name]
                .strip_prefix('I')
                .is_some_and(|rest| rest.starts_with(char::is_uppercase))
            {
                interfaces.insert(name.as_str());
            }
        }
        // A class can have only one base class. Its unions must be interfaces if it is in several,
        // or if it already derives from a collection.
        for (&class, unions) in &of_case {
            if unions.len() > 1 || matches!(model.types[class], Definition::Alias(_)) {
                interfaces.extend(unions);
            }
        }
        Self { of_case, interfaces }
    }

    /// The unions that this class is a case of.
    pub(super) fn that_have(&self, class: &str) -> impl Iterator<Item = &'m str> {
        self.of_case.get(class).into_iter().flatten().copied()
    }
}

//! Questions about types that hold one another.

use std::collections::{BTreeSet, HashMap};

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use crate::model::{Definition, Form, Model, Type};

/// Returns the definitions that a type refers to, looking inside only those containers for which
/// `enters` is true.
pub(super) fn named_in(ty: &Type, enters: fn(&Type) -> bool) -> Vec<&str> {
    match ty {
        Type::Named(name) => vec![name],
        _ if enters(ty) => ty.parts().iter().flat_map(|part| named_in(part, enters)).collect(),
        _ => Vec::new(),
    }
}

/// Whether a container holds its parts in its own memory, and not behind a pointer.
pub(super) fn holds_in_place(ty: &Type) -> bool {
    !matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(_) | Type::Grid(..))
}

/// Whether every value of a container holds its parts.
pub(super) fn always_holds(ty: &Type) -> bool {
    holds_in_place(ty) && !matches!(ty, Type::Nullable(_) | Type::SafeNullable(_))
}

pub(super) fn is_circular(definition: &Definition) -> bool {
    matches!(definition, Definition::Class(object) if object.form == Form::Circular)
}

/// The groups of definitions in which each holds every other, and so itself.
pub(super) struct Cycles<'m>(HashMap<&'m str, usize>);

impl<'m> Cycles<'m> {
    /// Finds the cycles, following only the definitions that `counts` accepts and the containers
    /// that `enters` accepts.
    pub(super) fn find(
        model: &'m Model,
        counts: fn(&Definition) -> bool,
        enters: fn(&Type) -> bool,
    ) -> Self {
        let mut graph = DiGraphMap::<&str, ()>::new();
        for (name, definition) in model.types.iter().filter(|(_, definition)| counts(definition)) {
            for held in definition.parts().into_iter().flat_map(|part| named_in(part, enters)) {
                graph.add_edge(name, held, ());
            }
        }
        let is_cycle =
            |group: &Vec<&str>| group.len() > 1 || graph.contains_edge(group[0], group[0]);
        let groups = kosaraju_scc(&graph).into_iter().filter(is_cycle).enumerate();
        Self(
            groups
                .flat_map(|(number, group)| group.into_iter().map(move |name| (name, number)))
                .collect(),
        )
    }

    pub(super) fn holds_itself(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub(super) fn hold_each_other(&self, first: &str, second: &str) -> bool {
        self.holds_itself(first) && self.0.get(first) == self.0.get(second)
    }
}

/// Finds the definitions that have a property which depends on the definitions they hold. `has`
/// tests one definition, given the names currently believed to have the property. Types that depend
/// only on each other get the answer `if_cyclic`.
pub(super) fn having(
    model: &Model,
    if_cyclic: bool,
    has: impl Fn(&str, &Definition, &BTreeSet<String>) -> bool,
) -> BTreeSet<String> {
    let mut holders: HashMap<&str, Vec<&String>> = HashMap::new();
    for (name, definition) in &model.types {
        for held in definition.parts().into_iter().flat_map(|part| named_in(part, |_| true)) {
            holders.entry(held).or_default().push(name);
        }
    }
    let mut found: BTreeSet<String> = model.types.keys().filter(|_| if_cyclic).cloned().collect();
    let mut pending: Vec<&String> = model.types.keys().collect();
    while let Some(name) = pending.pop() {
        if found.contains(name) == if_cyclic && has(name, &model.types[name], &found) != if_cyclic {
            _ = if if_cyclic { found.remove(name) } else { found.insert(name.clone()) };
            pending.extend(holders.get(name.as_str()).into_iter().flatten());
        }
    }
    found
}

/// Each type that the model spells anywhere, and each type inside those.
pub(super) fn every_type(model: &Model) -> Vec<&Type> {
    let mut all: Vec<&Type> =
        model.types.values().flat_map(Definition::parts).chain(&model.roots).collect();
    let mut next = 0;
    while let Some(ty) = all.get(next) {
        all.extend(ty.parts());
        next += 1;
    }
    all
}

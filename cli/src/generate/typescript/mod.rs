//! One file of TypeScript with no imports: the types, a function to encode and to decode each, and the parts of
//! `runtime/` that those call.

mod collections;
mod expressions;
mod functions;
mod records;
mod runtime;
mod types;
mod zeros;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use super::naming::{self, Scope};
use super::overlap::merge_overlapping_fields;
use super::rewriting::{Position, Rewriter, rewrite};
use super::{Generated, Result, defaults, lacking, notice};
use crate::model::{Alias, Definition, Model, Shapes, Type};
use crate::plan::Plan;

/// What is known about the whole file while it is printed.
struct File<'m> {
    shapes: Shapes<'m>,
    /// The identifier that each definition is exported under.
    names: BTreeMap<String, String>,
    /// The words of the runtime and of JavaScript, which a type cannot be declared under.
    runtime_words: BTreeSet<&'static str>,
    /// The definitions that count against the limit on depth.
    levels: BTreeSet<&'m str>,
    needs: RefCell<Needs>,
}

/// What the generated code has called so far, and so what the file must include.
#[derive(Default)]
struct Needs {
    /// What follows `read` and `write` in the names of each type's functions.
    functions: BTreeMap<Type, String>,
    function_names: Scope,
    /// The types without names whose functions have not been printed yet.
    unprinted: Vec<Type>,
    /// The function that makes each struct's zero, or `None` for a struct that has none.
    zeros: BTreeMap<String, Option<String>>,
    runtime: BTreeSet<&'static str>,
}

pub(crate) fn generate(model: &Model) -> Result<Generated> {
    let model = &simplify(model)?;
    let mut plan = Plan::new(model).map_err(|cause| cause.to_string())?;
    let mut needs = Needs::default();
    let names = naming::type_names(model, &mut needs.function_names, runtime::is_exported);
    let mut levels = BTreeSet::new();
    for name in model.types.keys() {
        let id = plan.add(&Type::Named(name.clone())).map_err(|cause| cause.to_string())?;
        levels.extend(plan.is_level(id).then_some(name.as_str()));
        needs.functions.insert(Type::Named(name.clone()), names[name].clone());
    }
    let file = File {
        shapes: Shapes::new(model),
        names,
        runtime_words: runtime::capitalized_words(),
        levels,
        needs: needs.into(),
    };
    let mut by_identifier: Vec<&String> = model.types.keys().collect();
    by_identifier.sort_by_key(|&name| &file.names[name]);

    let mut parts = vec![format!("// {}\n", notice("typescript"))];
    parts.extend(by_identifier.iter().map(|name| file.declaration(name)));
    parts.push("// The rest reads and writes the bytes.\n".into());
    parts.extend(by_identifier.iter().map(|&name| file.functions(&Type::Named(name.clone()))));
    while let Some(ty) = { file.needs.borrow_mut().unprinted.pop() } {
        parts.push(file.functions(&ty));
    }
    let needs = file.needs.take();
    let code =
        parts.concat() + &needs.zeros.values().flatten().map(String::as_str).collect::<String>();
    // Keep only the zero functions that are called. One may have been generated for a field of a
    // type that then turned out to have no zero value.
    let is_called = |(name, _): &(String, String)| {
        code.matches(&format!("zero{}()", file.names[name])).count() > 1
    };
    let zeros = needs.zeros.into_iter().filter_map(|(name, function)| Some((name, function?)));
    parts.extend(zeros.filter(is_called).map(|(_, function)| function));
    parts.extend(runtime::sources(&needs.runtime));
    let mut warnings = lacking::computed_defaults(&file.shapes, lacking::IS_AN_ERROR);
    warnings.extend(lacking::unions_left_null(&file.shapes));
    Ok(Generated { text: parts.join("\n"), warnings })
}

/// Merges fields that overlap, and gives a name to each root that has none.
fn simplify(model: &Model) -> Result<Model> {
    fn step(rewriter: &mut Rewriter<'_>, ty: &Type, _: Position) -> Result<Type> {
        match ty {
            Type::Map(both) => rewriter
                .parts(&Type::Map([rewriter.key(&both[0]).clone(), both[1].clone()].into()), &step),
            _ => rewriter.parts(ty, &step),
        }
    }
    let model = merge_overlapping_fields(&defaults::in_bytes(model)?);
    let mut model = rewrite(&model, &model, &step)?;
    for root in model.roots.iter().filter(|root| !matches!(root, Type::Named(_))) {
        let name =
            format!("{}{}", super::rewriting::ADDED, naming::of_unnamed(root, &BTreeMap::new()));
        let names =
            (1..).map(|number| if number == 1 { name.clone() } else { format!("{name}{number}") });
        let name =
            names.into_iter().find(|name| !model.types.contains_key(name)).unwrap_or_default();
        model.types.insert(name, Definition::Alias(Alias { ty: root.clone(), doc: String::new() }));
    }
    Ok(model)
}

impl File<'_> {
    /// Returns the part of a type's function names that follows `read` and `write`. The first call
    /// for a type queues those functions to be printed.
    fn function_name(&self, ty: &Type) -> String {
        let needs = &mut *self.needs.borrow_mut();
        let name = needs.functions.entry(ty.clone()).or_insert_with(|| {
            needs.unprinted.push(ty.clone());
            needs.function_names.claim(&naming::of_unnamed(ty, &self.names))
        });
        name.clone()
    }

    /// Notes that a file of the runtime is called, and gives its name, which is also that of its object.
    fn runtime(&self, name: &'static str) -> &'static str {
        self.needs.borrow_mut().runtime.insert(name);
        name
    }

    fn definition(&self, name: &str) -> &Definition {
        &self.shapes.model().types[name]
    }

    fn shape(&self, ty: &Type) -> spanpack::Shape {
        self.shapes.of(ty).expect("the model has been checked")
    }

    /// The size of a type that is written as its memory.
    fn size(&self, ty: &Type) -> Option<usize> {
        crate::wire::unmanaged_size(self.shape(ty))
    }

    /// Where the parts of an unmanaged tuple, pair or nullable lie.
    fn offsets(&self, ty: &Type) -> Vec<usize> {
        self.shapes.placement(ty).expect("the model has been checked").offsets
    }
}

/// `heading`, and then the lines of `body` between braces.
fn braced(heading: &str, body: &str) -> String {
    format!("{heading} {{\n{}}}\n", super::indented(body, "  "))
}

/// Runs `body`, and adds `step` to the path of any error from it.
fn within(step: &str, body: &str) -> String {
    braced(
        &format!("{} catch (error)", braced("try", body).trim_end()),
        &format!("throw within(error, {step});\n"),
    )
}

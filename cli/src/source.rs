//! A SOURCE, which is a schema file or C#, and the types that the user names in it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::library_types::{LibraryType, Writes};
use crate::model::{Model, Shapes, Type};
use crate::type_syntax::{Name, TypeSyntax};
use crate::{csharp, names, text, wire};

/// The types of a source.
pub(crate) struct Loaded {
    /// If some types were asked for, only those and what they hold.
    pub(crate) model: Model,
    /// The types that were asked for and are there, in that order.
    pub(crate) wanted: Vec<Type>,
    /// Each type that could not be read, and why.
    pub(crate) left_out: Vec<(String, String)>,
    pub(crate) warnings: Vec<String>,
    /// Each file whose doc comments were read in a guessed code page, with that code page.
    pub(crate) guessed_comments: BTreeSet<String>,
}

/// Reads the `wanted` types of a source, or all its types if none is named.
pub(crate) fn load(
    path: &Path,
    settings: &csharp::Settings,
    wanted: &[String],
) -> Result<Loaded, String> {
    if csharp::is_csharp(path) {
        let wanted: Vec<TypeSyntax> =
            wanted.iter().map(|text| TypeSyntax::parse(text)).collect::<Result<_, _>>()?;
        return csharp::import(path, settings, &wanted);
    }
    let unreadable =
        |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let bytes = fs::read(path).map_err(|cause| unreadable(&cause))?;
    let json = text::unicode(&bytes).map_err(|cause| unreadable(&cause))?;
    if !json.trim_start().starts_with('{') {
        return Err(unreadable(
            &"a SOURCE is a schema file, a .cs file or a folder of C#, and this is none of them",
        ));
    }
    let mut model = Model::from_json(&json).map_err(|cause| unreadable(&cause))?;
    let (shapes, mut found, mut left_out) = (Shapes::new(&model), Vec::new(), Vec::new());
    for text in wanted {
        match find(&shapes, text) {
            Ok(ty) => found.push(ty),
            Err(cause) => left_out.push((text.clone(), cause)),
        }
    }
    if !wanted.is_empty() {
        model.drop_unreachable(&found);
        model.roots.clone_from(&found);
    }
    Ok(Loaded {
        model,
        wanted: found,
        left_out,
        warnings: Vec::new(),
        guessed_comments: BTreeSet::new(),
    })
}

/// The type that the user means, in the spelling of a schema file or else in that of C# or Rust.
fn find(shapes: &Shapes<'_>, text: &str) -> Result<Type, String> {
    if let Some(exact) = text.parse().ok().filter(|ty| shapes.check_type(ty).is_ok()) {
        return Ok(exact);
    }
    let ty = resolve(shapes, &TypeSyntax::parse(text)?)?;
    shapes.check_type(&ty).map(|()| ty).map_err(|cause| cause.to_string())
}

fn resolve(shapes: &Shapes<'_>, syntax: &TypeSyntax) -> Result<Type, String> {
    // As in C#, any reference that the user names as an element may be null.
    let element = |syntax: &TypeSyntax| {
        resolve(shapes, syntax)
            .map(|ty| if is_reference(shapes, &ty) { Type::Nullable(ty.into()) } else { ty })
    };
    Ok(match syntax {
        TypeSyntax::Array(inner, 1) => Type::List(element(inner)?.into()),
        TypeSyntax::Array(inner, rank) => Type::Grid(element(inner)?.into(), *rank),
        TypeSyntax::Nullable(inner) => Type::Nullable(resolve(shapes, inner)?.into()),
        TypeSyntax::Tuple(items) => {
            Type::nested_tuple(items.iter().map(element).collect::<Result<_, _>>()?, Type::Tuple)
        }
        TypeSyntax::Name(name) => match (definition(shapes, name), LibraryType::called(name)) {
            (Ok(Some(own)), _) => Type::Named(own.into()),
            (_, Some(library)) => {
                let argument = |syntax| {
                    if library.writes == Writes::Nullable {
                        resolve(shapes, syntax)
                    } else {
                        element(syntax)
                    }
                };
                let arguments = name.arguments().map(argument).collect::<Result<_, _>>()?;
                library.of(arguments).ok_or_else(|| format!("`{name}` has no bytes"))?
            }
            (Err(cause), None) => return Err(cause),
            (Ok(None), None) => {
                let advice = names::suggestion(
                    &name.last().name,
                    shapes.model().types.keys().map(String::as_str),
                );
                return Err(format!("no type is called `{name}`{advice}"));
            }
        },
        _ => return Err(format!("`{syntax}` is no type")),
    })
}

fn is_reference(shapes: &Shapes<'_>, ty: &Type) -> bool {
    shapes.of(ty).is_ok_and(wire::is_reference)
}

/// The definition whose name ends as `name` does, and has its arguments.
fn definition<'m>(shapes: &Shapes<'m>, name: &Name) -> Result<Option<&'m str>, String> {
    let all = shapes.model().types.keys().map(String::as_str);
    let by_path: Vec<&str> = all.filter(|own| name.is_end_of(names::split(own).0)).collect();
    // An argument that is no type, such as a constant, is compared as text.
    let resolved = |syntax: &TypeSyntax| {
        resolve(shapes, syntax).unwrap_or_else(|_| Type::Named(syntax.to_string()))
    };
    let arguments: Vec<Type> = name.arguments().map(resolved).collect();
    let own_arguments = |own: &str| -> Vec<Type> {
        let listed = format!("tuple{}", names::split(own).1).parse::<Type>();
        listed.map(|tuple| tuple.parts().into()).unwrap_or_default()
    };
    let loosely = |types: &[Type]| {
        types.iter().map(|ty| without_null_references(shapes, ty)).collect::<Vec<_>>()
    };
    let mut found = by_path.clone();
    found.retain(|own| arguments.is_empty() || loosely(&own_arguments(own)) == loosely(&arguments));
    names::prefer(&mut found, |own| own_arguments(own) == arguments);
    names::prefer(&mut found, |own| names::split(own).0 == name.path());
    match (&found[..], &by_path[..]) {
        ([only], _) => Ok(Some(only)),
        ([], []) => Ok(None),
        ([], _) => Err(format!("the schema has no `{name}`, only {}", names::listed(by_path))),
        _ => Err(names::ambiguous(name, found)),
    }
}

/// The spelling of a type, with no `?` on references: `Page<string>` also finds `Page<string?>`.
fn without_null_references(shapes: &Shapes<'_>, ty: &Type) -> String {
    let parts = || {
        ty.parts()
            .iter()
            .map(|part| without_null_references(shapes, part))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match ty {
        Type::Nullable(inner) if is_reference(shapes, inner) => parts(),
        Type::Nullable(_) => parts() + "?",
        Type::List(_) | Type::Set(_) | Type::Map(_) | Type::Tuple(_) | Type::Pair(_) => {
            format!("{}<{}>", names::split(&ty.to_string()).0, parts())
        }
        _ => ty.to_string(),
    }
}

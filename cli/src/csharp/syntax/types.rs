//! Types and names.

use tree_sitter::Node;

use super::{Snippet, all, child, named};
use crate::model::MAX_NESTING;
use crate::type_syntax::{Name, Segment, TypeSyntax};

impl Snippet<'_> {
    pub(super) fn type_syntax(&self, node: Node<'_>) -> TypeSyntax {
        let other = || TypeSyntax::Other(format!("{:.80}", self.text(node)));
        self.type_within(node, MAX_NESTING).unwrap_or_else(other)
    }

    /// A name, or a chain of member accesses.
    pub(super) fn name(&self, node: Node<'_>) -> Option<Name> {
        self.name_within(node, MAX_NESTING)
    }

    fn type_within(&self, node: Node<'_>, levels: usize) -> Option<TypeSyntax> {
        let levels = levels.checked_sub(1)?;
        let inner = |node: Node<'_>| self.type_within(node.child_by_field_name("type")?, levels);
        Some(match node.kind() {
            "nullable_type" => TypeSyntax::Nullable(inner(node)?.into()),
            "tuple_type" => TypeSyntax::Tuple(named(node).map(inner).collect::<Option<_>>()?),
            // A property that returns a reference is written as the value.
            "ref_type" => inner(node)?,
            "pointer_type" | "function_pointer_type" => TypeSyntax::Pointer,
            "primary_constructor_base_type" => self.type_within(named(node).next()?, levels)?,
            "array_type" => {
                let (mut element, mut ranks) = (node, Vec::new());
                while element.kind() == "array_type" {
                    ranks.push(1 + all(element.child_by_field_name("rank")?, ",").count());
                    element = element.child_by_field_name("type")?;
                }
                let element = self.type_within(element, levels.checked_sub(ranks.len())?)?;
                TypeSyntax::array(element, ranks.into_iter().rev())
            }
            _ => TypeSyntax::Name(self.name_within(node, levels)?),
        })
    }

    fn name_within(&self, node: Node<'_>, levels: usize) -> Option<Name> {
        let levels = levels.checked_sub(1)?;
        let last = || self.segment(node.child_by_field_name("name")?, levels);
        match node.kind() {
            "qualified_name" | "member_access_expression" => {
                let mut name = self.name_within(named(node).next()?, levels)?;
                name.segments.push(last()?);
                Some(name)
            }
            "alias_qualified_name" => Some(Name {
                alias: Some(self.identifier(node.child_by_field_name("alias")?)),
                segments: vec![last()?],
            }),
            _ => Name::of_keyword(self.text(node)).or_else(|| {
                Some(Name { alias: None, segments: vec![self.segment(node, levels)?] })
            }),
        }
    }

    fn segment(&self, node: Node<'_>, levels: usize) -> Option<Segment> {
        if node.kind() == "identifier" {
            return Some(Segment { name: self.identifier(node), arguments: Vec::new() });
        }
        let list = child(node, "type_argument_list")?;
        let mut arguments: Vec<TypeSyntax> = named(list)
            .map(|argument| self.type_within(argument, levels))
            .collect::<Option<_>>()?;
        arguments.resize(1 + all(list, ",").count(), TypeSyntax::Unbound);
        Some(Segment { name: self.identifier(child(node, "identifier")?), arguments })
    }
}

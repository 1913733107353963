//! The expressions that constants, attributes and simple initializers are made of.

use tree_sitter::Node;

use super::{Snippet, child, children, named};
use crate::type_syntax::{Name, TypeSyntax};

/// How deep an expression may nest. A chain of flags, `A | B | C`, nests once for each.
const MOST_LEVELS: usize = 300;

#[derive(Clone, Debug)]
pub(in crate::csharp) enum Expression {
    /// An integer literal, in lower case and without underscores, but with its prefix and suffix.
    Integer(String),
    Real(String),
    Bool(bool),
    Char(u16),
    Text(String),
    /// `null` or `default`.
    Default,
    Name(Name),
    Unary(String, Box<Expression>),
    Binary(String, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    Cast(TypeSyntax, Box<Expression>),
    TypeOf(TypeSyntax),
    SizeOf(TypeSyntax),
    /// A new collection of these elements.
    List(Vec<Expression>),
    /// `new T()` or `new()`, with no initializer, and no argument but perhaps a capacity.
    New,
    /// Any other expression, whose value is known only by running the program.
    Other,
}

impl Snippet<'_> {
    pub(super) fn expression(&self, node: Node<'_>) -> Expression {
        self.expression_within(node, MOST_LEVELS).unwrap_or(Expression::Other)
    }

    fn expression_within(&self, node: Node<'_>, levels: usize) -> Option<Expression> {
        let levels = levels.checked_sub(1)?;
        let (text, parts) = (self.text(node), named(node).collect::<Vec<_>>());
        let part = |index: usize| self.expression_within(*parts.get(index)?, levels);
        let ty = || node.child_by_field_name("type").map(|ty| self.type_syntax(ty));
        let operator = || {
            children(node).find(|child| !child.is_named()).map(|symbol| symbol.kind().to_owned())
        };
        let digits = || text.replace('_', "").to_lowercase();
        Some(match node.kind() {
            "integer_literal" => Expression::Integer(digits()),
            "real_literal" => Expression::Real(digits()),
            "boolean_literal" => Expression::Bool(text == "true"),
            "character_literal" => {
                Expression::Char(*unescaped(text.get(1..text.len() - 1)?)?.first()?)
            }
            "string_literal" => Expression::Text(
                String::from_utf16(&unescaped(text.strip_prefix('"')?.strip_suffix('"')?)?).ok()?,
            ),
            "verbatim_string_literal" if !text.contains('\n') => {
                Expression::Text(text.strip_prefix("@\"")?.strip_suffix('"')?.replace("\"\"", "\""))
            }
            "null_literal" | "default_expression" => Expression::Default,
            "parenthesized_expression"
            | "checked_expression"
            | "collection_element"
            | "expression_element"
            | "argument" => self.expression_within(*parts.last()?, levels)?,
            "postfix_unary_expression" if text.ends_with('!') => part(0)?,
            "prefix_unary_expression" => Expression::Unary(operator()?, part(0)?.into()),
            "binary_expression" => Expression::Binary(operator()?, [part(0)?, part(1)?].into()),
            "conditional_expression" => {
                Expression::Conditional([part(0)?, part(1)?, part(2)?].into())
            }
            "cast_expression" => Expression::Cast(ty()?, part(1)?.into()),
            "typeof_expression" => Expression::TypeOf(ty()?),
            "sizeof_expression" => Expression::SizeOf(ty()?),
            "initializer_expression" | "collection_expression" => {
                Expression::List((0..parts.len()).map(part).collect::<Option<_>>()?)
            }
            "invocation_expression" => self.call(&self.name(*parts.first()?)?, *parts.get(1)?)?,
            kind if kind.ends_with("creation_expression") => self.creation(node, levels)?,
            _ => Expression::Name(self.name(node)?),
        })
    }

    fn call(&self, function: &Name, arguments: Node<'_>) -> Option<Expression> {
        if function.path() == "nameof" {
            let name = self.name(named(named(arguments).next()?).last()?)?;
            return Some(Expression::Text(name.last().name.clone()));
        }
        let is_empty =
            ["Array.Empty", "System.Array.Empty", "Enumerable.Empty"].contains(&&*function.path());
        is_empty.then(|| Expression::List(Vec::new()))
    }

    fn creation(&self, node: Node<'_>, levels: usize) -> Option<Expression> {
        let arguments: Vec<Node<'_>> =
            child(node, "argument_list").into_iter().flat_map(named).collect();
        let is_capacity = |&argument: &Node<'_>| {
            matches!(self.expression_within(argument, levels), Some(Expression::Integer(_)))
        };
        (arguments.len() <= 1 && arguments.iter().all(is_capacity)).then_some(())?;
        match (child(node, "initializer_expression"), child(node, "array_type")) {
            (Some(elements), _) => self.expression_within(elements, levels),
            (None, Some(array)) => {
                self.text(array).ends_with("[0]").then(|| Expression::List(Vec::new()))
            }
            (None, None) => Some(Expression::New),
        }
    }
}

/// The UTF-16 of what stands between the quotes of a literal.
fn unescaped(text: &str) -> Option<Vec<u16>> {
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let (letter, after) = after.split_at_checked(1)?;
        let most_digits = [("x", 4), ("u", 4), ("U", 8)]
            .iter()
            .find(|(own, _)| *own == letter)
            .map_or(0, |&(_, most)| most);
        let (digits, after) = after
            .split_at(after.bytes().take(most_digits).take_while(u8::is_ascii_hexdigit).count());
        let code = match "0abtnvfre".find(letter) {
            Some(index) => [0, 7, 8, 9, 10, 11, 12, 13, 27][index],
            None if most_digits > 0 => u32::from_str_radix(digits, 16).ok()?,
            None => letter.chars().next()?.into(),
        };
        match u16::try_from(code) {
            Ok(unit) => units.push(unit),
            Err(_) => units.extend(char::from_u32(code)?.encode_utf16(&mut [0; 2]).iter()),
        }
        rest = after;
    }
    units.extend(rest.encode_utf16());
    Some(units)
}

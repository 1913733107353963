//! The parts of a C# declaration that decide its bytes, parsed with tree-sitter.

mod declarations;
mod docs;
mod expressions;
mod types;

use std::cell::RefCell;

use tree_sitter::{Node, Parser, Tree};

pub(super) use expressions::Expression;

use crate::type_syntax::{Name, TypeSyntax};

#[derive(Clone, Debug)]
pub(super) struct Using {
    pub(super) alias: Option<String>,
    pub(super) is_static: bool,
    pub(super) target: TypeSyntax,
    pub(super) offset: usize,
}

/// A type, or one part of a partial type.
#[derive(Debug, Default)]
pub(super) struct TypeDeclaration {
    pub(super) modifiers: Modifiers,
    pub(super) attributes: Vec<Attribute>,
    pub(super) type_parameters: Vec<TypeParameter>,
    pub(super) bases: Vec<TypeSyntax>,
    /// Its fields, properties and events, after a record's parameters; or an enum's values.
    pub(super) members: Vec<Member>,
    /// The words in the bodies of its constructors, which may be members that they set.
    pub(super) constructor_words: Vec<String>,
    /// The offset of a primary constructor's parameter that the compiler may keep in a hidden field.
    pub(super) captured_parameter: Option<usize>,
    /// The offset of its first serialization callback that uses the writer or the reader.
    pub(super) callback_with_bytes: Option<usize>,
    pub(super) doc: String,
}

impl TypeDeclaration {
    /// Whether its doc comment and those of its members read the same in every code page.
    pub(super) fn has_only_ascii_docs(&self) -> bool {
        self.doc.is_ascii() && self.members.iter().all(|member| member.doc.is_ascii())
    }
}

#[derive(Debug, Default)]
pub(super) struct Modifiers(Vec<String>);

impl Modifiers {
    pub(super) fn has(&self, word: &str) -> bool {
        self.0.iter().any(|own| own == word)
    }
}

#[derive(Debug)]
pub(super) struct TypeParameter {
    pub(super) name: String,
    /// Whether it is `struct` or `unmanaged` by a constraint.
    pub(super) is_struct: bool,
    pub(super) is_unmanaged: bool,
}

#[derive(Debug)]
pub(super) struct Attribute {
    /// The attribute's target, such as `field` in `[field: FieldOffset(0)]`.
    pub(super) target: Option<String>,
    pub(super) name: Name,
    pub(super) arguments: Vec<(Option<String>, Expression)>,
    pub(super) offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MemberKind {
    Field,
    Property {
        has_getter: bool,
        /// Whether the compiler makes a field for it.
        is_stored: bool,
    },
    RecordParameter,
    /// An event with no accessors, which is a field that holds a delegate.
    Event,
    EnumValue,
}

#[derive(Debug)]
pub(super) struct Member {
    pub(super) kind: MemberKind,
    /// The member's name, prefixed with the interface if it is an explicit implementation.
    pub(super) name: String,
    pub(super) offset: usize,
    pub(super) modifiers: Modifiers,
    pub(super) attributes: Vec<Attribute>,
    pub(super) ty: TypeSyntax,
    /// The length, if the member is a fixed buffer.
    pub(super) length: Option<Expression>,
    pub(super) initializer: Option<Expression>,
    pub(super) doc: String,
}

impl Member {
    pub(super) fn is_static(&self) -> bool {
        self.modifiers.has("static") || self.modifiers.has("const")
    }
}

/// Parses one type's declaration. `code` is the part of `file` from `start` on, with spaces for what does
/// not matter. The error is the offset in the file of the first thing that is not C#.
pub(super) fn parse_declaration(
    code: &str,
    file: &str,
    start: usize,
) -> Result<TypeDeclaration, usize> {
    let tree = parse(code).map_err(|offset| start + offset)?;
    let node =
        named(tree.root_node()).find(|node| node.kind().ends_with("_declaration")).ok_or(start)?;
    Ok(Snippet { code, original: &file[start..], start }.declaration(node))
}

pub(super) fn parse_using(code: &str, start: usize) -> Option<Using> {
    let (tree, snippet) = (parse(code).ok()?, Snippet { code, original: code, start });
    let node = child(tree.root_node(), "using_directive")?;
    let alias = node.child_by_field_name("name").map(|alias| snippet.identifier(alias));
    let target = snippet.type_syntax(named(node).last()?);
    Some(Using { alias, is_static: child(node, "static").is_some(), target, offset: start })
}

fn parse(code: &str) -> Result<Tree, usize> {
    thread_local! {
        static PARSER: RefCell<Parser> = RefCell::new({
            let mut parser = Parser::new();
            parser.set_language(&tree_sitter_c_sharp::LANGUAGE.into()).expect("the grammar suits this tree-sitter");
            parser
        });
    }
    let tree = PARSER.with_borrow_mut(|parser| parser.parse(code, None)).ok_or(0usize)?;
    let mut node = tree.root_node();
    if !node.has_error() {
        return Ok(tree);
    }
    while let Some(faulty) = children(node).find(Node::has_error) {
        node = faulty;
    }
    Err(node.start_byte())
}

/// The text that a tree was parsed from.
struct Snippet<'a> {
    code: &'a str,
    /// The same text with nothing blanked out, so it still has the method bodies.
    original: &'a str,
    /// Its offset in its file.
    start: usize,
}

impl Snippet<'_> {
    fn text(&self, node: Node<'_>) -> &str {
        &self.code[node.byte_range()]
    }

    fn identifier(&self, node: Node<'_>) -> String {
        self.text(node).trim_start_matches('@').into()
    }

    fn offset(&self, node: Node<'_>) -> usize {
        self.start + node.start_byte()
    }
}

fn children(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    node.children(&mut node.walk()).collect::<Vec<_>>().into_iter()
}

/// The children that are neither punctuation nor comments.
fn named(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> {
    children(node).filter(|child| child.is_named() && child.kind() != "comment")
}

fn all<'tree>(node: Node<'tree>, kind: &str) -> impl Iterator<Item = Node<'tree>> {
    children(node).filter(move |child| child.kind() == kind)
}

fn child<'tree>(node: Node<'tree>, kind: &str) -> Option<Node<'tree>> {
    all(node, kind).next()
}

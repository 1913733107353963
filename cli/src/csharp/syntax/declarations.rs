//! Types and their members.

use tree_sitter::Node;

use super::docs::DocComment;
use super::{
    Attribute, Member, MemberKind, Modifiers, Snippet, TypeDeclaration, TypeParameter, all, child,
    children, named,
};
use crate::csharp::file::words;
use crate::type_syntax::TypeSyntax;

impl Snippet<'_> {
    pub(super) fn declaration(&self, node: Node<'_>) -> TypeDeclaration {
        let siblings = node.parent().map(|parent| self.documented(parent)).unwrap_or_default();
        let doc = siblings
            .into_iter()
            .find(|(sibling, _)| *sibling == node)
            .map(|(_, doc)| doc)
            .unwrap_or_default();
        let bases = child(node, "base_list")
            .into_iter()
            .flat_map(named)
            .filter(|base| base.kind() != "argument_list");
        let mut declaration = TypeDeclaration {
            modifiers: self.modifiers(node),
            attributes: self.attributes(node),
            type_parameters: self.type_parameters(node),
            bases: bases.map(|base| self.type_syntax(base)).collect(),
            doc: doc.summary(),
            ..TypeDeclaration::default()
        };
        let (parameters, body) = (child(node, "parameter_list"), node.child_by_field_name("body"));
        if let Some(parameters) = parameters.filter(|_| node.kind() == "record_declaration") {
            declaration.members.extend(self.record_parameters(parameters, &doc));
        }
        for (member, doc) in body.map(|body| self.documented(body)).unwrap_or_default() {
            match member.kind() {
                "field_declaration" => {
                    declaration.members.extend(self.fields(member, MemberKind::Field, &doc))
                }
                "event_field_declaration" => {
                    declaration.members.extend(self.fields(member, MemberKind::Event, &doc))
                }
                "property_declaration" => declaration.members.extend(self.property(member, &doc)),
                "enum_member_declaration" => declaration.members.extend(self.member(
                    MemberKind::EnumValue,
                    member,
                    member,
                    &doc,
                )),
                "constructor_declaration" if !self.modifiers(member).has("static") => {
                    declaration
                        .constructor_words
                        .extend(words(self.body(member)).map(String::from));
                }
                "method_declaration" if self.is_callback_with_bytes(member) => {
                    declaration.callback_with_bytes.get_or_insert(self.offset(member));
                }
                _ => {}
            }
        }
        if let (Some(parameters), Some(body), "struct_declaration") =
            (parameters, body, node.kind())
        {
            declaration.captured_parameter =
                self.captured_parameter(parameters, body, &declaration.members);
        }
        declaration
    }

    /// The code of a method or a constructor, from the end of its parameters.
    fn body(&self, method: Node<'_>) -> &str {
        child(method, "parameter_list")
            .map_or("", |list| &self.original[list.end_byte()..method.end_byte()])
    }

    /// Whether a method is one of MemoryPack's callbacks, and uses its first parameter, which is
    /// the writer or the reader.
    fn is_callback_with_bytes(&self, method: Node<'_>) -> bool {
        let mut attribute_words =
            all(method, "attribute_list").flat_map(|list| words(self.text(list)));
        let first = child(method, "parameter_list")
            .and_then(|list| child(list, "parameter")?.child_by_field_name("name"));
        attribute_words.any(|word| word.starts_with("MemoryPackOn"))
            && first.is_some_and(|name| {
                words(self.body(method)).any(|word| word == self.identifier(name))
            })
    }

    fn modifiers(&self, node: Node<'_>) -> Modifiers {
        Modifiers(all(node, "modifier").map(|modifier| self.text(modifier).into()).collect())
    }

    fn attributes(&self, node: Node<'_>) -> Vec<Attribute> {
        let argument = |argument: Node<'_>| {
            let name = argument.child_by_field_name("name").map(|name| self.identifier(name));
            Some((name, self.expression(named(argument).last()?)))
        };
        let attribute = |list: Node<'_>, attribute: Node<'_>| {
            let target = child(list, "attribute_target_specifier")
                .and_then(|target| words(self.text(target)).next());
            Some(Attribute {
                target: target.map(String::from),
                name: self.name(attribute.child_by_field_name("name")?)?,
                arguments: child(attribute, "attribute_argument_list")
                    .into_iter()
                    .flat_map(named)
                    .filter_map(argument)
                    .collect(),
                offset: self.offset(attribute),
            })
        };
        all(node, "attribute_list")
            .flat_map(|list| all(list, "attribute").filter_map(move |one| attribute(list, one)))
            .collect()
    }

    fn type_parameters(&self, node: Node<'_>) -> Vec<TypeParameter> {
        let parameter = |parameter: Node<'_>| {
            let name = self.identifier(parameter.child_by_field_name("name")?);
            let is_for_it = |clause: &Node<'_>| {
                child(*clause, "identifier").is_some_and(|own| self.identifier(own) == name)
            };
            let clauses = all(node, "type_parameter_constraints_clause").filter(is_for_it);
            let constraints: Vec<&str> =
                clauses.flat_map(named).map(|constraint| self.text(constraint)).collect();
            let is_unmanaged = constraints.contains(&"unmanaged");
            Some(TypeParameter {
                is_struct: is_unmanaged || constraints.contains(&"struct"),
                is_unmanaged,
                name,
            })
        };
        child(node, "type_parameter_list")
            .into_iter()
            .flat_map(named)
            .filter_map(parameter)
            .collect()
    }

    /// `whole` has the member's attributes and modifiers, and `own` its name and its initializer.
    fn member(
        &self,
        kind: MemberKind,
        whole: Node<'_>,
        own: Node<'_>,
        doc: &DocComment,
    ) -> Option<Member> {
        let name = own.child_by_field_name("name")?;
        let typed = child(whole, "variable_declaration").unwrap_or(whole);
        let initializer = child(own, "=").and_then(|_| named(own).last());
        let length = child(own, "bracketed_argument_list").and_then(|list| named(list).next());
        Some(Member {
            kind,
            name: self.identifier(name),
            offset: self.offset(name),
            modifiers: self.modifiers(whole),
            attributes: self.attributes(whole),
            ty: typed
                .child_by_field_name("type")
                .map_or(TypeSyntax::Unbound, |ty| self.type_syntax(ty)),
            length: length.map(|length| self.expression(length)),
            initializer: initializer.map(|value| self.expression(value)),
            doc: doc.summary(),
        })
    }

    fn fields(&self, node: Node<'_>, kind: MemberKind, doc: &DocComment) -> Vec<Member> {
        let variables = child(node, "variable_declaration")
            .into_iter()
            .flat_map(|all_of| all(all_of, "variable_declarator"));
        variables.filter_map(|variable| self.member(kind, node, variable, doc)).collect()
    }

    fn property(&self, node: Node<'_>, doc: &DocComment) -> Option<Member> {
        let accessors: Vec<Node<'_>> =
            node.child_by_field_name("accessors").into_iter().flat_map(named).collect();
        let is_getter = |accessor: &Node<'_>| child(*accessor, "get").is_some();
        let modifiers = self.modifiers(node);
        let is_elsewhere = ["abstract", "extern", "partial"].iter().any(|word| modifiers.has(word));
        let is_automatic = !is_elsewhere
            && accessors.iter().any(|accessor| accessor.child_by_field_name("body").is_none());
        let is_stored = is_automatic || self.uses_field_keyword(node);
        let kind = MemberKind::Property {
            has_getter: accessors.is_empty() || accessors.iter().any(is_getter),
            is_stored,
        };
        let mut member = self.member(kind, node, node, doc)?;
        if let Some(interface) = child(node, "explicit_interface_specifier") {
            member.name.insert_str(0, &self.text(interface).replace(char::is_whitespace, ""));
        }
        Some(member)
    }

    /// Whether a property's accessors use `field`, which since C# 14 names a backing field that the
    /// compiler generates.
    fn uses_field_keyword(&self, property: Node<'_>) -> bool {
        let mut pending: Vec<Node<'_>> = all(property, "accessor_list")
            .chain(all(property, "arrow_expression_clause"))
            .collect();
        while let Some(node) = pending.pop() {
            match (node.kind(), self.text(node)) {
                ("identifier", "field") => return true,
                (_, code) if !code.contains("field") => {}
                ("member_access_expression", _) => pending.extend(named(node).next()),
                _ => pending.extend(named(node)),
            }
        }
        false
    }

    fn record_parameters(&self, list: Node<'_>, doc: &DocComment) -> Vec<Member> {
        // The grammar gives a `params` parameter, which is the last, no node of its own.
        let nodes = all(list, "parameter")
            .chain(children(list).any(|child| child.kind() == "params").then_some(list));
        let members = nodes.filter_map(|node| {
            self.member(MemberKind::RecordParameter, node, node, &DocComment::default())
        });
        let public = || Modifiers(vec!["public".into()]);
        members
            .map(|member| Member {
                modifiers: public(),
                initializer: None,
                doc: doc.parameter(&member.name),
                ..member
            })
            .collect()
    }

    /// Finds a primary constructor's parameter that the compiler may keep in a hidden field,
    /// because it is used other than as the whole initializer of a member. Returns its offset.
    fn captured_parameter(
        &self,
        parameters: Node<'_>,
        body: Node<'_>,
        members: &[Member],
    ) -> Option<usize> {
        let code = &self.original[body.byte_range()];
        all(parameters, "parameter").filter_map(|parameter| parameter.child_by_field_name("name")).find_map(|node| {
            let name = self.identifier(node);
            let is_copy = |member: &&Member| matches!(&member.initializer, Some(super::Expression::Name(own)) if own.path() == name);
            // Outside initializers, a member hides the parameter of its name.
            let is_hidden = members.iter().any(|member| member.name == name);
            let is_captured = !is_hidden && words(code).filter(|&word| word == name).count() > members.iter().filter(is_copy).count();
            is_captured.then(|| self.offset(node))
        })
    }
}

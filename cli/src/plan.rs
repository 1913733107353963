//! A model's types as a graph of numbered nodes, with every shape and offset worked out once.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Index;

use spanpack::{Result, Shape};

use crate::model::{Case, Definition, Enum, Form, Member, Model, Scalar, Shapes, Type};
use crate::wire;

/// The place of a node in its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(usize);

/// The types of one model, ready to be walked.
#[derive(Debug)]
pub struct Plan<'m> {
    pub(crate) shapes: Shapes<'m>,
    nodes: Vec<Node<'m>>,
    ids: HashMap<Type, NodeId>,
}

/// One type of a plan, with what is needed to read and write its values.
#[derive(Debug)]
pub struct Node<'m> {
    pub(crate) ty: Type,
    pub(crate) shape: Shape,
    /// The size in bytes of an unmanaged type, or `None` for any other.
    pub(crate) size: Option<usize>,
    pub(crate) kind: Kind<'m>,
}

#[derive(Debug)]
pub(crate) enum Kind<'m> {
    Scalar(Scalar),
    Enum(EnumNode<'m>),
    /// `offset` is that of the value, if the whole is unmanaged.
    Nullable {
        value: NodeId,
        offset: usize,
    },
    /// A list or a set.
    List(NodeId),
    /// A map. `entry` is the node for the pair of `key` and `value`.
    Map {
        entry: NodeId,
        key: NodeId,
        value: NodeId,
    },
    Array {
        element: NodeId,
        len: usize,
    },
    Grid {
        element: NodeId,
        rank: usize,
    },
    /// A tuple or a pair.
    Tuple(Vec<Part<'m>>),
    TupleClass(Vec<NodeId>),
    Unmanaged {
        fields: Vec<Part<'m>>,
        has_overlap: bool,
    },
    Object(ObjectNode<'m>),
    Union(UnionNode<'m>),
    Brotli(NodeId),
    /// A type with the same bytes as the given node, though perhaps a different shape.
    Alias(NodeId),
}

/// An item of a tuple, whose name is empty, or a field of an unmanaged struct.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'m> {
    pub(crate) name: &'m str,
    pub(crate) offset: usize,
    pub(crate) node: NodeId,
}

#[derive(Debug)]
pub(crate) struct EnumNode<'m> {
    pub(crate) definition: &'m Enum,
    /// The first name of each value.
    pub(crate) names: HashMap<i128, &'m str>,
    pub(crate) values: HashMap<&'m str, i128>,
}

#[derive(Debug)]
pub(crate) struct ObjectNode<'m> {
    pub(crate) form: Form,
    pub(crate) members: Vec<MemberNode<'m>>,
}

#[derive(Debug)]
pub(crate) struct MemberNode<'m> {
    pub(crate) definition: &'m Member,
    /// The member's slot or, in a plain object, its position.
    pub(crate) slot: usize,
    pub(crate) node: NodeId,
    /// The bytes of its default, once they have been asked for.
    pub(crate) default: OnceCell<Result<Option<Vec<u8>>, String>>,
}

#[derive(Debug)]
pub(crate) struct UnionNode<'m> {
    pub(crate) cases: Vec<(&'m Case, NodeId)>,
    index_of_tag: HashMap<u16, usize>,
    /// Whether some case is no object.
    has_bare_case: bool,
}

impl<'m> UnionNode<'m> {
    pub(crate) fn case(&self, tag: u16) -> Option<(&'m Case, NodeId)> {
        self.index_of_tag.get(&tag).map(|&index| self.cases[index])
    }
}

impl<'m> Plan<'m> {
    /// A plan with no nodes yet. It checks the model.
    pub fn new(model: &'m Model) -> Result<Self> {
        Ok(Self { shapes: model.check()?, nodes: Vec::new(), ids: HashMap::new() })
    }

    /// Adds the type of a whole payload. C# can send null for any reference.
    pub fn add_payload(&mut self, ty: &Type, is_compressed: bool) -> Result<NodeId> {
        let ty = if wire::is_reference(self.shapes.of(ty)?) {
            Type::Nullable(ty.clone().into())
        } else {
            ty.clone()
        };
        self.add(&if is_compressed { Type::Brotli(ty.into()) } else { ty })
    }

    /// Adds a type, and all that it holds.
    pub fn add(&mut self, ty: &Type) -> Result<NodeId> {
        self.shapes.check_type(ty)?;
        let mut unfinished = self.nodes.len();
        let id = self.reserve(ty)?;
        // This is a loop because recursion could overflow the stack on a long chain of classes.
        while unfinished < self.nodes.len() {
            let ty = self.nodes[unfinished].ty.clone();
            self.nodes[unfinished].kind = self.kind(&ty)?;
            unfinished += 1;
        }
        Ok(id)
    }

    /// The node that `id` stands for, past any aliases.
    pub(crate) fn past_aliases(&self, mut id: NodeId) -> NodeId {
        while let Kind::Alias(target) = self[id].kind {
            id = target;
        }
        id
    }

    /// Returns the node that `id` stands for, looking through both aliases and nullables.
    pub(crate) fn past_nullables(&self, id: NodeId) -> NodeId {
        let id = self.past_aliases(id);
        match self[id].kind {
            Kind::Nullable { value, .. } => self.past_nullables(value),
            _ => id,
        }
    }

    /// Whether the JSON of a value can be `null`.
    pub(crate) fn can_be_null(&self, id: NodeId) -> bool {
        match self[self.past_aliases(id)].kind {
            Kind::Nullable { .. } | Kind::Scalar(Scalar::BrotliBytesOrNull) => true,
            Kind::Brotli(value) => self.can_be_null(value),
            _ => false,
        }
    }

    /// The scalar that a node is, past any aliases.
    pub(crate) fn scalar(&self, id: NodeId) -> Option<Scalar> {
        match self[self.past_aliases(id)].kind {
            Kind::Scalar(scalar) => Some(scalar),
            _ => None,
        }
    }

    /// The values that follow one another in a tuple or a plain object, and whether their count comes first.
    #[cfg(feature = "command")]
    pub(crate) fn sequence(&self, id: NodeId) -> Option<(bool, Vec<NodeId>)> {
        match &self[id].kind {
            Kind::Tuple(parts) if self[id].size.is_none() => {
                Some((false, parts.iter().map(|part| part.node).collect()))
            }
            Kind::TupleClass(items) => Some((true, items.clone())),
            Kind::Object(ObjectNode { form: Form::Plain, members }) => {
                Some((true, members.iter().map(|member| member.node).collect()))
            }
            _ => None,
        }
    }

    /// Whether a value of this type counts against the depth limit. As in the library, objects do.
    /// So do aliases and unions that could otherwise nest without end with no object in between.
    pub(crate) fn is_level(&self, id: NodeId) -> bool {
        let Node { kind, size, shape, .. } = &self[id];
        match *kind {
            Kind::Object(_) => true,
            Kind::Alias(_) => {
                let is_scalar = self.scalar(self.past_nullables(id)).is_some();
                size.is_none() && !wire::is_object(*shape) && !is_scalar
            }
            Kind::Union(ref union) => union.has_bare_case,
            _ => false,
        }
    }

    /// Gives a type its node, whose kind `add` fills in later.
    fn reserve(&mut self, ty: &Type) -> Result<NodeId> {
        if let Some(&id) = self.ids.get(ty) {
            return Ok(id);
        }
        let (id, shape) = (NodeId(self.nodes.len()), self.shapes.of(ty)?);
        let size = wire::unmanaged_size(shape);
        self.nodes.push(Node { ty: ty.clone(), shape, size, kind: Kind::Alias(id) });
        self.ids.insert(ty.clone(), id);
        Ok(id)
    }

    fn kind(&mut self, ty: &Type) -> Result<Kind<'m>> {
        let parts: Vec<NodeId> =
            ty.parts().iter().map(|part| self.reserve(part)).collect::<Result<_>>()?;
        Ok(match ty {
            Type::Scalar(scalar) => Kind::Scalar(*scalar),
            Type::Named(name) => self.defined(&self.shapes.model().types[name])?,
            Type::Nullable(_) | Type::SafeNullable(_) => {
                Kind::Nullable { value: parts[0], offset: self.shapes.placement(ty)?.offsets[1] }
            }
            Type::List(_) | Type::Set(_) => Kind::List(parts[0]),
            Type::Map(both) => {
                let entry = self.reserve(&Type::Pair(both.clone()))?;
                Kind::Map { entry, key: parts[0], value: parts[1] }
            }
            Type::Array(_, len) => Kind::Array { element: parts[0], len: *len },
            Type::Grid(_, rank) => Kind::Grid { element: parts[0], rank: *rank },
            Type::Pair(_) | Type::Tuple(_) => {
                let placed = parts.into_iter().zip(self.shapes.placement(ty)?.offsets);
                Kind::Tuple(placed.map(|(node, offset)| Part { name: "", offset, node }).collect())
            }
            Type::TupleClass(_) => Kind::TupleClass(parts),
            Type::Brotli(_) => Kind::Brotli(parts[0]),
            Type::Managed(_) => Kind::Alias(parts[0]),
        })
    }

    fn defined(&mut self, definition: &'m Definition) -> Result<Kind<'m>> {
        let parts = definition.parts().into_iter().map(|part| self.reserve(part));
        let parts: Vec<NodeId> = parts.collect::<Result<_>>()?;
        Ok(match definition {
            Definition::Class(object) | Definition::Struct(object) => {
                let members = object.members.iter().zip(parts).enumerate();
                let members = members.map(|(position, (definition, node))| {
                    let slot = definition.slot.map_or(position, usize::from);
                    MemberNode { definition, slot, node, default: OnceCell::new() }
                });
                Kind::Object(ObjectNode { form: object.form, members: members.collect() })
            }
            Definition::Unmanaged(unmanaged) => {
                let fields = unmanaged.fields.iter().zip(parts);
                let fields = fields.map(|(field, node)| Part {
                    name: &field.name,
                    offset: field.offset,
                    node,
                });
                let fields: Vec<Part> = fields.collect();
                Kind::Unmanaged { has_overlap: self.has_overlap(&fields), fields }
            }
            Definition::Enum(definition) => {
                let known =
                    definition.values.iter().map(|known| (known.name.as_str(), known.value));
                let names = known.clone().rev().map(|(name, value)| (value, name)).collect();
                Kind::Enum(EnumNode { definition, names, values: known.collect() })
            }
            Definition::Union(union) => Kind::Union(UnionNode {
                has_bare_case: parts.iter().any(|&case| !wire::is_object(self[case].shape)),
                cases: union.cases.iter().zip(parts).collect(),
                index_of_tag: union
                    .cases
                    .iter()
                    .enumerate()
                    .map(|(index, case)| (case.tag, index))
                    .collect(),
            }),
            Definition::Alias(_) => Kind::Alias(parts[0]),
        })
    }

    fn has_overlap(&self, fields: &[Part<'_>]) -> bool {
        let extent = |field: &Part<'_>| (field.offset, self[field.node].size.unwrap_or(0));
        let mut extents: Vec<_> = fields.iter().map(extent).filter(|&(_, size)| size > 0).collect();
        extents.sort_unstable();
        extents.windows(2).any(|pair| pair[0].0 + pair[0].1 > pair[1].0)
    }
}

impl<'m> Index<NodeId> for Plan<'m> {
    type Output = Node<'m>;

    fn index(&self, id: NodeId) -> &Node<'m> {
        &self.nodes[id.0]
    }
}

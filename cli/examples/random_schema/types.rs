//! Random schemas, with every kind of type and with names and comments that are awkward in some language.

use fastrand::Rng;
use spanpack::__private::schema::wire;
use spanpack_cli::model::*;

use super::values::Values;

/// The class that has a list of each other type.
pub const ROOT: &str = "random.Everything";

const COUNT: usize = 24;
const TYPE_NAMES: &str = "Option String Vec Result Box Default Some None Self Pack HashMap Rc Error Map Set Array Object \
    Record Reader Writer Fault PackError Uint8Array Number Math List Dictionary Guid System Type Flags Version \
    DateTime LayoutKind ItemFormatter MemoryPackable Item item ITEM C2G_Login 玩家 NPC IMessage Page<i32> Page<string?>";
const MEMBER_NAMES: &str = "type self Self crate class constructor __proto__ toString ToString value Value _value \
    max_hp MaxHp MAX_HP 体力 0 1st a-b r w count at error Serialize Array Item System Equals default kind hasOwnProperty";
const DOCS: [&str; 8] = [
    "Plain words.",
    "*/ throw 1; /* @ts-expect-error </summary> & <b> \"#",
    "A line\rbreak\u{2028}of\u{85}each\u{202E}kind\0.",
    "```\npanic!()\n```\n\n    panic!()\n\n~~~\npanic!()",
    "- one\ntwo\n  - three\n\tfour\n1. - five\n> six\nseven",
    "A [link], a `Vec<[u8]>` and a ` alone\\",
    "```rust\nunclosed",
    "/ ! \\u000a",
];

struct Maker {
    random: Rng,
    model: Model,
    /// The types that any member may have. A later class may only be behind a nullable or a list.
    earlier: Vec<Type>,
    classes: Vec<Type>,
    is_for_csharp: bool,
}

pub fn model(seed: u64, is_for_csharp: bool) -> Model {
    let model = Model {
        language: Language::Rust,
        roots: vec![Type::Named(ROOT.into())],
        types: Default::default(),
    };
    let mut maker = Maker {
        random: Rng::with_seed(seed),
        model,
        earlier: Vec::new(),
        classes: Vec::new(),
        is_for_csharp,
    };
    let names = maker.names(TYPE_NAMES, COUNT).into_iter().enumerate();
    let names: Vec<String> =
        names.map(|(index, name)| format!("random.m{}.{name}", index % 3)).collect();
    // Every third is a class, and is declared at once so that earlier types can hold it.
    for name in names.iter().skip(2).step_by(3) {
        let form = [Form::Plain, Form::Plain, Form::VersionTolerant, Form::Circular]
            [maker.random.usize(..4)];
        maker.model.types.insert(
            name.clone(),
            Definition::Class(Object { form, doc: String::new(), members: Vec::new() }),
        );
        maker.classes.push(Type::Named(name.clone()));
    }
    for name in &names {
        let definition = match maker.model.types.get(name) {
            Some(Definition::Class(declared)) => Definition::Class(maker.object(declared.form)),
            _ => maker.definition(),
        };
        maker.model.types.insert(name.clone(), definition);
        maker.earlier.push(Type::Named(name.clone()));
    }
    let list = |(index, ty): (usize, &Type)| {
        member(format!("list{index}"), Type::List(ty.clone().into()), String::new())
    };
    let members = maker.earlier.iter().enumerate().map(list).collect();
    maker.model.types.insert(
        ROOT.into(),
        Definition::Class(Object { form: Form::Plain, doc: String::new(), members }),
    );
    maker.with_defaults()
}

fn member(name: String, ty: Type, doc: String) -> Member {
    Member { name, slot: None, ty, missing: Missing::Zero, doc }
}

impl Maker {
    fn names(&mut self, pool: &str, count: usize) -> Vec<String> {
        let mut names: Vec<String> = pool.split(' ').map(String::from).collect();
        self.random.shuffle(&mut names);
        names[..count].into()
    }

    fn doc(&mut self) -> String {
        DOCS.get(self.random.usize(..4 * DOCS.len())).copied().unwrap_or_default().into()
    }

    fn shape(&self, ty: &Type) -> spanpack::Shape {
        Shapes::new(&self.model).of(ty).unwrap()
    }

    fn is_unmanaged(&self, ty: &Type) -> bool {
        wire::unmanaged_size(self.shape(ty)).is_some()
    }

    fn until(&mut self, depth: usize, is_good: impl Fn(&Self, &Type) -> bool) -> Type {
        loop {
            let ty = self.ty(depth);
            if is_good(self, &ty) {
                return ty;
            }
        }
    }

    /// A type with up to `depth` containers around one another.
    fn ty(&mut self, depth: usize) -> Type {
        let below = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 8 } else { 22 }) {
            0..=2 if !self.earlier.is_empty() => self.random.choice(&self.earlier).unwrap().clone(),
            0..=4 => self
                .random
                .choice([
                    Scalar::U8,
                    Scalar::I16,
                    Scalar::I32,
                    Scalar::U64,
                    Scalar::F32,
                    Scalar::String,
                ])
                .unwrap()
                .into(),
            5..=7 => {
                let is_plain = |scalar: &&Scalar| {
                    !self.is_for_csharp
                        || !scalar.name().starts_with("brotli") && **scalar != Scalar::PackedBools
                };
                let scalars: Vec<Scalar> = Scalar::ALL.iter().filter(is_plain).copied().collect();
                self.random.choice(scalars).unwrap().into()
            }
            8 => Type::Nullable(self.random.choice(&self.classes).unwrap().clone().into()),
            9 => Type::List(self.random.choice(&self.classes).unwrap().clone().into()),
            10 | 11 => Type::Nullable(self.ty(below).into()),
            12 => Type::List(self.ty(below).into()),
            13 => Type::Set(self.key().into()),
            14 => Type::Map([self.key(), self.ty(below)].into()),
            15 => Type::Array(self.ty(below).into(), self.random.usize(1..4)),
            16 => Type::Grid(self.ty(below).into(), self.random.usize(2..=4)),
            17 => Type::Pair([self.ty(below), self.ty(below)].into()),
            18 => {
                let count = self.random.choice([1, 2, 2, 3, 3, 9]).unwrap();
                Type::nested_tuple(
                    (0..count).map(|_| self.ty(if count > 3 { 0 } else { below })).collect(),
                    Type::Tuple,
                )
            }
            19 => Type::TupleClass((0..self.random.usize(1..4)).map(|_| self.ty(below)).collect()),
            20 if self.is_for_csharp => {
                Type::Managed(self.until(below, |this, ty| !this.is_unmanaged(ty)).into())
            }
            20 => Type::Brotli(self.ty(below).into()),
            _ => Type::SafeNullable(self.until(0, Self::is_unmanaged).into()),
        }
    }

    /// No key holds a class, whose identity would count in some languages and not in others.
    fn key(&mut self) -> Type {
        self.until(1, |this, ty| {
            this.model
                .reachable([ty])
                .iter()
                .all(|&name| !matches!(this.model.types[name], Definition::Class(_)))
        })
    }

    fn object(&mut self, form: Form) -> Object {
        let (count, mut slot, mut members) = (self.random.usize(..6), 0, Vec::new());
        for name in self.names(MEMBER_NAMES, count) {
            let mut ty = self.ty(2);
            if self.is_for_csharp && self.random.u8(..20) == 0 {
                ty =
                    self.random.choice([Scalar::PackedBools, Scalar::BrotliString]).unwrap().into();
            }
            // Each member of a circular type needs a zero.
            if form == Form::Circular && !Shapes::new(&self.model).has_zero(&ty) {
                ty = Type::Nullable(ty.into());
            }
            slot += self.random.u8(..2);
            members.push(Member {
                slot: (form != Form::Plain).then_some(slot),
                ..member(name, ty, self.doc())
            });
            slot += 1;
        }
        Object { form, doc: self.doc(), members }
    }

    fn definition(&mut self) -> Definition {
        match self.random.u8(..9) {
            0 | 1 => self.enumeration(),
            2..=4 => self.unmanaged(),
            5 => Definition::Struct(self.object(Form::Plain)),
            6 => Definition::Struct(self.object(Form::VersionTolerant)),
            7 => Definition::Alias(Alias { ty: self.ty(1), doc: self.doc() }),
            _ => {
                let tags = [0, 249, 250, 65535].into_iter().take(self.random.usize(1..=4));
                let cases = self.names(MEMBER_NAMES, 4).into_iter().zip(tags).enumerate().map(
                    |(index, (name, tag))| {
                        let ty = match self.random.u8(..4) {
                            // The first case holds nothing, so that a value can end.
                            _ if index == 0 => Type::List(self.ty(1).into()),
                            0 if !self.is_for_csharp => self.ty(1),
                            _ => self.classes
                                [(index * 3 + self.earlier.len()) % self.classes.len()]
                            .clone(),
                        };
                        Case { name, tag, ty, doc: self.doc() }
                    },
                );
                Definition::Union(Union { cases: cases.collect(), doc: self.doc() })
            }
        }
    }

    fn enumeration(&mut self) -> Definition {
        let integer = self
            .random
            .choice([
                Scalar::U8,
                Scalar::I8,
                Scalar::U16,
                Scalar::I32,
                Scalar::U32,
                Scalar::I64,
                Scalar::U64,
            ])
            .unwrap();
        let (range, count) = (integer.integer_range().unwrap(), self.random.usize(1..5));
        let values = self.names(MEMBER_NAMES, count).into_iter().map(|name| EnumValue {
            name: if name == "0" { "zero".into() } else { name },
            value: self.random.choice([0, 1, 2, 4, *range.start(), *range.end()]).unwrap(),
            doc: self.doc(),
        });
        let (values, kind) = (values.collect(), self.random.u8(..3));
        Definition::Enum(Enum {
            integer,
            open: kind > 0,
            flags: kind == 2,
            doc: self.doc(),
            values,
        })
    }

    fn unmanaged(&mut self) -> Definition {
        let count = self.random.usize(..5);
        let types: Vec<Type> = (0..count).map(|_| self.until(1, Self::is_unmanaged)).collect();
        let shapes: Vec<_> = types.iter().map(|ty| self.shape(ty)).collect();
        // `None` is the layout of a tuple. The others are a `Pack` and a `Size`.
        let declared = self
            .random
            .choice([Some((0, 0)), Some((0, 0)), Some((1, 0)), Some((2, 0)), Some((0, 48)), None])
            .unwrap();
        let placement = place_struct(&shapes, &vec![None; count], declared).unwrap();
        let size = wire::unmanaged_size(placement.shape).unwrap();
        let placed = self.names(MEMBER_NAMES, count).into_iter().zip(types).zip(placement.offsets);
        let fields = placed
            .map(|((name, ty), offset)| Field { name, offset, ty, doc: self.doc() })
            .collect();
        Definition::Unmanaged(Unmanaged {
            size,
            align: wire::alignment(placement.shape),
            doc: self.doc(),
            fields,
        })
    }

    /// Gives some members a default, and says which of the others have none.
    fn with_defaults(mut self) -> Model {
        let before = self.model.clone();
        let shapes = before.check().unwrap();
        for (name, definition) in &mut self.model.types {
            let (Definition::Class(object) | Definition::Struct(object)) = definition else {
                continue;
            };
            for member in &mut object.members {
                let holds_objects = before.reachable([&member.ty]).iter().any(|&name| {
                    !before.types[name].members().is_empty()
                        || matches!(before.types[name], Definition::Class(_))
                });
                let has_formatter =
                    ["brotli", "packed"].iter().any(|word| member.ty.to_string().contains(word));
                member.missing = match shapes.has_zero(&member.ty) {
                    _ if name != ROOT
                        && !holds_objects
                        && !has_formatter
                        && self.random.u8(..3) == 0 =>
                    {
                        let mut values = Values::new(&before, self.random.fork(), false);
                        let json = values.of(&member.ty, 1);
                        Missing::Bytes(values.encode(&member.ty, &json))
                    }
                    true => Missing::Zero,
                    false => Missing::Error,
                };
            }
        }
        self.model
    }
}

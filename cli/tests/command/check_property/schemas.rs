//! Random models. `T0` is the root, and each type holds the next, so that a value of `T0` can reach them all.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, Ordering};

use fastrand::Rng;
use spanpack_cli::model::*;

/// A name that starts with `letter`, and whose number no other has. All have as many digits.
pub fn fresh_name(letter: char) -> String {
    static NEXT: AtomicU32 = AtomicU32::new(100_000);
    format!("{letter}{}", NEXT.fetch_add(1, Ordering::Relaxed))
}

pub const NUMBERS: [Scalar; 8] = [
    Scalar::Bool,
    Scalar::U8,
    Scalar::I8,
    Scalar::I16,
    Scalar::U32,
    Scalar::I32,
    Scalar::I64,
    Scalar::F32,
];

pub fn number(random: &mut Rng) -> Type {
    NUMBERS[random.usize(..NUMBERS.len())].into()
}

pub fn leaf(random: &mut Rng) -> Type {
    if random.u8(..4) == 0 { Scalar::String.into() } else { number(random) }
}

/// `inner`, as it is or in some container.
pub fn wrapped(inner: Type, random: &mut Rng) -> Type {
    match random.u8(..9) {
        0 => Type::Nullable(inner.into()),
        1 => Type::List(inner.into()),
        2 => Type::Map([Scalar::U8.into(), inner].into()),
        3 => Type::Tuple(vec![leaf(random), inner]),
        4 => Type::Array(inner.into(), 2),
        _ => inner,
    }
}

pub fn member(ty: Type) -> Member {
    Member { name: fresh_name('m'), slot: None, ty, missing: Missing::Zero, doc: String::new() }
}

pub fn field(random: &mut Rng) -> Field {
    Field { name: fresh_name('m'), offset: 0, ty: number(random), doc: String::new() }
}

fn object(next: Option<Type>, random: &mut Rng) -> Object {
    let mut members: Vec<Member> =
        (0..random.usize(1..4)).map(|_| member(wrapped(leaf(random), random))).collect();
    if let Some(next) = next {
        members.insert(random.usize(..=members.len()), member(wrapped(next, random)));
    }
    let form = if random.bool() { Form::Plain } else { Form::VersionTolerant };
    for (position, member) in members.iter_mut().enumerate().filter(|_| form != Form::Plain) {
        member.slot = Some(2 * position as u8);
    }
    Object { form, doc: String::new(), members }
}

pub fn random(random: &mut Rng) -> Model {
    let (count, mut types) = (random.usize(1..4), BTreeMap::new());
    for index in 0..count {
        let next = (index + 1 < count).then(|| Type::Named(format!("T{}", index + 1)));
        let definition = match (random.u8(..6), next) {
            (0 | 1, None) => {
                let values = (0..random.i128(2..4)).map(|value| EnumValue {
                    name: fresh_name('v'),
                    value,
                    doc: String::new(),
                });
                Definition::Enum(Enum {
                    integer: Scalar::U8,
                    flags: false,
                    doc: String::new(),
                    values: values.collect(),
                    open: random.bool(),
                })
            }
            (2, None) => Definition::Unmanaged(Unmanaged {
                size: 0,
                align: 1,
                doc: String::new(),
                fields: (0..3).map(|_| field(random)).collect(),
            }),
            (0 | 3, next) => {
                let cases = [next, None].into_iter().zip([1, 300]).map(|(next, tag)| {
                    types.insert(
                        format!("T{index}.Case{tag}"),
                        Definition::Class(object(next, random)),
                    );
                    Case {
                        name: fresh_name('c'),
                        tag,
                        ty: Type::Named(format!("T{index}.Case{tag}")),
                        doc: String::new(),
                    }
                });
                Definition::Union(Union { cases: cases.collect(), doc: String::new() })
            }
            (4, next) => Definition::Struct(object(next, random)),
            (_, next) => Definition::Class(object(next, random)),
        };
        types.insert(format!("T{index}"), definition);
    }
    settled(Model { language: Language::Rust, roots: vec![Type::Named("T0".into())], types })
}

/// Works out what follows from the declarations: offsets, and which members have no default.
pub fn settled(mut model: Model) -> Model {
    for definition in model.types.values_mut() {
        if let Definition::Unmanaged(own) = definition {
            let shapes: Vec<_> = own
                .fields
                .iter()
                .map(|field| {
                    if let Type::Scalar(scalar) = field.ty {
                        scalar.shape()
                    } else {
                        unreachable!()
                    }
                })
                .collect();
            let placement = place_struct(&shapes, &vec![None; shapes.len()], Some((0, 0))).unwrap();
            own.fields
                .iter_mut()
                .zip(placement.offsets)
                .for_each(|(field, offset)| field.offset = offset);
            own.size = spanpack::__private::schema::wire::unmanaged_size(placement.shape).unwrap();
            own.align = spanpack::__private::schema::wire::alignment(placement.shape);
        }
    }
    let before = model.clone();
    let shapes = before.check().unwrap();
    for definition in model.types.values_mut() {
        if let Definition::Class(object) | Definition::Struct(object) = definition {
            object.members.iter_mut().for_each(|member| {
                member.missing =
                    if shapes.has_zero(&member.ty) { Missing::Zero } else { Missing::Error }
            });
        }
    }
    model.drop_unreachable(&model.roots.clone());
    model
}

//! A second encoder, which applies the format's rules at run time to a description of the C# type.
//! It shares no code with the crate.

#[derive(Clone)]
pub enum Type {
    Primitive(usize),
    /// `Rune` or `Int128`.
    Wrapped(usize),
    Text,
    Struct(Vec<Type>),
    Tuple(Vec<Type>),
    Nullable(Box<Type>),
    List(Box<Type>),
    Object(Vec<Type>),
    Tolerant(Vec<Type>),
}

pub enum Value {
    Bytes(Vec<u8>),
    Text(String),
    Parts(Vec<Value>),
    Null,
}

/// Size, alignment and offsets.
type Image = (usize, usize, Vec<usize>);

fn place(fields: &[Type], order: &[usize]) -> Option<(usize, Vec<usize>, Vec<usize>)> {
    let images: Vec<Image> = fields.iter().map(image).collect::<Option<_>>()?;
    let (mut end, mut offsets) = (0usize, vec![0; fields.len()]);
    for &index in order {
        offsets[index] = end.next_multiple_of(images[index].1);
        end = offsets[index] + images[index].0;
    }
    Some((end, offsets, images.iter().map(|image| image.1).collect()))
}

fn image(ty: &Type) -> Option<Image> {
    match ty {
        Type::Primitive(size) | Type::Wrapped(size) => Some((*size, *size, vec![])),
        Type::Nullable(inner) => image(&Type::Struct(vec![Type::Primitive(1), (**inner).clone()])),
        Type::Struct(fields) => {
            let (end, offsets, aligns) = place(fields, &Vec::from_iter(0..fields.len()))?;
            let align = aligns.into_iter().max()?;
            Some((end.next_multiple_of(align), align, offsets))
        }
        Type::Tuple(fields) => {
            let primitive =
                |index: usize| if let Type::Primitive(size) = fields[index] { size } else { 0 };
            let mut order = Vec::from_iter(0..fields.len());
            order.sort_by_key(|&index| std::cmp::Reverse(primitive(index)));
            let (end, offsets, aligns) = place(fields, &order)?;
            let widest = order
                .iter()
                .map(|&index| if primitive(index) > 0 { 8 } else { aligns[index] })
                .max()?;
            let align = if end <= 8 { end.next_power_of_two() } else { widest };
            Some((end.next_multiple_of(align), align, offsets))
        }
        _ => None,
    }
}

pub fn encode(ty: &Type, value: &Value) -> Vec<u8> {
    let each = |types: &[Type], values: &[Value]| -> Vec<Vec<u8>> {
        types.iter().zip(values).map(|(ty, value)| encode(ty, value)).collect()
    };
    let laid_out = |parts: Vec<Vec<u8>>| match image(ty) {
        None => parts.concat(),
        Some((size, _, offsets)) => {
            let mut bytes = vec![0; size];
            parts
                .iter()
                .zip(offsets)
                .for_each(|(part, at)| bytes[at..at + part.len()].copy_from_slice(part));
            bytes
        }
    };
    match (ty, value) {
        (Type::Nullable(inner), _) => match (&**inner, value) {
            (Type::Text | Type::List(_), Value::Null) => vec![0xFF; 4],
            (_, Value::Null) => image(ty).map_or(vec![0xFF], |(size, ..)| vec![0; size]),
            (
                Type::Text | Type::List(_) | Type::Object(_) | Type::Tolerant(_),
                Value::Parts(one),
            ) => encode(inner, &one[0]),
            (_, Value::Parts(one)) => laid_out(vec![vec![1], encode(inner, &one[0])]),
            _ => unreachable!(),
        },
        (_, Value::Bytes(bytes)) => bytes.clone(),
        (_, Value::Text(text)) if text.is_empty() => vec![0; 4],
        (_, Value::Text(text)) => {
            let (bytes, units) = (!(text.len() as i32), text.encode_utf16().count() as i32);
            [&bytes.to_le_bytes(), &units.to_le_bytes(), text.as_bytes()].concat()
        }
        (Type::Struct(fields) | Type::Tuple(fields), Value::Parts(values)) => {
            laid_out(each(fields, values))
        }
        (Type::List(element), Value::Parts(values)) => {
            let elements = values.iter().flat_map(|value| encode(element, value));
            (values.len() as i32).to_le_bytes().into_iter().chain(elements).collect()
        }
        (Type::Object(fields), Value::Parts(values)) => {
            [vec![fields.len() as u8], each(fields, values).concat()].concat()
        }
        (Type::Tolerant(fields), Value::Parts(values)) => {
            let members = each(fields, values);
            let lengths = members.iter().flat_map(|member| length(member.len()));
            [vec![fields.len() as u8], lengths.collect(), members.concat()].concat()
        }
        _ => unreachable!(),
    }
}

pub fn length(len: usize) -> Vec<u8> {
    match len {
        0..=127 => vec![len as u8],
        128..=32767 => [&[0x84], &(len as i16).to_le_bytes()[..]].concat(),
        _ => [&[0x82], &(len as i32).to_le_bytes()[..]].concat(),
    }
}

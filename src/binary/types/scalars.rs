//! Numbers, `bool` and `char`.

use alloc::vec::Vec;

use crate::Result;
use crate::binary::number::{self, Fixed};
use crate::binary::{
    ByteOrder, I24, I40, I48, I56, Layout, Number, Reader, Sink, Source, U24, U40, U48, U56,
    WriteLayout, Writer, text,
};

macro_rules! numbers {
    ($($type:ty)*) => {$(
        impl WriteLayout for $type {
            const NESTS: bool = false;
            const FIXED_SIZE: Option<usize> = Some(Self::SIZE);

            #[inline(always)]
            fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
                let mut bytes = [0; Self::SIZE];
                self.store(&mut bytes, writer.style.order);
                writer.sink.put(&bytes)
            }

            #[inline(always)]
            fn write_many<S: Sink>(list: &[Self], writer: &mut Writer<S>) -> Result<()> {
                write_in_bulk::<Self, { Self::SIZE }>(list, writer)
            }

            #[inline(always)]
            fn write_array<S: Sink>(array: &[Self], writer: &mut Writer<S>) -> Result<()> {
                // A short array unrolls into plain stores.
                if array.len() <= 4 && Self::SIZE > 1 {
                    return array.iter().try_for_each(|number| number.write_to(writer));
                }
                Self::write_many(array, writer)
            }
        }

        impl Layout for $type {
            const ALLOCATES: bool = false;

            #[inline(always)]
            fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
                read_fixed(reader)
            }

            #[inline(always)]
            fn read_many<S: Source>(
                reader: &mut Reader<S>,
                count: Option<usize>,
            ) -> Result<Vec<Self>> {
                read_in_bulk::<Self, { Self::SIZE }>(reader, count)
            }

            #[inline]
            fn read_array<S: Source, const N: usize>(reader: &mut Reader<S>) -> Result<[Self; N]> {
                read_fixed(reader)
            }
        }
    )*};
}
numbers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64 U24 I24 U40 I40 U48 I48 U56 I56);

#[inline(always)]
fn read_fixed<T: Fixed>(reader: &mut Reader<impl Source>) -> Result<T> {
    Ok(T::load(reader.source.take(T::SIZE)?, reader.style.order))
}

/// `N` is the size of a `T`.
#[inline(always)]
fn write_in_bulk<T: Number, const N: usize>(
    list: &[T],
    writer: &mut Writer<impl Sink>,
) -> Result<()> {
    let order = writer.style.order;
    if let Some(image) = T::image(list, order) {
        return writer.sink.put(image);
    }
    let appended = writer.sink.append(list.iter().map(move |number| {
        let mut bytes = [0; N];
        number.store(&mut bytes, order);
        bytes
    }));
    if appended { Ok(()) } else { number::put_all(list, order, |bytes| writer.sink.put(bytes)) }
}

/// `N` is the size of a `T`.
#[inline(always)]
fn read_in_bulk<T: Fixed, const N: usize>(
    reader: &mut Reader<impl Source>,
    count: Option<usize>,
) -> Result<Vec<T>> {
    let order = reader.style.order;
    let count = match count {
        Some(count) => count,
        None => reader.distance_to_end()?.div_ceil(N),
    };
    let units: &[[u8; N]] = bytemuck::cast_slice(reader.take_for_heap(count.saturating_mul(N))?);
    // A constant order in each loop lets it be vectorised.
    Ok(match order {
        ByteOrder::Little => units.iter().map(|unit| T::load(unit, ByteOrder::Little)).collect(),
        ByteOrder::Big => units.iter().map(|unit| T::load(unit, ByteOrder::Big)).collect(),
    })
}

impl WriteLayout for bool {
    const NESTS: bool = false;
    const FIXED_SIZE: Option<usize> = Some(1);

    #[inline]
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
        u8::from(*self).write_to(writer)
    }
}

impl Layout for bool {
    const ALLOCATES: bool = false;

    #[inline]
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        read_fixed(reader)
    }
}

impl WriteLayout for char {
    const NESTS: bool = false;
    const FIXED_SIZE: Option<usize> = Some(1);

    #[inline]
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
        text::char_to_byte(*self, writer.encoding(), writer.position())?.write_to(writer)
    }
}

impl Layout for char {
    const ALLOCATES: bool = false;

    #[inline]
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        let position = reader.position();
        text::byte_to_char(reader.read()?, reader.encoding(), position)
    }
}

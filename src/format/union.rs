//! The standard enums, as unions, with the bytes that the derive would give them.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::ops::Bound;

use bytes::BufMut;

use super::support::{self, FastNesting, Name};
use super::{FastPath, Pack, Shape, Step, Unpack};
use crate::Result;
use crate::wire::{FastReader, FastWriter, Reader, Writer};

fn write_case<T: Pack, B: BufMut>(
    writer: &mut Writer<'_, B>,
    tag: u16,
    value: &T,
    name: Name,
) -> Result<()> {
    writer.write_union_header(tag)?;
    if T::SHAPE.is_object() {
        return support::write::<T, T, B>(writer, value, name);
    }
    support::begin_write(writer, 1, name)?;
    support::write::<T, T, B>(writer, value, name).map(|()| support::end_write(writer))
}

/// Reads the case that follows a tag. If the variant is unchanged, it reads over `old` and returns
/// `None`. Otherwise it returns the new value.
fn read_case<'de, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    old: Option<&mut T>,
    name: Name,
) -> Result<Option<T>> {
    let is_wrapped = !T::SHAPE.is_object();
    let is_present = !is_wrapped || support::begin_read(reader, 1, name)? == 1;
    let value = match old {
        _ if !is_present => Some(support::missing(reader, name)?),
        Some(old) => support::read_in_place::<T, T>(reader, old, true, name).map(|()| None)?,
        None => Some(support::read::<T, T>(reader, true, name)?),
    };
    if is_wrapped {
        support::end_read(reader);
    }
    Ok(value)
}

#[inline(always)]
fn put_case<T: Pack>(out: &mut FastWriter<'_>, tag: u16, value: &T, name: Name) -> Option<()> {
    support::put_tag(out, tag, support::case_fast(T::SHAPE, T::FAST))?;
    let is_wrapped = !T::SHAPE.is_object();
    if is_wrapped {
        support::begin_put(out, 1, 0)?;
    }
    support::put(out, value, const { support::only_step(T::FAST) }, name)?;
    out.leave_if(is_wrapped);
    Some(())
}

/// Runs `take` on a case, inside the object that wraps it unless it is an object itself.
#[inline(always)]
fn take_case<'s, 'de, T: Unpack<'de>, Output>(
    input: &mut FastReader<'s, 'de>,
    take: impl FnOnce(&mut FastReader<'s, 'de>, Step) -> Option<Output>,
) -> Option<Output> {
    T::FAST.require()?;
    let is_wrapped = !T::SHAPE.is_object();
    if is_wrapped {
        support::take_exact_header(input, 1)?;
    }
    input.enter_if(is_wrapped);
    take(input, const { support::only_step(T::FAST) }).inspect(|_| input.leave_if(is_wrapped))
}

macro_rules! union {
    ($name:ident $(<$($parameter:ident),+>)?: $($tag:literal $variant:ident($field:ty)),+ $(; $unit_tag:literal $unit:ident)?) => {
        impl$(<$($parameter: Pack),+>)? Pack for $name$(<$($parameter),+>)? {
            const SHAPE: Shape = Shape::UNION;
            const FAST: FastPath = FastPath::union(&[$(support::case_fast(<$field as Pack>::SHAPE, <$field as Pack>::FAST)),+]);

            #[inline]
            fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
                match self {
                    $(Self::$variant(value) => put_case(out, $tag, value, &(stringify!($name), stringify!($variant))),)+
                    $(Self::$unit => out.put(&[$unit_tag, 0]),)?
                }
            }

            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                match self {
                    $(Self::$variant(value) => write_case(writer, $tag, value, &(stringify!($name), stringify!($variant))),)+
                    $(Self::$unit => writer.write_bytes(&[$unit_tag, 0]),)?
                }
            }
        }

        impl<'de, $($($parameter: Unpack<'de>),+)?> Cases<'de> for $name$(<$($parameter),+>)? {
            fn read(reader: &mut Reader<'de>, old: Option<&mut Self>) -> Result<Option<Self>> {
                let start = reader.position();
                match reader.read_union_header()? {
                    $($tag => {
                        let old = if let Some(Self::$variant(old)) = old { Some(old) } else { None };
                        let name = &(stringify!($name), stringify!($variant));
                        Ok(read_case::<$field>(reader, old, name)?.map(Self::$variant))
                    })+
                    $($unit_tag => reader.read_object_header(0).map(|_| Some(Self::$unit)),)?
                    tag => Err(support::unknown_tag(tag, start, &(stringify!($name), ""))),
                }
            }
        }

        impl<'de, $($($parameter: Unpack<'de>),+)?> Unpack<'de> for $name$(<$($parameter),+>)? {
            const SHAPE: Shape = Shape::UNION;
            const FAST: FastPath = FastPath::union(&[$(support::case_fast(<$field as Unpack<'de>>::SHAPE, <$field as Unpack<'de>>::FAST)),+]);

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                match input.take_array()? {
                    $([$tag] => take_case::<$field, _>(input, |input, step| {
                        support::take(input, true, step, &(stringify!($name), stringify!($variant))).map(Self::$variant)
                    }),)+
                    $([$unit_tag] => support::take_exact_header(input, 0).map(|()| Self::$unit),)?
                    _ => None,
                }
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                match (*input.rest().first()?, &mut *self) {
                    $(($tag, Self::$variant(old)) => {
                        input.take(1)?;
                        take_case::<$field, _>(input, |input, step| {
                            support::take_in_place(input, old, true, step, &(stringify!($name), stringify!($variant)))
                        })
                    })+
                    _ => Self::unpack_fast(input).map(|value| *self = value),
                }
            }

            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                Ok(Cases::read(reader, None)?.expect("there was no old value to read over"))
            }

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                if let Some(value) = Cases::read(reader, Some(self))? {
                    *self = value;
                }
                Ok(())
            }
        }
    };
}

trait Cases<'de>: Sized {
    /// Gives `None` if the value was read over `old`.
    fn read(reader: &mut Reader<'de>, old: Option<&mut Self>) -> Result<Option<Self>>;
}

union!(Result<T, E>: 0 Ok(T), 1 Err(E));
union!(Bound<T>: 0 Included(T), 1 Excluded(T); 2 Unbounded);
union!(IpAddr: 0 V4(Ipv4Addr), 1 V6(Ipv6Addr));
union!(SocketAddr: 0 V4(SocketAddrV4), 1 V6(SocketAddrV6));

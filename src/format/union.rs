//! The standard enums, as unions, with the bytes that the derive would give them.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use core::ops::Bound;

use bytes::BufMut;

use super::member::{self, Name};
use super::{Pack, Shape, Unpack};
use crate::Result;
use crate::wire::{Reader, Writer};

fn write_case<T: Pack, B: BufMut>(
    writer: &mut Writer<'_, B>,
    tag: u16,
    value: &T,
    name: Name,
) -> Result<()> {
    writer.write_union_header(tag)?;
    if T::SHAPE.is_object() {
        return member::write(writer, value, false, name);
    }
    member::begin_write(writer, 1, name)?;
    member::write(writer, value, false, name).map(|()| member::end_write(writer))
}

/// Reads the case after a tag, over `old` if the variant stays. Gives a value only if it does not.
fn read_case<'de, T: Unpack<'de>>(
    reader: &mut Reader<'de>,
    old: Option<&mut T>,
    name: Name,
) -> Result<Option<T>> {
    let is_wrapped = !T::SHAPE.is_object();
    let is_present = !is_wrapped || member::begin_read(reader, 1, name)? == 1;
    let value = match old {
        _ if !is_present => Some(member::missing(reader, name)?),
        Some(old) => member::read_in_place(reader, old, false, name).map(|()| None)?,
        None => Some(member::read(reader, false, name)?),
    };
    if is_wrapped {
        member::end_read(reader);
    }
    Ok(value)
}

macro_rules! union {
    ($name:ident $(<$($parameter:ident),+>)?: $($tag:literal $variant:ident($field:ty)),+ $(; $unit_tag:literal $unit:ident)?) => {
        impl$(<$($parameter: Pack),+>)? Pack for $name$(<$($parameter),+>)? {
            const SHAPE: Shape = Shape::UNION;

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
                    tag => Err(member::unknown_tag(tag, start, &(stringify!($name), ""))),
                }
            }
        }

        impl<'de, $($($parameter: Unpack<'de>),+)?> Unpack<'de> for $name$(<$($parameter),+>)? {
            const SHAPE: Shape = Shape::UNION;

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

//! Packet spans as members of a payload, where each is a `byte[]`.

use crate::error::{Counted, error};

/// Reads a `byte[]` as a packet span. The span must cover the whole array, because any bytes
/// outside it could not be written back.
#[inline]
pub fn read_span<'de, T>(
    reader: &mut crate::Reader<'de>,
    new: impl FnOnce(&'de [u8]) -> Result<T, crate::packet::Error>,
    len: impl FnOnce(&T) -> usize,
) -> crate::Result<T> {
    let start = reader.position() as u64;
    let bytes: &[u8] = reader.read()?;
    let span = new(bytes).map_err(|cause| error!(InvalidValue, "{cause}").at(start))?;
    match bytes.len() - len(&span) {
        0 => Ok(span),
        left => {
            Err(error!(TrailingBytes, "the array has {} after the packet", Counted(left, "byte"))
                .at(start))
        }
    }
}

/// Gives a read-only packet span the bytes of a `byte[]`.
#[doc(hidden)]
#[macro_export]
macro_rules! __pack_as_bytes {
    ($span:ident) => {
        impl $crate::Pack for $span<'_> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;

            #[inline]
            fn pack<__B: $crate::__private::BufMut>(
                &self,
                writer: &mut $crate::Writer<'_, __B>,
            ) -> $crate::Result<()> {
                writer.write::<[u8]>(self.as_bytes())
            }
        }

        $crate::__private::if_schema! {
            impl $crate::Describe for $span<'_> {
                fn describe(schema: &mut $crate::Schema) -> $crate::schema::Description {
                    schema.bytes_of::<[u8]>()
                }
            }
        }

        impl<'de: 'a, 'a> $crate::Unpack<'de> for $span<'a> {
            const SHAPE: $crate::Shape = $crate::Shape::COLLECTION;

            #[inline]
            fn unpack(reader: &mut $crate::Reader<'de>) -> $crate::Result<Self> {
                $crate::__private::read_span(
                    reader,
                    |bytes| Self::new(bytes),
                    |span| span.as_bytes().len(),
                )
            }
        }
    };
}

/// The spans of the built-in protocols. A user's own span asks for the same with `#[span(pack)]`.
#[cfg(feature = "derive")]
mod built_in {
    use crate::packet::{
        ArpSpan, EthernetSpan, Icmpv4Span, Icmpv6Span, Ipv4Span, Ipv6Span, TcpSpan, UdpSpan,
        VlanSpan,
    };

    __pack_as_bytes!(EthernetSpan);
    __pack_as_bytes!(VlanSpan);
    __pack_as_bytes!(ArpSpan);
    __pack_as_bytes!(Ipv4Span);
    __pack_as_bytes!(Ipv6Span);
    __pack_as_bytes!(TcpSpan);
    __pack_as_bytes!(UdpSpan);
    __pack_as_bytes!(Icmpv4Span);
    __pack_as_bytes!(Icmpv6Span);
}

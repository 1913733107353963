//! IP and MAC addresses: their octets in network order, whatever the byte order is.

use core::net::{Ipv4Addr, Ipv6Addr};

use crate::Result;
use crate::binary::{Layout, Reader, Sink, Source, WriteLayout, Writer};
use crate::primitives::MacAddr;

macro_rules! addresses {
    ($($address:ty, $size:literal;)*) => {$(
        impl WriteLayout for $address {
            const NESTS: bool = false;
            const FIXED_SIZE: Option<usize> = Some($size);

            #[inline]
            fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
                self.octets().write_to(writer)
            }
        }

        impl Layout for $address {
            const ALLOCATES: bool = false;

            #[inline]
            fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
                <[u8; $size]>::read_from(reader).map(Self::from)
            }
        }
    )*};
}

addresses! {
    Ipv4Addr, 4;
    Ipv6Addr, 16;
    MacAddr, 6;
}

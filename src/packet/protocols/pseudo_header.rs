//! Checksums that cover the IP addresses too.

use core::net::IpAddr;

use super::IpProtocol;
use crate::packet::checksum::Sum;

#[inline]
pub(super) fn address_sum(address: impl Into<IpAddr>) -> Sum {
    match address.into() {
        IpAddr::V4(address) => Sum::of(&address.octets()),
        IpAddr::V6(address) => Sum::of(&address.octets()),
    }
}

/// Computes the checksum of `segment` together with its pseudo-header. The pseudo-headers of IPv4
/// and IPv6 differ in layout but are summed the same way, so this serves both.
#[inline]
pub(super) fn checksum<A: Into<IpAddr>>(
    source: A,
    destination: A,
    protocol: IpProtocol,
    segment: &[u8],
) -> u16 {
    let addresses = address_sum(source).plus(address_sum(destination));
    let length = Sum::of(&(segment.len() as u32).to_be_bytes());
    addresses
        .plus(Sum::word(u8::from(protocol).into()))
        .plus(length)
        .plus(Sum::of(segment))
        .finish()
}

/// Generates the methods that TCP's and UDP's mutable spans share for rewriting ports and
/// addresses. The span must have port fields, and an `adjust_checksum` method that takes a `Sum`.
macro_rules! rewrites {
    () => {
        /// Sets the source port, and updates the checksum without reading the payload.
        #[inline(always)]
        pub fn rewrite_source_port(&mut self, port: u16) {
            self.adjust_checksum(Sum::word(port).plus(Sum::word(!self.source_port())));
            self.set_source_port(port);
        }

        /// Sets the destination port, and updates the checksum without reading the payload.
        #[inline(always)]
        pub fn rewrite_destination_port(&mut self, port: u16) {
            self.adjust_checksum(Sum::word(port).plus(Sum::word(!self.destination_port())));
            self.set_destination_port(port);
        }

        /// Updates the checksum for an IP address, source or destination, that was rewritten.
        #[inline]
        pub fn address_changed(&mut self, old: impl Into<IpAddr>, new: impl Into<IpAddr>) {
            self.adjust_checksum(super::address_sum(new).minus(super::address_sum(old)));
        }
    };
}
pub(super) use rewrites;

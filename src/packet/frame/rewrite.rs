//! Rewrites a frame in place, and keeps its checksums right.

use core::net::IpAddr;

use super::FrameMut;
use super::checksums::Route;
use crate::packet::support::Site;
use crate::packet::{Error, ErrorKind};

impl FrameMut<'_> {
    /// Computes and sets the checksums of the IPv4 header and of the transport layer. The transport
    /// checksum is left unchanged if some of the data that it covers is
    /// [not available](super::ChecksumStatus::Unverifiable).
    pub fn fill_checksums(&mut self) {
        if let Some(mut ip) = self.ipv4_mut() {
            ip.fill_checksum();
        }
        let addresses = self.as_frame().ok().and_then(|frame| frame.covered_addresses());
        let Some((source, destination)) = addresses else { return };
        if let Some(mut tcp) = self.tcp_mut() {
            tcp.fill_checksum(source, destination);
        } else if let Some(mut udp) = self.udp_mut() {
            udp.fill_checksum(source, destination);
        } else if let Some(mut icmp) = self.icmpv4_mut() {
            icmp.fill_checksum();
        } else if let (Some(mut icmp), IpAddr::V6(source), IpAddr::V6(destination)) =
            (self.icmpv6_mut(), source, destination)
        {
            icmp.fill_checksum(source, destination);
        }
    }

    /// Sets the source port. It fails if there is no TCP or UDP header.
    #[inline(always)]
    pub fn rewrite_source_port(&mut self, port: u16) -> Result<(), Error> {
        if let Some(mut tcp) = self.tcp_mut() {
            tcp.rewrite_source_port(port);
        } else {
            let missing = absent(&Site("Transport", "source_port"));
            self.udp_mut().ok_or(missing)?.rewrite_source_port(port);
        }
        Ok(())
    }

    /// Sets the destination port. It fails if there is no TCP or UDP header.
    #[inline(always)]
    pub fn rewrite_destination_port(&mut self, port: u16) -> Result<(), Error> {
        if let Some(mut tcp) = self.tcp_mut() {
            tcp.rewrite_destination_port(port);
        } else {
            let missing = absent(&Site("Transport", "destination_port"));
            self.udp_mut().ok_or(missing)?.rewrite_destination_port(port);
        }
        Ok(())
    }

    /// Sets the source address. It fails if there is no IP header of the address's version.
    pub fn rewrite_source_address(&mut self, address: impl Into<IpAddr>) -> Result<(), Error> {
        let new = address.into();
        let old = match new {
            IpAddr::V4(new) => {
                let mut ip = self.ipv4_mut().ok_or(absent(&Site("Ipv4", "source")))?;
                let old = ip.source();
                ip.rewrite_source(new);
                old.into()
            }
            IpAddr::V6(new) => {
                let mut ip = self.ipv6_mut().ok_or(absent(&Site("Ipv6", "source")))?;
                let old = ip.source();
                ip.set_source(new);
                old.into()
            }
        };
        // If the packet has a Mobile IPv6 home address, the transport checksum covers that address
        // instead of the source, and needs no update.
        if new.is_ipv4() || self.as_frame()?.home_address().is_none() {
            self.address_changed(old, new);
        }
        Ok(())
    }

    /// Sets the destination address. It fails if there is no IP header of the address's version.
    pub fn rewrite_destination_address(&mut self, address: impl Into<IpAddr>) -> Result<(), Error> {
        let new = address.into();
        let old = match new {
            IpAddr::V4(new) => {
                let mut ip = self.ipv4_mut().ok_or(absent(&Site("Ipv4", "destination")))?;
                let old = ip.destination();
                ip.rewrite_destination(new);
                old.into()
            }
            IpAddr::V6(new) => {
                let mut ip = self.ipv6_mut().ok_or(absent(&Site("Ipv6", "destination")))?;
                let old = ip.destination();
                ip.set_destination(new);
                old.into()
            }
        };
        // If the packet lists a route, the transport checksum covers the route's last hop instead
        // of the destination, and needs no update.
        if self.as_frame()?.route() == Route::Direct {
            self.address_changed(old, new);
        }
        Ok(())
    }

    fn address_changed(&mut self, old: IpAddr, new: IpAddr) {
        if let Some(mut tcp) = self.tcp_mut() {
            tcp.address_changed(old, new);
        } else if let Some(mut udp) = self.udp_mut() {
            udp.address_changed(old, new);
        } else if let (Some(mut icmp), IpAddr::V6(old), IpAddr::V6(new)) =
            (self.icmpv6_mut(), old, new)
        {
            icmp.address_changed(old, new);
        }
    }
}

#[inline]
fn absent(site: &'static Site) -> Error {
    Error::new(ErrorKind::NoSuchField, site, 0)
}

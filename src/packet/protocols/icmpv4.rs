//! The Internet Control Message Protocol of IPv4.

use core::net::Ipv4Addr;

use crate::packet::support::{Site, end_of};
use crate::packet::{Error, Field, PacketSpan, checksum};

/// An ICMPv4 message (RFC 792).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PacketSpan)]
pub struct Icmpv4<'a> {
    /// What the message is.
    pub message_type: Icmpv4Type,
    /// The subtype, whose meaning depends on the message type.
    pub code: u8,
    /// The checksum of the message.
    pub checksum: u16,
    /// Four bytes whose meaning depends on the type.
    pub rest_of_header: [u8; 4],
    /// The bytes after the header. In an error message, they quote the start of the packet that
    /// caused the error.
    pub payload: &'a [u8],
}

/// The type of an ICMPv4 message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PacketSpan)]
#[repr(u8)]
#[non_exhaustive]
pub enum Icmpv4Type {
    /// The answer to a ping.
    EchoReply = 0,
    /// A packet could not be delivered.
    DestinationUnreachable = 3,
    /// A request to send more slowly.
    SourceQuench = 4,
    /// There is a better router.
    Redirect = 5,
    /// A ping.
    EchoRequest = 8,
    /// A router announces itself.
    RouterAdvertisement = 9,
    /// A host looks for routers.
    RouterSolicitation = 10,
    /// A packet ran out of hops, or of time for its reassembly.
    TimeExceeded = 11,
    /// A packet's header was faulty.
    ParameterProblem = 12,
    /// A request for the time.
    TimestampRequest = 13,
    /// The time.
    TimestampReply = 14,
    /// A request for the subnet mask.
    AddressMaskRequest = 17,
    /// The subnet mask.
    AddressMaskReply = 18,
    /// Any other number.
    #[span(other)]
    Other(u8),
}
super::numbered!(Icmpv4Type: u8);

/// The fields of an ICMPv4 message that depend on its type. A request and its reply share one
/// variant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Icmpv4Message<'a> {
    /// A ping, or its answer.
    Echo {
        /// A number that distinguishes the senders on one host.
        identifier: u16,
        /// The number of the request.
        sequence_number: u16,
        /// The data that the reply echoes back.
        data: &'a [u8],
    },
    /// A packet could not be delivered.
    DestinationUnreachable {
        /// The largest packet size that the next hop accepts. It is meaningful only with code 4.
        next_hop_mtu: u16,
        /// The start of the packet.
        quoted: &'a [u8],
    },
    /// A request to send more slowly.
    SourceQuench {
        /// The start of the packet that was dropped.
        quoted: &'a [u8],
    },
    /// There is a better router.
    Redirect {
        /// The address of the better router.
        gateway: Ipv4Addr,
        /// The start of the packet.
        quoted: &'a [u8],
    },
    /// A router announces itself (RFC 1256).
    RouterAdvertisement {
        /// How long the entries stay valid, in seconds.
        lifetime: u16,
        /// The size of one entry, in bytes.
        entry_size: usize,
        /// The entries, each an address and then a preference.
        entries: &'a [u8],
    },
    /// A packet ran out of hops, or of time for its reassembly.
    TimeExceeded {
        /// The start of the packet.
        quoted: &'a [u8],
    },
    /// A packet's header was faulty.
    ParameterProblem {
        /// The offset of the faulty byte.
        pointer: u8,
        /// The start of the packet.
        quoted: &'a [u8],
    },
    /// A request for the time, or its answer. Times are milliseconds since midnight UT.
    Timestamp {
        /// A number that distinguishes the senders on one host.
        identifier: u16,
        /// The number of the request.
        sequence_number: u16,
        /// When the request was sent.
        originate: u32,
        /// When the request arrived.
        receive: u32,
        /// When the reply was sent.
        transmit: u32,
    },
    /// A request for the subnet mask, or its answer (RFC 950).
    AddressMask {
        /// A number that distinguishes the senders on one host.
        identifier: u16,
        /// The number of the request.
        sequence_number: u16,
        /// The mask.
        mask: Ipv4Addr,
    },
    /// A type with no fields of its own, or an unknown one.
    Other,
}

impl<'a> Icmpv4Span<'a> {
    /// Decodes the fields that depend on the message's type. It fails if the payload is too short
    /// for them.
    pub fn message(&self) -> Result<Icmpv4Message<'a>, Error> {
        use {Icmpv4Message as Message, Icmpv4Type as Type};
        let (rest, quoted) = (self.rest_of_header(), self.payload());
        let [identifier, sequence_number] = Field::read(&rest);
        let body = |size| {
            end_of(self.as_bytes(), Self::MIN_SIZE, Some(size), &Site("Icmpv4", "payload"))
                .map(|_| &quoted[..size])
        };
        Ok(match self.message_type() {
            Type::EchoRequest | Type::EchoReply => {
                Message::Echo { identifier, sequence_number, data: self.payload() }
            }
            Type::DestinationUnreachable => {
                Message::DestinationUnreachable { next_hop_mtu: u16::read(&rest[2..]), quoted }
            }
            Type::SourceQuench => Message::SourceQuench { quoted },
            Type::Redirect => Message::Redirect { gateway: rest.into(), quoted },
            Type::RouterAdvertisement => {
                let (count, entry_size) = (usize::from(rest[0]), usize::from(rest[1]) * 4);
                let (lifetime, entries) = (u16::read(&rest[2..]), body(count * entry_size)?);
                Message::RouterAdvertisement { lifetime, entry_size, entries }
            }
            Type::TimeExceeded => Message::TimeExceeded { quoted },
            Type::ParameterProblem => Message::ParameterProblem { pointer: rest[0], quoted },
            Type::TimestampRequest | Type::TimestampReply => {
                let [originate, receive, transmit] = Field::read(body(12)?);
                Message::Timestamp { identifier, sequence_number, originate, receive, transmit }
            }
            Type::AddressMaskRequest | Type::AddressMaskReply => {
                Message::AddressMask { identifier, sequence_number, mask: Field::read(body(4)?) }
            }
            Type::RouterSolicitation | Type::Other(_) => Message::Other,
        })
    }

    /// Whether the checksum is right.
    #[inline]
    pub fn verify_checksum(&self) -> bool {
        checksum(self.as_bytes()) == 0
    }
}

impl Icmpv4SpanMut<'_> {
    /// Computes the checksum, and sets it.
    #[inline]
    pub fn fill_checksum(&mut self) {
        self.set_checksum(0);
        self.set_checksum(checksum(self.as_bytes()));
    }
}

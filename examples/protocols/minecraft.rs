//! The first packet of a Minecraft connection: varints, a size before the packet, and packets that are unknown.

use spanpack::Result;
use spanpack::binary::Layout;

#[derive(Layout, Debug, PartialEq)]
struct Frame(#[layout(prefix = varint)] Packet);

#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian, varint)]
#[repr(i32)]
enum Packet {
    Handshake {
        #[layout(varint)]
        protocol_version: i32,
        #[layout(assert = address.chars().count() <= 255)]
        address: String,
        port: u16,
        #[layout(varint)]
        intent: Intent,
    } = 0,
    #[layout(other)]
    Unknown {
        id: i32,
        #[layout(rest)]
        data: Vec<u8>,
    },
}

#[derive(Layout, Debug, PartialEq)]
enum Intent {
    Status = 1,
    Login = 2,
    Transfer = 3,
}

/// The protocol's documentation has no whole packet, so these are put together from its table of fields.
pub fn try_out() -> Result<()> {
    let handshake = |protocol_version, intent| {
        Frame(Packet::Handshake {
            protocol_version,
            address: "localhost".into(),
            port: 25565,
            intent,
        })
    };
    super::check(handshake(758, Intent::Login), "10 00 F605 09 6C6F63616C686F7374 63DD 02")?;
    super::check(handshake(-1, Intent::Status), "13 00 FFFFFFFF0F 09 6C6F63616C686F7374 63DD 01")?;
    super::check(Frame(Packet::Unknown { id: 128, data: vec![7] }), "03 8001 07")
}

//! MQTT 3.1.1's CONNECT and PUBLISH: a tag in half a byte, a varint size, and fields that flags make present.

use spanpack::Result;
use spanpack::binary::Layout;

#[derive(Layout, Debug, PartialEq)]
struct Packet {
    #[layout(bits = 4)]
    kind: u8,
    #[layout(bits = 4)]
    flags: u8,
    /// A PUBLISH has an id only if the QoS in its flags is above 0, so it has two variants.
    #[layout(tag = if kind == 3 && flags & 6 != 0 { 0x13 } else { kind }, prefix = varint)]
    body: Body,
}

#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian, prefix = u16)]
#[repr(u8)]
enum Body {
    Connect(Connect) = 1,
    Publish {
        topic: String,
        #[layout(rest)]
        message: Vec<u8>,
    } = 3,
    PublishWithId {
        topic: String,
        id: u16,
        #[layout(rest)]
        message: Vec<u8>,
    } = 0x13,
    PingRequest = 12,
    #[layout(other)]
    Unknown(#[layout(rest)] Vec<u8>),
}

#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian, prefix = u16, start = b"\0\x04MQTT")]
struct Connect {
    #[layout(assert = level == 4)]
    level: u8,
    flags: Flags,
    keep_alive: u16,
    client_id: String,
    #[layout(when = flags.will)]
    will: Option<Will>,
    #[layout(when = flags.user_name)]
    user_name: Option<String>,
    #[layout(when = flags.password)]
    password: Option<Vec<u8>>,
}

#[derive(Layout, Debug, Default, PartialEq)]
#[layout(assert = will_qos < 3 && !reserved)]
struct Flags {
    #[layout(bits = 1)]
    user_name: bool,
    #[layout(bits = 1)]
    password: bool,
    #[layout(bits = 1)]
    will_retain: bool,
    #[layout(bits = 2)]
    will_qos: u8,
    #[layout(bits = 1)]
    will: bool,
    #[layout(bits = 1)]
    clean_session: bool,
    #[layout(bits = 1)]
    reserved: bool,
}

#[derive(Layout, Debug, PartialEq)]
struct Will {
    topic: String,
    message: Vec<u8>,
}

/// The ten bytes after the size are the standard's example of a variable header, in its section 3.1.2.
pub fn try_out() -> Result<()> {
    let connect = Connect {
        level: 4,
        flags: Flags {
            user_name: true,
            password: true,
            will_qos: 1,
            will: true,
            clean_session: true,
            ..Flags::default()
        },
        keep_alive: 10,
        client_id: "c".into(),
        will: Some(Will { topic: "a/b".into(), message: b"!".into() }),
        user_name: Some("u".into()),
        password: Some(b"p".into()),
    };
    super::check(
        Packet { kind: 1, flags: 0, body: Body::Connect(connect) },
        "10 1B 00044D515454 04 CE 000A 000163 0003612F62 000121 000175 000170",
    )?;
    // The topic and the id are the example in section 3.3.2.
    let body = Body::PublishWithId { topic: "a/b".into(), id: 10, message: b"!".into() };
    super::check(Packet { kind: 3, flags: 2, body }, "32 08 0003612F62 000A 21")?;
    let body = Body::Publish { topic: "a/b".into(), message: b"!".into() };
    super::check(Packet { kind: 3, flags: 0, body }, "30 06 0003612F62 21")?;
    super::check(Packet { kind: 12, flags: 0, body: Body::PingRequest }, "C0 00")?;
    super::check(Packet { kind: 4, flags: 0, body: Body::Unknown(vec![0, 7]) }, "40 02 0007")
}

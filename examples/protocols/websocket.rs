//! A WebSocket frame (RFC 6455): bit fields, and a length in one of three widths.

use spanpack::Result;
use spanpack::binary::Layout;

#[derive(Layout, Debug, Default, PartialEq)]
#[layout(big_endian)]
struct Frame {
    #[layout(bits = 1)]
    is_final: bool,
    #[layout(bits = 3)]
    reserved: u8,
    #[layout(bits = 4)]
    opcode: Opcode,
    #[layout(bits = 1)]
    is_masked: bool,
    #[layout(bits = 7)]
    len: u8,
    #[layout(when = len == 126, size_of = payload, assert = len16 > 125)]
    len16: Option<u16>,
    #[layout(when = len == 127, size_of = payload, assert = len64 > 0xFFFF)]
    len64: Option<u64>,
    #[layout(when = is_masked)]
    mask: Option<[u8; 4]>,
    /// As it is on the wire, so masked if there is a mask.
    #[layout(size = match len { 126 => len16, 127 => len64, short => short })]
    payload: Vec<u8>,
}

#[derive(Layout, Debug, Default, PartialEq)]
enum Opcode {
    Continuation = 0,
    #[default]
    Text = 1,
    Binary = 2,
    Close = 8,
    Ping = 9,
    Pong = 10,
}

/// The examples of the RFC's section 5.7.
pub fn try_out() -> Result<()> {
    let whole =
        |opcode, len, payload| Frame { is_final: true, opcode, len, payload, ..Frame::default() };
    super::check(whole(Opcode::Text, 5, b"Hello".into()), "81 05 48656C6C6F")?;
    super::check(Frame { len: 3, payload: b"Hel".into(), ..Frame::default() }, "01 03 48656C")?;

    let mask = [0x37, 0xFA, 0x21, 0x3D];
    let masked = b"Hello".iter().zip(mask.iter().cycle()).map(|(byte, key)| byte ^ key).collect();
    let pong = Frame { is_masked: true, mask: Some(mask), ..whole(Opcode::Pong, 5, masked) };
    super::check(pong, "8A 85 37FA213D 7F9F4D5158")?;

    let medium = Frame { len16: Some(256), ..whole(Opcode::Binary, 126, vec![7; 256]) };
    super::check(medium, &format!("82 7E 0100 {}", "07".repeat(256)))?;
    let long = Frame { len64: Some(65536), ..whole(Opcode::Binary, 127, vec![7; 65536]) };
    super::check(long, &format!("82 7F 0000000000010000 {}", "07".repeat(65536)))
}

//! A Modbus RTU frame: it has no length, and ends in a CRC of the other byte order.

use spanpack::binary::{Layout, checksum};
use spanpack::{ErrorKind, Result};

#[derive(Layout, Debug, PartialEq)]
#[layout(big_endian)]
struct Frame<Message> {
    address: u8,
    #[layout(rest)]
    message: Message,
    #[layout(little_endian, checksum = checksum::crc16_modbus)]
    crc: u16,
}

#[derive(Layout, Debug, PartialEq)]
#[repr(u8)]
enum Request {
    ReadHoldingRegisters {
        first: u16,
        count: u16,
    } = 3,
    ReadExceptionStatus = 7,
    #[layout(other)]
    Unknown(u8, #[layout(rest)] Vec<u8>),
}

#[derive(Layout, Debug, PartialEq)]
#[repr(u8)]
enum Response {
    ReadHoldingRegisters(#[layout(byte_prefix = u8)] Vec<u16>) = 3,
}

/// The first is the serial line specification's example of a CRC. The rest are Simply Modbus's examples.
pub fn try_out() -> Result<()> {
    super::check(
        Frame { address: 2, message: Request::ReadExceptionStatus, crc: 0x1241 },
        "02 07 4112",
    )?;
    let message = Request::ReadHoldingRegisters { first: 107, count: 3 };
    super::check(Frame { address: 17, message, crc: 0x8776 }, "11 03 006B 0003 7687")?;
    let message = Response::ReadHoldingRegisters(vec![0xAE41, 0x5652, 0x4340]);
    super::check(Frame { address: 17, message, crc: 0xAD49 }, "11 03 06 AE41 5652 4340 49AD")?;
    let message = Request::Unknown(6, vec![0, 1, 0, 3]);
    super::check(Frame { address: 17, message, crc: 0x9B9A }, "11 06 0001 0003 9A9B")?;

    let damaged = Frame::<Request>::from_bytes([0x03, 0x07, 0x41, 0x12]);
    assert_eq!(damaged.map_err(|error| error.kind()), Err(ErrorKind::ChecksumMismatch));
    Ok(())
}

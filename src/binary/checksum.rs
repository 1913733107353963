//! Checksums, for `#[layout(checksum = ...)]` or to call directly.
//!
//! Any `fn(&[u8]) -> number` can stand where these do. The CRCs need the `crc` feature; for one
//! that is not here, call the `crc` crate in a function or a closure.
//!
//! ```
//! use spanpack::binary::checksum;
//!
//! assert_eq!(checksum::fletcher16(b"abcde"), 0xC8F0);
//! ```

/// The sum of the bytes, modulo 2⁸.
pub fn sum8(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

/// The sum of the bytes, modulo 2¹⁶.
pub fn sum16(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

/// The sum of the bytes, modulo 2³².
pub fn sum32(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

/// The XOR of the bytes, as in NMEA sentences. Some devices call it BCC, or even LRC.
pub fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// The longitudinal redundancy check of Modbus ASCII and Intel HEX: the negated sum of the bytes.
pub fn lrc(bytes: &[u8]) -> u8 {
    sum8(bytes).wrapping_neg()
}

/// Fletcher-16, with the sum of sums in the high byte.
pub fn fletcher16(bytes: &[u8]) -> u16 {
    let (mut low, mut high) = (0u32, 0u32);
    // A block of 4096 bytes cannot overflow the sums, so they are reduced only once per block.
    for block in bytes.chunks(4096) {
        for &byte in block {
            low += u32::from(byte);
            high += low;
        }
        (low, high) = (low % 255, high % 255);
    }
    (high << 8 | low) as u16
}

macro_rules! crcs {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $algorithm:ident;)*) => {$(
        $(#[$doc])*
        #[cfg(feature = "crc")]
        pub fn $name(bytes: &[u8]) -> $type {
            type Crc = crc::Crc<$type, crc::Table<16>>;
            static CRC: Crc = Crc::new(&crc::$algorithm);
            CRC.checksum(bytes)
        }
    )*};
}
crcs! {
    /// CRC-16/ARC, which is often just called CRC-16.
    crc16_arc: u16 = CRC_16_ARC;
    /// CRC-16/IBM-3740, better known as CCITT-FALSE.
    crc16_ccitt_false: u16 = CRC_16_IBM_3740;
    /// CRC-16/MODBUS.
    crc16_modbus: u16 = CRC_16_MODBUS;
    /// CRC-16/XMODEM.
    crc16_xmodem: u16 = CRC_16_XMODEM;
    /// The CRC-32 of Ethernet, zip and PNG.
    crc32: u32 = CRC_32_ISO_HDLC;
    /// CRC-32C, of iSCSI and SCTP.
    crc32c: u32 = CRC_32_ISCSI;
}

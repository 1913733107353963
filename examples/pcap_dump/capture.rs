//! Reads the frames of a capture file of either kind, gzipped or not.

use std::error::Error;
use std::io::{self, BufReader, Read};

use flate2::read::MultiGzDecoder;
use spanpack::ErrorKind;
use spanpack::binary::{ByteOrder, Layout, Reader, Source};

/// One frame, as far as it was captured.
pub struct Captured {
    /// The file's number for what the bytes start with.
    pub link_type: u16,
    pub bytes: Vec<u8>,
    pub wire_len: u32,
}

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
/// For times in microseconds, for times in nanoseconds, and for the longer records of some Linux tools.
const PCAP_MAGICS: [u32; 3] = [0xA1B2_C3D4, 0xA1B2_3C4D, 0xA1B2_CD34];
const SECTION: u32 = 0x0A0D_0D0A;

/// Calls `visit` with each frame that is whole, in order.
pub fn each_frame(
    file: impl Read,
    mut visit: impl FnMut(Captured) -> io::Result<()>,
) -> Result<(), Box<dyn Error>> {
    let mut reader = Reader::from_stream(BufReader::new(unzipped(file)?));
    let mut frames = 0u64;
    let visit = |frame| {
        frames += 1;
        Ok(visit(frame)?)
    };
    let magic = match reader.is_at_end() {
        Ok(true) => return Err("the file is empty".into()),
        has_bytes => has_bytes.and_then(|_| reader.peek::<u32>()),
    };
    let outcome = match magic {
        Ok(SECTION) => read_pcapng(&mut reader, visit),
        Ok(magic) if PCAP_MAGICS.contains(&magic) => read_pcap(&mut reader, visit),
        Ok(magic) if PCAP_MAGICS.contains(&magic.swap_bytes()) => {
            read_pcap(reader.set_byte_order(ByteOrder::Big), visit)
        }
        Ok(_) => return Err("it is no pcap or pcapng file".into()),
        Err(error) => Err(error),
    };
    outcome.map_err(|error| {
        let cause = error.source().and_then(|source| source.downcast_ref::<io::Error>());
        let whole =
            if frames == 1 { "1 whole frame".into() } else { format!("{frames} whole frames") };
        match (error.kind(), cause.map(io::Error::kind)) {
            (_, Some(io::ErrorKind::BrokenPipe)) => {
                io::Error::from(io::ErrorKind::BrokenPipe).into()
            }
            (ErrorKind::UnexpectedEnd, _) | (_, Some(io::ErrorKind::UnexpectedEof)) => {
                format!("the file is cut short, after {whole}: {error}").into()
            }
            _ => {
                format!("after {whole}: {}", cause.map_or(error.to_string(), io::Error::to_string))
                    .into()
            }
        }
    })
}

fn unzipped<'a>(mut file: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut magic = Vec::new();
    file.by_ref().take(2).read_to_end(&mut magic)?;
    let (is_gzip, file) = (magic == GZIP_MAGIC, io::Cursor::new(magic).chain(file));
    Ok(if is_gzip { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}

#[derive(Layout)]
struct PcapHeader {
    magic: u32,
    /// Its high bits say whether frames keep their checksum.
    #[layout(pad_before = 16)]
    link_type: u32,
}

#[derive(Layout)]
struct PcapRecord {
    #[layout(pad_before = 8)]
    captured_len: u32,
    wire_len: u32,
}

fn read_pcap(
    reader: &mut Reader<impl Source>,
    mut visit: impl FnMut(Captured) -> spanpack::Result<()>,
) -> spanpack::Result<()> {
    let header: PcapHeader = reader.read()?;
    let extra_len = if header.magic == PCAP_MAGICS[2] { 8 } else { 0 };
    while !reader.is_at_end()? {
        let PcapRecord { captured_len, wire_len } = reader.read()?;
        let bytes = reader.skip(extra_len)?.read_bytes(captured_len as usize)?;
        visit(Captured { link_type: header.link_type as u16, bytes, wire_len })?;
    }
    Ok(())
}

#[derive(Layout)]
struct Block {
    kind: u32,
    len: u32,
    #[layout(tag = kind, size = len - 12)]
    body: Body,
    #[layout(assert = len_again == len)]
    len_again: u32,
}

/// Options are left as bytes, so that a comment or a name may be in any encoding.
#[derive(Layout)]
#[repr(u32)]
enum Body {
    Interface {
        link_type: u16,
        #[layout(pad_before = 2)]
        snap_len: u32,
        #[layout(rest)]
        options: Vec<u8>,
    } = 1,
    ObsoletePacket(#[layout(pad_after = 2)] u16, Packet) = 2,
    SimplePacket {
        wire_len: u32,
        #[layout(rest)]
        padded: Vec<u8>,
    } = 3,
    EnhancedPacket(u32, Packet) = 6,
    #[layout(other)]
    Other(#[layout(rest)] Vec<u8>),
}

#[derive(Layout)]
struct Packet {
    #[layout(pad_before = 8, size_of = bytes)]
    captured_len: u32,
    wire_len: u32,
    bytes: Vec<u8>,
    #[layout(rest)]
    padding_and_options: Vec<u8>,
}

fn read_pcapng(
    reader: &mut Reader<impl Source>,
    mut visit: impl FnMut(Captured) -> spanpack::Result<()>,
) -> spanpack::Result<()> {
    let mut interfaces: Vec<(u16, u32)> = Vec::new();
    while !reader.is_at_end()? {
        // Each section has a byte order and interfaces of its own.
        if reader.peek::<u32>()? == SECTION {
            let is_big = reader.peek::<[u8; 12]>()?[8] == 0x1A;
            reader.set_byte_order(if is_big { ByteOrder::Big } else { ByteOrder::Little });
            interfaces.clear();
        }
        let (interface, mut bytes, wire_len, is_padded) = match reader.read::<Block>()?.body {
            Body::EnhancedPacket(interface, packet) => {
                (interface, packet.bytes, packet.wire_len, false)
            }
            Body::ObsoletePacket(interface, packet) => {
                (interface.into(), packet.bytes, packet.wire_len, false)
            }
            Body::SimplePacket { wire_len, padded } => (0, padded, wire_len, true),
            Body::Interface { link_type, snap_len, .. } => {
                interfaces.push((link_type, if snap_len == 0 { u32::MAX } else { snap_len }));
                continue;
            }
            Body::Other(_) => continue,
        };
        let unknown = || {
            spanpack::Error::custom(format!(
                "a packet names interface {interface}, which is not described"
            ))
        };
        let &(link_type, snap_len) = interfaces.get(interface as usize).ok_or_else(unknown)?;
        if is_padded {
            bytes.truncate(wire_len.min(snap_len) as usize);
        }
        visit(Captured { link_type, bytes, wire_len })?;
    }
    Ok(())
}

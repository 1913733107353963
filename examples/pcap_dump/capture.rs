//! Reads the frames of either kind of capture file.

use std::error::Error;
use std::io::{self, Read};

use pcap_file::DataLink;
use pcap_file::pcap::PcapReader;
use pcap_file::pcapng::{Block, PcapNgReader};

const PCAPNG_MAGIC: [u8; 4] = *b"\n\r\r\n";

/// Calls `visit` with each frame's captured bytes and its length on the wire.
pub fn each_frame(
    mut file: impl Read,
    mut visit: impl FnMut(&[u8], usize) -> io::Result<()>,
) -> Result<(), Box<dyn Error>> {
    let mut magic = [0; 4];
    file.read_exact(&mut magic)?;
    let file = magic.chain(file);
    if magic != PCAPNG_MAGIC {
        let mut reader = PcapReader::new(file)?;
        require_ethernet(reader.header().datalink)?;
        // Raw, because offloaded frames may be longer than the file's snap length.
        while let Some(packet) = reader.next_raw_packet().transpose()? {
            visit(&packet.data, packet.orig_len as usize)?;
        }
        return Ok(());
    }
    let mut reader = PcapNgReader::new(file)?;
    while let Some((block, state)) = reader.next_block().transpose()? {
        let (interface, bytes, wire_len) = match &block {
            Block::EnhancedPacket(p) => (p.interface_id, &p.data[..], p.original_len),
            Block::Packet(p) => (p.interface_id.into(), &p.data[..], p.original_len),
            Block::SimplePacket(p) => (0, &p.data[..], p.original_len),
            _ => continue,
        };
        let interface = state.interfaces().get(interface as usize);
        require_ethernet(interface.ok_or("a packet names an unknown interface")?.linktype)?;
        // A simple packet's data includes the block's padding.
        visit(bytes.get(..wire_len as usize).unwrap_or(bytes), wire_len as usize)?;
    }
    Ok(())
}

fn require_ethernet(link: DataLink) -> Result<(), String> {
    match link {
        DataLink::ETHERNET => Ok(()),
        other => Err(format!("the link type is {other:?}, not Ethernet")),
    }
}

//! One world to 1,000 connections: nothing may be lost, and memory must stay flat.

use std::io;
use std::time::{Duration, Instant};

use spanpack::buffer::Pool;
use spanpack::io::{FrameReader, FrameWriter, freeze};
use tokio::net::TcpStream;

use crate::Workload;
use crate::links::{runtime, socket_pair};

const CONNECTIONS: usize = 1000;
/// The bytes of each tick's messages. The last is large enough to be linked instead of copied.
const SIZES: [usize; 4] = [40, 200, 1200, 6000];
const STAGES: usize = 10;

pub fn run(workload: Workload) -> io::Result<()> {
    let bounded = async {
        tokio::time::timeout(Duration::from_secs(120), broadcast(workload.pick(50, 1))).await?
    };
    runtime()?.block_on(bounded)
}

async fn broadcast(ticks_a_stage: usize) -> io::Result<()> {
    let (mut writers, mut readers) = (Vec::new(), Vec::new());
    for opened in 0..CONNECTIONS {
        let [near, far] = socket_pair().map_err(|error| {
            io::Error::other(format!(
                "only {opened} of {CONNECTIONS} connections could be opened ({error}); each takes two files, so try `ulimit -n 4096`"
            ))
        })?;
        writers.push(FrameWriter::new(TcpStream::from_std(near)?));
        readers.push(tokio::spawn(subscribe(TcpStream::from_std(far)?)));
    }

    println!("broadcast to {CONNECTIONS} connections");
    let (start, mut sent) = (Instant::now(), 0);
    for _ in 0..STAGES {
        for _ in 0..ticks_a_stage {
            let mut messages = Vec::new();
            for size in SIZES {
                messages.push(freeze(&(sent, vec![sent as u8; size]))?);
                sent += 1;
            }
            for writer in &mut writers {
                messages.iter().try_for_each(|message| writer.queue_payload(message.clone()))?;
                writer.flush().await?;
            }
        }
        let pool = Pool::shared().stats();
        println!(
            "  {sent:>6} messages each: resident {}, {} KiB in the pool, {} chunks ever allocated",
            resident().as_deref().unwrap_or("unknown"),
            pool.kept_bytes >> 10,
            pool.allocated_chunks,
        );
    }
    drop(writers);
    for reader in readers {
        assert_eq!(reader.await??, sent, "a connection lost messages");
    }
    let delivered = sent * CONNECTIONS;
    let rate = delivered as f64 / start.elapsed().as_secs_f64();
    println!("  {delivered} delivered in order, none lost, {rate:.0} a second");
    Ok(())
}

/// Checks every message, and gives their number.
async fn subscribe(socket: TcpStream) -> spanpack::Result<usize> {
    let (mut reader, mut received) = (FrameReader::new(socket), 0);
    while let Some((number, body)) = reader.recv_ref::<(usize, &[u8])>().await? {
        assert_eq!((number, body.len()), (received, SIZES[received % SIZES.len()]));
        assert_eq!(body.iter().fold(0, |wrong, byte| wrong | byte ^ received as u8), 0);
        received += 1;
    }
    Ok(received)
}

/// The process's resident memory, where Linux tells it.
fn resident() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().to_owned())
}

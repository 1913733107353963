//! One link with no tick to wait for: the game's broadcasts, as fast as they can be sent and read.

use std::time::{Duration, Instant};

use spanpack::io::{FrameReader, FrameWriter};
use tokio::net::{TcpListener, TcpStream};

use crate::protocol::{Avatar, FromServer};
use crate::{Outcome, PLAYERS};

const BYTES_A_WRITE: usize = 32 << 10;

/// Every fourth message is a line of chat, and the others are snapshots of one to eight avatars.
fn message(number: u32, avatars: &[Avatar]) -> FromServer<'_> {
    let player = number as usize % PLAYERS.len();
    match number % 4 {
        0 => FromServer::Chat { player: number, name: PLAYERS[player], text: "to the west gate" },
        _ => FromServer::Snapshot { tick: number, avatars: &avatars[..=player] },
    }
}

fn world() -> [Avatar; PLAYERS.len()] {
    std::array::from_fn(|player| Avatar { inputs_applied: player as u32, x: 1.5, y: -2.0 })
}

/// Floods a link for this long, and gives the messages and the bytes that crossed it.
pub async fn run(time: Duration) -> Outcome<(u64, usize)> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let sender = tokio::spawn(send(TcpStream::connect(listener.local_addr()?).await?, time));
    let mut reader = FrameReader::new(listener.accept().await?.0);
    let (avatars, mut received) = (world(), 0);
    while let Some(arrived) = reader.recv_ref::<FromServer>().await? {
        assert_eq!(arrived, message(received, &avatars));
        received += 1;
    }
    let (sent, bytes) = sender.await??;
    assert_eq!(received, sent);
    Ok((received.into(), bytes))
}

async fn send(socket: TcpStream, time: Duration) -> Outcome<(u32, usize)> {
    let (mut writer, avatars) = (FrameWriter::new(socket), world());
    let (start, mut sent, mut bytes) = (Instant::now(), 0, 0);
    while start.elapsed() < time {
        while writer.queued_len() < BYTES_A_WRITE {
            writer.queue(&message(sent, &avatars))?;
            sent += 1;
        }
        bytes += writer.queued_len();
        writer.flush().await?;
    }
    Ok((sent, bytes))
}

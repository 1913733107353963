//! A player who walks, chats, and checks the server's word against their own prediction.

use std::collections::HashMap;
use std::net::SocketAddr;
use std::time::Instant;

use spanpack::io::{FrameReader, FrameWriter};
use spanpack::{deserialize_from, serialize_to};
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;

use crate::Outcome;
use crate::protocol::{Avatar, FromPlayer, FromServer, Login, Welcome};

const INPUTS_A_TICK: u32 = 32;
const TICKS_A_CHAT: u32 = 25;
const HEADER_LEN: usize = 4;

/// One player's traffic after the login.
#[derive(Default)]
pub struct Tally {
    pub sent: u64,
    pub received: u64,
    pub bytes: usize,
}

fn step(player: u32, sequence: u32) -> [i8; 2] {
    [((sequence + player) % 4) as i8 - 1, (sequence % 5) as i8 - 2]
}

fn line(name: &str, number: u32) -> String {
    format!("{name} says: gg ×{number}")
}

/// Plays until `end`, and then listens until the server closes.
pub async fn play(server: SocketAddr, name: &'static str, end: Instant) -> Outcome<Tally> {
    let mut socket = TcpStream::connect(server).await?;
    socket.set_nodelay(true)?;
    serialize_to(&mut socket, &Login { name: name.into() }).await?;
    let Welcome { player, motto } = deserialize_from(&mut socket).await?;
    assert!(motto.ends_with(name));

    let (from_server, to_server) = socket.split();
    let (mut reader, mut writer) = (FrameReader::new(from_server), FrameWriter::new(to_server));
    let (mut tally, mut predicted) = (Tally::default(), Avatar::default());
    let (mut last_tick, mut inputs_sent, mut lines_sent) = (0, 0, 0);
    let mut lines_heard = HashMap::from([(player, 0)]);
    let mut is_playing = true;

    while let Some(frame) = reader.recv_frame().await? {
        tally.received += 1;
        tally.bytes += HEADER_LEN + frame.payload().len();
        match frame.decode_ref()? {
            FromServer::Chat { player, name, text } => {
                let heard = lines_heard.entry(player).or_insert(0);
                assert_eq!(text, line(name, *heard));
                *heard += 1;
                continue;
            }
            FromServer::Snapshot { tick, avatars } => {
                last_tick += 1;
                let actual = avatars[player as usize];
                (predicted.inputs_applied..actual.inputs_applied)
                    .for_each(|sequence| predicted.walk(step(player, sequence)));
                assert_eq!((tick, actual), (last_tick, predicted));
            }
        }
        if !is_playing {
            continue;
        }
        for sequence in inputs_sent..inputs_sent + INPUTS_A_TICK {
            writer.queue(&FromPlayer::Input { sequence, step: step(player, sequence) })?;
        }
        inputs_sent += INPUTS_A_TICK;
        if last_tick % TICKS_A_CHAT == 1 {
            writer.queue(&FromPlayer::Chat { text: &line(name, lines_sent) })?;
            lines_sent += 1;
        }
        tally.bytes += writer.queued_len();
        writer.flush().await?;
        if Instant::now() >= end {
            is_playing = false;
            writer.get_mut().shutdown().await?;
        }
    }
    assert_eq!((predicted.inputs_applied, lines_heard[&player]), (inputs_sent, lines_sent));
    Ok(Tally { sent: (inputs_sent + lines_sent).into(), ..tally })
}

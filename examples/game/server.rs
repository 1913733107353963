//! One task owns the world. Each player has a task that reads and one that writes.

use std::time::Duration;

use spanpack::bytes::Bytes;
use spanpack::io::{FrameReader, FrameWriter, freeze};
use spanpack::{Options, serialize_to};
use tokio::net::TcpListener;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio::task::JoinSet;

use crate::Outcome;
use crate::protocol::{Avatar, FromPlayer, FromServer, Login, Welcome};

const TICK: Duration = Duration::from_millis(2);
/// Players are strangers, and have nothing long to say.
const STRICT: Options = Options::new().with_max_frame_len(1024);
/// A player who falls this many broadcasts behind is dropped, so that nobody waits for them.
const BACKLOG: usize = 4096;

enum Event {
    Step { player: u32, step: [i8; 2] },
    Broadcast(Bytes),
}

/// Runs a match until all its players have left, and gives the number of broadcasts.
pub async fn host(listener: TcpListener, players: usize) -> Outcome<u64> {
    let (events, inbox) = mpsc::channel(1024);
    let (mut outboxes, mut links) = (Vec::new(), JoinSet::new());
    for player in 0..players as u32 {
        let (mut socket, _) = listener.accept().await?;
        socket.set_nodelay(true)?;
        let Login { name } = STRICT.deserialize_from(&mut socket).await?;
        serialize_to(&mut socket, &Welcome { player, motto: format!("Good luck, {name}") }).await?;

        let (from_player, to_player) = socket.into_split();
        let (outbox, broadcasts) = mpsc::channel(BACKLOG);
        outboxes.push(outbox);
        links.spawn(listen(from_player, player, name, events.clone()));
        links.spawn(forward(broadcasts, to_player));
    }
    drop(events);
    let broadcasts = simulate(inbox, outboxes).await?;
    while let Some(link) = links.join_next().await {
        link??;
    }
    Ok(broadcasts)
}

async fn simulate(mut inbox: Receiver<Event>, mut outboxes: Vec<Sender<Bytes>>) -> Outcome<u64> {
    let mut avatars = vec![Avatar::default(); outboxes.len()];
    let mut clock = tokio::time::interval(TICK);
    let (mut tick, mut broadcasts, mut is_over) = (0, 0, false);
    while !is_over {
        let event = tokio::select! {
            _ = clock.tick() => None,
            event = inbox.recv() => {
                is_over = event.is_none();
                event
            }
        };
        let message = match event {
            Some(Event::Step { player, step }) => {
                avatars[player as usize].walk(step);
                continue;
            }
            Some(Event::Broadcast(message)) => message,
            None => {
                tick += 1;
                // Encoded once, however many players there are.
                freeze(&FromServer::Snapshot { tick, avatars: &avatars })?
            }
        };
        outboxes.retain(|outbox| outbox.try_send(message.clone()).is_ok());
        broadcasts += 1;
    }
    Ok(broadcasts)
}

async fn listen(
    socket: OwnedReadHalf,
    player: u32,
    name: String,
    events: Sender<Event>,
) -> Outcome<()> {
    let mut reader = FrameReader::with_options(socket, &STRICT);
    let mut expected = 0;
    while let Some(message) = reader.recv_ref::<FromPlayer>().await? {
        let event = match message {
            FromPlayer::Input { sequence, step } if sequence == expected => {
                expected += 1;
                Event::Step { player, step }
            }
            FromPlayer::Input { .. } => return Err(format!("{name} skipped an input").into()),
            FromPlayer::Chat { text } => {
                Event::Broadcast(freeze(&FromServer::Chat { player, name: &name, text })?)
            }
        };
        events.send(event).await?;
    }
    Ok(())
}

/// Sends all the broadcasts that have gathered in one write.
async fn forward(mut broadcasts: Receiver<Bytes>, socket: OwnedWriteHalf) -> Outcome<()> {
    let mut writer = FrameWriter::new(socket);
    let mut batch = Vec::new();
    while broadcasts.recv_many(&mut batch, BACKLOG).await > 0 {
        batch.drain(..).try_for_each(|message| writer.queue_payload(message))?;
        writer.flush().await?;
    }
    Ok(())
}

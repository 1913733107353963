//! A server on loopback for a page that joins over WebSocket. `--schema` prints the schema of its messages.

mod messages;
mod world;

use std::error::Error;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use axum::body::Bytes;
use axum::extract::ws::{CloseFrame, Message, WebSocket, close_code};
use axum::extract::{Path, State, WebSocketUpgrade};
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use spanpack::Schema;
use tokio::net::TcpListener;
use tokio::sync::watch;

use messages::{Event, Request, Team};
use world::World;

const TICK: Duration = Duration::from_millis(33);
const LONGEST_REQUEST: usize = 1024;
/// Where `tsc` puts the page's scripts.
const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/web");

struct Game {
    world: Mutex<World>,
    /// The latest snapshot, encoded once for everyone. A slow page skips those between.
    snapshots: watch::Sender<Bytes>,
}

impl Game {
    fn world(&self) -> MutexGuard<'_, World> {
        self.world.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    if std::env::args().any(|argument| argument == "--schema") {
        print!("{}", Schema::new().with::<Request>().with::<Event>().to_json()?);
        return Ok(());
    }
    let game = Arc::new(Game {
        world: Mutex::new(World::with_bots()),
        snapshots: watch::Sender::default(),
    });
    let routes = axum::Router::new()
        .route("/", get(Html(include_str!("../web/index.html"))))
        .route("/play", get(upgrade))
        .route("/{script}", get(script))
        .with_state(game.clone());
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    println!("Open http://{}/", listener.local_addr()?);
    tokio::select! {
        served = axum::serve(listener, routes) => Ok(served?),
        ticked = tick(&game) => Ok(ticked?),
    }
}

async fn tick(game: &Game) -> spanpack::Result<()> {
    let mut ticks = tokio::time::interval(TICK);
    loop {
        ticks.tick().await;
        game.snapshots.send_replace(spanpack::serialize(&game.world().step())?.into());
    }
}

async fn script(Path(name): Path<String>) -> Response {
    if !matches!(name.as_str(), "client.js" | "messages.js") {
        return StatusCode::NOT_FOUND.into_response();
    }
    match std::fs::read(format!("{SCRIPTS}/{name}")) {
        Ok(code) => ([(header::CONTENT_TYPE, "text/javascript")], code).into_response(),
        Err(cause) => {
            eprintln!("cannot read {name}: {cause}; run `npx tsc --project examples/browser/web`");
            StatusCode::NOT_FOUND.into_response()
        }
    }
}

async fn upgrade(upgrade: WebSocketUpgrade, State(game): State<Arc<Game>>) -> Response {
    upgrade.max_message_size(LONGEST_REQUEST).max_frame_size(LONGEST_REQUEST).on_upgrade(
        |mut socket| async move {
            let mut player = None;
            let outcome = play(&mut socket, &game, &mut player).await;
            player.inspect(|&id| game.world().leave(id));
            if let Err(error) = outcome {
                // The reason in a close frame has at most 123 bytes.
                let reason: String =
                    error.to_string().chars().filter(char::is_ascii).take(123).collect();
                _ = socket
                    .send(Message::Close(Some(CloseFrame {
                        code: close_code::POLICY,
                        reason: reason.into(),
                    })))
                    .await;
            }
        },
    )
}

/// Serves one page until it leaves. Each WebSocket message is one payload, so none needs a frame.
async fn play(
    socket: &mut WebSocket,
    game: &Game,
    player: &mut Option<u64>,
) -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut snapshots = game.snapshots.subscribe();
    loop {
        let reply = tokio::select! {
            _ = snapshots.changed(), if player.is_some() => snapshots.borrow_and_update().clone(),
            message = socket.recv() => match message.transpose()? {
                None | Some(Message::Close(_)) => return Ok(()),
                Some(Message::Binary(bytes)) => match (spanpack::deserialize(&bytes)?, *player) {
                    (Request::Join { name }, None) => {
                        let id = *player.insert(game.world().join(&name, Team::People));
                        spanpack::serialize(&Event::Welcome { id })?.into()
                    }
                    (Request::Walk { target }, Some(id)) => {
                        game.world().walk(id, target);
                        continue;
                    }
                    _ => return Err("a page joins once, and before all else".into()),
                },
                Some(_) => continue,
            },
        };
        socket.send(Message::Binary(reply)).await?;
    }
}

//! A server and its players on loopback: logins, inputs, chat and world snapshots, all checked.
//!
//! `cargo run --release --example game`

mod client;
mod protocol;
mod server;

use std::time::{Duration, Instant};

use tokio::net::TcpListener;

const PLAYERS: [&str; 8] = ["Ann", "Bjørn", "Chloé", "Dmitri", "Emre", "文", "Gus", "Hana"];
const MATCH: Duration = Duration::from_millis(1500);

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[tokio::main]
async fn main() -> Outcome<()> {
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    let start = Instant::now();
    let server = tokio::spawn(server::host(listener, PLAYERS.len()));
    let clients = PLAYERS.map(|name| tokio::spawn(client::play(address, name, start + MATCH)));

    let mut tallies = Vec::new();
    for client in clients {
        tallies.push(client.await??);
    }
    let broadcasts = server.await??;
    let seconds = start.elapsed().as_secs_f64();
    for tally in &tallies {
        assert_eq!(tally.received, broadcasts, "every player gets every broadcast");
    }

    let messages: u64 = tallies.iter().map(|tally| tally.sent + tally.received).sum();
    let bytes: usize = tallies.iter().map(|tally| tally.bytes).sum();
    println!(
        "{} players, {broadcasts} broadcasts, {messages} messages, all checked",
        PLAYERS.len()
    );
    println!("{:.0} messages a second", messages as f64 / seconds);
    println!("{:.0} bytes a second", bytes as f64 / seconds);
    Ok(())
}

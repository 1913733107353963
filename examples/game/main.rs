//! A server and its players on loopback: logins, inputs, chat and world snapshots, all checked.
//! Then one link sends as fast as it can.
//!
//! `cargo run --release --example game`

mod client;
mod flood;
mod protocol;
mod server;

use std::time::{Duration, Instant};

use tokio::net::TcpListener;

const PLAYERS: [&str; 8] = ["Ann", "Bjørn", "Chloé", "Dmitri", "Emre", "文", "Gus", "Hana"];
const MATCH: Duration = Duration::from_millis(1500);
const FLOOD: Duration = Duration::from_secs(1);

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
    println!("{} players played for {seconds:.1} s, and every message was checked", PLAYERS.len());
    println!("{:>12} broadcasts", grouped(broadcasts));
    report(messages, bytes, seconds);
    println!("The server's tick sets those rates.\n");

    let start = Instant::now();
    let (messages, bytes) = flood::run(FLOOD).await?;
    let seconds = start.elapsed().as_secs_f64();
    println!("One link ran flat out for {seconds:.1} s, and every message was checked");
    report(messages, bytes, seconds);
    Ok(())
}

fn report(messages: u64, bytes: usize, seconds: f64) {
    println!("{:>12} messages", grouped(messages));
    println!("{:>12} messages a second", grouped((messages as f64 / seconds) as u64));
    println!("{:>12.1} MB a second", bytes as f64 / seconds / 1e6);
}

/// 1234567 as `1,234,567`.
fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

//! A game exchange over TCP.

fn main() {}

//! The round trip of one small message to an echo on another thread.

use std::io;
use std::time::{Duration, Instant};

use spanpack_benches::data::small;
use tokio::runtime::Runtime;
use tokio::task::LocalSet;

use crate::Workload;
use crate::links::{Bitcode, Link, Peer, Spanpack, Wincode, open, runtime, socket_pair};

/// Times this many trips, and adds them to the list.
type Trips<'a> = Box<dyn FnMut(usize, &mut Vec<Duration>) + 'a>;

pub fn run(workload: Workload) -> io::Result<()> {
    let (rounds, trips) = (workload.pick(300, 2), workload.pick(200, 3));
    let (here, there) = (runtime()?, runtime()?);
    let [[near0, far0], [near1, far1], [near2, far2]] =
        [socket_pair()?, socket_pair()?, socket_pair()?];
    let mut rivals = [
        caller::<Spanpack>(&here, open(&here, near0)?),
        caller::<Peer<Wincode>>(&here, open(&here, near1)?),
        caller::<Peer<Bitcode>>(&here, open(&here, near2)?),
    ];
    // One thread echoes for all, so that the scheduler places them alike.
    let echoes = std::thread::spawn(move || -> io::Result<()> {
        let tasks = LocalSet::new();
        tasks.spawn_local(echo::<Spanpack>(open(&there, far0)?));
        tasks.spawn_local(echo::<Peer<Wincode>>(open(&there, far1)?));
        tasks.spawn_local(echo::<Peer<Bitcode>>(open(&there, far2)?));
        there.block_on(tasks);
        Ok(())
    });

    let mut times = [(); 3].map(|()| Vec::with_capacity(rounds * trips));
    rivals.iter_mut().for_each(|(_, warm_up)| warm_up(trips, &mut Vec::new()));
    for round in 0..rounds {
        for turn in 0..rivals.len() {
            let index = (round + turn) % rivals.len();
            rivals[index].1(trips, &mut times[index]);
        }
    }
    let names = rivals.map(|(name, _)| name);
    echoes.join().expect("an echo panicked")?;

    println!("round trip, {} each", rounds * trips);
    let percentiles = times.map(|mut times| {
        times.sort();
        [50, 99].map(|percent| times[times.len() * percent / 100].as_secs_f64() * 1e6)
    });
    for (name, [p50, p99]) in names.into_iter().zip(percentiles) {
        let (x50, x99) = (p50 / percentiles[0][0], p99 / percentiles[0][1]);
        println!("  {name:<28}p50 {p50:>7.2} µs {x50:>5.2}x   p99 {p99:>7.2} µs {x99:>5.2}x");
    }
    Ok(())
}

fn caller<L: Link>(runtime: &Runtime, mut link: L) -> (&'static str, Trips<'_>) {
    let mut input = small::generate();
    let trips = move |count, times: &mut Vec<Duration>| {
        runtime.block_on(async {
            for _ in 0..count {
                input.tick += 1;
                let start = Instant::now();
                link.queue(&input).await;
                link.flush().await;
                let reply = link.recv().await;
                times.push(start.elapsed());
                assert_eq!(reply.as_ref(), Some(&input));
            }
        });
    };
    (L::NAME, Box::new(trips))
}

async fn echo<L: Link>(mut link: L) {
    while let Some(input) = link.recv().await {
        link.queue(&input).await;
        link.flush().await;
    }
}

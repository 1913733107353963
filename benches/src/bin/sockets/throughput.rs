//! Small messages a second. Both ends share a thread, so the time is that of both together.

use std::hint::black_box;
use std::io;

use spanpack_benches::data::small;
use spanpack_benches::race::Race;
use tokio::runtime::Runtime;

use crate::Workload;
use crate::links::{Bitcode, Link, Peer, Spanpack, Wincode, open, runtime, socket_pair};

const MESSAGES_A_RUN: usize = 4096;

pub fn run(workload: Workload) -> io::Result<()> {
    let runtime = runtime()?;
    for (decode, borrows) in [("owned", false), ("borrowed", true)] {
        for batch in [1, 16, 64, 256, 1024] {
            let job = Job { runtime: &runtime, batch, borrows };
            let race = Race::new(format!("{MESSAGES_A_RUN} messages, {batch} a flush, {decode}"));
            let race = job.enter::<Spanpack>(race)?;
            let race = job.enter::<Peer<Wincode>>(race)?;
            let race = job.enter::<Peer<Bitcode>>(race)?;
            if let Some(medians) = workload.run(race) {
                let (ours, peer) = (medians.0[0].1, medians.0[1].1.min(medians.0[2].1));
                let millions = MESSAGES_A_RUN as f64 * 1e3 / ours;
                println!("  {millions:.2} million a second, {:.2}x the faster peer", peer / ours);
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
struct Job<'a> {
    runtime: &'a Runtime,
    batch: usize,
    borrows: bool,
}

impl<'a> Job<'a> {
    fn enter<L: Link>(self, race: Race<'a>) -> io::Result<Race<'a>> {
        let [near, far] = socket_pair()?;
        let (mut near, mut far) = (open(self.runtime, near)?, open(self.runtime, far)?);
        let mut input = small::generate();
        Ok(race.rival(L::NAME, move || {
            self.runtime.block_on(async {
                for _ in 0..MESSAGES_A_RUN / self.batch {
                    tokio::join!(
                        self.send::<L>(&mut near, &mut input),
                        self.receive::<L>(&mut far)
                    );
                }
            });
        }))
    }

    async fn send<L: Link>(self, link: &mut L, input: &mut small::Input) {
        for tick in 0..self.batch as u64 {
            input.tick = tick;
            link.queue(black_box(input)).await;
        }
        link.flush().await;
    }

    async fn receive<L: Link>(self, link: &mut L) {
        for expected in 0..self.batch as u64 {
            let tick = match self.borrows {
                true => link.recv_borrowed().await,
                false => black_box(link.recv().await.unwrap()).tick,
            };
            assert_eq!(tick, expected);
        }
    }
}

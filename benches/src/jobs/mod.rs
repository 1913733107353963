//! The races of the serializer and the pool, named as the tables of the comparison look them up.

mod encoded;
mod formatters;
mod no_allocation;
mod one_value;
mod other_calls;
mod pool;
mod serializers;
mod twists;

use crate::data::messages::{Traffic, arena, lobby, realm};
use crate::data::*;
use crate::race::Race;
use encoded::{Contested, Encoded};
use no_allocation::Borrowing;

pub use formatters::TEXTS;
pub use pool::{POOL_SIZES, POOL_THREADS, pool_job};

/// A data set, and its bytes in each format, with spanpack's first.
pub type Sizes = (&'static str, [(&'static str, usize); 7]);

/// All the races, and the encoded sizes of the batches.
#[derive(Default)]
pub struct Jobs {
    pub races: Vec<Race<'static>>,
    pub sizes: Vec<Sizes>,
}

/// The races whose instructions are counted too.
pub fn counted_races() -> Vec<Race<'static>> {
    let protocols = [
        protocol_races::<_, lobby::BorrowedMessage>("lobby", lobby::generate()),
        protocol_races::<_, arena::BorrowedMessage>("arena", arena::generate()),
        protocol_races::<_, realm::BorrowedMessage>("realm", realm::generate()),
    ];
    let saves = Encoded::new("saves", Traffic::of_one(saves::generate(), 1)).no_allocation();
    protocols.into_iter().flatten().chain([saves]).chain(twists::races()).collect()
}

/// One message at a time: to a reused buffer, to a new one, and back in each way.
fn protocol_races<T: Contested + ArenaTwin, B: Borrowing>(
    name: &'static str,
    traffic: Traffic<T>,
) -> [Race<'static>; 5] {
    let data = Encoded::new(name, traffic);
    [
        data.encode(),
        data.encode_anew(),
        data.decode(),
        data.no_allocation_and_borrowing::<B>(),
        data.other_calls(),
    ]
}

impl Jobs {
    pub fn all() -> Self {
        let mut jobs = Self { races: counted_races(), ..Self::default() };
        let logs = jobs.add_batch("logs", Traffic::of_one(logs::generate(), 1));
        let inline = logs.decoder::<Vec<logs::InlineLog>>();
        jobs.extend_last(|decode| decode.spanpack("inline strings", inline));
        jobs.races.push(logs.borrow::<Vec<logs::BorrowedLog>>());
        let chat = jobs.add_batch("chat", Traffic::of_one(chat::generate(), 1));
        jobs.races.push(chat.borrow::<Vec<chat::BorrowedLine>>());
        jobs.add_batch("entities", Traffic::of_one(entities::generate(), 1));
        jobs.add_batch("saves", Traffic::of_one(saves::generate(), 1));
        let mesh = jobs.add_batch("mesh", Traffic::of_one(mesh::generate(), 1));
        jobs.add_memcpy(bytemuck::cast_slice(&mesh.first().vertices));
        jobs.add_batch("small", Traffic::of_one(small::generate(), 1000));
        jobs.add_batch("short list", Traffic::of_one(short_list::generate(), 1000));
        jobs.add_batch("articles", Traffic::of_one(articles::generate(), 1));
        jobs.add_batch("telemetry", Traffic::of_one(telemetry::generate(), 1));
        jobs.add_batch("maps", Traffic::of_one(maps::generate(), 1));
        jobs.races.extend(formatters::races(logs.first()));
        jobs.races.extend(pool::races());
        jobs
    }

    fn add_batch<T>(&mut self, name: &'static str, batch: Traffic<T>) -> &'static Encoded<T>
    where
        T: Contested
            + memorypack::MemoryPackSerialize
            + for<'de> memorypack::MemoryPackDeserialize<'de>,
    {
        let data = Encoded::new(name, batch);
        let (races, sizes) = data.with_memorypack();
        self.races.extend(races);
        self.sizes.push((name, sizes));
        data
    }

    fn extend_last(&mut self, enter: impl FnOnce(Race<'static>) -> Race<'static>) {
        let last = self.races.pop().unwrap();
        self.races.push(enter(last));
    }

    /// Adds a plain copy to the last batch's two races.
    fn add_memcpy(&mut self, bytes: &'static [u8]) {
        use std::hint::black_box;
        let (decode, mut sink) = (self.races.pop().unwrap(), bytes.to_vec());
        self.extend_last(|encode| {
            encode.rival("memcpy", move || black_box(&mut sink).copy_from_slice(black_box(bytes)))
        });
        self.races.push(decode.rival("memcpy", move || black_box(bytes).to_vec()));
    }
}

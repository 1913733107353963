//! The races of the serializer and the pool, named as the tables of the comparison look them up.

mod formatters;
mod pool;
mod serializers;

use crate::data::messages::{Traffic, arena, lobby, realm};
use crate::data::*;
use crate::race::Race;
use serializers::{Contested, Encoded};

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

/// One message at a time: to a reused buffer, to a new one, and back.
pub fn message_races() -> Vec<Race<'static>> {
    fn races<T: Contested>(name: &'static str, traffic: Traffic<T>) -> [Race<'static>; 3] {
        let data = Encoded::new(name, traffic);
        [data.encode(), data.encode_anew(), data.decode()]
    }
    let protocols = [
        races("lobby", lobby::generate()),
        races("arena", arena::generate()),
        races("realm", realm::generate()),
    ];
    protocols.into_iter().flatten().collect()
}

impl Jobs {
    pub fn all() -> Self {
        let mut jobs = Self { races: message_races(), ..Self::default() };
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

//! The decoding of strings under mimalloc, as lines of job, rival and nanoseconds for `compare`.

use spanpack_benches::jobs::Jobs;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    for race in Jobs::all()
        .races
        .into_iter()
        .filter(|race| ["decode logs", "decode chat", "decode saves"].contains(&race.job()))
    {
        let job = race.job().to_owned();
        for (rival, nanos) in race.run().into_iter().flat_map(|medians| medians.0) {
            println!("{job}\t{rival}\t{nanos}");
        }
    }
}

//! The serializers' races under Criterion, one group a job.

use std::time::{Duration, Instant};

use criterion::{Criterion, criterion_group, criterion_main};
use spanpack_benches::jobs::Jobs;

fn serializers(criterion: &mut Criterion) {
    for race in Jobs::all().races {
        let mut group = criterion.benchmark_group(race.job());
        for (name, mut repeat) in race.into_rivals() {
            group.bench_function(name, |bencher| {
                bencher.iter_custom(|times| {
                    let start = Instant::now();
                    repeat(times);
                    start.elapsed()
                });
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(30).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = serializers
}
criterion_main!(benches);

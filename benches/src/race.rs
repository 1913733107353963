//! Times rivals in interleaved rounds, so that a noisy machine slows them all alike.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;
use std::time::{Duration, Instant};

use spanpack::__private::use_masks;

use crate::data::Random;

/// Ends the name of a rival that copies short text with AVX-512's masks.
pub const WITH_MASKS: &str = ", with masks";

const ROUNDS: usize = 41;
const TURN: Duration = Duration::from_millis(4);

/// Runs a rival's job a number of times.
pub type Repeat<'a> = Box<dyn FnMut(u64) + 'a>;

/// Rivals at one job.
pub struct Race<'a> {
    job: String,
    items: usize,
    rivals: Vec<(String, Repeat<'a>)>,
}

/// The median nanoseconds that each rival took for one item of the job, in the order of entry.
pub struct Medians(pub Vec<(String, f64)>);

impl<'a> Race<'a> {
    /// A race with no rivals yet.
    pub fn new(job: impl Into<String>) -> Self {
        Self { job: job.into(), items: 1, rivals: Vec::new() }
    }

    /// Says how many items one run of the job handles. Times are for one of them.
    pub fn of_items(self, items: usize) -> Self {
        Self { items, ..self }
    }

    /// Enters spanpack without masks, and again with them if the CPU has them.
    pub fn spanpack<T>(mut self, name: &str, mut run: impl FnMut() -> T + 'a) -> Self {
        let repeat = move |times| (0..times).for_each(|_| drop(black_box(run())));
        let shared: Rc<RefCell<dyn FnMut(u64)>> = Rc::new(RefCell::new(repeat));
        for (suffix, masks) in [("", false), (WITH_MASKS, true)] {
            if use_masks(masks) == masks {
                let shared = shared.clone();
                let repeat = move |times| {
                    use_masks(masks);
                    shared.borrow_mut()(times);
                };
                self.rivals.push((format!("{name}{suffix}"), Box::new(repeat)));
            }
        }
        self
    }

    /// Enters a rival. Its result is hidden from the optimiser, and dropped on the clock.
    pub fn rival<T>(mut self, name: &str, mut run: impl FnMut() -> T + 'a) -> Self {
        let repeat = move |times| (0..times).for_each(|_| drop(black_box(run())));
        self.rivals.push((name.to_owned(), Box::new(repeat)));
        self
    }

    /// The job's name.
    pub fn job(&self) -> &str {
        &self.job
    }

    /// How many items one run of the job handles.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The rivals, for another harness to time.
    pub fn into_rivals(self) -> Vec<(String, Repeat<'a>)> {
        self.rivals
    }

    /// Runs the race and prints each rival's time beside the first one's.
    ///
    /// `RACE_ONLY=text` skips the jobs whose names lack that text. `RACE_COUNT=rival:times` runs
    /// just that rival, untimed, for callgrind or perf. Either gives `None` for a job not timed.
    pub fn run(mut self) -> Option<Medians> {
        if std::env::var("RACE_ONLY").is_ok_and(|only| !self.job.contains(&only)) {
            return None;
        }
        if let Ok(count) = std::env::var("RACE_COUNT") {
            let (wanted, times) = count.rsplit_once(':').expect("RACE_COUNT is rival:times");
            let times = times.parse().expect("RACE_COUNT ends in a number");
            let chosen = self.rivals.iter_mut().filter(|(name, _)| name == wanted);
            chosen.for_each(|(_, repeat)| repeat(times));
            return None;
        }
        let medians = self.measure();
        println!("{}", self.job);
        for (name, nanos) in &medians.0 {
            println!("  {name:<32}{nanos:>14.2} ns {:>7.2}x", nanos / medians.0[0].1);
        }
        Some(medians)
    }

    fn measure(&mut self) -> Medians {
        let batches: Vec<u64> = self.rivals.iter_mut().map(|(_, repeat)| batch(repeat)).collect();
        let mut samples = vec![Vec::with_capacity(ROUNDS); self.rivals.len()];
        let (mut order, mut random) = (Vec::from_iter(0..self.rivals.len()), Random::new(1));
        for _ in 0..ROUNDS {
            // A rival that always followed the same other one would always inherit its caches.
            (1..order.len()).for_each(|last| order.swap(last, random.below(last + 1)));
            for &index in &order {
                let repeat = &mut self.rivals[index].1;
                // The last rival left the caches and the heap in its own state.
                repeat(1);
                let elapsed = time(repeat, batches[index]);
                samples[index].push(elapsed.as_secs_f64() * 1e9 / batches[index] as f64);
            }
        }
        let medians = self.rivals.iter().zip(samples).map(|((name, _), mut samples)| {
            samples.sort_by(f64::total_cmp);
            (name.clone(), samples[ROUNDS / 2] / self.items as f64)
        });
        Medians(medians.collect())
    }
}

fn time(repeat: &mut Repeat, times: u64) -> Duration {
    let start = Instant::now();
    repeat(times);
    start.elapsed()
}

/// How many runs fill a turn.
fn batch(repeat: &mut Repeat) -> u64 {
    let mut times = 1;
    while time(repeat, times) < TURN && times < 1 << 30 {
        times *= 2;
    }
    times
}

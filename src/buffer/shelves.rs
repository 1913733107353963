//! Where a pool keeps its chunks: lock-free queues by size class, within a bound in bytes.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use crossbeam_queue::ArrayQueue;

use super::linked::Spine;

pub(super) const SMALLEST_CHUNK: usize = 256;
pub(super) const LARGEST_CHUNK: usize = 1 << 20;
const CLASSES: usize = class_of(LARGEST_CHUNK) + 1;
/// A queue's slots are allocated up front, so small classes stop short of the bound.
const MOST_PER_CLASS: usize = 1024;

/// Threads are spread over lanes, each with room for one chunk of every small class, so that two
/// threads seldom touch the same cache line. Unlike thread-local caches, lanes can be trimmed from
/// any thread and lose nothing when a thread exits.
const LANES: usize = 32;
const LANE_CLASSES: usize = class_of(16 << 10) + 1;
const BYTES_IN_ALL_LANES: usize = LANES * (SMALLEST_CHUNK << LANE_CLASSES);

const MOST_SPINES: usize = 256;

type Queue = ArrayQueue<Vec<u8>>;

pub(super) struct Shelves {
    lanes: Box<[[Queue; LANE_CLASSES]]>,
    classes: [Queue; CLASSES],
    spines: ArrayQueue<Spine>,
    /// Bytes in `classes` and `spines`. The lanes' room is set aside whether or not it is used.
    shelved: AtomicUsize,
    room: usize,
    pub(super) allocated: AtomicUsize,
    pub(super) discarded: AtomicUsize,
}

const fn class_of(size: usize) -> usize {
    (size / SMALLEST_CHUNK).trailing_zeros() as usize
}

fn spine_bytes(spine: &Spine) -> usize {
    spine.capacity() * size_of::<super::linked::Segment>()
}

#[cfg(feature = "std")]
#[inline]
fn lane_of_this_thread() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    std::thread_local!(static LANE: usize = NEXT.fetch_add(1, Relaxed) % LANES);
    LANE.with(|lane| *lane)
}

#[cfg(not(feature = "std"))]
fn lane_of_this_thread() -> usize {
    0
}

impl Shelves {
    pub(super) fn new(max_bytes: usize) -> Self {
        let has_lanes = cfg!(feature = "std") && max_bytes >= 8 * BYTES_IN_ALL_LANES;
        let (lanes, set_aside) = if has_lanes { (LANES, BYTES_IN_ALL_LANES) } else { (0, 0) };
        let slots = |class: usize| (max_bytes / (SMALLEST_CHUNK << class)).clamp(1, MOST_PER_CLASS);
        Self {
            lanes: (0..lanes).map(|_| core::array::from_fn(|_| Queue::new(1))).collect(),
            classes: core::array::from_fn(|class| Queue::new(slots(class))),
            spines: ArrayQueue::new(MOST_SPINES),
            shelved: AtomicUsize::new(0),
            room: max_bytes - set_aside,
            allocated: AtomicUsize::new(0),
            discarded: AtomicUsize::new(0),
        }
    }

    #[inline]
    fn lane(&self, class: usize) -> Option<&Queue> {
        self.lanes.get(lane_of_this_thread())?.get(class)
    }

    /// `size` is a power of two between the smallest and the largest chunk.
    #[inline]
    pub(super) fn take(&self, size: usize) -> Option<Vec<u8>> {
        let class = class_of(size);
        self.lane(class).and_then(Queue::pop).or_else(|| {
            let chunk = self.classes[class].pop()?;
            self.shelved.fetch_sub(size, Relaxed);
            Some(chunk)
        })
    }

    /// The chunk is empty, and its capacity is a size that [`Self::take`] accepts.
    #[inline]
    pub(super) fn give(&self, chunk: Vec<u8>) {
        let size = chunk.capacity();
        let class = class_of(size);
        let refused = match self.lane(class) {
            Some(lane) => lane.push(chunk).err(),
            None => Some(chunk),
        };
        if refused.is_some_and(|chunk| !self.shelve(&self.classes[class], chunk, size)) {
            self.discarded.fetch_add(1, Relaxed);
        }
    }

    pub(super) fn take_spine(&self) -> Option<Spine> {
        let spine = self.spines.pop()?;
        self.shelved.fetch_sub(spine_bytes(&spine), Relaxed);
        Some(spine)
    }

    pub(super) fn give_spine(&self, spine: Spine) {
        let size = spine_bytes(&spine);
        self.shelve(&self.spines, spine, size);
    }

    fn shelve<T>(&self, queue: &ArrayQueue<T>, item: T, size: usize) -> bool {
        let within_room =
            |shelved: usize| shelved.checked_add(size).filter(|&sum| sum <= self.room);
        if self.shelved.fetch_update(Relaxed, Relaxed, within_room).is_err() {
            return false;
        }
        let kept = queue.push(item).is_ok();
        if !kept {
            self.shelved.fetch_sub(size, Relaxed);
        }
        kept
    }

    pub(super) fn kept_bytes(&self) -> usize {
        let lanes = self.lanes.iter().flat_map(|lane| lane.iter().enumerate());
        let in_lanes: usize =
            lanes.map(|(class, lane)| lane.len() * (SMALLEST_CHUNK << class)).sum();
        in_lanes + self.shelved.load(Relaxed)
    }

    /// Frees the largest chunks first. Each loop is bounded, as other threads may be refilling.
    pub(super) fn trim_to(&self, bytes: usize) {
        let mut excess = self.kept_bytes().saturating_sub(bytes);
        let mut free = |pop: &dyn Fn() -> Option<usize>| {
            while excess > 0 {
                let Some(freed) = pop() else { break };
                excess = excess.saturating_sub(freed.max(1));
            }
        };
        for queue in self.classes.iter().rev() {
            free(&|| {
                let size = queue.pop()?.capacity();
                self.shelved.fetch_sub(size, Relaxed);
                Some(size)
            });
        }
        free(&|| self.take_spine().as_ref().map(spine_bytes));
        for lane in self.lanes.iter().flatten() {
            free(&|| lane.pop().as_ref().map(Vec::capacity));
        }
    }
}

//! Where a pool keeps its chunks, within a bound in bytes: first in the thread's own lane, and then
//! in lock-free queues that all threads share.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use crossbeam_queue::ArrayQueue;

use super::lane::{Lane, Share, Taker};
use super::linked::{Segment, SegmentList};
use super::size_class::{CLASSES, SizeClass};
use super::thread_number;

/// The most chunks that one size class's queue holds. A queue allocates its slots up front, so the
/// queues of small chunks are capped even if the pool's bound would allow more.
const MOST_PER_CLASS: usize = 1024;
const MOST_SEGMENT_LISTS: usize = 256;

/// The capacity of a new segment list. A lane keeps only lists that have not grown beyond it.
const SEGMENTS_AT_FIRST: usize = 16;
const NEW_LIST_BYTES: usize = list_bytes(SEGMENTS_AT_FIRST);

/// For chunks of this size or more, it pays to search other threads' lanes before allocating.
const WORTH_FETCHING: usize = 32 << 10;

/// A full pool searches the lanes for unused shares only once per this many discarded chunks,
/// because the search costs about as much as freeing that many.
const DISCARDS_BETWEEN_REVOKING: usize = 64;

const fn list_bytes(capacity: usize) -> usize {
    size_of::<SegmentList>() + capacity * size_of::<Segment>()
}

/// A count of bytes that never passes its limit.
struct Quota {
    used: AtomicUsize,
    limit: usize,
}

impl Quota {
    fn new(limit: usize) -> Self {
        Self { used: AtomicUsize::new(0), limit }
    }

    fn try_use(&self, bytes: usize) -> bool {
        let within_limit = |used: usize| used.checked_add(bytes).filter(|&sum| sum <= self.limit);
        self.used.fetch_update(Relaxed, Relaxed, within_limit).is_ok()
    }

    fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
    }
}

pub(crate) struct ChunkStore {
    lanes: [Lane; thread_number::NUMBERS],
    chunks: [ArrayQueue<Vec<u8>>; CLASSES],
    segment_lists: ArrayQueue<Box<SegmentList>>,
    bytes_in_segment_lists: AtomicUsize,
    /// The pool's byte limit. It counts what is in the queues, and the share reserved by each open
    /// slot of a lane, full or empty. So a thread that uses its own slots updates no shared
    /// counter.
    bound: Quota,
    /// The part of the bound that the lanes' slots may reserve. The rest is left for the queues, so
    /// that threads which start later can still pool chunks.
    lanes_share: Quota,
    /// Slots for chunks of up to this size keep their share while they are empty. Across all lanes,
    /// these slots add up to less than a quarter of the bound.
    largest_permanent: usize,
    pub(super) allocated: AtomicUsize,
    pub(super) discarded: AtomicUsize,
}

impl ChunkStore {
    pub(super) fn new(max_bytes: usize) -> Self {
        let mut classes = SizeClass::all();
        let queue = |class: Option<SizeClass>| {
            ArrayQueue::new(
                class.map_or(0, |class| max_bytes / class.size()).clamp(1, MOST_PER_CLASS),
            )
        };
        Self {
            lanes: [const { Lane::new() }; thread_number::NUMBERS],
            chunks: core::array::from_fn(|_| queue(classes.next())),
            segment_lists: ArrayQueue::new(MOST_SEGMENT_LISTS),
            bytes_in_segment_lists: AtomicUsize::new(0),
            bound: Quota::new(max_bytes),
            lanes_share: Quota::new(max_bytes / 4 * 3),
            largest_permanent: max_bytes / (8 * thread_number::NUMBERS.max(1)),
            allocated: AtomicUsize::new(0),
            discarded: AtomicUsize::new(0),
        }
    }

    /// An empty chunk of this class, which is allocated if the store has none.
    #[inline(always)]
    pub(super) fn take(&self, class: SizeClass) -> Vec<u8> {
        let own = self.lanes.get(thread_number::current());
        own.and_then(|lane| lane.take_chunk(class, Taker::Owner))
            .unwrap_or_else(|| self.take_elsewhere(class))
    }

    #[inline(never)]
    fn take_elsewhere(&self, class: SizeClass) -> Vec<u8> {
        let inherited = || self.own_lane()?.take_chunk(class, Taker::Owner);
        let fetched =
            || (class.size() >= WORTH_FETCHING).then(|| self.take_from_any_lane(class))?;
        inherited().or_else(|| self.take_queued(class)).or_else(fetched).unwrap_or_else(|| {
            self.allocated.fetch_add(1, Relaxed);
            Vec::with_capacity(class.size())
        })
    }

    fn take_queued(&self, class: SizeClass) -> Option<Vec<u8>> {
        self.chunks[class.index()].pop().inspect(|_| self.bound.give_back(class.size()))
    }

    fn take_from_any_lane(&self, class: SizeClass) -> Option<Vec<u8>> {
        let chunk = self.used_lanes().iter().find_map(|lane| lane.take_chunk(class, Taker::Other));
        chunk.inspect(|_| self.close_slot(class.size()))
    }

    /// Keeps a chunk of this class, or frees it if the store is full.
    #[inline(always)]
    pub(super) fn give(&self, class: SizeClass, chunk: Vec<u8>) {
        let refused = match self.lanes.get(thread_number::current()) {
            Some(lane) => lane.put_chunk(class, chunk, self.share(class), || false),
            None => Err(chunk),
        };
        refused.unwrap_or_else(|chunk| self.give_elsewhere(class, chunk));
    }

    #[inline(never)]
    fn give_elsewhere(&self, class: SizeClass, mut chunk: Vec<u8>) {
        chunk.clear();
        let Err(chunk) = self.try_keep(class, chunk) else { return };
        let is_time_to_revoke = self.discarded.load(Relaxed) % DISCARDS_BETWEEN_REVOKING == 0;
        if !(is_time_to_revoke
            && self.revoke_unused_shares()
            && self.try_keep(class, chunk).is_ok())
        {
            self.discarded.fetch_add(1, Relaxed);
        }
    }

    fn try_keep(&self, class: SizeClass, chunk: Vec<u8>) -> Result<(), Vec<u8>> {
        let refused = match self.own_lane() {
            Some(lane) => {
                lane.put_chunk(class, chunk, self.share(class), || self.open_slot(class.size()))
            }
            None => Err(chunk),
        };
        refused.or_else(|chunk| self.enqueue(&self.chunks[class.index()], chunk, class.size()))
    }

    #[inline(always)]
    fn share(&self, class: SizeClass) -> Share {
        if class.size() <= self.largest_permanent { Share::Permanent } else { Share::Revocable }
    }

    /// Closes every empty slot whose share is revocable, and returns whether there were any.
    #[cold]
    fn revoke_unused_shares(&self) -> bool {
        let mut revoked = 0;
        for lane in self.used_lanes() {
            let revocable = SizeClass::all().filter(|&class| self.share(class) == Share::Revocable);
            revoked += revocable
                .filter(|&class| lane.revoke_chunk_slot(class))
                .map(SizeClass::size)
                .sum::<usize>();
            revoked += if lane.revoke_segment_list_slot() { NEW_LIST_BYTES } else { 0 };
        }
        self.close_slot(revoked);
        revoked > 0
    }

    pub(super) fn new_segment_list() -> Box<SegmentList> {
        Box::new(SegmentList::with_capacity(SEGMENTS_AT_FIRST))
    }

    pub(super) fn take_segment_list(&self) -> Option<Box<SegmentList>> {
        let own = self.own_lane().and_then(|lane| lane.take_segment_list(Taker::Owner));
        own.or_else(|| self.take_queued_segment_list())
    }

    fn take_queued_segment_list(&self) -> Option<Box<SegmentList>> {
        self.segment_lists.pop().inspect(|list| {
            self.bytes_in_segment_lists.fetch_sub(list_bytes(list.capacity()), Relaxed);
            self.bound.give_back(list_bytes(list.capacity()));
        })
    }

    /// Keeps a segment list for reuse, or frees it if the store is full. The list must be empty.
    pub(super) fn give_segment_list(&self, list: Box<SegmentList>) {
        let bytes = list_bytes(list.capacity());
        let refused = match self.own_lane().filter(|_| bytes == NEW_LIST_BYTES) {
            Some(lane) => lane.put_segment_list(list, || self.open_slot(bytes)),
            None => Err(list),
        };
        if let Err(list) = refused {
            self.bytes_in_segment_lists.fetch_add(bytes, Relaxed);
            if self.enqueue(&self.segment_lists, list, bytes).is_err() {
                self.bytes_in_segment_lists.fetch_sub(bytes, Relaxed);
            }
        }
    }

    fn enqueue<T>(&self, queue: &ArrayQueue<T>, item: T, bytes: usize) -> Result<(), T> {
        if !self.bound.try_use(bytes) {
            return Err(item);
        }
        queue.push(item).inspect_err(|_| self.bound.give_back(bytes))
    }

    #[inline]
    fn own_lane(&self) -> Option<&Lane> {
        self.lanes.get(thread_number::claim())
    }

    fn used_lanes(&self) -> &[Lane] {
        &self.lanes[..thread_number::bound()]
    }

    /// Sets a share of the bound aside for a lane's slot, if there is that much left.
    fn open_slot(&self, bytes: usize) -> bool {
        if !self.lanes_share.try_use(bytes) {
            return false;
        }
        let fits = self.bound.try_use(bytes);
        if !fits {
            self.lanes_share.give_back(bytes);
        }
        fits
    }

    fn close_slot(&self, bytes: usize) {
        self.lanes_share.give_back(bytes);
        self.bound.give_back(bytes);
    }

    pub(super) fn kept_bytes(&self) -> usize {
        let lanes_with =
            |has: &dyn Fn(&Lane) -> bool| self.used_lanes().iter().filter(|lane| has(lane)).count();
        let in_chunks = SizeClass::all().map(|class| {
            class.size()
                * (self.chunks[class.index()].len() + lanes_with(&|lane| lane.has_chunk(class)))
        });
        let in_lists = NEW_LIST_BYTES * lanes_with(&Lane::has_segment_list)
            + self.bytes_in_segment_lists.load(Relaxed);
        // A chunk that moved between threads during the count may have been counted twice.
        (in_chunks.sum::<usize>() + in_lists).min(self.bound.used.load(Relaxed))
    }

    /// Frees memory, the largest chunks first, until at most `bytes` are kept. The excess is
    /// computed only once, so that the loops end even while other threads refill the pool.
    pub(super) fn trim_to(&self, bytes: usize) {
        self.revoke_unused_shares();
        let mut excess = self.kept_bytes().saturating_sub(bytes);
        let mut free = |free_one: &dyn Fn() -> Option<usize>| {
            while excess > 0 {
                let Some(freed) = free_one() else { break };
                excess = excess.saturating_sub(freed);
            }
        };
        for class in SizeClass::all().rev() {
            free(&|| {
                self.take_queued(class)
                    .or_else(|| self.take_from_any_lane(class))
                    .map(|_| class.size())
            });
        }
        free(&|| self.take_queued_segment_list().map(|list| list_bytes(list.capacity())));
        free(&|| {
            self.used_lanes().iter().find_map(|lane| lane.take_segment_list(Taker::Other))?;
            self.close_slot(NEW_LIST_BYTES);
            Some(NEW_LIST_BYTES)
        });
    }
}

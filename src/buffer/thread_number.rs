//! A small number for each living thread, which picks its lane in every pool.
//!
//! When a thread exits, the next new one takes over its number, and so the chunks in its lanes.

#[cfg(feature = "std")]
pub(super) use with_std::*;
#[cfg(not(feature = "std"))]
pub(super) use without_std::*;

#[cfg(feature = "std")]
mod with_std {
    use core::cell::Cell;
    use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
    use core::sync::atomic::{AtomicBool, AtomicUsize};

    /// Threads beyond this many get no number, and use a pool's common queues.
    pub(crate) const NUMBERS: usize = 128;

    const NOT_ASKED: usize = usize::MAX;
    const NONE_LEFT: usize = usize::MAX - 1;

    static IS_TAKEN: [AtomicBool; NUMBERS] = [const { AtomicBool::new(false) }; NUMBERS];
    static EVER_TAKEN: AtomicUsize = AtomicUsize::new(0);

    /// Frees the thread's number when it exits.
    struct AtExit;

    impl Drop for AtExit {
        fn drop(&mut self) {
            if let Some(is_taken) = IS_TAKEN.get(NUMBER.replace(NONE_LEFT)) {
                is_taken.store(false, Release);
            }
        }
    }

    std::thread_local! {
        // Apart from `AT_EXIT`, since a value with no destructor is read with no check.
        static NUMBER: Cell<usize> = const { Cell::new(NOT_ASKED) };
        static AT_EXIT: AtExit = const { AtExit };
    }

    /// This thread's number. It is `NUMBERS` or more if it has none, or has not called [`claim`].
    #[inline(always)]
    pub(crate) fn current() -> usize {
        NUMBER.get()
    }

    /// The same, but a thread that has not asked yet gets one.
    #[inline]
    pub(crate) fn claim() -> usize {
        if current() == NOT_ASKED {
            NUMBER.set(find_free().unwrap_or(NONE_LEFT));
        }
        current()
    }

    #[cold]
    fn find_free() -> Option<usize> {
        // It fails while the thread exits, when nothing would free the number again.
        AT_EXIT.try_with(|_| ()).ok()?;
        let number = IS_TAKEN.iter().position(|is_taken| !is_taken.swap(true, Acquire))?;
        EVER_TAKEN.fetch_max(number + 1, Relaxed);
        Some(number)
    }

    /// No thread has ever had this number or a higher one.
    pub(crate) fn bound() -> usize {
        EVER_TAKEN.load(Relaxed)
    }
}

#[cfg(not(feature = "std"))]
mod without_std {
    pub(crate) const NUMBERS: usize = 0;

    pub(crate) use self::{current as bound, current as claim};

    pub(crate) fn current() -> usize {
        NUMBERS
    }
}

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
        // `NUMBER` is separate from `AT_EXIT` because a thread-local with no destructor can be read
        // without checking whether it is still alive.
        static NUMBER: Cell<usize> = const { Cell::new(NOT_ASKED) };
        static AT_EXIT: AtExit = const { AtExit };
    }

    /// Returns this thread's number. The result is `NUMBERS` or more if the thread got no number,
    /// or has not yet called [`claim`].
    #[inline(always)]
    pub(crate) fn current() -> usize {
        NUMBER.get()
    }

    /// Like `current`, but first tries to assign a number if the thread has not yet asked for one.
    #[inline]
    pub(crate) fn claim() -> usize {
        if current() == NOT_ASKED {
            NUMBER.set(find_free().unwrap_or(NONE_LEFT));
        }
        current()
    }

    #[cold]
    fn find_free() -> Option<usize> {
        // Register the destructor that frees the number. This fails if the thread is already
        // exiting, and then it takes no number, because nothing would free it.
        AT_EXIT.try_with(|_| ()).ok()?;
        let number = IS_TAKEN.iter().position(|is_taken| !is_taken.swap(true, Acquire))?;
        EVER_TAKEN.fetch_max(number + 1, Relaxed);
        Some(number)
    }

    /// Returns one more than the highest number that any thread has had, or 0 if none has had one.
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

//! Shared ownership of a private pool's store.
//!
//! Each buffer holds a clone of its pool. With a single reference count, threads would contend for
//! its cache line whenever they made or dropped a buffer. So there are several counts, and a clone
//! uses the count assigned to the thread that makes it.

use alloc::sync::Arc;

use super::store::ChunkStore;

#[cfg(not(feature = "std"))]
pub(super) type Handle = Arc<ChunkStore>;

#[cfg(not(feature = "std"))]
pub(super) fn new(max_bytes: usize) -> Handle {
    Arc::new(ChunkStore::new(max_bytes))
}

#[cfg(feature = "std")]
pub(super) use spread::{Handle, new};

#[cfg(feature = "std")]
mod spread {
    use alloc::sync::Weak;
    use alloc::vec::Vec;
    use std::sync::OnceLock;

    use super::{Arc, ChunkStore};
    use crate::buffer::thread_number;

    const THREAD_OWNERS: usize = 16;

    pub(crate) struct Handle(Arc<Owner>);

    /// The target of one reference count, which keeps the store alive. It is aligned so that two
    /// counts never share a cache line.
    #[repr(align(64))]
    struct Owner {
        shared: Arc<Shared>,
        /// The per-thread owners. Only the owner of the first handle holds them, so that they stay
        /// alive while their threads have no clone.
        _thread_owners: Vec<Arc<Owner>>,
    }

    struct Shared {
        store: ChunkStore,
        thread_owners: OnceLock<[Weak<Owner>; THREAD_OWNERS]>,
    }

    pub(crate) fn new(max_bytes: usize) -> Handle {
        let shared =
            Arc::new(Shared { store: ChunkStore::new(max_bytes), thread_owners: OnceLock::new() });
        let owner = |others| Arc::new(Owner { shared: shared.clone(), _thread_owners: others });
        let thread_owners = [(); THREAD_OWNERS].map(|()| owner(Vec::new()));
        shared.thread_owners.get_or_init(|| thread_owners.each_ref().map(Arc::downgrade));
        Handle(owner(thread_owners.into()))
    }

    impl core::ops::Deref for Handle {
        type Target = ChunkStore;

        #[inline(always)]
        fn deref(&self) -> &ChunkStore {
            &self.0.shared.store
        }
    }

    impl Clone for Handle {
        /// Uses the calling thread's reference count. That count may be gone once the first handle
        /// has been dropped, and then the clone shares the count of `self`.
        #[inline]
        fn clone(&self) -> Self {
            let owners = self.0.shared.thread_owners.get();
            let own =
                owners.and_then(|owners| owners[thread_number::claim() % THREAD_OWNERS].upgrade());
            Self(own.unwrap_or_else(|| self.0.clone()))
        }
    }
}

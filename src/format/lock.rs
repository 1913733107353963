//! `Mutex` and `RwLock`, opened so that no cycle can deadlock them.

use core::cell::Cell;
use core::mem;
use core::ops::Deref;
use core::time::Duration;
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, TryLockError, TryLockResult};
use std::time::Instant;

use bytes::BufMut;

use super::Pack;
use super::cell::cell_formatter;
use super::shared::CellKind;
use crate::Result;
use crate::error::error;
use crate::wire::Writer;

/// Tries a lock until `patience` runs out. The caller may hold it, so a plain wait could hang.
fn acquire<G>(patience: Duration, attempt: impl Fn() -> TryLockResult<G>) -> Result<G> {
    let mut since = None;
    loop {
        match attempt() {
            Ok(guard) => return Ok(guard),
            Err(TryLockError::Poisoned(_)) => return Err(error!(Locked, "the lock is poisoned")),
            // A browser's wasm has no clock to wait by: asking for the time there panics.
            Err(TryLockError::WouldBlock)
                if cfg!(all(target_family = "wasm", target_os = "unknown")) =>
            {
                return Err(error!(Locked, "a lock is held, perhaps by the caller"));
            }
            Err(TryLockError::WouldBlock) => {}
        }
        match since.get_or_insert_with(Instant::now).elapsed() {
            waited if waited >= patience => {
                return Err(error!(
                    Locked,
                    "a lock stayed held for {patience:?}, perhaps by the caller; `Options::with_max_lock_wait` waits longer"
                ));
            }
            waited if waited < Duration::from_millis(1) => std::thread::yield_now(),
            _ => std::thread::sleep(Duration::from_micros(100)),
        }
    }
}

/// A process-wide turn that lets one thread hold the locks of several circular objects at a time.
/// Without it, two threads that entered one cycle at different objects would each wait for the
/// other.
struct Turn {
    _guard: MutexGuard<'static, ()>,
}

std::thread_local!(static HAS_TURN: Cell<bool> = const { Cell::new(false) });

impl Turn {
    /// Waits for the turn. Returns `None` if this thread already has it, or if the wait times out.
    ///
    /// The thread that has the turn is most likely writing an unrelated value, so a writer that has
    /// timed out once continues without it. If the two threads do meet in a cycle, the wait for an
    /// object's lock times out.
    fn take<B: BufMut>(writer: &mut Writer<'_, B>) -> Option<Self> {
        static TURN: Mutex<()> = Mutex::new(());
        if HAS_TURN.get() || writer.has_missed_turn {
            return None;
        }
        let attempt = || match TURN.try_lock() {
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            outcome => outcome,
        };
        let turn =
            acquire(writer.options.max_lock_wait, attempt).map(|_guard| Self { _guard }).ok();
        writer.has_missed_turn = turn.is_none();
        HAS_TURN.set(turn.is_some());
        turn
    }
}

/// Writes the value inside a lock.
fn write_locked<T: Pack, G: Deref<Target = T>, B: BufMut>(
    writer: &mut Writer<'_, B>,
    attempt: impl Fn() -> TryLockResult<G>,
) -> Result<()> {
    let _turn = T::SHAPE.is_circular().then(|| Turn::take(writer));
    let value = acquire(writer.options.max_lock_wait, attempt)?;
    writer.write(&*value)
}

impl Drop for Turn {
    fn drop(&mut self) {
        HAS_TURN.set(false);
    }
}

struct MutexKind;

impl CellKind for MutexKind {
    type Of<T> = Mutex<T>;

    fn new<T>(value: T) -> Mutex<T> {
        Mutex::new(value)
    }

    fn pack<T: Pack, B: BufMut>(cell: &Mutex<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        write_locked(writer, || cell.try_lock())
    }

    fn replace<T>(cell: &Mutex<T>, value: T) -> Result<T> {
        Ok(mem::replace(&mut *acquire(Duration::ZERO, || cell.try_lock())?, value))
    }
}

struct RwLockKind;

impl CellKind for RwLockKind {
    type Of<T> = RwLock<T>;

    fn new<T>(value: T) -> RwLock<T> {
        RwLock::new(value)
    }

    fn pack<T: Pack, B: BufMut>(cell: &RwLock<T>, writer: &mut Writer<'_, B>) -> Result<()> {
        // A waiting writer keeps new readers out, so readers of a cycle can block each other too.
        write_locked(writer, || cell.try_read())
    }

    fn replace<T>(cell: &RwLock<T>, value: T) -> Result<T> {
        Ok(mem::replace(&mut *acquire(Duration::ZERO, || cell.try_write())?, value))
    }
}

// A decode replaces the whole value, so whatever poisoned the lock is gone.
cell_formatter!(Mutex, MutexKind, |this| {
    this.clear_poison();
    this.get_mut().unwrap_or_else(PoisonError::into_inner)
});
cell_formatter!(RwLock, RwLockKind, |this| {
    this.clear_poison();
    this.get_mut().unwrap_or_else(PoisonError::into_inner)
});

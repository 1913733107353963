//! Where the stack pointer is, and how far the thread's stack reaches below it.

#![allow(unsafe_code)]

/// Reads the stack pointer from its register. The address of a local would be simpler, but
/// AddressSanitizer moves locals off the stack, and users fuzz their messages under it.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[inline(always)]
pub(crate) fn pointer() -> usize {
    let pointer: u64;
    // SAFETY: it copies one register to another, and touches nothing else.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) pointer, options(pure, nomem, nostack, preserves_flags));
    }
    pointer as usize
}

#[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
#[inline(always)]
pub(crate) fn pointer() -> usize {
    let local = 0u8;
    core::ptr::from_ref(core::hint::black_box(&local)).addr()
}

/// Whether a `T` is so large that its copies on the stack must be reckoned with.
pub(crate) const fn is_large<T>() -> bool {
    size_of::<T>() > 1 << 10
}

/// Whether a `T` is too large for even one copy on the stack that is not needed.
pub(crate) const fn is_huge<T>() -> bool {
    size_of::<T>() > 32 << 10
}

/// Whether the stack is checked for a `T` that is a field of another value, and not only for one
/// that goes to the heap. An unoptimised build copies it again at each such level.
pub(crate) const fn is_checked_at_each_level<T>() -> bool {
    cfg!(debug_assertions) && size_of::<T>() > 4 << 10
}

/// Estimates the most stack that reading a large `T` takes, given that each call that passes the
/// value on holds a copy. It is zero for a small `T`, which the reserve in `has_room` covers.
pub(crate) const fn needed_for<T>() -> usize {
    const COPIES: usize = if cfg!(debug_assertions) { 16 } else { 8 };
    if is_large::<T>() { size_of::<T>().saturating_mul(COPIES) } else { 0 }
}

/// The free stack to require for a large `T` that is not inside another large value, when nesting
/// has already taken `used` bytes.
///
/// This can be less than `needed_for`, because optimised code often makes only one copy, and a
/// value that would fit must not be refused. At a shallow depth an attacker gains nothing from the
/// low estimate, since a type that cannot fit fails on honest data too. The deeper the input nests
/// the value, the more stack is required.
#[inline(always)]
pub(crate) fn hoped_for<T>(used: usize) -> usize {
    let hopeful = size_of::<T>().saturating_add(used.saturating_mul(4));
    if cfg!(debug_assertions) { needed_for::<T>() } else { needed_for::<T>().min(hopeful) }
}

/// Runs `work`, which keeps copies of a `T` on the stack. If `T` is large, `work` gets a stack
/// frame of its own, so that the caller can check for room before the copies take it.
#[inline(always)]
pub(crate) fn with_copies_of<T, Output>(work: impl FnOnce() -> Output) -> Output {
    #[inline(never)]
    fn in_own_frame<Output>(work: impl FnOnce() -> Output) -> Output {
        work()
    }
    if const { is_large::<T>() } { in_own_frame(work) } else { work() }
}

/// Whether the thread has `bytes` of stack below `here`, plus a reserve for hooks and for making an
/// error. The answer is yes if the bounds of the stack are unknown, as in a coroutine.
#[cfg(feature = "std")]
pub(crate) fn has_room(here: usize, bytes: usize) -> bool {
    const RESERVE: usize = 64 << 10;
    std::thread_local!(static BOUNDS: (usize, usize) = thread_bounds().unwrap_or_default());

    let (low, high) = BOUNDS.with(|&bounds| bounds);
    !(low..high).contains(&here)
        || here - low >= bytes.saturating_add(RESERVE.min((high - low) / 4))
}

#[cfg(not(feature = "std"))]
pub(crate) fn has_room(_here: usize, _bytes: usize) -> bool {
    true
}

/// The lowest and the highest address of this thread's stack.
#[cfg(all(feature = "std", any(target_os = "linux", target_os = "android"), not(miri)))]
fn thread_bounds() -> Option<(usize, usize)> {
    let mut attributes = core::mem::MaybeUninit::uninit();
    let (mut low, mut size) = (core::ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once the first call has initialised them.
    let failure = unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        let failure = libc::pthread_attr_getstack(attributes.as_ptr(), &mut low, &mut size);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        failure
    };
    // The main thread's stack grows on demand, and musl reports only the part used so far. Its
    // bounds therefore count as unknown there.
    // SAFETY: both calls only give a number.
    let is_main = unsafe { libc::syscall(libc::SYS_gettid) as libc::pid_t == libc::getpid() };
    (failure == 0 && !(cfg!(target_env = "musl") && is_main))
        .then(|| (low.addr(), low.addr() + size))
}

#[cfg(all(feature = "std", target_vendor = "apple", not(miri)))]
fn thread_bounds() -> Option<(usize, usize)> {
    // SAFETY: both calls only read the record of a thread that is alive, since it is this one.
    let (high, size) = unsafe {
        let thread = libc::pthread_self();
        (libc::pthread_get_stackaddr_np(thread).addr(), libc::pthread_get_stacksize_np(thread))
    };
    Some((high.checked_sub(size)?, high))
}

#[cfg(all(feature = "std", windows, not(miri)))]
fn thread_bounds() -> Option<(usize, usize)> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    }
    let (mut low, mut high) = (0, 0);
    GetCurrentThreadStackLimits(&mut low, &mut high);
    Some((low, high))
}

#[cfg(all(
    feature = "std",
    any(
        miri,
        not(any(target_os = "linux", target_os = "android", target_vendor = "apple", windows))
    )
))]
fn thread_bounds() -> Option<(usize, usize)> {
    None
}

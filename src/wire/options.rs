//! Limits and choices, as a plain value.

use core::time::Duration;

use crate::buffer::Pool;
use crate::limits::default_memory_limit;
use crate::limits::depth::{DEFAULT_MAX_DEPTH, DEFAULT_MAX_STACK, Depth};

/// How strings are written. Both forms are always read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StringEncoding {
    /// UTF-8, as C# writes by default.
    #[default]
    Utf8,
    /// UTF-16, as `MemoryPackSerializerOptions.Utf16` writes.
    Utf16,
}

/// The limits, the string encoding and the buffer pool to use. Its methods mirror the functions at
/// the crate's root, and run with these settings.
///
/// ```
/// use spanpack::{ErrorKind, Options};
///
/// const STRICT: Options = Options::new().with_max_memory(1024).with_max_depth(8);
///
/// let bytes = spanpack::serialize(&vec![0u8; 2000])?;
/// let refused = STRICT.deserialize::<Vec<u8>>(&bytes).unwrap_err();
/// assert_eq!(refused.kind(), ErrorKind::MemoryLimit);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "MemoryPackSerializerOptions")]
pub struct Options {
    pub(crate) max_depth: usize,
    pub(crate) max_stack: usize,
    max_memory: Option<usize>,
    pub(crate) max_frame_len: usize,
    pub(crate) max_decompressed_len: usize,
    pub(crate) max_lock_wait: Duration,
    pub(crate) strong_cycles: bool,
    pub(crate) string_encoding: StringEncoding,
    pub(crate) pool: Pool,
}

impl Options {
    pub(crate) const DEFAULT: &'static Self = &Self::new();

    /// The default options. Each `with_` method documents its own default.
    pub const fn new() -> Self {
        Self {
            max_depth: DEFAULT_MAX_DEPTH,
            max_stack: DEFAULT_MAX_STACK,
            max_memory: None,
            max_frame_len: 64 << 20,
            max_decompressed_len: 128 << 20,
            max_lock_wait: Duration::from_secs(1),
            strong_cycles: true,
            string_encoding: StringEncoding::Utf8,
            pool: Pool::shared(),
        }
    }

    /// How many objects may lie inside one another, on read and on write. The default is 256.
    #[must_use]
    pub const fn with_max_depth(mut self, levels: usize) -> Self {
        self.max_depth = levels;
        self
    }

    /// How much stack nesting may take, on read and on write. The default is 1 MiB.
    ///
    /// A thread with less than that gives an error too, on Linux, Android, Apple's systems and
    /// Windows. Elsewhere, and without `std`, keep it below what the thread has.
    #[must_use]
    pub const fn with_max_stack(mut self, bytes: usize) -> Self {
        self.max_stack = bytes;
        self
    }

    /// How much memory one decode may allocate, whatever the size of its input.
    ///
    /// The default is the larger of 256 MiB and 32 times the input. An element costs at least a
    /// byte, and memory that an in-place decode reuses counts as if it were new. Beyond that, such
    /// a decode keeps no more spare capacity than this limit.
    #[must_use]
    pub const fn with_max_memory(mut self, bytes: usize) -> Self {
        self.max_memory = Some(bytes);
        self
    }

    /// The longest payload of a frame, sent or received. The default is 64 MiB.
    #[must_use]
    pub const fn with_max_frame_len(mut self, bytes: usize) -> Self {
        self.max_frame_len = bytes;
        self
    }

    /// How many bytes one decode may decompress, in all. The default is 128 MiB.
    #[must_use]
    pub const fn with_max_decompressed_len(mut self, bytes: usize) -> Self {
        self.max_decompressed_len = bytes;
        self
    }

    /// How long a write waits for a `Mutex` or `RwLock` in the value. The default is a second.
    ///
    /// The caller may itself hold a lock that the value leads back to, so waiting forever could
    /// deadlock. Threads also take turns at writing circular objects that are behind locks. A write
    /// waits this long for its turn, at most once, and then goes on without it.
    #[must_use]
    pub const fn with_max_lock_wait(mut self, wait: Duration) -> Self {
        self.max_lock_wait = wait;
        self
    }

    /// Whether circular objects that are read may own each other in a cycle. By default they may.
    ///
    /// Such a cycle is never freed unless you break it, and untrusted input can contain one
    /// wherever a type can own a value of its own type. If your graphs lead back only through
    /// `Weak`, turn this off.
    #[must_use]
    pub const fn with_strong_cycles(mut self, allowed: bool) -> Self {
        self.strong_cycles = allowed;
        self
    }

    /// How strings are written. The default is UTF-8.
    #[must_use]
    pub const fn with_string_encoding(mut self, encoding: StringEncoding) -> Self {
        self.string_encoding = encoding;
        self
    }

    /// Where buffers get their chunks. The default is [`Pool::shared`].
    ///
    /// The small temporary buffers that a decode needs always come from the shared pool.
    #[must_use]
    pub fn with_pool(mut self, pool: Pool) -> Self {
        self.pool = pool;
        self
    }

    #[inline]
    pub(crate) fn memory_limit(&self, input_len: usize) -> usize {
        self.max_memory.unwrap_or(default_memory_limit(input_len))
    }

    #[inline]
    pub(crate) fn depth(&self) -> Depth {
        Depth::new(self.max_depth, self.max_stack)
    }

    #[inline]
    pub(crate) fn writes_utf8(&self) -> bool {
        self.string_encoding == StringEncoding::Utf8
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

//! The sinks that a [`Writer`](super::Writer) writes to. The writer's constructors make them.

pub(super) mod counter;
mod growing;
mod slice;
#[cfg(feature = "std")]
mod stream;

pub use growing::Growing;
pub use slice::Slice;
#[cfg(feature = "std")]
pub use stream::Stream;

/// A growing buffer, a slice or a stream.
pub trait Sink: sealed::Output {}

/// A sink whose position can move both ways: a buffer, a slice, or a stream that is `Seek`.
pub trait SeekSink: Sink + sealed::Jump {}

pub(super) mod sealed {
    use core::ops::Range;

    use crate::Result;

    pub trait Output {
        /// Whether it throws the bytes away, and only moves its position.
        const ONLY_COUNTS: bool = false;

        fn position(&self) -> u64;

        fn put(&mut self, bytes: &[u8]) -> Result<()>;

        /// Appends encoded numbers directly, with no buffer in between. Returns `false`, having
        /// written nothing, if this sink cannot do so.
        #[inline(always)]
        fn append<const N: usize>(
            &mut self,
            _numbers: impl ExactSizeIterator<Item = [u8; N]>,
        ) -> bool {
            false
        }

        /// Advances a sink that only counts by `len` bytes. Other sinks ignore the call.
        fn count(&mut self, _len: usize) {}

        /// Starts a hold: bytes written from here on can be read and changed through `held` until
        /// the matching `release`, so that a checksum can be filled in.
        fn hold(&mut self) {}

        /// Ends a hold. When the outermost hold ends, a stream sends the held bytes if `complete`
        /// is true, and drops them otherwise.
        fn release(&mut self, _complete: bool) -> Result<()> {
            Ok(())
        }

        /// Bytes that were put under the current hold.
        fn held(&mut self, range: Range<u64>) -> &mut [u8];
    }

    pub trait Jump {
        /// Moves to `position`, or to the end if that comes first.
        fn jump_towards(&mut self, position: u64) -> Result<()>;
    }
}

//! What a [`Writer`](super::Writer) writes to. Its constructors make these.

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

        /// Puts numbers straight in their place, if this sink can, and says whether it did.
        #[inline(always)]
        fn append<const N: usize>(
            &mut self,
            _numbers: impl ExactSizeIterator<Item = [u8; N]>,
        ) -> bool {
            false
        }

        /// Moves a sink that only counts past so many bytes.
        fn count(&mut self, _len: usize) {}

        /// Keeps what is put from here on within reach, until the matching `release`.
        fn hold(&mut self) {}

        /// A stream sends what was held only if it is `complete`.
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

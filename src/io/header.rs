//! What goes before a frame's payload.

use crate::primitives::ByteOrder;

/// Which bytes of a frame its length counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LengthCounts {
    /// The payload alone.
    #[default]
    Payload,
    /// All that follows the length: the tag bytes after it, and the payload.
    AfterLength,
    /// The length itself, and all that follows it.
    FromLength,
    /// The whole frame, with the tag bytes before the length too.
    WholeFrame,
}

/// The layout of a frame's header: a length, and fixed *tag* bytes before or after it.
///
/// The default is a little-endian `u32` that counts the payload, and no tag. The caller writes and
/// reads the tag, which may be an opcode, for example. A tag with bytes on both sides of the length
/// is passed and returned as one slice, with the bytes before the length first.
///
/// ```
/// use spanpack::binary::ByteOrder;
/// use spanpack::io::{FrameHeader, LengthCounts, blocking::FrameWriter};
///
/// const HEADER: FrameHeader = FrameHeader::new()
///     .with_length_width(2)
///     .with_byte_order(ByteOrder::Big)
///     .with_length_counts(LengthCounts::WholeFrame)
///     .with_tag_after(1);
///
/// let mut writer = FrameWriter::new(Vec::new()).with_header(HEADER);
/// writer.queue_tagged(&[0xA0], &7u16)?;
/// writer.flush()?;
/// assert_eq!(writer.into_inner(), [0, 5, 0xA0, 7, 0]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameHeader {
    before: u8,
    width: u8,
    after: u8,
    order: ByteOrder,
    counts: LengthCounts,
}

impl FrameHeader {
    /// A little-endian `u32` that counts the payload.
    pub const fn new() -> Self {
        let (order, counts) = (ByteOrder::Little, LengthCounts::Payload);
        Self { before: 0, width: 4, after: 0, order, counts }
    }

    /// How many bytes the length takes. The default is 4.
    ///
    /// # Panics
    /// Panics unless `bytes` is 1 to 8. In a constant, that is a compile error.
    #[must_use]
    pub const fn with_length_width(mut self, bytes: u8) -> Self {
        assert!(matches!(bytes, 1..=8), "a frame's length takes 1 to 8 bytes");
        self.width = bytes;
        self
    }

    /// The byte order of the length. The default is little-endian.
    #[must_use]
    pub const fn with_byte_order(mut self, order: ByteOrder) -> Self {
        self.order = order;
        self
    }

    /// Which bytes the length counts. The default is the payload alone.
    #[must_use]
    pub const fn with_length_counts(mut self, counts: LengthCounts) -> Self {
        self.counts = counts;
        self
    }

    /// How many tag bytes go before the length. The default is none.
    #[must_use]
    pub const fn with_tag_before(mut self, bytes: u8) -> Self {
        self.before = bytes;
        self
    }

    /// How many tag bytes go between the length and the payload. The default is none.
    #[must_use]
    pub const fn with_tag_after(mut self, bytes: u8) -> Self {
        self.after = bytes;
        self
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        self.tag_len() + self.width()
    }

    #[inline]
    pub(super) fn tag_len(self) -> usize {
        self.length_offset() + usize::from(self.after)
    }

    #[inline]
    pub(super) fn length_offset(self) -> usize {
        self.before.into()
    }

    #[inline]
    pub(super) fn width(self) -> usize {
        self.width.into()
    }

    /// The bytes of the header that the length counts.
    #[inline]
    pub(super) fn counted(self) -> u64 {
        match self.counts {
            LengthCounts::Payload => 0,
            LengthCounts::AfterLength => self.after.into(),
            LengthCounts::FromLength => u64::from(self.width) + u64::from(self.after),
            LengthCounts::WholeFrame => self.len() as u64,
        }
    }

    #[inline]
    pub(super) fn max_length(self) -> u64 {
        u64::MAX >> self.unused_bits()
    }

    /// Reads the length from `header`, which must have at least `self.len()` bytes.
    #[inline]
    pub(super) fn read_length(self, header: &[u8]) -> u64 {
        let bytes = header[self.length_offset()..][..self.width()].iter();
        let shift_in = |length: u64, &byte: &u8| length << 8 | u64::from(byte);
        match self.order {
            ByteOrder::Little => bytes.rfold(0, shift_in),
            ByteOrder::Big => bytes.fold(0, shift_in),
        }
    }

    /// What the length would be in the other byte order.
    pub(super) fn read_length_reversed(self, header: &[u8]) -> u64 {
        self.read_length(header).swap_bytes() >> self.unused_bits()
    }

    /// Encodes a length. Only the first `self.width()` bytes of the result belong in the header.
    #[inline]
    pub(super) fn length_bytes(self, length: u64) -> [u8; 8] {
        match self.order {
            ByteOrder::Little => length.to_le_bytes(),
            ByteOrder::Big => (length << self.unused_bits()).to_be_bytes(),
        }
    }

    #[inline]
    fn unused_bits(self) -> u8 {
        64 - 8 * self.width
    }
}

impl Default for FrameHeader {
    fn default() -> Self {
        Self::new()
    }
}

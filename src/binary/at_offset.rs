//! Typed access to a byte slice.

use super::{ByteOrder, Layout, Reader, WriteLayout, Writer};
use crate::Result;

/// Gets and sets values at an offset in bytes, with no cursor and no need for alignment.
///
/// ```
/// use spanpack::binary::{AtOffset, ByteOrder};
///
/// let mut bytes = [0; 4];
/// bytes.set_at(1, 0x0102u16, ByteOrder::Big)?;
/// assert_eq!(bytes, [0, 1, 2, 0]);
/// assert_eq!(bytes.get_at::<u16>(1, ByteOrder::Little)?, 0x0201);
/// assert!(bytes.get_at::<u32>(1, ByteOrder::Little).is_err());
/// # Ok::<(), spanpack::Error>(())
/// ```
pub trait AtOffset {
    /// Reads a value that starts at `offset`.
    fn get_at<T: Layout>(&self, offset: usize, order: ByteOrder) -> Result<T>;

    /// Writes a value that starts at `offset`. A number that does not fit changes nothing.
    fn set_at(&mut self, offset: usize, value: impl WriteLayout, order: ByteOrder) -> Result<()>;
}

impl AtOffset for [u8] {
    #[inline]
    fn get_at<T: Layout>(&self, offset: usize, order: ByteOrder) -> Result<T> {
        Reader::new(self).with_byte_order(order).jump(offset as u64)?.read()
    }

    #[inline]
    fn set_at(&mut self, offset: usize, value: impl WriteLayout, order: ByteOrder) -> Result<()> {
        if offset > self.len() {
            return Err(super::errors::no_room(self.len() as u64, (offset - self.len()) as u64, 0));
        }
        let mut writer = Writer::from_slice(self).with_byte_order(order);
        writer.sink.position = offset;
        writer.write_part(&value)
    }
}

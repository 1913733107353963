//! Extensions of `std::io`.

use std::io::{self, BufRead, Read, Write};

use super::BLOCK;
use crate::Result;
use crate::binary::number::{self, Encoded};
use crate::binary::{ByteOrder, Number, Varint, varint};

/// Reads numbers from any `std::io::Read`.
///
/// ```
/// use spanpack::binary::{ByteOrder, ReadBinary};
///
/// let mut stream = &[1, 2, 0x80, 1][..];
/// assert_eq!(stream.read_number::<u16>(ByteOrder::Big)?, 0x0102);
/// assert_eq!(stream.read_varint::<i32>()?, 128);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub trait ReadBinary: Read {
    /// Reads one number.
    #[inline]
    fn read_number<T: Number>(&mut self, order: ByteOrder) -> Result<T> {
        let bytes = &mut [0; 16][..T::SIZE];
        self.read_exact(bytes)?;
        Ok(T::load(bytes, order))
    }

    /// Fills `numbers`, in bulk.
    fn read_numbers<T: Number>(&mut self, numbers: &mut [T], order: ByteOrder) -> Result<()> {
        let mut block = [0; BLOCK];
        for run in numbers.chunks_mut(BLOCK / T::SIZE) {
            self.read_exact(&mut block[..run.len() * T::SIZE])?;
            number::load_all(run, &block, order);
        }
        Ok(())
    }

    /// Reads a 7-bit varint.
    fn read_varint<T: Varint>(&mut self) -> Result<T> {
        let mut decoder = varint::Decoder::default();
        loop {
            if let Some(value) = decoder.push(self.read_number(ByteOrder::Little)?)? {
                return Ok(value);
            }
        }
    }
}

impl<R: Read + ?Sized> ReadBinary for R {}

/// Writes numbers to any `std::io::Write`. Writes chain, and do not flush.
///
/// ```
/// use spanpack::binary::{ByteOrder, WriteBinary};
///
/// let mut stream = Vec::new();
/// stream.write_number(0x0102u16, ByteOrder::Big)?.write_varint(128)?;
/// assert_eq!(stream, [1, 2, 0x80, 1]);
/// # Ok::<(), spanpack::Error>(())
/// ```
pub trait WriteBinary: Write {
    /// Writes one number.
    #[inline]
    fn write_number(&mut self, number: impl Number, order: ByteOrder) -> Result<&mut Self> {
        self.write_all(Encoded::new(number, order).as_ref())?;
        Ok(self)
    }

    /// Writes numbers in bulk, with no prefix.
    fn write_numbers<T: Number>(&mut self, numbers: &[T], order: ByteOrder) -> Result<&mut Self> {
        number::put_all(numbers, order, |bytes| self.write_all(bytes))?;
        Ok(self)
    }

    /// Writes a 7-bit varint.
    fn write_varint(&mut self, value: impl Varint) -> Result<&mut Self> {
        self.write_all(varint::encode(value).as_ref())?;
        Ok(self)
    }
}

impl<W: Write + ?Sized> WriteBinary for W {}

/// Looks ahead in any `std::io::BufRead`.
///
/// Such a stream refills its buffer only when that is empty, so these calls see no further than
/// its edge. [`Reader::from_stream`](crate::binary::Reader::from_stream) has no such limit.
///
/// ```
/// use spanpack::binary::{ByteOrder, PeekBinary};
///
/// let mut stream = std::io::BufReader::new(&b"GIF89a"[..]);
/// assert!(!stream.match_magic("PNG")?);
/// assert!(stream.match_magic("GIF")?);
/// assert_eq!(stream.peek_number::<u8>(ByteOrder::Big)?, Some(b'8'));
/// # Ok::<(), spanpack::Error>(())
/// ```
pub trait PeekBinary: BufRead {
    /// The next number, or `None` at the end of the stream. Nothing is consumed, even when the
    /// buffer holds only a part of the number, which is an error.
    fn peek_number<T: Number>(&mut self, order: ByteOrder) -> Result<Option<T>> {
        with_buffer(self, |buffered| super::peek(buffered, order))
    }

    /// Consumes `magic` if it comes next, even across the buffer's edge, and says whether it did.
    ///
    /// `false` means that nothing was consumed. If the bytes differ only past the edge, the
    /// matching part is gone, and that is an error.
    fn match_magic(&mut self, magic: impl AsRef<[u8]>) -> Result<bool> {
        let (magic, mut matched) = (magic.as_ref(), 0);
        while matched < magic.len() {
            let step = with_buffer(self, |buffered| super::advance(magic, matched, buffered))?;
            if step == 0 {
                return Ok(false);
            }
            self.consume(step);
            matched += step;
        }
        Ok(true)
    }
}

impl<R: BufRead + ?Sized> PeekBinary for R {}

fn with_buffer<T>(
    stream: &mut (impl BufRead + ?Sized),
    look: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<T> {
    loop {
        match stream.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            buffered => return look(buffered?),
        }
    }
}

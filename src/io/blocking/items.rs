//! A long collection, item by item.

use core::marker::PhantomData;
use std::io::{Read, Write};

use super::frames::flush;
use super::read::read_once;
use crate::io::common_methods::{item_reader_calls, item_writer_calls};
use crate::io::engine::{Demand, ItemDecoder, ItemEncoder, Step};
use crate::{Pack, Result, UnpackOwned};

/// Writes the encoding of a `Vec<T>` item by item, as C#'s streaming serializer does. Memory use
/// does not grow with the number of items.
///
/// ```
/// let mut writer = spanpack::io::blocking::ItemWriter::new(Vec::new(), 1)?;
/// writer.write(&7u8)?;
/// assert_eq!(writer.finish()?, [1, 0, 0, 0, 7]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Debug)]
pub struct ItemWriter<W> {
    stream: W,
    encoder: ItemEncoder,
}

item_writer_calls!();

impl<W: Write> ItemWriter<W> {
    /// Queues an item, and writes to the stream once enough bytes have gathered. An item that fails
    /// to encode is left out. Adding more items than the declared count is an error. If the stream
    /// fails, the item stays queued and counted.
    pub fn write<T: Pack + ?Sized>(&mut self, item: &T) -> Result<()> {
        if self.encoder.push(item)? {
            self.encoder.buffer.write_to_blocking(&mut self.stream)?;
        }
        Ok(())
    }

    /// Writes the items so far, and flushes the stream.
    pub fn flush(&mut self) -> Result<()> {
        flush(&mut self.encoder.buffer, &mut self.stream)
    }

    /// Flushes and gives the stream back, for you to close. Too few items are an error.
    pub fn finish(mut self) -> Result<W> {
        self.encoder.check_complete()?;
        self.flush().map(|()| self.stream)
    }
}

/// Iterates over a stream that holds one `Vec<T>`. Memory use does not grow with the number of
/// items.
///
/// The items must end where the stream does: fewer or more than the declared count are an error.
/// After an error the reader yields nothing more, unless the error was a timeout. An item cannot
/// refer to a circular object of an earlier item.
///
/// ```
/// let items = spanpack::io::blocking::ItemReader::<u8, _>::new(&[2, 0, 0, 0, 7, 9][..]);
/// assert_eq!(items.collect::<Result<Vec<_>, _>>()?, [7, 9]);
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Debug)]
pub struct ItemReader<T, R> {
    stream: R,
    decoder: ItemDecoder,
    item: PhantomData<fn() -> T>,
}

item_reader_calls!();

impl<T: UnpackOwned, R: Read> Iterator for ItemReader<T, R> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        loop {
            if let Step::Yield(item) = self.decoder.step() {
                return item;
            }
            let outcome = read_once(&mut self.decoder.inbox, &mut self.stream, Demand::ANY);
            if let Err(error) = self.decoder.note_read(outcome) {
                return Some(Err(error));
            }
        }
    }
}

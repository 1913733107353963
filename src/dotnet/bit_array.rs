//! `System.Collections.BitArray`.

use alloc::vec::Vec;
use core::{fmt, mem};

use bytes::BufMut;

use crate::error::{Counted, error};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

const WORD_BITS: usize = 32;

/// `System.Collections.BitArray`: a list of bits, 32 to a word.
///
/// ```
/// use spanpack::dotnet::BitArray;
///
/// let mut seen = BitArray::new(40);
/// seen.set(33, true);
/// assert_eq!((seen.get(33), seen.get(40)), (Some(true), None));
/// assert_eq!(seen.iter().collect::<BitArray>().as_words(), [0, 2]);
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct BitArray {
    len: usize,
    /// The bits, in exactly as many words as `len` needs. Any bits past `len` are zero.
    words: Vec<u32>,
}

impl BitArray {
    /// Creates an array of `len` bits, all false.
    pub fn new(len: usize) -> Self {
        Self { len, words: alloc::vec![0; len.div_ceil(WORD_BITS)] }
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The bit at `index`, or `None` past the end.
    #[inline]
    pub fn get(&self, index: usize) -> Option<bool> {
        (index < self.len).then(|| self.bit(index))
    }

    /// Sets the bit at `index`.
    ///
    /// # Panics
    /// If `index` is past the end.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, bit: bool) {
        assert!(index < self.len, "there is no bit {index} among {}", self.len);
        let (word, shift) = (&mut self.words[index / WORD_BITS], index % WORD_BITS);
        *word = *word & !(1 << shift) | u32::from(bit) << shift;
    }

    /// Adds a bit at the end.
    #[inline]
    pub fn push(&mut self, bit: bool) {
        self.words.resize(self.len / WORD_BITS + 1, 0);
        self.len += 1;
        self.set(self.len - 1, bit);
    }

    /// The bits, from the first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = bool> + ExactSizeIterator + Clone + '_ {
        (0..self.len).map(|index| self.bit(index))
    }

    /// The words, lowest bit first. The bits past the end are zero.
    pub fn as_words(&self) -> &[u32] {
        &self.words
    }

    #[inline]
    fn bit(&self, index: usize) -> bool {
        self.words[index / WORD_BITS] >> (index % WORD_BITS) & 1 != 0
    }
}

impl Extend<bool> for BitArray {
    fn extend<I: IntoIterator<Item = bool>>(&mut self, bits: I) {
        bits.into_iter().for_each(|bit| self.push(bit));
    }
}

impl FromIterator<bool> for BitArray {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let mut array = Self::default();
        array.extend(bits);
        array
    }
}

impl fmt::Debug for BitArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(u8::from)).finish()
    }
}

impl Pack for BitArray {
    const SHAPE: Shape = Shape::BUILT_IN;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_object_header(2)?;
        writer.write_collection_header(self.len)?;
        writer.write(&self.words)
    }

    fn packed_size(&self, levels: usize) -> Option<usize> {
        Some(1 + 4 + self.words.packed_size(levels)?)
    }
}

impl Unpack<'_> for BitArray {
    const SHAPE: Shape = Shape::BUILT_IN;

    crate::format::reuse::unpack_over_default!('_);

    fn unpack_in_place(&mut self, reader: &mut Reader<'_>) -> Result<()> {
        let mut words = mem::take(self).words;
        reader.read_exact_header(2)?;
        let len = reader.read_length()?;
        let (count, needed) = (reader.read_count(size_of::<u32>())?, len.div_ceil(WORD_BITS));
        if count < needed {
            let error = error!(
                InvalidLength,
                "a length of {} needs {}, not {count}",
                Counted(len, "bit"),
                Counted(needed, "word")
            );
            return Err(reader.behind(4, error));
        }
        reader.charge(needed * size_of::<u32>())?;
        reader.read_elements(needed, &mut words)?;
        // C# may write more words than needed, and leave unused bits set in the last needed one.
        reader.skip((count - needed) * size_of::<u32>())?;
        if let Some(last) = words.last_mut() {
            *last &= u32::MAX >> (needed * WORD_BITS - len);
        }
        *self = Self { len, words };
        Ok(())
    }
}

//! Writing strings on the fast path.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::{FastWriter, LONGEST_FAST_RUN, give_up};
use crate::StringEncoding;
use crate::limits::depth::FastDepth;
use crate::wire::text::masked::{self, Masks};
use crate::wire::text::scan;
use crate::wire::text::utf16::{self, Filling};

/// How strings are written, given the encoding in the options and the CPU's instructions. Both are
/// expressed as bounds on a string's length, so that one comparison picks the code for a typical
/// string.
#[derive(Clone, Copy)]
pub(crate) struct TextMode {
    masks: Masks,
    /// `scan::FOUR_WORD_LENGTHS` if short strings are copied inline in words, and 0 if not.
    word_lengths: usize,
    encoding: StringEncoding,
}

impl TextMode {
    /// For values that have no text, or that name its encoding themselves.
    pub(crate) const UNUSED: Self = Self::behind_a_call(StringEncoding::Utf8);

    const fn behind_a_call(encoding: StringEncoding) -> Self {
        Self { masks: Masks::OFF, word_lengths: 0, encoding }
    }

    /// The mode for this encoding on this CPU. Until the CPU's features have been detected, every
    /// UTF-8 string goes through `write_other_text`, which detects them.
    #[inline(always)]
    pub(crate) fn new(encoding: StringEncoding) -> Self {
        match encoding {
            StringEncoding::Utf8 => {
                Self { masks: Masks::current(), word_lengths: masked::word_lengths(), encoding }
            }
            StringEncoding::Utf16 => Self::behind_a_call(encoding),
        }
    }
}

impl FastWriter<'_> {
    /// Writes a string in the encoding of the options, with its header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_text(&mut self, text: &str) -> Option<()> {
        let (utf8, len, mode) = (text.as_bytes(), text.len(), self.shared.text_mode);
        if let Some(masked) = mode.masks.over(utf8) {
            return self.put_utf8_by(
                utf8,
                #[inline(always)]
                |room| masked.copy_counting(room),
            );
        }
        if len.wrapping_sub(4) < mode.word_lengths {
            // SAFETY: `word_lengths` is at most 13. With this, only the arm for 4 to 16 bytes is
            // kept.
            unsafe { core::hint::assert_unchecked((4..=16).contains(&len)) };
            return self.put_utf8(utf8);
        }
        if mode.word_lengths > 0 && (17..=scan::SHORT).contains(&len) {
            return self.put_utf8(utf8);
        }
        if mode.word_lengths > 0 && (1..4).contains(&len) {
            return self.put_utf8(utf8);
        }
        let written = write_other_text(self.unwritten(), text, mode.encoding)?;
        // SAFETY: it has initialised that many bytes of the room.
        unsafe { self.advance(written) };
        Some(())
    }

    /// Writes UTF-8 that is not empty, and whose length fits an `i32`.
    #[inline(always)]
    pub(in crate::wire) fn put_utf8(&mut self, utf8: &[u8]) -> Option<()> {
        self.put_utf8_by(
            utf8,
            #[inline(always)]
            |room| scan::copy_counting(utf8, room),
        )
    }

    /// Writes a UTF-8 string's header, and lets `copy` write its bytes. `copy` must initialise all
    /// of its room, which is as long as the text, and return the text's UTF-16 length.
    #[inline(always)]
    fn put_utf8_by(
        &mut self,
        utf8: &[u8],
        copy: impl FnOnce(&mut [MaybeUninit<u8>]) -> usize,
    ) -> Option<()> {
        self.expect(8 + utf8.len())?;
        let header = self.unwritten().as_mut_ptr().cast::<u32>();
        // SAFETY: the header and the text fit the room, and are initialised before it advances.
        unsafe {
            header.write_unaligned(!(utf8.len() as u32).to_le());
            let units = copy(core::slice::from_raw_parts_mut(header.add(2).cast(), utf8.len()));
            header.add(1).write_unaligned((units as u32).to_le());
            self.advance(8 + utf8.len());
        }
        Some(())
    }

    /// Writes a string as UTF-16, with its header. It needs the room that ASCII text would take.
    #[inline(always)]
    pub(crate) fn put_utf16(&mut self, text: &str) -> Option<()> {
        let written = write_utf16(self.unwritten(), text)?;
        // SAFETY: it has initialised that many bytes of the room.
        unsafe { self.advance(written) };
        Some(())
    }
}

/// Writes a string that is empty, long or UTF-16, and tells how many bytes it has initialised.
#[inline(never)]
fn write_other_text(
    room: &mut [MaybeUninit<u8>],
    text: &str,
    encoding: StringEncoding,
) -> Option<usize> {
    if encoding == StringEncoding::Utf16 {
        return write_utf16(room, text);
    }
    masked::detect();
    let write = |out: &mut FastWriter<'_>| match text.len() {
        0 => out.put(&[0; 4]),
        1..=LONGEST_FAST_RUN => out.put_utf8(text.as_bytes()),
        _ => give_up(),
    };
    FastWriter::run(room, FastDepth::NONE, TextMode::UNUSED, write).map(|written| written.len())
}

/// Writes a string as UTF-16, with its header, and returns how many bytes of `room` it initialised.
#[inline(never)]
fn write_utf16(room: &mut [MaybeUninit<u8>], text: &str) -> Option<usize> {
    if text.len() > LONGEST_FAST_RUN || 4 + 2 * text.len() > room.len() {
        return give_up();
    }
    let (header, room) = room.split_at_mut(4);
    let mut output = Filling::new(room);
    utf16::encode(text, &mut output);
    let len = output.bytes().len();
    header.copy_from_slice(&(len as u32 / 2).to_le_bytes().map(MaybeUninit::new));
    Some(4 + len)
}

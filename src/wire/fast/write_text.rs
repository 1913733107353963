//! Writing strings on the fast path.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::{FastWriter, LONGEST_FAST_RUN, give_up};
use crate::StringEncoding;
use crate::wire::text::masked::Masks;
use crate::wire::text::utf16::{self, Filling};
use crate::wire::text::{scan, utf16_len};

/// How strings are written. It joins the options' choice and the CPU's, so a string needs one test.
#[derive(Clone, Copy)]
pub(crate) enum TextMode {
    /// UTF-8, copied in overlapping words.
    Words,
    /// UTF-8, copied under a mask if it is short.
    #[allow(dead_code, reason = "some targets have no masks")]
    Masks(Masks),
    Utf16,
}

impl TextMode {
    #[inline(always)]
    pub(crate) fn new(encoding: StringEncoding) -> Self {
        match encoding {
            StringEncoding::Utf8 => Masks::detect().map_or(Self::Words, Self::Masks),
            StringEncoding::Utf16 => Self::Utf16,
        }
    }
}

impl FastWriter<'_> {
    /// Writes a string in the encoding of the options, with its header.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_text(&mut self, text: &str) -> Option<()> {
        let (utf8, len) = (text.as_bytes(), text.len());
        match self.text_mode {
            TextMode::Words if len.wrapping_sub(1) < scan::SHORT => {
                let copy = |room: &mut [MaybeUninit<u8>]| {
                    // SAFETY: both have `len` bytes, which are few enough.
                    unsafe {
                        scan::scan_short::<true>(utf8.as_ptr(), room.as_mut_ptr().cast(), len)
                    }
                };
                return self
                    .put_utf8_by(utf8, |room| if copy(room) { len } else { utf16_len(utf8) });
            }
            TextMode::Masks(masks) => {
                if let Some(masked) = masks.over(utf8) {
                    return self.put_utf8_by(utf8, |room| masked.copy_counting(room));
                }
            }
            _ => {}
        }
        let mode = self.text_mode;
        let written = write_other_text(self.unwritten(), text, mode)?;
        // SAFETY: it has initialised that many bytes of the room.
        unsafe { self.advance(written) };
        Some(())
    }

    /// Writes UTF-8 that is not empty, and whose length fits an `i32`.
    #[inline(always)]
    pub(in crate::wire) fn put_utf8(&mut self, utf8: &[u8]) -> Option<()> {
        self.put_utf8_by(utf8, |room| scan::copy_counting(utf8, room))
    }

    /// `copy` initialises all of its room, which is as long as the text, and gives the UTF-16 length.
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
fn write_other_text(room: &mut [MaybeUninit<u8>], text: &str, mode: TextMode) -> Option<usize> {
    let write = |out: &mut FastWriter<'_>| match (mode, text.len()) {
        (_, 0) => out.put(&[0; 4]),
        (TextMode::Utf16, _) => out.put_utf16(text),
        (_, ..=LONGEST_FAST_RUN) => out.put_utf8(text.as_bytes()),
        _ => give_up(),
    };
    let (outcome, written) = FastWriter::run(room, crate::depth::FastDepth::NONE, mode, write);
    outcome.map(|()| written.len())
}

/// Tells how many bytes it has initialised.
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

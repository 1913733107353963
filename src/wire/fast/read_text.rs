//! Reading strings on the fast path.

#![allow(unsafe_code)]

use super::{FastReader, LONGEST_FAST_RUN, give_up};
use crate::wire::text::{scan, utf16, utf16_cost, validate};

/// The bytes of a string, which have not been checked.
pub(crate) enum Text<'s> {
    Utf8(&'s [u8]),
    Utf16(&'s [u8]),
}

impl<'de> FastReader<'_, 'de> {
    /// The header of the string that is next, which stays unread.
    #[inline(always)]
    fn peek_header(&self) -> Option<u32> {
        self.ahead().take_array().map(u32::from_le_bytes)
    }

    /// Takes a string that will be copied, and charges for it.
    #[inline(always)]
    pub(crate) fn take_text(&mut self) -> Option<Text<'_>> {
        let header = self.peek_header()?;
        let utf8_len = !header as usize;
        if utf8_len.wrapping_sub(1) < LONGEST_FAST_RUN {
            self.charge(utf8_len)?;
            Some(Text::Utf8(&self.take(8 + utf8_len)?[8..]))
        } else {
            self.take_utf16(header as usize).map(Text::Utf16)
        }
    }

    #[inline(always)]
    fn take_utf16(&mut self, units: usize) -> Option<&[u8]> {
        if units > LONGEST_FAST_RUN / 2 {
            return give_up();
        }
        self.charge(utf16_cost(2 * units))?;
        Some(&self.take(4 + 2 * units)?[4..])
    }

    /// Borrows a UTF-8 string from the input, and validates it. With `may_convert`, UTF-16 is
    /// converted into the arena.
    #[inline(always)]
    pub(crate) fn lend_text(&mut self, may_convert: bool) -> Option<&'de str> {
        let header = self.peek_header()?;
        let len = !header as usize;
        if let (..scan::SHORT, Some(lender)) = (len.wrapping_sub(1), self.lender) {
            let mut after = self.ahead();
            after.take(8 + len)?;
            let end = after.rest.cast::<u8>().as_ptr();
            let has_block = end.addr() - lender.addr().get() >= scan::BLOCK;
            // SAFETY: `end` may read the lender's slice (2), which has the text and a block before
            // it. That slice lives for `'de`, and ASCII is UTF-8.
            unsafe {
                if has_block && scan::ends_with_ascii(end, len) {
                    self.rest = after.rest;
                    let ascii = core::slice::from_raw_parts(end.sub(len), len);
                    return Some(core::str::from_utf8_unchecked(ascii));
                }
            }
        }
        if header as i32 > 0 {
            let arena = self.arena.filter(|_| may_convert)?;
            return utf16::decode_in_arena(self.take_utf16(header as usize)?, arena);
        }
        if header == 0 {
            return self.take(4).map(|_| "");
        }
        if len.wrapping_sub(1) >= LONGEST_FAST_RUN {
            return give_up();
        }
        validate::as_str_in_a_call(&self.lend(8 + len)?[8..])
    }
}

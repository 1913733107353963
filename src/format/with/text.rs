//! Strings that are always UTF-16, and strings that may be damaged.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use core::mem;

use bytes::BufMut;

use super::{PackWith, UnpackWith, unpack_as_usual};
use crate::format::FastPath;
use crate::primitives::{ByteOrder, utf16};
use crate::wire::text::{Form, utf16_cost};
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Unpack, Writer};

/// Writes a string as UTF-16, as `[Utf16StringFormatter]` and `StringBuilder` do. It reads both
/// encodings.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Chat(#[pack(with = spanpack::with::Utf16)] String);
///
/// assert_eq!(spanpack::serialize(&Chat("é".into())).unwrap(), [1, 1, 0, 0, 0, 0xE9, 0]);
/// # }
/// ```
#[derive(Debug)]
pub enum Utf16 {}

impl<T: AsRef<str>> PackWith<T> for Utf16 {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn pack<B: BufMut>(text: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_utf16(text.as_ref())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(text: &T, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_utf16(text.as_ref())
    }

    fn packed_size(text: &T, _levels: usize) -> Option<usize> {
        Some(4 + 2 * text.as_ref().chars().map(char::len_utf16).sum::<usize>())
    }
}

impl<'de, T: AsRef<str> + Unpack<'de>> UnpackWith<'de, T> for Utf16 {
    const SHAPE: Shape = Shape::COLLECTION;

    unpack_as_usual!(T);
}

/// Reads invalid UTF-8 and lone surrogates as U+FFFD. A C# string that was cut in the middle of an
/// emoji has one.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Chat(#[pack(with = spanpack::with::LossyText)] String);
///
/// let chat: Chat = spanpack::deserialize(&[1, 2, 0, 0, 0, b'a', 0, 0x3D, 0xD8]).unwrap();
/// assert_eq!(chat.0, "a\u{FFFD}");
/// # }
/// ```
#[derive(Debug)]
pub enum LossyText {}

impl<T: AsRef<str>> PackWith<T> for LossyText {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    #[inline]
    fn pack<B: BufMut>(text: &T, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write(text.as_ref())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(text: &T, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_text(text.as_ref())
    }

    fn packed_size(text: &T, levels: usize) -> Option<usize> {
        text.as_ref().packed_size(levels)
    }
}

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

fn read_lossy_utf8(reader: &mut Reader<'_>, len: usize, text: &mut String) -> Result<()> {
    reader.charge(len)?;
    let mut bytes = mem::take(text).into_bytes();
    reader.read_to_vec(len, &mut bytes)?;
    match String::from_utf8(bytes) {
        Ok(valid) => *text = valid,
        Err(damaged) => {
            let pieces = damaged.as_bytes().utf8_chunks().flat_map(|chunk| {
                [chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\u{FFFD}" }]
            });
            let mended_len = pieces.clone().map(str::len).fold(0, usize::saturating_add);
            reader.charge(mended_len)?;
            text.try_reserve_exact(mended_len).map_err(|_| reader.out_of_memory())?;
            text.extend(pieces);
        }
    }
    Ok(())
}

fn read_lossy_utf16(reader: &mut Reader<'_>, len: usize, text: &mut String) -> Result<()> {
    reader.charge(utf16_cost(len))?;
    reader.with_contiguous(len, |bytes| {
        let characters =
            utf16::chars(bytes, ByteOrder::Little).map(|decoded| decoded.unwrap_or(REPLACEMENT));
        text.reserve_exact(characters.clone().map(char::len_utf8).sum());
        text.extend(characters);
        Ok(())
    })
}

impl<'de> UnpackWith<'de, String> for LossyText {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn unpack(reader: &mut Reader<'de>) -> Result<String> {
        let mut text = String::new();
        Self::unpack_in_place(&mut text, reader).map(|()| text)
    }

    fn unpack_in_place(text: &mut String, reader: &mut Reader<'de>) -> Result<()> {
        reader.keep_or_free(text);
        text.clear();
        match reader.read_text_header()? {
            Form::Utf8(len) => read_lossy_utf8(reader, len, text),
            Form::Utf16(len) => read_lossy_utf16(reader, len, text),
        }
    }

    fn when_missing() -> Option<String> {
        Some(String::new())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<String> {
        String::unpack_fast(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast_in_place(text: &mut String, input: &mut FastReader<'_, 'de>) -> Option<()> {
        text.unpack_fast_in_place(input)
    }
}

macro_rules! lossy_by_way_of_string {
    ($($(#[$gate:meta])* $([$lifetime:lifetime])? for $type:ty;)*) => {$(
        $(#[$gate])*
        impl<'de, $($lifetime)?> UnpackWith<'de, $type> for LossyText {
            const SHAPE: Shape = Shape::COLLECTION;
            const FAST: FastPath = FastPath::COUNTED;

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<$type> {
                String::unpack_fast(input).map(Into::into)
            }

            fn unpack(reader: &mut Reader<'de>) -> Result<$type> {
                <Self as UnpackWith<String>>::unpack(reader).map(Into::into)
            }

            fn when_missing() -> Option<$type> {
                Some("".into())
            }
        }
    )*};
}

lossy_by_way_of_string! {
    for Box<str>;
    for alloc::rc::Rc<str>;
    for alloc::sync::Arc<str>;
    ['a] for Cow<'a, str>;
    #[cfg(feature = "compact_str-0_9")] for compact_str_0_9::CompactString;
    #[cfg(feature = "compact_str-0_10")] for compact_str_0_10::CompactString;
}

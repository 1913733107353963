//! Text files as people save them: with a byte-order mark, as UTF-16, or in a legacy code page.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The text of a file that is some form of Unicode, which is all that JSON may be.
pub(crate) fn unicode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    if let Some(text) = utf32(bytes) {
        return Ok(text.into());
    }
    let (encoding, body) = marked(bytes).unwrap_or((UTF_8, bytes));
    encoding.decode_without_bom_handling_and_without_replacement(body).ok_or_else(|| {
        let valid = &body[..Encoding::utf8_valid_up_to(body)];
        let line = (encoding == UTF_8).then(|| valid.split(|&byte| byte == b'\n').count());
        let place = line.map(|line| format!(" from line {line} on")).unwrap_or_default();
        format!("the text is not {}{place}; save it as UTF-8", encoding.name())
    })
}

/// The text of a source file, with `\n` for each line break.
pub(crate) struct SourceText {
    pub(crate) text: String,
    /// The code page, if it had to be guessed from the file's bytes.
    pub(crate) guessed: Option<&'static Encoding>,
}

/// Reads a source file. `legacy` is the code page of those that are not Unicode, if the user has named it.
pub(crate) fn source(bytes: &[u8], legacy: Option<&'static Encoding>) -> SourceText {
    let mut guessed = None;
    let text = unicode(bytes).unwrap_or_else(|_| {
        let (encoding, body) =
            marked(bytes).or(legacy.map(|legacy| (legacy, bytes))).unwrap_or_else(|| {
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                // Only the lines that are not ASCII say anything, and the detector is slow.
                let lines =
                    bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
                lines.take(200).for_each(|line| _ = detector.feed(line, false));
                (*guessed.insert(detector.guess(None, Utf8Detection::Deny)), bytes)
            });
        encoding.decode_without_bom_handling(body).0
    });
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    SourceText { text, guessed }
}

/// Detects an encoding from a byte-order mark, or UTF-16 from a zero byte in the first character.
/// Returns it with the bytes after any mark.
fn marked(bytes: &[u8]) -> Option<(&'static Encoding, &[u8])> {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark_len)), _) => Some((encoding, &bytes[mark_len..])),
        (None, [1..=0x7F, 0, ..]) => Some((UTF_16LE, bytes)),
        (None, [0, 1..=0x7F, ..]) => Some((UTF_16BE, bytes)),
        _ => None,
    }
}

/// `encoding_rs` lacks UTF-32, and would take its mark for that of UTF-16.
fn utf32(bytes: &[u8]) -> Option<String> {
    let (mark, body) = bytes.split_first_chunk()?;
    let unit =
        [u32::from_le_bytes, u32::from_be_bytes].into_iter().find(|unit| unit(*mark) == 0xFEFF)?;
    body.chunks(4).map(|bytes| char::from_u32(unit(bytes.try_into().ok()?))).collect()
}

//! Guesses why a payload does not fit its type, from the fault and from the bytes around it.

use spanpack::binary::{base64, hex};
use spanpack::{ErrorKind, Reader};

use super::{Fault, Settings, counted, decode};
use crate::model::{Form, Scalar};
use crate::plan::{Kind, NodeId, Plan};
use crate::wire;

/// A fault, and all that is known around it.
pub(super) struct Scene<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) root: NodeId,
    pub(super) bytes: &'a [u8],
    pub(super) settings: &'a Settings,
    pub(super) fault: &'a Fault,
    /// The type and the offset of each value that had begun and not ended, from the outermost.
    pub(super) unfinished: &'a [(NodeId, usize)],
}

const EARLIER: &str = "or else an earlier member has another size on the writer's side, so look for the first row whose value is wrong";

/// The causes, the most likely first. There is always one.
pub(super) fn likely(scene: &Scene<'_>) -> Vec<String> {
    if let Some(wrapping) = scene.wrapping() {
        return vec![wrapping];
    }
    let mut causes: Vec<_> = scene.other_form().into_iter().chain([scene.by_kind()]).collect();
    // A null where one may be sent is likelier than lengths that add up, which can be chance.
    if scene.fault.kind == ErrorKind::UnexpectedNull {
        causes.reverse();
    }
    causes
}

impl Scene<'_> {
    fn fits(&self, bytes: &[u8]) -> bool {
        decode(self.plan, self.root, bytes, self.settings).is_ok()
    }

    /// Checks whether the payload would fit its type once a wrapping such as hex or Base64 is
    /// removed, and if so returns the advice.
    fn wrapping(&self) -> Option<String> {
        let bytes = self.bytes;
        if bytes.is_empty() {
            return Some("the payload is empty".into());
        }
        for (decoded, name, flag) in
            [(hex::decode(bytes), "hex", "--hex"), (base64::decode(bytes), "Base64", "--base64")]
        {
            if decoded.is_ok_and(|decoded| self.fits(&decoded)) {
                return Some(format!("the payload is spelt in {name}; add {flag}"));
            }
        }
        let reader = &mut Reader::with_options(bytes, &self.settings.limits);
        let decompressed = wire::read_compressed(reader, |inner| {
            Ok(wire::take(inner, inner.remaining())?.to_vec())
        });
        if decompressed.is_ok_and(|decompressed| self.fits(&decompressed)) {
            return Some("the payload is compressed; add --brotli".into());
        }
        let first_frame = bytes
            .split_first_chunk()
            .and_then(|(len, rest)| rest.get(..u32::from_le_bytes(*len) as usize));
        if first_frame.is_some_and(|payload| self.fits(payload)) {
            return Some("the payload is in a frame, after its length; add --frames".into());
        }
        if let Some(skipped) =
            (1..bytes.len().min(9)).find(|&len| bytes.len() > 2 * len && self.fits(&bytes[len..]))
        {
            return Some(format!(
                "the type fits after the first {}, which may be a frame's header, or the tag of a union that has this type as a case",
                counted(skipped, "byte")
            ));
        }
        let is_json = matches!(bytes.trim_ascii(), [b'{', .., b'}'] | [b'[', .., b']']);
        is_json
            .then(|| "the input is JSON, not a payload; `spanpack encode` makes one of it".into())
    }

    /// Whether the whole payload has the other form of object than its type.
    fn other_form(&self) -> Option<String> {
        let root = self.plan.past_nullables(self.root);
        let Kind::Object(object) = &self.plan[root].kind else { return None };
        let reader = &mut Reader::new(self.bytes);
        let lengths = wire::read_slot_lengths(reader).ok();
        let total = lengths
            .map(|lengths| lengths.iter().fold(0usize, |total, &len| total.saturating_add(len)));
        let spare = total.and_then(|total| reader.remaining().checked_sub(total));
        let cause = match (object.form, spare) {
            (Form::Plain, Some(0)) if total > Some(0) => "is version-tolerant, and this one is not",
            (Form::Plain | Form::VersionTolerant, Some(1))
                if wire::rest(reader)[0] == 0 && total > Some(0) =>
            {
                "is circular, and this one is not"
            }
            (Form::Circular, Some(0)) => "is version-tolerant, and this one is circular",
            (Form::VersionTolerant | Form::Circular, None | Some(2..))
                if self.unfinished.len() <= 3 =>
            {
                return Some(
                    "the lengths of the slots do not add up to the payload, so it is cut short, or the writer's type is not version-tolerant".into(),
                );
            }
            _ => return None,
        };
        Some(format!(
            "the first bytes are lengths that add up to the payload, so the writer's type {cause}"
        ))
    }

    fn by_kind(&self) -> String {
        let innermost =
            self.unfinished.last().map(|&(id, _)| &self.plan[self.plan.past_nullables(id)].kind);
        let message = &self.fault.message;
        let cause = match (self.fault.kind, innermost) {
            (ErrorKind::TrailingBytes, _) => {
                "a member is wider on the writer's side, or a struct has more fields there; or several payloads follow one another, which --frames reads if each has a length"
            }
            (ErrorKind::UnexpectedEnd, _) if message.starts_with("the count") => {
                "these four bytes are no count: the member has another type on the writer's side, or the payload is cut short"
            }
            (ErrorKind::UnexpectedEnd, _) => {
                "the payload is cut short, or this member is narrower on the writer's side"
            }
            (ErrorKind::InvalidHeader, Some(Kind::Object(_)))
                if message.starts_with("the data has") =>
            {
                "the writer's type is newer and has more members; or it is a struct without references, which has no header"
            }
            (ErrorKind::InvalidHeader, _) if message.contains("circular") => {
                "the writer's type is circular, and this one is not"
            }
            (ErrorKind::UnexpectedNull, _) => {
                "the writer sent null, as C# may for any reference; declare the member as `T?` in C#, or as an `Option` in Rust"
            }
            (ErrorKind::UnknownVariant, Some(Kind::Union(_))) => {
                "the writer's union is newer and has another case"
            }
            (ErrorKind::UnknownVariant, _) => {
                "the writer's enum has more values, or another integer under it"
            }
            (ErrorKind::InvalidLength, _) if message.contains("its slot has") => {
                return "the writer has a member of another type in this slot: its type changed, or the slot of a deleted member was used again".into();
            }
            (
                ErrorKind::InvalidValue,
                Some(Kind::Scalar(Scalar::DateTimeOffset | Scalar::UnityDateTimeOffset)),
            ) => {
                "Unity and .NET lay out a DateTimeOffset differently; for Unity's, use --unity with C#, or `UnityDateTimeOffset` in Rust"
            }
            (ErrorKind::MissingMember, _) => {
                return "the writer's type is older; give this member a default".into();
            }
            (ErrorKind::InvalidReference, _) => {
                "the object was first written in a slot that this type does not have"
            }
            (ErrorKind::DepthLimit | ErrorKind::MemoryLimit | ErrorKind::DecompressionLimit, _) => {
                return "the payload is larger than the limits allow, or was made to be".into();
            }
            _ => "this member has another type on the writer's side",
        };
        format!("{cause}; {EARLIER}")
    }
}

//! `spanpack decode`, `encode` and `explain`.

use std::io::{self, IsTerminal, Write};

use spanpack::binary::hex;
use spanpack::{Options, StringEncoding};

use super::arguments::PayloadArguments;
use super::wrapping::{Payload, bad_payload};
use super::{Failure, Outcome, load, output, warn_of_unused_flags};
use crate::payload::{self, Settings, Style, Tape, counted, keys};
use crate::plan::{NodeId, Plan};
use crate::text;

/// Builds the plan for the payload's type and runs `work` with it. `stack` is the size of this
/// thread's stack in bytes.
fn with_plan(
    arguments: &PayloadArguments,
    stack: usize,
    work: impl FnOnce(&Plan<'_>, NodeId, &Settings) -> Outcome,
) -> Outcome {
    warn_of_unused_flags(&[&arguments.source], &arguments.csharp);
    let loaded =
        load(&arguments.source, &arguments.csharp, std::slice::from_ref(&arguments.type_name))?;
    let unusable = |cause: spanpack::Error| Failure::Unusable(cause.to_string());
    let mut plan = Plan::new(&loaded.model).map_err(unusable)?;
    let root = plan.add_payload(&loaded.wanted[0], arguments.brotli).map_err(unusable)?;

    let mut limits = Options::new().with_max_stack(stack / 2);
    if let Some(levels) = arguments.max_depth {
        limits = limits.with_max_depth(levels.into());
    }
    if let Some(bytes) = arguments.max_memory {
        limits = limits
            .with_max_memory(bytes)
            .with_max_frame_len(bytes)
            .with_max_decompressed_len(bytes);
    }
    let strings = if arguments.utf16 { StringEncoding::Utf16 } else { StringEncoding::Utf8 };
    work(&plan, root, &Settings { limits, strings })
}

pub(super) fn decode(arguments: &PayloadArguments, stack: usize) -> Outcome {
    with_plan(arguments, stack, |plan, root, settings| {
        let style = if arguments.compact || arguments.framing.frames {
            Style::Compact
        } else {
            Style::Indented
        };
        // The file is made only once there is something to write, so that a bad payload leaves an old one alone.
        let mut opened: Option<Box<dyn Write>> = None;
        arguments.each_payload(&settings.limits, |Payload { bytes, frame, tag }| {
            let advice = "`spanpack explain` shows the payload up to there";
            let decoded = payload::decode(plan, root, bytes, settings)
                .map_err(|fault| bad_payload(frame, format_args!("{fault}\n{advice}")))?;
            let out = opened.take().map_or_else(|| output(arguments.out.as_deref()), Ok)?;
            let out = opened.insert(out);
            if !tag.is_empty() {
                write!(out, r#"{{"{}":"{}","{}":"#, keys::TAG, hex::encode(tag), keys::VALUE)?;
            }
            decoded.print(out, style)?;
            writeln!(out, "{}", if tag.is_empty() { "" } else { "}" })?;
            Ok(out.flush()?)
        })?;
        opened.map_or_else(|| output(arguments.out.as_deref()), Ok).map(drop)
    })
}

pub(super) fn encode(arguments: &PayloadArguments, stack: usize) -> Outcome {
    if arguments.out.is_none() && !arguments.hex && !arguments.base64 && io::stdout().is_terminal()
    {
        return Err(Failure::Unusable(
            "a payload is not text; redirect the output, or add --out, --hex or --base64".into(),
        ));
    }
    with_plan(arguments, stack, |plan, root, settings| {
        let input = arguments.read()?;
        let json = text::unicode(&input).map_err(|cause| bad_payload(None, cause))?;
        let (tape, json_len) =
            (Tape::parse(&json).map_err(|fault| bad_payload(None, fault))?, json.len());
        drop(input);
        let (framing, mut bytes) = (&arguments.framing, Vec::new());
        match tape.values().count() {
            _ if framing.frames => {}
            0 => return Err(bad_payload(None, "the input has no JSON")),
            1 => {}
            count => {
                return Err(bad_payload(
                    None,
                    format_args!(
                        "the input has {count} JSON values; --frames writes a frame for each"
                    ),
                ));
            }
        }
        for (value, number) in tape.values().zip(1..) {
            let frame = framing.frames.then_some(number);
            let (tag, value) = if framing.has_tags() {
                payload::split_tagged(value).map_err(|fault| bad_payload(frame, fault))?
            } else {
                (Vec::new(), value)
            };
            let payload = payload::encode(plan, root, value, json_len, settings)
                .map_err(|fault| bad_payload(frame, fault))?;
            match frame {
                Some(_) => framing
                    .write(&tag, &payload, &settings.limits, &mut bytes)
                    .map_err(|error| bad_payload(frame, payload::Fault::from(&error)))?,
                None => bytes = payload,
            }
        }
        let mut out = output(arguments.out.as_deref())?;
        arguments.write_spelt(&bytes, &mut out)?;
        Ok(out.flush()?)
    })
}

pub(super) fn explain(arguments: &PayloadArguments, stack: usize) -> Outcome {
    with_plan(arguments, stack, |plan, root, settings| {
        let mut out = output(arguments.out.as_deref())?;
        arguments.each_payload(&settings.limits, |Payload { bytes, frame, tag }| {
            if let Some(number) = frame {
                let tag = if tag.is_empty() {
                    String::new()
                } else {
                    format!(", with the tag {}", hex::encode(tag))
                };
                writeln!(
                    out,
                    "{}frame {number}: {}{tag}",
                    if number > 1 { "\n" } else { "" },
                    counted(bytes.len(), "byte")
                )?;
            }
            let fault = payload::explain(plan, root, bytes, settings, &mut out)?;
            out.flush()?;
            fault.map_or(Ok(()), |fault| Err(bad_payload(frame, fault)))
        })
    })
}

//! Objects and their members, on the fast path.

use super::object::no_default;
use super::{Name, within};
use crate::format::{FastPath, Pack, Step, Unpack};
use crate::wire::{FastReader, FastWriter, give_up};

/// The step of a part that has no neighbours.
pub const fn only_step(part: FastPath) -> Step {
    Step { run: 0, detours: part.is_open }
}

/// Enters an object and writes its header, with one check for it and the `run` of bytes after it.
#[inline(always)]
pub fn begin_put(out: &mut FastWriter<'_>, members: u8, run: usize) -> Option<()> {
    out.expect(1 + run)?;
    out.depth.enter();
    out.put(&[members])
}

/// Leaves an object.
#[inline(always)]
pub fn end_put(out: &mut FastWriter<'_>) {
    out.depth.leave();
}

/// Writes a member.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn put<T: Pack + ?Sized>(
    out: &mut FastWriter<'_>,
    value: &T,
    step: Step,
    name: Name,
) -> Option<()> {
    if !step.detours {
        out.expect(step.run)?;
    }
    out.put_part(value, step.detours, move |error| within(error, name))
}

/// Enters an object and takes its member count, with one check for it and the `run` of bytes after
/// it.
#[inline(always)]
pub fn begin_take(input: &mut FastReader<'_, '_>, members: u8, run: usize) -> Option<u8> {
    input.expect(1 + run)?;
    input.depth.enter();
    match (input.take_array()?, input.accepts_older_objects) {
        ([count], false) if count == members => Some(members),
        ([count], true) if count <= members => Some(count),
        _ => give_up(),
    }
}

/// Leaves an object.
#[inline(always)]
pub fn end_take(input: &mut FastReader<'_, '_>) {
    input.depth.leave();
}

/// Takes the header of a built-in type, which has always had this many members.
#[inline(always)]
pub(crate) fn take_exact_header(input: &mut FastReader<'_, '_>, members: u8) -> Option<()> {
    if input.take_array()? == [members] { Some(()) } else { give_up() }
}

/// Reads a member if the data has it, or else gives its default.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take<'de, T: Unpack<'de>>(
    input: &mut FastReader<'_, 'de>,
    is_present: bool,
    step: Step,
    name: Name,
) -> Option<T> {
    if !is_present {
        return take_default(input, step, name);
    }
    if !step.detours {
        input.expect(step.run)?;
    }
    input.take_part(step.detours, move |error| within(error, name))
}

/// Like `take`, but reads in place, over the old value of the member.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn take_in_place<'de, T: Unpack<'de>>(
    input: &mut FastReader<'_, 'de>,
    value: &mut T,
    is_present: bool,
    step: Step,
    name: Name,
) -> Option<()> {
    if !is_present {
        return take_default(input, step, name).map(|default| *value = default);
    }
    if !step.detours {
        input.expect(step.run)?;
    }
    input.take_part_in_place(value, step.detours, move |error| within(error, name))
}

/// The value of a member that the data lacks.
#[inline(always)]
fn take_default<'de, T: Unpack<'de>>(
    input: &mut FastReader<'_, 'de>,
    step: Step,
    name: Name,
) -> Option<T> {
    if const { T::FAST.default_may_run_hook } {
        // Only an object that takes detours from here on is sure not to be started again.
        step.detours.then(|| input.require_detours())??;
    }
    match T::when_missing() {
        None if step.detours => input.fail(move |reader| no_default(reader, name)),
        default => default,
    }
}

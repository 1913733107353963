//! Equal strings that share one allocation.

use alloc::sync::Arc;
use core::cell::RefCell;
use std::collections::HashSet;

use bytes::BufMut;

use super::{PackWith, UnpackWith};
use crate::format::{FastPath, shared};
use crate::wire::{FastReader, FastWriter};
use crate::{Pack, Reader, Result, Shape, Writer};

const MAX_STRINGS: usize = 4096;
const MAX_LEN: usize = 256;

/// Reads equal strings as clones of one `Arc<str>`, as `[InternStringFormatter]` does. The bytes
/// are those of any string.
///
/// Each thread remembers up to 4,096 strings of up to 256 bytes, from one decode to the next. When
/// its table is full it forgets those that nothing else holds, or all of them if those are fewer
/// than half. So a stranger can pin about a megabyte a thread, and no more.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use std::sync::Arc;
///
/// #[derive(spanpack::Pack, spanpack::Unpack)]
/// struct Item(#[pack(with = spanpack::with::Interned)] Arc<str>);
///
/// let bytes = spanpack::serialize(&[Item("sword".into()), Item("sword".into())]).unwrap();
/// let [first, second]: [Item; 2] = spanpack::deserialize(&bytes).unwrap();
/// assert!(Arc::ptr_eq(&first.0, &second.0));
/// # }
/// ```
#[derive(Debug)]
pub enum Interned {}

std::thread_local!(static TABLE: RefCell<HashSet<Arc<str>>> = RefCell::default());

fn find_or_add(table: &mut HashSet<Arc<str>>, text: &str) -> Arc<str> {
    if let Some(known) = table.get(text) {
        return known.clone();
    }
    if table.len() == MAX_STRINGS {
        table.retain(|known| Arc::strong_count(known) > 1);
        // A sweep must free half the table, or the next would come too soon.
        if table.len() > MAX_STRINGS / 2 {
            table.clear();
        }
    }
    let new = Arc::<str>::from(text);
    table.insert(new.clone());
    new
}

fn intern(text: &str) -> Arc<str> {
    if text.len() > MAX_LEN {
        return text.into();
    }
    // The table is gone only while the thread exits.
    TABLE
        .try_with(|table| find_or_add(&mut table.borrow_mut(), text))
        .unwrap_or_else(|_| text.into())
}

impl PackWith<Arc<str>> for Interned {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    #[inline]
    fn pack<B: BufMut>(text: &Arc<str>, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write::<str>(text)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pack_fast(text: &Arc<str>, out: &mut FastWriter<'_>) -> Option<()> {
        out.put_text(text)
    }

    fn packed_size(text: &Arc<str>, levels: usize) -> Option<usize> {
        text.packed_size(levels)
    }
}

impl UnpackWith<'_, Arc<str>> for Interned {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    /// Every string is charged to the memory limit as if it were new, so that whether a decode
    /// succeeds does not depend on what the table holds.
    fn unpack(reader: &mut Reader<'_>) -> Result<Arc<str>> {
        reader.charge(shared::cost::<()>())?;
        reader.with_text(|text| intern(text))
    }

    fn when_missing() -> Option<Arc<str>> {
        Some(intern(""))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unpack_fast(input: &mut FastReader<'_, '_>) -> Option<Arc<str>> {
        input.charge(shared::cost::<()>())?;
        input.take_text()?.as_str().map(intern)
    }
}

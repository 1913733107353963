//! Writing the elements of a collection on the fast path.
//!
//! A collection of unmanaged elements is closed, so it gives up if one of them does. Any other
//! takes a detour.

use super::write::no_bytes_error;
use crate::format::Pack;
use crate::format::tuple::ByRef;
use crate::wire::{FastWriter, LONGEST_FAST_RUN, give_up};

/// A slice of more bytes than this takes a detour at its start. That costs next to nothing at such a
/// size, and the general path's loop need not share its registers with the rest of the message.
const LONGEST_INLINE_LIST: usize = 32 << 10;

impl FastWriter<'_> {
    /// Writes a slice, with its count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn put_slice<T: Pack>(&mut self, items: &[T]) -> Option<()> {
        if let Some(witness) = T::AS_BYTES {
            let count = short_count(items.len(), size_of::<T>())?;
            return self.put_counted(count, witness.bytes_of(items));
        }
        if const { !matches!(T::FAST.size(), Some(1..)) } {
            if size_of_val(items) > LONGEST_INLINE_LIST {
                return give_up();
            }
            return self.put_collection(size_of::<T>(), move || items.iter().map(ByRef));
        }
        self.put(&short_count(items.len(), size_of::<T>())?.to_le_bytes())?;
        self.inside::<T>(
            #[inline(always)]
            move |out| out.put_fixed(items),
        )
    }

    /// Writes elements of a fixed size, with no count.
    #[inline(always)]
    pub(super) fn put_fixed<T: Pack>(&mut self, items: &[T]) -> Option<()> {
        self.put_each(
            items,
            T::FAST.size()?,
            #[inline(always)]
            |item, out| item.pack_fast(out),
        )
    }

    /// Writes a count, and then the items. `memory` is the size of one item in memory, which limits
    /// how many the fast path accepts. The length that the iterator reports is trusted.
    ///
    /// If an item gives up, the general path gets all the rest from a new iterator. The loop then
    /// has only one way in, and keeps little for the detour.
    #[inline(always)]
    pub(crate) fn put_collection<T: Pack, Items: ExactSizeIterator<Item = T>>(
        &mut self,
        memory: usize,
        items: impl Fn() -> Items,
    ) -> Option<()> {
        let (count, detours) = (items().len(), const { !T::SHAPE.is_unmanaged() });
        self.put(&short_count(count, memory)?.to_le_bytes())?;
        if count == 0 {
            return Some(());
        }
        if !detours {
            self.expect(count.saturating_mul(T::FAST.min_size))?;
        }
        self.inside::<T>(
            #[inline(always)]
            move |out| {
                let (start, mut left) = (out.position(), items());
                while let (Some(item), mark) = (left.next(), out.mark()) {
                    if item.pack_fast(out).is_none() {
                        detours.then_some(())?;
                        let index = count.wrapping_sub(left.len() + 1);
                        out.detour(mark, move |writer| {
                            let writer = writer.map_err(|error| error.in_element(index))?;
                            writer.write_each(&mut items().skip(index), index).map(drop)
                        })?;
                        break;
                    }
                }
                // Every reader refuses a count above the bytes that follow it.
                if T::FAST.min_size > 0 || out.position() - start >= count {
                    Some(())
                } else {
                    detours.then(|| out.fail(no_bytes_error))?
                }
            },
        )
    }
}

/// The count of elements that take `memory` bytes each, unless they are too many for the fast path.
#[inline(always)]
fn short_count(count: usize, memory: usize) -> Option<u32> {
    if count <= LONGEST_FAST_RUN / memory.max(1) { Some(count as u32) } else { give_up() }
}

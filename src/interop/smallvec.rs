//! `SmallVec`, as a list.

use core::mem;

use smallvec::{Array, SmallVec};

use crate::format::FastPath;
use crate::format::list::cost;
use crate::format::reuse::unpack_over_default;
use crate::format::via::forward_pack;
use crate::wire::FastReader;
use crate::{Pack, Reader, Result, Shape, Unpack};

impl<A: Array<Item: Pack>> Pack for SmallVec<A> {
    forward_pack!([A::Item], |this| this);
}

impl<'de, A: Array<Item: Unpack<'de>>> Unpack<'de> for SmallVec<A> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(A::Item::SHAPE);

    unpack_over_default!('de, fast);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<A::Item>(cost::<A::Item>)?;
        if self.spilled() || count > self.inline_size() {
            let mut list = mem::take(self).into_vec();
            let outcome = reader.read_elements(count, &mut list);
            *self = Self::from_vec(list);
            return outcome;
        }
        self.truncate(count);
        reader.read_over(self).inspect_err(|_| self.clear())?;
        for index in self.len()..count {
            self.push(reader.read_reusing(None, index)?);
        }
        Ok(())
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let count = input.take_charged_count::<A::Item>(cost::<A::Item>)?;
        input.keep(if self.spilled() { cost::<A::Item>(self.capacity()) } else { 0 })?;
        self.truncate(count);
        self.try_reserve_exact(count - self.len()).ok()?;
        input.take_over_and_after(self, count, Self::push)
    }
}

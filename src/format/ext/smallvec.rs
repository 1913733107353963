//! `SmallVec`, as a list.

use core::mem;

use smallvec::{Array, SmallVec};

use crate::format::Flat;
use crate::format::list::cost;
use crate::format::reuse::unpack_over_default;
use crate::format::via::forward_pack;
use crate::wire::Input;
use crate::{Pack, Reader, Result, Shape, Unpack};

impl<A: Array<Item: Pack>> Pack for SmallVec<A> {
    forward_pack!([A::Item], flat: FLAT, |this| this);
}

impl<'de, A: Array<Item: Unpack<'de>>> Unpack<'de> for SmallVec<A> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::of_list(A::Item::SHAPE);

    unpack_over_default!('de);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let count = reader.read_charged_count::<A::Item>(cost::<A::Item>)?;
        if self.spilled() || count > self.inline_size() {
            let mut list = mem::take(self).into_vec();
            let outcome = reader.read_elements(count, &mut list);
            *self = Self::from_vec(list);
            return outcome;
        }
        self.truncate(count);
        reader.read_over(self)?;
        for index in self.len()..count {
            self.push(reader.read_reusing(None, index)?);
        }
        Ok(())
    }

    #[inline]
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        let mut list = Self::new();
        list.unpack_flat_in_place(input).map(|()| list)
    }

    #[inline]
    fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
        if const { !<Self as Unpack<'de>>::FLAT.exists } {
            return None;
        }
        let count = input.take_count(A::Item::SHAPE.size)?;
        input.charge(cost::<A::Item>(count))?;
        self.clear();
        self.reserve_exact(count);
        for _ in 0..count {
            self.push(A::Item::unpack_flat(input)?);
        }
        Some(())
    }
}

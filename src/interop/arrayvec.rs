//! `ArrayVec` and `ArrayString`, as a list and a `string`. Data beyond their capacity is an error.

use arrayvec::{ArrayString, ArrayVec};

use crate::error::{Counted, error};
use crate::format::FastPath;
use crate::format::reuse::unpack_over_default;
use crate::format::via::forward_pack;
use crate::wire::FastReader;
use crate::{Error, Pack, Reader, Result, Shape, Unpack};

#[cold]
fn too_long(found: Counted<usize>, room: usize, start: usize) -> Error {
    error!(InvalidLength, "the data has {found}, and the type has room for {room}").at(start as u64)
}

impl<T: Pack, const CAPACITY: usize> Pack for ArrayVec<T, CAPACITY> {
    forward_pack!([T], |this| this);
}

impl<'de, T: Unpack<'de>, const CAPACITY: usize> Unpack<'de> for ArrayVec<T, CAPACITY> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::of_list(T::SHAPE);

    unpack_over_default!('de, fast);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let start = reader.position();
        let count = reader.read_count(T::SHAPE.min_size())?;
        if count > CAPACITY {
            return Err(too_long(Counted(count, "element"), CAPACITY, start));
        }
        self.truncate(count);
        reader.read_over(self).inspect_err(|_| self.clear())?;
        (self.len()..count)
            .try_for_each(|index| reader.read_reusing(None, index).map(|item| self.push(item)))
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let count = input.take_charged_count::<T>(|_| 0).filter(|&count| count <= CAPACITY)?;
        self.truncate(count);
        input.take_over_and_after(self, count, Self::push)
    }
}

impl<const CAPACITY: usize> Pack for ArrayString<CAPACITY> {
    forward_pack!(str, |this| this);
}

impl<'de, const CAPACITY: usize> Unpack<'de> for ArrayString<CAPACITY> {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;
    const FAST_BEHIND_POINTER: FastPath = FastPath::COUNTED;
    const EQUAL_IS_IDENTICAL: bool = true;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let start = reader.position();
        reader.with_text(|text| {
            Self::from(text).map_err(|_| too_long(Counted(text.len(), "byte"), CAPACITY, start))
        })?
    }

    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        Self::from(input.take_text()?.as_str()?).ok()
    }
}

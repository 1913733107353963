//! Arrays, tuples, options, boxes and references.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::binary::support::total_size;
use crate::binary::{Layout, Length, Reader, Sink, Source, WriteLayout, Writer};
use crate::{Result, heap_arrays};

/// Whether a `T` is worth an allocation of its own, to keep it off the stack.
const fn is_built_on_heap<T>() -> bool {
    size_of::<T>() > 4 << 10
}

impl<T: WriteLayout, const N: usize> WriteLayout for [T; N] {
    const NESTS: bool = false;
    const FIXED_SIZE: Option<usize> = match T::FIXED_SIZE {
        Some(size) => size.checked_mul(N),
        None => None,
    };

    #[inline]
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
        T::write_array(self, writer)
    }
}

impl<T: Layout, const N: usize> Layout for [T; N] {
    const ALLOCATES: bool = T::ALLOCATES;

    #[inline]
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        T::read_array(reader)
    }

    #[inline(always)]
    fn read_onto<S: Source>(list: &mut Vec<Self>, reader: &mut Reader<S>) -> Result<()> {
        if const { !is_built_on_heap::<Self>() } {
            return reader.push_onto(list);
        }
        let mut arrays = heap_arrays::into_arrays(T::read_many(reader, Some(N))?);
        // `read_many` has charged for the elements, and the enclosing list or box is about to
        // charge for the whole array. Take one charge back, so that it is not counted twice.
        reader.memory.used = reader.memory.used.saturating_sub(size_of::<Self>() as u64);
        if list.capacity() == 0 {
            *list = arrays
        } else {
            list.append(&mut arrays)
        }
        Ok(())
    }
}

macro_rules! pointers {
    ($($type:ty),*) => {$(
        impl<T: WriteLayout + ?Sized> WriteLayout for $type {
            const NESTS: bool = false;

            #[inline(always)]
            fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
                writer.write_part::<T>(self)
            }

            #[inline(always)]
            fn length_of_size(size: usize, is_constant: bool) -> Option<Length> {
                T::length_of_size(size, is_constant)
            }

            #[inline(always)]
            fn write_delimited<S: Sink>(&self, writer: &mut Writer<S>, length: Length) -> Result<()> {
                T::write_delimited(self, writer, length)
            }
        }
    )*};
}
pointers!(&T, &mut T, Box<T>);

impl<T: Layout> Layout for Box<T> {
    #[inline]
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        reader.resumably::<T, _>(Some(1), |reader| {
            if const { !is_built_on_heap::<T>() } {
                return reader.boxed(Reader::read_part);
            }
            let mut one = Vec::new();
            T::read_onto(&mut one, reader)?;
            reader.charge(size_of::<T>())?;
            Ok(heap_arrays::into_only(one).expect("one value was read"))
        })
    }

    #[inline]
    fn read_delimited<S: Source>(reader: &mut Reader<S>, length: Length) -> Result<Self> {
        reader.boxed(|reader| T::read_delimited(reader, length))
    }
}

impl<T: WriteLayout> WriteLayout for Option<T> {
    const NESTS: bool = false;

    #[inline]
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
        writer.write(self.is_some())?;
        self.as_ref().map_or(Ok(()), |value| writer.write_part(value))
    }
}

impl<T: Layout> Layout for Option<T> {
    #[inline]
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        if reader.read()? { reader.read_part().map(Some) } else { Ok(None) }
    }
}

impl<T: ?Sized> WriteLayout for PhantomData<T> {
    const NESTS: bool = false;
    const FIXED_SIZE: Option<usize> = Some(0);

    fn write_to<S: Sink>(&self, _: &mut Writer<S>) -> Result<()> {
        Ok(())
    }
}

impl<T: ?Sized> Layout for PhantomData<T> {
    fn read_from<S: Source>(_: &mut Reader<S>) -> Result<Self> {
        Ok(Self)
    }
}

macro_rules! tuples {
    ($(($($type:ident $index:tt)*))*) => {$(
        impl<$($type: WriteLayout),*> WriteLayout for ($($type,)*) {
            const NESTS: bool = false;
            const FIXED_SIZE: Option<usize> = total_size(&[$($type::FIXED_SIZE),*]);

            #[inline]
            fn write_to<S: Sink>(&self, _writer: &mut Writer<S>) -> Result<()> {
                $(_writer.write_part(&self.$index)?;)*
                Ok(())
            }
        }

        impl<$($type: Layout),*> Layout for ($($type,)*) {
            const ALLOCATES: bool = false $(|| $type::ALLOCATES)*;

            #[inline]
            fn read_from<S: Source>(_reader: &mut Reader<S>) -> Result<Self> {
                Ok(($(_reader.read_part::<$type>()?,)*))
            }
        }
    )*};
}
tuples! {
    () (A 0) (A 0 B 1) (A 0 B 1 C 2) (A 0 B 1 C 2 D 3) (A 0 B 1 C 2 D 3 E 4)
    (A 0 B 1 C 2 D 3 E 4 F 5) (A 0 B 1 C 2 D 3 E 4 F 5 G 6) (A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7)
}

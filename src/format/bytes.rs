//! `Bytes` and `BytesMut`, as `byte[]`.

use alloc::vec::Vec;

use bytes::{BufMut, Bytes, BytesMut};

use super::via::{forward_pack, forward_unpack};
use super::{Flat, Pack, Shape, Unpack};
use crate::Result;
use crate::wire::{Input, Reader, Writer};

/// A large one goes to a [`LinkedBuffer`](crate::buffer::LinkedBuffer) without a copy.
impl Pack for Bytes {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::VARIABLE;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_collection_header(self.len())?;
        writer.write_shared(self)
    }

    forward_pack!(@flat [u8], |this| this);
}

/// A large one comes from a `Buf` that is made of `Bytes` without a copy.
impl<'de> Unpack<'de> for Bytes {
    const SHAPE: Shape = Shape::COLLECTION;
    const FLAT: Flat = Flat::VARIABLE;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let len = reader.read_charged_count::<u8>(|len| len)?;
        reader.read_shared(len)
    }

    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[inline]
    fn unpack_flat(input: &mut Input<'_, 'de>) -> Option<Self> {
        Vec::<u8>::unpack_flat(input).map(Self::from)
    }
}

impl Pack for BytesMut {
    forward_pack!([u8], flat: FLAT, |this| this);
}

impl<'de> Unpack<'de> for BytesMut {
    forward_unpack!(Bytes, Self::from);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let len = reader.read_charged_count::<u8>(|len| len)?;
        self.clear();
        reader.each_part(len, &mut |part| self.extend_from_slice(part))
    }

    #[inline]
    fn unpack_flat_in_place(&mut self, input: &mut Input<'_, 'de>) -> Option<()> {
        let len = input.take_count(1)?;
        input.charge(len)?;
        self.clear();
        self.extend_from_slice(input.take(len)?);
        Some(())
    }
}

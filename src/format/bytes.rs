//! `Bytes` and `BytesMut`, as `byte[]`.

use bytes::{BufMut, Bytes, BytesMut};

use super::via::{forward_pack, forward_unpack};
use super::{FastPath, Pack, Shape, Unpack};
use crate::Result;
use crate::buffer::LINK_THRESHOLD;
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// A large `Bytes` is written to a [`LinkedBuffer`](crate::buffer::LinkedBuffer) without a copy.
impl Pack for Bytes {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_collection_header(self.len())?;
        writer.write_shared(self)
    }

    #[inline]
    fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
        if self.len() < LINK_THRESHOLD { self[..].pack_fast(out) } else { None }
    }

    forward_pack!(@size [u8], |this| this);
}

/// A large `Bytes` is read without a copy if the source `Buf` is itself made of `Bytes`.
impl<'de> Unpack<'de> for Bytes {
    const SHAPE: Shape = Shape::COLLECTION;
    const FAST: FastPath = FastPath::COUNTED;

    fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
        let len = reader.read_list_count::<u8>()?;
        reader.read_shared(len)
    }

    fn when_missing() -> Option<Self> {
        Some(Self::new())
    }

    #[inline]
    fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
        let len = input.take_charged_count::<u8>(|len| len)?;
        if len >= LINK_THRESHOLD && !input.can_lend() {
            return None;
        }
        input.take(len).map(Self::copy_from_slice)
    }
}

impl Pack for BytesMut {
    forward_pack!([u8], |this| this);
}

impl<'de> Unpack<'de> for BytesMut {
    forward_unpack!(Bytes, Self::from);

    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        let len = reader.read_list_count::<u8>()?;
        reader.keep_or_free(self);
        self.clear();
        reader.each_part(len, &mut |part| self.extend_from_slice(part))
    }

    #[inline]
    fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
        let len = input.take_charged_count::<u8>(|len| len)?;
        input.keep(self.capacity())?;
        self.clear();
        self.extend_from_slice(input.take(len)?);
        Some(())
    }
}

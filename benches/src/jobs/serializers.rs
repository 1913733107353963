//! The serializers' races. Each contestant gets its fastest safe calls and reuses its buffers.
//!
//! One that has two good ways enters both, each as `name (way)`, and its better time counts.

use std::hint::black_box;

use memorypack::{
    MemoryPackDeserialize, MemoryPackSerialize, MemoryPackSerializer, MemoryPackWriter,
};
use rkyv::api::high::to_bytes_in_with_alloc;
use rkyv::rancor::Failure;
use rkyv::ser::allocator::Arena;
use rkyv::util::AlignedVec;
use spanpack::buffer::LinkedBuffer;
use wincode::config::DefaultConfig;

use super::encoded::{Contested, Encoded};
use crate::race::Race;

impl<T: Contested> Encoded<T> {
    /// To a buffer that is used again and again.
    pub(super) fn encode(&'static self) -> Race<'static> {
        let room_for = |encoded: &[Vec<u8>]| vec![0; encoded.iter().map(Vec::len).max().unwrap()];
        self.race("encode")
            .spanpack(
                "spanpack (Vec)",
                self.reusing(Vec::new(), |value, sink| {
                    sink.clear();
                    spanpack::serialize_buf(sink, value).unwrap();
                }),
            )
            .spanpack(
                "spanpack (slice)",
                self.reusing(room_for(&self.spanpack), |value, sink| {
                    spanpack::serialize_buf(&mut &mut sink[..], value).unwrap();
                }),
            )
            .spanpack(
                "pooled",
                self.reusing(LinkedBuffer::new(), |value, sink| {
                    sink.clear();
                    spanpack::serialize_buf(sink, value).unwrap();
                }),
            )
            .rival(
                "bitcode",
                self.reusing(bitcode::Buffer::new(), |value, sink| {
                    _ = black_box(sink.encode(value))
                }),
            )
            .rival(
                "wincode (Vec)",
                self.reusing(Vec::new(), |value, sink| {
                    sink.clear();
                    wincode::serialize_into(sink, value).unwrap();
                }),
            )
            .rival(
                "wincode (slice)",
                self.reusing(room_for(&self.wincode), |value, sink| {
                    wincode::serialize_into(&mut sink[..], value).unwrap();
                }),
            )
            .rival(
                "speedy",
                self.reusing(room_for(&self.speedy), |value, sink| {
                    value.write_to_buffer(sink).unwrap()
                }),
            )
            .rival(
                "rkyv",
                self.reusing((AlignedVec::new(), Arena::new()), |value, (sink, arena)| {
                    sink.clear();
                    let reused = std::mem::take(sink);
                    *sink = to_bytes_in_with_alloc::<_, _, Failure>(value, reused, arena.acquire())
                        .unwrap();
                }),
            )
            .rival(
                "postcard",
                self.reusing(room_for(&self.postcard), |value, sink| {
                    _ = postcard::to_slice(value, sink).unwrap()
                }),
            )
    }

    /// To a new buffer each time.
    pub(super) fn encode_anew(&'static self) -> Race<'static> {
        let (values, mut buffer) = (&self.values[..], bitcode::Buffer::new());
        self.race("encode anew")
            .spanpack("spanpack", self.pass(values, |value| spanpack::serialize(value).unwrap()))
            .spanpack(
                "pooled",
                self.pass(values, |value| {
                    spanpack::serialize_buf(black_box(&mut LinkedBuffer::new()), value).unwrap()
                }),
            )
            .rival("bitcode", self.pass(values, move |value| buffer.encode(value).to_vec()))
            .rival("wincode", self.pass(values, |value| wincode::serialize(value).unwrap()))
            .rival("speedy", self.pass(values, |value| value.write_to_vec().unwrap()))
            .rival("rkyv", self.pass(values, |value| rkyv::to_bytes::<Failure>(value).unwrap()))
            .rival("postcard", self.pass(values, |value| postcard::to_stdvec(value).unwrap()))
    }

    pub(super) fn decode(&'static self) -> Race<'static> {
        self.owned_decodes("decode").spanpack("in place", self.in_place())
    }

    /// spanpack, decoding to a new value.
    pub(super) fn owned(&'static self) -> impl FnMut() {
        self.checked(&self.spanpack, |bytes| spanpack::deserialize(bytes).unwrap())
    }

    /// spanpack, decoding each value over the last.
    pub(super) fn in_place(&'static self) -> impl FnMut() {
        let mut reused = self.first().clone();
        for (bytes, value) in self.spanpack.iter().zip(&self.values) {
            spanpack::deserialize_in_place(&mut reused, bytes).unwrap();
            assert!(reused == *value);
        }
        self.pass(&self.spanpack, move |bytes| {
            spanpack::deserialize_in_place(black_box(&mut reused), bytes).unwrap()
        })
    }

    /// rkyv, which validates the bytes and builds no value.
    pub(super) fn rkyv_access(&'static self) -> impl FnMut() {
        self.checked_by(
            &self.rkyv,
            |bytes| rkyv::access::<T::Archived, Failure>(bytes).unwrap(),
            |archived, value| rkyv::deserialize::<T, Failure>(archived).unwrap() == *value,
        )
    }

    /// A race that every contestant's owned decode has entered.
    pub(super) fn owned_decodes(&'static self, job: &str) -> Race<'static> {
        let mut buffer = bitcode::Buffer::new();
        self.race(job)
            .spanpack("spanpack", self.owned())
            .rival(
                "bitcode",
                self.checked(&self.bitcode, move |bytes| buffer.decode(bytes).unwrap()),
            )
            .rival(
                "wincode",
                self.checked(&self.wincode, |bytes| wincode::deserialize(bytes).unwrap()),
            )
            .rival(
                "speedy",
                self.checked(&self.speedy, |bytes| T::read_from_buffer(bytes).unwrap()),
            )
            .rival(
                "rkyv",
                self.checked(&self.rkyv, |bytes| rkyv::from_bytes::<T, Failure>(bytes).unwrap()),
            )
            .rival(
                "postcard",
                self.checked(&self.postcard, |bytes| postcard::from_bytes(bytes).unwrap()),
            )
    }

    /// spanpack, decoding the same bytes as another type.
    pub(super) fn decoder<Other: spanpack::Unpack<'static>>(&'static self) -> impl FnMut() {
        self.pass(&self.spanpack, |bytes| spanpack::deserialize::<Other>(bytes).unwrap())
    }

    pub(super) fn borrow<B>(&'static self) -> Race<'static>
    where
        B: 'static
            + spanpack::Unpack<'static>
            + bitcode::Decode<'static>
            + wincode::SchemaRead<'static, DefaultConfig, Dst = B>,
    {
        let mut buffer = bitcode::Buffer::new();
        self.race("borrow")
            .spanpack("spanpack", self.decoder::<B>())
            .rival(
                "bitcode",
                self.pass(&self.bitcode, move |bytes| buffer.decode::<B>(bytes).unwrap()),
            )
            .rival(
                "wincode",
                self.pass(&self.wincode, |bytes| wincode::deserialize::<B>(bytes).unwrap()),
            )
            .rival("rkyv", self.rkyv_access())
    }

    /// The races to encode and to decode one value, with the `memorypack` crate too, and its sizes.
    pub(super) fn with_memorypack(&'static self) -> ([Race<'static>; 2], [(&'static str, usize); 7])
    where
        T: MemoryPackSerialize + for<'de> MemoryPackDeserialize<'de>,
    {
        let encoded = &*vec![MemoryPackSerializer::serialize(self.first()).unwrap()].leak();
        let encode = self.reusing(MemoryPackWriter::with_capacity(0), |value, sink| {
            sink.buffer.clear();
            MemoryPackSerializer::serialize_to(value, sink).unwrap();
        });
        let decode =
            self.checked(encoded, |bytes| MemoryPackSerializer::deserialize(bytes).unwrap());
        let sizes = [
            ("spanpack", self.spanpack[0].len()),
            ("bitcode", self.bitcode[0].len()),
            ("wincode", self.wincode[0].len()),
            ("speedy", self.speedy[0].len()),
            ("rkyv", self.rkyv[0].len()),
            ("postcard", self.postcard[0].len()),
            ("memorypack", encoded[0].len()),
        ];
        (
            [self.encode().rival("memorypack", encode), self.decode().rival("memorypack", decode)],
            sizes,
        )
    }
}

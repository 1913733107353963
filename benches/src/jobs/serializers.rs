//! The serializers' races. Each contestant gets its fastest safe calls and reuses its buffers.
//!
//! One that has two good ways enters both, each as `name (way)`, and its better time counts.

use std::fmt::Debug;
use std::hint::black_box;
use std::ops::Deref;

use memorypack::{
    MemoryPackDeserialize, MemoryPackSerialize, MemoryPackSerializer, MemoryPackWriter,
};
use rkyv::api::high::{HighDeserializer, HighSerializer, HighValidator, to_bytes_in_with_alloc};
use rkyv::rancor::Failure;
use rkyv::ser::allocator::{Arena, ArenaHandle};
use rkyv::util::AlignedVec;
use spanpack::buffer::LinkedBuffer;
use speedy::LittleEndian;
use wincode::config::DefaultConfig;

use crate::data::messages::{self, Traffic};
use crate::data::*;
use crate::race::Race;

/// A type that every contestant can write and read.
pub trait Contested:
    'static
    + Clone
    + Debug
    + PartialEq
    + spanpack::Pack
    + spanpack::UnpackOwned
    + bitcode::Encode
    + bitcode::DecodeOwned
    + wincode::SchemaWrite<DefaultConfig, Src = Self>
    + for<'de> wincode::SchemaRead<'de, DefaultConfig, Dst = Self>
    + speedy::Writable<LittleEndian>
    + for<'de> speedy::Readable<'de, LittleEndian>
    + serde::Serialize
    + serde::de::DeserializeOwned
    + for<'a> rkyv::Serialize<HighSerializer<AlignedVec, ArenaHandle<'a>, Failure>>
    + rkyv::Archive<
        Archived: for<'a> rkyv::bytecheck::CheckBytes<HighValidator<'a, Failure>>
                      + rkyv::Deserialize<Self, HighDeserializer<Failure>>,
    >
{
}

impl Contested for messages::lobby::Message {}
impl Contested for messages::arena::Message {}
impl Contested for messages::realm::Message {}
impl Contested for Vec<maps::Ledger> {}
impl Contested for Vec<logs::Log> {}
impl Contested for Vec<chat::Line> {}
impl Contested for Vec<entities::Entity> {}
impl Contested for Vec<saves::Save> {}
impl Contested for mesh::Mesh {}
impl Contested for small::Input {}
impl Contested for Vec<articles::Article> {}
impl Contested for Vec<telemetry::Report> {}

/// Values, the order in which one run handles them, and the bytes of each in each format.
pub(super) struct Encoded<T: 'static> {
    name: &'static str,
    values: Vec<T>,
    order: Vec<u16>,
    spanpack: Vec<Vec<u8>>,
    bitcode: Vec<Vec<u8>>,
    wincode: Vec<Vec<u8>>,
    speedy: Vec<Vec<u8>>,
    rkyv: Vec<AlignedVec>,
    postcard: Vec<Vec<u8>>,
}

impl<T: Contested> Encoded<T> {
    pub(super) fn new(
        name: &'static str,
        Traffic { messages: values, order }: Traffic<T>,
    ) -> &'static Self {
        let each = |encode: fn(&T) -> Vec<u8>| values.iter().map(encode).collect();
        Box::leak(Box::new(Self {
            name,
            order,
            spanpack: each(|value| spanpack::serialize(value).unwrap()),
            bitcode: each(bitcode::encode),
            wincode: each(|value| wincode::serialize(value).unwrap()),
            speedy: each(|value| value.write_to_vec().unwrap()),
            rkyv: values.iter().map(|value| rkyv::to_bytes::<Failure>(value).unwrap()).collect(),
            postcard: each(|value| postcard::to_stdvec(value).unwrap()),
            values,
        }))
    }

    pub(super) fn first(&self) -> &T {
        &self.values[0]
    }

    fn race(&self, job: &str) -> Race<'static> {
        Race::new(format!("{job} {}", self.name)).of_items(self.order.len())
    }

    /// A rival that handles `items` in the order of the traffic, and drops each result on the clock.
    fn pass<I, R>(
        &'static self,
        items: &'static [I],
        mut handle: impl FnMut(&'static I) -> R,
    ) -> impl FnMut() {
        move || {
            for &index in &self.order {
                black_box(handle(black_box(&items[usize::from(index)])));
            }
        }
    }

    /// A rival that encodes into a sink of its own, which the optimiser must assume is read.
    fn reusing<S>(&'static self, mut sink: S, encode: impl Fn(&T, &mut S)) -> impl FnMut() {
        self.pass(&self.values, move |value| {
            encode(value, &mut sink);
            black_box(&mut sink);
        })
    }

    /// A rival that has shown that it decodes the right values.
    fn checked<B: Deref<Target = [u8]>>(
        &'static self,
        encoded: &'static [B],
        mut decode: impl FnMut(&[u8]) -> T,
    ) -> impl FnMut() {
        assert!(encoded.iter().zip(&self.values).all(|(bytes, value)| decode(bytes) == *value));
        self.pass(encoded, move |bytes| decode(bytes))
    }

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
        let (mut reused, mut buffer) = (self.first().clone(), bitcode::Buffer::new());
        self.race("decode")
            .spanpack(
                "spanpack",
                self.checked(&self.spanpack, |bytes| spanpack::deserialize(bytes).unwrap()),
            )
            .spanpack(
                "in place",
                self.pass(&self.spanpack, move |bytes| {
                    spanpack::deserialize_in_place(black_box(&mut reused), bytes).unwrap()
                }),
            )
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
            .rival(
                "rkyv",
                self.pass(&self.rkyv, |bytes| rkyv::access::<T::Archived, Failure>(bytes).unwrap()),
            )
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

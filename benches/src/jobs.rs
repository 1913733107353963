//! The serializers' races. Each contestant gets its fastest safe calls and reuses its buffers.
//!
//! One that has two good ways enters both, as `name` and `name (way)`, and its better time counts.

use std::fmt::Debug;
use std::hint::black_box;

use memorypack::{
    MemoryPackDeserialize, MemoryPackSerialize, MemoryPackSerializer, MemoryPackWriter,
};
use rkyv::api::high::{HighDeserializer, HighSerializer, HighValidator};
use rkyv::rancor::Failure;
use rkyv::ser::allocator::{Arena, ArenaHandle};
use rkyv::util::AlignedVec;
use spanpack::buffer::LinkedBuffer;
use speedy::LittleEndian;
use wincode::config::DefaultConfig;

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
    + MemoryPackSerialize
    + for<'de> MemoryPackDeserialize<'de>
    + for<'a> rkyv::Serialize<HighSerializer<AlignedVec, ArenaHandle<'a>, Failure>>
    + rkyv::Archive<
        Archived: for<'a> rkyv::bytecheck::CheckBytes<HighValidator<'a, Failure>>
                      + rkyv::Deserialize<Self, HighDeserializer<Failure>>,
    >
{
}

impl Contested for Vec<logs::Log> {}
impl Contested for Vec<chat::Line> {}
impl Contested for Vec<entities::Entity> {}
impl Contested for Vec<saves::Save> {}
impl Contested for mesh::Mesh {}
impl Contested for small::Input {}
impl Contested for Vec<articles::Article> {}
impl Contested for Vec<telemetry::Report> {}

/// A value, and its bytes in each format.
struct Encoded<T: 'static> {
    name: &'static str,
    value: T,
    spanpack: Vec<u8>,
    bitcode: Vec<u8>,
    wincode: Vec<u8>,
    speedy: Vec<u8>,
    rkyv: AlignedVec,
    postcard: Vec<u8>,
    memorypack: Vec<u8>,
}

/// A data set, and its bytes in each format, with spanpack's first.
pub type Sizes = (&'static str, [(&'static str, usize); 7]);

/// All the races, and the encoded sizes of their data sets.
#[derive(Default)]
pub struct Jobs {
    pub races: Vec<Race<'static>>,
    pub sizes: Vec<Sizes>,
}

impl Jobs {
    pub fn all() -> Self {
        let mut jobs = Self::default();
        let logs = jobs.add("logs", logs::generate());
        let inline =
            || spanpack::deserialize::<Vec<logs::InlineLog>>(black_box(&logs.spanpack)).unwrap();
        let decode_logs = jobs.races.pop().unwrap();
        jobs.races.push(decode_logs.rival("inline strings", inline));
        jobs.races.push(borrowed::<_, Vec<logs::BorrowedLog>>(logs));
        jobs.races.push(version_tolerant(&logs.value));
        let chat = jobs.add("chat", chat::generate());
        jobs.races.push(borrowed::<_, Vec<chat::BorrowedLine>>(chat));
        jobs.add("entities", entities::generate());
        jobs.add("saves", saves::generate());
        let mesh = jobs.add("mesh", mesh::generate());
        jobs.add_memcpy(bytemuck::cast_slice(&mesh.value.vertices));
        jobs.add("small", small::generate());
        jobs.add("articles", articles::generate());
        jobs.add("telemetry", telemetry::generate());
        jobs
    }

    fn add<T: Contested>(&mut self, name: &'static str, value: T) -> &'static Encoded<T> {
        let data = &*Box::leak(Box::new(Encoded {
            name,
            spanpack: spanpack::serialize(&value).unwrap(),
            bitcode: bitcode::encode(&value),
            wincode: wincode::serialize(&value).unwrap(),
            speedy: value.write_to_vec().unwrap(),
            rkyv: rkyv::to_bytes::<Failure>(&value).unwrap(),
            postcard: postcard::to_stdvec(&value).unwrap(),
            memorypack: MemoryPackSerializer::serialize(&value).unwrap(),
            value,
        }));
        let sizes = [
            ("spanpack", data.spanpack.len()),
            ("bitcode", data.bitcode.len()),
            ("wincode", data.wincode.len()),
            ("speedy", data.speedy.len()),
            ("rkyv", data.rkyv.len()),
            ("postcard", data.postcard.len()),
            ("memorypack", data.memorypack.len()),
        ];
        self.sizes.push((name, sizes));
        self.races.extend([encode(data), decode(data)]);
        data
    }

    /// Adds a plain copy to the last data set's two races.
    fn add_memcpy(&mut self, bytes: &'static [u8]) {
        let (decode, encode) = (self.races.pop().unwrap(), self.races.pop().unwrap());
        let mut sink = bytes.to_vec();
        self.races.push(
            encode.rival("memcpy", move || black_box(&mut sink).copy_from_slice(black_box(bytes))),
        );
        self.races.push(decode.rival("memcpy", move || black_box(bytes).to_vec()));
    }
}

/// A rival that encodes into a sink of its own, which the optimiser must assume is read.
fn into<T, S>(value: &'static T, mut sink: S, encode: impl Fn(&T, &mut S)) -> impl FnMut() {
    move || {
        encode(black_box(value), &mut sink);
        black_box(&mut sink);
    }
}

fn to_vec<T: spanpack::Pack>(value: &T, sink: &mut Vec<u8>) {
    sink.clear();
    spanpack::serialize_buf(sink, value).unwrap();
}

fn encode<T: Contested>(data: &'static Encoded<T>) -> Race<'static> {
    let value = &data.value;
    Race::new(format!("encode {}", data.name))
        .rival("spanpack", into(value, Vec::new(), to_vec))
        .rival(
            "spanpack (slice)",
            into(value, data.spanpack.clone(), |value, sink| {
                spanpack::serialize_buf(&mut &mut sink[..], value).unwrap();
            }),
        )
        .rival(
            "pooled",
            into(value, LinkedBuffer::new(), |value, sink| {
                sink.clear();
                spanpack::serialize_buf(sink, value).unwrap();
            }),
        )
        .rival("fresh Vec", move || spanpack::serialize(black_box(value)).unwrap())
        .rival(
            "bitcode",
            into(value, bitcode::Buffer::new(), |value, sink| _ = black_box(sink.encode(value))),
        )
        .rival(
            "wincode",
            into(value, Vec::new(), |value, sink| {
                sink.clear();
                wincode::serialize_into(sink, value).unwrap();
            }),
        )
        .rival(
            "wincode (slice)",
            into(value, data.wincode.clone(), |value, sink| {
                wincode::serialize_into(&mut sink[..], value).unwrap();
            }),
        )
        .rival(
            "speedy",
            into(value, data.speedy.clone(), |value, sink| value.write_to_buffer(sink).unwrap()),
        )
        .rival(
            "rkyv",
            into(value, (AlignedVec::new(), Arena::new()), |value, (sink, arena)| {
                sink.clear();
                let reused = std::mem::take(sink);
                *sink = rkyv::api::high::to_bytes_in_with_alloc::<_, _, Failure>(
                    value,
                    reused,
                    arena.acquire(),
                )
                .unwrap();
            }),
        )
        .rival(
            "postcard",
            into(value, data.postcard.clone(), |value, sink| {
                _ = postcard::to_slice(value, sink).unwrap()
            }),
        )
        .rival(
            "memorypack",
            into(value, MemoryPackWriter::with_capacity(0), |value, sink| {
                sink.buffer.clear();
                MemoryPackSerializer::serialize_to(value, sink).unwrap();
            }),
        )
}

fn decode<T: Contested>(data: &'static Encoded<T>) -> Race<'static> {
    /// A rival that has shown that it decodes the right value.
    fn from<T: Contested>(
        data: &Encoded<T>,
        bytes: &'static [u8],
        mut decode: impl FnMut(&[u8]) -> T,
    ) -> impl FnMut() -> T {
        assert!(decode(bytes) == data.value);
        move || decode(black_box(bytes))
    }
    let (mut reused, mut buffer) = (data.value.clone(), bitcode::Buffer::new());
    Race::new(format!("decode {}", data.name))
        .rival(
            "spanpack",
            from(data, &data.spanpack, |bytes| spanpack::deserialize(bytes).unwrap()),
        )
        .rival("in place", move || {
            spanpack::deserialize_in_place(black_box(&mut reused), black_box(&data.spanpack))
                .unwrap()
        })
        .rival("bitcode", from(data, &data.bitcode, move |bytes| buffer.decode(bytes).unwrap()))
        .rival("wincode", from(data, &data.wincode, |bytes| wincode::deserialize(bytes).unwrap()))
        .rival("speedy", from(data, &data.speedy, |bytes| T::read_from_buffer(bytes).unwrap()))
        .rival(
            "rkyv",
            from(data, &data.rkyv, |bytes| rkyv::from_bytes::<T, Failure>(bytes).unwrap()),
        )
        .rival("postcard", from(data, &data.postcard, |bytes| postcard::from_bytes(bytes).unwrap()))
        .rival(
            "memorypack",
            from(data, &data.memorypack, |bytes| MemoryPackSerializer::deserialize(bytes).unwrap()),
        )
}

fn borrowed<T: Contested, B>(data: &'static Encoded<T>) -> Race<'static>
where
    B: spanpack::Unpack<'static>
        + bitcode::Decode<'static>
        + wincode::SchemaRead<'static, DefaultConfig, Dst = B>,
{
    let mut buffer = bitcode::Buffer::new();
    Race::new(format!("borrow {}", data.name))
        .rival("spanpack", move || spanpack::deserialize::<B>(black_box(&data.spanpack)).unwrap())
        .rival("bitcode", move || buffer.decode::<B>(black_box(&data.bitcode)).unwrap())
        .rival("wincode", move || wincode::deserialize::<B>(black_box(&data.wincode)).unwrap())
        .rival("rkyv", move || rkyv::access::<T::Archived, Failure>(black_box(&data.rkyv)).unwrap())
}

fn version_tolerant(plain: &'static Vec<logs::Log>) -> Race<'static> {
    let tolerant: Vec<logs::TolerantLog> = plain.iter().cloned().map(Into::into).collect();
    Race::new("version-tolerant logs")
        .rival("spanpack", into(Box::leak(Box::new(tolerant)), Vec::new(), to_vec))
        .rival("plain", into(plain, Vec::new(), to_vec))
}

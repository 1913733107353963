//! A data set in every contestant's format, and the loop that takes a rival through it.

use std::fmt::Debug;
use std::hint::black_box;
use std::ops::Deref;

use rkyv::api::high::{HighDeserializer, HighSerializer, HighValidator};
use rkyv::rancor::Failure;
use rkyv::ser::allocator::ArenaHandle;
use rkyv::util::AlignedVec;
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
impl Contested for short_list::Order {}
impl Contested for Vec<articles::Article> {}
impl Contested for Vec<telemetry::Report> {}

/// Values, the order in which one run handles them, and the bytes of each in each format.
pub(super) struct Encoded<T: 'static> {
    name: &'static str,
    pub(super) values: Vec<T>,
    order: Vec<u16>,
    pub(super) spanpack: Vec<Vec<u8>>,
    pub(super) bitcode: Vec<Vec<u8>>,
    pub(super) wincode: Vec<Vec<u8>>,
    pub(super) speedy: Vec<Vec<u8>>,
    pub(super) rkyv: Vec<AlignedVec>,
    pub(super) postcard: Vec<Vec<u8>>,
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

    pub(super) fn race(&self, job: &str) -> Race<'static> {
        Race::new(format!("{job} {}", self.name)).of_items(self.order.len())
    }

    /// A rival that handles `items` in the order of the traffic, and drops each result on the clock.
    pub(super) fn pass<I, R>(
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
    pub(super) fn reusing<S>(
        &'static self,
        mut sink: S,
        encode: impl Fn(&T, &mut S),
    ) -> impl FnMut() {
        self.pass(&self.values, move |value| {
            encode(value, &mut sink);
            black_box(&mut sink);
        })
    }

    /// A rival that has shown that it decodes the right values.
    pub(super) fn checked<B: Deref<Target = [u8]>>(
        &'static self,
        encoded: &'static [B],
        decode: impl FnMut(&'static [u8]) -> T,
    ) -> impl FnMut() {
        self.checked_by(encoded, decode, |decoded, value| decoded == *value)
    }

    /// The same for a rival that decodes to another type, which `matches` compares.
    pub(super) fn checked_by<B: Deref<Target = [u8]>, R>(
        &'static self,
        encoded: &'static [B],
        mut decode: impl FnMut(&'static [u8]) -> R,
        matches: impl Fn(R, &T) -> bool,
    ) -> impl FnMut() {
        assert!(
            encoded.iter().zip(&self.values).all(|(bytes, value)| matches(decode(bytes), value))
        );
        self.pass(encoded, move |bytes| decode(bytes))
    }
}

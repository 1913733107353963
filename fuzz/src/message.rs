//! A type that uses every feature of the format. Its `Debug` text is the same for equal values.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::fmt;
use std::net::{IpAddr, SocketAddr};
use std::num::NonZero;
use std::ops::{Bound, Range};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use arbitrary::{Arbitrary, Unstructured};
use spanpack::bytes::{Bytes, BytesMut};
use spanpack::dotnet::{self, unity};
use spanpack::with::*;
use spanpack::{Describe, Options, Pack, Unpack, UnpackOwned};

type Classes = (Option<dotnet::Version>, Option<dotnet::BitArray>, dotnet::Tuple<(u8, String)>);
type Inline =
    (compact_str::CompactString, smallvec::SmallVec<[String; 2]>, indexmap::IndexMap<u8, String>);

macro_rules! fuzzed {
    ($($item:item)*) => {$(
        #[derive(Pack, Unpack, Describe, Arbitrary, Debug)]
        $item
    )*};
}

fuzzed! {
    pub enum Message {
        Empty,
        Numbers(u8, i16, f32, u64, i128, bool, char, usize, Option<NonZero<u32>>),
        Text(String, Option<String>, Box<str>, Arc<str>, Vec<Option<String>>),
        Structs(Padded, Option<Padded>, Vec<Padded>, Vec<Point>, Option<Named>, [Option<Team>; 2]),
        Tuples((u8, i64, i16), Option<(char, (u8, u32))>, (String, u8, u8, u8, u8, u8, u8, u8, u32), [String; 2]),
        Lists(Vec<u8>, Vec<bool>, VecDeque<u16>, LinkedList<String>, Box<[Vec<u32>]>, BTreeSet<String>),
        Maps(BTreeMap<u8, i64>, BTreeMap<String, Message>, BTreeMap<Option<u8>, String>, Hashed),
        Standard(Duration, Range<u16>, Bound<u8>, Result<String, u8>, IpAddr, SocketAddr, Option<Option<String>>),
        Object(Object),
        Tolerant(Tolerant),
        Small(Vec<Small>, Vec<Action>),
        Formatted(Formatted),
        Pressed(Pressed),
        #[pack(tag = 250)] Many(Vec<Option<Message>>),
        #[pack(tag = 20)] Graph(Decoded<Graph>),
        #[pack(tag = 21)] Shared(Decoded<(Bytes, BytesMut, SystemTime)>),
        #[pack(tag = 22)] Times(Decoded<(dotnet::DateTime, dotnet::DateTimeOffset, dotnet::UnityDateTimeOffset)>),
        #[pack(tag = 23)] Days(Decoded<(dotnet::TimeSpan, dotnet::DateOnly, dotnet::TimeOnly)>),
        #[pack(tag = 24)] Values(Decoded<(dotnet::Guid, dotnet::Decimal, dotnet::SafeNullable<u16>, unity::Bounds)>),
        #[pack(tag = 25)] Classes(Decoded<Classes>),
        #[pack(tag = 26)] Grids(Decoded<(dotnet::MultiArray<u16, 2>, Option<dotnet::MultiArray<String, 3>>)>),
        #[pack(tag = 27)] Lookup(Decoded<dotnet::Lookup<u8, String>>),
        #[pack(tag = 28)] Chrono(Decoded<(chrono::DateTime<chrono::Utc>, chrono::DateTime<chrono::FixedOffset>)>),
        #[pack(tag = 29)] Naive(Decoded<(chrono::NaiveDate, chrono::NaiveTime, chrono::TimeDelta)>),
        #[pack(tag = 30)] Foreign(Decoded<(uuid::Uuid, rust_decimal::Decimal, num_bigint::BigInt)>),
        #[pack(tag = 31)] Inline(Decoded<Inline>),
        #[pack(tag = 32)] ByFields(Stamped<i16>, Option<Stamped<String>>, Vec<Stamped<Vec<u8>>>, Defaulted),
        #[pack(tag = 33, transparent)] Collection(Vec<Message>),
        #[pack(tag = 34, version_tolerant)] Slotted(#[pack(order = 1)] String, #[pack(order = 3)] Option<Box<Message>>),
        #[pack(tag = 35)] Wrapped(#[pack(with = BTreeMap<Utf16, NullAsDefault>)] BTreeMap<String, Vec<u8>>),
        #[pack(tag = 36)] Large(Decoded<Vec<[[bool; 40]; 30]>>),
    }

    #[repr(u8)] pub enum Team { Red = 1, Blue = 200 }
    #[pack(unmanaged)] pub struct Padded(u8, i64, Option<i16>, Team);
    #[pack(value_type)] pub struct Named(u8, String);
    #[pack(struct, version_tolerant)] pub struct Stamped<T>(u8, T);
    #[derive(Default)] #[pack(default)] pub struct Defaulted(#[pack(default = 80)] u8, String);

    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[pack(pod)]
    #[repr(C)]
    pub struct Point(f32, f32, f32);

    pub struct Object(u32, Option<Box<Message>>, #[pack(default)] String, Rc<Vec<u64>>);

    #[pack(version_tolerant)]
    pub struct Tolerant(#[pack(order = 0)] String, #[pack(order = 2)] Vec<Message>, #[pack(order = 5)] Option<u8>);

    #[pack(version_tolerant)] pub struct Small(#[pack(order = 1)] u16, #[pack(order = 2)] String);
    pub enum Action { Wait, Say(String), Walk { to: Point, run: Vec<u16> }, #[pack(tag = 300)] Grow(Small) }

    pub struct Formatted(
        #[pack(with = Vec<Option<Utf16>>)] Vec<Option<String>>,
        #[pack(with = LossyText)] String,
        #[pack(with = Interned)] Arc<str>,
        #[pack(with = Option<BitPacked>)] Option<Vec<bool>>,
        #[pack(with = NullAsDefault)] Vec<u8>,
    );

    pub struct Pressed(
        #[pack(with = BrotliBytes)] Option<Vec<u8>>,
        #[pack(with = BrotliText)] String,
        #[pack(with = Brotli)] Option<Box<Message>>,
    );
}

#[derive(Pack, Unpack, Describe, Arbitrary)]
pub struct Hashed(HashMap<String, Vec<u8>>, HashMap<u16, u8>, HashSet<String>);

impl fmt::Debug for Hashed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (BTreeMap::from_iter(&self.0), BTreeMap::from_iter(&self.1), BTreeSet::from_iter(&self.2))
            .fmt(f)
    }
}

#[derive(Pack, Unpack, Describe, Default)]
#[pack(circular)]
pub struct Node(
    u8,
    Weak<RefCell<Node>>,
    Vec<Rc<RefCell<Node>>>,
    Option<Arc<Mutex<Leaf>>>,
    Option<Rc<Leaf>>,
);

#[derive(Pack, Unpack, Describe, Default)]
#[pack(circular)]
pub struct Leaf(String);

#[derive(Pack, Unpack, Describe)]
pub struct Graph(Vec<Rc<RefCell<Node>>>);

/// A graph's own bytes show what is shared, without following any link twice.
impl fmt::Debug for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        spanpack::serialize(self).ok().fmt(f)
    }
}

/// A value that the fuzzer makes by decoding, since its type has no `Arbitrary`.
#[derive(Pack, Unpack, Describe, Debug)]
#[pack(transparent)]
pub struct Decoded<T>(T);

impl<'a, T: UnpackOwned> Arbitrary<'a> for Decoded<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let options = Options::new().with_max_memory(1 << 20).with_strong_cycles(false);
        let decoded = options.deserialize_prefix(input.peek_bytes(input.len()).unwrap_or_default());
        let (value, len) = decoded.map_err(|_| arbitrary::Error::IncorrectFormat)?;
        input.bytes(len).map(|_| Self(value))
    }
}

/// What borrows. [`Owned`] is its twin.
#[derive(Unpack, Debug)]
pub struct Lent<'a>(
    pub &'a str,
    pub &'a [u8],
    #[pack(borrow)] pub Cow<'a, str>,
    #[pack(borrow)] pub Cow<'a, [u32]>,
);

#[derive(Unpack, Debug)]
pub struct Owned(pub String, pub Vec<u8>, pub String, pub Vec<u32>);

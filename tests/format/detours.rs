//! An unusual member costs only itself: nothing before it is done again, and hooks run once.

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, LinkedList};
use std::fmt::Debug;

use spanpack::buffer::LinkedBuffer;
use spanpack::bytes::{BufMut, Bytes};
use spanpack::dotnet::Tuple;
use spanpack::with::Via;
use spanpack::{ErrorKind, Options, Pack, Reader, Shape, Unpack, UnpackOwned, Writer};
use spanpack::{deserialize, deserialize_buf, deserialize_in_place};
use spanpack::{serialize, serialize_buf, serialized_size};

use crate::support::hex;
use crate::support::paths::{assert_bytes, assert_decodes, encode, refusal};
use crate::support::segments::{Segments, Trickle};

thread_local! {
    static CONVERSIONS: Cell<usize> = const { Cell::new(0) };
    static HOOKS: Cell<usize> = const { Cell::new(0) };
}

/// The conversions of [`Counted`] bytes and the calls of hooks that `work` makes.
fn counts(work: impl FnOnce()) -> (usize, usize) {
    CONVERSIONS.set(0);
    HOOKS.set(0);
    work();
    (CONVERSIONS.get(), HOOKS.get())
}

/// A byte that counts how often it is written or read.
#[derive(Clone, Debug, PartialEq)]
struct Counted;

impl From<Counted> for u8 {
    fn from(_: Counted) -> Self {
        CONVERSIONS.set(CONVERSIONS.get() + 1);
        0
    }
}

impl From<u8> for Counted {
    fn from(_: u8) -> Self {
        CONVERSIONS.set(CONVERSIONS.get() + 1);
        Self
    }
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
struct Plain(#[pack(with = Via<u8>)] Counted);

fn plain(count: usize) -> Vec<Plain> {
    vec![Plain(Counted); count]
}

/// It has all four hooks, which refuse the number 13.
#[derive(Pack, Unpack, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[pack(before_pack = Self::check, after_pack = Self::check)]
#[pack(before_unpack = count_hook, after_unpack = Self::check)]
struct Hooked(u8, String);

fn count_hook() {
    HOOKS.set(HOOKS.get() + 1);
}

impl Hooked {
    fn check(&self) -> Result<(), &'static str> {
        count_hook();
        if self.0 == 13 { Err("unlucky") } else { Ok(()) }
    }
}

fn hooked(number: u8) -> Hooked {
    Hooked(number, "hooked".into())
}

/// It has only the general path, and counts as two hooks each way.
#[derive(Clone, Debug, PartialEq)]
struct ByHand;

impl Pack for ByHand {
    const SHAPE: Shape = Shape::OBJECT;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> spanpack::Result<()> {
        HOOKS.set(HOOKS.get() + 2);
        writer.write_object_header(0)
    }
}

impl<'de> Unpack<'de> for ByHand {
    const SHAPE: Shape = Shape::OBJECT;

    fn unpack(reader: &mut Reader<'de>) -> spanpack::Result<Self> {
        HOOKS.set(HOOKS.get() + 2);
        reader.read_object_header(0).map(|_| Self)
    }
}

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
struct Envelope<T>(u16, T, u32, String);

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Tolerant<T>(#[pack(order = 0)] String, #[pack(order = 2)] T, #[pack(order = 3)] u32);

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
#[pack(transparent)]
struct Bare<T>(T);

#[derive(Pack, Unpack, Clone, Debug, PartialEq)]
enum Either<T> {
    Nothing,
    Case(T),
    #[pack(tag = 300)]
    Fields {
        first: T,
        last: u64,
    },
}

fn envelope<T>(inner: T) -> Envelope<T> {
    Envelope(1, inner, 2, "end".into())
}

fn tolerant<T>(inner: T) -> Tolerant<T> {
    Tolerant("start".into(), inner, 3)
}

/// Each hook of `value` runs once, with `hooks` calls in all, wherever a chunk or a segment ends
/// and wherever the input is cut short.
#[track_caller]
fn assert_hooks_run_once<T: Pack + UnpackOwned + Clone + Debug + PartialEq>(
    value: T,
    hooks: usize,
) {
    let bytes = encode(&value);
    assert_eq!(counts(|| drop(serialize(&value))).1, hooks);
    for size in 1..=bytes.len() {
        let (mut sink, mut old) = (Trickle::of_size(size), value.clone());
        assert_eq!(counts(|| drop(serialize_buf(&mut sink, &value))).1, hooks);
        assert_eq!(sink.written, bytes);
        let segments = || Segments::of_size(&bytes, size);
        let read = || assert_eq!(deserialize_buf::<T>(&mut segments()).unwrap(), value);
        assert_eq!(counts(read).1, hooks);
        let read_over = || spanpack::deserialize_buf_in_place(&mut old, &mut segments()).unwrap();
        assert_eq!((counts(read_over).1, &old), (hooks, &value));

        // Segments of one byte leave the fast path next to nothing, so they are the reference.
        let cut = &bytes[..size - 1];
        let expected = counts(|| drop(deserialize_buf::<T>(&mut Segments::of_size(cut, 1)))).1;
        assert_eq!(counts(|| drop(deserialize::<T>(cut))).1, expected);
        assert_eq!(counts(|| drop(deserialize_in_place(&mut old, cut))).1, expected);
        assert!(expected <= hooks && refusal::<T>(cut).kind() == ErrorKind::UnexpectedEnd);
    }
    let longer = [&bytes[..], &[0]].concat();
    assert_eq!(counts(|| drop(deserialize::<T>(&longer).unwrap_err())).1, hooks);
}

fn assert_hooks_run_once_in_every_holder<T>(one: T)
where
    T: Pack + UnpackOwned + Clone + Debug + PartialEq,
{
    let two = || vec![one.clone(), one.clone()];
    assert_hooks_run_once(envelope(envelope(two())), 4);
    assert_hooks_run_once(tolerant(vec![tolerant(two()), tolerant(two())]), 8);
    assert_hooks_run_once((Bare(two()), 5u8, Some(Box::new(one.clone())), Tuple((two(), 6u8))), 10);
    assert_hooks_run_once([Either::Case(two()), Either::Fields { first: two(), last: 4 }], 8);
    assert_hooks_run_once(
        (BTreeMap::from([(1u8, two()), (2, two())]), Ok::<_, u8>(two()), 7u8),
        12,
    );
    assert_hooks_run_once(LinkedList::from([Either::Case(one.clone()), Either::Nothing]), 2);
}

#[test]
fn a_hook_runs_once_in_every_holder() {
    assert_hooks_run_once_in_every_holder(hooked(1));
    assert_hooks_run_once(envelope((hooked(1), [hooked(2), hooked(3)])), 6);
}

#[test]
fn so_does_a_hand_written_formatter() {
    assert_hooks_run_once_in_every_holder(ByHand);
}

#[test]
fn a_hook_on_a_number_runs_once_too() {
    #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
    #[pack(transparent, before_pack = Self::count, after_unpack = Self::count)]
    struct Level(u8);

    impl Level {
        fn count(&self) {
            count_hook();
        }
    }

    #[derive(Pack, Unpack, Clone, Debug, PartialEq)]
    #[pack(unmanaged)]
    struct Inside(u32, Level);

    assert_hooks_run_once(envelope((Level(1), vec![Level(2)], Box::new(Level(3)))), 3);
    assert_hooks_run_once(envelope(vec![Inside(1, Level(2)); 2]), 2);
    assert_hooks_run_once(envelope(Box::new(Inside(1, Level(2)))), 1);
    assert_hooks_run_once(vec![envelope(Some(Level(1)))], 1);

    let behind_pointers = (vec![Box::new(Level(1))], Some(Box::new(Level(2))), vec![&Level(3)]);
    assert_eq!(counts(|| assert_eq!(serialized_size(&behind_pointers).unwrap(), 12)).1, 3);

    let mut levels = [Level(1), Level(2), Level(3)];
    let cut_short = || {
        let (new, over) =
            (deserialize::<[Level; 3]>(&[1, 2]), deserialize_in_place(&mut levels, &[1, 2]));
        assert_eq!([new.unwrap_err().offset(), over.unwrap_err().offset()], [Some(0); 2]);
    };
    assert_eq!(counts(cut_short).1, 0);
}

#[test]
fn a_detour_between_hooks_still_has_the_types_defaults() {
    #[derive(Unpack, Debug, Default, PartialEq)]
    struct Inner(u8, u8);

    #[derive(Unpack, Debug, PartialEq)]
    #[pack(version_tolerant, default, before_unpack = count_hook)]
    struct Settings(u32, Inner);

    impl Default for Settings {
        fn default() -> Self {
            Self(60, Inner(1, 1))
        }
    }

    assert_decodes(&hex("02 00 02 01 07"), &Settings(60, Inner(7, 0)));
    assert_eq!(refusal::<Settings>(&hex("02 00 01 FF")).kind(), ErrorKind::UnexpectedNull);
}

#[test]
fn a_fault_in_place_leaves_a_map_or_a_linked_list_empty() {
    let (mut map, mut list) = (BTreeMap::<u8, Hooked>::new(), LinkedList::<Hooked>::new());
    assert!(deserialize_in_place(&mut map, &hex("02 00*3 01 02 01 00*4 02 02 0D 00*4")).is_err());
    assert!(deserialize_in_place(&mut list, &hex("02 00*3 02 01 00*4 02 0D 00*4")).is_err());
    assert_eq!((map.len(), list.len()), (0, 0));
}

#[test]
fn a_unions_own_drop_sees_only_values_that_were_there() {
    #[derive(Unpack)]
    enum Command<T> {
        Quit,
        Say(String),
        Take(T),
    }

    impl<T> Drop for Command<T> {
        fn drop(&mut self) {
            assert!(!matches!(self, Self::Quit));
        }
    }

    let mut command = Command::<u8>::Say("hi".into());
    deserialize_in_place(&mut command, &hex("02 01 07")).unwrap();
    assert!(matches!(command, Command::Take(7)));
}

/// The methods of the fast path are hidden, but safe code can get them wrong.
#[test]
fn a_wrong_fast_path_cannot_send_bytes_that_were_never_written() {
    use spanpack::__private::{FastPath, FastWriter, put_between_hooks};

    struct Wrong(fn(&mut FastWriter<'_>) -> Option<()>);

    impl Pack for Wrong {
        const FAST: FastPath = <Vec<String> as Pack>::FAST;

        fn pack<B: BufMut>(&self, _: &mut Writer<'_, B>) -> spanpack::Result<()> {
            Ok(())
        }

        fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
            self.0(out)
        }
    }

    let ignores_a_fault = Wrong(|out| {
        let leave_the_chunk = |writer: &mut Writer<'_, Vec<u8>>| {
            writer.write(&(Bytes::from(vec![1; 5000]), 1u8))?;
            Err(spanpack::Error::custom("no"))
        };
        put_between_hooks(out, |out| out.zeros(5100).and(None), leave_the_chunk).or(Some(()))
    });
    let replaces_the_writer = Wrong(|out| {
        let replace = |writer: &mut Writer<'_, Vec<u8>>| {
            *writer = Writer::new(Box::leak(Box::new(Vec::with_capacity(999))));
            Ok(())
        };
        out.zeros(100)?;
        put_between_hooks(
            out,
            |out| put_between_hooks(out, |_| None, replace).and(None),
            |_| Ok(()),
        )
    });
    for wrong in [ignores_a_fault, replaces_the_writer] {
        let mut sink = LinkedBuffer::new();
        (0..4000).for_each(|_| sink.put_slice(&[2; 10]));
        assert!(serialize_buf(&mut sink, &wrong).is_err());
        assert!(Writer::new(&mut sink).write(&wrong).is_err());
    }
}

#[test]
fn an_error_after_a_detour_has_its_offset_and_its_whole_path() {
    type Message = Envelope<Tolerant<Vec<Either<Hooked>>>>;
    let message = |last| envelope(tolerant(vec![Either::Case(hooked(1)), Either::Case(last)]));
    let mut bytes = encode(&message(hooked(12)));
    let start = bytes.iter().rposition(|&byte| byte == 12).unwrap() - 1;
    bytes[start + 1] = 13;
    let written = serialize_buf(&mut Vec::with_capacity(200), &message(hooked(13))).unwrap_err();
    for error in [refusal::<Message>(&bytes), written] {
        assert_eq!(error.to_string(), format!("unlucky, at byte {start}, in Envelope.1.1[1].Case"));
    }

    let mut twice = encode(&envelope(BTreeMap::from([(hooked(1), 0u8), (hooked(2), 0)])));
    twice[25] = 1;
    let error = refusal::<Envelope<BTreeMap<Hooked, u8>>>(&twice);
    assert_eq!(
        (error.kind(), error.offset(), error.path().as_str()),
        (ErrorKind::DuplicateKey, Some(24), "Envelope.1[1]")
    );
    assert_eq!(counts(|| drop(deserialize::<Envelope<BTreeMap<Hooked, u8>>>(&twice))).1, 4);
}

#[test]
fn a_wrong_member_length_after_a_hook_is_named() {
    let mut bytes = encode(&tolerant(vec![hooked(1)]));
    (bytes[3], bytes[4]) = (bytes[3] - 1, bytes[4] + 1);
    let error = refusal::<Tolerant<Vec<Hooked>>>(&bytes);
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::InvalidLength, "Tolerant.1"));
    assert_eq!(counts(|| drop(deserialize::<Tolerant<Vec<Hooked>>>(&bytes))).1, 2);
}

#[track_caller]
fn assert_one_pass<T: Pack + UnpackOwned + Clone + Debug + PartialEq>(unusual: T) {
    let value = envelope(tolerant(envelope(envelope((plain(400), unusual)))));
    let (mut bytes, mut old) = (Vec::with_capacity(1 << 17), value.clone());
    assert_eq!(counts(|| drop(serialize_buf(&mut bytes, &value))).0, 400);
    assert_eq!(counts(|| drop(serialize_buf(&mut LinkedBuffer::new(), &value))).0, 400);
    assert_eq!(counts(|| assert_eq!(value, deserialize(&bytes).unwrap())).0, 400);
    assert_eq!(counts(|| deserialize_in_place(&mut old, &bytes).unwrap()).0, 400);
    bytes.pop();
    assert!(counts(|| drop(deserialize_in_place(&mut old, &bytes).unwrap_err())).0 <= 400);
}

#[test]
fn what_comes_before_an_unusual_member_is_handled_once() {
    assert_one_pass(vec![hooked(1)]);
    assert_one_pass(Some(Box::new(ByHand)));
    assert_one_pass(vec![7u8; 40_000]);
    assert_one_pass(Bytes::from(vec![7; 5000]));
    assert_one_pass(HashMap::from([("key".to_owned(), 1u32)]));
}

#[derive(Pack, Unpack)]
enum Tree {
    Leaf(ByHand),
    Node(Vec<Plain>, Vec<Tree>),
}

#[test]
fn that_holds_at_any_depth() {
    for depth in [3, 10, 30, 100] {
        // The cause lies at the very end, under every level.
        let tree =
            (0..depth).fold(Tree::Leaf(ByHand), |inner, _| Tree::Node(plain(50), vec![inner]));
        let (mut bytes, once) = (Vec::with_capacity(1 << 16), (50 * depth, 2));
        assert_eq!(counts(|| drop(serialize_buf(&mut bytes, &tree))), once);
        assert_eq!(counts(|| drop(deserialize::<Tree>(&bytes).unwrap())), once);
        assert_eq!(
            counts(|| assert!(deserialize::<Tree>(&bytes[..bytes.len() - 2]).is_err())).0,
            once.0
        );
    }
}

#[test]
fn the_ends_of_chunks_waste_little_of_a_long_list() {
    let leaf = || Tree::Node(plain(20), vec![]);
    let trees = (0..5000).map(|_| Tree::Node(vec![], vec![leaf(), leaf()]));
    let (forest, mut buffer) = (Tree::Node(vec![], trees.collect()), LinkedBuffer::new());
    let (conversions, _) = counts(|| {
        serialize_buf(&mut buffer, &forest).unwrap();
        deserialize_buf::<Tree>(&mut buffer).unwrap();
    });
    assert!((400_000..400_100).contains(&conversions), "{conversions}");
}

#[test]
fn closed_objects_around_a_member_do_not_each_try_again() {
    let value = envelope(envelope(envelope(envelope((Plain(Counted), vec![7u8; 5000])))));
    let mut buffer = LinkedBuffer::new();
    assert!(counts(|| drop(serialize_buf(&mut buffer, &value))).0 <= 2);
    assert!(counts(|| assert_eq!(value, deserialize_buf(&mut buffer).unwrap())).0 <= 2);
}

#[test]
fn a_list_may_mix_objects_of_any_age() {
    #[derive(Pack, Unpack, Debug, PartialEq)]
    struct Unit(u8, #[pack(default = 80)] u16, Option<String>, Vec<Hooked>);

    let bytes = hex("05 00*3  01 07  04 08 09 00 FF*4 00*4  00  02 0A 0B 00  03 0C 0D 00 00*4");
    let unit = |id, health, name: Option<&str>| Unit(id, health, name.map(Into::into), vec![]);
    let units = [
        unit(7, 80, None),
        unit(8, 9, None),
        unit(0, 80, None),
        unit(10, 11, None),
        unit(12, 13, Some("")),
    ];
    assert_decodes(&bytes, &Vec::from(units));
    let error =
        refusal::<Vec<Envelope<Hooked>>>(&[&hex("01 00*3 01 07 00")[..], &[0; 40]].concat());
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::MissingMember, "[0].1"));
}

#[derive(Pack, Unpack, Debug, PartialEq)]
#[pack(version_tolerant)]
struct Chain(Vec<u8>, Option<Box<Chain>>);

#[test]
fn lengths_are_widened_across_detours_and_at_any_size() {
    /// A member's length, as C# writes an `int` as a varint.
    fn length(len: usize) -> Vec<u8> {
        match len {
            ..=127 => vec![len as u8],
            128..=32_767 => [&[0x84], &(len as u16).to_le_bytes()[..]].concat(),
            _ => [&[0x82], &(len as u32).to_le_bytes()[..]].concat(),
        }
    }
    for sizes in [&[0, 123, 124][..], &[5000, 1, 1], &[1, 1, 5000], &[40_000, 3000, 2], &[100; 60]]
    {
        let (mut chain, mut bytes) = (None, vec![0xFF]);
        for &size in sizes {
            let blob = [&(size as u32).to_le_bytes()[..], &vec![size as u8; size]].concat();
            bytes = [vec![2], length(blob.len()), length(bytes.len()), blob, bytes].concat();
            chain = Some(Box::new(Chain(vec![size as u8; size], chain)));
        }
        assert_bytes(&chain, &bytes);
        let mut unframed = Vec::new();
        Options::new().write_unframed_blocking(&mut unframed, &chain).unwrap();
        assert_eq!(unframed, bytes);
    }
}

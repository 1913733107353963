//! Values too large for the stack: on the heap they decode, and nested they are an error.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use spanpack::binary::Layout;
use spanpack::{
    ErrorKind, Pack, Unpack, UnpackOwned, deserialize, deserialize_buf, deserialize_in_place,
    serialize,
};

use crate::support::segments::Segments;

const LEN: usize = 256 << 10;

fn on_stack_of(kib: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kib << 10).spawn(work).unwrap().join().unwrap();
}

/// Decodes the bytes in each way, and writes each value back.
fn assert_survives<T: Pack + UnpackOwned>(bytes: &[u8]) {
    let mut value: T = deserialize(bytes).unwrap();
    assert!(serialize(&value).unwrap() == bytes);
    deserialize_in_place(&mut value, bytes).unwrap();
    assert!(serialize(&value).unwrap() == bytes);
    value = deserialize_buf(&mut Segments::of_size(bytes, 1000)).unwrap();
    assert!(serialize(&value).unwrap() == bytes);
    assert_eq!(
        deserialize::<T>(&bytes[..bytes.len() - 1]).err().unwrap().kind(),
        ErrorKind::UnexpectedEnd
    );
}

fn flags(len: usize) -> Vec<u8> {
    (0..len).map(|index| u8::from(index % 3 == 0)).collect()
}

#[test]
fn a_large_array_on_the_heap_needs_no_stack() {
    on_stack_of(192, || {
        let (one, two) = (flags(LEN), [&[2, 0, 0, 0], &flags(2 * LEN)[..]].concat());
        assert_survives::<Box<[u8; LEN]>>(&one);
        assert_survives::<Box<[bool; LEN]>>(&one);
        assert_survives::<Box<[[bool; LEN / 4]; 4]>>(&one);
        assert_survives::<Rc<[u8; LEN]>>(&one);
        assert_survives::<Arc<[bool; LEN]>>(&one);
        assert_survives::<Option<Box<[String; LEN / 4]>>>(&[vec![1], vec![0; LEN]].concat());
        assert_survives::<Vec<[u8; LEN]>>(&two);
        assert_survives::<Vec<[bool; LEN]>>(&two);
        assert_survives::<Box<[[u16; LEN / 2]]>>(&two);
        assert_survives::<VecDeque<[bool; LEN]>>(&two);
        assert_survives::<Vec<Box<[u8; LEN]>>>(&two);
    });
}

#[test]
#[cfg(debug_assertions)]
fn a_value_too_large_for_the_stack_is_an_error_from_a_buffer_or_a_prefix() {
    #[derive(Unpack)]
    struct Big(#[allow(dead_code)] [u8; 30_000], #[allow(dead_code)] String);

    fn is_too_deep<T>(outcome: &spanpack::Result<T>) -> bool {
        outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::DepthLimit)
    }

    on_stack_of(320, || assert!(is_too_deep(&deserialize_buf::<Big>(&mut &[2u8][..]))));
    on_stack_of(320, || assert!(is_too_deep(&spanpack::deserialize_prefix::<Big>(&[2]))));
}

#[test]
fn a_layouts_large_array_is_charged_once() {
    let reader = |limit| spanpack::binary::Reader::new(&[1; 5001]).with_max_memory(limit);
    assert!(
        reader(5000).read::<Box<[u8; 5000]>>().is_ok()
            && reader(5000).read::<Vec<[bool; 5000]>>().is_ok()
    );
    assert_eq!(reader(4999).read::<Box<[u8; 5000]>>().unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_layouts_large_array_needs_none_either() {
    on_stack_of(192, || {
        let (one, two) = (flags(LEN), [&[2], &flags(2 * LEN)[..]].concat());
        assert!(Box::<[u8; LEN]>::from_bytes(&one).unwrap()[..] == one);
        assert!(Box::<[[bool; LEN / 4]; 4]>::from_bytes(&one).unwrap().to_bytes().unwrap() == one);
        assert!(Vec::<[u8; LEN]>::from_bytes(&two).unwrap().to_bytes().unwrap() == two);
    });
}

/// Optimised code is given the benefit of the doubt, as `stack::hoped_for` explains.
#[cfg(debug_assertions)]
#[test]
fn a_large_struct_decodes_where_there_is_room_and_is_an_error_elsewhere() {
    use std::collections::{BTreeMap, LinkedList};

    #[derive(Pack, Unpack, Layout)]
    struct Chunk(u8, [u8; LEN]);

    fn verdicts() -> [Result<(), ErrorKind>; 6] {
        let one = [&[2, 7], &flags(LEN)[..]].concat();
        let listed = [&[1, 0, 0, 0], &one[..]].concat();
        [
            deserialize::<Box<Chunk>>(&one).map(drop),
            deserialize::<Vec<Chunk>>(&listed).map(drop),
            deserialize::<LinkedList<Chunk>>(&listed).map(drop),
            deserialize::<BTreeMap<String, Chunk>>(&[&[1, 0, 0, 0, 0, 0, 0, 0], &one[..]].concat())
                .map(drop),
            Box::<Chunk>::from_bytes(&one[1..]).map(drop),
            Vec::<Chunk>::from_bytes([&[1], &one[1..]].concat()).map(drop),
        ]
        .map(|outcome| outcome.map_err(|error| error.kind()))
    }
    on_stack_of(256, || assert_eq!(verdicts(), [Err(ErrorKind::DepthLimit); 6]));
    on_stack_of(32 << 10, || assert_eq!(verdicts(), [Ok(()); 6]));
    // Wherever the line falls between the two, it is crossed with an error and not with an overflow.
    for kib in (512..12 << 10).step_by(256) {
        on_stack_of(kib, || {
            assert!(
                verdicts()
                    .iter()
                    .all(|verdict| matches!(verdict, Ok(()) | Err(ErrorKind::DepthLimit)))
            )
        });
    }
}

#[test]
fn nested_large_values_are_an_error_on_any_stack() {
    #[derive(Unpack, Layout)]
    struct Linked<const N: usize>(Option<Box<Linked<N>>>, [u16; N]);

    #[derive(Unpack, Layout)]
    struct Listed<const N: usize>(Vec<Listed<N>>, [u16; N]);

    fn assert_refused<const N: usize>() {
        let (ones, lists) = (vec![1; 1 << 20], [1, 1, 0, 0, 0].repeat(1 << 18));
        let errors = [
            deserialize::<Box<Linked<N>>>(&ones).err(),
            deserialize::<Box<Listed<N>>>(&lists).err(),
            Box::<Linked<N>>::from_bytes(&ones).err(),
            Box::<Listed<N>>::from_bytes(&ones).err(),
        ];
        assert_eq!(
            errors.map(|error| error.map(|error| error.kind())),
            [Some(ErrorKind::DepthLimit); 4]
        );
    }
    for kib in [128, 256, 512, 1024, 2048] {
        on_stack_of(kib, move || {
            assert_refused::<64>();
            assert_refused::<480>();
            assert_refused::<2048>();
            // On a smaller stack even one of these may not fit, whatever the data.
            if kib >= 512 {
                assert_refused::<30_000>();
            }
        });
    }
}

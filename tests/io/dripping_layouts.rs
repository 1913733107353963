//! `AsyncReader` under drip: it reads each part a few times, and waits for no byte too many.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Debug;

use spanpack::binary::{AsyncReader, Layout, Reader, Sink, Source, WriteLayout, Writer};
use spanpack::{ErrorKind, Result};

use crate::mock::{Drip, kind, once, retry, run};

thread_local!(static READS: Cell<usize> = const { Cell::new(0) });

/// A byte that counts how often one is read.
#[derive(Clone, Debug, PartialEq)]
struct Counted(u8);

impl WriteLayout for Counted {
    fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
        writer.write(self.0).map(drop)
    }
}

impl Layout for Counted {
    fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
        READS.set(READS.get() + 1);
        reader.read().map(Self)
    }
}

/// A peer that sends a byte at a time, and then waits for an answer.
fn dripping(bytes: &[u8], stays_open: bool) -> AsyncReader<Drip> {
    let mut stream = Drip::new(bytes, 1);
    stream.stays_open = stays_open;
    AsyncReader::new(stream)
}

#[track_caller]
fn assert_linear<T: Layout + PartialEq + Debug>(value: T, stays_open: bool, reads_a_byte: usize) {
    let bytes = value.to_bytes().unwrap();
    for is_cancelled in [false, true] {
        let mut reader = dripping(&bytes, stays_open);
        READS.set(0);
        let read: Result<T> =
            if is_cancelled { retry(|| once(reader.read())) } else { run(reader.read()) };
        assert!(read.unwrap() == value);
        assert!(
            READS.get() <= reads_a_byte * bytes.len(),
            "{} reads of {} bytes",
            READS.get(),
            bytes.len()
        );
    }
}

#[test]
fn lists_arrays_and_texts_are_resumed() {
    #[derive(Layout, Debug, PartialEq)]
    struct Named(Counted, #[layout(terminator = 0)] String, Counted);

    #[derive(Layout, Debug, PartialEq)]
    #[layout(big_endian)]
    struct Wide(#[layout(prefix = u16)] Vec<(Counted, u16, Vec<Counted>)>, u32);

    #[derive(Layout, Debug, PartialEq)]
    struct Endless(Counted, #[layout(rest)] Vec<Counted>);

    #[derive(Layout, Debug, PartialEq)]
    struct Tail(Vec<Counted>, #[layout(rest)] String);

    let many = |len| vec![Counted(7); len];
    assert_linear(many(3000), true, 6);
    assert_linear(vec![many(60); 60], true, 8);
    assert_linear(Box::new([const { Counted(7) }; 900]), true, 8);
    assert_linear((many(1500), Named(Counted(1), "x".repeat(1500), Counted(2))), true, 8);
    assert_linear(Wide(vec![(Counted(1), 300, many(2)); 500], 9), true, 12);
    assert_linear(Endless(Counted(1), many(3000)), false, 6);
    assert_linear(Tail(many(1000), "x".repeat(30_000)), false, 1);
}

#[test]
fn a_tree_costs_a_few_reads_for_each_level() {
    #[derive(Layout, Debug, PartialEq)]
    struct Tree(Counted, Option<Box<Tree>>, Option<Box<Tree>>);

    fn tree(levels: usize) -> Tree {
        let branch = || (levels > 1).then(|| Box::new(tree(levels - 1)));
        Tree(Counted(7), branch(), branch())
    }
    assert_linear(tree(10), true, 20);
}

#[test]
fn a_fault_is_found_while_the_peer_is_still_sending() {
    #[derive(Layout, Debug)]
    struct Chain(Option<Box<Chain>>);

    assert_eq!(kind(run(dripping(&[1; 260], true).read::<Chain>())), ErrorKind::DepthLimit);
    let texts = [vec![100], vec![0; 40], vec![1, 0xFF]].concat();
    assert_eq!(kind(run(dripping(&texts, true).read::<Vec<String>>())), ErrorKind::InvalidText);
    let keys = [vec![100], (0..20).collect(), vec![7; 30]].concat();
    assert_eq!(kind(run(dripping(&keys, true).read::<BTreeSet<u8>>())), ErrorKind::DuplicateKey);
}

#[test]
fn a_cancelled_call_does_not_hold_up_one_for_another_type() {
    let mut reader = dripping(&[100, 1, 2], true);
    (0..20).for_each(|_| assert!(once(reader.read::<Vec<Counted>>()).is_pending()));
    assert_eq!(run(reader.read::<[u8; 3]>()).unwrap(), [100, 1, 2]);
}

#[test]
fn a_codec_that_swallows_errors_is_not_followed_down_the_wrong_branch() {
    /// Two bytes that begin with 9, or else a list.
    #[derive(Debug, PartialEq)]
    struct Guessed(Vec<Counted>);

    impl WriteLayout for Guessed {
        fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
            writer.write(&self.0).map(drop)
        }
    }

    impl Layout for Guessed {
        fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
            match reader.peek::<[u8; 2]>() {
                Ok([9, _]) => reader.read::<[Counted; 2]>().map(|two| Self(two.into())),
                _ => reader.read().map(Self),
            }
        }
    }

    let read = run(dripping(&[0, 0, 0, 0, 9, 1], true).read::<(u32, Guessed)>());
    assert_eq!(read.unwrap().1, Guessed(vec![Counted(9), Counted(1)]));
}

#[test]
fn an_element_is_resumed_in_the_style_that_it_began_with() {
    use spanpack::binary::{ByteOrder, Length};

    /// A little-endian length, a big-endian id, and the bytes.
    #[derive(Debug, PartialEq)]
    struct Mixed(u32, Vec<u8>);

    impl Layout for Mixed {
        fn read_from<S: Source>(reader: &mut Reader<S>) -> Result<Self> {
            let len = Length::Exact(reader.read::<u16>()?.into());
            let id = reader.set_byte_order(ByteOrder::Big).read()?;
            Ok(Self(id, reader.set_byte_order(ByteOrder::Little).read_list(len)?))
        }
    }

    impl WriteLayout for Mixed {
        fn write_to<S: Sink>(&self, writer: &mut Writer<S>) -> Result<()> {
            writer.write(self.1.len() as u16)?.write(self.0.to_be_bytes())?;
            writer.write_list(&self.1, Length::Exact(self.1.len())).map(drop)
        }
    }

    assert_linear((0..20).map(|id| Mixed(id, vec![9])).collect::<Vec<_>>(), true, 0);
}

#[test]
fn a_large_array_drips_to_the_heap() {
    let read = || {
        let mut reader = AsyncReader::new(Drip::new(&vec![0; 40_000], 3000));
        run(reader.read::<Box<[Option<u32>; 40_000]>>()).unwrap().iter().all(Option::is_none)
    };
    assert!(std::thread::Builder::new().stack_size(192 << 10).spawn(read).unwrap().join().unwrap());
}

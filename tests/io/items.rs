//! Collections that are streamed item by item.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures_util::TryStreamExt;
use spanpack::io::{ItemReader, ItemWriter, blocking};
use spanpack::{ErrorKind, Options, Pack, Reader, Result, Unpack, UnpackOwned};

use crate::mock::{Drip, Faulty, kind, run};
use crate::support::hex;

fn read<T: UnpackOwned>(bytes: &[u8], step: usize) -> Result<Vec<T>> {
    run(ItemReader::new(Drip::new(bytes, step)).try_collect())
}

#[test]
fn the_bytes_are_those_of_a_list_with_items_of_any_size() {
    let items = [3, 0, 5000, 2_000_000, 1].map(|len| vec![9u8; len]).to_vec();
    let mut writer = ItemWriter::new(Drip::new(&[], 10_000), items.len()).unwrap();
    items.iter().try_for_each(|item| run(writer.write(item))).unwrap();
    assert!(writer.get_ref().bytes.len() > 2_000_000, "it writes as it goes");
    let bytes = run(writer.finish()).unwrap().bytes;
    assert!(bytes == spanpack::serialize(&items).unwrap());
    assert!(read::<Vec<u8>>(&bytes, 777).unwrap() == items);
}

#[test]
fn a_writer_holds_to_its_count() {
    assert_eq!(kind(ItemWriter::new((), 1 << 31)), ErrorKind::TooLong);
    assert_eq!(
        kind(run(ItemWriter::new(Vec::new(), 1).unwrap().finish())),
        ErrorKind::InvalidLength
    );
    let mut writer = blocking::ItemWriter::new(Vec::new(), 1).unwrap();
    assert_eq!(kind(writer.write(&Faulty { len: 9000, panics: false })), ErrorKind::Custom);
    assert_eq!(kind(writer.write(&[0u8; 0])), ErrorKind::InvalidLength);
    writer.write(&7u8).unwrap();
    assert_eq!(kind(writer.write(&8u8)), ErrorKind::InvalidLength);
    assert_eq!(writer.finish().unwrap(), hex("01 00 00 00 07"));
}

#[test]
fn a_reader_holds_to_the_count() {
    let bytes = hex("02 00 00 00 07 00 09 00");
    for cut in 0..bytes.len() {
        assert_eq!(kind(read::<u16>(&bytes[..cut], 1)), ErrorKind::UnexpectedEnd);
    }
    assert_eq!(kind(read::<u8>(&bytes, 1)), ErrorKind::TrailingBytes);
    assert_eq!(kind(read::<u8>(&hex("FE FF FF FF"), 1)), ErrorKind::InvalidLength);
    assert_eq!(kind(read::<[u8; 0]>(&hex("FF FF FF 7F 00"), 9)), ErrorKind::InvalidLength);
    assert_eq!(read::<u8>(&hex("FF FF FF FF"), 1).unwrap(), [0u8; 0]);
}

#[test]
fn an_error_names_its_item_and_ends_the_stream() {
    let bytes = hex("03 00 00 00 00 00 00 00 FF FF FF FF 00 00 00 00");
    let mut items = blocking::ItemReader::<String, _>::new(&bytes[..]);
    assert_eq!(items.next().unwrap().unwrap(), "");
    assert_eq!(items.declared_count(), Some(3));
    assert_eq!(items.next().unwrap().unwrap_err().path(), "[1]");
    assert!(items.next().is_none());
}

#[test]
fn an_endless_item_stops_at_the_frame_limit() {
    let endless = std::io::Read::chain(&[1, 0, 0, 0][..], std::io::repeat(0x7F));
    let options = Options::new().with_max_frame_len(100_000);
    let mut items = blocking::ItemReader::<Vec<u8>, _>::with_options(endless, &options);
    assert_eq!(kind(items.next().unwrap()), ErrorKind::FrameLimit);
}

#[test]
fn a_whole_item_does_not_wait_for_the_next() {
    let item = (vec![1u8; 500_000], vec![String::from("name"); 10]);
    let mut stream = Drip::new(&spanpack::serialize(&(2, &item)).unwrap(), 100_000);
    stream.stays_open = true;
    assert!(run(ItemReader::new(stream).recv()).unwrap() == Some(item));
}

thread_local!(static DECODES: Cell<usize> = const { Cell::new(0) });

struct Counted;

impl Unpack<'_> for Counted {
    fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
        DECODES.set(DECODES.get() + 1);
        reader.skip(8).map(|()| Self)
    }
}

#[test]
fn an_item_that_drips_in_takes_linear_work() {
    for count in [10_000, 100_000] {
        let bytes = spanpack::serialize(&vec![vec![0u64; count]]).unwrap();
        DECODES.set(0);
        assert_eq!(read::<Vec<Counted>>(&bytes, 3).unwrap()[0].len(), count);
        assert!(DECODES.get() < 25 * count, "{} decodes of {count}", DECODES.get());
    }
}

/// Takes none of its 100,000 bytes until they have all come.
struct AllAtOnce;

impl Unpack<'_> for AllAtOnce {
    fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
        DECODES.set(DECODES.get() + 1);
        reader.skip(100_000).map(|()| Self)
    }
}

#[test]
fn an_item_that_fails_at_its_start_is_not_tried_at_every_byte() {
    DECODES.set(0);
    assert_eq!(read::<AllAtOnce>(&hex("01 00 00 00 00*100000"), 1).unwrap().len(), 1);
    assert!(DECODES.get() < 5000, "{} tries", DECODES.get());
}

#[cfg(feature = "brotli")]
#[test]
fn a_compressed_item_that_drips_in_is_expanded_a_few_times() {
    use spanpack::with::{Brotli, UnpackWith};

    struct Pressed(Vec<u8>);

    impl Unpack<'_> for Pressed {
        fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
            DECODES.set(DECODES.get() + 1);
            <Brotli>::unpack(reader).map(Self)
        }
    }

    // The zeros expand from the first few bytes, and the noise keeps the stream unfinished.
    let noise = (0..2000u32).map(|index| (index.wrapping_pow(5) >> 13) as u8);
    let item: Vec<u8> = std::iter::repeat_n(0, 1 << 20).chain(noise).collect();
    let stream = Options::new().serialize_brotli_with_quality(&item, 5).unwrap();
    assert!(stream.len() > 1000);
    DECODES.set(0);
    assert!(read::<Pressed>(&[hex("01 00 00 00"), stream].concat(), 1).unwrap()[0].0 == item);
    // Most of the tries end inside the stream's header, and expand nothing.
    assert!(DECODES.get() < 100, "{} tries", DECODES.get());
}

#[derive(Debug, Default, Pack, Unpack)]
#[pack(circular)]
struct Node(u8);

#[test]
fn circular_ids_go_on_from_item_to_item() {
    let nodes = [7, 9].map(|number| Rc::new(RefCell::new(Node(number))));
    let mut writer = blocking::ItemWriter::new(Vec::new(), 2).unwrap();
    nodes.iter().try_for_each(|node| writer.write(node)).unwrap();
    let bytes = writer.finish().unwrap();
    assert_eq!(bytes, hex("02 00 00 00 01 01 00 07 01 01 01 09"));
    assert_eq!(read::<Rc<RefCell<Node>>>(&bytes, 1).unwrap()[1].borrow().0, 9);

    let across = hex("02 00 00 00 01 01 00 07 FA 00");
    assert_eq!(kind(read::<Rc<RefCell<Node>>>(&across, 1)), ErrorKind::InvalidReference);
}

//! Numbers, positions and magics through the reader and the writer.

use std::io::{Cursor, Seek, SeekFrom};

use spanpack::ErrorKind::*;
use spanpack::Result;
use spanpack::binary::ByteOrder::{Big, Little};
use spanpack::binary::sink::SeekSink;
use spanpack::binary::{AtOffset, Encoding, I24, Length, Prefix, Reader, U24, Writer};

use crate::common::{check, fault, on_each_reader};

#[test]
fn writes_chain() -> Result<()> {
    let mut writer = Writer::new();
    writer.write(9u8)?.write_bytes([3, 2, 1])?.write(2i16)?;
    assert_eq!(writer.into_inner(), [9, 3, 2, 1, 2, 0]);
    Ok(())
}

#[test]
fn likely_arguments_can_be_written() -> Result<()> {
    let (name, list, mut buffer) = (String::from("n"), vec![1u16], vec![0xFF]);
    let mut writer = Writer::from_vec(&mut buffer);
    writer.write(&name)?.write(name)?.write(&list)?.write(&list[..])?.write(b"ab")?;
    writer.write(vec!["x"])?.write(('c', true))?.write_list(&["y"], Length::Rest)?;
    assert_eq!(buffer, b"\xFF\x01n\x01n\x01\x01\0\x01\x01\0ab\x01\x01xc\x01\x01y");
    Ok(())
}

#[test]
fn numbers_agree_with_std_in_both_orders() -> Result<()> {
    let scramble = |n: i64| n.wrapping_mul(0x0123_4567_89AB_CDEF);
    macro_rules! agree {
        ($($type:ty)*) => {$(
            // Enough of them to cross the blocks in which a swapped list is written.
            let list: Vec<$type> = (0..300).map(|n| scramble(n) as $type).collect();
            let encoders = [<$type>::to_le_bytes, <$type>::to_be_bytes];
            for (order, encode) in [Little, Big].into_iter().zip(encoders) {
                let bytes: Vec<u8> = list.iter().copied().flat_map(encode).collect();
                let mut writer = Writer::new().with_byte_order(order);
                writer.write(list[0])?.write(list[1])?.write([list[2], list[3]])?;
                writer.write_list(&list[4..], Length::Rest)?;
                assert_eq!(writer.as_bytes(), bytes);
                let mut over = Writer::from_vec(vec![0xAA; 9]).with_byte_order(order);
                assert_eq!(over.jump(0)?.write_list(&list, Length::Rest)?.as_bytes(), bytes);
                let mut short = Writer::new().with_byte_order(order);
                short.write_list(&list[..7], Length::Rest)?;
                assert_eq!(short.as_bytes(), &bytes[..7 * size_of::<$type>()]);
                let read = on_each_reader!(bytes, |r| {
                    let mut all = vec![<$type>::default(); 10];
                    [all[0], all[1]] = r.set_byte_order(order).read()?;
                    all[2] = r.read()?;
                    r.read_into(&mut all[3..])?;
                    all.extend(r.read_list::<$type>(Length::Exact(90))?);
                    all.extend(r.read_list::<$type>(Length::Rest)?);
                    Ok(all)
                });
                assert_eq!(read?, list);
            }
        )*};
    }
    agree!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 f32 f64);
    Ok(())
}

#[test]
fn three_byte_integers_keep_their_sign() -> Result<()> {
    check(&(I24::MIN, I24::from(-2), U24::MAX), &[0, 0, 0x80, 0xFE, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF]);
    assert_eq!([0xFF, 1, 2].get_at::<I24>(0, Big)?.get(), -0xFEFE);
    assert_eq!([0xFF, 1, 2].get_at::<U24>(0, Big)?.get(), 0xFF_0102);
    assert_eq!(Writer::new().set_byte_order(Big).write(U24::from(0x0102))?.as_bytes(), [0, 1, 2]);
    assert_eq!(
        (U24::new(1 << 24), I24::new(1 << 23), I24::new(-(1 << 23) - 1)),
        (None, None, None)
    );
    assert_eq!(U24::try_from(-1i32).unwrap_err().kind(), InvalidValue);
    Ok(())
}

#[test]
fn a_short_varint_has_its_own_limit() {
    assert_eq!(on_each_reader!([0xFF, 0xFF, 3], |r| r.read_varint::<i16>()).unwrap(), -1);
    assert_eq!(
        fault(on_each_reader!([0xFF, 0xFF, 4], |r| r.read_varint::<u16>())),
        (InvalidValue, 2)
    );
    assert_eq!(fault(on_each_reader!([0x80; 20], |r| r.read_varint::<u64>())), (InvalidValue, 9));
}

#[test]
fn a_reader_moves() -> Result<()> {
    let bytes: Vec<u8> = (0..20_000u32).map(|n| (n % 251) as u8).collect();
    let seen = on_each_reader!(
        bytes,
        seeking
            | r
            | Ok([
                r.skip(1)?.read::<u8>()?,
                r.align(8)?.align(8)?.peek()?,
                r.read_at(200)?,
                r.scope(|r| r.set_byte_order(Big).jump(3)?.read())?,
                r.read::<u16>()? as u8,
                r.skip(251 * 60)?.read()?,
                r.jump(0)?.read()?,
                r.jump(20_000)?.is_at_end()?.into(),
            ])
    );
    assert_eq!(seen?, [1, 8, 200, 3, 8, 10, 0, 1]);
    Ok(())
}

#[test]
fn a_failed_excursion_restores_the_reader() -> Result<()> {
    let after = on_each_reader!(
        [1, 2, 3],
        seeking | r | {
            r.skip(1)?;
            let faults =
                [fault(r.peek::<(u8, u32)>()), fault(r.read_at::<u16>(2)), fault(r.jump(4))];
            assert_eq!(faults, [(UnexpectedEnd, 2), (UnexpectedEnd, 2), (UnexpectedEnd, 3)]);
            assert!(r.scope(|r| r.set_encoding(Encoding::Utf16).skip(1)?.read::<u64>()).is_err());
            Ok((r.encoding(), r.read::<u8>()?))
        }
    );
    assert_eq!(after?, (Encoding::Utf8, 2));
    Ok(())
}

#[test]
fn magics_match_or_stay_unread() -> Result<()> {
    on_each_reader!(b"RIFF\xCA\xFEab", |r| {
        assert!(!r.match_magic("RIFX")?);
        assert_eq!(fault(r.expect(b"RIXF")), (ConstantMismatch, 2));
        assert!(r.match_magic(b"RIFF")?);
        r.set_byte_order(Big).expect(0xCAFEu16)?;
        assert!(!r.match_magic("abc")?);
        assert_eq!(fault(r.expect("abc")), (UnexpectedEnd, 6));
        r.expect(b'a')?.expect("b")?.finish()
    })
}

fn move_about(writer: &mut Writer<impl SeekSink>) -> Result<()> {
    writer.set_fill(0xEE).write(1u8)?.align(4)?.write(2u8)?.skip(2)?.write_at(1, 3u8)?;
    writer.jump(0)?.skip(2)?.pad(0)?.set_fill(0xDD).pad(1)?.jump(6)?.write([4u8, 5])?;
    assert_eq!(writer.write_at(9, 6u8)?.position(), 8);
    assert_eq!(fault(writer.jump(u64::MAX)).0, MemoryLimit);
    assert_eq!(writer.position(), 8);
    Ok(())
}

#[test]
fn a_writer_moves_and_grows_with_its_fill() -> Result<()> {
    let expected = [1, 3, 0xDD, 0xEE, 2, 0xEE, 4, 5, 0xDD, 6];
    let (mut buffer, mut stream) = (Writer::new(), Cursor::new(Vec::new()));
    move_about(&mut buffer)?;
    move_about(&mut Writer::from_seekable(&mut stream)?)?;
    assert_eq!((buffer.as_bytes(), &stream.get_ref()[..]), (&expected[..], &expected[..]));

    let mut slice = [7; 10];
    move_about(&mut Writer::from_slice(&mut slice))?;
    assert_eq!(slice, [1, 3, 0xDD, 0xEE, 2, 7, 4, 5, 7, 6]);
    Ok(())
}

#[test]
fn a_stream_counts_from_its_start_or_from_where_it_stood() -> Result<()> {
    let mut stream = Cursor::new(vec![0u8, 1, 2, 3]);
    stream.seek(SeekFrom::Start(2))?;
    assert_eq!(Reader::from_stream(&mut stream).read_at::<u8>(1)?, 3);
    stream.seek(SeekFrom::Start(2))?;
    assert_eq!(Reader::from_seekable(&mut stream)?.read_at::<u8>(1)?, 1);
    Writer::from_stream(&mut stream).write_at(1, 9u8)?;
    Writer::from_seekable(&mut stream)?.write_at(1, 8u8)?;
    assert_eq!(stream.into_inner(), [0, 8, 2, 9]);
    Ok(())
}

#[test]
fn a_prefix_refuses_what_it_cannot_count() {
    assert_eq!(fault(Writer::new().write_list(&[0u8; 256], Prefix::U8)), (TooLong, 0));
    assert_eq!(fault(Writer::new().write_list(&[0u8; 65536], Prefix::U16)), (TooLong, 0));
    assert_eq!(fault(Writer::new().write_list(&[0u8; 2], Length::Exact(3))), (InvalidLength, 0));
    assert_eq!(fault(Writer::new().write_list(&[1u8], Length::Terminated(0))), (InvalidLength, 0));
}

#[test]
fn offsets_outside_a_slice_are_errors() {
    let mut bytes = [7u8; 4];
    for offset in [3, 4, 5, usize::MAX] {
        assert_eq!(fault(bytes.get_at::<u16>(offset, Big)).0, UnexpectedEnd);
        assert_eq!(fault(bytes.set_at(offset, 1u16, Big)).0, SinkFull);
    }
    assert_eq!(bytes, [7; 4]);
}

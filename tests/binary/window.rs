//! Windows on streams.

use std::io::{Cursor, ErrorKind, Read, Result, Seek, SeekFrom, Write};

use spanpack::binary::{Reader, Window, Writer};

fn stream() -> Cursor<Vec<u8>> {
    Cursor::new((0..100).collect())
}

#[test]
fn a_read_stops_at_the_edge() -> Result<()> {
    let (mut window, mut bytes) = (Window::new(stream(), 10, 20)?, [0; 10]);
    window.seek(SeekFrom::Start(12))?;
    assert_eq!(window.read(&mut bytes)?, 8);
    assert_eq!(bytes, [22, 23, 24, 25, 26, 27, 28, 29, 0, 0]);
    assert_eq!(window.read(&mut bytes)?, 0);
    window.seek(SeekFrom::Start(50))?;
    assert_eq!(window.read(&mut bytes)?, 0);
    Ok(())
}

#[test]
fn a_write_past_the_edge_writes_nothing() -> Result<()> {
    let mut window = Window::new(stream(), 1, 3)?;
    window.write_all(&[9, 9])?;
    assert_eq!(window.write_all(&[8, 8]).unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(window.get_ref().get_ref()[..5], [0, 9, 9, 3, 4]);
    window.write_all(&[7])?;
    assert_eq!(window.into_inner().into_inner()[..5], [0, 9, 9, 7, 4]);
    Ok(())
}

#[test]
fn seeks_are_relative_and_a_bad_one_moves_nothing() -> Result<()> {
    let mut window = Window::new(stream(), 10, 20)?;
    assert_eq!(window.seek(SeekFrom::End(-1))?, 19);
    assert_eq!(window.seek(SeekFrom::Current(-4))?, 15);
    for bad in [SeekFrom::Current(-16), SeekFrom::End(-21), SeekFrom::Start(u64::MAX)] {
        assert_eq!(window.seek(bad).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert_eq!(Reader::from_seekable(window)?.read::<u8>()?, 25);
    assert_eq!(Window::new(stream(), 90, 20)?.seek(SeekFrom::End(0))?, 10);
    assert!(Window::new(stream(), u64::MAX, 1).is_err());
    Ok(())
}

#[test]
fn windows_nest_and_an_open_one_grows() -> Result<()> {
    let inner = Window::new(Window::from_offset(stream(), 50)?, 5, 2)?;
    assert_eq!(Reader::from_stream(inner).read::<[u8; 2]>()?, [55, 56]);

    let mut whole = stream();
    Writer::from_seekable(Window::from_offset(&mut whole, 99)?)?.with_fill(1).write_at(2, 7u8)?;
    assert_eq!(whole.get_ref()[98..], [98, 99, 1, 7]);
    Ok(())
}

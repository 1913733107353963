//! Reads and writes big-endian records with `spanpack::binary`, `bytes` and binrw.
//!
//! Every rival checks its bounds and reports an error, and every writer reuses its buffer.

use std::hint::black_box;
use std::io::Cursor;

use binrw::{BinRead, BinWrite, binrw};
use bytes::{Buf, BufMut, TryGetError};
use spanpack::binary::{ByteOrder, Layout, Prefix, Reader, Sink, Source, Writer};
use spanpack_benches::race::Race;

const RECORDS: usize = 10_000;

type Failure = Box<dyn std::error::Error>;

/// The ways to read and write one kind of record by hand.
trait Record:
    Layout + PartialEq + for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()>
{
    fn sample(seed: u64) -> Self;
    fn get(buf: &mut &[u8]) -> Result<Self, Failure>;
    fn put(&self, buf: &mut Vec<u8>) -> Result<(), Failure>;
    fn read_fields(reader: &mut Reader<impl Source>) -> spanpack::Result<Self>;
    fn write_fields(&self, writer: &mut Writer<impl Sink>) -> spanpack::Result<()>;
}

#[derive(Layout, BinRead, BinWrite, PartialEq)]
#[layout(big_endian)]
struct Reading {
    id: u32,
    time: u64,
    kind: u8,
    flags: u16,
    position: [f32; 3],
    value: f64,
}

impl Record for Reading {
    fn sample(seed: u64) -> Self {
        let (id, kind, flags) = (seed as u32, (seed >> 40) as u8, (seed >> 48) as u16);
        let position = [kind.into(), flags.into(), id as f32];
        Self { id, time: seed, kind, flags, position, value: seed as f64 }
    }

    #[inline]
    fn get(buf: &mut &[u8]) -> Result<Self, Failure> {
        Ok(Self {
            id: buf.try_get_u32()?,
            time: buf.try_get_u64()?,
            kind: buf.try_get_u8()?,
            flags: buf.try_get_u16()?,
            position: [buf.try_get_f32()?, buf.try_get_f32()?, buf.try_get_f32()?],
            value: buf.try_get_f64()?,
        })
    }

    #[inline]
    fn put(&self, buf: &mut Vec<u8>) -> Result<(), Failure> {
        buf.put_u32(self.id);
        buf.put_u64(self.time);
        buf.put_u8(self.kind);
        buf.put_u16(self.flags);
        self.position.iter().for_each(|&axis| buf.put_f32(axis));
        buf.put_f64(self.value);
        Ok(())
    }

    #[inline]
    fn read_fields(reader: &mut Reader<impl Source>) -> spanpack::Result<Self> {
        Ok(Self {
            id: reader.read()?,
            time: reader.read()?,
            kind: reader.read()?,
            flags: reader.read()?,
            position: reader.read()?,
            value: reader.read()?,
        })
    }

    #[inline]
    fn write_fields(&self, writer: &mut Writer<impl Sink>) -> spanpack::Result<()> {
        writer.write(self.id)?.write(self.time)?.write(self.kind)?.write(self.flags)?;
        writer.write(self.position)?.write(self.value)?;
        Ok(())
    }
}

#[binrw]
#[derive(PartialEq)]
struct Counted {
    #[bw(try_calc = u8::try_from(bytes.len()))]
    len: u8,
    #[br(count = len)]
    bytes: Vec<u8>,
}

#[derive(Layout, BinRead, BinWrite, PartialEq)]
#[layout(big_endian, prefix = u8)]
struct Player {
    id: u32,
    level: u16,
    #[br(try_map = |text: Counted| String::from_utf8(text.bytes))]
    #[bw(write_with = counted_text)]
    name: String,
    #[br(parse_with = read_counted)]
    #[bw(write_with = write_counted)]
    items: Vec<u32>,
}

#[binrw::writer(writer, endian)]
#[allow(clippy::ptr_arg, reason = "binrw hands over the field's own type")]
fn counted_text(text: &String) -> binrw::BinResult<()> {
    (text.len() as u8).write_options(writer, endian, ())?;
    Ok(writer.write_all(text.as_bytes())?)
}

#[binrw::parser(reader, endian)]
fn read_counted() -> binrw::BinResult<Vec<u32>> {
    let count = u8::read_options(reader, endian, ())?.into();
    Vec::read_options(reader, endian, binrw::VecArgs { count, inner: () })
}

#[binrw::writer(writer, endian)]
fn write_counted(list: &Vec<u32>) -> binrw::BinResult<()> {
    (list.len() as u8, list).write_options(writer, endian, ())
}

fn split<'a>(buf: &mut &'a [u8], requested: usize) -> Result<&'a [u8], TryGetError> {
    let short = TryGetError { requested, available: buf.len() };
    let taken = buf.get(..requested).ok_or(short)?;
    buf.advance(requested);
    Ok(taken)
}

impl Record for Player {
    fn sample(seed: u64) -> Self {
        let name = format!("player{}", seed >> (seed >> 58));
        let items = (0..seed >> 20 & 7).map(|item| (seed >> item) as u32).collect();
        Self { id: seed as u32, level: (seed >> 32) as u16, name, items }
    }

    #[inline]
    fn get(buf: &mut &[u8]) -> Result<Self, Failure> {
        let (id, level) = (buf.try_get_u32()?, buf.try_get_u16()?);
        let len = buf.try_get_u8()?.into();
        let name = std::str::from_utf8(split(buf, len)?)?.to_owned();
        let count = usize::from(buf.try_get_u8()?);
        let mut list = split(buf, count * 4)?;
        Ok(Self { id, level, name, items: (0..count).map(|_| list.get_u32()).collect() })
    }

    #[inline]
    fn put(&self, buf: &mut Vec<u8>) -> Result<(), Failure> {
        buf.put_u32(self.id);
        buf.put_u16(self.level);
        buf.put_u8(self.name.len().try_into()?);
        buf.put_slice(self.name.as_bytes());
        buf.put_u8(self.items.len().try_into()?);
        self.items.iter().for_each(|&item| buf.put_u32(item));
        Ok(())
    }

    #[inline]
    fn read_fields(reader: &mut Reader<impl Source>) -> spanpack::Result<Self> {
        Ok(Self {
            id: reader.read()?,
            level: reader.read()?,
            name: reader.read_text(Prefix::U8)?,
            items: reader.read_list(Prefix::U8)?,
        })
    }

    #[inline]
    fn write_fields(&self, writer: &mut Writer<impl Sink>) -> spanpack::Result<()> {
        writer.write(self.id)?.write(self.level)?;
        writer.write_text(&self.name, Prefix::U8)?.write_list(&self.items, Prefix::U8)?;
        Ok(())
    }
}

#[inline(always)]
fn read_all<T, E: std::fmt::Debug>(mut read: impl FnMut() -> Result<T, E>) -> Vec<T> {
    let mut records = Vec::with_capacity(RECORDS);
    for _ in 0..RECORDS {
        records.push(read().unwrap());
    }
    records
}

type ReadAll<T> = fn(&[u8]) -> Vec<T>;
type WriteAll<T> = fn(&[T], &mut Vec<u8>);

fn readers<T: Record>() -> [(&'static str, ReadAll<T>); 4] {
    [
        ("spanpack", |bytes| {
            let mut reader = Reader::new(bytes);
            read_all(|| reader.read())
        }),
        ("spanpack by hand", |bytes| {
            let mut reader = Reader::new(bytes).with_byte_order(ByteOrder::Big);
            read_all(|| T::read_fields(&mut reader))
        }),
        ("bytes", |mut bytes| read_all(|| T::get(&mut bytes))),
        ("binrw", |bytes| {
            let mut cursor = Cursor::new(bytes);
            read_all(|| T::read_be(&mut cursor))
        }),
    ]
}

fn writers<T: Record>() -> [(&'static str, WriteAll<T>); 4] {
    [
        ("spanpack", |records, buffer| {
            let mut writer = Writer::from_vec(buffer);
            records.iter().for_each(|record| _ = writer.write(record).unwrap());
        }),
        ("spanpack by hand", |records, buffer| {
            let mut writer = Writer::from_vec(buffer).with_byte_order(ByteOrder::Big);
            records.iter().for_each(|record| record.write_fields(&mut writer).unwrap());
        }),
        ("bytes", |records, buffer| records.iter().for_each(|record| record.put(buffer).unwrap())),
        ("binrw", |records, buffer| {
            let mut cursor = Cursor::new(buffer);
            records.iter().for_each(|record| record.write_be(&mut cursor).unwrap());
        }),
    ]
}

fn races<T: Record>(kind: &str) {
    let seeds = (1..=RECORDS as u64).map(|n| n.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let records = &seeds.map(T::sample).collect::<Vec<_>>()[..];
    let mut bytes = Vec::new();
    records.iter().for_each(|record| record.put(&mut bytes).unwrap());
    let bytes = &bytes[..];

    let mut race = Race::new(format!("read {kind}"));
    for (name, read) in readers::<T>() {
        assert!(read(bytes) == records, "{name} reads other records");
        race = race.rival(name, move || read(black_box(bytes)));
    }
    race.run();

    let mut race = Race::new(format!("write {kind}"));
    for (name, write) in writers::<T>() {
        let mut buffer = Vec::new();
        write(records, &mut buffer);
        assert!(buffer == bytes, "{name} writes other bytes");
        race = race.rival(name, move || {
            buffer.clear();
            write(black_box(records), black_box(&mut buffer));
        });
    }
    race.run();
}

fn main() {
    races::<Reading>("records of numbers");
    races::<Player>("records with text and a list");
}

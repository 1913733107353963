//! One end of a connection, as each rival makes it.

use std::hint::black_box;
use std::io;
use std::net::{TcpListener, TcpStream as StdStream};

use futures_util::{SinkExt, StreamExt};
use spanpack::io::{FrameReader, FrameWriter};
use spanpack_benches::data::small::Input;
use tokio::net::TcpStream;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::runtime::{Builder, Runtime};
use tokio_util::codec::{FramedRead, FramedWrite, LengthDelimitedCodec};

/// As large as spanpack's largest read.
const READ_BUFFER: usize = 64 << 10;

/// The twin of [`Input`] that borrows its text.
#[derive(spanpack::Unpack, bitcode::Decode, wincode::SchemaRead)]
#[allow(dead_code, reason = "the fields are there to be decoded")]
pub struct InputRef<'a> {
    player: u32,
    tick: u64,
    buttons: u16,
    aim_x: f32,
    aim_y: f32,
    firing: bool,
    emote: &'a str,
}

pub trait Link: 'static {
    const NAME: &str;

    fn new(socket: TcpStream) -> Self;
    async fn queue(&mut self, input: &Input);
    async fn flush(&mut self);
    /// `None` at the end of the stream.
    async fn recv(&mut self) -> Option<Input>;
    /// The tick of a message that is decoded without allocating.
    async fn recv_borrowed(&mut self) -> u64;
}

pub struct Spanpack(FrameReader<OwnedReadHalf>, FrameWriter<OwnedWriteHalf>);

impl Link for Spanpack {
    const NAME: &str = "spanpack";

    fn new(socket: TcpStream) -> Self {
        let (reader, writer) = socket.into_split();
        Self(FrameReader::new(reader), FrameWriter::new(writer))
    }

    async fn queue(&mut self, input: &Input) {
        self.1.queue(input).unwrap();
    }

    async fn flush(&mut self) {
        self.1.flush().await.unwrap();
    }

    async fn recv(&mut self) -> Option<Input> {
        self.0.recv().await.unwrap()
    }

    async fn recv_borrowed(&mut self) -> u64 {
        black_box(self.0.recv_ref::<InputRef>().await.unwrap().unwrap()).tick
    }
}

/// A peer's serializer, with buffers that it reuses.
pub trait Format: Default + 'static {
    const NAME: &str;

    fn encode(&mut self, input: &Input) -> &[u8];
    fn decode(&mut self, bytes: &[u8]) -> Input;
    fn decode_borrowed<'a>(&mut self, bytes: &'a [u8]) -> InputRef<'a>;
}

#[derive(Default)]
pub struct Wincode(Vec<u8>);

impl Format for Wincode {
    const NAME: &str = "tokio-util + wincode";

    fn encode(&mut self, input: &Input) -> &[u8] {
        self.0.clear();
        wincode::serialize_into(&mut self.0, input).unwrap();
        &self.0
    }

    fn decode(&mut self, bytes: &[u8]) -> Input {
        wincode::deserialize(bytes).unwrap()
    }

    fn decode_borrowed<'a>(&mut self, bytes: &'a [u8]) -> InputRef<'a> {
        wincode::deserialize(bytes).unwrap()
    }
}

#[derive(Default)]
pub struct Bitcode {
    encoder: bitcode::Buffer,
    decoder: bitcode::Buffer,
}

impl Format for Bitcode {
    const NAME: &str = "tokio-util + bitcode";

    fn encode(&mut self, input: &Input) -> &[u8] {
        self.encoder.encode(input)
    }

    fn decode(&mut self, bytes: &[u8]) -> Input {
        self.decoder.decode(bytes).unwrap()
    }

    fn decode_borrowed<'a>(&mut self, bytes: &'a [u8]) -> InputRef<'a> {
        self.decoder.decode(bytes).unwrap()
    }
}

pub struct Peer<F> {
    reader: FramedRead<OwnedReadHalf, LengthDelimitedCodec>,
    writer: FramedWrite<OwnedWriteHalf, LengthDelimitedCodec>,
    format: F,
}

impl<F: Format> Link for Peer<F> {
    const NAME: &str = F::NAME;

    fn new(socket: TcpStream) -> Self {
        let (reader, writer) = socket.into_split();
        let reader = FramedRead::with_capacity(reader, LengthDelimitedCodec::new(), READ_BUFFER);
        let mut writer = FramedWrite::new(writer, LengthDelimitedCodec::new());
        // Or it would write in the middle of a batch.
        writer.set_backpressure_boundary(usize::MAX);
        Self { reader, writer, format: F::default() }
    }

    async fn queue(&mut self, input: &Input) {
        self.writer.feed(self.format.encode(input)).await.unwrap();
    }

    async fn flush(&mut self) {
        SinkExt::<&[u8]>::flush(&mut self.writer).await.unwrap();
    }

    async fn recv(&mut self) -> Option<Input> {
        Some(self.format.decode(&self.reader.next().await?.unwrap()))
    }

    async fn recv_borrowed(&mut self) -> u64 {
        let frame = self.reader.next().await.unwrap().unwrap();
        black_box(self.format.decode_borrowed(&frame)).tick
    }
}

pub fn runtime() -> io::Result<Runtime> {
    Builder::new_current_thread().enable_all().build()
}

/// Both ends of a loopback connection, ready for [`TcpStream::from_std`].
pub fn socket_pair() -> io::Result<[StdStream; 2]> {
    let listener = TcpListener::bind("127.0.0.1:0")?;
    let ends = [StdStream::connect(listener.local_addr()?)?, listener.accept()?.0];
    for end in &ends {
        end.set_nodelay(true)?;
        end.set_nonblocking(true)?;
    }
    Ok(ends)
}

pub fn open<L: Link>(runtime: &Runtime, socket: StdStream) -> io::Result<L> {
    let _context = runtime.enter();
    TcpStream::from_std(socket).map(L::new)
}

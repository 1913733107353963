//! The forms that callers write, on real sockets and across threads.

use std::rc::Rc;

use spanpack::io::{FrameReader, FrameWriter, ItemWriter};
use spanpack::{Options, Writer, deserialize_from, serialize_to};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};

use crate::mock::{frame_of, run};

fn sendable<F: Future + Send>(future: F) -> F {
    future
}

#[test]
fn futures_are_send_and_outlive_a_value_that_is_not() {
    let mut writer = FrameWriter::new(Vec::new());
    let sending = {
        let value = Rc::new(7u8);
        sendable(serialize_to::<Rc<u8>>(writer.get_mut(), &value))
    };
    run(sending).unwrap();
    let sending = sendable(writer.send(&Rc::new(7u8)));
    run(sending).unwrap();
    let sending = sendable(Options::new().serialize_to(writer.get_mut(), &Rc::new(7u8)));
    run(sending).unwrap();
    assert_eq!(writer.get_ref(), &frame_of(&7u8).repeat(3));

    let mut bytes = &writer.get_ref()[..];
    assert_eq!(*run(sendable(deserialize_from::<Rc<u8>>(&mut bytes))).unwrap(), 7);
    let mut reader = FrameReader::new(&mut bytes);
    assert_eq!(run(sendable(reader.recv::<Rc<u8>>())).unwrap(), Some(Rc::new(7)));
    assert_eq!(run(sendable(reader.recv_ref::<Rc<u8>>())).unwrap(), Some(Rc::new(7)));

    let mut items = ItemWriter::new(Vec::new(), 1).unwrap();
    let writing = sendable(items.write(&Rc::new(7u8)));
    run(writing).unwrap();
}

async fn greet(stream: &mut (dyn AsyncWrite + Send + Unpin)) -> spanpack::Result<()> {
    serialize_to(stream, "hello").await?;
    let sending = serialize_to(stream, &Rc::new(1u8));
    sending.await?;
    FrameWriter::new(stream).send(&vec![7u32; 2_000_000][..]).await
}

async fn listen(stream: &mut (dyn AsyncRead + Send + Unpin)) -> spanpack::Result<()> {
    assert_eq!(deserialize_from::<String>(stream).await?, "hello");
    let mut reader = FrameReader::new(stream);
    assert_eq!(reader.recv_ref::<u8>().await?, Some(1));
    assert!(reader.recv::<Vec<u32>>().await? == Some(vec![7; 2_000_000]));
    assert_eq!(reader.recv::<u8>().await?, None);
    Ok(())
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn spawned_tasks_talk_through_dyn_streams_on_tcp() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut near = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    let (mut far, _) = listener.accept().await.unwrap();
    let greeting = tokio::spawn(async move { greet(&mut near).await });
    tokio::spawn(async move { listen(&mut far).await }).await.unwrap().unwrap();
    greeting.await.unwrap().unwrap();
}

#[test]
fn a_writer_can_be_lent_for_a_shorter_time() {
    fn lend<'short, 'long: 'short>(writer: Writer<'long, Vec<u8>>) -> Writer<'short, Vec<u8>> {
        writer
    }
    let mut bytes = Vec::new();
    assert_eq!(lend(Writer::new(&mut bytes)).finish().unwrap(), 0);
}

//! Every way of reading gives the verdict of a slice, on damaged bytes and under tight limits.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use spanpack::bytes::Bytes;
use spanpack::io::{FrameReader, blocking};
use spanpack::{Options, Pack, Result, Unpack};

use crate::mock::{Drip, framed, run};

#[derive(Debug, Default, PartialEq, Pack, Unpack)]
struct Message {
    names: Vec<Option<String>>,
    blob: Bytes,
    reply: Option<Box<Message>>,
}

fn message() -> impl Strategy<Value = Message> {
    let part = || {
        let names = vec(proptest::option::of("[a-zé]{0,9}"), 0..5);
        (names, prop_oneof![0..9usize, 4000..9000usize]).prop_map(|(names, len)| Message {
            names,
            blob: vec![1; len].into(),
            reply: None,
        })
    };
    (part(), proptest::option::of(part()))
        .prop_map(|(outer, inner)| Message { reply: inner.map(Box::new), ..outer })
}

fn verdict<T>(outcome: Result<T>) -> Result<T, String> {
    outcome.map_err(|error| format!("{error:?}"))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn streams_agree_with_slices(
        message in message(),
        damage in proptest::option::of((0..60usize, any::<u8>())),
        cut in proptest::option::weighted(0.2, any::<Index>()),
        step in prop_oneof![1..9usize, 1000..20_000usize],
        max_depth in 1..6usize,
        max_memory in 0..40_000usize,
    ) {
        let mut payload = spanpack::serialize(&message).unwrap();
        if let Some((at, byte)) = damage {
            let at = at % payload.len();
            payload[at] = byte;
        }
        payload.truncate(cut.map_or(usize::MAX, |cut| cut.index(payload.len())));
        let options = Options::new().with_max_depth(max_depth).with_max_memory(max_memory);
        let expected = verdict(options.deserialize::<Message>(&payload));
        let stream = || Drip::new(&framed(&payload), step);
        let (mut old, mut whole) = (Message::default(), Drip::new(&payload, step));
        let in_place = run(FrameReader::with_options(stream(), &options).recv_in_place(&mut old));

        let outcomes = [
            in_place.map(|_| old),
            run(FrameReader::with_options(stream(), &options).recv()).map(Option::unwrap),
            run(FrameReader::with_options(stream(), &options).recv_ref()).map(Option::unwrap),
            blocking::FrameReader::with_options(stream(), &options).recv().map(Option::unwrap),
            run(options.deserialize_from(&mut stream())),
            options.deserialize_from_blocking(&mut stream()),
            run(options.read_unframed(&mut whole)),
            options.read_unframed_blocking(&mut &payload[..]),
        ];
        for outcome in outcomes {
            prop_assert_eq!(&verdict(outcome), &expected);
        }

        let list = Drip::new(&[&[1, 0, 0, 0], &payload[..]].concat(), step);
        let items: Result<Vec<Message>> = blocking::ItemReader::with_options(list, &options).collect();
        prop_assert_eq!(items.ok(), expected.ok().map(|message| vec![message]));
    }
}

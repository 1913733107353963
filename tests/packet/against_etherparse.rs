//! Every getter, on generated frames, beside etherparse's.

use std::cell::Cell;

use etherparse::SlicedPacket;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use spanpack::packet::*;

use crate::compare::*;
use crate::generate::{config, damaged_frame, frame};

#[test]
fn damaged_frames_that_both_accept_read_alike() {
    let (compared, disputed) = (Cell::new(0), Cell::new(0));
    let outcome = TestRunner::new(config(600)).run(&damaged_frame(), |bytes| {
        compared.set(compared.get() + usize::from(compare_if_both_accept(&bytes) == 2));
        let differs = Frame::new(&bytes).is_ok() != SlicedPacket::from_ethernet(&bytes).is_ok();
        disputed.set(disputed.get() + usize::from(differs));
        Ok(())
    });
    outcome.unwrap();
    // A parser that refused too much would leave nothing to compare.
    assert!(compared.get() > 250 && disputed.get() < 20, "{compared:?} and {disputed:?} of 600");
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn whole_frames_read_alike(bytes in frame(), trailer in vec(any::<u8>(), 0..8)) {
        let bytes = [bytes, trailer.clone()].concat();
        let (ours, theirs) = (Frame::new(&bytes).unwrap(), SlicedPacket::from_ethernet(&bytes).unwrap());
        compare_link(&ours, &theirs);
        compare_network(&ours, theirs.net.as_ref().unwrap());
        compare_transport(ours.transport().unwrap(), theirs.transport.as_ref().unwrap());
        assert_eq!((ours.trailer(), ours.fragment()), (&trailer[..], None));
        assert_eq!(ours.transport_checksum(), ChecksumStatus::Valid);

        let packet = Frame::from_ip(ours.network().unwrap().as_bytes()).unwrap();
        assert_eq!((packet.ethernet(), packet.vlans().count()), (None, 0));
        assert_eq!((packet.network(), packet.transport()), (ours.network(), ours.transport()));
    }

    #[test]
    fn ipv4_setters_write_what_etherparse_does(
        (dscp, ecn, units) in (0..64u8, 0..4u8, 0..8192u16),
        (dont, more, identification, ttl, protocol) in any::<(bool, bool, u16, u8, u8)>(),
        (source, destination) in any::<([u8; 4], [u8; 4])>(),
    ) {
        let mut theirs = etherparse::Ipv4Header::new(0, ttl, protocol.into(), source, destination).unwrap();
        (theirs.dscp, theirs.ecn) = (dscp.try_into().unwrap(), ecn.try_into().unwrap());
        (theirs.dont_fragment, theirs.more_fragments) = (dont, more);
        (theirs.identification, theirs.fragment_offset) = (identification, units.try_into().unwrap());
        theirs.header_checksum = theirs.calc_header_checksum();

        let mut bytes = [0xFF; 20];
        bytes[..7].copy_from_slice(&[0x45, 0xFF, 0, 20, 0xFF, 0xFF, 0x7F]);
        let mut ip = Ipv4SpanMut::new(&mut bytes).unwrap();
        ip.set_dscp(dscp);
        ip.set_ecn(ecn);
        ip.set_identification(identification);
        ip.set_dont_fragment(dont);
        ip.set_more_fragments(more);
        ip.set_fragment_offset(units);
        ip.set_protocol(protocol.into());
        ip.set_source(source.into());
        ip.set_destination(destination.into());
        ip.fill_checksum();
        ip.rewrite_ttl(ttl);
        assert_eq!(bytes[..], theirs.to_bytes()[..]);
    }
}

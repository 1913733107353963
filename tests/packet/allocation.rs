//! Spans, frames and their errors never allocate.

use std::process::Command;

use spanpack::packet::{Frame, FrameMut, Udp};

use crate::generate::{over_ipv6, tcp_frame};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

const ALONE: &str = "SPANPACK_TEST_ALONE";

#[test]
fn nothing_allocates() {
    // dhat counts every thread's allocations, so this test runs again in a process of its own.
    if std::env::var_os(ALONE).is_none() {
        let mut alone = Command::new(std::env::current_exe().unwrap());
        alone
            .args(["--exact", "allocation::nothing_allocates", "--test-threads=1"])
            .env(ALONE, "1");
        let output = String::from_utf8(alone.output().unwrap().stdout).unwrap();
        return assert!(output.contains(" 1 passed"), "{output}");
    }
    let mut bytes = tcp_frame(over_ipv6(), &[7; 100]);
    let _profiler = dhat::Profiler::builder().testing().build();
    // The harness may still be allocating at first, which one clean round rules out.
    let mut allocations = || {
        let before = dhat::HeapStats::get().total_blocks;
        let mut frame = FrameMut::new(&mut bytes).unwrap();
        frame.rewrite_source_address([9u8; 16]).unwrap();
        frame.fill_checksums();
        assert!(Frame::new(&bytes[..80]).is_err());
        assert!(Frame::new_lenient(&bytes[..80]).unwrap().transport().is_some());
        Udp::new(1, 2, b"abc").write_to(&mut [0; 11]).unwrap();
        dhat::HeapStats::get().total_blocks - before
    };
    assert_eq!((0..100).map(|_| allocations()).min(), Some(0));
}

//! The fused copy and ASCII test for runs of over 64 bytes, in the widest vectors that the CPU has.

#![allow(unsafe_code)]

use super::block::Block;

/// Tells whether `len` bytes at `from` are ASCII, and copies them to `to` if `COPY` is set.
///
/// # Safety
/// `from` must be readable for `len` bytes, at least 64. If `COPY` is set, `to` must be writable for
/// as many, and not overlap them.
#[inline(never)]
pub(super) unsafe fn scan<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if std::is_x86_feature_detected!("avx2") {
        // SAFETY: the CPU has AVX2, and the rest is the caller's promise.
        return unsafe { scan_avx2::<COPY>(from, to, len) };
    }
    // SAFETY: it is the caller's promise.
    unsafe { scan_baseline::<COPY>(from, to, len) }
}

/// Folds every 64-byte step into `seen`. The last step overlaps the one before it.
macro_rules! steps {
    ($from:ident, $to:ident, $len:ident, $word:ty, $seen:expr, $or:expr) => {{
        let step = |mut seen: $word, at: usize| {
            for offset in (0..64).step_by(size_of::<$word>()) {
                let word = $from.add(at + offset).cast::<$word>().read_unaligned();
                if COPY {
                    $to.add(at + offset).cast::<$word>().write_unaligned(word);
                }
                seen = $or(seen, word);
            }
            seen
        };
        let (mut seen, mut at) = (step($seen, 0), 64);
        if COPY {
            // A store that crosses a cache line costs two, so the steps between the ends do not.
            at -= $to.addr() % 64;
        }
        while at + 64 < $len {
            seen = step(seen, at);
            at += 64;
        }
        step(seen, $len - 64)
    }};
}

/// # Safety
/// As for [`scan`].
unsafe fn scan_baseline<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
    // SAFETY: each step covers 64 bytes that end by `len`.
    unsafe { steps!(from, to, len, Block, Block::new([0; 16]), Block::or).is_ascii() }
}

/// # Safety
/// As for [`scan`], and the CPU must have AVX2.
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2")]
unsafe fn scan_avx2<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool {
    use core::arch::x86_64::*;
    // SAFETY: each step covers 64 bytes that end by `len`.
    unsafe {
        _mm256_movemask_epi8(steps!(
            from,
            to,
            len,
            __m256i,
            _mm256_setzero_si256(),
            _mm256_or_si256
        )) == 0
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    #[test]
    fn the_chosen_way_and_the_baseline_are_right_at_every_alignment() {
        for scan in [super::scan::<true>, super::scan_baseline::<true>] {
            for (len, shift) in [64, 65, 127, 128, 129, 200]
                .into_iter()
                .flat_map(|len| (0..64).map(move |s| (len, s)))
            {
                for high in [None, Some(0), Some(63), Some(len / 2), Some(len - 1)] {
                    let bytes: Vec<u8> = (0..len)
                        .map(|at| if Some(at) == high { 0x80 } else { at as u8 & 0x7F })
                        .collect();
                    let mut room = vec![0xEE; shift + len];
                    // SAFETY: both have `len` bytes from there on, and that is at least 64.
                    let is_ascii = unsafe { scan(bytes.as_ptr(), room[shift..].as_mut_ptr(), len) };
                    assert_eq!(
                        (is_ascii, room),
                        (high.is_none(), [vec![0xEE; shift], bytes].concat())
                    );
                }
            }
        }
    }
}

//! Sixteen bytes at a time: in SSE2, which every x86-64 has, or portably.

#![allow(unsafe_code)]

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use portable::Block;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) use sse2::Block;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2 {
    use core::arch::x86_64::*;

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub(crate) struct Block(__m128i);

    /// Newer compilers see that the intrinsics are safe here.
    macro_rules! with_sse2 {
        ($body:expr) => {{
            // SAFETY: this module is compiled only where SSE2 is enabled.
            #[allow(unused_unsafe)]
            unsafe {
                $body
            }
        }};
    }

    impl Block {
        #[inline(always)]
        pub(crate) fn new(bytes: [u8; 16]) -> Self {
            Self(bytemuck::cast(bytes))
        }

        #[inline(always)]
        pub(crate) fn or(self, other: Self) -> Self {
            Self(with_sse2!(_mm_or_si128(self.0, other.0)))
        }

        #[inline(always)]
        pub(crate) fn and(self, other: Self) -> Self {
            Self(with_sse2!(_mm_and_si128(self.0, other.0)))
        }

        #[inline(always)]
        pub(crate) fn is_ascii(self) -> bool {
            with_sse2!(_mm_movemask_epi8(self.0)) == 0
        }

        /// Adds to each lane the UTF-16 units that start at that byte of `utf8`.
        #[inline(always)]
        pub(crate) fn add_units(self, utf8: Self) -> Self {
            Self(with_sse2!({
                let starts = _mm_cmpgt_epi8(utf8.0, _mm_set1_epi8(0xBF_u8 as i8));
                let pairs =
                    _mm_cmpeq_epi8(_mm_max_epu8(utf8.0, _mm_set1_epi8(0xF0_u8 as i8)), utf8.0);
                _mm_sub_epi8(_mm_sub_epi8(self.0, starts), pairs)
            }))
        }

        #[inline(always)]
        pub(crate) fn sum(self) -> usize {
            let halves: [u64; 2] =
                bytemuck::cast(with_sse2!(_mm_sad_epu8(self.0, _mm_setzero_si128())));
            (halves[0] + halves[1]) as usize
        }
    }
}

/// Written lane by lane, which the optimiser turns into the target's own vector instructions.
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable {
    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub(crate) struct Block([u8; 16]);

    impl Block {
        #[inline(always)]
        pub(crate) fn new(bytes: [u8; 16]) -> Self {
            Self(bytes)
        }

        #[inline(always)]
        fn zip(self, other: Self, lane: impl Fn(u8, u8) -> u8) -> Self {
            Self(core::array::from_fn(|at| lane(self.0[at], other.0[at])))
        }

        #[inline(always)]
        pub(crate) fn or(self, other: Self) -> Self {
            self.zip(other, |a, b| a | b)
        }

        #[inline(always)]
        pub(crate) fn and(self, other: Self) -> Self {
            self.zip(other, |a, b| a & b)
        }

        #[inline(always)]
        pub(crate) fn is_ascii(self) -> bool {
            u128::from_ne_bytes(self.0) & u128::from_ne_bytes([0x80; 16]) == 0
        }

        #[inline(always)]
        pub(crate) fn add_units(self, utf8: Self) -> Self {
            self.zip(utf8, |units, byte| units + super::super::count::units_starting_at(byte))
        }

        #[inline(always)]
        pub(crate) fn sum(self) -> usize {
            self.0.iter().map(|&lane| usize::from(lane)).sum()
        }
    }
}

#[cfg(test)]
mod tests {
    macro_rules! check_every_byte_in_every_lane {
        ($name:ident, $block:ty) => {
            #[test]
            fn $name() {
                let zeros = <$block>::new([0; 16]);
                for (lane, byte) in
                    (0..16).flat_map(|lane| (0..=255u8).map(move |byte| (lane, byte)))
                {
                    let mut bytes = [b'a'; 16];
                    bytes[lane] = byte;
                    let block = <$block>::new(bytes);
                    let units = match byte {
                        0x80..=0xBF => 0,
                        0xF0.. => 2,
                        _ => 1,
                    };
                    assert_eq!(zeros.or(block).is_ascii(), byte.is_ascii());
                    assert_eq!(zeros.add_units(block).sum(), 15 + units);
                    assert_eq!(block.and(<$block>::new([1; 16])).sum(), 15 + usize::from(byte & 1));
                }
            }
        };
    }

    check_every_byte_in_every_lane!(native_block, super::Block);
    check_every_byte_in_every_lane!(portable_block, super::portable::Block);
}

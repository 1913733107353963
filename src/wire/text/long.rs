//! Copying, testing and counting text of over 64 bytes, in the widest vectors that the CPU has.

#![allow(unsafe_code)]

use super::scan::SHORT;
use super::vector::{Block, Vector};

/// Defines a function that runs `$body` with the type `$vector` as AVX2's vector if the CPU has it,
/// and as the target's own if not. It takes raw parts, so that they travel in registers.
macro_rules! in_widest_vectors {
    (
        $(#[$doc:meta])*
        fn $name:ident $(<const $flag:ident: bool>)? ($($argument:ident: $type:ty),*) -> $output:ty,
        |$vector:ident| $body:expr
    ) => {
        $(#[$doc])*
        #[inline(always)]
        pub(super) unsafe fn $name$(<const $flag: bool>)?($($argument: $type),*) -> $output {
            #[inline(always)]
            unsafe fn run<$vector: Vector, $(const $flag: bool)?>($($argument: $type),*) -> $output {
                // SAFETY: the caller's promise covers each of the calls in the body.
                unsafe { $body }
            }

            #[inline(never)]
            unsafe fn in_blocks$(<const $flag: bool>)?($($argument: $type),*) -> $output {
                // SAFETY: every CPU of the target has `Block`; the rest is the caller's promise.
                unsafe { run::<Block, $($flag)?>($($argument),*) }
            }

            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
            if super::vector::avx2::is_available() {
                #[target_feature(enable = "avx2")]
                unsafe fn in_avx2$(<const $flag: bool>)?($($argument: $type),*) -> $output {
                    // SAFETY: it is the caller's promise.
                    unsafe { run::<super::vector::avx2::Avx2, $($flag)?>($($argument),*) }
                }
                // SAFETY: the CPU has AVX2, and the rest is the caller's promise.
                return unsafe { in_avx2::<$($flag)?>($($argument),*) };
            }
            // SAFETY: it is the caller's promise.
            unsafe { in_blocks::<$($flag)?>($($argument),*) }
        }
    };
}

in_widest_vectors! {
    /// Tells whether `len` bytes at `from` are ASCII, and copies them to `to` if `COPY` is set.
    ///
    /// # Safety
    /// `from` must be readable for `len` bytes, more than [`SHORT`]. If `COPY` is set, `to` must be
    /// writable for as many, and not overlap them.
    fn scan<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> bool,
    |V| match len <= 4 * V::WIDTH {
        true => FourVectors::<V>::load::<COPY>(from, to, len).is_ascii(),
        false => scan_in_a_loop::<V, COPY>(from, to, len),
    }
}

in_widest_vectors! {
    /// The UTF-16 length of `len` bytes of UTF-8 at `from`. It copies them to `to` if `COPY` is
    /// set.
    ///
    /// # Safety
    /// As for [`scan`].
    fn count<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> usize,
    |V| count_in::<V, COPY>(from, to, len)
}

const _: () = assert!(SHORT >= 32, "a long text fills the widest vector");

/// Text of one to four vectors' length, loaded with no branch on that length. A vector that would
/// pass the end is moved back, and so overlaps the one before it.
pub(super) struct FourVectors<V> {
    vectors: [V; 4],
    offsets: [usize; 4],
}

impl<V: Vector> FourVectors<V> {
    /// # Safety
    /// As for [`scan`], but `len` is one to four times the width, and the CPU has `V`.
    #[inline(always)]
    pub(super) unsafe fn load<const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> Self {
        let last = len - V::WIDTH;
        let offsets @ [a, b, c, d] = [0, last.min(V::WIDTH), last.min(2 * V::WIDTH), last];
        // SAFETY: no offset is past `last`.
        let vectors = unsafe {
            [
                load::<V, COPY>(from, to, a),
                load::<V, COPY>(from, to, b),
                load::<V, COPY>(from, to, c),
                load::<V, COPY>(from, to, d),
            ]
        };
        Self { vectors, offsets }
    }

    #[inline(always)]
    pub(super) fn is_ascii(&self) -> bool {
        let [a, b, c, d] = self.vectors;
        a.or(b).or(c.or(d)).is_ascii()
    }

    #[inline(always)]
    pub(super) fn utf16_len(&self) -> usize {
        let mut units = self.vectors[0].utf16_units();
        for index in 1..4 {
            let new_bytes = self.offsets[index] - self.offsets[index - 1];
            units = units.add(self.vectors[index].utf16_units().keep_last(new_bytes));
        }
        units.sum()
    }
}

/// Loads the vector at offset `at`, and copies it if `COPY` is set.
///
/// # Safety
/// As for [`scan`], for that vector's bytes; and the CPU has `V`.
#[inline(always)]
unsafe fn load<V: Vector, const COPY: bool>(from: *const u8, to: *mut u8, at: usize) -> V {
    // SAFETY: it is the caller's promise.
    unsafe {
        let vector = V::load(from.add(at));
        if COPY {
            vector.store(to.add(at));
        }
        vector
    }
}

/// # Safety
/// As for [`scan`], with over four vectors of text; and the CPU has `V`.
#[inline(always)]
unsafe fn scan_in_a_loop<V: Vector, const COPY: bool>(
    from: *const u8,
    to: *mut u8,
    len: usize,
) -> bool {
    let step = 4 * V::WIDTH;
    macro_rules! four_vectors {
        ($at:expr) => {
            load::<V, COPY>(from, to, $at)
                .or(load::<V, COPY>(from, to, $at + V::WIDTH))
                .or(load::<V, COPY>(from, to, $at + 2 * V::WIDTH))
                .or(load::<V, COPY>(from, to, $at + 3 * V::WIDTH))
        };
    }
    // SAFETY: each step ends by `len`. The last one overlaps the one before it.
    unsafe {
        let mut seen = load::<V, COPY>(from, to, 0);
        // A store that crosses a cache line costs two, so those between the ends are aligned.
        let mut at = V::WIDTH - if COPY { to.addr() % V::WIDTH } else { 0 };
        while at + step < len {
            seen = seen.or(four_vectors!(at));
            at += step;
        }
        seen.or(four_vectors!(len - step)).is_ascii()
    }
}

/// # Safety
/// As for [`scan`], and the CPU has `V`.
#[inline(always)]
unsafe fn count_in<V: Vector, const COPY: bool>(from: *const u8, to: *mut u8, len: usize) -> usize {
    /// A lane gains at most 2 from each vector, and must stay within a byte.
    const VECTORS_IN_A_SUM: usize = 126;

    // SAFETY: every vector that is loaded ends by `len`, and the rest is the caller's promise.
    unsafe {
        if len <= 4 * V::WIDTH {
            let text = FourVectors::<V>::load::<COPY>(from, to, len);
            return if text.is_ascii() { len } else { text.utf16_len() };
        }
        if scan_in_a_loop::<V, COPY>(from, to, len) {
            return len;
        }
        let whole = len - len % V::WIDTH;
        let mut lanes = V::load(from.add(len - V::WIDTH)).utf16_units().keep_last(len - whole);
        let (mut at, mut units) = (0, 0);
        while at < whole {
            let end = whole.min(at + VECTORS_IN_A_SUM * V::WIDTH);
            while at < end {
                lanes = lanes.add(V::load(from.add(at)).utf16_units());
                at += V::WIDTH;
            }
            units += lanes.sum();
            lanes = lanes.keep_last(0);
        }
        units
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;
    use alloc::vec;

    use super::{Block, count, count_in};

    #[test]
    fn the_widest_vectors_and_the_targets_own_copy_and_count_at_every_alignment() {
        let lengths = [65, 96, 127, 128, 129, 160, 161, 300, 9000];
        for copy in [count::<true>, count_in::<Block, true>] {
            for (len, shift) in lengths.into_iter().flat_map(|len| (0..32).map(move |s| (len, s))) {
                for wide_at in [None, Some(0), Some(14), Some(len / 2), Some(len - 4)] {
                    let mut text: String =
                        (b'a'..=b'z').map(char::from).cycle().take(len).collect();
                    wide_at.inspect(|&at| text.replace_range(at..at + 4, "😀"));
                    let mut room = vec![0xEE; shift + len + 1];
                    // SAFETY: both have `len` bytes from there on, and that is over 64.
                    let units = unsafe { copy(text.as_ptr(), room[shift..].as_mut_ptr(), len) };
                    assert_eq!(units, text.encode_utf16().count());
                    assert_eq!(room, [&vec![0xEE; shift], text.as_bytes(), &[0xEE]].concat());
                }
            }
        }
    }
}

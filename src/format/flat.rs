//! Whether a type has a flat path, and what is known of it before it runs.

use super::Shape;

/// A hint about a type's flat path. No safety rests on it: the path checks its own bounds.
#[derive(Clone, Copy)]
pub struct Flat {
    pub(crate) exists: bool,
    /// The bytes that it always takes, if it does.
    pub(crate) size: Option<usize>,
    /// The levels of nesting that the careful path would count.
    pub(crate) levels: usize,
    /// Whether it holds strings, which the flat path writes only as UTF-8.
    pub(crate) has_text: bool,
}

impl Flat {
    /// There is only the careful path.
    pub const NONE: Self = Self { exists: false, size: None, levels: 0, has_text: false };
    pub(crate) const VARIABLE: Self = Self { exists: true, ..Self::NONE };
    pub(crate) const TEXT: Self = Self { has_text: true, ..Self::VARIABLE };

    pub(crate) const fn fixed(size: usize) -> Self {
        Self { size: Some(size), ..Self::VARIABLE }
    }

    /// Whether there is a flat path.
    pub const fn exists(self) -> bool {
        self.exists
    }

    /// A guess from the shape alone. Pointers and lists use it, because a constant of theirs that
    /// mentioned their element's `FLAT` would make a recursive type a cycle.
    pub const fn of_shape(shape: Shape) -> Self {
        if shape.is_unmanaged() { Self::fixed(shape.size) } else { Self::NONE }
    }

    pub(crate) const fn of_list(element: Shape) -> Self {
        if element.is_unmanaged() && element.size > 0 { Self::VARIABLE } else { Self::NONE }
    }

    /// Parts that follow one another.
    pub const fn all(parts: &[Self]) -> Self {
        let (mut whole, mut index) = (Self::fixed(0), 0);
        while index < parts.len() {
            let part = parts[index];
            whole = Self {
                exists: whole.exists && part.exists,
                size: match (whole.size, part.size) {
                    (Some(before), Some(size)) => Some(before + size),
                    _ => None,
                },
                levels: if part.levels > whole.levels { part.levels } else { whole.levels },
                has_text: whole.has_text || part.has_text,
            };
            index += 1;
        }
        whole
    }

    /// An object of these members.
    pub const fn object(members: &[Self]) -> Self {
        let whole = Self::all(&[Self::fixed(1), Self::all(members)]);
        Self { levels: whole.levels + 1, ..whole }
    }

    /// The same, but of no fixed size.
    pub const fn varying(self) -> Self {
        Self { size: None, ..self }
    }

    /// The same, with the size of `shape` if that is unmanaged.
    pub const fn laid_out_as(self, shape: Shape) -> Self {
        if shape.is_unmanaged() && self.exists { Self::fixed(shape.size) } else { self }
    }

    /// For each part, the bytes of the run of fixed-size parts that starts there.
    pub const fn runs<const N: usize>(parts: [Self; N]) -> [usize; N] {
        let (mut runs, mut run, mut index) = ([0; N], 0, N);
        while index > 0 {
            index -= 1;
            run = match parts[index].size {
                Some(size) => run + size,
                None => 0,
            };
            runs[index] = run;
        }
        runs
    }

    /// The bytes that it always takes, if it does and nests no deeper than `levels`.
    #[inline(always)]
    pub(crate) const fn size_within(self, levels: usize) -> Option<usize> {
        if self.exists && self.levels <= levels { self.size } else { None }
    }
}

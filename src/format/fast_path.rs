//! Whether a type has a fast path, and what is known of it before it runs.

use super::Shape;
use super::shape::Kind;

/// What is known of a type's fast path. No safety rests on it: the path checks its own bounds.
///
/// A list or a pointer cannot look at its contents' `FastPath`, since the constant of a recursive type
/// would then depend on itself. So it says `may_recurse`, and looks at them only when it runs.
#[derive(Clone, Copy)]
pub struct FastPath {
    pub(crate) exists: bool,
    /// The fewest bytes that it takes.
    pub(crate) min_size: usize,
    /// Whether it always takes exactly `min_size`.
    is_fixed: bool,
    /// The most levels of nesting that the general path would count, up to a list or a pointer.
    pub(crate) levels: usize,
    /// Whether it has a list or a pointer whose contents could hold anything.
    pub(crate) may_recurse: bool,
    /// Whether its default holds a pointer, whose target's default could run a hook.
    pub(crate) default_has_pointer: bool,
}

impl FastPath {
    /// There is only the general path.
    pub const NONE: Self = Self { exists: false, ..Self::at_least(0) };
    /// A string, or a collection of unmanaged elements.
    pub(crate) const COUNTED: Self = Self::at_least(4);

    const fn at_least(min_size: usize) -> Self {
        Self {
            exists: true,
            min_size,
            is_fixed: false,
            levels: 0,
            may_recurse: false,
            default_has_pointer: false,
        }
    }

    pub(crate) const fn fixed(size: usize) -> Self {
        Self { is_fixed: true, ..Self::at_least(size) }
    }

    /// The bytes that it always takes, if it does.
    #[inline(always)]
    pub(crate) const fn size(self) -> Option<usize> {
        if self.exists && self.is_fixed { Some(self.min_size) } else { None }
    }

    /// The same, if it nests no deeper than `levels`.
    #[inline(always)]
    pub const fn size_within(self, levels: usize) -> Option<usize> {
        if self.levels <= levels { self.size() } else { None }
    }

    /// Whether it is known to hold nothing that could be deep.
    pub(crate) const fn is_shallow(self) -> bool {
        self.exists && !self.may_recurse
    }

    /// A pointer to a value of this shape.
    pub(crate) const fn of_pointer(target: Shape) -> Self {
        let pointer = match target.kind {
            Kind::Primitive | Kind::Unmanaged => Self::fixed(target.size),
            Kind::Circular => Self::NONE,
            Kind::Value => Self { may_recurse: true, ..Self::at_least(0) },
            _ => Self { may_recurse: true, ..Self::at_least(1) },
        };
        Self { default_has_pointer: true, ..pointer }
    }

    /// A collection of elements of this shape.
    pub(crate) const fn of_list(element: Shape) -> Self {
        match element.kind {
            Kind::Primitive | Kind::Unmanaged if element.size > 0 => Self::COUNTED,
            Kind::Primitive | Kind::Unmanaged | Kind::Circular => Self::NONE,
            _ => Self { may_recurse: true, ..Self::COUNTED },
        }
    }

    /// Parts that follow one another.
    pub const fn all(parts: &[Self]) -> Self {
        let (mut whole, mut index) = (Self::fixed(0), 0);
        while index < parts.len() {
            let part = parts[index];
            whole.exists &= part.exists;
            whole.min_size += part.min_size;
            whole.is_fixed &= part.is_fixed;
            whole.may_recurse |= part.may_recurse;
            whole.default_has_pointer |= part.default_has_pointer;
            if part.levels > whole.levels {
                whole.levels = part.levels;
            }
            index += 1;
        }
        whole
    }

    /// The same part, `count` times in a row.
    pub(crate) const fn repeated(self, count: usize) -> Self {
        if count == 0 { Self::fixed(0) } else { Self { min_size: self.min_size * count, ..self } }
    }

    /// An object of these members.
    pub const fn object(members: &[Self]) -> Self {
        let whole = Self::all(members);
        Self { min_size: 1 + whole.min_size, levels: 1 + whole.levels, ..whole }
    }

    /// A union of these cases. One that has no fast path does not keep the others off theirs.
    pub const fn union(cases: &[Self]) -> Self {
        let (mut exists, mut index) = (false, 0);
        while index < cases.len() {
            exists |= cases[index].exists;
            index += 1;
        }
        Self { exists, ..Self::all(cases).varying() }
    }

    /// The same contents in a form whose size varies, and is at least a byte. Its default, if it has
    /// one, is null.
    pub const fn varying(self) -> Self {
        Self { min_size: 1, is_fixed: false, default_has_pointer: false, ..self }
    }

    /// The same for a type whose default is not null, but made of those of its `members`.
    pub const fn with_default_of(self, members: &[Self]) -> Self {
        Self { default_has_pointer: Self::all(members).default_has_pointer, ..self }
    }

    /// The same, with the size of `shape` if that is unmanaged.
    pub const fn laid_out_as(self, shape: Shape) -> Self {
        let laid_out =
            Self { default_has_pointer: self.default_has_pointer, ..Self::fixed(shape.size) };
        if shape.is_unmanaged() && self.exists { laid_out } else { self }
    }

    /// For each part, the bytes to check for before it: those of the whole run of fixed-size parts
    /// that it begins, or else none.
    pub const fn runs<const N: usize>(parts: [Self; N]) -> [usize; N] {
        let (mut runs, mut run, mut index) = ([0; N], 0, N);
        while index > 0 {
            index -= 1;
            run = if parts[index].is_fixed { run + parts[index].min_size } else { 0 };
            if index == 0 || !parts[index - 1].is_fixed {
                runs[index] = run;
            }
        }
        runs
    }

    /// Gives up at once on a union's case that would give up somewhere in its members.
    #[inline(always)]
    pub const fn require(self) -> Option<()> {
        if self.exists { Some(()) } else { None }
    }
}

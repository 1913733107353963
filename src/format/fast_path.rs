//! Whether a type has a fast path, and what is known of it before it runs.

use super::Shape;
use super::shape::Kind;

/// What is known at compile time about a type's fast path. Memory safety does not depend on these
/// values, because the fast path checks its own bounds.
///
/// A list or a pointer cannot look at its contents' `FastPath`, since the constant of a recursive
/// type would then depend on itself. So it says `may_recurse`, and looks at them only when it runs.
#[derive(Clone, Copy)]
pub struct FastPath {
    pub(crate) exists: bool,
    /// The fewest bytes that a value takes on the wire.
    pub(crate) min_size: usize,
    /// Whether every value takes exactly `min_size` bytes.
    is_fixed: bool,
    /// The most levels of nesting that the general path would count, up to a list or a pointer.
    pub(crate) levels: usize,
    /// Whether the type has a list or a pointer whose contents could nest to any depth.
    pub(crate) may_recurse: bool,
    /// Whether the type's default value holds a pointer. Making the default of that pointer's
    /// target could run a hook, which the fast path must not do.
    pub(crate) default_has_pointer: bool,
}

impl FastPath {
    /// Describes a type that has only the general path.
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

    /// Returns the encoded size, if the type has a fast path and all its values have the same size.
    #[inline(always)]
    pub(crate) const fn size(self) -> Option<usize> {
        if self.exists && self.is_fixed { Some(self.min_size) } else { None }
    }

    /// Like `size`, but returns `None` if the type nests deeper than `levels`.
    #[inline(always)]
    pub const fn size_within(self, levels: usize) -> Option<usize> {
        if self.levels <= levels { self.size() } else { None }
    }

    /// Whether the type has a fast path and holds nothing that could recurse.
    pub(crate) const fn is_shallow(self) -> bool {
        self.exists && !self.may_recurse
    }

    /// Describes a pointer to a value of the shape `target`.
    pub(crate) const fn of_pointer(target: Shape) -> Self {
        let pointer = match target.kind {
            Kind::Primitive | Kind::Unmanaged => Self::fixed(target.size),
            Kind::Circular => Self::NONE,
            Kind::Value => Self { may_recurse: true, ..Self::at_least(0) },
            _ => Self { may_recurse: true, ..Self::at_least(1) },
        };
        Self { default_has_pointer: true, ..pointer }
    }

    /// Describes a collection whose elements have the shape `element`.
    pub(crate) const fn of_list(element: Shape) -> Self {
        match element.kind {
            Kind::Primitive | Kind::Unmanaged if element.size > 0 => Self::COUNTED,
            Kind::Primitive | Kind::Unmanaged | Kind::Circular => Self::NONE,
            _ => Self { may_recurse: true, ..Self::COUNTED },
        }
    }

    /// Describes `parts` written one after another, with no header.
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

    /// Describes this part written `count` times in a row.
    pub(crate) const fn repeated(self, count: usize) -> Self {
        if count == 0 { Self::fixed(0) } else { Self { min_size: self.min_size * count, ..self } }
    }

    /// Describes an object: a one-byte header, and then `members`.
    pub const fn object(members: &[Self]) -> Self {
        let whole = Self::all(members);
        Self { min_size: 1 + whole.min_size, levels: 1 + whole.levels, ..whole }
    }

    /// Describes a union of `cases`. It has a fast path as long as any one case does.
    pub const fn union(cases: &[Self]) -> Self {
        let (mut exists, mut index) = (false, 0);
        while index < cases.len() {
            exists |= cases[index].exists;
            index += 1;
        }
        Self { exists, ..Self::all(cases).varying() }
    }

    /// Describes the same contents in a form whose size varies and is at least one byte. The
    /// default of that form, if it has one, is null and so holds no pointer.
    pub const fn varying(self) -> Self {
        Self { min_size: 1, is_fixed: false, default_has_pointer: false, ..self }
    }

    /// Adjusts the description for a type whose default is not null, but is built from the defaults
    /// of its `members`.
    pub const fn with_default_of(self, members: &[Self]) -> Self {
        Self { default_has_pointer: Self::all(members).default_has_pointer, ..self }
    }

    /// Fixes the size at that of `shape`, if the shape is unmanaged and there is a fast path.
    pub const fn laid_out_as(self, shape: Shape) -> Self {
        let laid_out =
            Self { default_has_pointer: self.default_has_pointer, ..Self::fixed(shape.size) };
        if shape.is_unmanaged() && self.exists { laid_out } else { self }
    }

    /// Returns how many bytes to check for before each part, so that consecutive fixed-size parts
    /// share one bounds check. The first part of such a run gets its total size, and all other
    /// parts get zero.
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

    /// Returns `None` if there is no fast path. A union calls this to give up before it starts on a
    /// case, rather than partway through the case's members.
    #[inline(always)]
    pub const fn require(self) -> Option<()> {
        if self.exists { Some(()) } else { None }
    }
}

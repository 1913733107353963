//! Whether a type has a fast path, and what is known of it before it runs.

use super::Shape;
use super::shape::Kind;
use crate::limits::stack;

/// What is known at compile time about a type's fast path. Memory safety does not depend on these
/// values, because the fast path checks its own bounds.
///
/// A list or a pointer cannot look at its contents' `FastPath`, since the constant of a recursive
/// type would then depend on itself. So it goes by their shape, and looks at them only when it runs.
#[derive(Clone, Copy)]
pub struct FastPath {
    pub(crate) exists: bool,
    /// The fewest bytes that a value takes on the wire.
    pub(crate) min_size: usize,
    /// Whether every value takes exactly `min_size` bytes.
    is_fixed: bool,
    /// The most levels of nesting that the general path would count, up to a list or a pointer.
    pub(crate) levels: usize,
    /// Whether a value may take detours or run hooks: it has a hook, or a list or a pointer whose
    /// contents could be anything. A *closed* value does neither, so it can always be started again.
    pub(crate) is_open: bool,
    /// Whether making the type's default could run a hook: its own, or that of a pointer's target.
    pub(crate) default_may_run_hook: bool,
}

/// How the fast path handles one part of a value.
#[derive(Clone, Copy)]
pub struct Step {
    /// The bytes to check for first, so that consecutive parts of a fixed size share one check. The
    /// first part of such a run gets its total size, and all other parts get zero.
    pub run: usize,
    /// Whether the part takes a detour if it gives up. From the first open part on, all must. Before
    /// it, the whole value can give up instead, which keeps the usual code smaller.
    pub detours: bool,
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
            is_open: false,
            default_may_run_hook: false,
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

    /// Whether the type has a fast path that is closed.
    pub(crate) const fn is_closed(self) -> bool {
        self.exists && !self.is_open
    }

    /// Whether the type has objects, and a size that is known only at its end. Its fast path may
    /// then go a long way before it gives up.
    pub(crate) const fn may_give_up_late(self) -> bool {
        self.levels > 0 && !self.is_fixed
    }

    /// Describes the same type with a hook.
    pub const fn hooked(self) -> Self {
        Self { is_fixed: false, is_open: true, default_may_run_hook: true, ..self }
    }

    /// Takes the fast path from a `T` that is open and huge, since a detour's result is another copy
    /// on the stack.
    pub const fn unless_huge<T>(self) -> Self {
        if self.is_open && stack::is_huge::<T>() { Self::NONE } else { self }
    }

    /// Describes a pointer to a value of the shape `target`.
    pub(crate) const fn of_pointer(target: Shape) -> Self {
        let pointer = match target.kind {
            Kind::Primitive | Kind::Unmanaged => Self::fixed(target.size),
            Kind::Circular => Self::NONE,
            Kind::Value => Self { is_open: true, ..Self::at_least(0) },
            _ => Self { is_open: true, ..Self::at_least(1) },
        };
        Self { default_may_run_hook: true, ..pointer }
    }

    /// The same for a value with hooks. It has no fixed size, so that measuring visits the value.
    pub const fn of_pointer_to_hooked(target: Shape) -> Self {
        if target.is_unmanaged() { Self::NONE } else { Self::of_pointer(target) }
    }

    /// Describes a collection whose elements have the shape `element`.
    pub(crate) const fn of_list(element: Shape) -> Self {
        match element.kind {
            Kind::Primitive | Kind::Unmanaged if element.size > 0 => Self::COUNTED,
            Kind::Primitive | Kind::Unmanaged | Kind::Circular => Self::NONE,
            _ => Self { is_open: true, ..Self::COUNTED },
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
            whole.is_open |= part.is_open;
            whole.default_may_run_hook |= part.default_may_run_hook;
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
    /// default of that form, if it has one, is null and so runs no hook.
    pub const fn varying(self) -> Self {
        Self { min_size: 1, is_fixed: false, default_may_run_hook: false, ..self }
    }

    /// Adjusts the description for a type whose default is not null, but is built from the defaults
    /// of its `members`.
    pub const fn with_default_of(self, members: &[Self]) -> Self {
        Self { default_may_run_hook: Self::all(members).default_may_run_hook, ..self }
    }

    /// Fixes the size at that of `shape`, if that is unmanaged. Its fields lie at offsets, where
    /// there are no detours, so they must be closed.
    pub const fn laid_out_as(self, shape: Shape) -> Self {
        let laid_out =
            Self { default_may_run_hook: self.default_may_run_hook, ..Self::fixed(shape.size) };
        match shape.is_unmanaged() {
            true if self.is_closed() => laid_out,
            true => Self::NONE,
            false => self,
        }
    }

    /// Returns the step for each of these consecutive parts.
    pub const fn steps<const N: usize>(parts: [Self; N]) -> [Step; N] {
        let (mut steps, mut run, mut index) = ([Step { run: 0, detours: false }; N], 0, N);
        while index > 0 {
            index -= 1;
            run = if parts[index].is_fixed { run + parts[index].min_size } else { 0 };
            if index == 0 || !parts[index - 1].is_fixed {
                steps[index].run = run;
            }
        }
        while index < N {
            steps[index].detours = parts[index].is_open || index > 0 && steps[index - 1].detours;
            index += 1;
        }
        steps
    }

    /// Whether a value may take detours or run hooks.
    pub const fn is_open(self) -> bool {
        self.is_open
    }

    /// Returns `None` if there is no fast path. A union calls this to give up before it starts on a
    /// case, rather than partway through the case's members.
    #[inline(always)]
    pub const fn require(self) -> Option<()> {
        if self.exists { Some(()) } else { None }
    }
}

//! Where C# puts the fields of unmanaged structs, nullables and tuples. All of it is `const`.

use super::Shape;

/// The shape of a struct of `N` fields, and their offsets if it is unmanaged.
#[derive(Clone, Copy)]
pub struct Layout<const N: usize> {
    /// [`Shape::VALUE`] if any field holds references.
    pub shape: Shape,
    /// The offset of each field, in the order of declaration.
    pub offsets: [usize; N],
}

const fn max(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}

const fn all_unmanaged(fields: &[Shape]) -> bool {
    let mut index = 0;
    while index < fields.len() && fields[index].is_unmanaged() {
        index += 1;
    }
    index == fields.len()
}

/// The value of `StructLayout.Pack` for a C# struct that declares none.
#[cfg(feature = "schema")]
pub const NO_PACKING: usize = 128;

/// Lays out a struct with `StructLayout`'s `Pack` and `Size`, and gives its shape. A field that is
/// not `placed` follows the last. `offsets` has an entry for each field, which is filled in.
pub const fn place_declared(
    fields: &[Shape],
    placed: &[Option<usize>],
    packing: usize,
    min_size: usize,
    offsets: &mut [usize],
) -> Shape {
    if !all_unmanaged(fields) {
        return Shape::VALUE;
    }
    let (mut end, mut align, mut index) = (0usize, 1, 0);
    while index < fields.len() {
        let field_align = if fields[index].align < packing { fields[index].align } else { packing };
        offsets[index] = match placed[index] {
            Some(offset) => offset,
            None => end.next_multiple_of(field_align),
        };
        end = max(end, offsets[index] + fields[index].size);
        align = max(align, field_align);
        index += 1;
    }
    // CoreCLR does not round a size that is declared.
    let size = if min_size > 0 { max(end, min_size) } else { max(end, 1).next_multiple_of(align) };
    Shape::unmanaged(size, align)
}

/// Lays out a struct as CoreCLR's `LayoutKind.Auto` does, and returns its shape. Primitives come
/// first, from the largest to the smallest, and then structs.
pub const fn place_auto(fields: &[Shape], offsets: &mut [usize]) -> Shape {
    if !all_unmanaged(fields) {
        return Shape::VALUE;
    }
    let (mut end, mut widest) = (0usize, 1);
    // Rounds for primitives of 8, 4, 2 and 1 bytes, and then one for structs.
    let mut round = 0;
    while round < 5 {
        let mut index = 0;
        while index < fields.len() {
            let field = fields[index];
            if if field.is_primitive() { field.size == 8 >> round } else { round == 4 } {
                offsets[index] = end.next_multiple_of(field.align);
                end = offsets[index] + field.size;
                widest = max(widest, if field.is_primitive() { 8 } else { field.align });
            }
            index += 1;
        }
        round += 1;
    }
    let align = if end <= 8 { end.next_power_of_two() } else { widest };
    Shape::unmanaged(max(end, 1).next_multiple_of(align), align)
}

impl<const N: usize> Layout<N> {
    const MANAGED: Self = Self { shape: Shape::VALUE, offsets: [0; N] };

    /// Lays out the fields as `LayoutKind.Sequential` does, which `KeyValuePair` uses.
    pub(crate) const fn sequential(fields: [Shape; N]) -> Self {
        Self::declared(fields, [None; N], usize::MAX, 0)
    }

    /// A struct with `StructLayout`'s `Pack` and `Size`. A field with no offset follows the last.
    pub const fn declared(
        fields: [Shape; N],
        placed: [Option<usize>; N],
        packing: usize,
        min_size: usize,
    ) -> Self {
        let mut offsets = [0; N];
        Self { shape: place_declared(&fields, &placed, packing, min_size, &mut offsets), offsets }
    }

    /// A `ValueTuple` of at most eight fields on CoreCLR.
    pub(crate) const fn auto(fields: [Shape; N]) -> Self {
        let mut offsets = [0; N];
        Self { shape: place_auto(&fields, &mut offsets), offsets }
    }

    /// The size of the whole, with its padding.
    pub const fn size(&self) -> usize {
        self.shape.size
    }

    /// Returns the fields' indices sorted by offset. A struct that is not unmanaged has no offsets,
    /// so it keeps the declared order.
    pub(crate) const fn order(&self, fields: [Shape; N]) -> [usize; N] {
        let (mut order, mut index) = ([0; N], 0);
        while index < N {
            let mut at = index;
            while at > 0 && self.rank(order[at - 1], &fields) > self.rank(index, &fields) {
                order[at] = order[at - 1];
                at -= 1;
            }
            order[at] = index;
            index += 1;
        }
        order
    }

    /// The sort key for `order`. A zero-sized field goes before another field at the same offset.
    const fn rank(&self, index: usize, fields: &[Shape; N]) -> usize {
        if self.shape.is_unmanaged() {
            2 * self.offsets[index] + (fields[index].size > 0) as usize
        } else {
            0
        }
    }

    /// Whether field `index`, whose shape is `field`, ends at or before the start of field `next`.
    /// This is always true if the struct is not unmanaged.
    pub const fn ends_before(&self, index: usize, field: Shape, next: usize) -> bool {
        !self.shape.is_unmanaged() || self.offsets[index] + field.size <= self.offsets[next]
    }
}

/// Lays out `Nullable<T>`: a flag, and then the value. The function has no loop, so the optimizer
/// can also evaluate it where it is called outside a constant.
#[inline(always)]
pub(crate) const fn nullable(value: Shape) -> Layout<2> {
    if !value.is_unmanaged() {
        return Layout::MANAGED;
    }
    let size = (value.align + value.size).next_multiple_of(value.align);
    Layout { shape: Shape::unmanaged(size, value.align), offsets: [0, value.align] }
}

/// An inline array.
pub(crate) const fn array(element: Shape, len: usize) -> Shape {
    if element.is_unmanaged() {
        Shape::unmanaged(element.size * len, element.align)
    } else {
        Shape::VALUE
    }
}

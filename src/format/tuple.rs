//! Tuples, as `ValueTuple`; and pairs, as `KeyValuePair`.
//!
//! If every field is unmanaged, so is the whole, with padding and perhaps in another order. If not,
//! the fields follow one another with no header.

use core::convert::identity;

use bytes::BufMut;

use super::layout::Layout;
use super::via::forward_pack;
use super::{FastPath, Pack, Shape, Unpack, support};
use crate::Result;
use crate::error::error;
use crate::wire::{FastReader, FastWriter, Reader, Writer};

/// Two fields in their declared order.
pub(crate) struct Pair<A, B>(pub(crate) A, pub(crate) B);

/// A reference that counts as the value itself, for the elements of a collection.
///
/// A plain `&T` could be part of a recursive type, so its `FAST` cannot use that of `T`. This
/// wrapper's can.
pub(crate) struct ByRef<'a, T>(pub(crate) &'a T);

impl<T: Pack> Pack for ByRef<'_, T> {
    forward_pack!(T, |this| this.0);
}

/// A tuple of eight or more: C# keeps seven fields, and nests the rest in a tuple of their own.
struct Long<A, B, C, D, E, F, G, Rest>(A, B, C, D, E, F, G, Rest);

/// Where a composite's fields lie, and the order in which the general path visits them.
struct Plan<const N: usize> {
    layout: Layout<N>,
    order: [usize; N],
}

macro_rules! composite {
    ($type:ty, $rule:ident, [$($new:ident)?], $($index:tt $name:ident $slot:ident),+) => {
        impl<$($name: Pack),+> Pack for $type {
            const SHAPE: Shape = Layout::$rule([$($name::SHAPE),+]).shape;
            const FAST: FastPath = FastPath::all(&[$($name::FAST),+]).laid_out_as(<Self as Pack>::SHAPE);

            #[inline]
            fn pack<Sink: BufMut>(&self, writer: &mut Writer<'_, Sink>) -> Result<()> {
                if const { !<Self as Pack>::SHAPE.is_unmanaged() } {
                    $(writer.write(&self.$index)?;)+
                    return Ok(());
                }
                let plan = composite!(@plan $rule, $($name),+);
                let start = writer.position();
                for index in plan.order {
                    support::pad(writer, start, plan.layout.offsets[index])?;
                    $(if index == $index { writer.write_outlined(&self.$index)?; })+
                }
                support::pad(writer, start, plan.layout.size())
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn pack_fast(&self, out: &mut FastWriter<'_>) -> Option<()> {
                if const { <Self as Pack>::SHAPE.is_unmanaged() } {
                    let layout = composite!(@plan $rule, $($name),+).layout;
                    let image = out.zeros(layout.size())?;
                    $(support::put_at(image, layout.offsets[$index], &self.$index)?;)+
                } else {
                    let steps = const { FastPath::steps([$($name::FAST),+]) };
                    $(out.put_part(&self.$index, steps[$index].detours, identity)?;)+
                }
                Some(())
            }

            #[inline]
            fn packed_size(&self, levels: usize) -> Option<usize> {
                if const { <Self as Pack>::SHAPE.is_unmanaged() } {
                    return <Self as Pack>::FAST.size_within(levels);
                }
                Some(0usize$(.wrapping_add(self.$index.packed_size(levels)?))+)
            }
        }

        impl<'de, $($name: Unpack<'de>),+> Unpack<'de> for $type {
            const SHAPE: Shape = Layout::$rule([$($name::SHAPE),+]).shape;
            const FAST: FastPath = FastPath::all(&[$($name::FAST),+]).laid_out_as(<Self as Unpack<'de>>::SHAPE).unless_huge::<Self>();
            const EQUAL_IS_IDENTICAL: bool = $($name::EQUAL_IS_IDENTICAL)&&+;

            #[inline]
            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                if const { !<Self as Unpack<'de>>::SHAPE.is_unmanaged() } {
                    return Ok($($new)?($(reader.read::<$name>()?,)+));
                }
                $(let mut $slot = None;)+
                read_fields(reader, &composite!(@plan $rule, $($name),+), |reader, index| {
                    $(if index == $index { $slot = Some(reader.read_outlined()?); })+
                    Ok(())
                })?;
                Ok($($new)?($($slot.expect("the plan visits every field"),)+))
            }

            #[inline]
            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                if const { !<Self as Unpack<'de>>::SHAPE.is_unmanaged() } {
                    $(reader.read_in_place(&mut self.$index)?;)+
                    return Ok(());
                }
                read_fields(reader, &composite!(@plan $rule, $($name),+), |reader, index| {
                    $(if index == $index { reader.read_outlined_in_place(&mut self.$index)?; })+
                    Ok(())
                })
            }

            #[inline]
            fn when_missing() -> Option<Self> {
                Some($($new)?($($name::when_missing()?,)+))
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                if const { !<Self as Unpack<'de>>::SHAPE.is_unmanaged() } {
                    let steps = const { FastPath::steps([$($name::FAST),+]) };
                    return Some($($new)?($(input.take_part::<$name>(steps[$index].detours, identity)?,)+));
                }
                let layout = composite!(@plan $rule, $($name),+).layout;
                input.expect(layout.size())?;
                let value = $($new)?($(support::get_at::<$name>(input, layout.offsets[$index])?,)+);
                input.take(layout.size()).map(|_| value)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                if const { <Self as Unpack<'de>>::SHAPE.is_unmanaged() } {
                    *self = Self::unpack_fast(input)?;
                } else {
                    let steps = const { FastPath::steps([$($name::FAST),+]) };
                    $(input.take_part_in_place(&mut self.$index, steps[$index].detours, identity)?;)+
                }
                Some(())
            }
        }
    };
    (@plan $rule:ident, $($name:ident),+) => {
        const {
            let layout = Layout::$rule([$($name::SHAPE),+]);
            Plan { layout, order: layout.order([$($name::SHAPE),+]) }
        }
    };
}

fn read_fields<'de, const N: usize>(
    reader: &mut Reader<'de>,
    plan: &Plan<N>,
    mut read: impl FnMut(&mut Reader<'de>, usize) -> Result<()>,
) -> Result<()> {
    let start = reader.position();
    reader.require(plan.layout.size())?;
    for index in plan.order {
        support::skip_padding(reader, start, plan.layout.offsets[index])?;
        read(reader, index)?;
    }
    support::skip_padding(reader, start, plan.layout.size())
}

composite!(Pair<A, B>, sequential, [Pair], 0 A a, 1 B b);
composite!((A,), auto, [], 0 A a);
composite!((A, B), auto, [], 0 A a, 1 B b);
composite!((A, B, C), auto, [], 0 A a, 1 B b, 2 C c);
composite!((A, B, C, D), auto, [], 0 A a, 1 B b, 2 C c, 3 D d);
composite!((A, B, C, D, E), auto, [], 0 A a, 1 B b, 2 C c, 3 D d, 4 E e);
composite!((A, B, C, D, E, F), auto, [], 0 A a, 1 B b, 2 C c, 3 D d, 4 E e, 5 F f);
composite!((A, B, C, D, E, F, G), auto, [], 0 A a, 1 B b, 2 C c, 3 D d, 4 E e, 5 F f, 6 G g);
composite!(Long<A, B, C, D, E, F, G, H>, auto, [Long], 0 A a, 1 B b, 2 C c, 3 D d, 4 E e, 5 F f, 6 G g, 7 H h);

/// A value that lies elsewhere, to be decoded in place as part of a composite.
pub(crate) struct Place<'a, T>(pub(crate) &'a mut T);

impl<'de, T: Unpack<'de>> Unpack<'de> for Place<'_, T> {
    const SHAPE: Shape = T::SHAPE;

    fn unpack(_reader: &mut Reader<'de>) -> Result<Self> {
        Err(error!(Custom, "a place can only be decoded in place"))
    }

    #[inline]
    fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
        reader.read_in_place(self.0)
    }
}

macro_rules! long_tuple {
    ($($name:ident $slot:ident),+) => {
        impl<A: Pack, B: Pack, C: Pack, D: Pack, E: Pack, F: Pack, G: Pack, $($name: Pack),+> Pack
            for (A, B, C, D, E, F, G, $($name),+)
        {
            forward_pack!(Long<&A, &B, &C, &D, &E, &F, &G, ($(&$name,)+)>, |this| &{
                let (a, b, c, d, e, f, g, $($slot),+) = this;
                Long(a, b, c, d, e, f, g, ($($slot,)+))
            });
        }

        impl<'de, A, B, C, D, E, F, G, $($name: Unpack<'de>),+> Unpack<'de> for (A, B, C, D, E, F, G, $($name),+)
        where
            A: Unpack<'de>, B: Unpack<'de>, C: Unpack<'de>, D: Unpack<'de>, E: Unpack<'de>, F: Unpack<'de>, G: Unpack<'de>,
        {
            const SHAPE: Shape = <Long<A, B, C, D, E, F, G, ($($name,)+)> as Unpack<'de>>::SHAPE;
            const FAST: FastPath = <Long<A, B, C, D, E, F, G, ($($name,)+)> as Unpack<'de>>::FAST;

            fn unpack(reader: &mut Reader<'de>) -> Result<Self> {
                let Long(a, b, c, d, e, f, g, ($($slot,)+)) = Unpack::unpack(reader)?;
                Ok((a, b, c, d, e, f, g, $($slot),+))
            }

            fn unpack_in_place(&mut self, reader: &mut Reader<'de>) -> Result<()> {
                let (a, b, c, d, e, f, g, $($slot),+) = self;
                let rest = ($(Place($slot),)+);
                Long(Place(a), Place(b), Place(c), Place(d), Place(e), Place(f), Place(g), rest).unpack_in_place(reader)
            }

            fn when_missing() -> Option<Self> {
                let Long(a, b, c, d, e, f, g, ($($slot,)+)) = Unpack::when_missing()?;
                Some((a, b, c, d, e, f, g, $($slot),+))
            }

            #[inline]
            fn unpack_fast(input: &mut FastReader<'_, 'de>) -> Option<Self> {
                let Long(a, b, c, d, e, f, g, ($($slot,)+)) = Unpack::unpack_fast(input)?;
                Some((a, b, c, d, e, f, g, $($slot),+))
            }

            #[inline]
            fn unpack_fast_in_place(&mut self, input: &mut FastReader<'_, 'de>) -> Option<()> {
                // Only the general path reuses what the fields own.
                (!core::mem::needs_drop::<Self>()).then_some(())?;
                Self::unpack_fast(input).map(|value| *self = value)
            }
        }
    };
}

long_tuple!(H h);
long_tuple!(H h, I i);
long_tuple!(H h, I i, J j);
long_tuple!(H h, I i, J j, K k);
long_tuple!(H h, I i, J j, K k, L l);
long_tuple!(H h, I i, J j, K k, L l, M m);
long_tuple!(H h, I i, J j, K k, L l, M m, N n);
long_tuple!(H h, I i, J j, K k, L l, M m, N n, O o);
long_tuple!(H h, I i, J j, K k, L l, M m, N n, O o, P p);

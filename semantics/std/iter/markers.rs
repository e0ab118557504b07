//! What std knows of its own iterators, and picks its algorithms by. The intrinsics
//! `has_exact_hint` and `is_indexed` ask whether a type has these traits.

use super::*;
use crate::collections::{btree_map, btree_set, vec_deque};
use crate::ops::{Range, RangeFrom, RangeInclusive};
use crate::{array, option, result, slice, vec};

/// Its `size_hint` is its length, or has no upper bound if that is above `usize::MAX`.
#[internal]
pub trait ExactHint {}

/// std reaches its items by position, so it never asks for one past the end.
#[internal]
pub trait Indexed {}

macro_rules! mark {
    ($Trait:ident: $([$($generics:tt)*] $t:ty),* $(,)?) => {$(
        impl<$($generics)*> $Trait for $t {}
    )*};
}

/// The iterators and adapters that have either trait on the same terms.
macro_rules! mark_alike {
    ($($Trait:ident)*) => {$(
        mark!($Trait:
            [T] slice::Iter<'_, T>, [T] slice::IterMut<'_, T>, [T] slice::Windows<'_, T>,
            [T] slice::Chunks<'_, T>, [T] slice::ChunksMut<'_, T>,
            [T] slice::RChunks<'_, T>, [T] slice::RChunksMut<'_, T>,
            [T] slice::ChunksExact<'_, T>, [T] slice::ChunksExactMut<'_, T>,
            [T] vec_deque::Iter<'_, T>, [T] vec_deque::IterMut<'_, T>, [] crate::str::Bytes<'_>,
            [I: $Trait, F] Map<I, F>, [I: $Trait] Enumerate<I>, [I: $Trait] Fuse<I>,
            [I: $Trait] Cloned<I>, [I: $Trait] Copied<I>, [A: $Trait, B: $Trait] Zip<A, B>,
            [I: Indexed] Skip<I>,
        );
    )*};
}

mark_alike!(ExactHint Indexed);

mark!(Indexed:
    [] Range<u8>, [] Range<u16>, [] Range<u32>, [] Range<u64>, [] Range<usize>,
    [] Range<i8>, [] Range<i16>, [] Range<i32>, [] Range<i64>, [] Range<isize>,
);

mark!(ExactHint:
    [A] Range<A>, [A] RangeFrom<A>, [A] RangeInclusive<A>,
    [T] Empty<T>, [T] Once<T>, [F] OnceWith<F>, [T] Repeat<T>, [T] RepeatN<T>, [F] RepeatWith<F>,
    [T] vec::IntoIter<T>, [T] vec::Drain<'_, T>, [T] vec_deque::IntoIter<T>,
    [T, const N: usize] array::IntoIter<T, N>,
    [T] option::Iter<'_, T>, [T] option::IterMut<'_, T>, [T] option::IntoIter<T>,
    [T] result::Iter<'_, T>, [T] result::IterMut<'_, T>, [T] result::IntoIter<T>,
    [T] btree_set::Iter<'_, T>, [T] btree_set::IntoIter<T>,
    [K, V] btree_map::Iter<'_, K, V>, [K, V] btree_map::IterMut<'_, K, V>,
    [K, V] btree_map::Keys<'_, K, V>, [K, V] btree_map::Values<'_, K, V>,
    [K, V] btree_map::ValuesMut<'_, K, V>, [K, V] btree_map::IntoIter<K, V>,
    [K, V] btree_map::IntoKeys<K, V>, [K, V] btree_map::IntoValues<K, V>,
    [I: ExactHint + ?Sized] &mut I, [I: ExactHint] Rev<I>, [I: ExactHint] Take<I>,
    [I: ExactHint + Iterator] Peekable<I>, [I: Indexed] StepBy<I>,
    [A: ExactHint, B: ExactHint] Chain<A, B>,
    [I: ExactHint, U: IntoIterator + Array, F] FlatMap<I, U, F>,
    [I: ExactHint + Iterator<Item = U>, U: IntoIterator + Array] Flatten<I>,
);

trait Array {}

mark!(Array: [T, const N: usize] [T; N], [T, const N: usize] &[T; N], [T, const N: usize] &mut [T; N]);

/// It has one item at most, so `flatten` drops it as soon as it has asked for that.
#[internal]
pub trait Single {}

mark!(Single:
    [T] Empty<T>, [T] Once<T>, [F] OnceWith<F>, [T] array::IntoIter<T, 0>, [T] array::IntoIter<T, 1>,
    [T] option::Iter<'_, T>, [T] option::IterMut<'_, T>, [T] option::IntoIter<T>,
    [T] result::Iter<'_, T>, [T] result::IterMut<'_, T>, [T] result::IntoIter<T>,
    [I: Single] Cloned<I>, [I: Single] Copied<I>, [I: Single] &mut I,
    [I: Single, F] Map<I, F>, [I: Single, F] Filter<I, F>, [I: Single, F] FilterMap<I, F>,
);

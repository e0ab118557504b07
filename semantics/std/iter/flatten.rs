use super::combine::{add_hints, pass_or_clear};
use super::limit::{advance, hint_of};
use super::{Fuse, FusedIterator, Map};
use crate::fmt::Debug;
use crate::intrinsics::is_single;

/// `front` and `back` are the inner iterators in use at either end.
#[derive(Clone)]
pub(super) struct Flat<I, U> {
    outer: Fuse<I>,
    front: Option<U>,
    back: Option<U>,
}

/// Takes an item at the `near` end. `from_outer` and `from_inner` advance in the same direction.
/// In a fold, a spent inner iterator lives until the next one replaces it.
fn take_item<I, T: IntoIterator>(
    outer: &mut I,
    in_fold: bool,
    (near, far): (&mut Option<T::IntoIter>, &mut Option<T::IntoIter>),
    from_outer: impl Fn(&mut I) -> Option<T>,
    from_inner: impl Fn(&mut T::IntoIter) -> Option<T::Item> + Copy,
) -> Option<T::Item> {
    loop {
        let item =
            if in_fold { near.as_mut().and_then(from_inner) } else { advance(near, from_inner) };
        if let Some(item) = item {
            return Some(item);
        }
        let Some(items) = from_outer(outer) else {
            *near = None;
            return advance(far, from_inner);
        };
        if !is_single::<T::IntoIter>() {
            *near = Some(items.into_iter());
        } else if let Some(item) = items.into_iter().next() {
            return Some(item);
        }
    }
}

impl<I: Iterator, U: Iterator> Flat<I, U>
where
    I::Item: IntoIterator<IntoIter = U>,
{
    pub(super) fn new(outer: I) -> Self {
        Flat { outer: Fuse { iter: Some(outer) }, front: None, back: None }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let begun = add_hints(hint_of(&self.front), hint_of(&self.back));
        let (least, most) = self.outer.size_hint();
        let rest = match <I::Item as IntoIterator>::fixed_item_count() {
            Some(each) => {
                (least.saturating_mul(each), most.and_then(|most| most.checked_mul(each)))
            }
            None if is_single::<U>() || most == Some(0) => (0, most),
            None => (0, None),
        };
        add_hints(begun, rest)
    }
    /// Folds over the inner iterators.
    fn fold_inner<B>(self, mut total: B, mut step: impl FnMut(B, U) -> B) -> B {
        if is_single::<U>() && self.front.is_none() && self.back.is_none() {
            return self.outer.fold(total, move |total, items| step(total, items.into_iter()));
        }
        if let Some(inner) = self.front {
            total = step(total, inner);
        }
        total = self.outer.fold(total, |total, items| step(total, items.into_iter()));
        if let Some(inner) = self.back {
            total = step(total, inner);
        }
        total
    }
    fn rfold_inner<B>(self, mut total: B, mut step: impl FnMut(B, U) -> B) -> B
    where
        I: DoubleEndedIterator,
    {
        if is_single::<U>() && self.front.is_none() && self.back.is_none() {
            return self.outer.rfold(total, move |total, items| step(total, items.into_iter()));
        }
        if let Some(inner) = self.back {
            total = step(total, inner);
        }
        total = self.outer.rfold(total, |total, items| step(total, items.into_iter()));
        if let Some(inner) = self.front {
            total = step(total, inner);
        }
        total
    }
}

macro_rules! take_at {
    ($next:ident $in_fold:literal: $near:ident, $far:ident) => {
        fn $next(&mut self) -> Option<Self::Item> {
            let Flat { outer, $near, $far } = &mut self.inner;
            take_item(outer, $in_fold, ($near, $far), |outer| outer.$next(), |inner| inner.$next())
        }
    };
}

macro_rules! pass_at {
    ($pass:ident $next:ident: $near:ident, $far:ident) => {
        fn $pass(&mut self, mut n: usize) -> usize {
            let Flat { outer, $near, $far } = &mut self.inner;
            loop {
                n = $near.as_mut().map_or(n, |inner| inner.$pass(n));
                if n == 0 {
                    return 0;
                }
                *$near = outer.$next().map(IntoIterator::into_iter);
                if $near.is_none() {
                    return pass_or_clear($far, n, |inner, n| inner.$pass(n));
                }
            }
        }
    };
}

/// The iterator traits of a type whose `inner` flattens `$Items`, which an iterator `I` leads to.
macro_rules! flattening {
    ([$($generics:tt)*] $t:ty, $Items:ty) => {
        impl<$($generics)*> Iterator for $t {
            type Item = <$Items as IntoIterator>::Item;
            take_at!(next false: front, back);
            take_at!(next_in_fold true: front, back);
            pass_at!(pass_over next_in_fold: front, back);
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
            fn fold<B, G: FnMut(B, Self::Item) -> B>(self, init: B, mut step: G) -> B {
                self.inner.fold_inner(init, move |total, inner| inner.fold(total, &mut step))
            }
            fn count(self) -> usize {
                self.inner.fold_inner(0, |count, inner| count + inner.count())
            }
            fn last(self) -> Option<Self::Item> {
                self.inner.fold_inner(None, |earlier, inner| inner.last().or(earlier))
            }
        }
        impl<$($generics)*> DoubleEndedIterator for $t
        where
            I: DoubleEndedIterator,
            <$Items as IntoIterator>::IntoIter: DoubleEndedIterator,
        {
            take_at!(next_back false: back, front);
            take_at!(next_back_in_fold true: back, front);
            pass_at!(pass_over_back next_back_in_fold: back, front);
            fn rfold<B, G: FnMut(B, Self::Item) -> B>(self, init: B, mut step: G) -> B {
                self.inner.rfold_inner(init, move |total, inner| inner.rfold(total, &mut step))
            }
        }
        impl<$($generics)*> FusedIterator for $t where I: FusedIterator {}
    };
}

#[must_use]
pub struct FlatMap<I, U: IntoIterator, F> {
    pub(super) inner: Flat<Map<I, F>, U::IntoIter>,
}

#[must_use]
pub struct Flatten<I: Iterator>
where
    I::Item: IntoIterator,
{
    pub(super) inner: Flat<I, <I::Item as IntoIterator>::IntoIter>,
}

flattening!([I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U] FlatMap<I, U, F>, U);
flattening!([I: Iterator<Item = U>, U: IntoIterator] Flatten<I>, U);
clone_inner!([I: Clone, U: Clone + IntoIterator<IntoIter = V>, V: Clone, F: Clone] FlatMap<I, U, F>);
clone_inner!([I: Clone + Iterator<Item = U>, U: IntoIterator<IntoIter = V>, V: Clone] Flatten<I>);
debug_unmodelled!(
    [I: Debug, U: IntoIterator<IntoIter = V>, V: Debug, F] FlatMap<I, U, F>,
    [I: Debug + Iterator<Item = U>, U: IntoIterator<IntoIter = V>, V: Debug] Flatten<I>
);

impl<I: Default + Iterator> Default for Flatten<I>
where
    I::Item: IntoIterator,
{
    fn default() -> Self {
        I::default().flatten()
    }
}

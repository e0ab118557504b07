/// `fold` or `rfold` for an adapter that may stop early, and so cannot hand the job on.
macro_rules! folds_item_by_item {
    ($fold:ident by $next:ident) => {
        fn $fold<Total, G>(mut self, init: Total, mut step: G) -> Total
        where
            G: FnMut(Total, Self::Item) -> Total,
        {
            let mut total = init;
            while let Some(item) = Self::$next(&mut self) {
                total = step(total, item);
            }
            total
        }
    };
}

mod adapters;
mod combine;
mod flatten;
mod iterator;
mod limit;
#[internal]
pub mod markers;
mod peekable;
mod range;
mod sources;

pub use self::adapters::*;
pub use self::combine::*;
pub use self::flatten::*;
pub use self::iterator::Iterator;
pub use self::limit::*;
pub use self::peekable::Peekable;
#[internal]
pub use self::range::Step;
pub use self::sources::*;

use crate::ops::Try;

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    fn into_iter(self) -> Self::IntoIter;
    /// How many items every value of the type has.
    #[internal]
    fn fixed_item_count() -> Option<usize>
    where
        Self: Sized,
    {
        None
    }
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type IntoIter = I;
    fn into_iter(self) -> I {
        self
    }
}

pub trait FromIterator<A>: Sized {
    fn from_iter<T: IntoIterator<Item = A>>(iter: T) -> Self;
}
pub trait Extend<A> {
    fn extend<T: IntoIterator<Item = A>>(&mut self, iter: T);
    /// Makes room for items that will come one by one.
    #[internal]
    fn expect_items(&mut self, _count: usize) {}
}
pub trait FusedIterator: Iterator {}

pub trait ExactSizeIterator: Iterator {
    fn len(&self) -> usize {
        let (lower, upper) = self.size_hint();
        if !matches!(upper, Some(upper) if upper == lower) {
            inexact(lower, upper);
        }
        lower
    }
}

fn inexact(lower: usize, upper: Option<usize>) {
    assert_eq!(upper, Some(lower));
}

pub trait DoubleEndedIterator: Iterator {
    fn next_back(&mut self) -> Option<Self::Item>;
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        if self.pass_over_back(n) > 0 {
            return None;
        }
        self.next_back()
    }
    #[internal]
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        self.next_back()
    }
    #[internal]
    fn pass_over_back(&mut self, mut n: usize) -> usize {
        while n > 0 && self.next_back().is_some() {
            n -= 1;
        }
        n
    }
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(mut self, init: B, mut f: F) -> B
    where
        Self: Sized,
    {
        let mut total = init;
        while let Some(item) = self.next_back() {
            total = f(total, item);
        }
        total
    }
    fn try_rfold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, init: B, f: F) -> R
    where
        Self: Sized,
    {
        self.rev().try_fold(init, f)
    }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<Self::Item>
    where
        Self: Sized,
    {
        while let Some(item) = self.next_back_in_fold() {
            if predicate(&item) {
                return Some(item);
            }
        }
        None
    }
}

/// Of a trait object, std can call no generic method.
fn is_thin<I: ?Sized>() -> bool {
    crate::intrinsics::size_of::<*const I>() == 8
}

impl<I: Iterator + ?Sized> Iterator for &mut I {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        I::next(&mut **self)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        I::size_hint(&**self)
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        I::nth(&mut **self, n)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        if is_thin::<I>() {
            I::next_in_fold(&mut **self)
        } else {
            I::next(&mut **self)
        }
    }
    fn pass_over(&mut self, n: usize) -> usize {
        I::pass_over(&mut **self, n)
    }
    folds_item_by_item!(fold by next_in_fold);
}

impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for &mut I {
    fn next_back(&mut self) -> Option<I::Item> {
        I::next_back(&mut **self)
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        I::nth_back(&mut **self, n)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        if is_thin::<I>() {
            I::next_back_in_fold(&mut **self)
        } else {
            I::next_back(&mut **self)
        }
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        I::pass_over_back(&mut **self, n)
    }
    folds_item_by_item!(rfold by next_back_in_fold);
}
impl<I: ExactSizeIterator + ?Sized> ExactSizeIterator for &mut I {
    fn len(&self) -> usize {
        I::len(&**self)
    }
}
impl<I: FusedIterator + ?Sized> FusedIterator for &mut I {}

pub trait Sum<A = Self>: Sized {
    fn sum<I: Iterator<Item = A>>(iter: I) -> Self;
}
pub trait Product<A = Self>: Sized {
    fn product<I: Iterator<Item = A>>(iter: I) -> Self;
}

macro_rules! accumulate {
    ($Trait:ident $method:ident, $start:expr, $op:tt for $($t:ident)*) => {$(
        impl $Trait for $t {
            fn $method<I: Iterator<Item = $t>>(iter: I) -> $t {
                iter.fold($start, |total: $t, item| total $op item)
            }
        }
        impl<'a> $Trait<&'a $t> for $t {
            fn $method<I: Iterator<Item = &'a $t>>(iter: I) -> $t {
                iter.fold($start, |total: $t, item| total $op *item)
            }
        }
    )*};
}

accumulate!(Sum sum, 0, + for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
accumulate!(Product product, 1, * for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
accumulate!(Sum sum, -0.0, + for f32 f64);
accumulate!(Product product, 1.0, * for f32 f64);

mod adapters;
mod combine;
mod iterator;
mod limit;
mod range;
mod sources;

pub use self::adapters::*;
pub use self::combine::*;
pub use self::iterator::Iterator;
pub use self::limit::*;
#[internal]
pub use self::range::Step;
pub use self::sources::*;

use crate::ops::Try;

pub trait IntoIterator {
    type Item;
    type IntoIter: Iterator<Item = Self::Item>;
    fn into_iter(self) -> Self::IntoIter;
}

impl<I: Iterator> IntoIterator for I {
    type Item = I::Item;
    type IntoIter = I;
    fn into_iter(self) -> I {
        self
    }
}

/// How std reaches an iterator's items. It zips two that go by position without a look past the
/// end of the shorter, which shows if making an item has effects.
#[internal]
pub enum Access {
    InOrder,
    ByPosition,
    ByPositionWithEffects,
}

impl Access {
    fn with_effects(self) -> Access {
        if let Access::InOrder = self {
            self
        } else {
            Access::ByPositionWithEffects
        }
    }
}

pub trait FromIterator<A>: Sized {
    fn from_iter<T: IntoIterator<Item = A>>(iter: T) -> Self;
}
pub trait Extend<A> {
    fn extend<T: IntoIterator<Item = A>>(&mut self, iter: T);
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
        for _ in 0..n {
            self.next_back()?;
        }
        self.next_back()
    }
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, f: F) -> B
    where
        Self: Sized,
    {
        self.rev().fold(init, f)
    }
    fn try_rfold<B, F: FnMut(B, Self::Item) -> R, R: Try<Output = B>>(&mut self, init: B, f: F) -> R
    where
        Self: Sized,
    {
        self.rev().try_fold(init, f)
    }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item>
    where
        Self: Sized,
    {
        self.rev().find(predicate)
    }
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
}

impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for &mut I {
    fn next_back(&mut self) -> Option<I::Item> {
        I::next_back(&mut **self)
    }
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
    ($Trait:ident $method:ident, $start:expr, $assign:tt for $($t:ident)*) => {$(
        impl $Trait for $t {
            fn $method<I: Iterator<Item = $t>>(iter: I) -> $t {
                let mut total: $t = $start;
                for item in iter { total $assign item; }
                total
            }
        }
        impl<'a> $Trait<&'a $t> for $t {
            fn $method<I: Iterator<Item = &'a $t>>(iter: I) -> $t {
                let mut total: $t = $start;
                for item in iter { total $assign *item; }
                total
            }
        }
    )*};
}

accumulate!(Sum sum, 0, += for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
accumulate!(Product product, 1, *= for i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
accumulate!(Sum sum, -0.0, += for f32 f64);
accumulate!(Product product, 1.0, *= for f32 f64);

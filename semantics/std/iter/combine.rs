//! Adapters that draw on several iterators.

use super::limit::{advance, hint_of};
use super::FusedIterator;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics::{has_exact_hint, is_indexed};

pub(super) fn add_hints(
    a: (usize, Option<usize>),
    b: (usize, Option<usize>),
) -> (usize, Option<usize>) {
    (a.0.saturating_add(b.0), a.1.zip(b.1).and_then(|(a, b)| a.checked_add(b)))
}

pub fn chain<A: IntoIterator, B: IntoIterator<Item = A::Item>>(
    a: A,
    b: B,
) -> Chain<A::IntoIter, B::IntoIter> {
    a.into_iter().chain(b)
}
pub fn zip<A: IntoIterator, B: IntoIterator>(a: A, b: B) -> Zip<A::IntoIter, B::IntoIter> {
    a.into_iter().zip(b)
}

#[derive(Debug, Clone)]
#[must_use]
pub struct Chain<A, B> {
    pub(super) a: Option<A>,
    pub(super) b: Option<B>,
}

/// Passes over `n` items of the iterator in `slot`, and drops it if some were missing.
pub(super) fn pass_or_clear<I>(
    slot: &mut Option<I>,
    n: usize,
    pass: impl FnOnce(&mut I, usize) -> usize,
) -> usize {
    let Some(iter) = slot else { return n };
    let missing = pass(iter, n);
    if missing > 0 {
        *slot = None;
    }
    missing
}

impl<A: Default, B: Default> Default for Chain<A, B> {
    fn default() -> Self {
        Chain { a: Some(A::default()), b: Some(B::default()) }
    }
}
impl<A: Iterator, B: Iterator<Item = A::Item>> Iterator for Chain<A, B> {
    type Item = A::Item;
    fn next(&mut self) -> Option<A::Item> {
        match advance(&mut self.a, A::next) {
            None => self.b.as_mut()?.next(),
            item => item,
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        add_hints(hint_of(&self.a), hint_of(&self.b))
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        advance(&mut self.a, A::next_in_fold).or_else(|| self.b.as_mut()?.next_in_fold())
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let n = pass_or_clear(&mut self.a, n, A::pass_over);
        match &mut self.b {
            Some(rest) if self.a.is_none() => rest.pass_over(n),
            _ => n,
        }
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let n = pass_or_clear(&mut self.a, n, A::pass_over);
        advance(&mut self.a, A::next).or_else(|| self.b.as_mut()?.nth(n))
    }
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<Self::Item> {
        match advance(&mut self.a, |iter| iter.find(&mut predicate)) {
            None => self.b.as_mut()?.find(predicate),
            found => found,
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let total = match self.a {
            Some(iter) => iter.fold(init, &mut step),
            None => init,
        };
        match self.b {
            Some(iter) => iter.fold(total, step),
            None => total,
        }
    }
    fn count(self) -> usize {
        self.a.map_or(0, A::count) + self.b.map_or(0, B::count)
    }
    fn last(self) -> Option<Self::Item> {
        let earlier = self.a.and_then(A::last);
        self.b.and_then(B::last).or(earlier)
    }
}
impl<A: DoubleEndedIterator, B: DoubleEndedIterator<Item = A::Item>> DoubleEndedIterator
    for Chain<A, B>
{
    fn next_back(&mut self) -> Option<A::Item> {
        match advance(&mut self.b, B::next_back) {
            None => self.a.as_mut()?.next_back(),
            item => item,
        }
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        advance(&mut self.b, B::next_back_in_fold).or_else(|| self.a.as_mut()?.next_back_in_fold())
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let n = pass_or_clear(&mut self.b, n, B::pass_over_back);
        match &mut self.a {
            Some(rest) if self.b.is_none() => rest.pass_over_back(n),
            _ => n,
        }
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        let n = pass_or_clear(&mut self.b, n, B::pass_over_back);
        advance(&mut self.b, B::next_back).or_else(|| self.a.as_mut()?.nth_back(n))
    }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, mut predicate: P) -> Option<Self::Item> {
        match advance(&mut self.b, |iter| iter.rfind(&mut predicate)) {
            None => self.a.as_mut()?.rfind(predicate),
            found => found,
        }
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let total = match self.b {
            Some(iter) => iter.rfold(init, &mut step),
            None => init,
        };
        match self.a {
            Some(iter) => iter.rfold(total, step),
            None => total,
        }
    }
}
impl<A: FusedIterator, B: FusedIterator<Item = A::Item>> FusedIterator for Chain<A, B> {}

/// Two indexed iterators are counted, so that the first makes no item that the second cannot match.
#[derive(Clone)]
#[must_use]
pub struct Zip<A, B> {
    a: A,
    b: B,
    taken: usize,
    len: usize,
}

impl<A: Iterator, B: Iterator> Zip<A, B> {
    pub(super) fn new(a: A, b: B) -> Self {
        let indexed = is_indexed::<A>() && is_indexed::<B>();
        let len = if indexed { a.size_hint().0.min(b.size_hint().0) } else { 0 };
        Zip { a, b, taken: 0, len }
    }
}

impl<A: Debug, B: Debug> Debug for Zip<A, B> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if is_indexed::<Self>() {
            return f.write_str("Zip");
        }
        f.debug_struct("Zip").field("a", &self.a).field("b", &self.b).finish()
    }
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn next(&mut self) -> Option<(A::Item, B::Item)> {
        if is_indexed::<Self>() {
            if self.taken == self.len {
                return None;
            }
            self.taken += 1;
        }
        let Some(a) = self.a.next() else { return None };
        let Some(b) = self.b.next() else { return None };
        Some((a, b))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (a, b) = (self.a.size_hint(), self.b.size_hint());
        (
            a.0.min(b.0),
            match (a.1, b.1) {
                (Some(a), Some(b)) => Some(a.min(b)),
                (a, b) => a.or(b),
            },
        )
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        for _ in 0..n {
            self.next()?;
        }
        self.next()
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(
        mut self,
        init: Total,
        mut step: G,
    ) -> Total {
        let mut total = init;
        let Some(mut left) = (if has_exact_hint::<Self>() { self.size_hint().1 } else { None })
        else {
            while let Some(pair) = self.next() {
                total = step(total, pair);
            }
            return total;
        };
        while left > 0 {
            let (Some(a), Some(b)) = (self.a.next(), self.b.next()) else { break };
            total = step(total, (a, b));
            left -= 1;
        }
        total
    }
    passes_buffer_on!(a);
}
impl<A: DoubleEndedIterator + ExactSizeIterator, B: DoubleEndedIterator + ExactSizeIterator>
    DoubleEndedIterator for Zip<A, B>
{
    fn next_back(&mut self) -> Option<(A::Item, B::Item)> {
        if is_indexed::<Self>() {
            if self.taken == self.len {
                return None;
            }
            self.len -= 1;
        }
        let (a_len, b_len) = (self.a.len(), self.b.len());
        for _ in b_len..a_len {
            self.a.next_back();
        }
        for _ in a_len..b_len {
            self.b.next_back();
        }
        self.a.next_back().zip(self.b.next_back())
    }
}
impl<A: ExactSizeIterator, B: ExactSizeIterator> ExactSizeIterator for Zip<A, B> {}
impl<A: FusedIterator, B: FusedIterator> FusedIterator for Zip<A, B> {}

#[derive(Debug, Clone)]
#[must_use]
pub struct Cycle<I> {
    pub(super) orig: I,
    pub(super) iter: I,
}

impl<I: Clone + Iterator> Iterator for Cycle<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        match self.iter.next() {
            None => {
                self.iter = self.orig.clone();
                self.iter.next()
            }
            item => item,
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        match self.orig.size_hint() {
            (0, Some(0)) => (0, Some(0)),
            (0, _) => (0, None),
            _ => (usize::MAX, None),
        }
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        self.iter.next_in_fold().or_else(|| {
            self.iter = self.orig.clone();
            self.iter.next_in_fold()
        })
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let mut missing = self.iter.pass_over(n);
        while missing > 0 {
            self.iter = self.orig.clone();
            let left = self.iter.pass_over(missing);
            if left == missing {
                break;
            }
            missing = left;
        }
        missing
    }
}
impl<I: Clone + Iterator> FusedIterator for Cycle<I> {}

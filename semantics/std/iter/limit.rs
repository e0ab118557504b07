//! Adapters that leave items out by their position.

use super::FusedIterator;
use crate::fmt::{self, Debug, Formatter};
use crate::{intrinsics, mem};

#[derive(Debug, Clone)]
#[must_use]
pub struct Skip<I> {
    pub(super) iter: I,
    pub(super) n: usize,
}

impl<I: Iterator> Skip<I> {
    /// Drops the items to leave out, and says whether they were all there.
    fn catch_up(&mut self) -> bool {
        self.n == 0 || self.iter.nth(mem::take(&mut self.n) - 1).is_some()
    }
}

impl<I: Iterator> Iterator for Skip<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.n == 0 {
            self.iter.next()
        } else {
            self.iter.nth(mem::take(&mut self.n))
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.iter.size_hint();
        (least.saturating_sub(self.n), most.map(|most| most.saturating_sub(self.n)))
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        match self.n.checked_add(n) {
            Some(index) => {
                self.n = 0;
                self.iter.nth(index)
            }
            None if self.catch_up() => self.iter.nth(n),
            None => None,
        }
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        if self.catch_up() {
            self.iter.next_in_fold()
        } else {
            None
        }
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let all = mem::take(&mut self.n).saturating_add(n);
        let missing = self.iter.pass_over(all);
        self.n = missing.saturating_sub(n);
        missing.min(n)
    }
    fn count(mut self) -> usize {
        if self.catch_up() {
            self.iter.count()
        } else {
            0
        }
    }
    fn last(mut self) -> Option<Self::Item> {
        if self.catch_up() {
            self.iter.last()
        } else {
            None
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(mut self, init: Total, step: G) -> Total {
        if self.catch_up() {
            self.iter.fold(init, step)
        } else {
            init
        }
    }
    passes_buffer_on!(iter);
}
impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Skip<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        if self.len() > 0 {
            self.iter.next_back()
        } else {
            None
        }
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        let len = self.len();
        let item = self.iter.nth_back(n.min(len.checked_sub(1)?));
        item.filter(|_| n < len)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        if self.len() > 0 {
            self.iter.next_back_in_fold()
        } else {
            None
        }
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let present = self.len().min(n);
        self.iter.pass_over_back(present);
        n - present
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(mut self, init: Total, step: G) -> Total {
        let len = self.len();
        self.iter.by_ref().rev().take(len).fold(init, step)
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for Skip<I> {}
impl<I: FusedIterator> FusedIterator for Skip<I> {}

#[derive(Debug, Clone)]
#[must_use]
pub struct Take<I> {
    pub(super) iter: I,
    pub(super) n: usize,
}

impl<I: Iterator> Iterator for Take<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        if self.n == 0 {
            return None;
        }
        self.n -= 1;
        self.iter.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.n == 0 {
            return (0, Some(0));
        }
        let (least, most) = self.iter.size_hint();
        (least.min(self.n), Some(most.unwrap_or(self.n).min(self.n)))
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let (left, index) = (self.n, n.min(self.n.checked_sub(1)?));
        self.n -= index + 1;
        self.iter.nth(index).filter(|_| n < left)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        if self.n == 0 {
            return None;
        }
        let item = self.iter.next_in_fold()?;
        self.n -= 1;
        Some(item)
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let wanted = n.min(self.n);
        let passed = wanted - self.iter.pass_over(wanted);
        self.n -= passed;
        n - passed
    }
    folds_item_by_item!(fold by next_in_fold);
    fn for_each<F: FnMut(I::Item)>(mut self, mut f: F) {
        while let Some(item) = self.next_in_fold() {
            f(item);
        }
    }
    passes_buffer_on!(iter);
}
impl<I: DoubleEndedIterator + ExactSizeIterator> Take<I> {
    /// Drops the items beyond the limit, and says whether any may be left.
    fn trim(&mut self) -> bool {
        if self.n == 0 {
            return false;
        }
        let beyond = self.iter.len().saturating_sub(self.n);
        beyond == 0 || self.iter.nth_back(beyond - 1).is_some()
    }
}
impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for Take<I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        if self.n == 0 {
            None
        } else {
            self.nth_back(0)
        }
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        let len = self.iter.len();
        if n >= self.n {
            self.iter.nth_back(len.checked_sub(1)?);
            return None;
        }
        let beyond = len.saturating_sub(self.n);
        self.n -= n + 1;
        self.iter.nth_back(beyond + n)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        if self.trim() {
            self.iter.next_back_in_fold()
        } else {
            None
        }
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let beyond = self.iter.len().saturating_sub(self.n);
        let missing = self.iter.pass_over_back(beyond.saturating_add(n));
        self.n -= n - missing;
        missing
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(mut self, init: Total, step: G) -> Total {
        if self.trim() {
            self.iter.rfold(init, step)
        } else {
            init
        }
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for Take<I> {}
impl<I: FusedIterator> FusedIterator for Take<I> {}

#[derive(Debug, Clone)]
#[must_use]
pub struct StepBy<I> {
    pub(super) iter: I,
    pub(super) step_minus_one: usize,
    pub(super) first_take: bool,
}

impl<I> StepBy<I> {
    fn gap(&self) -> usize {
        if self.first_take {
            0
        } else {
            self.step_minus_one
        }
    }
    fn steps_in(&self, len: usize) -> usize {
        len.saturating_sub(self.gap()).div_ceil(self.step_minus_one + 1)
    }
}
impl<I: Iterator> Iterator for StepBy<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let gap = self.gap();
        self.first_take = false;
        self.iter.nth(gap)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.iter.size_hint();
        (self.steps_in(least), most.map(|most| self.steps_in(most)))
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let mut steps = n as u128 + 1;
        if mem::take(&mut self.first_take) {
            let first = self.iter.next();
            if n == 0 {
                return first;
            }
            steps -= 1;
        }
        let mut distance = steps * (self.step_minus_one as u128 + 1);
        while distance > 1 << 64 {
            self.iter.nth(usize::MAX);
            distance -= 1 << 64;
        }
        self.iter.nth((distance - 1) as usize)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        if mem::take(&mut self.first_take) {
            self.iter.next()
        } else {
            self.iter.nth(self.step_minus_one)
        }
    }
    folds_item_by_item!(fold by next_in_fold);
}
impl<I: DoubleEndedIterator + ExactSizeIterator> DoubleEndedIterator for StepBy<I> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.nth_back(0)
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        let step = self.step_minus_one + 1;
        let rest = self.iter.len() % step;
        let beyond = if self.first_take { rest.checked_sub(1).unwrap_or(step - 1) } else { rest };
        self.iter.nth_back(n.saturating_mul(step).saturating_add(beyond))
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(
        mut self,
        init: Total,
        mut step: G,
    ) -> Total {
        let mut total = init;
        let mut next = self.next_back();
        while let Some(item) = next {
            total = step(total, item);
            next = self.iter.nth_back(self.step_minus_one);
        }
        total
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for StepBy<I> {}

#[derive(Clone)]
#[must_use]
pub struct SkipWhile<I, P> {
    pub(super) iter: I,
    pub(super) flag: bool,
    pub(super) predicate: P,
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for SkipWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        let (flag, skips) = (&mut self.flag, &mut self.predicate);
        self.iter.find(move |item| {
            *flag = *flag || !skips(item);
            *flag
        })
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.iter.size_hint().1)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        if self.flag {
            self.iter.next_in_fold()
        } else {
            self.next()
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(
        mut self,
        init: Total,
        mut step: G,
    ) -> Total {
        if self.flag {
            return self.iter.fold(init, step);
        }
        let Some(first) = self.next() else { return init };
        let total = step(init, first);
        self.iter.fold(total, step)
    }
    passes_buffer_on!(iter);
}
impl<I: FusedIterator, P: FnMut(&I::Item) -> bool> FusedIterator for SkipWhile<I, P> {}

#[derive(Clone)]
#[must_use]
pub struct TakeWhile<I, P> {
    pub(super) iter: I,
    pub(super) flag: bool,
    pub(super) predicate: P,
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> TakeWhile<I, P> {
    fn next_by(&mut self, next: impl FnOnce(&mut I) -> Option<I::Item>) -> Option<I::Item> {
        if self.flag {
            return None;
        }
        let item = next(&mut self.iter)?;
        self.flag = !(self.predicate)(&item);
        if self.flag {
            None
        } else {
            Some(item)
        }
    }
}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for TakeWhile<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.next_by(I::next)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, if self.flag { Some(0) } else { self.iter.size_hint().1 })
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        self.next_by(I::next_in_fold)
    }
    folds_item_by_item!(fold by next_in_fold);
    passes_buffer_on!(iter);
}
impl<I: FusedIterator, P: FnMut(&I::Item) -> bool> FusedIterator for TakeWhile<I, P> {}

#[derive(Debug, Clone)]
#[must_use]
pub struct Fuse<I> {
    pub(super) iter: Option<I>,
}

/// Advances the iterator in `slot`, and drops it once it has ended.
pub(super) fn advance<I, T, F: FnOnce(&mut I) -> Option<T>>(
    slot: &mut Option<I>,
    step: F,
) -> Option<T> {
    let Some(iter) = slot else { return None };
    let item = step(iter);
    if item.is_none() {
        *slot = None;
    }
    item
}

pub(super) fn hint_of<I: Iterator>(slot: &Option<I>) -> (usize, Option<usize>) {
    match slot {
        Some(iter) => iter.size_hint(),
        None => (0, Some(0)),
    }
}

impl<I> Fuse<I> {
    /// An iterator that is fused already is kept after its end.
    fn advance<T>(&mut self, step: impl FnOnce(&mut I) -> Option<T>) -> Option<T> {
        if intrinsics::is_fused::<I>() {
            step(self.iter.as_mut()?)
        } else {
            advance(&mut self.iter, step)
        }
    }
}

impl<I: Iterator> Iterator for Fuse<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.advance(I::next)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        hint_of(&self.iter)
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        self.advance(|iter| iter.nth(n))
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        self.advance(I::next_in_fold)
    }
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item> {
        self.advance(|iter| iter.find(predicate))
    }
    fn count(self) -> usize {
        self.iter.map_or(0, I::count)
    }
    fn last(self) -> Option<Self::Item> {
        self.iter?.last()
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, step: G) -> Total {
        match self.iter {
            Some(iter) => iter.fold(init, step),
            None => init,
        }
    }
}
impl<I: DoubleEndedIterator> DoubleEndedIterator for Fuse<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.advance(I::next_back)
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.advance(|iter| iter.nth_back(n))
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        self.advance(I::next_back_in_fold)
    }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item> {
        self.advance(|iter| iter.rfind(predicate))
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, step: G) -> Total {
        match self.iter {
            Some(iter) => iter.rfold(init, step),
            None => init,
        }
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for Fuse<I> {
    fn len(&self) -> usize {
        self.iter.as_ref().map_or(0, I::len)
    }
}
impl<I: Default> Default for Fuse<I> {
    fn default() -> Self {
        Fuse { iter: Some(I::default()) }
    }
}
impl<I: Iterator> FusedIterator for Fuse<I> {}

impl<T: Clone> ExactSizeIterator for Take<super::Repeat<T>> {}
impl<A, F: FnMut() -> A> ExactSizeIterator for Take<super::RepeatWith<F>> {}

impl<I: Debug, P> Debug for SkipWhile<I, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("SkipWhile").field("iter", &self.iter).field("flag", &self.flag).finish()
    }
}
impl<I: Debug, P> Debug for TakeWhile<I, P> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("TakeWhile").field("iter", &self.iter).field("flag", &self.flag).finish()
    }
}

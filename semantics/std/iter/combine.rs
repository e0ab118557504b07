//! Adapters that draw on several iterators.

use super::limit::{advance, hint_of};
use super::{Access, FusedIterator, Map};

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
}
impl<A: FusedIterator, B: FusedIterator<Item = A::Item>> FusedIterator for Chain<A, B> {}

#[derive(Debug, Clone)]
#[must_use]
pub struct Zip<A, B> {
    pub(super) a: A,
    pub(super) b: B,
}

impl<A: Iterator, B: Iterator> Iterator for Zip<A, B> {
    type Item = (A::Item, B::Item);
    fn next(&mut self) -> Option<(A::Item, B::Item)> {
        if let Access::ByPositionWithEffects = A::item_access() {
            if !matches!(B::item_access(), Access::InOrder) && self.b.size_hint().0 == 0 {
                return None;
            }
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
}
impl<A: DoubleEndedIterator + ExactSizeIterator, B: DoubleEndedIterator + ExactSizeIterator>
    DoubleEndedIterator for Zip<A, B>
{
    fn next_back(&mut self) -> Option<(A::Item, B::Item)> {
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
}
impl<I: Clone + Iterator> FusedIterator for Cycle<I> {}

/// `front` and `back` are the inner iterators in use at either end.
#[derive(Clone)]
pub(super) struct Flat<I, U> {
    outer: Option<I>,
    front: Option<U>,
    back: Option<U>,
}

impl<I: Iterator, U: Iterator> Flat<I, U>
where
    I::Item: IntoIterator<IntoIter = U>,
{
    pub(super) fn new(outer: I) -> Self {
        Flat { outer: Some(outer), front: None, back: None }
    }
    fn next(&mut self) -> Option<U::Item> {
        loop {
            if let Some(item) = advance(&mut self.front, U::next) {
                return Some(item);
            }
            match advance(&mut self.outer, I::next) {
                Some(inner) => self.front = Some(inner.into_iter()),
                None => return advance(&mut self.back, U::next),
            }
        }
    }
    fn next_back(&mut self) -> Option<U::Item>
    where
        I: DoubleEndedIterator,
        U: DoubleEndedIterator,
    {
        loop {
            if let Some(item) = advance(&mut self.back, U::next_back) {
                return Some(item);
            }
            match advance(&mut self.outer, I::next_back) {
                Some(inner) => self.back = Some(inner.into_iter()),
                None => return advance(&mut self.front, U::next_back),
            }
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = add_hints(hint_of(&self.front), hint_of(&self.back));
        (least, if let Some(0) = hint_of(&self.outer).1 { most } else { None })
    }
}

#[must_use]
pub struct FlatMap<I, U: IntoIterator, F> {
    pub(super) inner: Flat<Map<I, F>, U::IntoIter>,
}

mapped_iterator!(forward [I: Iterator, U: IntoIterator, F: FnMut(I::Item) -> U]
    FlatMap<I, U, F> => U::Item, |item| item);

impl<I: DoubleEndedIterator, U: IntoIterator, F: FnMut(I::Item) -> U> DoubleEndedIterator
    for FlatMap<I, U, F>
where
    U::IntoIter: DoubleEndedIterator,
{
    fn next_back(&mut self) -> Option<U::Item> {
        self.inner.next_back()
    }
}
impl<I: Clone, U: IntoIterator, F: Clone> Clone for FlatMap<I, U, F>
where
    U::IntoIter: Clone,
{
    fn clone(&self) -> Self {
        FlatMap { inner: self.inner.clone() }
    }
}

#[must_use]
pub struct Flatten<I: Iterator>
where
    I::Item: IntoIterator,
{
    pub(super) inner: Flat<I, <I::Item as IntoIterator>::IntoIter>,
}

impl<I: Iterator> Iterator for Flatten<I>
where
    I::Item: IntoIterator,
{
    type Item = <I::Item as IntoIterator>::Item;
    fn next(&mut self) -> Option<Self::Item> {
        self.inner.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}
impl<I: DoubleEndedIterator> DoubleEndedIterator for Flatten<I>
where
    I::Item: IntoIterator,
    <I::Item as IntoIterator>::IntoIter: DoubleEndedIterator,
{
    fn next_back(&mut self) -> Option<Self::Item> {
        self.inner.next_back()
    }
}
impl<I: FusedIterator> FusedIterator for Flatten<I> where I::Item: IntoIterator {}
impl<I: Iterator + Clone> Clone for Flatten<I>
where
    I::Item: IntoIterator,
    <I::Item as IntoIterator>::IntoIter: Clone,
{
    fn clone(&self) -> Self {
        Flatten { inner: self.inner.clone() }
    }
}

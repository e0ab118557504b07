use super::FusedIterator;
use crate::fmt::{self, Debug, Formatter};

#[must_use]
pub struct Peekable<I: Iterator> {
    pub(super) iter: I,
    pub(super) peeked: Option<Option<I::Item>>,
}

impl<I: Iterator> Peekable<I> {
    fn fill(&mut self) -> &mut Option<I::Item> {
        self.peeked.get_or_insert_with(|| self.iter.next())
    }
    pub fn peek(&mut self) -> Option<&I::Item> {
        self.fill().as_ref()
    }
    pub fn peek_mut(&mut self) -> Option<&mut I::Item> {
        self.fill().as_mut()
    }
    pub fn next_if(&mut self, func: impl FnOnce(&I::Item) -> bool) -> Option<I::Item> {
        let item = self.next();
        if item.as_ref().is_some_and(func) {
            return item;
        }
        self.peeked = Some(item);
        None
    }
    pub fn next_if_eq<T: ?Sized>(&mut self, expected: &T) -> Option<I::Item>
    where
        I::Item: PartialEq<T>,
    {
        self.next_if(|item| *item == *expected)
    }
}

impl<I: Iterator> Iterator for Peekable<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        match self.peeked.take() {
            Some(item) => item,
            None => self.iter.next(),
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        match self.peeked {
            Some(None) => (0, Some(0)),
            Some(Some(_)) => super::combine::add_hints((1, Some(1)), self.iter.size_hint()),
            None => self.iter.size_hint(),
        }
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        match self.peeked.take() {
            Some(item) => item,
            None => self.iter.next_in_fold(),
        }
    }
    fn nth(&mut self, n: usize) -> Option<Self::Item> {
        let Some(first) = self.peeked.take() else { return self.iter.nth(n) };
        if n == 0 || first.is_none() {
            first
        } else {
            self.iter.nth(n - 1)
        }
    }
    fn count(mut self) -> usize {
        match self.peeked.take() {
            Some(None) => 0,
            Some(_) => self.iter.count() + 1,
            None => self.iter.count(),
        }
    }
    fn last(self) -> Option<Self::Item> {
        match self.peeked {
            Some(None) => None,
            Some(first) => self.iter.last().or(first),
            None => self.iter.last(),
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let total = match self.peeked {
            Some(None) => return init,
            Some(Some(first)) => step(init, first),
            None => init,
        };
        self.iter.fold(total, step)
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for Peekable<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        match &mut self.peeked {
            Some(None) => None,
            Some(first) => self.iter.next_back().or_else(|| first.take()),
            None => self.iter.next_back(),
        }
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        match &mut self.peeked {
            Some(None) => None,
            Some(first) => self.iter.next_back_in_fold().or_else(|| first.take()),
            None => self.iter.next_back_in_fold(),
        }
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        match self.peeked {
            Some(None) => init,
            Some(Some(first)) => {
                let total = self.iter.rfold(init, &mut step);
                step(total, first)
            }
            None => self.iter.rfold(init, step),
        }
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for Peekable<I> {}
impl<I: FusedIterator> FusedIterator for Peekable<I> {}
impl<I: Iterator + Clone> Clone for Peekable<I>
where
    I::Item: Clone,
{
    fn clone(&self) -> Self {
        Peekable { iter: self.iter.clone(), peeked: self.peeked.clone() }
    }
}
impl<I: Iterator + Debug> Debug for Peekable<I>
where
    I::Item: Debug,
{
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Peekable").field("iter", &self.iter).field("peeked", &self.peeked).finish()
    }
}

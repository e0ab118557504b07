//! Adapters that look at one item at a time. Field names are those that `Debug` prints.
//!
//! A fold moves the closures into one, which drops them in the order that it first names them.

use super::FusedIterator;
use crate::fmt::{self, Debug, Formatter};

macro_rules! closure_adapters {
    ($($Adapter:ident)*) => {$(
        #[derive(Clone)]
        #[must_use]
        pub struct $Adapter<I, F> {
            pub(super) iter: I,
            pub(super) f: F,
        }
        impl<I: Debug, F> Debug for $Adapter<I, F> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($Adapter)).field("iter", &self.iter).finish()
            }
        }
    )*};
}

closure_adapters!(Map Filter FilterMap MapWhile Inspect);

impl<B, I: Iterator, F: FnMut(I::Item) -> B> Iterator for Map<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        match self.iter.next() {
            Some(item) => Some((self.f)(item)),
            None => None,
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.iter.size_hint()
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        Some((self.f)(self.iter.next_in_fold()?))
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.fold(init, move |total, item| step(total, f(item)))
    }
    passes_buffer_on!(iter);
}
impl<B, I: DoubleEndedIterator, F: FnMut(I::Item) -> B> DoubleEndedIterator for Map<I, F> {
    fn next_back(&mut self) -> Option<B> {
        Some((self.f)(self.iter.next_back()?))
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        Some((self.f)(self.iter.next_back_in_fold()?))
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.rfold(init, move |total, item| step(total, f(item)))
    }
}
impl<B, I: ExactSizeIterator, F: FnMut(I::Item) -> B> ExactSizeIterator for Map<I, F> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}
impl<B, I: FusedIterator, F: FnMut(I::Item) -> B> FusedIterator for Map<I, F> {}

impl<I: Iterator, P: FnMut(&I::Item) -> bool> Iterator for Filter<I, P> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.iter.find(&mut self.f)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.iter.size_hint().1)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        loop {
            let item = self.iter.next_in_fold()?;
            if (self.f)(&item) {
                return Some(item);
            }
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.fold(init, move |total, item| if f(&item) { step(total, item) } else { total })
    }
    passes_buffer_on!(iter);
    fn count(self) -> usize {
        let mut keeps = self.f;
        self.iter.size_hint();
        self.iter.fold(0, move |count, item| count + keeps(&item) as usize)
    }
}
impl<I: DoubleEndedIterator, P: FnMut(&I::Item) -> bool> DoubleEndedIterator for Filter<I, P> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.iter.rfind(&mut self.f)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        loop {
            let item = self.iter.next_back_in_fold()?;
            if (self.f)(&item) {
                return Some(item);
            }
        }
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.rfold(init, move |total, item| if f(&item) { step(total, item) } else { total })
    }
}
impl<I: FusedIterator, P: FnMut(&I::Item) -> bool> FusedIterator for Filter<I, P> {}

impl<B, I: Iterator, F: FnMut(I::Item) -> Option<B>> Iterator for FilterMap<I, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        self.iter.find_map(&mut self.f)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.iter.size_hint().1)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(value) = (self.f)(self.iter.next_in_fold()?) {
                return Some(value);
            }
        }
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.fold(init, move |total, item| match f(item) {
            Some(value) => step(total, value),
            None => total,
        })
    }
    passes_buffer_on!(iter);
}
impl<B, I: DoubleEndedIterator, F: FnMut(I::Item) -> Option<B>> DoubleEndedIterator
    for FilterMap<I, F>
{
    fn next_back(&mut self) -> Option<B> {
        self.next_back_in_fold()
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(value) = (self.f)(self.iter.next_back_in_fold()?) {
                return Some(value);
            }
        }
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.rfold(init, move |total, item| match f(item) {
            Some(value) => step(total, value),
            None => total,
        })
    }
}
impl<B, I: FusedIterator, F: FnMut(I::Item) -> Option<B>> FusedIterator for FilterMap<I, F> {}

impl<B, I: Iterator, P: FnMut(I::Item) -> Option<B>> Iterator for MapWhile<I, P> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        (self.f)(self.iter.next()?)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.iter.size_hint().1)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        (self.f)(self.iter.next_in_fold()?)
    }
    folds_item_by_item!(fold by next_in_fold);
    passes_buffer_on!(iter);
}

impl<I: Iterator, F: FnMut(&I::Item)> Iterator for Inspect<I, F> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.iter.next().inspect(&mut self.f)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.iter.size_hint()
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        self.iter.next_in_fold().inspect(&mut self.f)
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.fold(init, move |total, item| {
            f(&item);
            step(total, item)
        })
    }
    passes_buffer_on!(iter);
}
impl<I: DoubleEndedIterator, F: FnMut(&I::Item)> DoubleEndedIterator for Inspect<I, F> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.iter.next_back().inspect(&mut self.f)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        self.iter.next_back_in_fold().inspect(&mut self.f)
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut f = self.f;
        self.iter.rfold(init, move |total, item| {
            f(&item);
            step(total, item)
        })
    }
}
impl<I: ExactSizeIterator, F: FnMut(&I::Item)> ExactSizeIterator for Inspect<I, F> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}
impl<I: FusedIterator, F: FnMut(&I::Item)> FusedIterator for Inspect<I, F> {}

#[derive(Clone)]
#[must_use]
pub struct Scan<I, St, F> {
    pub(super) iter: I,
    pub(super) f: F,
    pub(super) state: St,
}

impl<B, I: Iterator, St, F: FnMut(&mut St, I::Item) -> Option<B>> Iterator for Scan<I, St, F> {
    type Item = B;
    fn next(&mut self) -> Option<B> {
        (self.f)(&mut self.state, self.iter.next()?)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.iter.size_hint().1)
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        (self.f)(&mut self.state, self.iter.next_in_fold()?)
    }
    folds_item_by_item!(fold by next_in_fold);
    passes_buffer_on!(iter);
}

impl<I: Debug, St: Debug, F> Debug for Scan<I, St, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan").field("iter", &self.iter).field("state", &self.state).finish()
    }
}

#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Enumerate<I> {
    pub(super) iter: I,
    pub(super) count: usize,
}

impl<I: Iterator> Iterator for Enumerate<I> {
    type Item = (usize, I::Item);
    fn next(&mut self) -> Option<(usize, I::Item)> {
        let Some(item) = self.iter.next() else { return None };
        self.count += 1;
        Some((self.count - 1, item))
    }
    fn nth(&mut self, n: usize) -> Option<(usize, I::Item)> {
        let item = self.iter.nth(n)?;
        self.count += n + 1;
        Some((self.count - 1, item))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.iter.size_hint()
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        let item = self.iter.next_in_fold()?;
        self.count += 1;
        Some((self.count - 1, item))
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let missing = self.iter.pass_over(n);
        self.count += n - missing;
        missing
    }
    fn count(self) -> usize {
        self.iter.count()
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut index = self.count;
        self.iter.fold(init, move |total, item| {
            let total = step(total, (index, item));
            index += 1;
            total
        })
    }
    passes_buffer_on!(iter);
}
impl<I: ExactSizeIterator + DoubleEndedIterator> DoubleEndedIterator for Enumerate<I> {
    fn next_back(&mut self) -> Option<(usize, I::Item)> {
        let item = self.iter.next_back()?;
        Some((self.count + self.iter.len(), item))
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        let item = self.iter.nth_back(n)?;
        Some((self.count + self.iter.len(), item))
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        let end = self.count + self.iter.len();
        let item = self.iter.next_back_in_fold()?;
        Some((end - 1, item))
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        self.iter.pass_over_back(n)
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, mut step: G) -> Total {
        let mut index = self.count + self.iter.len();
        self.iter.rfold(init, move |total, item| {
            index -= 1;
            step(total, (index, item))
        })
    }
}
impl<I: ExactSizeIterator> ExactSizeIterator for Enumerate<I> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}
impl<I: FusedIterator> FusedIterator for Enumerate<I> {}

#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Rev<T> {
    pub(super) iter: T,
}

impl<I: DoubleEndedIterator> Iterator for Rev<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.iter.next_back()
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        self.iter.nth_back(n)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.iter.size_hint()
    }
    fn next_in_fold(&mut self) -> Option<Self::Item> {
        self.iter.next_back_in_fold()
    }
    fn pass_over(&mut self, n: usize) -> usize {
        self.iter.pass_over_back(n)
    }
    fn fold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, step: G) -> Total {
        self.iter.rfold(init, step)
    }
    fn find<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item> {
        self.iter.rfind(predicate)
    }
}
impl<I: DoubleEndedIterator> DoubleEndedIterator for Rev<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        self.iter.next()
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        self.iter.nth(n)
    }
    fn next_back_in_fold(&mut self) -> Option<Self::Item> {
        self.iter.next_in_fold()
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        self.iter.pass_over(n)
    }
    fn rfold<Total, G: FnMut(Total, Self::Item) -> Total>(self, init: Total, step: G) -> Total {
        self.iter.fold(init, step)
    }
    fn rfind<P: FnMut(&Self::Item) -> bool>(&mut self, predicate: P) -> Option<Self::Item> {
        self.iter.find(predicate)
    }
}
impl<I: ExactSizeIterator + DoubleEndedIterator> ExactSizeIterator for Rev<I> {
    fn len(&self) -> usize {
        self.iter.len()
    }
}
impl<I: FusedIterator + DoubleEndedIterator> FusedIterator for Rev<I> {}

/// `$shortcuts` are the methods that may leave items out, since nothing shows whether they were made.
macro_rules! dereferencing_adapter {
    (
        $Adapter:ident $Bound:ident $method:ident |$item:ident| $value:expr,
        { $($shortcuts:tt)* }, { $($from_back:tt)* }
    ) => {
        #[derive(Debug, Clone, Default)]
        #[must_use]
        pub struct $Adapter<I> {
            pub(super) it: I,
        }

        impl<'a, I: Iterator<Item = &'a T>, T: $Bound + 'a> Iterator for $Adapter<I> {
            type Item = T;
            fn next(&mut self) -> Option<T> {
                self.it.next().$method()
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.it.size_hint()
            }
            fn next_in_fold(&mut self) -> Option<T> {
                self.it.next_in_fold().$method()
            }
            fn fold<B, G: FnMut(B, T) -> B>(self, init: B, mut step: G) -> B {
                self.it.fold(init, move |total, $item| step(total, $value))
            }
            passes_buffer_on!(it);
            $($shortcuts)*
        }
        impl<'a, I, T: $Bound + 'a> DoubleEndedIterator for $Adapter<I>
        where
            I: DoubleEndedIterator<Item = &'a T>,
        {
            fn next_back(&mut self) -> Option<T> {
                self.it.next_back().$method()
            }
            fn next_back_in_fold(&mut self) -> Option<T> {
                self.it.next_back_in_fold().$method()
            }
            fn rfold<B, G: FnMut(B, T) -> B>(self, init: B, mut step: G) -> B {
                self.it.rfold(init, move |total, $item| step(total, $value))
            }
            $($from_back)*
        }
        impl<'a, I, T: $Bound + 'a> ExactSizeIterator for $Adapter<I>
        where
            I: ExactSizeIterator<Item = &'a T>,
        {
            fn len(&self) -> usize {
                self.it.len()
            }
        }
        impl<'a, I: FusedIterator<Item = &'a T>, T: $Bound + 'a> FusedIterator for $Adapter<I> {}
    };
}

dereferencing_adapter!(Cloned Clone cloned |item| T::clone(item), {}, {});
dereferencing_adapter!(Copied Copy copied |item| *item, {
    fn nth(&mut self, n: usize) -> Option<T> {
        self.it.nth(n).copied()
    }
    fn pass_over(&mut self, n: usize) -> usize {
        self.it.pass_over(n)
    }
    fn count(self) -> usize {
        self.it.count()
    }
    fn last(self) -> Option<T> {
        self.it.last().copied()
    }
}, {
    fn pass_over_back(&mut self, n: usize) -> usize {
        self.it.pass_over_back(n)
    }
});

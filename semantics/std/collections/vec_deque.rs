use crate::cmp::Ordering;
use crate::fmt::Debug;
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::{self, Chain, FusedIterator};
use crate::marker::PhantomData;
use crate::mem;
use crate::ops::{Index, IndexMut, Range, RangeBounds};
use crate::ptr::NonNull;
use crate::slice::{self, bounded};
use crate::vec::{exact_len, Buffer};

/// A ring: the items start at `head` and wrap around the end of the buffer.
pub struct VecDeque<T> {
    buffer: Buffer<T>,
    head: usize,
    len: usize,
}

unsafe impl<#[may_dangle] T> Drop for VecDeque<T> {
    fn drop(&mut self) {
        self.truncate(0)
    }
}

/// Drops the second half even if an item of the first panics.
fn drop_halves<T>((first, second): (*mut [T], *mut [T])) {
    struct Pending<T>(*mut [T]);
    impl<T> Drop for Pending<T> {
        fn drop(&mut self) {
            intrinsics::drop_in_place(self.0)
        }
    }
    let _second = Pending(second);
    intrinsics::drop_in_place(first);
}

impl<T> VecDeque<T> {
    pub const fn new() -> VecDeque<T> {
        VecDeque { buffer: Buffer::new(), head: 0, len: 0 }
    }
    pub fn with_capacity(capacity: usize) -> VecDeque<T> {
        VecDeque { buffer: Buffer::with_capacity(capacity), head: 0, len: 0 }
    }
    pub fn capacity(&self) -> usize {
        self.buffer.room()
    }
    pub fn len(&self) -> usize {
        self.len
    }
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    fn position(&self, index: usize) -> usize {
        let before_wrap = self.buffer.room() - self.head;
        if index < before_wrap {
            self.head + index
        } else {
            index - before_wrap
        }
    }
    fn at(&self, index: usize) -> *mut T {
        self.buffer.at(self.position(index))
    }
    fn halves(&self, range: Range<usize>) -> (*mut [T], *mut [T]) {
        let (start, len) = (self.position(range.start), range.end - range.start);
        let first = len.min(self.capacity() - start);
        (
            slice_from_raw_parts::<T>(self.buffer.at(start), first),
            slice_from_raw_parts::<T>(self.buffer.at(0), len - first),
        )
    }
    pub fn reserve(&mut self, additional: usize) {
        let old = self.capacity();
        if additional > old - self.len {
            self.buffer.reserve(self.len, additional);
            self.mend_ring(old);
        }
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        let old = self.capacity();
        if additional > old - self.len {
            self.buffer.resize(self.len.saturating_add(additional));
            self.mend_ring(old);
        }
    }

    /// Moves the shorter half of a ring that wrapped around at `old_capacity`.
    fn mend_ring(&mut self, old_capacity: usize) {
        let (first, added) = (old_capacity - self.head, self.capacity() - old_capacity);
        let wrapped = self.len.saturating_sub(first);
        if wrapped == 0 || (wrapped < first && wrapped <= added) {
            intrinsics::copy::<T>(self.buffer.at(0), self.buffer.at(old_capacity), wrapped);
        } else {
            intrinsics::copy::<T>(
                self.buffer.at(self.head),
                self.buffer.at(self.head + added),
                first,
            );
            self.head += added;
        }
    }
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0)
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        let capacity = min_capacity.max(self.len);
        if intrinsics::size_of::<T>() == 0 || capacity >= self.capacity() {
            return;
        }
        let before_wrap = self.capacity() - self.head;
        let head = if self.len > before_wrap {
            capacity - before_wrap
        } else if self.len > 0 && self.head < capacity {
            self.head
        } else {
            0
        };
        self.rearrange(capacity, head)
    }

    /// Moves the ring to start at `head` in a buffer of that capacity.
    fn rearrange(&mut self, capacity: usize, head: usize) {
        let mut aside = self.copy_out(0..self.len);
        aside.len = 0;
        self.buffer.resize(capacity);
        self.head = head;
        self.copy_in(0, slice_from_raw_parts::<T>(aside.as_ptr(), self.len));
    }
    fn copy_out(&self, range: Range<usize>) -> Vec<T> {
        let mut items = Vec::<T>::with_capacity(range.len());
        let (first, second) = self.halves(range);
        items.append_bytewise(first);
        items.append_bytewise(second);
        items
    }
    fn copy_in(&mut self, index: usize, items: *const [T]) {
        let (first, second) = self.halves(index..index + items.len());
        intrinsics::copy(items as *const T, first as *mut T, first.len());
        intrinsics::copy(
            intrinsics::add(items as *const T, first.len()),
            second as *mut T,
            second.len(),
        );
    }
    /// Moves the items in `range` to start at the index `to`.
    fn slide(&mut self, range: Range<usize>, to: usize) {
        if !range.is_empty() {
            let mut aside = self.copy_out(range);
            let items = slice_from_raw_parts::<T>(aside.as_ptr(), mem::take(&mut aside.len));
            self.copy_in(to, items);
        }
    }
    /// Joins the items to the `tail` that follows a gap, by moving the front or else the tail.
    fn close_gap(&mut self, tail: Range<usize>, moves_front: bool) {
        let (front, gap) = (self.len, tail.start - self.len);
        self.len += tail.len();
        if moves_front {
            self.slide(0..front, gap);
            self.head = self.position(gap);
        } else {
            self.slide(tail, front);
        }
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        if index < self.len {
            Some(unsafe { &*self.at(index) })
        } else {
            None
        }
    }
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index < self.len {
            Some(unsafe { &mut *self.at(index) })
        } else {
            None
        }
    }
    pub fn front(&self) -> Option<&T> {
        self.get(0)
    }
    pub fn front_mut(&mut self) -> Option<&mut T> {
        self.get_mut(0)
    }
    pub fn back(&self) -> Option<&T> {
        self.get(self.len.wrapping_sub(1))
    }
    pub fn back_mut(&mut self) -> Option<&mut T> {
        self.get_mut(self.len.wrapping_sub(1))
    }
    pub fn push_back(&mut self, value: T) {
        self.reserve(1);
        intrinsics::write(self.at(self.len), value);
        self.len += 1;
    }
    pub fn push_front(&mut self, value: T) {
        self.reserve(1);
        self.head = self.position(self.capacity() - 1);
        intrinsics::write(self.at(0), value);
        self.len += 1;
    }
    pub fn pop_back(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some(intrinsics::read::<T>(self.at(self.len)))
    }
    pub fn pop_front(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        let item = intrinsics::read::<T>(self.at(0));
        self.head = self.position(1);
        self.len -= 1;
        Some(item)
    }
    pub fn pop_front_if(&mut self, predicate: impl FnOnce(&mut T) -> bool) -> Option<T> {
        if predicate(self.front_mut()?) {
            self.pop_front()
        } else {
            None
        }
    }
    pub fn pop_back_if(&mut self, predicate: impl FnOnce(&mut T) -> bool) -> Option<T> {
        if predicate(self.back_mut()?) {
            self.pop_back()
        } else {
            None
        }
    }
    pub fn swap(&mut self, i: usize, j: usize) {
        assert!(i < self.len());
        assert!(j < self.len());
        unsafe { crate::ptr::swap(self.at(i), self.at(j)) }
    }
    pub fn swap_remove_back(&mut self, index: usize) -> Option<T> {
        self.get(index)?;
        self.swap(index, self.len - 1);
        self.pop_back()
    }
    pub fn swap_remove_front(&mut self, index: usize) -> Option<T> {
        self.get(index)?;
        self.swap(index, 0);
        self.pop_front()
    }
    pub fn insert(&mut self, index: usize, value: T) {
        assert!(index <= self.len, "index out of bounds");
        self.reserve(1);
        if self.len - index < index {
            self.slide(index..self.len, index + 1);
        } else {
            self.head = self.position(self.capacity() - 1);
            self.slide(1..index + 1, 0);
        }
        intrinsics::write(self.at(index), value);
        self.len += 1;
    }
    pub fn remove(&mut self, index: usize) -> Option<T> {
        if index >= self.len {
            return None;
        }
        let item = intrinsics::read::<T>(self.at(index));
        let tail = index + 1..mem::replace(&mut self.len, index);
        self.close_gap(tail.clone(), index <= tail.len());
        Some(item)
    }
    pub fn truncate(&mut self, len: usize) {
        if len < self.len {
            let halves = self.halves(len..self.len);
            self.len = len;
            drop_halves(halves);
        }
    }
    pub fn clear(&mut self) {
        self.truncate(0);
        self.head = 0;
    }
    pub fn contains(&self, x: &T) -> bool
    where
        T: PartialEq<T>,
    {
        self.iter().any(|item| *item == *x)
    }
    pub fn as_slices(&self) -> (&[T], &[T]) {
        let (first, second) = self.halves(0..self.len);
        unsafe { (&*first, &*second) }
    }
    pub fn as_mut_slices(&mut self) -> (&mut [T], &mut [T]) {
        let (first, second) = self.halves(0..self.len);
        unsafe { (&mut *first, &mut *second) }
    }
    pub fn make_contiguous(&mut self) -> &mut [T] {
        let (first, free) = (self.capacity() - self.head, self.capacity() - self.len);
        if self.len > first {
            let second = self.len - first;
            let head = if free < first && second < first { free.min(second) } else { 0 };
            self.rearrange(self.capacity(), head);
        }
        self.as_mut_slices().0
    }
    pub fn iter(&self) -> Iter<'_, T> {
        self.range(..)
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        self.range_mut(..)
    }
    pub fn range<R: RangeBounds<usize>>(&self, range: R) -> Iter<'_, T> {
        let (first, second) = self.halves(bounded(range, self.len));
        Iter { inner: unsafe { (*first).iter().chain(&*second) } }
    }
    pub fn range_mut<R: RangeBounds<usize>>(&mut self, range: R) -> IterMut<'_, T> {
        let (first, second) = self.halves(bounded(range, self.len));
        IterMut { inner: unsafe { (*first).iter_mut().chain(&mut *second) } }
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T> {
        let rest = bounded(range, self.len);
        let tail = rest.end..mem::replace(&mut self.len, rest.start);
        Drain { deque: NonNull::from_mut(self), rest, tail, borrow: PhantomData }
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        assert!(at <= self.len, "`at` out of bounds");
        let tail = self.copy_out(at..self.len);
        self.len = at;
        VecDeque::from(tail)
    }
    pub fn append(&mut self, other: &mut Self) {
        self.reserve(other.len);
        let (first, second) = other.halves(0..other.len);
        self.copy_in(self.len, first);
        self.copy_in(self.len + first.len(), second);
        self.len += mem::take(&mut other.len);
        other.head = 0;
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F) {
        self.retain_mut(|item| f(item))
    }
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, mut f: F) {
        let mut kept = 0;
        for index in 0..self.len {
            if f(&mut self[index]) {
                if kept < index {
                    self.swap(kept, index);
                }
                kept += 1;
            }
        }
        self.truncate(kept);
    }
    pub fn resize_with(&mut self, new_len: usize, generator: impl FnMut() -> T) {
        self.truncate(new_len);
        self.extend(iter::repeat_with(generator).take(new_len - self.len))
    }
    pub fn rotate_left(&mut self, n: usize) {
        assert!(n <= self.len());
        if n <= self.len - n {
            self.turn_left(n)
        } else {
            self.turn_right(self.len - n)
        }
    }
    pub fn rotate_right(&mut self, n: usize) {
        assert!(n <= self.len());
        if n <= self.len - n {
            self.turn_right(n)
        } else {
            self.turn_left(self.len - n)
        }
    }
    fn turn_left(&mut self, count: usize) {
        for _ in 0..count {
            intrinsics::copy::<T>(self.at(0), self.at(self.len), 1);
            self.head = self.position(1);
        }
    }
    fn turn_right(&mut self, count: usize) {
        for _ in 0..count {
            let last = self.at(self.len - 1);
            self.head = self.position(self.capacity() - 1);
            intrinsics::copy::<T>(last, self.at(0), 1);
        }
    }
    pub fn binary_search(&self, x: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        self.binary_search_by(|item| T::cmp(item, x))
    }
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(
        &'a self,
        mut f: F,
    ) -> Result<usize, usize> {
        let (first, second) = self.as_slices();
        let offset = |index: usize| first.len() + index;
        match second.first().map(&mut f) {
            Some(Ordering::Equal) => Ok(first.len()),
            Some(Ordering::Less) => second.binary_search_by(f).map(offset).map_err(offset),
            _ => first.binary_search_by(f),
        }
    }
    pub fn binary_search_by_key<'a, B: Ord, F: FnMut(&'a T) -> B>(
        &'a self,
        b: &B,
        mut f: F,
    ) -> Result<usize, usize> {
        self.binary_search_by(|item| B::cmp(&f(item), b))
    }
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, mut pred: P) -> usize {
        let (Ok(at) | Err(at)) =
            self.binary_search_by(
                |item| if pred(item) { Ordering::Less } else { Ordering::Greater },
            );
        at
    }
}

impl<T: Clone> VecDeque<T> {
    pub fn resize(&mut self, new_len: usize, value: T) {
        if new_len > self.len {
            self.extend(iter::repeat_n(value, new_len - self.len))
        } else {
            self.truncate(new_len)
        }
    }
}

#[own_layout]
pub struct Iter<'a, T: 'a> {
    inner: Chain<slice::Iter<'a, T>, slice::Iter<'a, T>>,
}
#[own_layout]
pub struct IterMut<'a, T: 'a> {
    inner: Chain<slice::IterMut<'a, T>, slice::IterMut<'a, T>>,
}
#[derive(Clone)]
pub struct IntoIter<T> {
    inner: VecDeque<T>,
}

/// While it lives the queue ends where the range starts, so forgetting it only leaks.
pub struct Drain<'a, T: 'a> {
    rest: Range<usize>,
    tail: Range<usize>,
    deque: NonNull<VecDeque<T>>,
    borrow: PhantomData<&'a T>,
}

unsafe impl<T: Send> Send for Drain<'_, T> {}
unsafe impl<T: Sync> Sync for Drain<'_, T> {}

/// Closes the gap before `tail`, even while a panic unwinds.
struct Gap<'a, T> {
    deque: &'a mut VecDeque<T>,
    tail: Range<usize>,
}

impl<T> Drop for Gap<'_, T> {
    fn drop(&mut self) {
        self.deque.close_gap(self.tail.clone(), self.deque.len < self.tail.len());
        if self.deque.len == 0 {
            self.deque.head = 0;
        }
    }
}

impl<T> Drop for Drain<'_, T> {
    fn drop(&mut self) {
        let gap = Gap { deque: unsafe { self.deque.as_mut() }, tail: self.tail.clone() };
        drop_halves(gap.deque.halves(self.rest.clone()));
    }
}

impl<T> Iterator for Drain<'_, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        Some(intrinsics::read::<T>(unsafe { self.deque.as_ref() }.at(self.rest.next()?)))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}
impl<T> DoubleEndedIterator for Drain<'_, T> {
    fn next_back(&mut self) -> Option<T> {
        Some(intrinsics::read::<T>(unsafe { self.deque.as_ref() }.at(self.rest.next_back()?)))
    }
}
impl<T> ExactSizeIterator for Drain<'_, T> {}
impl<T> FusedIterator for Drain<'_, T> {}

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |item| item);
mapped_iterator!(['a, T] IterMut<'a, T> => &'a mut T, |item| item);
popping_iterator!(
    IntoIter,
    {
        fn pass_over(&mut self, n: usize) -> usize {
            n - self.inner.drain(..n.min(self.inner.len)).len()
        }
        fn count(self) -> usize {
            self.inner.len
        }
        fn last(mut self) -> Option<T> {
            self.inner.pop_back()
        }
    },
    {
        fn pass_over_back(&mut self, n: usize) -> usize {
            let len = self.inner.len;
            self.inner.truncate(len.saturating_sub(n));
            n.saturating_sub(len)
        }
    }
);
default_inner!([T] Iter<'_, T>, [T] IterMut<'_, T>);
clone_inner!([T] Iter<'_, T>);
order_by_items!(VecDeque<T>);
collects_items!(VecDeque<T>);
debug_as_list!([T: Debug] VecDeque<T>, |deque| deque.iter());

macro_rules! equals_slice {
    ([$($generics:tt)*] $Slice:ty) => {
        impl<T: PartialEq<U>, U, $($generics)*> PartialEq<$Slice> for VecDeque<T> {
            fn eq(&self, other: &$Slice) -> bool {
                self.len == other.len() && !self.iter().zip(other.iter()).any(|(a, b)| *a != *b)
            }
        }
    };
}

impl<T: PartialEq> PartialEq for VecDeque<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len && !self.iter().zip(other).any(|(a, b)| *a != *b)
    }
}

equals_slice!([] Vec<U>);
equals_slice!([] & [U]);
equals_slice!([const N: usize] [U; N]);
equals_slice!([const N: usize] &[U; N]);

impl<T: Clone> Clone for VecDeque<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
    fn clone_from(&mut self, source: &Self) {
        self.clear();
        self.extend(source.iter().cloned())
    }
}
impl<T> Index<usize> for VecDeque<T> {
    type Output = T;
    fn index(&self, index: usize) -> &T {
        self.get(index).expect("Out of bounds access")
    }
}
impl<T> IndexMut<usize> for VecDeque<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        self.get_mut(index).expect("Out of bounds access")
    }
}
impl<T> Extend<T> for VecDeque<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        let mut iter = iter.into_iter();
        if intrinsics::has_exact_hint::<I::IntoIter>() {
            self.reserve(exact_len(&iter));
            return iter.for_each(|item| self.push_back(item));
        }
        let mut is_first = true;
        while let Some(item) = iter.next() {
            if mem::take(&mut is_first) || self.len == self.capacity() {
                self.reserve(iter.size_hint().0.saturating_add(1));
            }
            self.push_back(item);
        }
    }
    fn expect_items(&mut self, count: usize) {
        self.reserve(count)
    }
}
impl<T> FromIterator<T> for VecDeque<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        VecDeque::from(Vec::from_iter(iter))
    }
}
impl<T> From<Vec<T>> for VecDeque<T> {
    fn from(items: Vec<T>) -> Self {
        let (start, len, capacity) = items.into_raw_parts();
        VecDeque { buffer: Buffer::<T>::from_raw(start, capacity), head: 0, len }
    }
}

impl<T> From<VecDeque<T>> for Vec<T> {
    fn from(mut deque: VecDeque<T>) -> Self {
        if deque.head > 0 {
            deque.rearrange(deque.capacity(), 0);
        }
        Vec {
            buffer: mem::replace(&mut deque.buffer, Buffer::new()),
            len: mem::take(&mut deque.len),
        }
    }
}

impl<T> IntoIterator for VecDeque<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self }
    }
}

into_iterator!(['a, T] &'a VecDeque<T> => Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut VecDeque<T> => IterMut<'a, T>, &'a mut T, iter_mut);

debug_unmodelled!([T: Debug] Iter<'_, T>, [T: Debug] IterMut<'_, T>, [T: Debug] IntoIter<T>);
debug_unmodelled!([T: Debug] Drain<'_, T>);

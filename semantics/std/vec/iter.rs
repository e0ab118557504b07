use super::{Buffer, BufferOwner};
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::FusedIterator;
use crate::marker::PhantomData;
use crate::ops::Range;
use crate::ptr::NonNull;
use crate::slice;

#[spare_values(1)]
pub struct IntoIter<T> {
    pub(super) buffer: Buffer<T>,
    pub(super) front: usize,
    pub(super) back: usize,
}

impl<T> IntoIterator for Vec<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        let iter = IntoIter {
            buffer: Buffer::from_raw(self.buffer.start.0, self.buffer.capacity.0),
            front: 0,
            back: self.len,
        };
        intrinsics::forget(self);
        iter
    }
}

into_iterator!(['a, T] &'a Vec<T> => slice::Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut Vec<T> => slice::IterMut<'a, T>, &'a mut T, iter_mut);

impl<T> IntoIter<T> {
    fn drop_items(&mut self, start: usize, count: usize) {
        intrinsics::drop_in_place(slice_from_raw_parts::<T>(self.buffer.at(start), count))
    }
    pub(super) fn rest(&self) -> *mut [T] {
        slice_from_raw_parts::<T>(self.buffer.at(self.front), self.back - self.front)
    }
    pub fn as_slice(&self) -> &[T] {
        unsafe { &*self.rest() }
    }
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        unsafe { &mut *self.rest() }
    }
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let index = self.front;
        if index == self.back {
            return None;
        }
        self.front = index + 1;
        Some(intrinsics::read(intrinsics::add(self.buffer.start.0, index)))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.back - self.front, Some(self.back - self.front))
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let present = n.min(self.back - self.front);
        self.front += present;
        self.drop_items(self.front - present, present);
        n - present
    }
    fn count(self) -> usize {
        self.back - self.front
    }
    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }
    fn buffer_owner(&mut self) -> Option<&mut dyn BufferOwner> {
        Some(self)
    }
}

impl<T> DoubleEndedIterator for IntoIter<T> {
    fn next_back(&mut self) -> Option<T> {
        if self.front == self.back {
            return None;
        }
        self.back -= 1;
        Some(intrinsics::read(intrinsics::add(self.buffer.start.0, self.back)))
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let present = n.min(self.back - self.front);
        self.back -= present;
        self.drop_items(self.back, present);
        n - present
    }
}

unsafe impl<#[may_dangle] T> Drop for IntoIter<T> {
    fn drop(&mut self) {
        if intrinsics::needs_drop::<T>() {
            intrinsics::drop_in_place(self.rest());
        }
    }
}

impl<T> ExactSizeIterator for IntoIter<T> {}
impl<T> FusedIterator for IntoIter<T> {}
impl<T> Default for IntoIter<T> {
    fn default() -> Self {
        Vec::new().into_iter()
    }
}
impl<T> AsRef<[T]> for IntoIter<T> {
    fn as_ref(&self) -> &[T] {
        self.as_slice()
    }
}
impl<T: Clone> Clone for IntoIter<T> {
    fn clone(&self) -> Self {
        self.as_slice().to_vec().into_iter()
    }
}
impl<T: Debug> Debug for IntoIter<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IntoIter").field(&self.as_slice()).finish()
    }
}

/// While it lives the vector ends where the range starts, so forgetting it only leaks.
pub struct Drain<'a, T: 'a> {
    vec: NonNull<Vec<T>>,
    rest: Range<usize>,
    tail: Range<usize>,
    borrow: PhantomData<&'a T>,
}

unsafe impl<T: Send> Send for Drain<'_, T> {}
unsafe impl<T: Sync> Sync for Drain<'_, T> {}

impl<'a, T> Drain<'a, T> {
    pub(super) fn new(vec: &'a mut Vec<T>, range: Range<usize>) -> Self {
        let tail = range.end..vec.len;
        vec.len = range.start;
        Drain { vec: NonNull::from(vec), rest: range, tail, borrow: PhantomData }
    }
    fn at(&self, index: usize) -> *const T {
        unsafe { (*self.vec.0).buffer.at(index) }
    }
    pub fn as_slice(&self) -> &[T] {
        unsafe { &*slice_from_raw_parts(self.at(self.rest.start), self.rest.len()) }
    }
}

impl<T> Iterator for Drain<'_, T> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let index = self.rest.next()?;
        Some(intrinsics::read(self.at(index)))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl<T> DoubleEndedIterator for Drain<'_, T> {
    fn next_back(&mut self) -> Option<T> {
        let index = self.rest.next_back()?;
        Some(intrinsics::read(self.at(index)))
    }
}
impl<T> ExactSizeIterator for Drain<'_, T> {}
impl<T> FusedIterator for Drain<'_, T> {}
impl<T: Debug> Debug for Drain<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Drain").field(&self.as_slice()).finish()
    }
}

/// Moves the items in `tail` to the end of the vector, even while a panic unwinds.
struct CloseGap<'a, T> {
    vec: &'a mut Vec<T>,
    tail: Range<usize>,
}

impl<T> Drop for CloseGap<'_, T> {
    fn drop(&mut self) {
        let len = self.vec.len;
        if len != self.tail.start && !self.tail.is_empty() {
            self.vec.shift(self.tail.start, len, self.tail.len());
        }
        self.vec.len = len + self.tail.len();
    }
}

impl<T> Drop for Drain<'_, T> {
    fn drop(&mut self) {
        let rest = slice_from_raw_parts(self.at(self.rest.start), self.rest.len());
        let _gap = CloseGap { vec: unsafe { self.vec.as_mut() }, tail: self.tail.clone() };
        intrinsics::drop_in_place(rest);
    }
}

pub struct Splice<'a, I: Iterator + 'a> {
    pub(super) inner: Drain<'a, I::Item>,
    pub(super) replacement: I,
}

impl<I: Iterator> Iterator for Splice<'_, I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        self.inner.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}
impl<I: Iterator> ExactSizeIterator for Splice<'_, I> {}
mapped_iterator!(backward [I: Iterator] Splice<'_, I> => I::Item, |item| item);

impl<T> Drain<'_, T> {
    /// Writes `items` into the gap, and says whether they filled it.
    fn fill(&mut self, items: &mut impl Iterator<Item = T>) -> bool {
        let vec = unsafe { self.vec.as_mut() };
        while vec.len < self.tail.start {
            let Some(item) = items.next() else { return false };
            intrinsics::write(vec.buffer.at(vec.len), item);
            vec.len += 1;
        }
        true
    }
    fn widen_gap(&mut self, by: usize) {
        let vec = unsafe { self.vec.as_mut() };
        vec.buffer.reserve(self.tail.end, by);
        vec.shift(self.tail.start, self.tail.start + by, self.tail.len());
        self.tail = self.tail.start + by..self.tail.end + by;
    }
}

impl<I: Iterator> Drop for Splice<'_, I> {
    fn drop(&mut self) {
        let (drain, items) = (&mut self.inner, &mut self.replacement);
        for _ in &mut *drain {}
        drain.rest = 0..0;
        if drain.tail.is_empty() {
            return unsafe { drain.vec.as_mut() }.extend(items);
        }
        // What is written stays if the iterator panics, so only items that it did not promise wait aside.
        if !drain.fill(items) {
            return;
        }
        drain.widen_gap(items.size_hint().0);
        if !drain.fill(items) {
            return;
        }
        let mut unpromised = Vec::from_iter(items).into_iter();
        drain.widen_gap(unpromised.len());
        drain.fill(&mut unpromised);
    }
}

/// The vector seems empty meanwhile. It starts with `kept` items, and those from `next` to
/// `old_len` wait behind a gap.
pub struct ExtractIf<'a, T, F> {
    pub(super) vec: &'a mut Vec<T>,
    pub(super) kept: usize,
    pub(super) next: usize,
    pub(super) end: usize,
    pub(super) old_len: usize,
    pub(super) filter: F,
}

impl<T, F: FnMut(&mut T) -> bool> Iterator for ExtractIf<'_, T, F> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        while self.next < self.end {
            let item = self.vec.buffer.at(self.next);
            let extracted = (self.filter)(unsafe { &mut *item });
            self.next += 1;
            if extracted {
                return Some(intrinsics::read::<T>(item));
            }
            self.kept += 1;
            if self.kept < self.next {
                self.vec.shift(self.next - 1, self.kept - 1, 1);
            }
        }
        None
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.end - self.next))
    }
}

impl<T, F> Drop for ExtractIf<'_, T, F> {
    fn drop(&mut self) {
        self.vec.len = self.kept;
        drop(CloseGap { vec: &mut *self.vec, tail: self.next..self.old_len })
    }
}

impl<T> AsRef<[T]> for Drain<'_, T> {
    fn as_ref(&self) -> &[T] {
        self.as_slice()
    }
}

debug_unmodelled!([T: Debug, F] ExtractIf<'_, T, F>, [I: Debug + Iterator<Item = T>, T: Debug] Splice<'_, I>);

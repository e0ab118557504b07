use super::Buffer;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::{Access, FusedIterator};
use crate::marker::PhantomData;
use crate::ops::Range;
use crate::ptr::NonNull;
use crate::slice;

pub struct IntoIter<T> {
    buffer: Buffer<T>,
    front: usize,
    back: usize,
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
    fn rest(&self) -> *mut [T] {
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
    fn item_access() -> Access {
        if intrinsics::needs_drop::<T>() {
            Access::InOrder
        } else {
            Access::ByPosition
        }
    }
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
}

impl<T> DoubleEndedIterator for IntoIter<T> {
    fn next_back(&mut self) -> Option<T> {
        if self.front == self.back {
            return None;
        }
        self.back -= 1;
        Some(intrinsics::read(intrinsics::add(self.buffer.start.0, self.back)))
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
        if len != self.tail.start {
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

mapped_iterator!([I: Iterator] Splice<'_, I> => I::Item, |item| item);

impl<I: Iterator> Drop for Splice<'_, I> {
    fn drop(&mut self) {
        for _ in &mut self.inner {}
        let mut items: Vec<I::Item> = self.replacement.by_ref().collect();
        let vec = unsafe { self.inner.vec.as_mut() };
        let tail = self.inner.tail.clone();
        let start = vec.len + items.len;
        vec.reserve(items.len + tail.len());
        vec.shift(tail.start, start, tail.len());
        vec.append(&mut items);
        self.inner.tail = start..start + tail.len();
    }
}

/// The vector holds the items kept so far; those from `next` to `old_len` wait behind a gap.
pub struct ExtractIf<'a, T, F> {
    pub(super) vec: &'a mut Vec<T>,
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
            let kept = self.vec.len;
            if kept + 1 < self.next {
                self.vec.shift(self.next - 1, kept, 1);
            }
            self.vec.len = kept + 1;
        }
        None
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.end - self.next))
    }
}

impl<T, F> Drop for ExtractIf<'_, T, F> {
    fn drop(&mut self) {
        drop(CloseGap { vec: &mut *self.vec, tail: self.next..self.old_len })
    }
}

impl<T> AsRef<[T]> for Drain<'_, T> {
    fn as_ref(&self) -> &[T] {
        self.as_slice()
    }
}

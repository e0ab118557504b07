//! As in std, only the methods that hand out a slice make a reference to the whole buffer.

mod collect;
mod iter;
mod raw;
mod traits;

pub(crate) use self::collect::exact_len;
#[internal]
pub use self::collect::BufferOwner;
pub use self::iter::{Drain, ExtractIf, IntoIter, Splice};
pub(crate) use self::raw::{Buffer, Capacity};

use crate::collections::TryReserveError;
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::mem::{self, MaybeUninit};
use crate::ops::RangeBounds;
use crate::slice::bounded;

pub struct Vec<T> {
    pub(crate) buffer: Buffer<T>,
    pub(crate) len: usize,
}

#[internal]
pub fn from_array<T, const N: usize>(items: [T; N]) -> Vec<T> {
    Vec { buffer: Buffer::from_raw(intrinsics::alloc_value(items) as *const T, N), len: N }
}

#[internal]
pub fn from_elem<T: Clone>(item: T, len: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(len);
    items.resize(len, item);
    items
}

unsafe impl<#[may_dangle] T> Drop for Vec<T> {
    fn drop(&mut self) {
        if intrinsics::needs_drop::<T>() {
            intrinsics::drop_in_place(slice_from_raw_parts(self.buffer.start.0, self.len));
        }
    }
}

impl<T> Vec<T> {
    pub const fn new() -> Self {
        Vec { buffer: Buffer::new(), len: 0 }
    }
    pub fn with_capacity(capacity: usize) -> Self {
        Vec { buffer: Buffer::with_capacity(capacity), len: 0 }
    }
    pub unsafe fn from_raw_parts(ptr: *mut T, length: usize, capacity: usize) -> Self {
        if length > capacity {
            intrinsics::undefined_behavior(
                "`Vec::from_raw_parts` with a length above the capacity",
            );
        }
        Vec { buffer: Buffer::from_raw(ptr, capacity), len: length }
    }
    pub fn into_raw_parts(self) -> (*mut T, usize, usize) {
        let parts = (self.buffer.start.0 as *mut T, self.len, self.capacity());
        intrinsics::forget(self);
        parts
    }
    pub const fn capacity(&self) -> usize {
        self.buffer.room()
    }
    pub const fn len(&self) -> usize {
        self.len
    }
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }
    pub const fn as_ptr(&self) -> *const T {
        self.buffer.start.0
    }
    pub const fn as_mut_ptr(&mut self) -> *mut T {
        self.buffer.start.0 as *mut T
    }
    pub const fn as_slice(&self) -> &[T] {
        unsafe { &*(slice_from_raw_parts(self.buffer.start.0, self.len) as *const [T]) }
    }
    pub const fn as_mut_slice(&mut self) -> &mut [T] {
        unsafe { &mut *slice_from_raw_parts(self.buffer.start.0, self.len) }
    }
    pub unsafe fn set_len(&mut self, new_len: usize) {
        if new_len > self.capacity() {
            intrinsics::undefined_behavior("`Vec::set_len` above the capacity");
        }
        self.len = new_len;
    }
    pub fn spare_capacity_mut(&mut self) -> &mut [MaybeUninit<T>] {
        let start = self.buffer.at(self.len) as *const MaybeUninit<T>;
        unsafe { &mut *slice_from_raw_parts(start, self.capacity() - self.len) }
    }
    pub fn reserve(&mut self, additional: usize) {
        self.buffer.reserve(self.len, additional)
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        if additional > self.capacity() - self.len {
            self.buffer.resize(self.len.saturating_add(additional));
        }
    }
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        TryReserveError::check::<T>(self.len, additional)?;
        Ok(self.reserve(additional))
    }
    pub fn try_reserve_exact(&mut self, additional: usize) -> Result<(), TryReserveError> {
        TryReserveError::check::<T>(self.len, additional)?;
        Ok(self.reserve_exact(additional))
    }
    pub fn shrink_to_fit(&mut self) {
        self.buffer.resize(self.len)
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        if min_capacity < self.capacity() {
            self.buffer.resize(self.len.max(min_capacity));
        }
    }
    pub fn into_boxed_slice(mut self) -> Box<[T]> {
        self.shrink_to_fit();
        let (start, len, _) = self.into_raw_parts();
        unsafe { Box::from_raw(slice_from_raw_parts::<T>(start, len)) }
    }
    pub fn leak<'a>(self) -> &'a mut [T] {
        let (start, len, _) = self.into_raw_parts();
        unsafe { &mut *slice_from_raw_parts::<T>(start, len) }
    }

    pub fn push(&mut self, value: T) {
        let len = self.len;
        if len >= self.buffer.capacity.0 {
            self.buffer.reserve(len, 1);
        }
        intrinsics::write(intrinsics::add(self.buffer.start.0 as *mut T, len), value);
        self.len = len + 1;
    }
    pub fn push_mut(&mut self, value: T) -> &mut T {
        self.insert_mut(self.len, value)
    }
    pub fn pop(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some(intrinsics::read(intrinsics::add(self.buffer.start.0, self.len)))
    }
    pub fn pop_if(&mut self, predicate: impl FnOnce(&mut T) -> bool) -> Option<T> {
        if predicate(self.last_mut()?) {
            self.pop()
        } else {
            None
        }
    }
    pub fn insert(&mut self, index: usize, element: T) {
        let len = self.len;
        if index > len {
            panic!("insertion index (is {index}) should be <= len (is {len})");
        }
        self.reserve(1);
        self.shift(index, index + 1, len - index);
        intrinsics::write(self.buffer.at(index), element);
        self.len = len + 1;
    }
    pub fn insert_mut(&mut self, index: usize, element: T) -> &mut T {
        self.insert(index, element);
        unsafe { &mut *self.buffer.at(index) }
    }
    pub fn remove(&mut self, index: usize) -> T {
        let len = self.len;
        if index >= len {
            panic!("removal index (is {index}) should be < len (is {len})");
        }
        let item = intrinsics::read::<T>(self.buffer.at(index));
        self.shift(index + 1, index, len - index - 1);
        self.len = len - 1;
        item
    }
    pub fn swap_remove(&mut self, index: usize) -> T {
        let len = self.len;
        if index >= len {
            panic!("swap_remove index (is {index}) should be < len (is {len})");
        }
        let item = intrinsics::read::<T>(self.buffer.at(index));
        self.shift(len - 1, index, 1);
        self.len = len - 1;
        item
    }
    pub(crate) fn shift(&mut self, from: usize, to: usize, count: usize) {
        intrinsics::copy::<T>(self.buffer.at(from), self.buffer.at(to), count)
    }

    pub fn truncate(&mut self, len: usize) {
        if len <= self.len {
            let tail = slice_from_raw_parts::<T>(self.buffer.at(len), self.len - len);
            self.len = len;
            intrinsics::drop_in_place(tail);
        }
    }
    pub fn clear(&mut self) {
        let items: *mut [T] = self.as_mut_slice();
        self.len = 0;
        intrinsics::drop_in_place(items);
    }
    pub fn append(&mut self, other: &mut Self) {
        self.append_bytewise(other.as_slice());
        other.len = 0;
    }

    /// Appends a bitwise copy of `items`.
    pub(crate) fn append_bytewise(&mut self, items: *const [T]) {
        let (len, count) = (self.len, intrinsics::slice_len(items));
        if len + count > self.buffer.capacity.0 {
            self.buffer.reserve(len, count);
        }
        let end = intrinsics::add(self.buffer.start.0 as *mut T, len);
        intrinsics::copy_nonoverlapping(items as *const T, end, count);
        self.len = len + count;
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        let len = self.len;
        if at > len {
            panic!("`at` split index (is {at}) should be <= len (is {len})");
        }
        let mut tail = Vec::with_capacity(len - at);
        tail.append_bytewise(slice_from_raw_parts::<T>(self.buffer.at(at), len - at));
        self.len = at;
        tail
    }
    pub fn resize_with<F: FnMut() -> T>(&mut self, new_len: usize, mut f: F) {
        self.truncate(new_len);
        self.reserve(new_len - self.len);
        while self.len < new_len {
            self.push(f());
        }
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F) {
        self.retain_mut(|item| f(item))
    }
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, mut f: F) {
        for _ in self.extract_if(.., |item| !f(item)) {}
    }
    pub fn dedup_by_key<F: FnMut(&mut T) -> K, K: PartialEq>(&mut self, mut key: F) {
        self.dedup_by(|item, kept| key(item) == key(kept))
    }
    pub fn dedup_by<F: FnMut(&mut T, &mut T) -> bool>(&mut self, mut same_bucket: F) {
        if self.len < 2 {
            return;
        }
        let mut kept = self.as_mut_ptr();
        self.extract_if(1.., |item| {
            let repeats = same_bucket(item, unsafe { &mut *kept });
            if !repeats {
                kept = intrinsics::add(kept, 1);
            }
            repeats
        })
        .for_each(drop);
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_, T> {
        let range = bounded(range, self.len);
        Drain::new(self, range)
    }
    pub fn splice<R: RangeBounds<usize>, I: IntoIterator<Item = T>>(
        &mut self,
        range: R,
        replace_with: I,
    ) -> Splice<'_, I::IntoIter> {
        Splice { inner: self.drain(range), replacement: replace_with.into_iter() }
    }
    pub fn extract_if<F: FnMut(&mut T) -> bool, R: RangeBounds<usize>>(
        &mut self,
        range: R,
        filter: F,
    ) -> ExtractIf<'_, T, F> {
        let range = bounded(range, self.len);
        let old_len = mem::replace(&mut self.len, 0);
        ExtractIf {
            vec: self,
            kept: range.start,
            next: range.start,
            end: range.end,
            old_len,
            filter,
        }
    }
}

impl<T: Clone> Vec<T> {
    pub fn resize(&mut self, new_len: usize, value: T) {
        if new_len <= self.len {
            return self.truncate(new_len);
        }
        let start = self.len;
        self.reserve(new_len - start);
        if intrinsics::is_primitive::<T>() {
            self.push(value);
            return self.repeat_tail(start, new_len);
        }
        while self.len + 1 < new_len {
            self.push(value.clone());
        }
        self.push(value);
    }

    /// Fills up to `len` with bitwise copies of the items from `start` on, doubling each time.
    pub(crate) fn repeat_tail(&mut self, start: usize, len: usize) {
        while self.len < len {
            let count = (self.len - start).min(len - self.len);
            self.shift(start, self.len, count);
            self.len += count;
        }
    }
    pub fn extend_from_slice(&mut self, other: &[T]) {
        if intrinsics::is_primitive::<T>() {
            return self.append_bytewise(other);
        }
        self.reserve(other.len());
        let mut index = 0;
        while index < other.len() {
            self.push(T::clone(&other[index]));
            index += 1;
        }
    }
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, src: R) {
        let range = bounded(src, self.len);
        self.reserve(range.len());
        for index in range {
            self.push(T::clone(unsafe { &*self.buffer.at(index) }));
        }
    }
}

impl<T: PartialEq> Vec<T> {
    pub fn dedup(&mut self) {
        self.dedup_by(|item, kept| *item == *kept)
    }
}

impl<T, const N: usize> Vec<[T; N]> {
    pub fn into_flattened(self) -> Vec<T> {
        let (start, len, capacity) = self.into_raw_parts();
        Vec { buffer: Buffer::from_raw(start as *const T, capacity.wrapping_mul(N)), len: len * N }
    }
}

use crate::cmp::Ordering;
use crate::fmt::Debug;
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::Chain;
use crate::marker::PhantomData;
use crate::mem;
use crate::ops::{Index, IndexMut, Range, RangeBounds};
use crate::ptr::NonNull;
use crate::slice::{self, bounded};
use crate::vec::{self, Buffer};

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
        self.as_vec(|items| items.shrink_to(min_capacity))
    }
    fn as_vec<R, F: FnOnce(&mut Vec<T>) -> R>(&mut self, edit: F) -> R {
        let mut items = Vec::from(mem::take(self));
        let result = edit(&mut items);
        *self = VecDeque::from(items);
        result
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
        self.as_vec(|items| items.insert(index, value))
    }
    pub fn remove(&mut self, index: usize) -> Option<T> {
        self.get(index)?;
        Some(self.as_vec(|items| items.remove(index)))
    }
    pub fn truncate(&mut self, len: usize) {
        if len < self.len {
            let (first, second) = self.halves(len..self.len);
            self.len = len;
            intrinsics::drop_in_place(first);
            intrinsics::drop_in_place(second);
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
        if self.len > self.capacity() - self.head {
            self.move_to_start();
        }
        self.as_mut_slices().0
    }
    fn move_to_start(&mut self) {
        if self.head == 0 {
            return;
        }
        let (first, second) = self.halves(0..self.len);
        let mut ordered = Vec::<T>::new();
        ordered.append_bytewise(first);
        ordered.append_bytewise(second);
        (ordered.len, self.head) = (0, 0);
        intrinsics::copy(ordered.as_ptr(), self.buffer.at(0), self.len);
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
        let range = bounded(range, self.len);
        let tail = Vec::from(self.split_off(range.end));
        let inner = Vec::from(self.split_off(range.start)).into_iter();
        Drain { inner, tail, deque: NonNull::from_mut(self), borrow: PhantomData }
    }
    pub fn split_off(&mut self, at: usize) -> Self {
        assert!(at <= self.len, "`at` out of bounds");
        VecDeque::from(self.as_vec(|items| items.split_off(at)))
    }
    pub fn append(&mut self, other: &mut Self) {
        self.reserve(other.len);
        while let Some(item) = other.pop_front() {
            self.push_back(item);
        }
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F) {
        self.retain_mut(|item| f(item))
    }
    pub fn retain_mut<F: FnMut(&mut T) -> bool>(&mut self, mut f: F) {
        let mut kept = 0;
        for index in 0..self.len {
            if f(&mut self[index]) {
                self.swap(kept, index);
                kept += 1;
            }
        }
        self.truncate(kept);
    }
    pub fn resize_with(&mut self, new_len: usize, mut generator: impl FnMut() -> T) {
        self.truncate(new_len);
        while self.len < new_len {
            self.push_back(generator());
        }
    }
    pub fn rotate_left(&mut self, n: usize) {
        assert!(n <= self.len());
        for _ in 0..n {
            let item = self.pop_front().unwrap();
            self.push_back(item);
        }
    }
    pub fn rotate_right(&mut self, n: usize) {
        assert!(n <= self.len());
        for _ in 0..n {
            let item = self.pop_back().unwrap();
            self.push_front(item);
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
        Vec::from_iter(self).binary_search_by(|item| f(*item))
    }
    pub fn binary_search_by_key<'a, B: Ord, F: FnMut(&'a T) -> B>(
        &'a self,
        b: &B,
        mut f: F,
    ) -> Result<usize, usize> {
        self.binary_search_by(|item| B::cmp(&f(item), b))
    }
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, mut pred: P) -> usize {
        Vec::from_iter(self).partition_point(|item| pred(*item))
    }
}

impl<T: Clone> VecDeque<T> {
    pub fn resize(&mut self, new_len: usize, value: T) {
        self.as_vec(|items| items.resize(new_len, value))
    }
}

pub struct Iter<'a, T: 'a> {
    inner: Chain<slice::Iter<'a, T>, slice::Iter<'a, T>>,
}
pub struct IterMut<'a, T: 'a> {
    inner: Chain<slice::IterMut<'a, T>, slice::IterMut<'a, T>>,
}
#[derive(Clone)]
pub struct IntoIter<T> {
    inner: vec::IntoIter<T>,
}

/// It holds the items behind the range too, so forgetting it loses them, as in std.
pub struct Drain<'a, T: 'a> {
    inner: vec::IntoIter<T>,
    tail: Vec<T>,
    deque: NonNull<VecDeque<T>>,
    borrow: PhantomData<&'a T>,
}

unsafe impl<T: Send> Send for Drain<'_, T> {}
unsafe impl<T: Sync> Sync for Drain<'_, T> {}

impl<T> Drop for Drain<'_, T> {
    fn drop(&mut self) {
        unsafe { self.deque.as_mut() }.extend(self.tail.drain(..))
    }
}

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |item| item);
mapped_iterator!(['a, T] IterMut<'a, T> => &'a mut T, |item| item);
mapped_iterator!([T] IntoIter<T> => T, |item| item);
mapped_iterator!([T] Drain<'_, T> => T, |item| item);
clone_inner!([T] Iter<'_, T>);
compare_by_items!(VecDeque<T>);
collects_by!(push_back for VecDeque<T>);
debug_as_list!([T: Debug] VecDeque<T>, |deque| deque.iter());

macro_rules! equals_slice {
    ([$($generics:tt)*] $Slice:ty) => {
        impl<T: PartialEq<U>, U, $($generics)*> PartialEq<$Slice> for VecDeque<T> {
            fn eq(&self, other: &$Slice) -> bool {
                self.iter().eq(other.iter())
            }
        }
    };
}

equals_slice!([] Vec<U>);
equals_slice!([] & [U]);
equals_slice!([const N: usize] [U; N]);
equals_slice!([const N: usize] &[U; N]);

impl<T: Clone> Clone for VecDeque<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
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
        deque.move_to_start();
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
        IntoIter { inner: Vec::from(self).into_iter() }
    }
}

into_iterator!(['a, T] &'a VecDeque<T> => Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut VecDeque<T> => IterMut<'a, T>, &'a mut T, iter_mut);

debug_unmodelled!([T: Debug] Iter<'_, T>, [T: Debug] IterMut<'_, T>, [T: Debug] IntoIter<T>);

use crate::fmt::Debug;
use crate::num::NonZero;
use crate::ops::{Deref, DerefMut};
use crate::{intrinsics, slice, vec};

pub struct BinaryHeap<T> {
    items: Vec<T>,
}

impl<T> BinaryHeap<T> {
    pub const fn new() -> BinaryHeap<T> {
        BinaryHeap { items: Vec::new() }
    }
    pub fn with_capacity(capacity: usize) -> BinaryHeap<T> {
        BinaryHeap { items: Vec::with_capacity(capacity) }
    }
    pub fn peek(&self) -> Option<&T> {
        self.items.first()
    }
    pub fn len(&self) -> usize {
        self.items.len()
    }
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
    pub fn capacity(&self) -> usize {
        self.items.capacity()
    }
    pub fn reserve(&mut self, additional: usize) {
        self.items.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit()
    }
    pub fn clear(&mut self) {
        self.items.clear()
    }
    fn show_order(&self) {
        if self.len() > 2 {
            intrinsics::unspecified("the order inside a binary heap");
        }
    }
    pub fn as_slice(&self) -> &[T] {
        self.show_order();
        &self.items
    }
    pub fn into_vec(self) -> Vec<T> {
        self.show_order();
        self.items
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { inner: self.as_slice().iter() }
    }
    pub fn drain(&mut self) -> Drain<'_, T> {
        self.show_order();
        Drain { inner: self.items.drain(..) }
    }
}

impl<T: Ord> BinaryHeap<T> {
    pub fn push(&mut self, item: T) {
        self.items.push(item);
        self.raise(self.len() - 1);
    }
    pub fn pop(&mut self) -> Option<T> {
        if self.is_empty() {
            return None;
        }
        let top = self.items.swap_remove(0);
        // Going to the bottom and back up breaks ties as std does.
        let mut at = 0;
        while let Some(child) = self.greater_child(at, self.len()) {
            self.items.swap(at, child);
            at = child;
        }
        self.raise(at);
        Some(top)
    }
    pub fn peek_mut(&mut self) -> Option<PeekMut<'_, T>> {
        if self.is_empty() {
            None
        } else {
            Some(PeekMut { heap: self, full_len: None })
        }
    }
    pub fn append(&mut self, other: &mut Self) {
        if self.len() < other.len() {
            crate::mem::swap(self, other);
        }
        let unordered = Unordered { from: self.len(), heap: self };
        unordered.heap.items.append(&mut other.items);
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F) {
        let mut unordered = Unordered { from: self.len(), heap: self };
        let mut index = 0;
        unordered.heap.items.retain(|item| {
            let kept = f(item);
            if !kept {
                unordered.from = unordered.from.min(index);
            }
            index += 1;
            kept
        });
    }
    pub fn into_sorted_vec(mut self) -> Vec<T> {
        for end in (1..self.len()).rev() {
            self.items.swap(0, end);
            self.lower(0, end);
        }
        self.items
    }

    fn greater_child(&self, at: usize, end: usize) -> Option<usize> {
        let left = 2 * at + 1;
        if left >= end {
            return None;
        }
        Some(left + (left + 1 < end && self.items[left] <= self.items[left + 1]) as usize)
    }
    fn raise(&mut self, mut at: usize) {
        while at > 0 && !(self.items[at] <= self.items[(at - 1) / 2]) {
            self.items.swap(at, (at - 1) / 2);
            at = (at - 1) / 2;
        }
    }
    fn lower(&mut self, mut at: usize, end: usize) {
        while let Some(child) = self.greater_child(at, end) {
            let (item, below) = (&self.items[at], &self.items[child]);
            let settled = if 2 * at + 2 < end { *item >= *below } else { !(*item < *below) };
            if settled {
                break;
            }
            self.items.swap(at, child);
            at = child;
        }
    }
    fn restore(&mut self) {
        for at in (0..self.len() / 2).rev() {
            self.lower(at, self.len());
        }
    }
}

/// Puts the items `from` an index on in order when it drops, even while a panic unwinds.
struct Unordered<'a, T: Ord> {
    heap: &'a mut BinaryHeap<T>,
    from: usize,
}

impl<T: Ord> Drop for Unordered<'_, T> {
    fn drop(&mut self) {
        let len = self.heap.len();
        let added = len - self.from;
        if added == 0 {
            return;
        }
        // Starting afresh costs two comparisons an item, and raising one costs the heap's height.
        if self.from < added || 2 * len < added * self.from.ilog2().min(11) as usize {
            return self.heap.restore();
        }
        for at in self.from..len {
            self.heap.raise(at);
        }
    }
}

/// Once the top may have changed, the heap seems to hold no other item, so forgetting it only leaks.
pub struct PeekMut<'a, T: 'a + Ord> {
    heap: &'a mut BinaryHeap<T>,
    full_len: Option<NonZero<usize>>,
}

impl<'a, T: Ord> PeekMut<'a, T> {
    pub fn pop(mut this: PeekMut<'a, T>) -> T {
        this.show_all();
        this.heap.pop().unwrap()
    }
    fn show_all(&mut self) -> bool {
        let Some(len) = self.full_len.take() else { return false };
        self.heap.items.len = len.get();
        true
    }
}
impl<T: Ord> Deref for PeekMut<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.heap.items[0]
    }
}
impl<T: Ord> DerefMut for PeekMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        if self.heap.len() > 1 {
            self.full_len = NonZero::new(self.heap.len());
            self.heap.items.len = 1;
        }
        &mut self.heap.items[0]
    }
}
impl<T: Ord> Drop for PeekMut<'_, T> {
    fn drop(&mut self) {
        if self.show_all() {
            self.heap.lower(0, self.heap.len())
        }
    }
}

pub struct Iter<'a, T: 'a> {
    inner: slice::Iter<'a, T>,
}
#[derive(Clone)]
pub struct IntoIter<T> {
    inner: vec::IntoIter<T>,
}
pub struct Drain<'a, T: 'a> {
    inner: vec::Drain<'a, T>,
}

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |item| item);
mapped_iterator!([T] IntoIter<T> => T, |item| item);
mapped_iterator!([T] Drain<'_, T> => T, |item| item);
clone_inner!([T] Iter<'_, T>);
default_inner!([T] Iter<'_, T>, [T] IntoIter<T>);
debug_unmodelled!([T: Debug] Iter<'_, T>, [T: Debug] IntoIter<T>, [T: Debug] Drain<'_, T>, [T: Ord + Debug] PeekMut<'_, T>);
collects_items!(BinaryHeap<T: Ord>);
debug_as_list!([T: Debug] BinaryHeap<T>, |heap| heap.iter());

impl<T: Clone> Clone for BinaryHeap<T> {
    fn clone(&self) -> Self {
        BinaryHeap { items: self.items.clone() }
    }
    fn clone_from(&mut self, source: &Self) {
        self.items.clone_from(&source.items)
    }
}
impl<T: Ord> Extend<T> for BinaryHeap<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        let unordered = Unordered { from: self.len(), heap: self };
        unordered.heap.items.extend(iter);
    }
    fn expect_items(&mut self, count: usize) {
        self.reserve(count)
    }
}
impl<T: Ord> From<Vec<T>> for BinaryHeap<T> {
    fn from(items: Vec<T>) -> Self {
        let mut heap = BinaryHeap { items };
        heap.restore();
        heap
    }
}
impl<T> From<BinaryHeap<T>> for Vec<T> {
    fn from(heap: BinaryHeap<T>) -> Self {
        heap.into_vec()
    }
}
impl<T: Ord> FromIterator<T> for BinaryHeap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        BinaryHeap::from(Vec::from_iter(iter))
    }
}
impl<T> IntoIterator for BinaryHeap<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self.into_vec().into_iter() }
    }
}

into_iterator!(['a, T] &'a BinaryHeap<T> => Iter<'a, T>, &'a T, iter);

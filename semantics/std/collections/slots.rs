//! The storage of both maps. It is reached by raw pointers, so that using one entry leaves
//! pointers to the others valid.

use crate::intrinsics;

pub(super) const EMPTY: u64 = 0;
/// A hash table's search goes on past such a slot.
pub(super) const VACATED: u64 = 1;
/// Set in the state of a slot with an entry. A hash table keeps the hash in the other bits.
pub(super) const FULL: u64 = 2;

#[derive(Clone)]
pub(super) struct Slot<K, V> {
    pub(super) state: u64,
    pub(super) entry: Option<(K, V)>,
}

pub(super) fn key<'a, K, V>(slot: *const Slot<K, V>) -> &'a K {
    match unsafe { &(*slot).entry } {
        Some((key, _)) => key,
        None => unreachable!(),
    }
}
pub(super) fn pair<'a, K, V>(slot: *const Slot<K, V>) -> (&'a K, &'a V) {
    match unsafe { &(*slot).entry } {
        Some((key, value)) => (key, value),
        None => unreachable!(),
    }
}
pub(super) fn pair_mut<'a, K, V>(slot: *mut Slot<K, V>) -> (&'a K, &'a mut V) {
    match unsafe { &mut (*slot).entry } {
        Some((key, value)) => (key, value),
        None => unreachable!(),
    }
}
pub(super) fn replace_key<K, V>(slot: *mut Slot<K, V>, new: K) -> K {
    match unsafe { &mut (*slot).entry } {
        Some((key, _)) => crate::mem::replace(key, new),
        None => unreachable!(),
    }
}
pub(super) fn take<K, V>(slot: *mut Slot<K, V>) -> (K, V) {
    unsafe {
        (*slot).state = VACATED;
        (*slot).entry.take().unwrap()
    }
}

/// Yields the `len` full slots from `front` up to `back`.
pub(super) struct Cursor<K, V> {
    front: *const Slot<K, V>,
    back: *const Slot<K, V>,
    len: usize,
}

// The iterators around it say what they borrow or own.
unsafe impl<K, V> Send for Cursor<K, V> {}
unsafe impl<K, V> Sync for Cursor<K, V> {}

impl<K, V> Cursor<K, V> {
    pub(super) fn new(slots: &Vec<Slot<K, V>>, start: usize, end: usize, len: usize) -> Self {
        Cursor { front: slots.buffer.at(start), back: slots.buffer.at(end), len }
    }
}

impl<K, V> Clone for Cursor<K, V> {
    fn clone(&self) -> Self {
        Cursor { front: self.front, back: self.back, len: self.len }
    }
}

impl<K, V> Iterator for Cursor<K, V> {
    type Item = *mut Slot<K, V>;
    fn next(&mut self) -> Option<*mut Slot<K, V>> {
        while self.len > 0 {
            let slot = self.front;
            self.front = intrinsics::add(slot, 1);
            if unsafe { (*slot).state } >= FULL {
                self.len -= 1;
                return Some(slot as *mut Slot<K, V>);
            }
        }
        None
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

/// Only for slots without gaps.
impl<K, V> DoubleEndedIterator for Cursor<K, V> {
    fn next_back(&mut self) -> Option<*mut Slot<K, V>> {
        self.len = self.len.checked_sub(1)?;
        self.back = intrinsics::sub(self.back, 1);
        Some(self.back as *mut Slot<K, V>)
    }
}

impl<K, V> Default for Cursor<K, V> {
    fn default() -> Self {
        Cursor { front: crate::ptr::null(), back: crate::ptr::null(), len: 0 }
    }
}

//! Filling a vector from an iterator, with std's capacities and its reuse of buffers.

use super::{Buffer, IntoIter};
use crate::intrinsics::{self, align_of, has_exact_hint, size_of, slice_from_raw_parts, type_id};
use crate::mem;
use crate::rt::panic_str;

/// A vector's iterator, whose buffer can take new items where the old ones were.
#[internal]
pub trait BufferOwner {
    fn room(&self) -> Room;
    /// Drops the items that are left, and no longer owns the buffer.
    fn abandon(&mut self);
}

#[internal]
pub struct Room {
    start: *mut u8,
    capacity: usize,
    item_size: usize,
    align: usize,
    has_copies: bool,
}

impl<T> BufferOwner for IntoIter<T> {
    fn room(&self) -> Room {
        Room {
            start: self.buffer.start.0 as *mut u8,
            capacity: self.buffer.capacity.0,
            item_size: size_of::<T>(),
            align: align_of::<T>(),
            has_copies: intrinsics::is_copy::<T>(),
        }
    }
    fn abandon(&mut self) {
        let rest = self.rest();
        (self.front, self.back) = (0, 0);
        intrinsics::forget(mem::replace(&mut self.buffer, Buffer::new()));
        intrinsics::drop_in_place(rest);
    }
}

impl<T> IntoIter<T> {
    /// What is left keeps the buffer, unless that is mostly empty.
    fn into_vec(mut self) -> Vec<T> {
        let (front, len) = (self.front, self.back - self.front);
        let mut items = Vec::new();
        if front > 0 && len < self.buffer.capacity.0 / 2 {
            items.append_bytewise(self.rest());
        } else {
            items = Vec { buffer: mem::replace(&mut self.buffer, Buffer::new()), len };
            if front > 0 {
                items.shift(front, 0, len);
            }
        }
        (self.front, self.back) = (0, 0);
        items
    }
}

/// The items written so far, which a panic drops.
struct Written<T> {
    start: *mut T,
    len: usize,
}

impl<T> Drop for Written<T> {
    fn drop(&mut self) {
        intrinsics::drop_in_place(slice_from_raw_parts::<T>(self.start, self.len))
    }
}

fn collect_in_place<T, I: Iterator<Item = T>>(mut iter: I, room: Room) -> Vec<T> {
    let mut written = Written { start: room.start as *mut T, len: 0 };
    let counted = room.has_copies && has_exact_hint::<I>();
    let most = if counted { iter.size_hint().0 } else { usize::MAX };
    while written.len < most {
        let Some(item) = iter.next_in_fold() else { break };
        intrinsics::write(intrinsics::add(written.start, written.len), item);
        written.len += 1;
    }
    let bytes = room.capacity * room.item_size;
    let capacity = bytes / size_of::<T>();
    let mut items =
        Vec { buffer: Buffer::from_raw(written.start, capacity), len: mem::take(&mut written.len) };
    iter.buffer_owner().unwrap().abandon();
    if bytes % size_of::<T>() != 0 {
        let start = intrinsics::realloc(room.start, bytes, room.align, capacity * size_of::<T>());
        items.buffer.start.0 = start as *const T;
    }
    items
}

impl<T> FromIterator<T> for Vec<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut iter = iter.into_iter();
        if let Some(owner) = iter.buffer_owner() {
            let room = owner.room();
            if type_id::<I::IntoIter>() == type_id::<IntoIter<T>>() {
                let plain = intrinsics::read(&raw const iter as *const IntoIter<T>);
                intrinsics::forget(iter);
                return plain.into_vec();
            }
            if room.align == align_of::<T>() && (1..=room.item_size).contains(&size_of::<T>()) {
                return collect_in_place(iter, room);
            }
        }
        let mut items;
        if has_exact_hint::<I::IntoIter>() {
            items = Vec::with_capacity(exact_len(&iter));
        } else {
            let Some(first) = iter.next() else { return Vec::new() };
            let expected = intrinsics::saturating_add(iter.size_hint().0, 1);
            items = Vec::new();
            items.buffer.reserve(0, expected);
            items.push(first);
        }
        items.push_all(iter);
        items
    }
}

pub(crate) fn exact_len<I: Iterator>(iter: &I) -> usize {
    match iter.size_hint().1 {
        Some(len) => len,
        None => panic_str("capacity overflow"),
    }
}

impl<T> Vec<T> {
    fn push_all<I: Iterator<Item = T>>(&mut self, mut iter: I) {
        if has_exact_hint::<I>() {
            self.buffer.reserve(self.len, exact_len(&iter));
            return iter.fold((), |(), item| self.push(item));
        }
        while let Some(item) = iter.next() {
            if self.len == self.capacity() {
                self.reserve(intrinsics::saturating_add(iter.size_hint().0, 1));
            }
            self.push(item);
        }
    }
}

impl<T> Extend<T> for Vec<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        self.push_all(iter.into_iter())
    }
    fn expect_items(&mut self, count: usize) {
        self.reserve(count)
    }
}
impl<'a, T: Copy + 'a> Extend<&'a T> for Vec<T> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, iter: I) {
        self.push_all(iter.into_iter().copied())
    }
    fn expect_items(&mut self, count: usize) {
        self.reserve(count)
    }
}

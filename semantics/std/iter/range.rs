use super::FusedIterator;
use crate::ops::{Range, RangeFrom, RangeInclusive};
use crate::rt::panic_str;

/// The types whose ranges iterate. They go by value, so that a loop's step retags nothing.
#[internal]
pub trait Step: Copy + PartialOrd {
    const LAST: Self;
    fn precedes(self, other: Self) -> bool;
    /// Moves by `count` values, which wraps around: `!0` is one step back.
    fn moved_by(self, count: u128) -> Self;
    fn successor(self) -> Self;
    /// For an `other` that does not precede `self`.
    fn distance_to(self, other: Self) -> u128;
}

macro_rules! step {
    ($($t:ident)*) => {$(
        impl Step for $t {
            const LAST: $t = $t::MAX;
            fn precedes(self, other: $t) -> bool {
                self < other
            }
            fn moved_by(self, count: u128) -> $t {
                self.wrapping_add(count as $t)
            }
            fn successor(self) -> $t {
                self + 1
            }
            fn distance_to(self, other: $t) -> u128 {
                self.abs_diff(other) as u128
            }
        }
    )*};
}

step!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

const SURROGATES: u32 = 0x800;

fn rank(c: char) -> u32 {
    if c > '\u{d7ff}' {
        c as u32 - SURROGATES
    } else {
        c as u32
    }
}

impl Step for char {
    const LAST: char = char::MAX;
    fn precedes(self, other: char) -> bool {
        self < other
    }
    fn moved_by(self, count: u128) -> char {
        let rank = rank(self).wrapping_add(count as u32);
        char::from_u32(if rank > 0xd7ff { rank + SURROGATES } else { rank })
            .expect("overflow in `Step::forward`")
    }
    fn successor(self) -> char {
        self.moved_by(1)
    }
    fn distance_to(self, other: char) -> u128 {
        (rank(other) - rank(self)) as u128
    }
}

fn hint(len: u128) -> (usize, Option<usize>) {
    if len >> 64 == 0 {
        (len as usize, Some(len as usize))
    } else {
        (usize::MAX, None)
    }
}

fn distance<A: Step>(start: A, end: A) -> u128 {
    if A::precedes(start, end) {
        A::distance_to(start, end)
    } else {
        0
    }
}

impl<A: Step> Iterator for Range<A> {
    type Item = A;
    fn next(&mut self) -> Option<A> {
        let item = self.start;
        if A::precedes(item, self.end) {
            self.start = A::successor(item);
            Some(item)
        } else {
            None
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        hint(distance(self.start, self.end))
    }
    fn count(self) -> usize {
        self.size_hint().1.expect("count overflowed usize")
    }
    fn last(mut self) -> Option<A> {
        self.next_back()
    }
    fn nth(&mut self, n: usize) -> Option<A> {
        self.start = if (n as u128) < distance(self.start, self.end) {
            A::moved_by(self.start, n as u128)
        } else {
            self.end
        };
        self.next()
    }
    fn pass_over(&mut self, n: usize) -> usize {
        let present = distance(self.start, self.end).min(n as u128);
        self.start = A::moved_by(self.start, present);
        n - present as usize
    }
    fn min(mut self) -> Option<A>
    where
        A: Ord,
    {
        self.next()
    }
    fn max(mut self) -> Option<A>
    where
        A: Ord,
    {
        self.next_back()
    }
}

impl<A: Step> DoubleEndedIterator for Range<A> {
    fn next_back(&mut self) -> Option<A> {
        if A::precedes(self.start, self.end) {
            self.end = A::moved_by(self.end, !0);
            Some(self.end)
        } else {
            None
        }
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let present = distance(self.start, self.end).min(n as u128);
        self.end = A::moved_by(self.end, present.wrapping_neg());
        n - present as usize
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        if self.pass_over_back(n) > 0 {
            self.end = self.start;
        }
        self.next_back()
    }
}

impl<A: Step> Iterator for RangeInclusive<A> {
    type Item = A;
    fn next(&mut self) -> Option<A> {
        let item = self.start;
        if self.exhausted {
            return None;
        }
        if A::precedes(item, self.end) {
            self.start = A::successor(item);
        } else if A::precedes(self.end, item) {
            return None;
        } else {
            self.exhausted = true;
        }
        Some(item)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        hint(if self.is_empty() { 0 } else { distance(self.start, self.end).saturating_add(1) })
    }
    fn count(self) -> usize {
        self.size_hint().1.expect("count overflowed usize")
    }
    fn last(mut self) -> Option<A> {
        self.next_back()
    }
    fn nth(&mut self, n: usize) -> Option<A> {
        if self.is_empty() {
            return None;
        }
        if n as u128 > distance(self.start, self.end) {
            (self.start, self.exhausted) = (self.end, true);
        } else {
            self.start = A::moved_by(self.start, n as u128);
        }
        self.next()
    }
    fn min(mut self) -> Option<A>
    where
        A: Ord,
    {
        self.next()
    }
    fn max(mut self) -> Option<A>
    where
        A: Ord,
    {
        self.next_back()
    }
}

impl<A: Step> DoubleEndedIterator for RangeInclusive<A> {
    fn next_back(&mut self) -> Option<A> {
        let item = self.end;
        if self.exhausted || A::precedes(item, self.start) {
            return None;
        }
        if A::precedes(self.start, item) {
            self.end = A::moved_by(item, !0);
        } else {
            self.exhausted = true;
        }
        Some(item)
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        if self.is_empty() {
            return None;
        }
        if n as u128 > distance(self.start, self.end) {
            (self.end, self.exhausted) = (self.start, true);
        } else {
            self.end = A::moved_by(self.end, (n as u128).wrapping_neg());
        }
        self.next_back()
    }
}

impl<A: Step> Iterator for RangeFrom<A> {
    type Item = A;
    fn next(&mut self) -> Option<A> {
        let item = self.start;
        self.start = A::successor(item);
        Some(item)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
    fn nth(&mut self, n: usize) -> Option<A> {
        if n as u128 > distance(self.start, A::LAST) {
            panic_str("attempt to add with overflow");
        }
        self.start = A::moved_by(self.start, n as u128);
        self.next()
    }
}

impl<A: Step> FusedIterator for Range<A> {}
impl<A: Step> FusedIterator for RangeInclusive<A> {}
impl<A: Step> FusedIterator for RangeFrom<A> {}

macro_rules! exact_size {
    ($Range:ident: $($t:ident)*) => {$(
        impl ExactSizeIterator for $Range<$t> {}
    )*};
}

exact_size!(Range: usize u8 u16 u32 isize i8 i16 i32);
exact_size!(RangeInclusive: u8 u16 i8 i16);

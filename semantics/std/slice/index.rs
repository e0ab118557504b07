use crate::intrinsics::{self, slice_from_raw_parts, slice_len};
use crate::ops::Bound::{self, Excluded, Included, Unbounded};
use crate::ops::{
    Index, IndexMut, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo,
    RangeToInclusive,
};

pub trait SliceIndex<T: ?Sized> {
    type Output: ?Sized;
    #[internal]
    fn fits(&self, slice: *const T) -> bool;
    #[internal]
    fn select(self, slice: &T) -> &Self::Output;
    #[internal]
    fn select_mut(self, slice: &mut T) -> &mut Self::Output;
    #[internal]
    fn select_unchecked(self, slice: *mut T) -> *mut Self::Output;
}

impl<T, I: SliceIndex<[T]>> Index<I> for [T] {
    type Output = I::Output;
    fn index(&self, index: I) -> &I::Output {
        I::select(index, self)
    }
}
impl<T, I: SliceIndex<[T]>> IndexMut<I> for [T] {
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        I::select_mut(index, self)
    }
}

impl<T> SliceIndex<[T]> for usize {
    type Output = T;
    fn fits(&self, slice: *const [T]) -> bool {
        *self < slice_len(slice)
    }
    fn select(self, slice: &[T]) -> &T {
        &slice[self]
    }
    fn select_mut(self, slice: &mut [T]) -> &mut T {
        &mut slice[self]
    }
    fn select_unchecked(self, slice: *mut [T]) -> *mut T {
        if self >= slice_len::<[T]>(slice) {
            intrinsics::undefined_behavior("`get_unchecked` with an index out of bounds");
        }
        intrinsics::add(slice as *mut T, self)
    }
}

/// A range's half-open bounds in a sequence of `len` items, and whether its end was inclusive.
pub(crate) fn half_open<R: RangeBounds<usize>>(range: &R, len: usize) -> (usize, usize, bool) {
    let start = match range.start_bound() {
        Included(&start) => start,
        Excluded(&start) => start.saturating_add(1),
        Unbounded => 0,
    };
    match range.end_bound() {
        Included(&end) => (start, end.saturating_add(1), true),
        Excluded(&end) => (start, end, false),
        Unbounded => (start, len, false),
    }
}

fn out_of_range(start: usize, end: usize, inclusive: bool, len: usize) -> ! {
    if start > len {
        panic!("range start index {start} out of range for slice of length {len}");
    }
    if end > len {
        let end = if inclusive && end < usize::MAX { end - 1 } else { end };
        panic!("range end index {end} out of range for slice of length {len}");
    }
    panic!("slice index starts at {start} but ends at {end}")
}

/// Checks a range that a method such as `drain` takes. Unlike indexing, it blames the end first.
pub(crate) fn bounded<R: RangeBounds<usize>>(range: R, len: usize) -> Range<usize> {
    let (start, end, inclusive) = half_open(&range, len);
    if end > len {
        out_of_range(0, end, inclusive, len);
    }
    if start > end {
        out_of_range(start, end, inclusive, len);
    }
    start..end
}

fn part<T>(slice: *const [T], (start, end, inclusive): (usize, usize, bool)) -> *mut [T] {
    if start > end || end > slice_len(slice) {
        out_of_range(start, end, inclusive, slice_len(slice));
    }
    slice_from_raw_parts(intrinsics::add(slice as *const T, start), end - start)
}

macro_rules! range_index {
    ($($Range:ty),*) => {$(
        impl<T> SliceIndex<[T]> for $Range {
            type Output = [T];
            fn fits(&self, slice: *const [T]) -> bool {
                let (start, end, _) = half_open(self, slice_len(slice));
                start <= end && end <= slice_len(slice)
            }
            fn select(self, slice: &[T]) -> &[T] {
                unsafe { &*(part::<T>(slice, half_open(&self, slice.len())) as *const [T]) }
            }
            fn select_mut(self, slice: &mut [T]) -> &mut [T] {
                let slice: *mut [T] = slice;
                unsafe { &mut *part::<T>(slice, half_open(&self, slice.len())) }
            }
            fn select_unchecked(self, slice: *mut [T]) -> *mut [T] {
                if !<Self as SliceIndex<[T]>>::fits(&self, slice) {
                    intrinsics::undefined_behavior("`get_unchecked` with a range out of bounds");
                }
                part::<T>(slice, half_open(&self, slice.len()))
            }
        }

        impl SliceIndex<str> for $Range {
            type Output = str;
            fn fits(&self, text: *const str) -> bool {
                crate::str::is_part(unsafe { &*text }, half_open(self, slice_len(text)))
            }
            fn select(self, text: &str) -> &str {
                let bounds = crate::str::checked_part(text, half_open(&self, text.len()));
                unsafe { &*(part(text as *const str as *const [u8], bounds) as *const str) }
            }
            fn select_mut(self, text: &mut str) -> &mut str {
                let bounds = crate::str::checked_part(text, half_open(&self, text.len()));
                unsafe { &mut *(part(text as *mut str as *const [u8], bounds) as *mut str) }
            }
            fn select_unchecked(self, text: *mut str) -> *mut str {
                <Self as SliceIndex<[u8]>>::select_unchecked(self, text as *mut [u8]) as *mut str
            }
        }
    )*};
}

range_index!(Range<usize>, RangeFrom<usize>, RangeTo<usize>, RangeFull);
range_index!(RangeInclusive<usize>, RangeToInclusive<usize>, (Bound<usize>, Bound<usize>));

#[internal]
pub trait DisjointIndex {
    fn extent(&self) -> Range<usize>;
}

impl DisjointIndex for usize {
    fn extent(&self) -> Range<usize> {
        *self..*self + 1
    }
}
impl DisjointIndex for Range<usize> {
    fn extent(&self) -> Range<usize> {
        self.clone()
    }
}
impl DisjointIndex for RangeInclusive<usize> {
    fn extent(&self) -> Range<usize> {
        self.start..self.end + 1
    }
}

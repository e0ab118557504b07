mod index;
mod iter;
mod owned;
mod parts;
mod sort;

pub(crate) use self::index::bounded;
pub use self::index::SliceIndex;
pub use self::iter::*;
#[internal]
pub use self::owned::{Concat, Join};
pub use self::parts::*;

use crate::cmp::Ordering::{self, Equal};
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics::{self, slice_from_raw_parts, slice_len};
use crate::marker::PhantomData;
use crate::ops::{Range, RangeBounds};
use crate::ptr::NonNull;

pub const unsafe fn from_raw_parts<'a, T>(data: *const T, len: usize) -> &'a [T] {
    &*(slice_from_raw_parts(data, len) as *const [T])
}
pub const unsafe fn from_raw_parts_mut<'a, T>(data: *mut T, len: usize) -> &'a mut [T] {
    &mut *slice_from_raw_parts::<T>(data, len)
}
pub const fn from_ref<T>(s: &T) -> &[T] {
    unsafe { from_raw_parts::<T>(s, 1) }
}
pub const fn from_mut<T>(s: &mut T) -> &mut [T] {
    unsafe { from_raw_parts_mut::<T>(s, 1) }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum GetDisjointMutError {
    IndexOutOfBounds,
    OverlappingIndices,
}

impl fmt::Display for GetDisjointMutError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::IndexOutOfBounds => "an index is out of bounds",
            Self::OverlappingIndices => "there were overlapping indices",
        })
    }
}
impl crate::error::Error for GetDisjointMutError {}

impl<T> [T] {
    pub const fn len(&self) -> usize {
        slice_len::<[T]>(self)
    }
    pub const fn is_empty(&self) -> bool {
        slice_len::<[T]>(self) == 0
    }
    pub const fn as_ptr(&self) -> *const T {
        self as *const [T] as *const T
    }
    pub const fn as_mut_ptr(&mut self) -> *mut T {
        self as *mut [T] as *mut T
    }
    pub const fn as_ptr_range(&self) -> Range<*const T> {
        let start = self.as_ptr();
        start..intrinsics::add(start, self.len())
    }
    pub const fn as_mut_ptr_range(&mut self) -> Range<*mut T> {
        let len = self.len();
        let start = self.as_mut_ptr();
        start..intrinsics::add(start, len)
    }
    pub const fn first(&self) -> Option<&T> {
        if let [first, ..] = self {
            Some(first)
        } else {
            None
        }
    }
    pub const fn first_mut(&mut self) -> Option<&mut T> {
        if let [first, ..] = self {
            Some(first)
        } else {
            None
        }
    }
    pub const fn last(&self) -> Option<&T> {
        if let [.., last] = self {
            Some(last)
        } else {
            None
        }
    }
    pub const fn last_mut(&mut self) -> Option<&mut T> {
        if let [.., last] = self {
            Some(last)
        } else {
            None
        }
    }
    pub const fn split_first(&self) -> Option<(&T, &[T])> {
        if let [first, rest @ ..] = self {
            Some((first, rest))
        } else {
            None
        }
    }
    pub const fn split_first_mut(&mut self) -> Option<(&mut T, &mut [T])> {
        if let [first, rest @ ..] = self {
            Some((first, rest))
        } else {
            None
        }
    }
    pub const fn split_last(&self) -> Option<(&T, &[T])> {
        if let [rest @ .., last] = self {
            Some((last, rest))
        } else {
            None
        }
    }
    pub const fn split_last_mut(&mut self) -> Option<(&mut T, &mut [T])> {
        if let [rest @ .., last] = self {
            Some((last, rest))
        } else {
            None
        }
    }
    pub const fn first_chunk<const N: usize>(&self) -> Option<&[T; N]> {
        if self.len() < N {
            None
        } else {
            Some(unsafe { &*(self.as_ptr() as *const [T; N]) })
        }
    }
    pub const fn last_chunk<const N: usize>(&self) -> Option<&[T; N]> {
        self[self.len().saturating_sub(N)..].first_chunk()
    }
    pub const fn split_first_chunk<const N: usize>(&self) -> Option<(&[T; N], &[T])> {
        Some((self.first_chunk()?, &self[N..]))
    }
    pub fn get<I: SliceIndex<Self>>(&self, index: I) -> Option<&I::Output> {
        if index.fits(self) {
            Some(index.select(self))
        } else {
            None
        }
    }
    pub fn get_mut<I: SliceIndex<Self>>(&mut self, index: I) -> Option<&mut I::Output> {
        if index.fits(self) {
            Some(index.select_mut(self))
        } else {
            None
        }
    }
    pub unsafe fn get_unchecked<I: SliceIndex<Self>>(&self, index: I) -> &I::Output {
        &*index.select_unchecked(self as *const [T] as *mut [T])
    }
    pub unsafe fn get_unchecked_mut<I: SliceIndex<Self>>(&mut self, index: I) -> &mut I::Output {
        &mut *index.select_unchecked(self)
    }
    pub fn get_disjoint_mut<I: index::DisjointIndex + SliceIndex<Self>, const N: usize>(
        &mut self,
        indices: [I; N],
    ) -> Result<[&mut I::Output; N], GetDisjointMutError> {
        for (at, index) in indices.iter().enumerate() {
            if !index.fits(self) {
                return Err(GetDisjointMutError::IndexOutOfBounds);
            }
            let this = index.extent();
            if indices[..at]
                .iter()
                .map(I::extent)
                .any(|other| this.start < other.end && other.start < this.end)
            {
                return Err(GetDisjointMutError::OverlappingIndices);
            }
        }
        Ok(unsafe { self.get_disjoint_unchecked_mut(indices) })
    }
    pub unsafe fn get_disjoint_unchecked_mut<
        I: index::DisjointIndex + SliceIndex<Self>,
        const N: usize,
    >(
        &mut self,
        indices: [I; N],
    ) -> [&mut I::Output; N] {
        let items: *mut [T] = self;
        indices.map(|index| &mut *index.select_unchecked(items))
    }
    pub const fn swap(&mut self, a: usize, b: usize) {
        unsafe { crate::ptr::swap(&raw mut self[a], &raw mut self[b]) }
    }
    pub const fn reverse(&mut self) {
        let (mut front, mut back) = (0, self.len());
        while front + 1 < back {
            back -= 1;
            let items = self as *mut [T] as *mut T;
            unsafe { crate::mem::swap(&mut *items.add(front), &mut *items.add(back)) };
            front += 1;
        }
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter {
            len: slice_len::<[T]>(self),
            front: NonNull(self as *const [T] as *const T),
            borrow: PhantomData,
        }
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        let items: *mut [T] = self;
        IterMut {
            len: slice_len::<[T]>(items),
            front: NonNull(items as *const T),
            borrow: PhantomData,
        }
    }
    pub fn windows(&self, size: usize) -> Windows<'_, T> {
        assert!(size != 0, "window size must be non-zero");
        Windows { rest: self, size }
    }
    pub fn chunks(&self, chunk_size: usize) -> Chunks<'_, T> {
        Chunks::new(self, chunk_size)
    }
    pub fn chunks_mut(&mut self, chunk_size: usize) -> ChunksMut<'_, T> {
        ChunksMut::new(self, chunk_size)
    }
    pub fn rchunks(&self, chunk_size: usize) -> RChunks<'_, T> {
        RChunks::new(self, chunk_size)
    }
    pub fn rchunks_mut(&mut self, chunk_size: usize) -> RChunksMut<'_, T> {
        RChunksMut::new(self, chunk_size)
    }
    pub fn chunks_exact(&self, chunk_size: usize) -> ChunksExact<'_, T> {
        let (whole, remainder) = self.split_at(self.len() - self.len() % non_zero(chunk_size));
        ChunksExact { inner: whole.chunks(chunk_size), remainder }
    }
    pub fn chunks_exact_mut(&mut self, chunk_size: usize) -> ChunksExactMut<'_, T> {
        let (whole, remainder) = self.split_at_mut(self.len() - self.len() % non_zero(chunk_size));
        ChunksExactMut { inner: whole.chunks_mut(chunk_size), remainder }
    }
    pub const fn split_at(&self, mid: usize) -> (&[T], &[T]) {
        assert!(mid <= self.len(), "mid > len");
        unsafe { self.split_at_unchecked(mid) }
    }
    pub const fn split_at_mut(&mut self, mid: usize) -> (&mut [T], &mut [T]) {
        assert!(mid <= self.len(), "mid > len");
        unsafe { self.split_at_mut_unchecked(mid) }
    }
    pub const fn split_at_checked(&self, mid: usize) -> Option<(&[T], &[T])> {
        if mid <= self.len() {
            Some(self.split_at(mid))
        } else {
            None
        }
    }
    pub const fn split_at_mut_checked(&mut self, mid: usize) -> Option<(&mut [T], &mut [T])> {
        if mid <= self.len() {
            Some(self.split_at_mut(mid))
        } else {
            None
        }
    }
    pub const unsafe fn split_at_unchecked(&self, mid: usize) -> (&[T], &[T]) {
        let (len, start) = (self.len(), self.as_ptr());
        (from_raw_parts(start, mid), from_raw_parts(start.add(mid), len.wrapping_sub(mid)))
    }
    pub const unsafe fn split_at_mut_unchecked(&mut self, mid: usize) -> (&mut [T], &mut [T]) {
        let (len, start) = (self.len(), self.as_mut_ptr());
        (from_raw_parts_mut(start, mid), from_raw_parts_mut(start.add(mid), len.wrapping_sub(mid)))
    }
    pub fn contains(&self, x: &T) -> bool
    where
        T: PartialEq,
    {
        self.iter().any(|item| *item == *x)
    }
    pub fn starts_with(&self, needle: &[T]) -> bool
    where
        T: PartialEq,
    {
        needle.len() <= self.len() && *needle == self[..needle.len()]
    }
    pub fn ends_with(&self, needle: &[T]) -> bool
    where
        T: PartialEq,
    {
        needle.len() <= self.len() && *needle == self[self.len() - needle.len()..]
    }
    pub const fn rotate_left(&mut self, mid: usize) {
        assert!(mid <= self.len());
        self[..mid].reverse();
        self[mid..].reverse();
        self.reverse();
    }
    pub const fn rotate_right(&mut self, k: usize) {
        assert!(k <= self.len());
        self.rotate_left(self.len() - k)
    }
    pub fn fill(&mut self, value: T)
    where
        T: Clone,
    {
        if let Some((last, rest)) = self.split_last_mut() {
            for item in rest {
                T::clone_from(item, &value);
            }
            *last = value;
        }
    }
    pub fn fill_with<F: FnMut() -> T>(&mut self, mut f: F) {
        for item in self {
            *item = f();
        }
    }
    pub fn clone_from_slice(&mut self, src: &[T])
    where
        T: Clone,
    {
        assert!(self.len() == src.len(), "destination and source slices have different lengths");
        for index in 0..src.len() {
            T::clone_from(&mut self[index], &src[index]);
        }
    }
    pub const fn copy_from_slice(&mut self, src: &[T])
    where
        T: Copy,
    {
        let (from, to) = (src.len(), self.len());
        if from != to {
            panic!(
                "copy_from_slice: source slice length ({from}) does not match destination \
                 slice length ({to})"
            );
        }
        intrinsics::copy_nonoverlapping(src.as_ptr(), self.as_mut_ptr(), to);
    }
    pub fn copy_within<R: RangeBounds<usize>>(&mut self, src: R, dest: usize)
    where
        T: Copy,
    {
        let range = bounded(src, self.len());
        assert!(dest <= self.len() - range.len(), "dest is out of bounds");
        let start = self.as_mut_ptr();
        intrinsics::copy::<T>(
            intrinsics::add(start, range.start),
            intrinsics::add(start, dest),
            range.len(),
        );
    }
    pub fn swap_with_slice(&mut self, other: &mut [T]) {
        let len = self.len();
        assert!(len == other.len(), "destination and source slices have different lengths");
        intrinsics::swap_nonoverlapping(self.as_mut_ptr(), other.as_mut_ptr(), len);
    }
}

const fn non_zero(chunk_size: usize) -> usize {
    assert!(chunk_size != 0, "chunk size must be non-zero");
    chunk_size
}

impl<T, const N: usize> [[T; N]] {
    pub const fn as_flattened(&self) -> &[T] {
        unsafe { from_raw_parts(self.as_ptr() as *const T, self.len() * N) }
    }
    pub const fn as_flattened_mut(&mut self) -> &mut [T] {
        let len = self.len() * N;
        unsafe { from_raw_parts_mut(self.as_mut_ptr() as *mut T, len) }
    }
}

#[intrinsic]
const fn is_bytewise_eq<T, U>() -> bool;
#[intrinsic]
const fn is_bytewise_ord<T>() -> bool;

fn compare_bytes<T>(left: &[T], right: &[T]) -> Ordering {
    let shared = left.len().min(right.len());
    let order = crate::intrinsics::memcmp(left.as_ptr().cast(), right.as_ptr().cast(), shared);
    order.cmp(&0).then(left.len().cmp(&right.len()))
}

impl<T: PartialEq<U>, U> PartialEq<[U]> for [T] {
    fn eq(&self, other: &[U]) -> bool {
        let len = slice_len::<[T]>(self);
        if len != slice_len::<[U]>(other) {
            return false;
        }
        if is_bytewise_eq::<T, U>() {
            let (left, right) = (self as *const [T] as *const u8, other as *const [U] as *const u8);
            return crate::intrinsics::memcmp(left, right, len * size_of::<T>()) == 0;
        }
        let mut index = 0;
        while index < len && !(self[index] != other[index]) {
            index += 1;
        }
        index == len
    }
}

impl<T: Eq> Eq for [T] {}

impl<T: PartialOrd> PartialOrd for [T] {
    fn partial_cmp(&self, other: &[T]) -> Option<Ordering> {
        if is_bytewise_ord::<T>() {
            return Some(compare_bytes(self, other));
        }
        for index in 0..self.len().min(other.len()) {
            match T::partial_cmp(&self[index], &other[index]) {
                Some(Equal) => {}
                order => return order,
            }
        }
        Some(self.len().cmp(&other.len()))
    }
}

impl<T: Ord> Ord for [T] {
    fn cmp(&self, other: &[T]) -> Ordering {
        if is_bytewise_ord::<T>() {
            return compare_bytes(self, other);
        }
        for index in 0..self.len().min(other.len()) {
            match T::cmp(&self[index], &other[index]) {
                Equal => {}
                order => return order,
            }
        }
        self.len().cmp(&other.len())
    }
}

impl<T: Hash> Hash for [T] {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        T::hash_slice(self, state)
    }
}
impl<T: Debug> Debug for [T] {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
impl<T> Default for &[T] {
    fn default() -> Self {
        &[]
    }
}
impl<T> Default for &mut [T] {
    fn default() -> Self {
        &mut []
    }
}
impl<T> AsRef<[T]> for [T] {
    fn as_ref(&self) -> &[T] {
        self
    }
}
impl<T> AsMut<[T]> for [T] {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}

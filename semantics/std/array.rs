use crate::borrow::{Borrow, BorrowMut};
use crate::cmp::Ordering;
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::FusedIterator;
use crate::mem::MaybeUninit;
use crate::ops::{Index, IndexMut};
use crate::slice;

pub fn from_fn<T, const N: usize, F: FnMut(usize) -> T>(mut f: F) -> [T; N] {
    let mut filled = IntoIter::<T, N> { items: MaybeUninit::uninit(), front: 0, back: 0 };
    while filled.back < N {
        let item = f(filled.back);
        intrinsics::write(intrinsics::add(&raw mut filled.items as *mut T, filled.back), item);
        filled.back += 1;
    }
    filled.back = 0;
    intrinsics::read(filled.items.as_ptr())
}

pub fn repeat<T: Clone, const N: usize>(val: T) -> [T; N] {
    let mut items = crate::iter::repeat_n(val, N);
    from_fn(|_| items.next().unwrap())
}

/// The `Clone` impl of arrays is built in, and leaves this method to the library.
#[internal]
pub fn clone_from<T: Clone, const N: usize>(target: &mut [T; N], source: &[T; N]) {
    target.clone_from_slice(source)
}

pub const fn from_ref<T>(s: &T) -> &[T; 1] {
    unsafe { &*(s as *const T as *const [T; 1]) }
}
pub const fn from_mut<T>(s: &mut T) -> &mut [T; 1] {
    unsafe { &mut *(s as *mut T as *mut [T; 1]) }
}

impl<T, const N: usize> [T; N] {
    pub const fn as_slice(&self) -> &[T] {
        self
    }
    pub const fn as_mut_slice(&mut self) -> &mut [T] {
        self
    }
    pub fn map<F: FnMut(T) -> U, U>(self, mut f: F) -> [U; N] {
        let mut items = self.into_iter();
        from_fn(|_| f(items.next().unwrap()))
    }
    pub const fn each_ref(&self) -> [&T; N] {
        from_fn(|index| &self[index])
    }
    pub const fn each_mut(&mut self) -> [&mut T; N] {
        let mut items = self.iter_mut();
        from_fn(|_| items.next().unwrap())
    }
}

impl<T, I, const N: usize> Index<I> for [T; N]
where
    [T]: Index<I>,
{
    type Output = <[T] as Index<I>>::Output;
    fn index(&self, index: I) -> &Self::Output {
        <[T] as Index<I>>::index(self, index)
    }
}

impl<T, I, const N: usize> IndexMut<I> for [T; N]
where
    [T]: IndexMut<I>,
{
    fn index_mut(&mut self, index: I) -> &mut Self::Output {
        <[T] as IndexMut<I>>::index_mut(self, index)
    }
}

impl<T, const N: usize> AsRef<[T]> for [T; N] {
    fn as_ref(&self) -> &[T] {
        self
    }
}
impl<T, const N: usize> AsMut<[T]> for [T; N] {
    fn as_mut(&mut self) -> &mut [T] {
        self
    }
}
impl<T, const N: usize> Borrow<[T]> for [T; N] {
    fn borrow(&self) -> &[T] {
        self
    }
}
impl<T, const N: usize> BorrowMut<[T]> for [T; N] {
    fn borrow_mut(&mut self) -> &mut [T] {
        self
    }
}
impl<T: Debug, const N: usize> Debug for [T; N] {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        <[T] as Debug>::fmt(self, f)
    }
}
impl<T: Hash, const N: usize> Hash for [T; N] {
    fn hash<H: Hasher>(&self, state: &mut H) {
        <[T] as Hash>::hash(self, state)
    }
}
impl<T: Eq, const N: usize> Eq for [T; N] {}
impl<T: PartialOrd, const N: usize> PartialOrd for [T; N] {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        <[T] as PartialOrd>::partial_cmp(self, other)
    }
}
impl<T: Ord, const N: usize> Ord for [T; N] {
    fn cmp(&self, other: &Self) -> Ordering {
        <[T] as Ord>::cmp(self, other)
    }
}

slices_equal!([const N: usize] [T; N], [U; N]);
slices_equal!([const N: usize] [T; N], [U]);
slices_equal!([const N: usize] [T; N], &[U]);
slices_equal!([const N: usize] [T; N], &mut [U]);
slices_equal!([const N: usize] [T], [U; N]);
slices_equal!([const N: usize] &[T], [U; N]);
slices_equal!([const N: usize] &mut [T], [U; N]);

impl<T> Default for [T; 0] {
    fn default() -> Self {
        []
    }
}

macro_rules! default {
    ($($len:literal)*) => {$(
        impl<T: Default> Default for [T; $len] {
            fn default() -> Self {
                from_fn(|_| T::default())
            }
        }
    )*};
}

default!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);

#[derive(Debug, Clone, Copy)]
pub struct TryFromSliceError(());

error_message!(TryFromSliceError, "could not convert slice to array");

impl<'a, T, const N: usize> TryFrom<&'a [T]> for &'a [T; N] {
    type Error = TryFromSliceError;
    fn try_from(items: &'a [T]) -> Result<Self, TryFromSliceError> {
        if items.len() != N {
            return Err(TryFromSliceError(()));
        }
        Ok(unsafe { &*(items.as_ptr() as *const [T; N]) })
    }
}

impl<'a, T, const N: usize> TryFrom<&'a mut [T]> for &'a mut [T; N] {
    type Error = TryFromSliceError;
    fn try_from(items: &'a mut [T]) -> Result<Self, TryFromSliceError> {
        if items.len() != N {
            return Err(TryFromSliceError(()));
        }
        Ok(unsafe { &mut *(items.as_mut_ptr() as *mut [T; N]) })
    }
}

impl<T: Copy, const N: usize> TryFrom<&[T]> for [T; N] {
    type Error = TryFromSliceError;
    fn try_from(items: &[T]) -> Result<Self, TryFromSliceError> {
        Ok(*<&[T; N]>::try_from(items)?)
    }
}

impl<T: Copy, const N: usize> TryFrom<&mut [T]> for [T; N] {
    type Error = TryFromSliceError;
    fn try_from(items: &mut [T]) -> Result<Self, TryFromSliceError> {
        Ok(*<&[T; N]>::try_from(&*items)?)
    }
}

/// Owns the items from `front` to `back`.
pub struct IntoIter<T, const N: usize> {
    items: MaybeUninit<[T; N]>,
    front: usize,
    back: usize,
}

impl<T, const N: usize> IntoIterator for [T; N] {
    type Item = T;
    type IntoIter = IntoIter<T, N>;
    fn into_iter(self) -> IntoIter<T, N> {
        IntoIter { items: intrinsics::transmute(self), front: 0, back: N }
    }
    fn fixed_item_count() -> Option<usize> {
        Some(N)
    }
}

impl<'a, T, const N: usize> IntoIterator for &'a [T; N] {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;
    fn into_iter(self) -> slice::Iter<'a, T> {
        self.iter()
    }
    fn fixed_item_count() -> Option<usize> {
        Some(N)
    }
}
impl<'a, T, const N: usize> IntoIterator for &'a mut [T; N] {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;
    fn into_iter(self) -> slice::IterMut<'a, T> {
        self.iter_mut()
    }
    fn fixed_item_count() -> Option<usize> {
        Some(N)
    }
}

impl<T, const N: usize> IntoIter<T, N> {
    pub fn as_slice(&self) -> &[T] {
        let start = intrinsics::add(&raw const self.items as *const T, self.front);
        unsafe { slice::from_raw_parts(start, self.back - self.front) }
    }
    pub fn as_mut_slice(&mut self) -> &mut [T] {
        let start = intrinsics::add(&raw mut self.items as *const T, self.front);
        unsafe { &mut *slice_from_raw_parts(start, self.back - self.front) }
    }
    fn drop_items(&mut self, start: usize, count: usize) {
        let first = intrinsics::add(&raw mut self.items as *const T, start);
        intrinsics::drop_in_place(slice_from_raw_parts(first, count))
    }
}

impl<T, const N: usize> Iterator for IntoIter<T, N> {
    type Item = T;
    fn next(&mut self) -> Option<T> {
        let index = self.front;
        if index == self.back {
            return None;
        }
        self.front = index + 1;
        Some(intrinsics::read(intrinsics::add(&raw const self.items as *const T, index)))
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
}

impl<T, const N: usize> DoubleEndedIterator for IntoIter<T, N> {
    fn next_back(&mut self) -> Option<T> {
        if self.front == self.back {
            return None;
        }
        self.back -= 1;
        Some(intrinsics::read(intrinsics::add(&raw const self.items as *const T, self.back)))
    }
    fn pass_over_back(&mut self, n: usize) -> usize {
        let present = n.min(self.back - self.front);
        self.back -= present;
        self.drop_items(self.back, present);
        n - present
    }
}

impl<T, const N: usize> Drop for IntoIter<T, N> {
    fn drop(&mut self) {
        if intrinsics::needs_drop::<T>() {
            intrinsics::drop_in_place::<[T]>(self.as_mut_slice());
        }
    }
}
impl<T, const N: usize> ExactSizeIterator for IntoIter<T, N> {}
impl<T, const N: usize> FusedIterator for IntoIter<T, N> {}

impl<T: Clone, const N: usize> Clone for IntoIter<T, N> {
    fn clone(&self) -> Self {
        let mut copy = IntoIter::<T, N> { items: MaybeUninit::uninit(), front: 0, back: 0 };
        for item in self.as_slice() {
            let item = T::clone(item);
            intrinsics::write(intrinsics::add(&raw mut copy.items as *mut T, copy.back), item);
            copy.back += 1;
        }
        copy
    }
}

impl<T: Debug, const N: usize> Debug for IntoIter<T, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("IntoIter").field(&self.as_slice()).finish()
    }
}

impl<T, const N: usize> Default for IntoIter<T, N> {
    fn default() -> Self {
        IntoIter { items: MaybeUninit::uninit(), front: 0, back: 0 }
    }
}

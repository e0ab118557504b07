use super::{from_array, Buffer};
use crate::borrow::{Borrow, BorrowMut, Cow};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::ops::{Deref, DerefMut, Index, IndexMut};
use crate::slice::SliceIndex;

impl<T> Deref for Vec<T> {
    type Target = [T];
    fn deref(&self) -> &[T] {
        unsafe { &*(slice_from_raw_parts(self.buffer.start.0, self.len) as *const [T]) }
    }
}
impl<T> DerefMut for Vec<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        unsafe { &mut *slice_from_raw_parts(self.buffer.start.0, self.len) }
    }
}

impl<T, I: SliceIndex<[T]>> Index<I> for Vec<T> {
    type Output = I::Output;
    fn index(&self, index: I) -> &I::Output {
        let items: *const [T] = slice_from_raw_parts(self.buffer.start.0, self.len);
        I::select(index, crate::intrinsics::borrow_briefly(items))
    }
}

impl<T, I: SliceIndex<[T]>> IndexMut<I> for Vec<T> {
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        I::select_mut(
            index,
            crate::intrinsics::borrow_briefly_mut(slice_from_raw_parts(
                self.buffer.start.0,
                self.len,
            )),
        )
    }
}

impl<T: Clone> Clone for Vec<T> {
    fn clone(&self) -> Self {
        self.as_slice().to_vec()
    }
    fn clone_from(&mut self, source: &Self) {
        source.as_slice().clone_into(self)
    }
}

impl<T> Default for Vec<T> {
    fn default() -> Self {
        Vec::new()
    }
}
impl<T> AsRef<Vec<T>> for Vec<T> {
    fn as_ref(&self) -> &Vec<T> {
        self
    }
}
impl<T> AsMut<Vec<T>> for Vec<T> {
    fn as_mut(&mut self) -> &mut Vec<T> {
        self
    }
}
impl<T> AsRef<[T]> for Vec<T> {
    fn as_ref(&self) -> &[T] {
        self.as_slice()
    }
}
impl<T> AsMut<[T]> for Vec<T> {
    fn as_mut(&mut self) -> &mut [T] {
        self.as_mut_slice()
    }
}
impl<T> Borrow<[T]> for Vec<T> {
    fn borrow(&self) -> &[T] {
        self.as_slice()
    }
}
impl<T> BorrowMut<[T]> for Vec<T> {
    fn borrow_mut(&mut self) -> &mut [T] {
        self.as_mut_slice()
    }
}

format_as_target!(Debug for [T] Vec<T> where [T]);
order_as_target!([T] Vec<T> where [T]);

slices_equal!([] Vec<T>, Vec<U>);
slices_equal!([] Vec<T>, [U]);
slices_equal!([] Vec<T>, &[U]);
slices_equal!([] Vec<T>, &mut [U]);
slices_equal!([][T], Vec<U>);
slices_equal!([] & [T], Vec<U>);
slices_equal!([] &mut [T], Vec<U>);
slices_equal!([const N: usize] Vec<T>, [U; N]);
slices_equal!([const N: usize] Vec<T>, &[U; N]);

impl<T: PartialEq<U> + Clone, U> PartialEq<Vec<U>> for Cow<'_, [T]> {
    fn eq(&self, other: &Vec<U>) -> bool {
        self[..] == other[..]
    }
}
impl<T: PartialEq<U> + Clone, U> PartialEq<&[U]> for Cow<'_, [T]> {
    fn eq(&self, other: &&[U]) -> bool {
        self[..] == other[..]
    }
}

impl<T: Clone> From<&[T]> for Vec<T> {
    fn from(items: &[T]) -> Self {
        items.to_vec()
    }
}
impl<T: Clone> From<&mut [T]> for Vec<T> {
    fn from(items: &mut [T]) -> Self {
        items.to_vec()
    }
}
impl<T: Clone, const N: usize> From<&[T; N]> for Vec<T> {
    fn from(items: &[T; N]) -> Self {
        items.to_vec()
    }
}
impl<T: Clone, const N: usize> From<&mut [T; N]> for Vec<T> {
    fn from(items: &mut [T; N]) -> Self {
        items.to_vec()
    }
}
impl<T, const N: usize> From<[T; N]> for Vec<T> {
    fn from(items: [T; N]) -> Self {
        from_array(items)
    }
}
impl From<&str> for Vec<u8> {
    fn from(text: &str) -> Self {
        text.as_bytes().to_vec()
    }
}
impl From<String> for Vec<u8> {
    fn from(text: String) -> Self {
        text.into_bytes()
    }
}

impl<T> From<Box<[T]>> for Vec<T> {
    fn from(items: Box<[T]>) -> Self {
        let len = items.len();
        Vec { buffer: Buffer::from_raw(Box::into_raw(items) as *const T, len), len }
    }
}

impl<T, const N: usize> TryFrom<Vec<T>> for [T; N] {
    type Error = Vec<T>;
    fn try_from(mut items: Vec<T>) -> Result<[T; N], Vec<T>> {
        if items.len != N {
            return Err(items);
        }
        items.len = 0;
        Ok(intrinsics::read(items.as_ptr() as *const [T; N]))
    }
}

use crate::borrow::{Borrow, BorrowMut, Cow};
use crate::fmt::{self, Formatter};
use crate::intrinsics;
use crate::iter::FusedIterator;
use crate::marker::Unsize;
use crate::mem::{ManuallyDrop, MaybeUninit};
use crate::ops::{CoerceUnsized, Deref, DerefMut};
use crate::panic::UnwindSafe;
use crate::pin::Pin;
use crate::ptr::NonNull;
use crate::{slice, vec};

#[fundamental]
pub struct Box<T: ?Sized>(pub(crate) NonNull<T>);

unsafe impl<T: ?Sized + Send> Send for Box<T> {}
unsafe impl<T: ?Sized + Sync> Sync for Box<T> {}
impl<T: ?Sized> Unpin for Box<T> {}
impl<T: ?Sized + UnwindSafe> UnwindSafe for Box<T> {}
impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<Box<U>> for Box<T> {}

// Only the checker needs this impl: the machine drops the content and frees the block.
unsafe impl<#[may_dangle] T: ?Sized> Drop for Box<T> {
    fn drop(&mut self) {}
}

impl<T> Box<T> {
    pub fn new(x: T) -> Self {
        Box(NonNull(intrinsics::alloc_value(x)))
    }
    pub fn new_uninit() -> Box<MaybeUninit<T>> {
        Box::new(MaybeUninit::uninit())
    }
    pub fn new_zeroed() -> Box<MaybeUninit<T>> {
        Box::new(MaybeUninit::zeroed())
    }
    pub fn pin(x: T) -> Pin<Box<T>> {
        Pin { pointer: Box::new(x) }
    }
}

impl<T> Box<[T]> {
    pub fn new_zeroed_slice(len: usize) -> Box<[MaybeUninit<T>]> {
        let mut items = Self::new_uninit_slice(len);
        intrinsics::write_bytes(items.as_mut_ptr(), 0, len);
        items
    }
    pub fn new_uninit_slice(len: usize) -> Box<[MaybeUninit<T>]> {
        let mut items = Vec::with_capacity(len);
        unsafe { items.set_len(len) };
        items.into_boxed_slice()
    }
}

impl<T> Box<MaybeUninit<T>> {
    pub unsafe fn assume_init(self) -> Box<T> {
        Box::from_raw(Box::into_raw(self) as *mut T)
    }
    pub fn write(mut boxed: Self, value: T) -> Box<T> {
        MaybeUninit::write(&mut *boxed, value);
        unsafe { boxed.assume_init() }
    }
}

impl<T> Box<[MaybeUninit<T>]> {
    pub unsafe fn assume_init(self) -> Box<[T]> {
        Box::from_raw(Box::into_raw(self) as *mut [T])
    }
}

impl<T: ?Sized> Box<T> {
    pub unsafe fn from_raw(raw: *mut T) -> Self {
        Box(NonNull(raw))
    }
    pub fn into_raw(b: Self) -> *mut T {
        let mut b = ManuallyDrop { value: b };
        &raw mut *b.value
    }
    pub fn leak<'a>(b: Self) -> &'a mut T {
        unsafe { &mut *Box::into_raw(b) }
    }
    pub fn into_pin(boxed: Self) -> Pin<Self> {
        Pin { pointer: boxed }
    }

    /// Frees the block without dropping what is in it.
    pub(crate) fn free(b: Self) {
        drop(unsafe { Box::from_raw(Box::into_raw(b) as *mut ManuallyDrop<T>) })
    }
}

impl<T: ?Sized> Deref for Box<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &**self
    }
}
impl<T: ?Sized> DerefMut for Box<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut **self
    }
}
impl<T: ?Sized> AsRef<T> for Box<T> {
    fn as_ref(&self) -> &T {
        &**self
    }
}
impl<T: ?Sized> AsMut<T> for Box<T> {
    fn as_mut(&mut self) -> &mut T {
        &mut **self
    }
}
impl<T: ?Sized> Borrow<T> for Box<T> {
    fn borrow(&self) -> &T {
        &**self
    }
}
impl<T: ?Sized> BorrowMut<T> for Box<T> {
    fn borrow_mut(&mut self) -> &mut T {
        &mut **self
    }
}

impl<T: Clone> Clone for Box<T> {
    fn clone(&self) -> Self {
        Box::new(T::clone(&**self))
    }
    fn clone_from(&mut self, source: &Self) {
        T::clone_from(&mut **self, &**source)
    }
}

impl<T: Clone> Clone for Box<[T]> {
    fn clone(&self) -> Self {
        self.to_vec().into_boxed_slice()
    }
    fn clone_from(&mut self, source: &Self) {
        if self.len() == source.len() {
            self.clone_from_slice(source);
        } else {
            *self = source.clone();
        }
    }
}

impl Clone for Box<str> {
    fn clone(&self) -> Self {
        Box::from(&**self)
    }
}
impl<T: Default> Default for Box<T> {
    fn default() -> Self {
        Box::new(T::default())
    }
}
impl<T> Default for Box<[T]> {
    fn default() -> Self {
        Vec::new().into_boxed_slice()
    }
}
impl Default for Box<str> {
    fn default() -> Self {
        String::new().into_boxed_str()
    }
}

compare_as_target!([T: ?Sized] Box<T> where T);
format_as_target!(Debug for [T: ?Sized] Box<T> where T);
format_as_target!(Display for [T: ?Sized] Box<T> where T);

impl<T: ?Sized> fmt::Pointer for Box<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        fmt::Pointer::fmt(&&**self, f)
    }
}

impl<T> From<T> for Box<T> {
    fn from(value: T) -> Self {
        Box::new(value)
    }
}
impl<T: ?Sized> From<Box<T>> for Pin<Box<T>> {
    fn from(boxed: Box<T>) -> Self {
        Pin { pointer: boxed }
    }
}
impl<T: Clone> From<&[T]> for Box<[T]> {
    fn from(items: &[T]) -> Self {
        items.to_vec().into_boxed_slice()
    }
}
impl<T, const N: usize> From<[T; N]> for Box<[T]> {
    fn from(items: [T; N]) -> Self {
        Box::new(items)
    }
}
impl<T> From<Vec<T>> for Box<[T]> {
    fn from(items: Vec<T>) -> Self {
        items.into_boxed_slice()
    }
}
impl From<&str> for Box<str> {
    fn from(text: &str) -> Self {
        String::from(text).into_boxed_str()
    }
}
impl From<String> for Box<str> {
    fn from(text: String) -> Self {
        text.into_boxed_str()
    }
}
impl From<Box<str>> for Box<[u8]> {
    fn from(text: Box<str>) -> Self {
        text.into_boxed_bytes()
    }
}

impl<T, const N: usize> TryFrom<Box<[T]>> for Box<[T; N]> {
    type Error = Box<[T]>;
    fn try_from(items: Box<[T]>) -> Result<Self, Box<[T]>> {
        if items.len() != N {
            return Err(items);
        }
        Ok(unsafe { Box::from_raw(Box::into_raw(items) as *mut [T; N]) })
    }
}

impl<T> FromIterator<T> for Box<[T]> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        Vec::from_iter(iter).into_boxed_slice()
    }
}

impl<T> IntoIterator for Box<[T]> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;
    fn into_iter(self) -> vec::IntoIter<T> {
        self.into_vec().into_iter()
    }
}
into_iterator!(['a, T] &'a Box<[T]> => slice::Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut Box<[T]> => slice::IterMut<'a, T>, &'a mut T, iter_mut);

impl<I: Iterator + ?Sized> Iterator for Box<I> {
    type Item = I::Item;
    fn next(&mut self) -> Option<I::Item> {
        I::next(&mut **self)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        I::size_hint(&**self)
    }
    fn nth(&mut self, n: usize) -> Option<I::Item> {
        I::nth(&mut **self, n)
    }
}

impl<I: DoubleEndedIterator + ?Sized> DoubleEndedIterator for Box<I> {
    fn next_back(&mut self) -> Option<I::Item> {
        I::next_back(&mut **self)
    }
    fn nth_back(&mut self, n: usize) -> Option<Self::Item> {
        I::nth_back(&mut **self, n)
    }
}
impl<I: ExactSizeIterator + ?Sized> ExactSizeIterator for Box<I> {
    fn len(&self) -> usize {
        I::len(&**self)
    }
}
impl<I: FusedIterator + ?Sized> FusedIterator for Box<I> {}

/// Calls the function at `function` by value, whatever its size, and leaves that memory moved from.
#[intrinsic]
fn call_once_in_place<F: ?Sized + FnOnce<A>, A>(function: *mut F, args: A) -> F::Output;

impl<A, F: FnOnce<A> + ?Sized> FnOnce<A> for Box<F> {
    type Output = F::Output;
    fn call_once(self, args: A) -> F::Output {
        let mut block = unsafe { Box::from_raw(Box::into_raw(self) as *mut ManuallyDrop<F>) };
        call_once_in_place::<F, A>(&raw mut *block as *mut F, args)
    }
}

impl<A, F: FnMut<A> + ?Sized> FnMut<A> for Box<F> {
    fn call_mut(&mut self, args: A) -> F::Output {
        F::call_mut(&mut **self, args)
    }
}
impl<A, F: Fn<A> + ?Sized> Fn<A> for Box<F> {
    fn call(&self, args: A) -> F::Output {
        F::call(&**self, args)
    }
}

impl<T: Clone> From<&mut [T]> for Box<[T]> {
    fn from(items: &mut [T]) -> Self {
        Self::from(&*items)
    }
}
impl<T: Clone> From<Cow<'_, [T]>> for Box<[T]> {
    fn from(items: Cow<'_, [T]>) -> Self {
        items.into_owned().into_boxed_slice()
    }
}
impl From<Cow<'_, str>> for Box<str> {
    fn from(text: Cow<'_, str>) -> Self {
        text.into_owned().into_boxed_str()
    }
}
impl<T> FromIterator<T> for Box<str>
where
    String: FromIterator<T>,
{
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        String::from_iter(iter).into_boxed_str()
    }
}
impl<T, const N: usize> TryFrom<Vec<T>> for Box<[T; N]> {
    type Error = Vec<T>;
    fn try_from(items: Vec<T>) -> Result<Self, Vec<T>> {
        Ok(Box::new(<[T; N]>::try_from(items)?))
    }
}

/// What `make_mut` can copy: any `Clone` type, a slice of one, or text.
#[internal]
pub trait CloneToBox {
    fn clone_to_box(&self) -> Box<Self>;
}

impl<T: Clone> CloneToBox for T {
    fn clone_to_box(&self) -> Box<T> {
        Box::new(T::clone(self))
    }
}
impl<T: Clone> CloneToBox for [T] {
    fn clone_to_box(&self) -> Box<[T]> {
        Box::from(self)
    }
}
impl CloneToBox for str {
    fn clone_to_box(&self) -> Box<str> {
        Box::from(self)
    }
}

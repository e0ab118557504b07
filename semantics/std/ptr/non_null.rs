use crate::cmp::Ordering;
use crate::fmt::{self, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics;
use crate::marker::Unsize;
use crate::num::NonZero;
use crate::ops::CoerceUnsized;

#[non_null]
#[repr(transparent)]
pub struct NonNull<T: ?Sized>(pub(crate) *const T);

impl<T> NonNull<T> {
    pub const fn dangling() -> Self {
        NonNull(intrinsics::without_provenance::<T>(intrinsics::align_of::<T>()))
    }
    pub const fn without_provenance(addr: NonZero<usize>) -> Self {
        NonNull(intrinsics::without_provenance::<T>(addr.get()))
    }
}

impl<T: ?Sized> NonNull<T> {
    pub const unsafe fn new_unchecked(ptr: *mut T) -> Self {
        intrinsics::transmute(ptr)
    }
    pub const fn new(ptr: *mut T) -> Option<Self> {
        if intrinsics::is_null::<T>(ptr) {
            None
        } else {
            Some(NonNull(ptr))
        }
    }
    pub const fn from_ref(r: &T) -> Self {
        NonNull(r)
    }
    pub const fn from_mut(r: &mut T) -> Self {
        NonNull(r as *mut T)
    }
    pub const fn as_ptr(self) -> *mut T {
        self.0 as *mut T
    }
    pub const unsafe fn as_ref<'a>(&self) -> &'a T {
        &*self.0
    }
    pub const unsafe fn as_mut<'a>(&mut self) -> &'a mut T {
        &mut *(self.0 as *mut T)
    }
    pub const fn cast<U>(self) -> NonNull<U> {
        NonNull(self.0 as *const U)
    }
    pub fn addr(self) -> NonZero<usize> {
        unsafe { NonZero::new_unchecked(self.0.addr()) }
    }
    pub fn with_addr(self, addr: NonZero<usize>) -> Self {
        NonNull(self.0.with_addr(addr.get()))
    }
    pub fn map_addr(self, f: impl FnOnce(NonZero<usize>) -> NonZero<usize>) -> Self {
        self.with_addr(f(self.addr()))
    }
    pub const unsafe fn byte_offset(self, count: isize) -> Self {
        NonNull(self.0.byte_offset(count))
    }
    pub const unsafe fn byte_add(self, count: usize) -> Self {
        NonNull(self.0.byte_add(count))
    }
    pub const unsafe fn byte_sub(self, count: usize) -> Self {
        NonNull(self.0.byte_sub(count))
    }
    pub unsafe fn drop_in_place(self) {
        intrinsics::drop_in_place(self.as_ptr())
    }
    pub const unsafe fn offset(self, count: isize) -> Self
    where
        T: Sized,
    {
        NonNull(intrinsics::offset(self.0, count))
    }
    pub const unsafe fn add(self, count: usize) -> Self
    where
        T: Sized,
    {
        NonNull(intrinsics::add(self.0, count))
    }
    pub const unsafe fn sub(self, count: usize) -> Self
    where
        T: Sized,
    {
        NonNull(intrinsics::sub(self.0, count))
    }
    pub const unsafe fn offset_from(self, origin: NonNull<T>) -> isize
    where
        T: Sized,
    {
        self.0.offset_from(origin.0)
    }
    pub const unsafe fn read(self) -> T
    where
        T: Sized,
    {
        intrinsics::read(self.0)
    }
    pub const unsafe fn read_unaligned(self) -> T
    where
        T: Sized,
    {
        intrinsics::read_unaligned(self.0)
    }
    pub const unsafe fn write(self, val: T)
    where
        T: Sized,
    {
        intrinsics::write(self.as_ptr(), val)
    }
    pub const unsafe fn write_unaligned(self, val: T)
    where
        T: Sized,
    {
        intrinsics::write_unaligned(self.as_ptr(), val)
    }
    pub const unsafe fn write_bytes(self, val: u8, count: usize)
    where
        T: Sized,
    {
        intrinsics::write_bytes(self.as_ptr(), val, count)
    }
    pub const unsafe fn replace(self, src: T) -> T
    where
        T: Sized,
    {
        super::replace(self.as_ptr(), src)
    }
    pub const unsafe fn swap(self, with: NonNull<T>)
    where
        T: Sized,
    {
        super::swap(self.as_ptr(), with.as_ptr())
    }
    pub const unsafe fn copy_to(self, dest: NonNull<T>, count: usize)
    where
        T: Sized,
    {
        intrinsics::copy(self.0, dest.as_ptr(), count)
    }
    pub const unsafe fn copy_to_nonoverlapping(self, dest: NonNull<T>, count: usize)
    where
        T: Sized,
    {
        intrinsics::copy_nonoverlapping(self.0, dest.as_ptr(), count)
    }
    pub const unsafe fn copy_from(self, src: NonNull<T>, count: usize)
    where
        T: Sized,
    {
        src.copy_to(self, count)
    }
    pub const unsafe fn copy_from_nonoverlapping(self, src: NonNull<T>, count: usize)
    where
        T: Sized,
    {
        src.copy_to_nonoverlapping(self, count)
    }
    pub fn align_offset(self, align: usize) -> usize
    where
        T: Sized,
    {
        self.0.align_offset(align)
    }
    pub fn is_aligned(self) -> bool
    where
        T: Sized,
    {
        self.0.is_aligned()
    }
}

impl<T> NonNull<[T]> {
    pub const fn slice_from_raw_parts(data: NonNull<T>, len: usize) -> Self {
        NonNull(intrinsics::slice_from_raw_parts(data.0, len))
    }
    pub const fn len(self) -> usize {
        intrinsics::slice_len(self.0)
    }
    pub const fn is_empty(self) -> bool {
        self.len() == 0
    }
}

impl<T: ?Sized> !Send for NonNull<T> {}
impl<T: ?Sized> !Sync for NonNull<T> {}
impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<NonNull<U>> for NonNull<T> {}
impl<T: ?Sized> Copy for NonNull<T> {}
impl<T: ?Sized> Clone for NonNull<T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T: ?Sized> PartialEq for NonNull<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
impl<T: ?Sized> Eq for NonNull<T> {}
impl<T: ?Sized> PartialOrd for NonNull<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(Ord::cmp(&self.0, &other.0))
    }
}
impl<T: ?Sized> Ord for NonNull<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        Ord::cmp(&self.0, &other.0)
    }
}
impl<T: ?Sized> Hash for NonNull<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Hash::hash(&self.0, state)
    }
}
impl<T: ?Sized> fmt::Debug for NonNull<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_address(self.0.expose_provenance())
    }
}
impl<T: ?Sized> fmt::Pointer for NonNull<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_address(self.0.expose_provenance())
    }
}
impl<T: ?Sized> From<&mut T> for NonNull<T> {
    fn from(r: &mut T) -> Self {
        NonNull(r as *mut T)
    }
}
impl<T: ?Sized> From<&T> for NonNull<T> {
    fn from(r: &T) -> Self {
        NonNull(r)
    }
}

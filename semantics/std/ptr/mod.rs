mod methods;
mod non_null;

pub use self::non_null::NonNull;

use crate::fmt::{self, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics;
use crate::marker::FnPtr;
use crate::mem::MaybeUninit;

#[promotable]
pub const fn null<T>() -> *const T {
    intrinsics::without_provenance::<T>(0)
}
#[promotable]
pub const fn null_mut<T>() -> *mut T {
    intrinsics::without_provenance(0)
}
pub const fn dangling<T>() -> *const T {
    dangling_mut::<T>()
}
pub const fn dangling_mut<T>() -> *mut T {
    intrinsics::without_provenance(intrinsics::align_of::<T>())
}
pub const fn without_provenance<T>(addr: usize) -> *const T {
    intrinsics::without_provenance::<T>(addr)
}
pub const fn without_provenance_mut<T>(addr: usize) -> *mut T {
    intrinsics::without_provenance(addr)
}
pub const fn with_exposed_provenance<T>(addr: usize) -> *const T {
    addr as *const T
}
pub const fn with_exposed_provenance_mut<T>(addr: usize) -> *mut T {
    addr as *mut T
}
pub const fn from_ref<T: ?Sized>(r: &T) -> *const T {
    r
}
pub const fn from_mut<T: ?Sized>(r: &mut T) -> *mut T {
    r
}
pub const fn slice_from_raw_parts<T>(data: *const T, len: usize) -> *const [T] {
    intrinsics::slice_from_raw_parts(data, len)
}
pub const fn slice_from_raw_parts_mut<T>(data: *mut T, len: usize) -> *mut [T] {
    intrinsics::slice_from_raw_parts::<T>(data, len)
}
pub fn eq<T: ?Sized>(a: *const T, b: *const T) -> bool {
    a == b
}
pub fn addr_eq<T: ?Sized, U: ?Sized>(p: *const T, q: *const U) -> bool {
    intrinsics::addr(p) == intrinsics::addr(q)
}
pub fn hash<T: ?Sized, S: Hasher>(hashee: *const T, into: &mut S) {
    Hash::hash(&hashee, into)
}
pub unsafe fn drop_in_place<T: ?Sized>(to_drop: *mut T) {
    intrinsics::drop_in_place(to_drop)
}
pub const unsafe fn read<T>(src: *const T) -> T {
    intrinsics::read(src)
}
pub const unsafe fn read_unaligned<T>(src: *const T) -> T {
    intrinsics::read_unaligned(src)
}
pub unsafe fn read_volatile<T>(src: *const T) -> T {
    intrinsics::read(src)
}
pub const unsafe fn write<T>(dst: *mut T, src: T) {
    intrinsics::write(dst, src)
}
pub const unsafe fn write_unaligned<T>(dst: *mut T, src: T) {
    intrinsics::write_unaligned(dst, src)
}
pub unsafe fn write_volatile<T>(dst: *mut T, src: T) {
    intrinsics::write(dst, src)
}
pub const unsafe fn write_bytes<T>(dst: *mut T, val: u8, count: usize) {
    intrinsics::write_bytes(dst, val, count)
}
pub const unsafe fn copy<T>(src: *const T, dst: *mut T, count: usize) {
    intrinsics::copy(src, dst, count)
}
pub const unsafe fn copy_nonoverlapping<T>(src: *const T, dst: *mut T, count: usize) {
    intrinsics::copy_nonoverlapping(src, dst, count)
}
pub const unsafe fn swap_nonoverlapping<T>(x: *mut T, y: *mut T, count: usize) {
    intrinsics::swap_nonoverlapping(x, y, count)
}
pub const unsafe fn replace<T>(dst: *mut T, src: T) -> T {
    crate::mem::replace(&mut *dst, src)
}

pub const unsafe fn swap<T>(x: *mut T, y: *mut T) {
    let saved = intrinsics::read(x as *const MaybeUninit<T>);
    intrinsics::copy::<T>(y, x, 1);
    intrinsics::write(y as *mut MaybeUninit<T>, saved);
}

fn code_address<F: FnPtr>(function: F) -> usize {
    intrinsics::addr(intrinsics::transmute::<F, *const ()>(function))
}

pub fn fn_addr_eq<T: FnPtr, U: FnPtr>(f: T, g: U) -> bool {
    code_address(f) == code_address(g)
}

impl<F: FnPtr> PartialEq for F {
    fn eq(&self, other: &F) -> bool {
        fn_addr_eq(*self, *other)
    }
}
impl<F: FnPtr> Eq for F {}
impl<F: FnPtr> Hash for F {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(code_address(*self))
    }
}
impl<F: FnPtr> fmt::Pointer for F {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_address(code_address(*self))
    }
}
impl<F: FnPtr> fmt::Debug for F {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_address(code_address(*self))
    }
}

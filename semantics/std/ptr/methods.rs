use crate::cmp::Ordering;
use crate::fmt::{self, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics;

macro_rules! raw_pointer {
    ($Pointer:ty, $ToOther:ty, $ToSlice:ty) => {
        impl<T: ?Sized> $Pointer {
            pub const fn is_null(self) -> bool {
                intrinsics::is_null::<T>(self)
            }
            pub const fn cast<U>(self) -> $ToOther {
                self as $ToOther
            }
            pub fn addr(self) -> usize {
                intrinsics::addr::<T>(self)
            }
            pub fn expose_provenance(self) -> usize {
                self as *const () as usize
            }
            pub fn with_addr(self, addr: usize) -> Self {
                intrinsics::with_addr(self, addr)
            }
            pub fn map_addr(self, f: impl FnOnce(usize) -> usize) -> Self {
                self.with_addr(f(self.addr()))
            }
            pub const unsafe fn as_ref<'a>(self) -> Option<&'a T> {
                if intrinsics::is_null::<T>(self) {
                    None
                } else {
                    Some(&*self)
                }
            }
            pub const unsafe fn as_ref_unchecked<'a>(self) -> &'a T {
                &*self
            }
            pub const unsafe fn byte_offset(self, count: isize) -> Self {
                self.moved_to(intrinsics::offset(self as *const u8, count))
            }
            pub const unsafe fn byte_add(self, count: usize) -> Self {
                self.moved_to(intrinsics::add(self as *const u8, count))
            }
            pub const unsafe fn byte_sub(self, count: usize) -> Self {
                self.moved_to(intrinsics::sub(self as *const u8, count))
            }
            pub const fn wrapping_byte_offset(self, count: isize) -> Self {
                self.moved_to(intrinsics::wrapping_offset(self as *const u8, count))
            }
            pub const fn wrapping_byte_add(self, count: usize) -> Self {
                self.wrapping_byte_offset(count as isize)
            }
            pub const fn wrapping_byte_sub(self, count: usize) -> Self {
                self.wrapping_byte_offset((count as isize).wrapping_neg())
            }
            pub const unsafe fn byte_offset_from<U: ?Sized>(self, origin: *const U) -> isize {
                intrinsics::offset_from(self as *const u8, origin as *const u8)
            }
            pub const unsafe fn offset(self, count: isize) -> Self
            where
                T: Sized,
            {
                intrinsics::offset(self, count)
            }
            pub const unsafe fn add(self, count: usize) -> Self
            where
                T: Sized,
            {
                intrinsics::add(self, count)
            }
            pub const unsafe fn sub(self, count: usize) -> Self
            where
                T: Sized,
            {
                intrinsics::sub(self, count)
            }
            pub const fn wrapping_offset(self, count: isize) -> Self
            where
                T: Sized,
            {
                intrinsics::wrapping_offset(self, count)
            }
            pub const fn wrapping_add(self, count: usize) -> Self
            where
                T: Sized,
            {
                intrinsics::wrapping_offset(self, count as isize)
            }
            pub const fn wrapping_sub(self, count: usize) -> Self
            where
                T: Sized,
            {
                intrinsics::wrapping_offset(self, (count as isize).wrapping_neg())
            }
            pub const unsafe fn offset_from(self, origin: *const T) -> isize
            where
                T: Sized,
            {
                assert!(size_of::<T>() > 0);
                intrinsics::offset_from::<T>(self, origin)
            }
            pub const unsafe fn offset_from_unsigned(self, origin: *const T) -> usize
            where
                T: Sized,
            {
                unsigned_distance(self.offset_from(origin))
            }
            pub const unsafe fn read(self) -> T
            where
                T: Sized,
            {
                intrinsics::read::<T>(self)
            }
            pub unsafe fn read_volatile(self) -> T
            where
                T: Sized,
            {
                intrinsics::read::<T>(self)
            }
            pub const unsafe fn read_unaligned(self) -> T
            where
                T: Sized,
            {
                intrinsics::read_unaligned::<T>(self)
            }
            pub const unsafe fn copy_to(self, dest: *mut T, count: usize)
            where
                T: Sized,
            {
                intrinsics::copy::<T>(self, dest, count)
            }
            pub const unsafe fn copy_to_nonoverlapping(self, dest: *mut T, count: usize)
            where
                T: Sized,
            {
                intrinsics::copy_nonoverlapping::<T>(self, dest, count)
            }
            pub fn is_aligned(self) -> bool
            where
                T: Sized,
            {
                self.addr() % align_of::<T>() == 0
            }
            pub fn align_offset(self, align: usize) -> usize
            where
                T: Sized,
            {
                steps_to_alignment(self.addr(), size_of::<T>(), align)
            }
            const fn moved_to(self, data: *const u8) -> Self {
                intrinsics::with_metadata_of::<T, T>(data, self)
            }
        }

        impl<T> $ToSlice {
            pub const fn len(self) -> usize {
                intrinsics::slice_len::<[T]>(self)
            }
            pub const fn is_empty(self) -> bool {
                self.len() == 0
            }
        }

        impl<T: ?Sized> PartialEq for $Pointer {
            fn eq(&self, other: &Self) -> bool {
                *self == *other
            }
        }
        impl<T: ?Sized> Eq for $Pointer {}
        impl<T: ?Sized> PartialOrd for $Pointer {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(Ord::cmp(self, other))
            }
        }
        impl<T: ?Sized> Ord for $Pointer {
            fn cmp(&self, other: &Self) -> Ordering {
                (*self > *other).cmp(&(*self < *other))
            }
        }
        impl<T: ?Sized> Hash for $Pointer {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.write_usize(intrinsics::addr::<T>(*self))
            }
        }
        impl<T> Default for $Pointer {
            fn default() -> Self {
                intrinsics::without_provenance::<T>(0)
            }
        }
        impl<T: ?Sized> fmt::Pointer for $Pointer {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_address(self.expose_provenance())
            }
        }
        impl<T: ?Sized> fmt::Debug for $Pointer {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_address(self.expose_provenance())
            }
        }
    };
}

raw_pointer!(*const T, *const U, *const [T]);
raw_pointer!(*mut T, *mut U, *mut [T]);

impl<T: ?Sized> *const T {
    pub const fn cast_mut(self) -> *mut T {
        self as *mut T
    }
}

impl<T: ?Sized> *mut T {
    pub const fn cast_const(self) -> *const T {
        self
    }
    pub const unsafe fn as_mut<'a>(self) -> Option<&'a mut T> {
        if intrinsics::is_null::<T>(self) {
            None
        } else {
            Some(&mut *self)
        }
    }
    pub const unsafe fn as_mut_unchecked<'a>(self) -> &'a mut T {
        &mut *self
    }
    pub unsafe fn drop_in_place(self) {
        intrinsics::drop_in_place(self)
    }
    pub const unsafe fn copy_from(self, src: *const T, count: usize)
    where
        T: Sized,
    {
        intrinsics::copy(src, self, count)
    }
    pub const unsafe fn copy_from_nonoverlapping(self, src: *const T, count: usize)
    where
        T: Sized,
    {
        intrinsics::copy_nonoverlapping(src, self, count)
    }
    pub const unsafe fn write(self, val: T)
    where
        T: Sized,
    {
        intrinsics::write(self, val)
    }
    pub unsafe fn write_volatile(self, val: T)
    where
        T: Sized,
    {
        intrinsics::write(self, val)
    }
    pub const unsafe fn write_unaligned(self, val: T)
    where
        T: Sized,
    {
        intrinsics::write_unaligned(self, val)
    }
    pub const unsafe fn write_bytes(self, val: u8, count: usize)
    where
        T: Sized,
    {
        intrinsics::write_bytes(self, val, count)
    }
    pub const unsafe fn replace(self, src: T) -> T
    where
        T: Sized,
    {
        super::replace(self, src)
    }
    pub const unsafe fn swap(self, with: *mut T)
    where
        T: Sized,
    {
        super::swap(self, with)
    }
}

const fn unsigned_distance(distance: isize) -> usize {
    if distance < 0 {
        intrinsics::undefined_behavior("`offset_from_unsigned` of a pointer before its origin");
    }
    distance as usize
}

fn steps_to_alignment(address: usize, stride: usize, align: usize) -> usize {
    assert!(align.is_power_of_two(), "align_offset: align is not a power-of-two");
    (0..align).find(|steps| (address + steps * stride) % align == 0).unwrap_or(usize::MAX)
}

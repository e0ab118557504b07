use super::primitives::*;
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::panic::RefUnwindSafe;

#[derive(Copy, Clone, Debug, Eq, PartialEq, Hash)]
#[non_exhaustive]
pub enum Ordering {
    Relaxed,
    Release,
    Acquire,
    AcqRel,
    SeqCst,
}

fn for_load(order: Ordering) -> u8 {
    match order {
        Ordering::Release => panic!("there is no such thing as a release load"),
        Ordering::AcqRel => panic!("there is no such thing as an acquire-release load"),
        _ => order as u8,
    }
}

fn for_store(order: Ordering) -> u8 {
    match order {
        Ordering::Acquire => panic!("there is no such thing as an acquire store"),
        Ordering::AcqRel => panic!("there is no such thing as an acquire-release store"),
        _ => order as u8,
    }
}

fn for_failure(order: Ordering) -> u8 {
    match order {
        Ordering::Release => panic!("there is no such thing as a release failure ordering"),
        Ordering::AcqRel => panic!("there is no such thing as an acquire-release failure ordering"),
        _ => order as u8,
    }
}

fn without_release(order: Ordering) -> Ordering {
    match order {
        Ordering::Release => Ordering::Relaxed,
        Ordering::AcqRel => Ordering::Acquire,
        _ => order,
    }
}

pub fn spin_loop_hint() {}

pub fn fence(order: Ordering) {
    if let Ordering::Relaxed = order {
        panic!("there is no such thing as a relaxed fence");
    }
    atomic_fence(order as u8)
}

/// It orders nothing between threads.
pub fn compiler_fence(order: Ordering) {
    if let Ordering::Relaxed = order {
        panic!("there is no such thing as a relaxed compiler fence");
    }
}

macro_rules! atomic {
    ($Atomic:ident [$($T:ident)?] $value:ty, $zero:expr) => {
        #[repr(transparent)]
        pub struct $Atomic<$($T)?>(UnsafeCell<$value>);

        unsafe impl<$($T)?> Sync for $Atomic<$($T)?> {}
        impl<$($T)?> RefUnwindSafe for $Atomic<$($T)?> {}

        impl<$($T)?> $Atomic<$($T)?> {
            pub const fn new(v: $value) -> Self { $Atomic(UnsafeCell::new(v)) }
            pub const unsafe fn from_ptr<'a>(ptr: *mut $value) -> &'a Self { unsafe { &*(ptr as *const Self) } }
            pub const fn as_ptr(&self) -> *mut $value { self.0.get() }
            pub fn get_mut(&mut self) -> &mut $value { self.0.get_mut() }
            pub const fn into_inner(self) -> $value { self.0.into_inner() }
            pub fn load(&self, order: Ordering) -> $value { atomic_load(self.0.get(), for_load(order)) }
            pub fn store(&self, val: $value, order: Ordering) { atomic_store(self.0.get(), val, for_store(order)) }
            pub fn swap(&self, val: $value, order: Ordering) -> $value { atomic_swap(self.0.get(), val, order as u8) }
            pub fn compare_exchange(&self, current: $value, new: $value, success: Ordering, failure: Ordering) -> Result<$value, $value> {
                exchange(self.0.get(), current, new, success, failure, false)
            }
            pub fn compare_exchange_weak(&self, current: $value, new: $value, success: Ordering, failure: Ordering) -> Result<$value, $value> {
                exchange(self.0.get(), current, new, success, failure, true)
            }
            pub fn fetch_update<F: FnMut($value) -> Option<$value>>(&self, set_order: Ordering, fetch_order: Ordering, f: F) -> Result<$value, $value> {
                update(self.0.get(), set_order, fetch_order, f)
            }
            pub fn try_update(&self, set_order: Ordering, fetch_order: Ordering, f: impl FnMut($value) -> Option<$value>) -> Result<$value, $value> {
                update(self.0.get(), set_order, fetch_order, f)
            }
            pub fn update(&self, set_order: Ordering, fetch_order: Ordering, mut f: impl FnMut($value) -> $value) -> $value {
                let (Ok(old) | Err(old)) = update(self.0.get(), set_order, fetch_order, |old| Some(f(old)));
                old
            }
            pub fn compare_and_swap(&self, current: $value, new: $value, order: Ordering) -> $value {
                let (Ok(old) | Err(old)) = exchange(self.0.get(), current, new, order, without_release(order), false);
                old
            }
        }

        impl<$($T)?> Default for $Atomic<$($T)?> {
            fn default() -> Self { Self::new($zero) }
        }

        impl<$($T)?> From<$value> for $Atomic<$($T)?> {
            fn from(v: $value) -> Self { Self::new(v) }
        }

        impl<$($T)?> Debug for $Atomic<$($T)?> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { Debug::fmt(&self.load(Ordering::Relaxed), f) }
        }
    };
}

fn exchange<T>(
    cell: *mut T,
    current: T,
    new: T,
    success: Ordering,
    failure: Ordering,
    weak: bool,
) -> Result<T, T> {
    let (old, replaced) =
        atomic_exchange(cell, current, new, success as u8, for_failure(failure), weak);
    if replaced {
        Ok(old)
    } else {
        Err(old)
    }
}

fn update<T: Copy, F: FnMut(T) -> Option<T>>(
    cell: *mut T,
    set: Ordering,
    fetch: Ordering,
    mut f: F,
) -> Result<T, T> {
    let mut old = atomic_load(cell, for_load(fetch));
    while let Some(new) = f(old) {
        match exchange(cell, old, new, set, fetch, true) {
            Ok(old) => return Ok(old),
            Err(newer) => old = newer,
        }
    }
    Err(old)
}

macro_rules! integers {
    ($($Atomic:ident $int:ty),*) => {$(
        atomic!($Atomic [] $int, 0);

        impl $Atomic {
            pub fn fetch_add(&self, val: $int, order: Ordering) -> $int { atomic_add(self.0.get(), val, order as u8) }
            pub fn fetch_sub(&self, val: $int, order: Ordering) -> $int { atomic_sub(self.0.get(), val, order as u8) }
            pub fn fetch_and(&self, val: $int, order: Ordering) -> $int { atomic_and(self.0.get(), val, order as u8) }
            pub fn fetch_nand(&self, val: $int, order: Ordering) -> $int { atomic_nand(self.0.get(), val, order as u8) }
            pub fn fetch_or(&self, val: $int, order: Ordering) -> $int { atomic_or(self.0.get(), val, order as u8) }
            pub fn fetch_xor(&self, val: $int, order: Ordering) -> $int { atomic_xor(self.0.get(), val, order as u8) }
            pub fn fetch_max(&self, val: $int, order: Ordering) -> $int { atomic_max(self.0.get(), val, order as u8) }
            pub fn fetch_min(&self, val: $int, order: Ordering) -> $int { atomic_min(self.0.get(), val, order as u8) }
        }
    )*};
}

integers!(AtomicI8 i8, AtomicI16 i16, AtomicI32 i32, AtomicI64 i64, AtomicIsize isize);
integers!(AtomicU8 u8, AtomicU16 u16, AtomicU32 u32, AtomicU64 u64, AtomicUsize usize);
atomic!(AtomicBool [] bool, false);
atomic!(AtomicPtr [T] *mut T, crate::ptr::null_mut());

unsafe impl<T> Send for AtomicPtr<T> {}

impl AtomicBool {
    fn byte(&self) -> *mut u8 {
        self.0.get() as *mut u8
    }
    pub fn fetch_and(&self, val: bool, order: Ordering) -> bool {
        atomic_and(self.byte(), val as u8, order as u8) != 0
    }
    pub fn fetch_or(&self, val: bool, order: Ordering) -> bool {
        atomic_or(self.byte(), val as u8, order as u8) != 0
    }
    pub fn fetch_xor(&self, val: bool, order: Ordering) -> bool {
        atomic_xor(self.byte(), val as u8, order as u8) != 0
    }
    pub fn fetch_not(&self, order: Ordering) -> bool {
        self.fetch_xor(true, order)
    }
    pub fn fetch_nand(&self, val: bool, order: Ordering) -> bool {
        if val {
            self.fetch_not(order)
        } else {
            self.swap(true, order)
        }
    }
}

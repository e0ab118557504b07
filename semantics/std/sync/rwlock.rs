use super::poison::{LockResult, Poison, TryLockError, TryLockResult};
use super::primitives::{lock_acquire, lock_downgrade, lock_release};
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::ops::{Deref, DerefMut};
use crate::panic::{RefUnwindSafe, UnwindSafe};
use crate::ptr::NonNull;

pub struct RwLock<T: ?Sized> {
    state: UnsafeCell<i32>,
    /// The size of std's lock.
    _padding: UnsafeCell<u32>,
    poison: Poison,
    data: UnsafeCell<T>,
}

pub struct RwLockReadGuard<'a, T: ?Sized + 'a> {
    data: NonNull<T>,
    state: &'a UnsafeCell<i32>,
}

pub struct RwLockWriteGuard<'a, T: ?Sized + 'a> {
    lock: &'a RwLock<T>,
    was_panicking: bool,
}

impl<T: ?Sized + RefUnwindSafe> UnwindSafe for RwLockReadGuard<'_, T> {}
impl<T: ?Sized + RefUnwindSafe> RefUnwindSafe for RwLockReadGuard<'_, T> {}
unsafe impl<T: ?Sized + Send> Send for RwLock<T> {}
unsafe impl<T: ?Sized + Send + Sync> Sync for RwLock<T> {}
impl<T: ?Sized> !Send for RwLockReadGuard<'_, T> {}
unsafe impl<T: ?Sized + Sync> Sync for RwLockReadGuard<'_, T> {}
impl<T: ?Sized> !Send for RwLockWriteGuard<'_, T> {}
unsafe impl<T: ?Sized + Sync> Sync for RwLockWriteGuard<'_, T> {}

impl<T> RwLock<T> {
    pub const fn new(t: T) -> RwLock<T> {
        RwLock {
            state: UnsafeCell::new(0),
            _padding: UnsafeCell::new(0),
            poison: Poison::new(),
            data: UnsafeCell::new(t),
        }
    }
}

impl<T: ?Sized> RwLock<T> {
    fn read_guard(&self) -> LockResult<RwLockReadGuard<'_, T>> {
        let data = unsafe { NonNull::new_unchecked(self.data.get()) };
        self.poison.wrap(RwLockReadGuard { data, state: &self.state })
    }

    fn write_guard(&self) -> LockResult<RwLockWriteGuard<'_, T>> {
        self.poison.wrap(RwLockWriteGuard { lock: self, was_panicking: intrinsics::panicking() })
    }

    pub fn read(&self) -> LockResult<RwLockReadGuard<'_, T>> {
        lock_acquire(self.state.get(), true, true);
        self.read_guard()
    }

    pub fn try_read(&self) -> TryLockResult<RwLockReadGuard<'_, T>> {
        if !lock_acquire(self.state.get(), true, false) {
            return Err(TryLockError::WouldBlock);
        }
        Ok(self.read_guard()?)
    }

    pub fn write(&self) -> LockResult<RwLockWriteGuard<'_, T>> {
        while !lock_acquire(self.state.get(), false, true) {}
        self.write_guard()
    }

    pub fn try_write(&self) -> TryLockResult<RwLockWriteGuard<'_, T>> {
        if !lock_acquire(self.state.get(), false, false) {
            return Err(TryLockError::WouldBlock);
        }
        Ok(self.write_guard()?)
    }
}

poisoning_lock!(RwLock "RwLock", try_read, format_args!("<locked>"));

impl<'a, T: ?Sized> RwLockWriteGuard<'a, T> {
    pub fn downgrade(s: Self) -> RwLockReadGuard<'a, T> {
        let lock = s.lock;
        lock.poison.on_unlock(s.was_panicking);
        intrinsics::forget(s);
        lock_downgrade(lock.state.get());
        lock.read_guard().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

impl<T: ?Sized> Deref for RwLockReadGuard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        unsafe { &*self.data.as_ptr() }
    }
}

impl<T: ?Sized> Deref for RwLockWriteGuard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        unsafe { &*self.lock.data.get() }
    }
}

impl<T: ?Sized> DerefMut for RwLockWriteGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        unsafe { &mut *self.lock.data.get() }
    }
}

impl<T: ?Sized> Drop for RwLockReadGuard<'_, T> {
    fn drop(&mut self) {
        lock_release(self.state.get(), true);
    }
}

impl<T: ?Sized> Drop for RwLockWriteGuard<'_, T> {
    fn drop(&mut self) {
        self.lock.poison.on_unlock(self.was_panicking);
        lock_release(self.lock.state.get(), false);
    }
}

format_as_target!(Debug for [T: ?Sized] RwLockReadGuard<'_, T> where T);
format_as_target!(Display for [T: ?Sized] RwLockReadGuard<'_, T> where T);
format_as_target!(Debug for [T: ?Sized] RwLockWriteGuard<'_, T> where T);
format_as_target!(Display for [T: ?Sized] RwLockWriteGuard<'_, T> where T);

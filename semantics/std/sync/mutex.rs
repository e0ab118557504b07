use super::poison::{LockResult, Poison, TryLockError, TryLockResult};
use super::primitives::{lock_acquire, lock_release};
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::ops::{Deref, DerefMut};
use crate::panic::{RefUnwindSafe, UnwindSafe};

pub struct Mutex<T: ?Sized> {
    pub(super) state: UnsafeCell<i32>,
    pub(super) poison: Poison,
    data: UnsafeCell<T>,
}

pub struct MutexGuard<'a, T: ?Sized + 'a> {
    pub(super) lock: &'a Mutex<T>,
    was_panicking: bool,
}

unsafe impl<T: ?Sized + Send> Send for Mutex<T> {}
unsafe impl<T: ?Sized + Send> Sync for Mutex<T> {}
impl<T: ?Sized> !Send for MutexGuard<'_, T> {}
unsafe impl<T: ?Sized + Sync> Sync for MutexGuard<'_, T> {}

impl<T> Mutex<T> {
    pub const fn new(t: T) -> Mutex<T> {
        Mutex { state: UnsafeCell::new(0), poison: Poison::new(), data: UnsafeCell::new(t) }
    }
}

impl<T: ?Sized> Mutex<T> {
    pub fn lock(&self) -> LockResult<MutexGuard<'_, T>> {
        lock_acquire(self.state.get(), false, true);
        self.poison.wrap(MutexGuard { lock: self, was_panicking: intrinsics::panicking() })
    }

    pub fn try_lock(&self) -> TryLockResult<MutexGuard<'_, T>> {
        if !lock_acquire(self.state.get(), false, false) {
            return Err(TryLockError::WouldBlock);
        }
        Ok(self.poison.wrap(MutexGuard { lock: self, was_panicking: intrinsics::panicking() })?)
    }
}

poisoning_lock!(Mutex "Mutex", try_lock, "<locked>");

impl<T: ?Sized> Deref for MutexGuard<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        unsafe { &*self.lock.data.get() }
    }
}

impl<T: ?Sized> DerefMut for MutexGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        unsafe { &mut *self.lock.data.get() }
    }
}

impl<T: ?Sized> Drop for MutexGuard<'_, T> {
    fn drop(&mut self) {
        self.lock.poison.on_unlock(self.was_panicking);
        lock_release(self.lock.state.get(), false);
    }
}

format_as_target!(Debug for [T: ?Sized] MutexGuard<'_, T> where T);
format_as_target!(Display for [T: ?Sized] MutexGuard<'_, T> where T);

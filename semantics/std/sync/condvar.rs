use super::mutex::MutexGuard;
use super::poison::LockResult;
use super::primitives::{self, FOREVER};
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::panic::RefUnwindSafe;
use crate::time::Duration;

pub struct Condvar(UnsafeCell<u32>);

unsafe impl Sync for Condvar {}
impl RefUnwindSafe for Condvar {}

#[derive(Debug, PartialEq, Eq, Copy, Clone)]
pub struct WaitTimeoutResult(bool);

impl WaitTimeoutResult {
    pub fn timed_out(&self) -> bool {
        self.0
    }
}

impl Condvar {
    pub const fn new() -> Condvar {
        Condvar(UnsafeCell::new(0))
    }

    /// Whether it was notified.
    fn block<T>(&self, guard: &MutexGuard<'_, T>, timeout: f64) -> bool {
        let lock = guard.lock.state.get();
        primitives::condvar_enqueue(self.0.get());
        primitives::lock_release(lock, false);
        let notified = primitives::condvar_wait(self.0.get(), timeout);
        primitives::lock_acquire(lock, false, true);
        notified
    }

    pub fn wait<'a, T>(&self, guard: MutexGuard<'a, T>) -> LockResult<MutexGuard<'a, T>> {
        self.block(&guard, FOREVER);
        let lock = guard.lock;
        lock.poison.wrap(guard)
    }

    pub fn wait_while<'a, T, F>(
        &self,
        mut guard: MutexGuard<'a, T>,
        mut condition: F,
    ) -> LockResult<MutexGuard<'a, T>>
    where
        F: FnMut(&mut T) -> bool,
    {
        while condition(&mut *guard) {
            guard = self.wait(guard)?;
        }
        Ok(guard)
    }

    pub fn wait_timeout<'a, T>(
        &self,
        guard: MutexGuard<'a, T>,
        dur: Duration,
    ) -> LockResult<(MutexGuard<'a, T>, WaitTimeoutResult)> {
        let notified = self.block(&guard, dur.as_secs_f64());
        let lock = guard.lock;
        lock.poison.wrap((guard, WaitTimeoutResult(!notified)))
    }

    pub fn wait_timeout_while<'a, T, F>(
        &self,
        mut guard: MutexGuard<'a, T>,
        dur: Duration,
        mut condition: F,
    ) -> LockResult<(MutexGuard<'a, T>, WaitTimeoutResult)>
    where
        F: FnMut(&mut T) -> bool,
    {
        let mut result = WaitTimeoutResult(false);
        while condition(&mut *guard) {
            if result.0 {
                return Ok((guard, result));
            }
            (guard, result) = self.wait_timeout(guard, dur)?;
        }
        Ok((guard, WaitTimeoutResult(false)))
    }

    pub fn notify_one(&self) {
        primitives::condvar_notify(self.0.get(), false)
    }
    pub fn notify_all(&self) {
        primitives::condvar_notify(self.0.get(), true)
    }
}

impl Default for Condvar {
    fn default() -> Condvar {
        Condvar::new()
    }
}

impl Debug for Condvar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Condvar { .. }")
    }
}

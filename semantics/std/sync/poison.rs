use super::primitives::count_step;
use crate::cell::UnsafeCell;
use crate::error::Error;
use crate::fmt::{self, Debug, Display, Formatter};
use crate::intrinsics;

pub type LockResult<T> = Result<T, PoisonError<T>>;
pub type TryLockResult<Guard> = Result<Guard, TryLockError<Guard>>;

pub struct PoisonError<T> {
    data: T,
}

pub enum TryLockError<T> {
    Poisoned(PoisonError<T>),
    WouldBlock,
}

impl<T> PoisonError<T> {
    pub fn new(data: T) -> PoisonError<T> {
        PoisonError { data }
    }
    pub fn into_inner(self) -> T {
        self.data
    }
    pub fn get_ref(&self) -> &T {
        &self.data
    }
    pub fn get_mut(&mut self) -> &mut T {
        &mut self.data
    }
}

impl<T> Debug for PoisonError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("PoisonError { .. }")
    }
}

impl<T> Display for PoisonError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad("poisoned lock: another task failed inside")
    }
}

impl<T> Error for PoisonError<T> {}

impl<T> From<PoisonError<T>> for TryLockError<T> {
    fn from(error: PoisonError<T>) -> TryLockError<T> {
        TryLockError::Poisoned(error)
    }
}

impl<T> Debug for TryLockError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            TryLockError::Poisoned(_) => Debug::fmt("Poisoned(..)", f),
            TryLockError::WouldBlock => Debug::fmt("WouldBlock", f),
        }
    }
}

impl<T> Display for TryLockError<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            TryLockError::Poisoned(error) => Display::fmt(error, f),
            TryLockError::WouldBlock => f.pad("try_lock failed because the operation would block"),
        }
    }
}

impl<T> Error for TryLockError<T> {}

/// Set when a thread panics while it holds the lock.
pub(super) struct Poison(UnsafeCell<u8>);

impl Poison {
    pub(super) const fn new() -> Poison {
        Poison(UnsafeCell::new(0))
    }

    /// For anyone, at any time.
    pub(super) fn get(&self) -> bool {
        count_step(self.0.get(), 0, 1, 0, false, false) != 0
    }

    pub(super) fn clear(&self) {
        count_step(self.0.get(), 1, 1, -1, false, false);
    }

    /// For a holder of the lock, which already orders it after whoever set the flag.
    pub(super) fn is_set(&self) -> bool {
        super::primitives::count_peek(self.0.get()) != 0
    }

    pub(super) fn wrap<T>(&self, data: T) -> LockResult<T> {
        if self.is_set() {
            Err(PoisonError { data })
        } else {
            Ok(data)
        }
    }

    pub(super) fn on_unlock(&self, was_panicking: bool) {
        if !was_panicking && intrinsics::panicking() {
            count_step(self.0.get(), 0, 0, 1, false, false);
        }
    }
}

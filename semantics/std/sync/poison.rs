use super::primitives::{count_peek, count_step};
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

const CLEAN: u32 = 0;
const POISONED: u32 = 1;
const CLEARED: u32 = 2;

/// Set when a thread panics while it holds the lock.
pub(super) struct Poison(UnsafeCell<u8>);

impl Poison {
    pub(super) const fn new() -> Poison {
        Poison(UnsafeCell::new(CLEAN as u8))
    }

    /// Whether it was in the state `from`.
    fn change(&self, from: u32, to: u32) -> bool {
        count_step(self.0.get(), from, from, to as i32 - from as i32, false, false) as u32 == from
    }

    pub(super) fn get(&self) -> bool {
        self.change(POISONED, POISONED)
    }

    pub(super) fn clear(&self) {
        self.change(POISONED, CLEARED);
    }

    /// For a holder of the lock. Nobody else can set the flag now, but anyone can clear it.
    pub(super) fn wrap<T>(&self, data: T) -> LockResult<T> {
        if count_peek(self.0.get()) != CLEAN as u8 && self.get() {
            Err(PoisonError { data })
        } else {
            Ok(data)
        }
    }

    pub(super) fn on_unlock(&self, was_panicking: bool) {
        if !was_panicking && intrinsics::panicking() && !self.change(CLEAN, POISONED) {
            self.change(CLEARED, POISONED);
        }
    }
}

/// What `Mutex` and `RwLock` have in common. Both have the fields `poison` and `data`.
macro_rules! poisoning_lock {
    ($Lock:ident $name:literal, $try_look:ident, $locked:expr) => {
        impl<T: ?Sized> UnwindSafe for $Lock<T> {}
        impl<T: ?Sized> RefUnwindSafe for $Lock<T> {}

        impl<T> $Lock<T> {
            pub fn into_inner(self) -> LockResult<T> {
                self.poison.wrap(self.data.into_inner())
            }
        }

        impl<T: ?Sized> $Lock<T> {
            pub fn is_poisoned(&self) -> bool {
                self.poison.get()
            }
            pub fn clear_poison(&self) {
                self.poison.clear()
            }
            pub fn get_mut(&mut self) -> LockResult<&mut T> {
                self.poison.wrap(self.data.get_mut())
            }
        }

        impl<T> From<T> for $Lock<T> {
            fn from(t: T) -> Self {
                $Lock::new(t)
            }
        }

        impl<T: Default> Default for $Lock<T> {
            fn default() -> Self {
                $Lock::new(T::default())
            }
        }

        impl<T: ?Sized + Debug> Debug for $Lock<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                let mut out = f.debug_struct($name);
                match self.$try_look() {
                    Ok(guard) => out.field("data", &&*guard),
                    Err(TryLockError::Poisoned(error)) => out.field("data", &&**error.get_ref()),
                    Err(TryLockError::WouldBlock) => out.field("data", &$locked),
                };
                out.field("poisoned", &self.poison.get()).finish_non_exhaustive()
            }
        }
    };
}

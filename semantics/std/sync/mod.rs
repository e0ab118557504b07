#[macro_use]
mod poison;

mod arc;
pub mod atomic;
mod barrier;
mod condvar;
pub mod mpsc;
mod mutex;
mod once;
#[internal]
pub mod primitives;
mod rwlock;

pub use self::arc::{Arc, Weak};
pub use self::barrier::{Barrier, BarrierWaitResult};
pub use self::condvar::{Condvar, WaitTimeoutResult};
pub use self::mutex::{Mutex, MutexGuard};
pub use self::once::{LazyLock, Once, OnceLock, OnceState};
pub use self::poison::{LockResult, PoisonError, TryLockError, TryLockResult};
pub use self::rwlock::{RwLock, RwLockReadGuard, RwLockWriteGuard};

/// Keeps other threads from printing while it lives.
pub(crate) struct StdoutGuard(());

impl StdoutGuard {
    pub(crate) fn new() -> StdoutGuard {
        primitives::stdout_lock();
        StdoutGuard(())
    }
}

impl Drop for StdoutGuard {
    fn drop(&mut self) {
        primitives::stdout_unlock();
    }
}

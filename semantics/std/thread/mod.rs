mod local;
mod spawn;

pub(crate) use self::local::run_local_destructors;
pub use self::local::{AccessError, LocalKey};
pub use self::spawn::{scope, spawn, Builder, JoinHandle, Scope, ScopedJoinHandle};

use crate::any::Any;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::marker::{Destructor, PhantomData};
use crate::sync::primitives::{self, FOREVER};
use crate::time::Duration;

pub type Result<T> = crate::result::Result<T, Box<dyn Any + Send + 'static>>;

#[derive(Clone)]
#[valid_up_to(18_446_744_073_709_551_614)]
pub struct Thread {
    _shared: Destructor<'static>,
    index: usize,
}

#[derive(Eq, PartialEq, Clone, Copy, Hash)]
#[valid_up_to(18_446_744_073_709_551_614)]
pub struct ThreadId(u64);

impl Thread {
    fn at(index: usize) -> Thread {
        Thread { _shared: Destructor(PhantomData), index }
    }
    pub fn id(&self) -> ThreadId {
        ThreadId(self.index as u64 + 1)
    }

    pub fn name(&self) -> Option<&str> {
        if self.index == 0 {
            return Some(unsafe { crate::rt::FIRST_THREAD_NAME });
        }
        if primitives::thread_has_name(self.index) {
            Some(primitives::thread_name(self.index))
        } else {
            None
        }
    }

    pub fn unpark(&self) {
        primitives::thread_unpark(self.index)
    }
}

impl Debug for Thread {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Thread")
            .field("id", &self.id())
            .field("name", &self.name())
            .finish_non_exhaustive()
    }
}

impl Debug for ThreadId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        intrinsics::unspecified("thread ids");
        f.debug_tuple("ThreadId").field(&self.0).finish()
    }
}

/// Dropped only if `main` panics. std then drops the payload and the thread-local values.
pub(crate) struct MainPanic;

impl Drop for MainPanic {
    fn drop(&mut self) {
        let payload = primitives::panic_suspend() as *mut Box<dyn Any + Send>;
        if !payload.is_null() {
            abort_on_panic(|| drop(unsafe { Box::from_raw(payload) }));
        }
        run_local_destructors();
        primitives::panic_continue();
    }
}

/// For destructors that run where nothing could catch their panic.
fn abort_on_panic(f: impl FnOnce()) {
    if let Err(payload) = crate::panic::catch(f) {
        intrinsics::forget(payload);
        crate::process::abort();
    }
}

pub fn current() -> Thread {
    Thread::at(primitives::thread_current())
}
pub fn panicking() -> bool {
    intrinsics::panicking()
}
pub fn yield_now() {
    primitives::thread_sleep(0.0)
}
pub fn sleep(dur: Duration) {
    primitives::thread_sleep(dur.as_secs_f64())
}
pub fn park() {
    primitives::thread_park(FOREVER)
}
pub fn park_timeout(dur: Duration) {
    primitives::thread_park(dur.as_secs_f64())
}

//! A closure and its result pass between threads as values, never through shared memory.

use super::local::{end_locals, has_locals};
use super::{abort_on_panic, Result, Thread};
use crate::any::Any;
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::marker::{Destructor, PhantomData};
use crate::mem::{self, ManuallyDrop};
use crate::sync::primitives::{self, NO_SCOPE, PAYLOAD, RESULT};
use crate::{intrinsics, io, panic, ptr};

type Payload = Box<dyn Any + Send>;

fn entry<F: FnOnce() -> T, T>(f: ManuallyDrop<F>) {
    match panic::catch(ManuallyDrop::into_inner(f)) {
        Ok(value) => deliver(value, mem::needs_drop::<T>()),
        Err(payload) => fail(payload),
    }
    if has_locals() {
        end_locals();
    }
    primitives::thread_finish(true);
}

fn fail(payload: Payload) {
    primitives::thread_fail();
    // Nobody can tell who frees a message, so nobody does, and the search has less to try.
    let is_message = (*payload).is::<&str>() || (*payload).is::<String>();
    if is_message {
        intrinsics::ignore_leak(&raw const *payload as *const u8);
    }
    deliver(payload, !is_message)
}

fn deliver<R>(result: R, needs_drop: bool) {
    let result = ManuallyDrop::new(result);
    if !primitives::thread_deliver(unsafe { ptr::read(&raw const result) }, needs_drop) {
        discard(ManuallyDrop::into_inner(result));
    }
}

fn discard<R>(result: R) {
    abort_on_panic(|| drop(result))
}

struct Handle<T> {
    thread: Thread,
    /// The size of std's handle.
    _padding: [usize; 2],
    result: PhantomData<UnsafeCell<T>>,
}

impl<T> Unpin for Handle<T> {}
impl<T> !panic::UnwindSafe for Handle<T> {}

unsafe impl<T: Send> Sync for Handle<T> {}

impl<T> Handle<T> {
    fn start<F: FnOnce() -> T>(f: F, scope: isize, name: Option<String>) -> Handle<T> {
        let named = name.is_some();
        let name: &'static str = match name {
            Some(name) => {
                assert!(!name.as_bytes().contains(&0), "a thread's name cannot hold a NUL byte");
                let name = name.leak();
                intrinsics::ignore_leak(name.as_ptr());
                name
            }
            None => "",
        };
        let index =
            primitives::thread_spawn(entry::<F, T>, ManuallyDrop::new(f), scope, name, named);
        primitives::thread_spawned();
        Handle { thread: Thread::at(index), _padding: [0; 2], result: PhantomData }
    }

    fn join(self) -> Result<T> {
        let index = self.thread.index;
        mem::forget(self);
        if !primitives::thread_join(index) {
            return Ok(primitives::thread_result(index));
        }
        Err(primitives::thread_result(index))
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        let index = self.thread.index;
        match primitives::thread_detach(index, mem::needs_drop::<T>()) {
            RESULT => discard(primitives::thread_result::<T>(index)),
            PAYLOAD => discard(primitives::thread_result::<Payload>(index)),
            _ => {}
        }
    }
}

pub struct JoinHandle<T>(Handle<T>);
pub struct ScopedJoinHandle<'scope, T>(Handle<T>, Destructor<'scope>);

unsafe impl<T> Send for JoinHandle<T> {}
unsafe impl<T> Sync for JoinHandle<T> {}

macro_rules! handle {
    ($name:literal [$($generics:tt)*] $t:ty) => {
        impl<$($generics)*> $t {
            pub fn join(self) -> Result<T> { self.0.join() }
            pub fn thread(&self) -> &Thread { &self.0.thread }
            pub fn is_finished(&self) -> bool { primitives::thread_is_finished(self.0.thread.index) }
        }

        impl<$($generics)*> Debug for $t {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { f.debug_struct($name).finish_non_exhaustive() }
        }
    };
}

handle!("JoinHandle" [T] JoinHandle<T>);
handle!("ScopedJoinHandle" ['scope, T] ScopedJoinHandle<'scope, T>);

pub fn spawn<F, T>(f: F) -> JoinHandle<T>
where
    F: FnOnce() -> T,
    F: Send + 'static,
    T: Send + 'static,
{
    JoinHandle(Handle::start(f, NO_SCOPE, None))
}

#[own_layout]
pub struct Scope<'scope, 'env: 'scope> {
    index: isize,
    _shared: Destructor<'static>,
    scope: PhantomData<&'scope mut &'scope ()>,
    env: PhantomData<&'env mut &'env ()>,
}

impl<'scope, 'env> Scope<'scope, 'env> {
    pub fn spawn<F, T>(&'scope self, f: F) -> ScopedJoinHandle<'scope, T>
    where
        F: FnOnce() -> T + Send + 'scope,
        T: Send + 'scope,
    {
        ScopedJoinHandle(Handle::start(f, self.index, None), Destructor(PhantomData))
    }
}

pub fn scope<'env, F, T>(f: F) -> T
where
    F: for<'scope> FnOnce(&'scope Scope<'scope, 'env>) -> T,
{
    let scope = Scope {
        index: primitives::scope_new(),
        _shared: Destructor(PhantomData),
        scope: PhantomData,
        env: PhantomData,
    };
    let result = panic::catch(|| f(&scope));
    let one_panicked = primitives::scope_leave(scope.index);
    match result {
        Err(payload) => panic::resume_unwind(payload),
        Ok(_) if one_panicked => panic!("a scoped thread panicked"),
        Ok(value) => value,
    }
}

#[derive(Debug)]
#[own_layout]
pub struct Builder {
    name: Option<String>,
    stack_size: Option<usize>,
}

impl Builder {
    pub fn new() -> Builder {
        Builder { name: None, stack_size: None }
    }
    pub fn name(self, name: String) -> Builder {
        Builder { name: Some(name), ..self }
    }
    pub fn stack_size(self, size: usize) -> Builder {
        Builder { stack_size: Some(size), ..self }
    }

    pub fn spawn<F, T>(self, f: F) -> io::Result<JoinHandle<T>>
    where
        F: FnOnce() -> T,
        F: Send + 'static,
        T: Send + 'static,
    {
        Ok(JoinHandle(Handle::start(f, NO_SCOPE, self.name)))
    }

    pub fn spawn_scoped<'scope, 'env, F, T>(
        self,
        scope: &'scope Scope<'scope, 'env>,
        f: F,
    ) -> io::Result<ScopedJoinHandle<'scope, T>>
    where
        F: FnOnce() -> T + Send + 'scope,
        T: Send + 'scope,
    {
        Ok(ScopedJoinHandle(Handle::start(f, scope.index, self.name), Destructor(PhantomData)))
    }
}

debug_unmodelled!([] Scope<'_, '_>);

//! Each thread keeps its values in a list, newest first, found by their initialiser's address.

use super::abort_on_panic;
use crate::cell::{Cell, RefCell};
use crate::fmt::{self, Debug, Formatter};
use crate::mem::MaybeUninit;
use crate::sync::primitives::{thread_finish, thread_locals, thread_set_locals};
use crate::{intrinsics, ptr};

pub struct LocalKey<T: 'static> {
    init: fn() -> T,
}

#[derive(Clone, Copy, Eq, PartialEq, Debug)]
#[non_exhaustive]
pub struct AccessError;

error_message!(AccessError, "already destroyed");

struct Slot {
    key: usize,
    value: *mut u8,
    /// False once the value is being destroyed. Its storage lasts as long as the thread.
    alive: bool,
    destroy: Option<fn(*mut u8)>,
    free: fn(*mut u8),
    next: *mut Slot,
}

fn destroy<T>(value: *mut u8) {
    unsafe { ptr::drop_in_place(value as *mut T) }
}

fn free<T>(value: *mut u8) {
    drop(unsafe { Box::from_raw(value as *mut MaybeUninit<T>) })
}

fn find(wanted: impl Fn(&Slot) -> bool) -> Option<*mut Slot> {
    let mut slot = thread_locals() as *mut Slot;
    while !slot.is_null() {
        if wanted(unsafe { &*slot }) {
            return Some(slot);
        }
        slot = unsafe { (*slot).next };
    }
    None
}

pub(super) fn has_locals() -> bool {
    !intrinsics::is_null(thread_locals())
}

pub(crate) fn run_local_destructors() {
    if intrinsics::is_null(thread_locals()) {
        return;
    }
    while let Some(slot) = find(|slot| slot.destroy.is_some()) {
        let (destroy, value) = unsafe { ((*slot).destroy.take().unwrap(), (*slot).value) };
        unsafe { (*slot).alive = false };
        abort_on_panic(|| destroy(value));
    }
}

/// For a spawned thread. The main thread's storage lasts as long as the process.
pub(super) fn end_locals() {
    if find(|slot| slot.destroy.is_some()).is_some() {
        thread_finish(false);
        run_local_destructors();
    }
    let mut next = thread_locals() as *mut Slot;
    while !next.is_null() {
        let slot = unsafe { Box::from_raw(next) };
        (slot.free)(slot.value);
        next = slot.next;
    }
}

impl<T: 'static> LocalKey<T> {
    #[internal]
    pub const fn new(init: fn() -> T) -> LocalKey<T> {
        LocalKey { init }
    }

    fn value(&self, init: impl FnOnce() -> T) -> *const T {
        let key = intrinsics::addr(self.init as *const ());
        if let Some(slot) = find(|slot| slot.key == key) {
            return unsafe { if (*slot).alive { (*slot).value as *const T } else { ptr::null() } };
        }
        let value = init();
        // The initialiser may have used the key itself.
        if let Some(slot) = find(|slot| slot.key == key) {
            let storage = unsafe { (*slot).value } as *mut T;
            drop(unsafe { ptr::replace(storage, value) });
            return storage;
        }
        let value = intrinsics::alloc_value(value) as *mut u8;
        let destroy =
            if intrinsics::needs_drop::<T>() { Some(destroy::<T> as fn(*mut u8)) } else { None };
        let slot = intrinsics::alloc_value(Slot {
            key,
            value,
            alive: true,
            destroy,
            free: free::<T>,
            next: thread_locals() as *mut Slot,
        });
        intrinsics::ignore_leak(slot as *const u8);
        thread_set_locals(slot as *mut u8);
        value as *const T
    }

    pub fn try_with<F: FnOnce(&T) -> R, R>(&'static self, f: F) -> Result<R, AccessError> {
        let value = self.value(self.init);
        if value.is_null() {
            Err(AccessError)
        } else {
            Ok(f(unsafe { &*value }))
        }
    }

    pub fn with<F: FnOnce(&T) -> R, R>(&'static self, f: F) -> R {
        self.try_with(f)
            .expect("cannot access a Thread Local Storage value during or after destruction")
    }

    /// Skips the initialiser if this is the first use. Otherwise it gives the value back.
    fn initialize(&'static self, value: T) -> Option<T> {
        let mut offered = Some(value);
        self.value(|| offered.take().unwrap());
        offered
    }
}

impl<T: 'static> Debug for LocalKey<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("LocalKey { .. }")
    }
}

impl<T: 'static> LocalKey<Cell<T>> {
    pub fn set(&'static self, value: T) {
        if let Some(value) = self.initialize(Cell::new(value)) {
            self.with(|cell| cell.set(value.into_inner()))
        }
    }
    pub fn get(&'static self) -> T
    where
        T: Copy,
    {
        self.with(|cell| cell.get())
    }
    pub fn take(&'static self) -> T
    where
        T: Default,
    {
        self.with(|cell| cell.take())
    }
    pub fn replace(&'static self, value: T) -> T {
        self.with(|cell| cell.replace(value))
    }
}

impl<T: 'static> LocalKey<RefCell<T>> {
    pub fn with_borrow<F: FnOnce(&T) -> R, R>(&'static self, f: F) -> R {
        self.with(|cell| f(&cell.borrow()))
    }
    pub fn with_borrow_mut<F: FnOnce(&mut T) -> R, R>(&'static self, f: F) -> R {
        self.with(|cell| f(&mut cell.borrow_mut()))
    }
    pub fn set(&'static self, value: T) {
        if let Some(value) = self.initialize(RefCell::new(value)) {
            self.with(|cell| *cell.borrow_mut() = value.into_inner())
        }
    }
    pub fn take(&'static self) -> T
    where
        T: Default,
    {
        self.with(|cell| cell.take())
    }
    pub fn replace(&'static self, value: T) -> T {
        self.with(|cell| cell.replace(value))
    }
}

//! Each thread keeps its values in a list, newest first, found by their initialiser's address.

use crate::cell::{Cell, RefCell};
use crate::fmt::{self, Debug, Formatter};
use crate::sync::primitives::{thread_locals, thread_set_locals};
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
    /// Null once it is being destroyed.
    value: *mut u8,
    destroy: Option<fn(*mut u8)>,
    next: *mut Slot,
}

fn destroy<T>(value: *mut u8) {
    drop(unsafe { Box::from_raw(value as *mut T) })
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

pub(crate) fn run_local_destructors() {
    if intrinsics::is_null(thread_locals()) {
        return;
    }
    while let Some(slot) = find(|slot| slot.destroy.is_some()) {
        let (destroy, value) = unsafe { ((*slot).destroy.take().unwrap(), (*slot).value) };
        unsafe { (*slot).value = ptr::null_mut() };
        destroy(value);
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
            return unsafe { (*slot).value } as *const T;
        }
        let value = intrinsics::alloc_value(init()) as *mut u8;
        let destroy =
            if intrinsics::needs_drop::<T>() { Some(destroy::<T> as fn(*mut u8)) } else { None };
        let slot = intrinsics::alloc_value(Slot {
            key,
            value,
            destroy,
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

use super::primitives::count_step;
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::marker::PhantomData;
use crate::mem::{self, MaybeUninit};
use crate::ops::{Deref, DerefMut};
use crate::panic::{RefUnwindSafe, UnwindSafe};

const RUNNING: u32 = 0;
const FRESH: u32 = 1;
const POISONED: u32 = 2;
const COMPLETE: u32 = 3;

pub struct Once(UnsafeCell<u32>);

unsafe impl Sync for Once {}
impl UnwindSafe for Once {}
impl RefUnwindSafe for Once {}

#[derive(Debug)]
#[own_layout]
pub struct OnceState {
    poisoned: bool,
}

impl !Sync for OnceState {}
impl !RefUnwindSafe for OnceState {}

impl OnceState {
    pub fn is_poisoned(&self) -> bool {
        self.poisoned
    }
}

/// Leaves `RUNNING` when it drops, also in a panic.
struct Run<'a> {
    once: &'a Once,
    outcome: u32,
}

impl Drop for Run<'_> {
    fn drop(&mut self) {
        count_step(self.once.0.get(), RUNNING, RUNNING, self.outcome as i32, false, true);
    }
}

impl Once {
    pub const fn new() -> Once {
        Once(UnsafeCell::new(FRESH))
    }

    fn run<F: FnOnce(&OnceState)>(&self, f: F, retry: bool) {
        let state = self.0.get();
        let mut seen = count_step(state, FRESH, COMPLETE, 0, true, true);
        while seen != COMPLETE {
            if seen == POISONED && !retry {
                panic!("Once instance has previously been poisoned");
            }
            if count_step(state, seen, seen, -(seen as i32), false, true) == seen {
                let mut run = Run { once: self, outcome: POISONED };
                f(&OnceState { poisoned: seen == POISONED });
                run.outcome = COMPLETE;
                return;
            }
            seen = count_step(state, FRESH, COMPLETE, 0, true, true);
        }
    }

    pub fn call_once<F: FnOnce()>(&self, f: F) {
        self.run(|_| f(), false)
    }

    pub fn call_once_force<F: FnOnce(&OnceState)>(&self, f: F) {
        self.run(f, true)
    }

    pub fn wait_force(&self) {
        count_step(self.0.get(), COMPLETE, COMPLETE, 0, true, true);
    }

    pub fn is_completed(&self) -> bool {
        count_step(self.0.get(), COMPLETE, COMPLETE, 0, false, true) == COMPLETE
    }

    pub fn wait(&self) {
        if count_step(self.0.get(), POISONED, COMPLETE, 0, true, true) == POISONED {
            panic!("Once instance has previously been poisoned");
        }
    }
}

impl Debug for Once {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Once { .. }")
    }
}

pub struct OnceLock<T> {
    once: Once,
    /// Holds a value once `once` is complete.
    value: UnsafeCell<MaybeUninit<T>>,
    owns: PhantomData<T>,
}

unsafe impl<#[may_dangle] T> Drop for OnceLock<T> {
    fn drop(&mut self) {
        if let Some(value) = self.get_mut() {
            crate::intrinsics::drop_in_place::<T>(value)
        }
    }
}

unsafe impl<T: Sync + Send> Sync for OnceLock<T> {}
unsafe impl<T: Send> Send for OnceLock<T> {}
impl<T: RefUnwindSafe + UnwindSafe> RefUnwindSafe for OnceLock<T> {}
impl<T: UnwindSafe> UnwindSafe for OnceLock<T> {}

impl<T> OnceLock<T> {
    pub const fn new() -> OnceLock<T> {
        OnceLock {
            once: Once::new(),
            value: UnsafeCell::new(MaybeUninit::uninit()),
            owns: PhantomData,
        }
    }

    fn filled(&self) -> &T {
        unsafe { &*(self.value.get() as *const T) }
    }

    pub fn get(&self) -> Option<&T> {
        if self.once.is_completed() {
            Some(self.filled())
        } else {
            None
        }
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        let is_filled = *self.once.0.get_mut() == COMPLETE;
        is_filled.then(|| unsafe { self.value.get_mut().assume_init_mut() })
    }

    pub fn wait(&self) -> &T {
        self.once.wait_force();
        self.filled()
    }

    pub fn set(&self, value: T) -> Result<(), T> {
        let mut offered = Some(value);
        self.get_or_init(|| offered.take().unwrap());
        match offered {
            Some(value) => Err(value),
            None => Ok(()),
        }
    }

    pub fn get_or_init<F: FnOnce() -> T>(&self, f: F) -> &T {
        let slot = self.value.get();
        self.once.run(
            |_| {
                let value = f();
                unsafe { *slot = MaybeUninit::new(value) }
            },
            true,
        );
        self.filled()
    }

    pub fn into_inner(mut self) -> Option<T> {
        self.take()
    }

    pub fn take(&mut self) -> Option<T> {
        let was_filled = mem::replace(self.once.0.get_mut(), FRESH) == COMPLETE;
        was_filled.then(|| unsafe { self.value.get_mut().assume_init_read() })
    }
}

impl<T> Default for OnceLock<T> {
    fn default() -> OnceLock<T> {
        OnceLock::new()
    }
}

impl<T> From<T> for OnceLock<T> {
    fn from(value: T) -> Self {
        OnceLock {
            once: Once(UnsafeCell::new(COMPLETE)),
            value: UnsafeCell::new(MaybeUninit::new(value)),
            owns: PhantomData,
        }
    }
}

impl<T: Clone> Clone for OnceLock<T> {
    fn clone(&self) -> OnceLock<T> {
        match self.get() {
            Some(value) => OnceLock::from(value.clone()),
            None => OnceLock::new(),
        }
    }
}

impl<T: PartialEq> PartialEq for OnceLock<T> {
    fn eq(&self, other: &OnceLock<T>) -> bool {
        self.get() == other.get()
    }
}

impl<T: Eq> Eq for OnceLock<T> {}

fn debug_once<T: Debug>(name: &str, value: Option<&T>, f: &mut Formatter<'_>) -> fmt::Result {
    match value {
        Some(value) => f.debug_tuple(name).field(value).finish(),
        None => f.debug_tuple(name).field(&format_args!("<uninit>")).finish(),
    }
}

impl<T: Debug> Debug for OnceLock<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        debug_once("OnceLock", self.get(), f)
    }
}

#[own_layout]
pub struct LazyLock<T, F = fn() -> T> {
    cell: OnceLock<T>,
    init: UnsafeCell<Option<F>>,
}

unsafe impl<T: Sync + Send, F: Send> Sync for LazyLock<T, F> {}
impl<T: RefUnwindSafe + UnwindSafe, F: UnwindSafe> RefUnwindSafe for LazyLock<T, F> {}
impl<T: UnwindSafe, F: UnwindSafe> UnwindSafe for LazyLock<T, F> {}

impl<T, F: FnOnce() -> T> LazyLock<T, F> {
    pub const fn new(f: F) -> LazyLock<T, F> {
        LazyLock { cell: OnceLock::new(), init: UnsafeCell::new(Some(f)) }
    }

    pub fn force(this: &LazyLock<T, F>) -> &T {
        let init = this.init.get();
        this.cell.get_or_init(|| match unsafe { (*init).take() } {
            Some(f) => f(),
            None => panic!("LazyLock instance has previously been poisoned"),
        })
    }

    pub fn force_mut(this: &mut LazyLock<T, F>) -> &mut T {
        LazyLock::force(this);
        this.cell.get_mut().unwrap()
    }
}

impl<T, F> LazyLock<T, F> {
    pub fn get(this: &LazyLock<T, F>) -> Option<&T> {
        this.cell.get()
    }
    pub fn get_mut(this: &mut LazyLock<T, F>) -> Option<&mut T> {
        this.cell.get_mut()
    }
}

/// std's has a destructor of its own, which the drop check sees.
impl<T, F> Drop for LazyLock<T, F> {
    fn drop(&mut self) {}
}

impl<T, F: FnOnce() -> T> Deref for LazyLock<T, F> {
    type Target = T;
    fn deref(&self) -> &T {
        LazyLock::force(self)
    }
}

impl<T, F: FnOnce() -> T> DerefMut for LazyLock<T, F> {
    fn deref_mut(&mut self) -> &mut T {
        LazyLock::force_mut(self)
    }
}

impl<T: Default> Default for LazyLock<T> {
    fn default() -> LazyLock<T> {
        LazyLock::new(T::default)
    }
}

impl<T: Debug, F> Debug for LazyLock<T, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        debug_once("LazyLock", self.cell.get(), f)
    }
}

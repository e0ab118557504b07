use super::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::mem;
use crate::ops::{Deref, DerefMut};

fn debug_optional<T: Debug>(f: &mut Formatter<'_>, name: &str, value: Option<&T>) -> fmt::Result {
    match value {
        Some(value) => f.debug_tuple(name).field(value).finish(),
        None => f.debug_tuple(name).field(&format_args!("<uninit>")).finish(),
    }
}

pub struct OnceCell<T> {
    value: UnsafeCell<Option<T>>,
}

impl<T> OnceCell<T> {
    pub const fn new() -> OnceCell<T> {
        OnceCell { value: UnsafeCell::new(None) }
    }
    pub fn get(&self) -> Option<&T> {
        unsafe { &*self.value.get() }.as_ref()
    }
    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.value.get_mut().as_mut()
    }
    pub fn set(&self, value: T) -> Result<(), T> {
        if self.get().is_some() {
            return Err(value);
        }
        unsafe { *self.value.get() = Some(value) };
        Ok(())
    }
    pub fn get_or_init<F: FnOnce() -> T>(&self, f: F) -> &T {
        if self.get().is_none() {
            assert!(self.set(f()).is_ok(), "reentrant init");
        }
        self.get().unwrap()
    }
    pub const fn into_inner(self) -> Option<T> {
        self.value.into_inner()
    }
    pub fn take(&mut self) -> Option<T> {
        self.value.get_mut().take()
    }
}

impl<T> Default for OnceCell<T> {
    fn default() -> Self {
        OnceCell::new()
    }
}
impl<T> From<T> for OnceCell<T> {
    fn from(value: T) -> Self {
        OnceCell { value: UnsafeCell::new(Some(value)) }
    }
}
impl<T: Clone> Clone for OnceCell<T> {
    fn clone(&self) -> Self {
        OnceCell { value: UnsafeCell::new(self.get().cloned()) }
    }
}
impl<T: PartialEq> PartialEq for OnceCell<T> {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}
impl<T: Eq> Eq for OnceCell<T> {}
impl<T: Debug> Debug for OnceCell<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        debug_optional(f, "OnceCell", self.get())
    }
}

enum Stage<T, F> {
    Waiting(F),
    Ready(T),
    Poisoned,
}

pub struct LazyCell<T, F = fn() -> T> {
    stage: UnsafeCell<Stage<T, F>>,
}

impl<T, F: FnOnce() -> T> LazyCell<T, F> {
    pub const fn new(f: F) -> LazyCell<T, F> {
        LazyCell { stage: UnsafeCell::new(Stage::Waiting(f)) }
    }
    pub fn force(this: &LazyCell<T, F>) -> &T {
        if LazyCell::get(this).is_none() {
            let Stage::Waiting(make) =
                mem::replace(unsafe { &mut *this.stage.get() }, Stage::Poisoned)
            else {
                panic!("LazyCell instance has previously been poisoned")
            };
            unsafe { *this.stage.get() = Stage::Ready(make()) };
        }
        LazyCell::get(this).unwrap()
    }
    pub fn force_mut(this: &mut LazyCell<T, F>) -> &mut T {
        LazyCell::force(this);
        LazyCell::get_mut(this).unwrap()
    }
}

impl<T, F> LazyCell<T, F> {
    pub fn get(this: &LazyCell<T, F>) -> Option<&T> {
        if let Stage::Ready(value) = unsafe { &*this.stage.get() } {
            Some(value)
        } else {
            None
        }
    }
    pub fn get_mut(this: &mut LazyCell<T, F>) -> Option<&mut T> {
        if let Stage::Ready(value) = this.stage.get_mut() {
            Some(value)
        } else {
            None
        }
    }
}

impl<T, F: FnOnce() -> T> Deref for LazyCell<T, F> {
    type Target = T;
    fn deref(&self) -> &T {
        LazyCell::force(self)
    }
}
impl<T, F: FnOnce() -> T> DerefMut for LazyCell<T, F> {
    fn deref_mut(&mut self) -> &mut T {
        LazyCell::force_mut(self)
    }
}
impl<T: Default> Default for LazyCell<T> {
    fn default() -> Self {
        LazyCell::new(T::default as fn() -> T)
    }
}
impl<T: Debug, F> Debug for LazyCell<T, F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        debug_optional(f, "LazyCell", LazyCell::get(self))
    }
}

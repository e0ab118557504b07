use super::UnsafeCell;
use crate::cmp::Ordering;
use crate::fmt::{self, Debug, Formatter};
use crate::marker::{PhantomData, Unsize};
use crate::mem;
use crate::ops::{CoerceUnsized, Deref, DerefMut};
use crate::ptr::NonNull;
use crate::rt::panic_str;

/// `borrows` counts shared borrows upwards and mutable ones downwards.
pub struct RefCell<T: ?Sized> {
    borrows: UnsafeCell<isize>,
    value: UnsafeCell<T>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct BorrowError;
#[derive(Debug)]
#[non_exhaustive]
pub struct BorrowMutError;

error_message!(BorrowError, "RefCell already mutably borrowed");
error_message!(BorrowMutError, "RefCell already borrowed");

/// One unit of a cell's count of borrows, given back when it drops.
struct Claim<'b>(&'b UnsafeCell<isize>);

impl<'b> Claim<'b> {
    fn new(borrows: &'b UnsafeCell<isize>, unit: isize) -> Self {
        unsafe { *borrows.get() += unit };
        Claim(borrows)
    }
    fn split(&self) -> Self {
        Claim::new(self.0, unsafe { *self.0.get() }.signum())
    }
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        let count = self.0.get();
        unsafe { *count += if *count < 0 { 1 } else { -1 } }
    }
}

impl<T> RefCell<T> {
    pub const fn new(value: T) -> RefCell<T> {
        RefCell { borrows: UnsafeCell { value: 0 }, value: UnsafeCell { value } }
    }
    pub const fn into_inner(self) -> T {
        self.value.value
    }
    pub fn replace(&self, t: T) -> T {
        mem::replace(&mut *self.borrow_mut(), t)
    }
    pub fn replace_with<F: FnOnce(&mut T) -> T>(&self, f: F) -> T {
        let mut guard = self.borrow_mut();
        let new = f(&mut guard);
        mem::replace(&mut *guard, new)
    }
    pub fn swap(&self, other: &Self) {
        mem::swap(&mut *self.borrow_mut(), &mut *other.borrow_mut())
    }
}

impl<T: Default> RefCell<T> {
    pub fn take(&self) -> T {
        self.replace(T::default())
    }
}

impl<T: ?Sized> RefCell<T> {
    fn count(&self) -> isize {
        unsafe { *self.borrows.get() }
    }
    pub fn borrow(&self) -> Ref<'_, T> {
        if self.count() < 0 {
            panic_str("RefCell already mutably borrowed");
        }
        Ref { value: NonNull(self.value.get()), claim: Claim::new(&self.borrows, 1) }
    }
    pub fn borrow_mut(&self) -> RefMut<'_, T> {
        if self.count() != 0 {
            panic_str("RefCell already borrowed");
        }
        RefMut {
            value: NonNull(self.value.get()),
            claim: Claim::new(&self.borrows, -1),
            borrow: PhantomData,
        }
    }
    pub fn try_borrow(&self) -> Result<Ref<'_, T>, BorrowError> {
        if self.count() < 0 {
            Err(BorrowError)
        } else {
            Ok(self.borrow())
        }
    }
    pub fn try_borrow_mut(&self) -> Result<RefMut<'_, T>, BorrowMutError> {
        if self.count() != 0 {
            Err(BorrowMutError)
        } else {
            Ok(self.borrow_mut())
        }
    }
    pub unsafe fn try_borrow_unguarded(&self) -> Result<&T, BorrowError> {
        if self.count() < 0 {
            Err(BorrowError)
        } else {
            Ok(&*self.value.get())
        }
    }
    pub fn as_ptr(&self) -> *mut T {
        self.value.get()
    }
    pub fn get_mut(&mut self) -> &mut T {
        &mut self.value.value
    }
}

impl<T: Clone> Clone for RefCell<T> {
    fn clone(&self) -> Self {
        RefCell::new(T::clone(&self.borrow()))
    }
    fn clone_from(&mut self, source: &Self) {
        T::clone_from(self.get_mut(), &source.borrow())
    }
}
impl<T: Default> Default for RefCell<T> {
    fn default() -> Self {
        RefCell::new(T::default())
    }
}
impl<T> From<T> for RefCell<T> {
    fn from(value: T) -> Self {
        RefCell::new(value)
    }
}
impl<T: ?Sized + PartialEq> PartialEq for RefCell<T> {
    fn eq(&self, other: &Self) -> bool {
        *self.borrow() == *other.borrow()
    }
}
impl<T: CoerceUnsized<U>, U> CoerceUnsized<RefCell<U>> for RefCell<T> {}
impl<T: ?Sized + Eq> Eq for RefCell<T> {}
impl<T: ?Sized + PartialOrd> PartialOrd for RefCell<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        T::partial_cmp(&self.borrow(), &*other.borrow())
    }
    operators_of!(|this, other: Self| *this.borrow(), *other.borrow());
}
impl<T: ?Sized + Ord> Ord for RefCell<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        T::cmp(&self.borrow(), &other.borrow())
    }
}

impl<T: ?Sized + Debug> Debug for RefCell<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("RefCell");
        match self.try_borrow() {
            Ok(value) => out.field("value", &value),
            Err(_) => out.field("value", &format_args!("<borrowed>")),
        };
        out.finish()
    }
}

/// It holds a pointer, since a reference would stay protected in a function that drops the guard.
pub struct Ref<'b, T: ?Sized + 'b> {
    value: NonNull<T>,
    claim: Claim<'b>,
}

impl<'b, T: ?Sized> Ref<'b, T> {
    pub fn clone(orig: &Ref<'b, T>) -> Ref<'b, T> {
        Ref { value: orig.value, claim: orig.claim.split() }
    }
    pub fn map<U: ?Sized, F: FnOnce(&T) -> &U>(orig: Ref<'b, T>, f: F) -> Ref<'b, U> {
        Ref { value: NonNull::from_ref(f(&orig)), claim: orig.claim }
    }
    pub fn filter_map<U: ?Sized, F: FnOnce(&T) -> Option<&U>>(
        orig: Ref<'b, T>,
        f: F,
    ) -> Result<Ref<'b, U>, Self> {
        match f(&orig).map(NonNull::from_ref) {
            Some(value) => Ok(Ref { value, claim: orig.claim }),
            None => Err(orig),
        }
    }
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&T) -> (&U, &V)>(
        orig: Ref<'b, T>,
        f: F,
    ) -> (Ref<'b, U>, Ref<'b, V>) {
        let (left, right) = f(&orig);
        let (left, right) = (NonNull::from_ref(left), NonNull::from_ref(right));
        (Ref { value: left, claim: orig.claim.split() }, Ref { value: right, claim: orig.claim })
    }
}

pub struct RefMut<'b, T: ?Sized + 'b> {
    value: NonNull<T>,
    claim: Claim<'b>,
    borrow: PhantomData<&'b mut T>,
}

impl<'b, T: ?Sized> RefMut<'b, T> {
    fn new(value: NonNull<T>, claim: Claim<'b>) -> Self {
        RefMut { value, claim, borrow: PhantomData }
    }
    pub fn map<U: ?Sized, F: FnOnce(&mut T) -> &mut U>(
        mut orig: RefMut<'b, T>,
        f: F,
    ) -> RefMut<'b, U> {
        RefMut::new(NonNull::from_mut(f(&mut orig)), orig.claim)
    }
    pub fn filter_map<U: ?Sized, F: FnOnce(&mut T) -> Option<&mut U>>(
        mut orig: RefMut<'b, T>,
        f: F,
    ) -> Result<RefMut<'b, U>, Self> {
        match f(&mut orig).map(NonNull::from_mut) {
            Some(value) => Ok(RefMut::new(value, orig.claim)),
            None => Err(orig),
        }
    }
    pub fn map_split<U: ?Sized, V: ?Sized, F: FnOnce(&mut T) -> (&mut U, &mut V)>(
        mut orig: RefMut<'b, T>,
        f: F,
    ) -> (RefMut<'b, U>, RefMut<'b, V>) {
        let (left, right) = f(&mut orig);
        let (left, right) = (NonNull::from_mut(left), NonNull::from_mut(right));
        (RefMut::new(left, orig.claim.split()), RefMut::new(right, orig.claim))
    }
}

impl<T: ?Sized> Deref for Ref<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        unsafe { &*self.value.0 }
    }
}
impl<T: ?Sized> Deref for RefMut<'_, T> {
    type Target = T;
    fn deref(&self) -> &T {
        unsafe { &*self.value.0 }
    }
}
impl<T: ?Sized> DerefMut for RefMut<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        unsafe { &mut *(self.value.0 as *mut T) }
    }
}
impl<'b, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<Ref<'b, U>> for Ref<'b, T> {}
impl<'b, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<RefMut<'b, U>> for RefMut<'b, T> {}

format_as_target!(Debug for [T: ?Sized] Ref<'_, T> where T);
format_as_target!(Display for [T: ?Sized] Ref<'_, T> where T);
format_as_target!(Debug for [T: ?Sized] RefMut<'_, T> where T);
format_as_target!(Display for [T: ?Sized] RefMut<'_, T> where T);

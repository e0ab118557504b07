use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};
use crate::intrinsics;
use crate::marker::PhantomData;
use crate::ops::{Deref, DerefMut};

#[promotable]
pub const fn size_of<T>() -> usize {
    intrinsics::show_layout::<T>();
    intrinsics::size_of::<T>()
}
#[promotable]
pub const fn align_of<T>() -> usize {
    intrinsics::show_layout::<T>();
    intrinsics::align_of::<T>()
}
pub const fn size_of_val<T: ?Sized>(val: &T) -> usize {
    intrinsics::show_layout::<T>();
    intrinsics::size_of_val::<T>(val)
}
pub const fn align_of_val<T: ?Sized>(val: &T) -> usize {
    intrinsics::show_layout::<T>();
    intrinsics::align_of_val::<T>(val)
}
pub const fn needs_drop<T: ?Sized>() -> bool {
    intrinsics::needs_drop::<T>()
}
pub fn drop<T>(_x: T) {}
pub const fn forget<T>(t: T) {
    intrinsics::forget(t)
}
/// Both values must be valid, and their padding is lost. Their references keep their tags.
#[intrinsic]
const fn typed_swap<T>(left: *mut T, right: *mut T);

pub const fn swap<T>(x: &mut T, y: &mut T) {
    typed_swap::<T>(x, y)
}
pub const fn replace<T>(dest: &mut T, src: T) -> T {
    let place = &raw mut *dest;
    let old = intrinsics::read::<T>(place);
    intrinsics::write(place, src);
    old
}
pub fn take<T: Default>(dest: &mut T) -> T {
    replace(dest, T::default())
}
pub const unsafe fn zeroed<T>() -> T {
    intrinsics::zeroed()
}
pub unsafe fn uninitialized<T>() -> T {
    intrinsics::uninit()
}

/// An intrinsic itself, since a frame would protect the references that pass through it.
#[intrinsic]
pub const unsafe fn transmute<Src, Dst>(src: Src) -> Dst;

pub const unsafe fn transmute_copy<Src, Dst>(src: &Src) -> Dst {
    assert!(
        size_of::<Src>() >= size_of::<Dst>(),
        "cannot transmute_copy if Dst is larger than Src"
    );
    intrinsics::read_unaligned(src as *const Src as *const Dst)
}

/// An enum's discriminant is an `isize` unless a `repr` says otherwise; any other type's is a `u8`.
#[own_layout]
pub struct Discriminant<T>(isize, PhantomData<fn(T) -> T>);

pub const fn discriminant<T>(v: &T) -> Discriminant<T> {
    Discriminant(intrinsics::discriminant::<T>(v), PhantomData)
}

impl<T> Copy for Discriminant<T> {}
impl<T> Clone for Discriminant<T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T> PartialEq for Discriminant<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
impl<T> Eq for Discriminant<T> {}
impl<T> Hash for Discriminant<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state)
    }
}
impl<T> Debug for Discriminant<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Discriminant").field(&self.0).finish()
    }
}

#[derive(Default, Clone, Copy)]
#[repr(transparent)]
pub struct ManuallyDrop<T: ?Sized> {
    pub(crate) value: T,
}

// Not derived, so that a constant of the type is no pattern.
impl<T: ?Sized + PartialEq> PartialEq for ManuallyDrop<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

order_as_target!([T: ?Sized] ManuallyDrop<T> where T);

impl<T> ManuallyDrop<T> {
    pub const fn new(value: T) -> ManuallyDrop<T> {
        ManuallyDrop { value }
    }
    pub const fn into_inner(slot: ManuallyDrop<T>) -> T {
        slot.value
    }
    pub unsafe fn take(slot: &mut ManuallyDrop<T>) -> T {
        intrinsics::read(&raw const slot.value)
    }
}

impl<T: ?Sized> ManuallyDrop<T> {
    pub unsafe fn drop(slot: &mut ManuallyDrop<T>) {
        intrinsics::drop_in_place(&raw mut slot.value)
    }
}
impl<T: ?Sized + Debug> Debug for ManuallyDrop<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let value = fmt::from_fn(|f| f.debug_tuple("MaybeDangling").field(&&self.value).finish());
        f.debug_struct("ManuallyDrop").field("value", &value).finish()
    }
}
impl<T: ?Sized> Deref for ManuallyDrop<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.value
    }
}
impl<T: ?Sized> DerefMut for ManuallyDrop<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

#[repr(transparent)]
pub union MaybeUninit<T> {
    uninit: (),
    value: ManuallyDrop<T>,
}

impl<T> MaybeUninit<T> {
    pub const fn new(val: T) -> MaybeUninit<T> {
        MaybeUninit { value: ManuallyDrop { value: val } }
    }
    pub const fn uninit() -> MaybeUninit<T> {
        intrinsics::uninit()
    }
    pub const fn zeroed() -> MaybeUninit<T> {
        intrinsics::zeroed()
    }
    pub const fn write(&mut self, val: T) -> &mut T {
        *self = MaybeUninit::new(val);
        unsafe { self.assume_init_mut() }
    }
    pub const fn as_ptr(&self) -> *const T {
        self as *const Self as *const T
    }
    pub const fn as_mut_ptr(&mut self) -> *mut T {
        self as *mut Self as *mut T
    }
    pub const unsafe fn assume_init(self) -> T {
        intrinsics::transmute(self)
    }
    pub const unsafe fn assume_init_read(&self) -> T {
        intrinsics::read(self.as_ptr())
    }
    pub unsafe fn assume_init_drop(&mut self) {
        intrinsics::drop_in_place(self.as_mut_ptr())
    }
    pub const unsafe fn assume_init_ref(&self) -> &T {
        &*self.as_ptr()
    }
    pub const unsafe fn assume_init_mut(&mut self) -> &mut T {
        &mut *self.as_mut_ptr()
    }
}

impl<T> [MaybeUninit<T>] {
    pub const unsafe fn assume_init_ref(&self) -> &[T] {
        &*(self as *const Self as *const [T])
    }
    pub const unsafe fn assume_init_mut(&mut self) -> &mut [T] {
        &mut *(self as *mut Self as *mut [T])
    }
    pub unsafe fn assume_init_drop(&mut self) {
        intrinsics::drop_in_place(self as *mut Self as *mut [T])
    }
}

impl<T: Copy> Copy for MaybeUninit<T> {}
impl<T: Copy> Clone for MaybeUninit<T> {
    fn clone(&self) -> Self {
        *self
    }
}
impl<T> Debug for MaybeUninit<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&format!("MaybeUninit<{}>", intrinsics::type_name::<T>()))
    }
}

/// Lets the type checker ask for a size, to check a `transmute`.
#[internal]
pub struct SizeOf<T>(T);

impl<T> SizeOf<T> {
    pub const BYTES: usize = size_of::<T>();
}

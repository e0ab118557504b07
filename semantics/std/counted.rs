//! `Rc` and `Arc` with their `Weak`s, which differ only in their counter.
//!
//! `$Count` has `new(usize)`, `get`, `set`, `increment`, `increment_unless_zero() -> bool`,
//! `decrement() -> bool` (whether it reached zero), `claim_only() -> bool` (one to zero), and
//! `is_unique(&strong, &weak)`.
//! The strong pointers together hold one unit of the weak count.

macro_rules! counted_pointer {
    ($Rc:ident, $Count:ident) => {
        use crate::borrow::Borrow;
        use crate::boxed::CloneToBox;
        use crate::fmt::{self, Formatter};
        use crate::intrinsics;
        use crate::marker::{PhantomData, Unsize};
        use crate::mem::{ManuallyDrop, MaybeUninit};
        use crate::ops::{CoerceUnsized, Deref};
        use crate::panic::{RefUnwindSafe, UnwindSafe};
        use crate::pin::Pin;
        use crate::ptr::NonNull;

        #[repr(C)]
        struct Block<T: ?Sized> {
            strong: $Count,
            weak: $Count,
            value: T,
        }

        const HEADER_SIZE: usize = 16;

        pub struct $Rc<T: ?Sized> {
            block: NonNull<Block<T>>,
            owns: PhantomData<Block<T>>,
        }

        /// Without a block, its address is `usize::MAX`.
        pub struct Weak<T: ?Sized> {
            block: NonNull<Block<T>>,
        }

        fn block_of<T: ?Sized>(value: *const T) -> NonNull<Block<T>> {
            let offset = intrinsics::align_of_val(value).max(HEADER_SIZE);
            let start = intrinsics::sub(value as *const u8, offset);
            NonNull(intrinsics::with_metadata_of::<Block<T>, T>(start, value))
        }

        impl<T> $Rc<T> {
            pub fn new(value: T) -> $Rc<T> {
                let block = Block { strong: $Count::new(1), weak: $Count::new(1), value };
                $Rc { block: NonNull(intrinsics::alloc_value(block)), owns: PhantomData }
            }
            pub fn new_cyclic<F: FnOnce(&Weak<T>) -> T>(data_fn: F) -> $Rc<T> {
                let value = MaybeUninit::<T>::uninit();
                let block = Block { strong: $Count::new(0), weak: $Count::new(1), value };
                let block = intrinsics::alloc_value(block) as *mut Block<T>;
                let weak = Weak { block: NonNull(block) };
                let value = data_fn(&weak);
                intrinsics::forget(weak);
                unsafe {
                    intrinsics::write(&raw mut (*block).value, value);
                    (*block).strong.set(1);
                }
                $Rc::from_block(NonNull(block))
            }
            pub fn new_uninit() -> $Rc<MaybeUninit<T>> {
                $Rc::new(MaybeUninit::uninit())
            }
            pub fn new_zeroed() -> $Rc<MaybeUninit<T>> {
                $Rc::new(MaybeUninit::zeroed())
            }
            pub fn pin(value: T) -> Pin<$Rc<T>> {
                Pin { pointer: $Rc::new(value) }
            }
            pub fn try_unwrap(this: Self) -> Result<T, Self> {
                if Self::strong(&this).claim_only() {
                    Ok($Rc::take_value(this))
                } else {
                    Err(this)
                }
            }
            pub fn into_inner(this: Self) -> Option<T> {
                if Self::strong(&this).decrement() {
                    return Some($Rc::take_value(this));
                }
                intrinsics::forget(this);
                None
            }
            pub fn unwrap_or_clone(this: Self) -> T
            where
                T: Clone,
            {
                $Rc::try_unwrap(this).unwrap_or_else(|shared| T::clone(&shared))
            }
            /// For the last strong pointer, whose count is already zero.
            fn take_value(this: Self) -> T {
                let _weak = Weak { block: this.block };
                intrinsics::read($Rc::into_raw(this))
            }
        }

        impl<T: ?Sized> $Rc<T> {
            fn from_block(block: NonNull<Block<T>>) -> Self {
                $Rc { block, owns: PhantomData }
            }
            /// As in std, a strong pointer reaches its counts by a reference to the whole block.
            fn block(this: &Self) -> &Block<T> {
                unsafe { &*this.block.0 }
            }
            fn strong(this: &Self) -> &$Count {
                &Self::block(this).strong
            }
            fn weak(this: &Self) -> &$Count {
                &Self::block(this).weak
            }
            pub fn as_ptr(this: &Self) -> *const T {
                unsafe { &raw const (*this.block.0).value }
            }
            pub fn into_raw(this: Self) -> *const T {
                let value = $Rc::as_ptr(&this);
                intrinsics::forget(this);
                value
            }
            pub unsafe fn from_raw(ptr: *const T) -> Self {
                $Rc::from_block(block_of(ptr))
            }
            pub unsafe fn increment_strong_count(ptr: *const T) {
                (&*block_of(ptr).0).strong.increment()
            }
            pub unsafe fn decrement_strong_count(ptr: *const T) {
                drop($Rc::from_raw(ptr))
            }
            pub fn downgrade(this: &Self) -> Weak<T> {
                Self::weak(&this).increment();
                Weak { block: this.block }
            }
            pub fn strong_count(this: &Self) -> usize {
                Self::strong(&this).get()
            }
            pub fn weak_count(this: &Self) -> usize {
                Self::weak(&this).get() - 1
            }
            pub fn ptr_eq(this: &Self, other: &Self) -> bool {
                crate::ptr::addr_eq(this.block.0, other.block.0)
            }
            pub fn get_mut(this: &mut Self) -> Option<&mut T> {
                if !$Count::is_unique(Self::strong(&this), Self::weak(&this)) {
                    return None;
                }
                Some(unsafe { &mut (*this.block.as_ptr()).value })
            }
            pub fn make_mut(this: &mut Self) -> &mut T
            where
                T: CloneToBox,
            {
                if !Self::strong(this).claim_only() {
                    *this = <Self as From<Box<T>>>::from(T::clone_to_box(this));
                } else if Self::weak(this).get() > 1 {
                    let _weak = Weak { block: this.block };
                    let moved = Self::from_bytes_of(Self::as_ptr(this));
                    intrinsics::write::<Self>(this, moved);
                } else {
                    Self::strong(this).set(1);
                }
                unsafe { &mut (*this.block.as_ptr()).value }
            }
            /// Moves the value at `source`, whatever its size, into a new block.
            fn from_bytes_of(source: *const T) -> Self {
                let size = intrinsics::size_of_val(source);
                let align = intrinsics::align_of_val(source).max(8);
                let offset = align.max(HEADER_SIZE);
                let start = intrinsics::alloc((offset + size).next_multiple_of(align), align);
                let header = Block { strong: $Count::new(1), weak: $Count::new(1), value: () };
                intrinsics::write(start as *mut Block<()>, header);
                intrinsics::copy(source as *const u8, intrinsics::add(start, offset), size);
                $Rc::from_block(
                    NonNull(intrinsics::with_metadata_of::<Block<T>, T>(start, source)),
                )
            }
        }

        unsafe impl<#[may_dangle] T: ?Sized> Drop for $Rc<T> {
            fn drop(&mut self) {
                let block = self.block.0 as *mut Block<T>;
                if unsafe { &*self.block.0 }.strong.decrement() {
                    let _weak = Weak { block: self.block };
                    intrinsics::drop_in_place(unsafe { &raw mut (*block).value });
                }
            }
        }

        impl<T: ?Sized> Clone for $Rc<T> {
            fn clone(&self) -> Self {
                unsafe { &*self.block.0 }.strong.increment();
                $Rc { block: self.block, owns: PhantomData }
            }
        }

        impl<T: ?Sized> Deref for $Rc<T> {
            type Target = T;
            fn deref(&self) -> &T {
                unsafe { &(*self.block.0).value }
            }
        }
        impl<T: ?Sized> AsRef<T> for $Rc<T> {
            fn as_ref(&self) -> &T {
                &**self
            }
        }
        impl<T: ?Sized> Borrow<T> for $Rc<T> {
            fn borrow(&self) -> &T {
                &**self
            }
        }
        impl<T: ?Sized> Unpin for $Rc<T> {}
        impl<T: ?Sized + RefUnwindSafe> UnwindSafe for $Rc<T> {}
        impl<T: ?Sized + RefUnwindSafe> RefUnwindSafe for $Rc<T> {}
        impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<$Rc<U>> for $Rc<T> {}
        impl<T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<Weak<U>> for Weak<T> {}
        impl<T: Default> Default for $Rc<T> {
            fn default() -> Self {
                $Rc::new(T::default())
            }
        }
        impl<T> Default for $Rc<[T]> {
            fn default() -> Self {
                $Rc::from(Vec::<T>::new())
            }
        }
        impl Default for $Rc<str> {
            fn default() -> Self {
                $Rc::from_bytes_of("")
            }
        }

        /// If `T` is `Eq`, a value is taken to equal itself, so comparing a cycle with itself ends.
        impl<T: ?Sized + PartialEq> PartialEq for $Rc<T> {
            fn eq(&self, other: &Self) -> bool {
                (intrinsics::is_eq::<T>() && Self::ptr_eq(self, other)) || **self == **other
            }
            fn ne(&self, other: &Self) -> bool {
                !(intrinsics::is_eq::<T>() && Self::ptr_eq(self, other)) && **self != **other
            }
        }

        order_as_target!([T: ?Sized] $Rc<T> where T, lt le gt ge);
        format_as_target!(Debug for [T: ?Sized] $Rc<T> where T);
        format_as_target!(Display for [T: ?Sized] $Rc<T> where T);

        impl<T: ?Sized> fmt::Pointer for $Rc<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                fmt::Pointer::fmt(&$Rc::as_ptr(self), f)
            }
        }
        impl<T> From<T> for $Rc<T> {
            fn from(value: T) -> Self {
                $Rc::new(value)
            }
        }
        impl<T: ?Sized> From<Box<T>> for $Rc<T> {
            fn from(boxed: Box<T>) -> Self {
                let shared = $Rc::from_bytes_of(&raw const *boxed);
                Box::free(boxed);
                shared
            }
        }
        impl<T> From<Vec<T>> for $Rc<[T]> {
            fn from(mut items: Vec<T>) -> Self {
                let shared = $Rc::<[T]>::from_bytes_of(items.as_slice());
                items.len = 0;
                shared
            }
        }
        impl<T: Clone> From<&[T]> for $Rc<[T]> {
            fn from(items: &[T]) -> Self {
                Self::from(items.to_vec())
            }
        }
        impl<T, const N: usize> From<[T; N]> for $Rc<[T]> {
            fn from(items: [T; N]) -> Self {
                $Rc::<[T; N]>::new(items)
            }
        }
        impl From<&str> for $Rc<str> {
            fn from(text: &str) -> Self {
                Self::from_bytes_of(text)
            }
        }
        impl From<String> for $Rc<str> {
            fn from(text: String) -> Self {
                Self::from_bytes_of(text.as_str())
            }
        }
        impl<T> FromIterator<T> for $Rc<[T]> {
            fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
                Self::from(Vec::<T>::from_iter(iter))
            }
        }

        impl<T> $Rc<MaybeUninit<T>> {
            pub unsafe fn assume_init(self) -> $Rc<T> {
                $Rc::from_raw($Rc::into_raw(self) as *const T)
            }
        }

        impl<T> Weak<T> {
            pub const fn new() -> Weak<T> {
                Weak { block: NonNull(intrinsics::without_provenance::<Block<T>>(usize::MAX)) }
            }
        }

        impl<T: ?Sized> Weak<T> {
            fn is_dangling(&self) -> bool {
                intrinsics::addr(self.block.0) == usize::MAX
            }
            pub fn upgrade(&self) -> Option<$Rc<T>> {
                if self.is_dangling() || !unsafe { (*self.block.0).strong.increment_unless_zero() }
                {
                    return None;
                }
                Some($Rc::from_block(self.block))
            }
            pub fn strong_count(&self) -> usize {
                if self.is_dangling() {
                    0
                } else {
                    unsafe { (*self.block.0).strong.get() }
                }
            }
            pub fn weak_count(&self) -> usize {
                if self.strong_count() == 0 {
                    0
                } else {
                    unsafe { (*self.block.0).weak.get() - 1 }
                }
            }
            pub fn ptr_eq(&self, other: &Self) -> bool {
                crate::ptr::addr_eq(self.block.0, other.block.0)
            }
            pub fn as_ptr(&self) -> *const T {
                let block = self.block.0;
                if self.is_dangling() {
                    return intrinsics::with_metadata_of::<T, Block<T>>(block as *const u8, block);
                }
                unsafe { &raw const (*block).value }
            }
            pub fn into_raw(self) -> *const T {
                ManuallyDrop::new(self).as_ptr()
            }
            pub unsafe fn from_raw(ptr: *const T) -> Self {
                if ptr.addr() != usize::MAX {
                    return Weak { block: block_of(ptr) };
                }
                Weak {
                    block: NonNull(intrinsics::with_metadata_of::<Block<T>, T>(ptr.cast(), ptr)),
                }
            }
        }

        unsafe impl<#[may_dangle] T: ?Sized> Drop for Weak<T> {
            fn drop(&mut self) {
                let block = self.block.0;
                if !self.is_dangling() && unsafe { (*block).weak.decrement() } {
                    let size = intrinsics::size_of_val(block);
                    intrinsics::dealloc(block as *mut u8, size, intrinsics::align_of_val(block));
                }
            }
        }

        impl<T: ?Sized> Clone for Weak<T> {
            fn clone(&self) -> Self {
                if !self.is_dangling() {
                    unsafe { (*self.block.0).weak.increment() };
                }
                Weak { block: self.block }
            }
        }
        impl<T> Default for Weak<T> {
            fn default() -> Self {
                Weak::new()
            }
        }
        impl<T: ?Sized> fmt::Debug for Weak<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_str("(Weak)")
            }
        }
    };
}

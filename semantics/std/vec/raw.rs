use crate::intrinsics;
use crate::marker::PhantomData;
use crate::panic::UnwindSafe;
use crate::ptr::NonNull;
use crate::rt::panic_str;

/// Room for `capacity` items, none of which it drops. Items without size need none: `capacity`
/// stays 0 for them.
pub(crate) struct Buffer<T> {
    pub(crate) capacity: Capacity,
    pub(crate) start: NonNull<T>,
    pub(crate) owns: PhantomData<T>,
}

/// Never above `isize::MAX`, which leaves a niche.
#[valid_up_to(9_223_372_036_854_775_807)]
#[derive(Clone, Copy)]
pub(crate) struct Capacity(pub(crate) usize);

unsafe impl<T: Send> Send for Buffer<T> {}
unsafe impl<T: Sync> Sync for Buffer<T> {}
impl<T: UnwindSafe> UnwindSafe for Buffer<T> {}

impl<T> Buffer<T> {
    pub(crate) const fn new() -> Self {
        let start = NonNull(intrinsics::without_provenance::<T>(intrinsics::align_of::<T>()));
        Buffer { capacity: Capacity(0), start, owns: PhantomData }
    }

    pub(crate) const fn from_raw(start: *const T, capacity: usize) -> Self {
        let capacity = Capacity(if intrinsics::size_of::<T>() == 0 { 0 } else { capacity });
        Buffer { capacity, start: NonNull(start), owns: PhantomData }
    }

    pub(crate) fn with_capacity(capacity: usize) -> Self {
        let mut buffer = Buffer::new();
        buffer.resize(capacity);
        buffer
    }
    pub(crate) const fn room(&self) -> usize {
        if intrinsics::size_of::<T>() == 0 {
            usize::MAX
        } else {
            self.capacity.0
        }
    }
    pub(crate) const fn at(&self, index: usize) -> *mut T {
        intrinsics::add(self.start.0 as *mut T, index)
    }

    /// What an empty buffer grows to.
    pub(crate) const fn least_capacity() -> usize {
        match intrinsics::size_of::<T>() {
            1 => 8,
            0..=1024 => 4,
            _ => 1,
        }
    }

    /// Makes room for `more` items after `len`, at least doubling if it has to grow.
    pub(crate) fn reserve(&mut self, len: usize, more: usize) {
        let mut needed = intrinsics::saturating_add(len, more);
        if needed <= self.capacity.0 {
            return;
        }
        if intrinsics::tight_capacity() {
            return self.resize(needed);
        }
        let least = Self::least_capacity();
        if needed < least {
            needed = least;
        }
        if needed < self.capacity.0 * 2 {
            needed = self.capacity.0 * 2;
        }
        self.resize(needed);
    }

    pub(crate) fn resize(&mut self, capacity: usize) {
        let (size, align) = (intrinsics::size_of::<T>(), intrinsics::align_of::<T>());
        if size == 0 || capacity == self.capacity.0 {
            return;
        }
        let bytes = intrinsics::saturating_mul(size, capacity);
        if (bytes as isize) < 0 {
            panic_str("capacity overflow");
        }
        let (old, old_bytes) = (self.start.0 as *mut u8, self.capacity.0 * size);
        let block = if old_bytes == 0 {
            intrinsics::alloc(bytes, align)
        } else if bytes == 0 {
            intrinsics::dealloc(old, old_bytes, align);
            intrinsics::without_provenance(align)
        } else {
            intrinsics::realloc(old, old_bytes, align, bytes)
        };
        self.start = NonNull(block as *const T);
        self.capacity = Capacity(capacity);
    }
}

unsafe impl<#[may_dangle] T> Drop for Buffer<T> {
    fn drop(&mut self) {
        if self.capacity.0 > 0 {
            let bytes = self.capacity.0 * intrinsics::size_of::<T>();
            intrinsics::dealloc(self.start.0 as *mut u8, bytes, intrinsics::align_of::<T>());
        }
    }
}

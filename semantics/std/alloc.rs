use crate::intrinsics;

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LayoutError;

error_message!(LayoutError, "invalid parameters to Layout::from_size_align");

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[valid_up_to(9_223_372_036_854_775_808)]
pub struct Layout {
    size: usize,
    align: usize,
}

impl Layout {
    pub const fn from_size_align(size: usize, align: usize) -> Result<Layout, LayoutError> {
        if align.is_power_of_two() && size <= (isize::MAX as usize + 1) - align {
            Ok(Layout { size, align })
        } else {
            Err(LayoutError)
        }
    }
    pub const unsafe fn from_size_align_unchecked(size: usize, align: usize) -> Layout {
        match Layout::from_size_align(size, align) {
            Ok(layout) => layout,
            Err(_) => intrinsics::undefined_behavior("an invalid size or alignment of a `Layout`"),
        }
    }
    pub const fn new<T>() -> Layout {
        Layout { size: size_of::<T>(), align: align_of::<T>() }
    }
    pub const fn for_value<T: ?Sized>(t: &T) -> Layout {
        Layout { size: size_of_val(t), align: align_of_val(t) }
    }
    pub const fn array<T>(n: usize) -> Result<Layout, LayoutError> {
        Layout::from_size_align(size_of::<T>().saturating_mul(n), align_of::<T>())
    }
    pub const fn size(&self) -> usize {
        self.size
    }
    pub const fn align(&self) -> usize {
        self.align
    }
    pub const fn align_to(&self, align: usize) -> Result<Layout, LayoutError> {
        if !align.is_power_of_two() {
            return Err(LayoutError);
        }
        Layout::from_size_align(self.size, self.align.max(align))
    }
    pub const fn pad_to_align(&self) -> Layout {
        Layout { size: self.size.next_multiple_of(self.align), align: self.align }
    }
    pub const fn extend(&self, next: Layout) -> Result<(Layout, usize), LayoutError> {
        let offset = self.size.next_multiple_of(next.align);
        Ok((Layout::from_size_align(offset + next.size, self.align.max(next.align))?, offset))
    }
}

impl crate::fmt::Debug for Layout {
    fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result {
        f.debug_struct("Layout")
            .field("size", &self.size)
            .field("align", &format_args!("{} (1 << {})", self.align, self.align.ilog2()))
            .finish()
    }
}

pub unsafe trait GlobalAlloc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8;
    unsafe fn dealloc(&self, ptr: *mut u8, layout: Layout);
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let block = self.alloc(layout);
        if !block.is_null() {
            block.write_bytes(0, layout.size);
        }
        block
    }
    unsafe fn realloc(&self, ptr: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        let block = self.alloc(Layout { size: new_size, align: layout.align });
        if !block.is_null() {
            block.copy_from_nonoverlapping(ptr, layout.size.min(new_size));
            self.dealloc(ptr, layout);
        }
        block
    }
}

#[derive(Debug, Default, Clone, Copy)]
pub struct System;

unsafe impl GlobalAlloc for System {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        alloc(layout)
    }
    unsafe fn dealloc(&self, ptr: *mut u8, layout: Layout) {
        dealloc(ptr, layout)
    }
}

pub unsafe fn alloc(layout: Layout) -> *mut u8 {
    intrinsics::alloc(layout.size, layout.align)
}
pub unsafe fn alloc_zeroed(layout: Layout) -> *mut u8 {
    intrinsics::alloc_zeroed(layout.size, layout.align)
}
pub unsafe fn realloc(ptr: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
    intrinsics::realloc(ptr, layout.size, layout.align, new_size)
}
pub unsafe fn dealloc(ptr: *mut u8, layout: Layout) {
    intrinsics::dealloc(ptr, layout.size, layout.align)
}
pub fn handle_alloc_error(layout: Layout) -> ! {
    eprintln!("memory allocation of {} bytes failed", layout.size);
    intrinsics::abort()
}

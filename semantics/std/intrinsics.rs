//! What the machine does itself. Each function here is implemented under its own name in
//! `machine/intrinsics/`. An intrinsic has no frame: its arguments are neither retagged nor
//! protected, and it drops none of them. All are declared safe; their wrappers are `unsafe`.
//!
//! Pure functions on text and floats are declared `#[intrinsic]` beside their users and
//! implemented in `machine/intrinsics/host*.ts`, as `HOST: Record<string, (...args) => value>`.
//! The machine marshals them by signature: integers as bigint, floats and `char` as number, `bool`,
//! `&str` as string, `&[u8]` as Uint8Array and tuples as arrays. A `String` result is a string,
//! which the machine puts on the heap (alignment 1, capacity equal to its length, dangling if
//! empty) and hands to `string::from_host(ptr: *mut u8, len: usize) -> String`.

// Types

#[intrinsic] pub const fn size_of<T>() -> usize;
#[intrinsic] pub const fn align_of<T>() -> usize;
#[intrinsic] pub const fn size_of_val<T: ?Sized>(value: *const T) -> usize;
#[intrinsic] pub const fn align_of_val<T: ?Sized>(value: *const T) -> usize;
#[intrinsic] pub const fn needs_drop<T: ?Sized>() -> bool;
/// An integer, a float, `bool` or `char`.
#[intrinsic] pub const fn is_primitive<T: ?Sized>() -> bool;
/// Whether `T` has a trait for which std specializes: `Eq`, `Copy`, `FusedIterator`, or one of
/// those in `iter/markers.rs`.
#[intrinsic] pub const fn is_eq<T: ?Sized>() -> bool;
#[intrinsic] pub const fn is_copy<T>() -> bool;
#[intrinsic] pub const fn is_fused<T>() -> bool;
#[intrinsic] pub const fn has_exact_hint<T>() -> bool;
#[intrinsic] pub const fn is_indexed<T>() -> bool;
#[intrinsic] pub const fn is_single<T>() -> bool;
/// Whether the program's own code could watch a `T` being compared or hashed, cloned, dropped, or
/// written to. A closure counts as comparing by hand if it changes what it captures.
#[intrinsic] pub const fn compares_by_hand<T: ?Sized>() -> bool;
#[intrinsic] pub const fn clones_by_hand<T>() -> bool;
#[intrinsic] pub const fn drops_by_hand<T>() -> bool;
#[intrinsic] pub const fn writes_by_hand<T: ?Sized>() -> bool;
/// Notes it as unspecified if `T` holds a type marked `#[own_layout]`, whose size is not std's.
#[intrinsic] pub const fn show_layout<T: ?Sized>();
#[intrinsic] pub const fn type_name<T: ?Sized>() -> &'static str;
#[intrinsic] pub const fn type_id<T: ?Sized>() -> u64;
/// The declared discriminant of an enum's variant; 0 for any other type.
#[intrinsic] pub const fn discriminant<T>(value: *const T) -> isize;
/// How many variants have a smaller discriminant. Unlike `discriminant`, it orders a `repr(u64)` enum.
#[intrinsic] pub const fn discriminant_rank<T>(value: *const T) -> isize;

// Values

/// The result must be valid for `U`, whose size must be that of `T`.
#[intrinsic] pub const fn transmute<T, U>(value: T) -> U;
#[intrinsic] pub const fn forget<T>(value: T);
/// Uninitialised bytes: UB unless `T` allows them, as a union does.
#[intrinsic] pub const fn uninit<T>() -> T;
/// Zero bytes: UB unless they are valid for `T`.
#[intrinsic] pub const fn zeroed<T>() -> T;

// Memory

#[intrinsic] pub const fn read<T>(source: *const T) -> T;
#[intrinsic] pub const fn write<T>(target: *mut T, value: T);
#[intrinsic] pub const fn read_unaligned<T>(source: *const T) -> T;
#[intrinsic] pub const fn write_unaligned<T>(target: *mut T, value: T);
/// The next four are untyped: they carry uninitialised bytes along and retag nothing.
#[intrinsic] pub const fn copy<T>(source: *const T, target: *mut T, count: usize);
#[intrinsic] pub const fn copy_nonoverlapping<T>(source: *const T, target: *mut T, count: usize);
#[intrinsic] pub const fn swap_nonoverlapping<T>(left: *mut T, right: *mut T, count: usize);
#[intrinsic] pub const fn write_bytes<T>(target: *mut T, byte: u8, count: usize);
/// Negative, zero or positive.
#[intrinsic] pub const fn memcmp(left: *const u8, right: *const u8, len: usize) -> i32;
#[intrinsic] pub fn drop_in_place<T: ?Sized>(target: *mut T);

/// Never null: past the memory limit the run ends. A size of zero is UB.
#[intrinsic] pub fn alloc(size: usize, align: usize) -> *mut u8;
#[intrinsic] pub fn alloc_zeroed(size: usize, align: usize) -> *mut u8;
/// Always moves, so that pointers into the old block dangle.
#[intrinsic] pub fn realloc(block: *mut u8, size: usize, align: usize, new_size: usize) -> *mut u8;
#[intrinsic] pub fn dealloc(block: *mut u8, size: usize, align: usize);
/// Room for one `T`, dangling if it has no size, with `value` in it.
#[intrinsic] pub fn alloc_value<T>(value: T) -> *mut T;
/// Keeps a block that is meant to live on, and what it points to, out of the leak warning.
#[intrinsic] pub fn ignore_leak(block: *const u8);

// Pointers. `P` is a `*const T` or a `*mut T`, and counts are in `T`s.

/// These three must stay inside the allocation.
#[intrinsic] pub const fn offset<P>(pointer: P, count: isize) -> P;
#[intrinsic] pub const fn add<P>(pointer: P, count: usize) -> P;
#[intrinsic] pub const fn sub<P>(pointer: P, count: usize) -> P;
#[intrinsic] pub const fn wrapping_offset<P>(pointer: P, count: isize) -> P;
#[intrinsic] pub const fn offset_from<T>(pointer: *const T, origin: *const T) -> isize;
/// `&*pointer` and `&mut *pointer`, for a reference of which only one part is then borrowed.
/// They make the borrow's access but no new tag, which is quicker.
#[intrinsic] pub const fn borrow_briefly<'a, T: ?Sized>(pointer: *const T) -> &'a T;
#[intrinsic] pub const fn borrow_briefly_mut<'a, T: ?Sized>(pointer: *mut T) -> &'a mut T;
/// The address, without exposing the provenance. `as` casts expose and guess it.
#[intrinsic] pub const fn addr<T: ?Sized>(pointer: *const T) -> usize;
/// Keeps provenance and metadata.
#[intrinsic] pub const fn with_addr<P>(pointer: P, address: usize) -> P;
#[intrinsic] pub const fn without_provenance<T>(address: usize) -> *mut T;
#[intrinsic] pub const fn is_null<T: ?Sized>(pointer: *const T) -> bool;
#[intrinsic] pub const fn slice_from_raw_parts<T>(data: *const T, len: usize) -> *mut [T];
/// The length of a slice, a `str` or a struct's tail, read from the pointer alone.
#[intrinsic] pub const fn slice_len<T: ?Sized>(pointer: *const T) -> usize;
/// The address and provenance of `data` with the length or vtable, if any, of `like`.
#[intrinsic] pub const fn with_metadata_of<T: ?Sized, U: ?Sized>(data: *const u8, like: *const U) -> *mut T;

// Integers. `T` is any integer type. In the library too, `+` and its kin panic on overflow.

#[intrinsic] pub const fn wrapping_add<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn wrapping_sub<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn wrapping_mul<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn wrapping_shl<T>(value: T, bits: u32) -> T;
#[intrinsic] pub const fn wrapping_shr<T>(value: T, bits: u32) -> T;
#[intrinsic] pub const fn overflowing_add<T>(left: T, right: T) -> (T, bool);
#[intrinsic] pub const fn overflowing_sub<T>(left: T, right: T) -> (T, bool);
#[intrinsic] pub const fn overflowing_mul<T>(left: T, right: T) -> (T, bool);
#[intrinsic] pub const fn saturating_add<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn saturating_sub<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn saturating_mul<T>(left: T, right: T) -> T;
#[intrinsic] pub const fn count_ones<T>(value: T) -> u32;
#[intrinsic] pub const fn leading_zeros<T>(value: T) -> u32;
#[intrinsic] pub const fn trailing_zeros<T>(value: T) -> u32;
#[intrinsic] pub const fn rotate_left<T>(value: T, bits: u32) -> T;
#[intrinsic] pub const fn rotate_right<T>(value: T, bits: u32) -> T;
#[intrinsic] pub const fn swap_bytes<T>(value: T) -> T;
#[intrinsic] pub const fn reverse_bits<T>(value: T) -> T;

// Output

#[intrinsic] pub fn print(text: &str);
#[intrinsic] pub fn eprint(text: &str);

// Panics. The machine writes `thread 'main' panicked at …` itself, and raises its own panics
// (overflow, division by zero, an index out of bounds) with a null payload.

/// Unwinds. `payload` owns what `catch_unwind` returns, such as a boxed `Box<dyn Any + Send>`; null
/// lets the catcher build it from `caught_message`. In a constant, evaluation fails instead.
#[intrinsic] pub const fn begin_panic(message: &str, payload: *mut u8) -> !;
/// Unwinds without a message.
#[intrinsic] pub fn resume_panic(payload: *mut u8) -> !;
/// Calls `body(data)`, and says whether it panicked.
#[intrinsic] pub fn catch_unwind(body: fn(*mut u8), data: *mut u8) -> bool;
/// Of the last panic that this thread caught.
#[intrinsic] pub fn caught_payload() -> *mut u8;
#[intrinsic] pub fn caught_message() -> &'static str;
#[intrinsic] pub fn panicking() -> bool;
/// Whether collections are to grow by no more than they must, which std is free to do.
#[intrinsic] pub fn tight_capacity() -> bool;
/// Where the innermost frame of the user's code is.
#[intrinsic] pub fn caller_line() -> u32;
#[intrinsic] pub fn caller_column() -> u32;

// Ends of a run

#[intrinsic] pub const fn abort() -> !;
#[intrinsic] pub fn exit(code: i32) -> !;
/// UB of the kind `other`: a broken precondition of an unsafe function.
#[intrinsic] pub const fn undefined_behavior(message: &str) -> !;
#[intrinsic] pub const fn unsupported(construct: &str) -> !;
/// Notes that the output may depend on something that Rust leaves open, such as `hash order`.
#[intrinsic] pub fn unspecified(what: &str);

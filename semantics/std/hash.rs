use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::marker::PhantomData;

pub trait Hash {
    fn hash<H: Hasher>(&self, state: &mut H);
    fn hash_slice<H: Hasher>(data: &[Self], state: &mut H)
    where
        Self: Sized,
    {
        for item in data {
            Self::hash(item, state);
        }
    }
}

macro_rules! write_methods {
    ($($write:ident $t:ident as $unsigned:ident),*) => {$(
        fn $write(&mut self, i: $t) {
            self.$unsigned(i as _)
        }
    )*};
    ($($write:ident $t:ident)*) => {$(
        fn $write(&mut self, i: $t) {
            self.write(&i.to_ne_bytes())
        }
    )*};
}

pub trait Hasher {
    fn finish(&self) -> u64;
    fn write(&mut self, bytes: &[u8]);
    write_methods!(write_u8 u8 write_u16 u16 write_u32 u32 write_u64 u64 write_u128 u128);
    write_methods!(write_usize usize);
    write_methods!(write_i8 i8 as write_u8, write_i16 i16 as write_u16, write_i32 i32 as write_u32);
    write_methods!(write_i64 i64 as write_u64, write_i128 i128 as write_u128);
    write_methods!(write_isize isize as write_usize);

    /// `finish` for a hash table, which does not show the value to the program.
    #[internal]
    fn finish_for_table(&self) -> u64 {
        self.finish()
    }
}

macro_rules! forwarding_hasher {
    ($t:ty) => {
        forwarding_hasher!($t: write &[u8], write_usize usize, write_isize isize,
            write_u8 u8, write_u16 u16, write_u32 u32, write_u64 u64, write_u128 u128,
            write_i8 i8, write_i16 i16, write_i32 i32, write_i64 i64, write_i128 i128);
    };
    ($t:ty: $($write:ident $Value:ty),*) => {
        impl<H: Hasher + ?Sized> Hasher for $t {
            fn finish(&self) -> u64 {
                H::finish(&**self)
            }
            $(fn $write(&mut self, value: $Value) {
                H::$write(&mut **self, value)
            })*
        }
    };
}

forwarding_hasher!(&mut H);
forwarding_hasher!(Box<H>);

pub trait BuildHasher {
    type Hasher: Hasher;
    fn build_hasher(&self) -> Self::Hasher;
    fn hash_one<T: Hash>(&self, x: T) -> u64
    where
        Self: Sized,
    {
        let mut hasher = self.build_hasher();
        x.hash(&mut hasher);
        hasher.finish()
    }
}

fn bytes_of<T>(integers: &[T]) -> &[u8] {
    unsafe { crate::slice::from_raw_parts(integers.as_ptr() as *const u8, size_of_val(integers)) }
}

macro_rules! integers {
    ($($write:ident $t:ident)*) => {$(
        impl Hash for $t {
            fn hash<H: Hasher>(&self, state: &mut H) {
                state.$write(*self)
            }
            fn hash_slice<H: Hasher>(data: &[$t], state: &mut H) {
                state.write(bytes_of(data))
            }
        }
    )*};
}

integers!(write_u8 u8 write_u16 u16 write_u32 u32 write_u64 u64 write_u128 u128);
integers!(write_i8 i8 write_i16 i16 write_i32 i32 write_i64 i64 write_i128 i128);
integers!(write_usize usize write_isize isize);

impl Hash for bool {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u8(*self as u8)
    }
}
impl Hash for char {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(*self as u32)
    }
}
impl<T: ?Sized + Hash> Hash for &T {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(*self, state)
    }
}
impl<T: ?Sized + Hash> Hash for &mut T {
    fn hash<H: Hasher>(&self, state: &mut H) {
        T::hash(&**self, state)
    }
}

#[intrinsic]
fn mix_bytes(state: u64, bytes: &[u8]) -> u64;

#[derive(Default, Clone)]
#[own_layout]
pub struct DefaultHasher(u64);

impl DefaultHasher {
    pub fn new() -> DefaultHasher {
        DefaultHasher(0)
    }
}

impl Hasher for DefaultHasher {
    fn write(&mut self, bytes: &[u8]) {
        self.0 = mix_bytes(self.0, bytes);
    }
    fn finish(&self) -> u64 {
        intrinsics::unspecified("a hash value");
        self.0
    }
    fn finish_for_table(&self) -> u64 {
        self.0
    }
}

/// Its keys are fixed, so that every run is the same.
#[derive(Default, Clone)]
pub struct RandomState {
    keys: (u64, u64),
}

impl RandomState {
    pub fn new() -> RandomState {
        RandomState { keys: (0, 0) }
    }
}
impl BuildHasher for RandomState {
    type Hasher = DefaultHasher;
    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher(self.keys.0)
    }
}
impl Debug for RandomState {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("RandomState { .. }")
    }
}

pub struct BuildHasherDefault<H>(PhantomData<fn() -> H>);

impl<H> BuildHasherDefault<H> {
    pub const fn new() -> Self {
        BuildHasherDefault(PhantomData)
    }
}
impl<H: Default + Hasher> BuildHasher for BuildHasherDefault<H> {
    type Hasher = H;
    fn build_hasher(&self) -> H {
        H::default()
    }
}
impl<H> Default for BuildHasherDefault<H> {
    fn default() -> Self {
        Self::new()
    }
}
impl<H> Clone for BuildHasherDefault<H> {
    fn clone(&self) -> Self {
        Self::new()
    }
}

impl<H> PartialEq for BuildHasherDefault<H> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}
impl<H> Eq for BuildHasherDefault<H> {}

debug_unmodelled!([] DefaultHasher, [H] BuildHasherDefault<H>);

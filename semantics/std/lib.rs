//! The model of Rust's standard library, over the machine's intrinsics.
//!
//! `#[internal]` marks what stable std does not offer. Whatever a program can observe follows
//! std: signatures, variance, auto traits, sizes, drop order, panic messages, and which
//! references a method makes, since each one is a retag.

#[macro_use]
mod macros;
#[macro_use]
mod limits;
#[macro_use]
mod counted;

pub mod alloc;
pub mod any;
pub mod array;
pub mod borrow;
pub mod boxed;
pub mod cell;
pub mod char;
pub mod clone;
pub mod cmp;
pub mod collections;
pub mod convert;
pub mod default;
pub mod env;
pub mod error;
pub mod ffi;
pub mod fmt;
pub mod fs;
pub mod hash;
pub mod hint;
#[internal]
pub mod intrinsics;
pub mod io;
pub mod iter;
pub mod marker;
pub mod mem;
pub mod num;
pub mod ops;
pub mod option;
pub mod os {
    pub mod raw {
        pub use crate::ffi::{
            c_char, c_double, c_float, c_int, c_long, c_longlong, c_schar, c_short, c_uchar,
            c_uint, c_ulong, c_ulonglong, c_ushort, c_void,
        };
    }
}
pub mod panic;
pub mod path;
pub mod pin;
pub mod prelude;
pub mod primitive {
    pub use {
        bool, char, f32, f64, i128, i16, i32, i64, i8, isize, str, u128, u16, u32, u64, u8, usize,
    };
}
pub mod process;
pub mod ptr;
pub mod rc;
pub mod result;
#[internal]
pub mod rt;
pub mod slice;
pub mod str;
pub mod string;
pub mod sync;
pub mod thread;
pub mod time;
mod tuple;
#[internal]
pub mod variants;
pub mod vec;

integer_limits!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
float_limits!(f32);
float_limits!(f64);

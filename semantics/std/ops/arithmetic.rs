//! The operator traits. On primitives an operator is built in, so the impls below do not recurse.

use crate::num::Integer;

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident) => {
        pub trait $Op<Rhs = Self> {
            type Output;
            fn $op(self, rhs: Rhs) -> Self::Output;
        }
        pub trait $Assign<Rhs = Self> {
            fn $assign(&mut self, rhs: Rhs);
        }
    };
}

operator!(Add add, AddAssign add_assign);
operator!(Sub sub, SubAssign sub_assign);
operator!(Mul mul, MulAssign mul_assign);
operator!(Div div, DivAssign div_assign);
operator!(Rem rem, RemAssign rem_assign);
operator!(BitAnd bitand, BitAndAssign bitand_assign);
operator!(BitOr bitor, BitOrAssign bitor_assign);
operator!(BitXor bitxor, BitXorAssign bitxor_assign);
operator!(Shl shl, ShlAssign shl_assign);
operator!(Shr shr, ShrAssign shr_assign);

pub trait Neg {
    type Output;
    fn neg(self) -> Self::Output;
}
pub trait Not {
    type Output;
    fn not(self) -> Self::Output;
}

macro_rules! binary {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $sign:tt for $($t:ident)*) => {$(
        impl $Op for $t {
            type Output = $t;
            fn $op(self, rhs: $t) -> $t { self $sign rhs }
        }
        impl $Op<&$t> for $t {
            type Output = $t;
            fn $op(self, rhs: &$t) -> $t { self $sign *rhs }
        }
        impl $Op<$t> for &$t {
            type Output = $t;
            fn $op(self, rhs: $t) -> $t { *self $sign rhs }
        }
        impl $Op<&$t> for &$t {
            type Output = $t;
            fn $op(self, rhs: &$t) -> $t { *self $sign *rhs }
        }
        impl $Assign for $t {
            fn $assign(&mut self, rhs: $t) { *self = *self $sign rhs }
        }
        impl $Assign<&$t> for $t {
            fn $assign(&mut self, rhs: &$t) { *self = *self $sign *rhs }
        }
    )*};
}

macro_rules! unary {
    ($Op:ident $op:ident, $sign:tt for $($t:ident)*) => {$(
        impl $Op for $t {
            type Output = $t;
            fn $op(self) -> $t { $sign self }
        }
        impl $Op for &$t {
            type Output = $t;
            fn $op(self) -> $t { $sign *self }
        }
    )*};
}

/// What may stand right of a shift: any integer, or a reference to one.
#[internal]
pub trait ShiftAmount {
    fn amount(self) -> u128;
}

impl<T: Integer> ShiftAmount for &T {
    fn amount(self) -> u128 {
        (*self).widened()
    }
}

macro_rules! shift {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $sign:tt for $($t:ident)*) => {$(
        impl<R: ShiftAmount> $Op<R> for $t {
            type Output = $t;
            fn $op(self, rhs: R) -> $t { self $sign rhs.amount() }
        }
        impl<R: ShiftAmount> $Op<R> for &$t {
            type Output = $t;
            fn $op(self, rhs: R) -> $t { *self $sign rhs.amount() }
        }
        impl<R: ShiftAmount> $Assign<R> for $t {
            fn $assign(&mut self, rhs: R) { *self = *self $sign rhs.amount() }
        }
    )*};
}

macro_rules! integer_operators {
    ($($t:ident)*) => {
        binary!(Add add, AddAssign add_assign, + for $($t)* f32 f64);
        binary!(Sub sub, SubAssign sub_assign, - for $($t)* f32 f64);
        binary!(Mul mul, MulAssign mul_assign, * for $($t)* f32 f64);
        binary!(Div div, DivAssign div_assign, / for $($t)* f32 f64);
        binary!(Rem rem, RemAssign rem_assign, % for $($t)* f32 f64);
        binary!(BitAnd bitand, BitAndAssign bitand_assign, & for $($t)* bool);
        binary!(BitOr bitor, BitOrAssign bitor_assign, | for $($t)* bool);
        binary!(BitXor bitxor, BitXorAssign bitxor_assign, ^ for $($t)* bool);
        shift!(Shl shl, ShlAssign shl_assign, << for $($t)*);
        shift!(Shr shr, ShrAssign shr_assign, >> for $($t)*);
        unary!(Not not, ! for $($t)* bool);
        $(impl ShiftAmount for $t {
            fn amount(self) -> u128 { self as u128 }
        })*
    };
}

integer_operators!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
unary!(Neg neg, - for i8 i16 i32 i64 i128 isize f32 f64);

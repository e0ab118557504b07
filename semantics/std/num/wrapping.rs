use super::Integer;
use crate::fmt::{self, Display, Formatter};
use crate::intrinsics;
use crate::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Mul, MulAssign,
    Shl, Shr, Sub, SubAssign,
};

macro_rules! operator {
    ($Wrapper:ident: $Op:ident $op:ident, $Assign:ident $assign:ident, $intrinsic:ident) => {
        impl<T: Integer> $Op for $Wrapper<T> {
            type Output = Self;
            fn $op(self, rhs: Self) -> Self {
                $Wrapper(intrinsics::$intrinsic(self.0, rhs.0))
            }
        }
        impl<T: Integer> $Op<&$Wrapper<T>> for $Wrapper<T> {
            type Output = Self;
            fn $op(self, rhs: &Self) -> Self {
                $Op::$op(self, *rhs)
            }
        }
        impl<T: Integer> $Assign<T> for $Wrapper<T> {
            fn $assign(&mut self, rhs: T) {
                self.0 = intrinsics::$intrinsic(self.0, rhs)
            }
        }
        impl<T: Integer> $Assign for $Wrapper<T> {
            fn $assign(&mut self, rhs: Self) {
                self.0 = intrinsics::$intrinsic(self.0, rhs.0)
            }
        }
    };
}

macro_rules! wrapper {
    ($Wrapper:ident: $add:ident $sub:ident $mul:ident) => {
        #[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(transparent)]
        pub struct $Wrapper<T>(pub T);

        impl<T: Display> Display for $Wrapper<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        operator!($Wrapper: Add add, AddAssign add_assign, $add);
        operator!($Wrapper: Sub sub, SubAssign sub_assign, $sub);
        operator!($Wrapper: Mul mul, MulAssign mul_assign, $mul);
    };
}

wrapper!(Wrapping: wrapping_add wrapping_sub wrapping_mul);
wrapper!(Saturating: saturating_add saturating_sub saturating_mul);

macro_rules! bitwise {
    ($($Op:ident $op:ident, $Assign:ident $assign:ident;)*) => {$(
        impl<T: Integer + $Op<Output = T>> $Op for Wrapping<T> {
            type Output = Self;
            fn $op(self, rhs: Self) -> Self {
                Wrapping(T::$op(self.0, rhs.0))
            }
        }
        impl<T: Integer + $Op<Output = T>> $Op<&Wrapping<T>> for Wrapping<T> {
            type Output = Self;
            fn $op(self, rhs: &Self) -> Self {
                Wrapping(T::$op(self.0, rhs.0))
            }
        }
        impl<T: Integer + $Op<Output = T>> $Assign for Wrapping<T> {
            fn $assign(&mut self, rhs: Self) {
                self.0 = T::$op(self.0, rhs.0)
            }
        }
        impl<T: Integer + $Op<Output = T>> $Assign<T> for Wrapping<T> {
            fn $assign(&mut self, rhs: T) {
                self.0 = T::$op(self.0, rhs)
            }
        }
    )*};
}

bitwise! {
    BitAnd bitand, BitAndAssign bitand_assign;
    BitOr bitor, BitOrAssign bitor_assign;
    BitXor bitxor, BitXorAssign bitxor_assign;
}

impl<T: Integer> Shl<usize> for Wrapping<T> {
    type Output = Self;
    fn shl(self, rhs: usize) -> Self {
        Wrapping(intrinsics::wrapping_shl(self.0, rhs as u32))
    }
}
impl<T: Integer> Shr<usize> for Wrapping<T> {
    type Output = Self;
    fn shr(self, rhs: usize) -> Self {
        Wrapping(intrinsics::wrapping_shr(self.0, rhs as u32))
    }
}

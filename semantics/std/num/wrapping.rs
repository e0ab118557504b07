use super::Integer;
use crate::fmt::{self, Display, Formatter};
use crate::intrinsics;
use crate::ops::{Add, AddAssign, Mul, MulAssign, Sub, SubAssign};

macro_rules! operator {
    ($Wrapper:ident: $Op:ident $op:ident, $Assign:ident $assign:ident, $intrinsic:ident) => {
        impl<T: Integer> $Op for $Wrapper<T> {
            type Output = Self;
            fn $op(self, rhs: Self) -> Self {
                $Wrapper(intrinsics::$intrinsic(self.0, rhs.0))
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
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result { self.0.fmt(f) }
        }

        operator!($Wrapper: Add add, AddAssign add_assign, $add);
        operator!($Wrapper: Sub sub, SubAssign sub_assign, $sub);
        operator!($Wrapper: Mul mul, MulAssign mul_assign, $mul);
    };
}

wrapper!(Wrapping: wrapping_add wrapping_sub wrapping_mul);
wrapper!(Saturating: saturating_add saturating_sub saturating_mul);

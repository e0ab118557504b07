use super::{IntErrorKind, Integer, ParseIntError, TryFromIntError};
use crate::fmt::{self, Formatter};
use crate::intrinsics;
use crate::str::FromStr;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_null]
#[repr(transparent)]
pub struct NonZero<T: Integer>(T);

impl<T: Integer> NonZero<T> {
    pub const fn new(n: T) -> Option<Self> {
        if intrinsics::count_ones(n) == 0 {
            None
        } else {
            Some(NonZero(n))
        }
    }
    pub const unsafe fn new_unchecked(n: T) -> Self {
        match Self::new(n) {
            Some(value) => value,
            None => intrinsics::undefined_behavior("`NonZero::new_unchecked` of zero"),
        }
    }
    pub const fn get(self) -> T {
        self.0
    }
}

macro_rules! formatted_by {
    ($($Trait:ident)*) => {$(
        impl<T: Integer + fmt::$Trait> fmt::$Trait for NonZero<T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                fmt::$Trait::fmt(&self.0, f)
            }
        }
    )*};
}

formatted_by!(Debug Display Binary Octal LowerHex UpperHex LowerExp UpperExp);

macro_rules! non_zero {
    ($($Alias:ident $t:ident)*) => {$(
        pub type $Alias = NonZero<$t>;
        impl NonZero<$t> {
            pub const MIN: Self = NonZero(if $t::MIN == 0 { 1 } else { $t::MIN });
            pub const MAX: Self = NonZero($t::MAX);
        }
        impl From<NonZero<$t>> for $t {
            fn from(value: NonZero<$t>) -> $t {
                value.0
            }
        }
        impl TryFrom<$t> for NonZero<$t> {
            type Error = TryFromIntError;
            fn try_from(value: $t) -> Result<Self, TryFromIntError> {
                Self::new(value).ok_or(TryFromIntError(()))
            }
        }
        impl FromStr for NonZero<$t> {
            type Err = ParseIntError;
            fn from_str(src: &str) -> Result<Self, ParseIntError> {
                Self::new($t::from_str(src)?).ok_or(ParseIntError { kind: IntErrorKind::Zero })
            }
        }
    )*};
}

non_zero!(NonZeroU8 u8 NonZeroU16 u16 NonZeroU32 u32 NonZeroU64 u64 NonZeroU128 u128);
non_zero!(NonZeroI8 i8 NonZeroI16 i16 NonZeroI32 i32 NonZeroI64 i64 NonZeroI128 i128);
non_zero!(NonZeroUsize usize NonZeroIsize isize);

macro_rules! unsigned {
    ($($t:ident)*) => {$(
        impl NonZero<$t> {
            pub const fn checked_add(self, other: $t) -> Option<Self> {
                Self::new(self.0.checked_add(other)?)
            }
            pub const fn saturating_add(self, other: $t) -> Self {
                NonZero(self.0.saturating_add(other))
            }
        }
        impl crate::ops::Div<NonZero<$t>> for $t {
            type Output = $t;
            fn div(self, other: NonZero<$t>) -> $t {
                self / other.0
            }
        }
        impl crate::ops::Rem<NonZero<$t>> for $t {
            type Output = $t;
            fn rem(self, other: NonZero<$t>) -> $t {
                self % other.0
            }
        }
    )*};
}

unsigned!(u8 u16 u32 u64 u128 usize);

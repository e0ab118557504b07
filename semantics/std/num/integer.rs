use super::convert::parse_integer;
use super::{Integer, ParseIntError};
use crate::intrinsics;
use crate::rt::panic_str;

const fn unless_overflowed<T: Copy>((value, overflowed): (T, bool)) -> Option<T> {
    if overflowed {
        None
    } else {
        Some(value)
    }
}

const fn assume_fits<T>(result: Option<T>) -> T {
    match result {
        Some(value) => value,
        None => intrinsics::undefined_behavior("overflow in unchecked arithmetic"),
    }
}

/// The power's low 128 bits, and whether the whole of it is in `min..=max`.
#[intrinsic]
const fn integer_power(negative: bool, base: u128, exp: u32, min: i128, max: u128) -> (u128, bool);
#[intrinsic]
const fn integer_sqrt(value: u128) -> u128;

const fn logarithm(positive: bool, mut value: u128, base: u128) -> u32 {
    assert!(base >= 2, "base of integer logarithm must be at least 2");
    assert!(positive, "argument of integer logarithm must be positive");
    let mut log = 0;
    while value >= base {
        value /= base;
        log += 1;
    }
    log
}

macro_rules! integer {
    ($t:ident $unsigned:ident $bits:literal $bytes:literal, $min:expr, $max:expr) => {
        impl Integer for $t {
            fn widened(self) -> u128 {
                self as u128
            }
        }

        impl $t {
            pub const MIN: $t = $min;
            pub const MAX: $t = $max;
            pub const BITS: u32 = $bits;
            #[promotable]
            pub const fn min_value() -> $t {
                Self::MIN
            }
            #[promotable]
            pub const fn max_value() -> $t {
                Self::MAX
            }
            pub const fn count_ones(self) -> u32 {
                intrinsics::count_ones(self)
            }
            pub const fn count_zeros(self) -> u32 {
                intrinsics::count_ones(!self)
            }
            pub const fn leading_zeros(self) -> u32 {
                intrinsics::leading_zeros(self)
            }
            pub const fn trailing_zeros(self) -> u32 {
                intrinsics::trailing_zeros(self)
            }
            pub const fn leading_ones(self) -> u32 {
                intrinsics::leading_zeros(!self)
            }
            pub const fn trailing_ones(self) -> u32 {
                intrinsics::trailing_zeros(!self)
            }
            pub const fn rotate_left(self, n: u32) -> $t {
                intrinsics::rotate_left(self, n)
            }
            pub const fn rotate_right(self, n: u32) -> $t {
                intrinsics::rotate_right(self, n)
            }
            pub const fn swap_bytes(self) -> $t {
                intrinsics::swap_bytes(self)
            }
            pub const fn reverse_bits(self) -> $t {
                intrinsics::reverse_bits(self)
            }
            pub const fn to_be(self) -> $t {
                self.swap_bytes()
            }
            pub const fn to_le(self) -> $t {
                self
            }
            pub const fn from_be(x: $t) -> $t {
                x.swap_bytes()
            }
            pub const fn from_le(x: $t) -> $t {
                x
            }
            pub const fn to_ne_bytes(self) -> [u8; $bytes] {
                intrinsics::transmute(self)
            }
            pub const fn to_le_bytes(self) -> [u8; $bytes] {
                intrinsics::transmute(self)
            }
            pub const fn to_be_bytes(self) -> [u8; $bytes] {
                self.swap_bytes().to_le_bytes()
            }
            pub const fn from_ne_bytes(bytes: [u8; $bytes]) -> $t {
                intrinsics::transmute(bytes)
            }
            pub const fn from_le_bytes(bytes: [u8; $bytes]) -> $t {
                intrinsics::transmute(bytes)
            }
            pub const fn from_be_bytes(bytes: [u8; $bytes]) -> $t {
                Self::from_le_bytes(bytes).swap_bytes()
            }
            pub const fn wrapping_add(self, rhs: $t) -> $t {
                intrinsics::wrapping_add(self, rhs)
            }
            pub const fn wrapping_sub(self, rhs: $t) -> $t {
                intrinsics::wrapping_sub(self, rhs)
            }
            pub const fn wrapping_mul(self, rhs: $t) -> $t {
                intrinsics::wrapping_mul(self, rhs)
            }
            pub const fn wrapping_div(self, rhs: $t) -> $t {
                if self.quotient_overflows(rhs) {
                    self
                } else {
                    self / rhs
                }
            }
            pub const fn wrapping_rem(self, rhs: $t) -> $t {
                if self.quotient_overflows(rhs) {
                    0
                } else {
                    self % rhs
                }
            }
            pub const fn wrapping_neg(self) -> $t {
                intrinsics::wrapping_sub(0, self)
            }
            pub const fn wrapping_shl(self, rhs: u32) -> $t {
                intrinsics::wrapping_shl(self, rhs)
            }
            pub const fn wrapping_shr(self, rhs: u32) -> $t {
                intrinsics::wrapping_shr(self, rhs)
            }
            pub const fn wrapping_pow(self, exp: u32) -> $t {
                self.overflowing_pow(exp).0
            }
            pub const fn overflowing_add(self, rhs: $t) -> ($t, bool) {
                intrinsics::overflowing_add(self, rhs)
            }
            pub const fn overflowing_sub(self, rhs: $t) -> ($t, bool) {
                intrinsics::overflowing_sub(self, rhs)
            }
            pub const fn overflowing_mul(self, rhs: $t) -> ($t, bool) {
                intrinsics::overflowing_mul(self, rhs)
            }
            pub const fn overflowing_div(self, rhs: $t) -> ($t, bool) {
                (self.wrapping_div(rhs), self.quotient_overflows(rhs))
            }
            pub const fn overflowing_shl(self, rhs: u32) -> ($t, bool) {
                (self.wrapping_shl(rhs), rhs >= $bits)
            }
            pub const fn overflowing_shr(self, rhs: u32) -> ($t, bool) {
                (self.wrapping_shr(rhs), rhs >= $bits)
            }
            pub const fn overflowing_neg(self) -> ($t, bool) {
                intrinsics::overflowing_sub(0, self)
            }
            pub const fn overflowing_pow(self, exp: u32) -> ($t, bool) {
                let (base, min, max) = (self.abs_diff(0) as u128, $t::MIN as i128, $t::MAX as u128);
                let (low, fits) = integer_power(self < 0, base, exp, min, max);
                (low as $t, !fits)
            }
            pub const fn checked_add(self, rhs: $t) -> Option<$t> {
                unless_overflowed(intrinsics::overflowing_add(self, rhs))
            }
            pub const fn checked_sub(self, rhs: $t) -> Option<$t> {
                unless_overflowed(intrinsics::overflowing_sub(self, rhs))
            }
            pub const fn checked_mul(self, rhs: $t) -> Option<$t> {
                unless_overflowed(intrinsics::overflowing_mul(self, rhs))
            }
            pub const fn checked_neg(self) -> Option<$t> {
                unless_overflowed(self.overflowing_neg())
            }
            pub const fn checked_pow(self, exp: u32) -> Option<$t> {
                unless_overflowed(self.overflowing_pow(exp))
            }
            pub const fn checked_div(self, rhs: $t) -> Option<$t> {
                if rhs == 0 || self.quotient_overflows(rhs) {
                    None
                } else {
                    Some(self / rhs)
                }
            }
            pub const fn checked_rem(self, rhs: $t) -> Option<$t> {
                if rhs == 0 || self.quotient_overflows(rhs) {
                    None
                } else {
                    Some(self % rhs)
                }
            }
            pub const fn checked_shl(self, rhs: u32) -> Option<$t> {
                if rhs < $bits {
                    Some(self << rhs)
                } else {
                    None
                }
            }
            pub const fn checked_shr(self, rhs: u32) -> Option<$t> {
                if rhs < $bits {
                    Some(self >> rhs)
                } else {
                    None
                }
            }
            pub const unsafe fn unchecked_add(self, rhs: $t) -> $t {
                assume_fits(self.checked_add(rhs))
            }
            pub const unsafe fn unchecked_sub(self, rhs: $t) -> $t {
                assume_fits(self.checked_sub(rhs))
            }
            pub const unsafe fn unchecked_mul(self, rhs: $t) -> $t {
                assume_fits(self.checked_mul(rhs))
            }
            pub const unsafe fn unchecked_shl(self, rhs: u32) -> $t {
                assume_fits(self.checked_shl(rhs))
            }
            pub const unsafe fn unchecked_shr(self, rhs: u32) -> $t {
                assume_fits(self.checked_shr(rhs))
            }
            pub const fn saturating_add(self, rhs: $t) -> $t {
                intrinsics::saturating_add(self, rhs)
            }
            pub const fn saturating_sub(self, rhs: $t) -> $t {
                intrinsics::saturating_sub(self, rhs)
            }
            pub const fn saturating_mul(self, rhs: $t) -> $t {
                intrinsics::saturating_mul(self, rhs)
            }
            pub const fn saturating_div(self, rhs: $t) -> $t {
                if self.quotient_overflows(rhs) {
                    Self::MAX
                } else {
                    self / rhs
                }
            }
            pub const fn saturating_pow(self, exp: u32) -> $t {
                match self.checked_pow(exp) {
                    Some(power) => power,
                    None if self < 0 && exp % 2 == 1 => Self::MIN,
                    None => Self::MAX,
                }
            }
            pub const fn pow(self, exp: u32) -> $t {
                match self.overflowing_pow(exp) {
                    (power, false) => power,
                    _ => panic_str("attempt to multiply with overflow"),
                }
            }
            pub const fn isqrt(self) -> $t {
                if self < 0 {
                    panic_str("argument of integer square root cannot be negative");
                }
                integer_sqrt(self as u128) as $t
            }
            pub const fn ilog(self, base: $t) -> u32 {
                logarithm(self > 0, self as u128, if base < 0 { 0 } else { base as u128 })
            }
            pub const fn ilog2(self) -> u32 {
                self.ilog(2)
            }
            pub const fn ilog10(self) -> u32 {
                self.ilog(10)
            }
            pub const fn checked_ilog2(self) -> Option<u32> {
                if self > 0 {
                    Some(self.ilog(2))
                } else {
                    None
                }
            }
            pub const fn checked_ilog10(self) -> Option<u32> {
                if self > 0 {
                    Some(self.ilog(10))
                } else {
                    None
                }
            }
            pub const fn rem_euclid(self, rhs: $t) -> $t {
                let rest = self % rhs;
                if rest < 0 {
                    rest.wrapping_add(rhs.abs_diff(0) as $t)
                } else {
                    rest
                }
            }
            pub const fn div_euclid(self, rhs: $t) -> $t {
                let quotient = self / rhs;
                if self % rhs >= 0 {
                    quotient
                } else if rhs > 0 {
                    quotient - 1
                } else {
                    quotient + 1
                }
            }
            pub const fn abs_diff(self, other: $t) -> $unsigned {
                let difference = self.wrapping_sub(other) as $unsigned;
                if self < other {
                    difference.wrapping_neg()
                } else {
                    difference
                }
            }
            pub const fn from_str_radix(src: &str, radix: u32) -> Result<$t, ParseIntError> {
                match parse_integer(src, radix, Self::MIN as i128, Self::MAX as u128) {
                    Ok(bits) => Ok(bits as $t),
                    Err(error) => Err(error),
                }
            }
            const fn quotient_overflows(self, rhs: $t) -> bool {
                self < 0 && self == Self::MIN && !rhs == 0
            }
        }

        impl crate::str::FromStr for $t {
            type Err = ParseIntError;
            fn from_str(src: &str) -> Result<$t, ParseIntError> {
                Self::from_str_radix(src, 10)
            }
        }
    };
}

macro_rules! integer_pair {
    ($i:ident $u:ident $bits:literal $bytes:literal) => {
        integer!($i $u $bits $bytes, 1 << ($bits - 1), !(1 << ($bits - 1)));
        integer!($u $u $bits $bytes, 0, !0);

        impl $i {
            pub const fn abs(self) -> $i {
                if self < 0 {
                    -self
                } else {
                    self
                }
            }
            pub const fn wrapping_abs(self) -> $i {
                self.abs_diff(0) as $i
            }
            pub const fn unsigned_abs(self) -> $u {
                self.abs_diff(0)
            }
            pub const fn checked_abs(self) -> Option<$i> {
                if self < 0 {
                    self.checked_neg()
                } else {
                    Some(self)
                }
            }
            pub const fn saturating_abs(self) -> $i {
                if self < 0 {
                    self.saturating_neg()
                } else {
                    self
                }
            }
            pub const fn saturating_neg(self) -> $i {
                intrinsics::saturating_sub(0, self)
            }
            pub const fn signum(self) -> $i {
                (self > 0) as $i - (self < 0) as $i
            }
            pub const fn is_positive(self) -> bool {
                self > 0
            }
            pub const fn is_negative(self) -> bool {
                self < 0
            }
            pub const fn cast_unsigned(self) -> $u {
                self as $u
            }
            pub const fn midpoint(self, rhs: $i) -> $i {
                let floor = (self & rhs) + ((self ^ rhs) >> 1);
                if floor < 0 {
                    floor + ((self ^ rhs) & 1)
                } else {
                    floor
                }
            }
        }

        impl $u {
            pub const fn is_power_of_two(self) -> bool {
                self.count_ones() == 1
            }
            pub const fn next_power_of_two(self) -> $u {
                self.below_next_power_of_two() + 1
            }
            pub const fn checked_next_power_of_two(self) -> Option<$u> {
                self.below_next_power_of_two().checked_add(1)
            }
            pub const fn div_ceil(self, rhs: $u) -> $u {
                self / rhs + (self % rhs > 0) as $u
            }
            pub const fn next_multiple_of(self, rhs: $u) -> $u {
                self + (rhs - self % rhs) % rhs
            }
            pub const fn is_multiple_of(self, rhs: $u) -> bool {
                if rhs == 0 {
                    self == 0
                } else {
                    self % rhs == 0
                }
            }
            pub const fn checked_add_signed(self, rhs: $i) -> Option<$u> {
                let size = rhs.unsigned_abs();
                if rhs < 0 {
                    self.checked_sub(size)
                } else {
                    self.checked_add(size)
                }
            }
            pub const fn saturating_add_signed(self, rhs: $i) -> $u {
                let size = rhs.unsigned_abs();
                if rhs < 0 {
                    self.saturating_sub(size)
                } else {
                    self.saturating_add(size)
                }
            }
            pub const fn wrapping_add_signed(self, rhs: $i) -> $u {
                self.wrapping_add(rhs as $u)
            }
            pub const fn cast_signed(self) -> $i {
                self as $i
            }
            pub const fn midpoint(self, rhs: $u) -> $u {
                (self & rhs) + ((self ^ rhs) >> 1)
            }
            const fn below_next_power_of_two(self) -> $u {
                if self <= 1 {
                    0
                } else {
                    Self::MAX >> (self - 1).leading_zeros()
                }
            }
        }
    };
}

integer_pair!(i8 u8 8 1);
integer_pair!(i16 u16 16 2);
integer_pair!(i32 u32 32 4);
integer_pair!(i64 u64 64 8);
integer_pair!(isize usize 64 8);
integer_pair!(i128 u128 128 16);

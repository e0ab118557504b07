use crate::cmp::Ordering;
use crate::intrinsics;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FpCategory {
    Nan,
    Infinite,
    Zero,
    Subnormal,
    Normal,
}

#[intrinsic]
const fn float_function(name: &str, x: f64, y: f64) -> f64;

#[intrinsic]
const fn fused_multiply_add(x: f64, y: f64, z: f64) -> f64;

#[intrinsic]
const fn float_abs<T>(x: T) -> T;

/// A function whose last digits vary with the platform. Small whole results are the same on all.
fn approximate(name: &str, x: f64, y: f64) -> f64 {
    let result = float_function(name, x, y);
    if result.is_finite() && result != (result as i32 % 0x100_0000) as f64 {
        intrinsics::unspecified("the precision of a floating-point function");
    }
    result
}

macro_rules! functions {
    ($t:ident: $($name:ident)*) => {$(
        pub fn $name(self) -> $t {
            approximate(stringify!($name), self as f64, 0.0) as $t
        }
    )*};
}

macro_rules! roundings {
    ($t:ident: $($name:ident)*) => {$(
        pub const fn $name(self) -> $t {
            float_function(stringify!($name), self as f64, 0.0) as $t
        }
    )*};
}

macro_rules! float {
    ($t:ident $u:ident $i:ident $bytes:literal $max:literal $tiny:literal $epsilon:literal) => {
        impl $t {
            pub const MAX: $t = $max;
            pub const MIN: $t = -$max;
            pub const MIN_POSITIVE: $t = $tiny;
            pub const EPSILON: $t = $epsilon;
            pub const INFINITY: $t = 1.0 / 0.0;
            pub const NEG_INFINITY: $t = -1.0 / 0.0;
            pub const NAN: $t =
                Self::from_bits(Self::INFINITY.to_bits() >> 1 | Self::INFINITY.to_bits());
            roundings!($t: floor ceil round round_ties_even trunc);
            functions!($t: cbrt exp exp2 exp_m1 ln ln_1p log2 log10);
            functions!($t: sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh);
            pub const fn abs(self) -> $t {
                float_abs(self)
            }
            pub fn sqrt(self) -> $t {
                float_function("sqrt", self as f64, 0.0) as $t
            }
            pub fn powf(self, n: $t) -> $t {
                approximate("pow", self as f64, n as f64) as $t
            }
            pub fn atan2(self, other: $t) -> $t {
                approximate("atan2", self as f64, other as f64) as $t
            }
            pub fn hypot(self, other: $t) -> $t {
                approximate("hypot", self as f64, other as f64) as $t
            }
            pub const fn mul_add(self, a: $t, b: $t) -> $t {
                fused_multiply_add(self as f64, a as f64, b as f64) as $t
            }
            pub fn log(self, base: $t) -> $t {
                self.ln() / base.ln()
            }
            pub fn sin_cos(self) -> ($t, $t) {
                (self.sin(), self.cos())
            }
            pub fn powi(self, n: i32) -> $t {
                let (mut square, mut exp, mut power): ($t, u32, $t) = (self, n.unsigned_abs(), 1.0);
                while exp > 0 {
                    if exp & 1 == 1 {
                        power *= square;
                    }
                    square *= square;
                    exp >>= 1;
                }
                if n < 0 {
                    1.0 / power
                } else {
                    power
                }
            }
            pub fn rem_euclid(self, rhs: $t) -> $t {
                let rest = self % rhs;
                if rest < 0.0 {
                    rest + rhs.abs()
                } else {
                    rest
                }
            }
            pub fn div_euclid(self, rhs: $t) -> $t {
                let quotient = (self / rhs).trunc();
                if self % rhs < 0.0 {
                    quotient - rhs.signum()
                } else {
                    quotient
                }
            }
            pub const fn midpoint(self, other: $t) -> $t {
                let sum = self + other;
                if sum.is_finite() {
                    sum / 2.0
                } else {
                    self / 2.0 + other / 2.0
                }
            }
            pub const fn fract(self) -> $t {
                self - self.trunc()
            }
            pub const fn recip(self) -> $t {
                1.0 / self
            }
            pub const fn to_degrees(self) -> $t {
                self * 57.29577951308232
            }
            pub const fn to_radians(self) -> $t {
                self * (crate::$t::consts::PI / 180.0)
            }
            pub const fn copysign(self, sign: $t) -> $t {
                if sign.is_sign_negative() {
                    -self.abs()
                } else {
                    self.abs()
                }
            }
            pub const fn signum(self) -> $t {
                if self.is_nan() {
                    self
                } else {
                    Self::copysign(1.0, self)
                }
            }
            pub const fn max(self, other: $t) -> $t {
                if self < other || self.is_nan() {
                    other
                } else {
                    self
                }
            }
            pub const fn min(self, other: $t) -> $t {
                if self > other || self.is_nan() {
                    other
                } else {
                    self
                }
            }
            pub const fn clamp(self, min: $t, max: $t) -> $t {
                assert!(min <= max, "min > max, or either was NaN. min = {min:?}, max = {max:?}");
                if self < min {
                    min
                } else if self > max {
                    max
                } else {
                    self
                }
            }
            pub const fn is_nan(self) -> bool {
                self != self
            }
            pub const fn is_infinite(self) -> bool {
                self.abs() == Self::INFINITY
            }
            pub const fn is_finite(self) -> bool {
                self.abs() < Self::INFINITY
            }
            pub const fn is_normal(self) -> bool {
                matches!(self.classify(), FpCategory::Normal)
            }
            pub const fn is_subnormal(self) -> bool {
                matches!(self.classify(), FpCategory::Subnormal)
            }
            pub const fn is_sign_negative(self) -> bool {
                (self.to_bits() as $i) < 0
            }
            pub const fn is_sign_positive(self) -> bool {
                !self.is_sign_negative()
            }
            pub const fn classify(self) -> FpCategory {
                match self.abs() {
                    size if size.is_nan() => FpCategory::Nan,
                    size if size > Self::MAX => FpCategory::Infinite,
                    size if size >= Self::MIN_POSITIVE => FpCategory::Normal,
                    size if size > 0.0 => FpCategory::Subnormal,
                    _ => FpCategory::Zero,
                }
            }
            pub const fn to_bits(self) -> $u {
                intrinsics::transmute(self)
            }
            pub const fn from_bits(v: $u) -> $t {
                intrinsics::transmute(v)
            }
            pub const fn to_ne_bytes(self) -> [u8; $bytes] {
                self.to_bits().to_le_bytes()
            }
            pub const fn to_le_bytes(self) -> [u8; $bytes] {
                self.to_bits().to_le_bytes()
            }
            pub const fn to_be_bytes(self) -> [u8; $bytes] {
                self.to_bits().to_be_bytes()
            }
            pub const fn from_ne_bytes(bytes: [u8; $bytes]) -> $t {
                intrinsics::transmute(bytes)
            }
            pub const fn from_le_bytes(bytes: [u8; $bytes]) -> $t {
                intrinsics::transmute(bytes)
            }
            pub const fn from_be_bytes(bytes: [u8; $bytes]) -> $t {
                Self::from_bits($u::from_be_bytes(bytes))
            }
            pub fn total_cmp(&self, other: &$t) -> Ordering {
                self.total_rank().cmp(&other.total_rank())
            }
            fn total_rank(self) -> $i {
                let bits = self.to_bits() as $i;
                if bits < 0 {
                    bits ^ $i::MAX
                } else {
                    bits
                }
            }
        }
    };
}

float!(f32 u32 i32 4 3.4028235e38 1.1754944e-38 1.1920929e-7);
float!(f64 u64 i64 8 1.7976931348623157e308 2.2250738585072014e-308 2.220446049250313e-16);

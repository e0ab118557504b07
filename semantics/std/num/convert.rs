//! Conversions between numbers, and from text.

use crate::convert::Infallible;
use crate::error::Error;
use crate::fmt::{self, Display, Formatter};
use crate::str::FromStr;

macro_rules! lossless {
    ($from:ident => $($to:ident)*) => {$(
        impl From<$from> for $to {
            fn from(value: $from) -> $to {
                value as $to
            }
        }
    )*};
}

lossless!(bool => i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
lossless!(u8 => u16 u32 u64 u128 usize i16 i32 i64 i128 isize f32 f64 char);
lossless!(u16 => u32 u64 u128 usize i32 i64 i128 f32 f64);
lossless!(u32 => u64 u128 i64 i128 f64);
lossless!(u64 => u128 i128);
lossless!(i8 => i16 i32 i64 i128 isize f32 f64);
lossless!(i16 => i32 i64 i128 isize f32 f64);
lossless!(i32 => i64 i128 f64);
lossless!(i64 => i128);
lossless!(f32 => f64);
lossless!(char => u32 u64 u128);

impl From<bool> for f32 {
    fn from(value: bool) -> f32 {
        value as u8 as f32
    }
}
impl From<bool> for f64 {
    fn from(value: bool) -> f64 {
        value as u8 as f64
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TryFromIntError(pub(crate) ());

error_message!(TryFromIntError, "out of range integral type conversion attempted");

impl From<Infallible> for TryFromIntError {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}

macro_rules! fallible {
    ($from:ident => $($to:ident)*) => {$(
        impl TryFrom<$from> for $to {
            type Error = TryFromIntError;
            fn try_from(value: $from) -> Result<$to, TryFromIntError> {
                let cast = value as $to;
                let same = cast as $from == value && (cast < 0) == (value < 0);
                if same { Ok(cast) } else { Err(TryFromIntError(())) }
            }
        }
    )*};
}

fallible!(u8 => i8);
fallible!(u16 => u8 i8 i16 isize);
fallible!(u32 => u8 u16 usize i8 i16 i32 isize);
fallible!(u64 => u8 u16 u32 usize i8 i16 i32 i64 isize);
fallible!(u128 => u8 u16 u32 u64 usize i8 i16 i32 i64 i128 isize);
fallible!(usize => u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 isize);
fallible!(i8 => u8 u16 u32 u64 u128 usize);
fallible!(i16 => u8 u16 u32 u64 u128 usize i8);
fallible!(i32 => u8 u16 u32 u64 u128 usize i8 i16 isize);
fallible!(i64 => u8 u16 u32 u64 u128 usize i8 i16 i32 isize);
fallible!(i128 => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 isize);
fallible!(isize => u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IntErrorKind {
    Empty,
    InvalidDigit,
    PosOverflow,
    NegOverflow,
    Zero,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseIntError {
    pub(crate) kind: IntErrorKind,
}

impl ParseIntError {
    pub const fn kind(&self) -> &IntErrorKind {
        &self.kind
    }
}
impl Error for ParseIntError {}

impl Display for ParseIntError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self.kind {
            IntErrorKind::Empty => "cannot parse integer from empty string",
            IntErrorKind::InvalidDigit => "invalid digit found in string",
            IntErrorKind::PosOverflow => "number too large to fit in target type",
            IntErrorKind::NegOverflow => "number too small to fit in target type",
            IntErrorKind::Zero => "number would be zero for non-zero type",
        })
    }
}

/// The value's low 128 bits, and 0 or else one more than the index of an `IntErrorKind`.
#[intrinsic]
const fn integer_from_text(text: &str, radix: u32, min: i128, max: u128) -> (u128, u8);

pub(super) const fn parse_integer(
    text: &str,
    radix: u32,
    min: i128,
    max: u128,
) -> Result<u128, ParseIntError> {
    if radix < 2 || radix > 36 {
        panic!("from_ascii_radix: radix must lie in the range `[2, 36]` - found {}", radix);
    }
    let kind = match integer_from_text(text, radix, min, max) {
        (bits, 0) => return Ok(bits),
        (_, 1) => IntErrorKind::Empty,
        (_, 2) => IntErrorKind::InvalidDigit,
        (_, 3) => IntErrorKind::PosOverflow,
        _ => IntErrorKind::NegOverflow,
    };
    Err(ParseIntError { kind })
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum FloatErrorKind {
    Empty,
    Invalid,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseFloatError {
    kind: FloatErrorKind,
}

impl Error for ParseFloatError {}

impl Display for ParseFloatError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self.kind {
            FloatErrorKind::Empty => "cannot parse float from empty string",
            FloatErrorKind::Invalid => "invalid float literal",
        })
    }
}

/// The value, and whether the text is a float at all.
#[intrinsic]
fn float_from_text(text: &str) -> (f64, bool);

impl FromStr for f64 {
    type Err = ParseFloatError;
    fn from_str(src: &str) -> Result<f64, ParseFloatError> {
        match float_from_text(src) {
            (value, true) => Ok(value),
            _ if src.is_empty() => Err(ParseFloatError { kind: FloatErrorKind::Empty }),
            _ => Err(ParseFloatError { kind: FloatErrorKind::Invalid }),
        }
    }
}

impl FromStr for f32 {
    type Err = ParseFloatError;
    fn from_str(src: &str) -> Result<f32, ParseFloatError> {
        f64::from_str(src).map(|value| value as f32)
    }
}

mod convert;
mod float;
mod integer;
mod non_zero;
mod wrapping;

pub use self::convert::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};
pub use self::float::FpCategory;
pub use self::non_zero::*;
pub use self::wrapping::{Saturating, Wrapping};

/// The primitive integer types.
#[internal]
pub trait Integer: Copy {
    /// The value, with its sign extended.
    fn widened(self) -> u128;
}

impl bool {
    pub fn then_some<T>(self, t: T) -> Option<T> {
        if self {
            Some(t)
        } else {
            None
        }
    }
    pub fn then<T, F: FnOnce() -> T>(self, f: F) -> Option<T> {
        if self {
            Some(f())
        } else {
            None
        }
    }
}

//! What `format_args!` calls for each argument.

use super::{Binary, Debug, Display, LowerExp, LowerHex, Octal, Pointer, UpperExp, UpperHex};

/// Raw pointers, so that passing arguments along retags nothing.
#[derive(Clone, Copy)]
pub enum Argument<'a> {
    Display(*const (dyn Display + 'a)),
    Debug(*const (dyn Debug + 'a)),
    LowerHex(*const (dyn LowerHex + 'a)),
    UpperHex(*const (dyn UpperHex + 'a)),
    Binary(*const (dyn Binary + 'a)),
    Octal(*const (dyn Octal + 'a)),
    LowerExp(*const (dyn LowerExp + 'a)),
    UpperExp(*const (dyn UpperExp + 'a)),
    Pointer(*const (dyn Pointer + 'a)),
    Count(usize),
}

macro_rules! argument {
    ($($name:ident $Trait:ident)*) => {$(
        pub const fn $name<T: $Trait>(value: &T) -> Argument<'_> {
            let pointer: *const T = value;
            Argument::$Trait(pointer)
        }
    )*};
}

argument!(display Display debug Debug lower_hex LowerHex upper_hex UpperHex binary Binary);
argument!(octal Octal lower_exp LowerExp upper_exp UpperExp pointer Pointer);

pub const fn count(value: &usize) -> Argument<'_> {
    if *value > 0xffff {
        crate::rt::panic_str("Formatting argument out of range");
    }
    Argument::Count(*value)
}

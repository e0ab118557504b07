use super::{
    Binary, Debug, Display, Formatter, LowerExp, LowerHex, Octal, Result, UpperExp, UpperHex,
};

/// `style` is the placeholder's type letter, with `d` for none. `bits` is the width of the type.
#[intrinsic]
fn signed_text(value: i128, bits: u32, style: char, spec: u128) -> String;
#[intrinsic]
fn unsigned_text(value: u128, bits: u32, style: char, spec: u128) -> String;
#[intrinsic]
fn float_text(value: f64, bits: u32, style: char, spec: u128) -> String;
#[intrinsic]
pub(crate) fn quoted_text(text: &str, quote: char) -> String;

macro_rules! number {
    ($text:ident $wide:ident $t:ident $bits:literal: $($Trait:ident $style:literal)*) => {$(
        impl $Trait for $t {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                f.write_text($text(*self as $wide, $bits, $style, f.spec))
            }
        }
    )*};
}

macro_rules! integers {
    ($text:ident $wide:ident: $($t:ident $bits:literal)*) => {$(
        number!($text $wide $t $bits: Display 'd' Debug '?' Binary 'b' Octal 'o');
        number!($text $wide $t $bits: LowerHex 'x' UpperHex 'X' LowerExp 'e' UpperExp 'E');
    )*};
}

integers!(signed_text i128: i8 8 i16 16 i32 32 i64 64 i128 128 isize 64);
integers!(unsigned_text u128: u8 8 u16 16 u32 32 u64 64 u128 128 usize 64);
number!(float_text f64 f32 32: Display 'd' Debug '?' LowerExp 'e' UpperExp 'E');
number!(float_text f64 f64 64: Display 'd' Debug '?' LowerExp 'e' UpperExp 'E');

impl Display for bool {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.pad(if *self { "true" } else { "false" })
    }
}
impl Debug for bool {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.pad(if *self { "true" } else { "false" })
    }
}
impl Display for str {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.pad(self)
    }
}
impl Debug for str {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_text(quoted_text(self, '"'))
    }
}
impl Display for char {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if f.spec == 0 {
            f.out.write_char(*self)
        } else {
            f.pad(self.encode_utf8(&mut [0; 4]))
        }
    }
}
impl Debug for char {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_text(quoted_text(self.encode_utf8(&mut [0; 4]), '\''))
    }
}
impl Display for ! {
    fn fmt(&self, _f: &mut Formatter<'_>) -> Result {
        *self
    }
}
impl Debug for ! {
    fn fmt(&self, _f: &mut Formatter<'_>) -> Result {
        *self
    }
}

mod builders;
mod formatter;
mod primitives;
#[internal]
pub mod rt;

pub use self::builders::{DebugList, DebugMap, DebugSet, DebugStruct, DebugTuple};
pub use self::formatter::{write, Alignment, Formatter};

pub(crate) use self::primitives::quoted_text;

pub type Result = crate::result::Result<(), Error>;

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Error;

error_message!(Error, "an error occurred when formatting an argument");

pub trait Write {
    fn write_str(&mut self, s: &str) -> Result;
    fn write_char(&mut self, c: char) -> Result {
        self.write_str(c.encode_utf8(&mut [0; 4]))
    }
    fn write_fmt(&mut self, args: Arguments<'_>) -> Result {
        let mut out = self;
        write(&mut out, args)
    }
    /// Writes at once a padded, signed or quoted text, which std writes in pieces of its choosing.
    #[internal]
    fn write_formatted(&mut self, s: &str) -> Result {
        if crate::intrinsics::writes_by_hand::<Self>() && !is_one_piece(s) {
            crate::intrinsics::unspecified("how formatted text is split into writes");
        }
        self.write_str(s)
    }
}

fn is_one_piece(text: &str) -> bool {
    text.len() == 1 || (!text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()))
}

impl<W: Write + ?Sized> Write for &mut W {
    fn write_str(&mut self, s: &str) -> Result {
        W::write_str(&mut **self, s)
    }
    fn write_char(&mut self, c: char) -> Result {
        W::write_char(&mut **self, c)
    }
    fn write_fmt(&mut self, args: Arguments<'_>) -> Result {
        W::write_fmt(&mut **self, args)
    }
    fn write_formatted(&mut self, s: &str) -> Result {
        W::write_formatted(&mut **self, s)
    }
}

/// What `format_args!` makes. Each placeholder of `template` takes the next of `args`, after one
/// more for each `*` that stands for its width or precision.
#[derive(Clone, Copy)]
#[own_layout]
pub struct Arguments<'a> {
    #[internal]
    pub template: &'static str,
    #[internal]
    pub args: &'a [rt::Argument<'a>],
}

impl crate::panic::UnwindSafe for Arguments<'_> {}
impl crate::panic::RefUnwindSafe for Arguments<'_> {}

impl<'a> Arguments<'a> {
    pub const fn as_str(&self) -> Option<&'static str> {
        if formatter::is_plain_text(self.template) {
            Some(self.template)
        } else {
            None
        }
    }
}

impl Display for Arguments<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_fmt(*self)
    }
}
impl Debug for Arguments<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_fmt(*self)
    }
}

/// The capacity that std starts such a string with.
#[intrinsic]
fn expected_len(template: &str) -> usize;

pub fn format(args: Arguments<'_>) -> String {
    let mut text = String::with_capacity(expected_len(args.template));
    if let Err(Error) = write(&mut text, args) {
        crate::rt::panic_str(
            "a formatting trait implementation returned an error when the underlying stream did \
             not: Error",
        );
    }
    text
}

macro_rules! format_traits {
    ($($Trait:ident)*) => {$(
        pub trait $Trait {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result;
        }
        impl<T: ?Sized + $Trait> $Trait for &T {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                T::fmt(&**self, f)
            }
        }
        impl<T: ?Sized + $Trait> $Trait for &mut T {
            fn fmt(&self, f: &mut Formatter<'_>) -> Result {
                T::fmt(&**self, f)
            }
        }
    )*};
}

format_traits!(Debug Display Binary Octal LowerHex UpperHex LowerExp UpperExp);

pub trait Pointer {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result;
}

impl<T: ?Sized> Pointer for &T {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Pointer::fmt(&(*self as *const T), f)
    }
}
impl<T: ?Sized> Pointer for &mut T {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        Pointer::fmt(&(&**self as *const T), f)
    }
}

pub struct FromFn<F>(F);

pub const fn from_fn<F: Fn(&mut Formatter<'_>) -> Result>(f: F) -> FromFn<F> {
    FromFn(f)
}

impl<F: Fn(&mut Formatter<'_>) -> Result> Debug for FromFn<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        (self.0)(f)
    }
}
impl<F: Fn(&mut Formatter<'_>) -> Result> Display for FromFn<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        (self.0)(f)
    }
}

use super::{Result, Write};
use crate::fmt::{self, Arguments};
use crate::intrinsics;
use crate::marker::PhantomData;
use crate::rt::panic_str;

macro_rules! stream {
    ($Stream:ident $Lock:ident $open:ident $print:ident $intrinsic:ident $Text:ident) => {
        struct $Text;

        impl fmt::Write for $Text {
            fn write_str(&mut self, s: &str) -> fmt::Result { intrinsics::$intrinsic(s); Ok(()) }
        }

        #[internal]
        pub fn $print(args: Arguments<'_>) { if let Err(_) = fmt::write(&mut $Text, args) { formatting_failed(); } }

        pub struct $Stream(());
        pub struct $Lock<'a>(PhantomData<(&'a (), *const ())>);

        pub fn $open() -> $Stream { $Stream(()) }

        impl $Stream { pub fn lock(&self) -> $Lock<'static> { $Lock(PhantomData) } }
        impl Drop for $Lock<'_> { fn drop(&mut self) {} }

        writes_to!($intrinsic: $Stream, &$Stream, $Lock<'_>);
    };
}

macro_rules! writes_to {
    ($intrinsic:ident: $($t:ty),*) => {$(
        impl Write for $t {
            fn write(&mut self, buf: &[u8]) -> Result<usize> {
                intrinsics::$intrinsic(as_text(buf));
                Ok(buf.len())
            }
            fn flush(&mut self) -> Result<()> { Ok(()) }
        }
    )*};
}

stream!(Stdout StdoutLock stdout _print print StdoutText);
stream!(Stderr StderrLock stderr _eprint eprint StderrText);

fn as_text(bytes: &[u8]) -> &str {
    match crate::str::from_utf8(bytes) {
        Ok(text) => text,
        Err(_) => intrinsics::unsupported("output that is not UTF-8"),
    }
}

fn formatting_failed() -> ! {
    panic_str(
        "a formatting trait implementation returned an error when the underlying stream did not",
    )
}

pub struct Stdin(());

pub fn stdin() -> Stdin {
    Stdin(())
}

impl Stdin {
    pub fn read_line(&self, _buf: &mut String) -> Result<usize> {
        intrinsics::unsupported("reading standard input")
    }
}

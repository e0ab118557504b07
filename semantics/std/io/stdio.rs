use super::{Result, Write};
use crate::fmt::{self, Arguments};
use crate::intrinsics;
use crate::marker::PhantomData;
use crate::rt::panic_str;
use crate::sync::primitives::is_threaded;
use crate::sync::StdoutGuard;

struct StdoutText;
struct StderrText;

impl fmt::Write for StdoutText { fn write_str(&mut self, s: &str) -> fmt::Result { intrinsics::print(s); Ok(()) } }
impl fmt::Write for StderrText { fn write_str(&mut self, s: &str) -> fmt::Result { intrinsics::eprint(s); Ok(()) } }

#[internal]
pub fn _print(args: Arguments<'_>) {
    if is_threaded() { return print_locked(args); }
    if let Err(_) = fmt::write(&mut StdoutText, args) { formatting_failed(); }
}

fn print_locked(args: Arguments<'_>) { let _guard = StdoutGuard::new(); if let Err(_) = fmt::write(&mut StdoutText, args) { formatting_failed(); } }

#[internal]
pub fn _eprint(args: Arguments<'_>) { if let Err(_) = fmt::write(&mut StderrText, args) { formatting_failed(); } }

fn formatting_failed() -> ! { panic_str("a formatting trait implementation returned an error when the underlying stream did not") }

pub struct Stdout(());
pub struct Stderr(());
pub struct StdoutLock<'a> { _guard: StdoutGuard, not_send: PhantomData<(&'a (), *const ())> }
pub struct StderrLock<'a> { not_send: PhantomData<(&'a (), *const ())> }

pub fn stdout() -> Stdout { Stdout(()) }
pub fn stderr() -> Stderr { Stderr(()) }

impl Stdout { pub fn lock(&self) -> StdoutLock<'static> { StdoutLock { _guard: StdoutGuard::new(), not_send: PhantomData } } }
impl Stderr { pub fn lock(&self) -> StderrLock<'static> { StderrLock { not_send: PhantomData } } }

macro_rules! printed_by {
    ($print:ident: $($t:ty),*) => {$(
        impl Write for $t {
            fn write(&mut self, buf: &[u8]) -> Result<usize> {
                $print(format_args!("{}", as_text(buf)));
                Ok(buf.len())
            }
            fn write_fmt(&mut self, args: Arguments<'_>) -> Result<()> {
                $print(args);
                Ok(())
            }
            fn flush(&mut self) -> Result<()> {
                Ok(())
            }
        }
    )*};
}

printed_by!(_print: Stdout, &Stdout, StdoutLock<'_>);
printed_by!(_eprint: Stderr, &Stderr, StderrLock<'_>);

fn as_text(bytes: &[u8]) -> &str { match crate::str::from_utf8(bytes) { Ok(text) => text, Err(_) => intrinsics::unsupported("output that is not UTF-8") } }

pub struct Stdin(());

pub fn stdin() -> Stdin { Stdin(()) }

impl Stdin { pub fn read_line(&self, _buf: &mut String) -> Result<usize> { intrinsics::unsupported("reading standard input") } }

use super::{BufRead, Lines, Read, Result, Write};
use crate::fmt::rt::Argument;
use crate::fmt::{self, Arguments};
use crate::intrinsics;
use crate::marker::{Destructor, PhantomData};
use crate::rt::panic_str;
use crate::sync::primitives::is_threaded;
use crate::sync::StdoutGuard;

struct StdoutText;
struct StderrText;

impl fmt::Write for StdoutText {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        intrinsics::print(s);
        Ok(())
    }
    fn write_formatted(&mut self, s: &str) -> fmt::Result {
        intrinsics::print(s);
        Ok(())
    }
}
impl fmt::Write for StderrText {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        intrinsics::eprint(s);
        Ok(())
    }
}

/// The macros pass the parts of `Arguments`, which leaves less to check at each call.
#[internal]
pub fn _print<const N: usize>(template: &'static str, args: [Argument<'_>; N]) {
    print(Arguments { template, args: &args });
}

#[internal]
pub fn _eprint<const N: usize>(template: &'static str, args: [Argument<'_>; N]) {
    eprint(Arguments { template, args: &args });
}

fn print(args: Arguments<'_>) {
    if is_threaded() {
        return print_locked(args);
    }
    if let Err(_) = fmt::write(&mut StdoutText, args) {
        formatting_failed();
    }
}

fn print_locked(args: Arguments<'_>) {
    let _guard = StdoutGuard::new();
    if let Err(_) = fmt::write(&mut StdoutText, args) {
        formatting_failed();
    }
}

fn eprint(args: Arguments<'_>) {
    if let Err(_) = fmt::write(&mut StderrText, args) {
        formatting_failed();
    }
}

pub(super) fn formatting_failed() -> ! {
    panic_str(
        "a formatting trait implementation returned an error when the underlying stream did not",
    )
}

#[own_layout]
pub struct Stdout(());
#[own_layout]
pub struct Stderr(());
#[own_layout]
pub struct StdoutLock<'a> {
    _guard: StdoutGuard,
    _lock: Destructor<'a>,
    not_send: PhantomData<*const ()>,
}
#[own_layout]
pub struct StderrLock<'a> {
    _lock: Destructor<'a>,
    not_send: PhantomData<*const ()>,
}

pub fn stdout() -> Stdout {
    Stdout(())
}
pub fn stderr() -> Stderr {
    Stderr(())
}

impl Stdout {
    pub fn lock(&self) -> StdoutLock<'static> {
        StdoutLock {
            _guard: StdoutGuard::new(),
            _lock: Destructor(PhantomData),
            not_send: PhantomData,
        }
    }
}
impl Stderr {
    pub fn lock(&self) -> StderrLock<'static> {
        StderrLock { _lock: Destructor(PhantomData), not_send: PhantomData }
    }
}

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

printed_by!(print: Stdout, &Stdout, StdoutLock<'_>);
printed_by!(eprint: Stderr, &Stderr, StderrLock<'_>);

fn as_text(bytes: &[u8]) -> &str {
    match crate::str::from_utf8(bytes) {
        Ok(text) => text,
        Err(_) => intrinsics::unsupported("output that is not UTF-8"),
    }
}

/// Always at its end, as when a program runs with no input.
#[own_layout]
pub struct Stdin(());
#[own_layout]
pub struct StdinLock<'a> {
    _lock: Destructor<'a>,
    not_send: PhantomData<*const ()>,
}

pub fn stdin() -> Stdin {
    Stdin(())
}

impl Stdin {
    pub fn lock(&self) -> StdinLock<'static> {
        StdinLock { _lock: Destructor(PhantomData), not_send: PhantomData }
    }
    pub fn read_line(&self, buf: &mut String) -> Result<usize> {
        self.lock().read_line(buf)
    }
    pub fn lines(self) -> Lines<StdinLock<'static>> {
        self.lock().lines()
    }
}

impl Read for Stdin {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
        self.lock().read(buf)
    }
}
impl Read for StdinLock<'_> {
    fn read(&mut self, _buf: &mut [u8]) -> Result<usize> {
        Ok(self.fill_buf()?.len())
    }
}
impl BufRead for StdinLock<'_> {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        intrinsics::unspecified("standard input, taken to be empty");
        Ok(&[])
    }
    fn consume(&mut self, _amount: usize) {}
}
unsafe impl Sync for StdinLock<'_> {}

debug_unmodelled!([] Stdin, [] Stdout, [] Stderr, [] StdoutLock<'_>);

debug_unmodelled!([] StderrLock<'_>, [] StdinLock<'_>);

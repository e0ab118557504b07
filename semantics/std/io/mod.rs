//! Standard streams and in-memory readers and writers. There are no files.

mod error;
mod read;
mod stdio;
mod write;

pub use self::error::{Error, ErrorKind};
pub use self::read::*;
pub use self::stdio::*;
pub use self::write::*;

use crate::fmt::{self, Arguments};

pub mod prelude {
    pub use super::{BufRead, Read, Write};
}

pub type Result<T> = crate::result::Result<T, Error>;

pub trait Write {
    fn write(&mut self, buf: &[u8]) -> Result<usize>;
    fn flush(&mut self) -> Result<()>;
    fn write_all(&mut self, mut buf: &[u8]) -> Result<()> {
        while !buf.is_empty() {
            match self.write(buf) {
                Ok(0) => {
                    return Err(Error::fixed(ErrorKind::WriteZero, "failed to write whole buffer"))
                }
                Ok(written) => buf = &buf[written..],
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
    fn write_fmt(&mut self, args: Arguments<'_>) -> Result<()> {
        let mut text = TextWriter { out: self, result: Ok(()) };
        if fmt::write(&mut text, args).is_err() && text.result.is_ok() {
            stdio::formatting_failed();
        }
        text.result
    }
    fn by_ref(&mut self) -> &mut Self
    where
        Self: Sized,
    {
        self
    }
}

struct TextWriter<'a, W: ?Sized> {
    out: &'a mut W,
    result: Result<()>,
}

impl<W: Write + ?Sized> fmt::Write for TextWriter<'_, W> {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        self.result = W::write_all(self.out, s.as_bytes());
        if self.result.is_ok() {
            Ok(())
        } else {
            Err(fmt::Error)
        }
    }
}

impl<W: Write + ?Sized> Write for &mut W {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        W::write(&mut **self, buf)
    }
    fn flush(&mut self) -> Result<()> {
        W::flush(&mut **self)
    }
}
impl<W: Write + ?Sized> Write for Box<W> {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        W::write(&mut **self, buf)
    }
    fn flush(&mut self) -> Result<()> {
        W::flush(&mut **self)
    }
}
impl Write for Vec<u8> {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        self.extend_from_slice(buf);
        Ok(buf.len())
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

impl Write for &mut [u8] {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        let len = buf.len().min(self.len());
        let (front, rest) = crate::mem::take(self).split_at_mut(len);
        front.copy_from_slice(&buf[..len]);
        *self = rest;
        Ok(len)
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

use super::{Cursor, Error, ErrorKind, Read, Result, Write};

#[derive(Debug, Default, Clone, Copy)]
#[non_exhaustive]
pub struct Sink;

pub const fn sink() -> Sink {
    Sink
}

impl Write for Sink {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        Ok(buf.len())
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

impl Write for Cursor<Vec<u8>> {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        let (start, end) = (self.pos as usize, self.pos as usize + buf.len());
        if self.inner.len() < end {
            self.inner.resize(end, 0);
        }
        self.inner[start..end].copy_from_slice(buf);
        self.pos = end as u64;
        Ok(buf.len())
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

pub struct BufWriter<W: ?Sized + Write> {
    buffer: Vec<u8>,
    /// Still set after `inner` panicked, which is then not written to again.
    is_writing: bool,
    inner: W,
}

impl<W: Write> BufWriter<W> {
    pub fn new(inner: W) -> BufWriter<W> {
        BufWriter::with_capacity(8192, inner)
    }
    pub fn with_capacity(capacity: usize, inner: W) -> BufWriter<W> {
        BufWriter { buffer: Vec::with_capacity(capacity), is_writing: false, inner }
    }
}

impl<W: ?Sized + Write> BufWriter<W> {
    pub fn get_ref(&self) -> &W {
        &self.inner
    }
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner
    }
    pub fn buffer(&self) -> &[u8] {
        &self.buffer
    }
    fn pass_on(&mut self) -> Result<()> {
        while !self.buffer.is_empty() {
            self.is_writing = true;
            let written = self.inner.write(&self.buffer);
            self.is_writing = false;
            match written {
                Ok(0) => {
                    return Err(Error::new(
                        ErrorKind::WriteZero,
                        "failed to write the buffered data",
                    ))
                }
                Ok(count) => drop(self.buffer.drain(..count)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}

impl<W: ?Sized + Write> Write for BufWriter<W> {
    fn write(&mut self, buf: &[u8]) -> Result<usize> {
        let capacity = self.buffer.capacity();
        if self.buffer.len() + buf.len() > capacity {
            self.pass_on()?;
        }
        if buf.len() >= capacity {
            self.inner.write(buf)
        } else {
            self.buffer.write(buf)
        }
    }
    fn flush(&mut self) -> Result<()> {
        self.pass_on()?;
        self.inner.flush()
    }
}

impl<W: ?Sized + Write> Drop for BufWriter<W> {
    fn drop(&mut self) {
        if !self.is_writing {
            let _ = self.pass_on();
        }
    }
}

pub fn copy<R: Read + ?Sized, W: Write + ?Sized>(reader: &mut R, writer: &mut W) -> Result<u64> {
    let mut bytes = Vec::new();
    R::read_to_end(reader, &mut bytes)?;
    W::write_all(writer, &bytes)?;
    Ok(bytes.len() as u64)
}

debug_unmodelled!([W: ?Sized + Write + crate::fmt::Debug] BufWriter<W>);

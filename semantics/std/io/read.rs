use super::{Error, ErrorKind, Result};

pub trait Read {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize>;
    fn read_to_end(&mut self, buf: &mut Vec<u8>) -> Result<usize> {
        let (start, mut chunk) = (buf.len(), [0; 32]);
        loop {
            match read_some(self, &mut chunk)? {
                0 => return Ok(buf.len() - start),
                len => buf.extend_from_slice(&chunk[..len]),
            }
        }
    }
    fn read_to_string(&mut self, buf: &mut String) -> Result<usize> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes)?;
        append_text(buf, &bytes)
    }
    fn read_exact(&mut self, buf: &mut [u8]) -> Result<()> {
        let mut filled = 0;
        while filled < buf.len() {
            match read_some(self, &mut buf[filled..])? {
                0 => {
                    return Err(Error::fixed(
                        ErrorKind::UnexpectedEof,
                        "failed to fill whole buffer",
                    ))
                }
                len => filled += len,
            }
        }
        Ok(())
    }
    fn by_ref(&mut self) -> &mut Self
    where
        Self: Sized,
    {
        self
    }
    fn bytes(self) -> Bytes<Self>
    where
        Self: Sized,
    {
        Bytes(self)
    }
    fn take(self, limit: u64) -> Take<Self>
    where
        Self: Sized,
    {
        Take { reader: self, limit }
    }
}

fn read_some<R: Read + ?Sized>(reader: &mut R, buf: &mut [u8]) -> Result<usize> {
    loop {
        match R::read(reader, buf) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

fn append_text(text: &mut String, bytes: &[u8]) -> Result<usize> {
    let Ok(more) = crate::str::from_utf8(bytes) else {
        return Err(Error::fixed(ErrorKind::InvalidData, "stream did not contain valid UTF-8"));
    };
    text.push_str(more);
    Ok(more.len())
}

pub trait BufRead: Read {
    fn fill_buf(&mut self) -> Result<&[u8]>;
    fn consume(&mut self, amount: usize);
    fn read_until(&mut self, byte: u8, buf: &mut Vec<u8>) -> Result<usize> {
        let start = buf.len();
        loop {
            let available = self.fill_buf()?;
            let found = available.iter().position(|&item| item == byte);
            let len = found.map_or(available.len(), |at| at + 1);
            buf.extend_from_slice(&available[..len]);
            self.consume(len);
            if found.is_some() || len == 0 {
                return Ok(buf.len() - start);
            }
        }
    }
    fn read_line(&mut self, buf: &mut String) -> Result<usize> {
        let mut bytes = Vec::new();
        self.read_until(b'\n', &mut bytes)?;
        append_text(buf, &bytes)
    }
    fn lines(self) -> Lines<Self>
    where
        Self: Sized,
    {
        Lines(self)
    }
}

fn read_buffered<R: BufRead>(reader: &mut R, buf: &mut [u8]) -> Result<usize> {
    let available = reader.fill_buf()?;
    let len = available.len().min(buf.len());
    buf[..len].copy_from_slice(&available[..len]);
    reader.consume(len);
    Ok(len)
}

macro_rules! reads_through {
    ($($t:ty),*) => {$(
        impl<R: Read + ?Sized> Read for $t {
            fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
                R::read(&mut **self, buf)
            }
        }
        impl<R: BufRead + ?Sized> BufRead for $t {
            fn fill_buf(&mut self) -> Result<&[u8]> {
                R::fill_buf(&mut **self)
            }
            fn consume(&mut self, amount: usize) {
                R::consume(&mut **self, amount)
            }
        }
    )*};
}

reads_through!(&mut R, Box<R>);

impl Read for &[u8] {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
        read_buffered(self, buf)
    }
}
impl BufRead for &[u8] {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        Ok(*self)
    }
    fn consume(&mut self, amount: usize) {
        *self = &self[amount..];
    }
}

pub struct Bytes<R>(R);

impl<R: Read> Iterator for Bytes<R> {
    type Item = Result<u8>;
    fn next(&mut self) -> Option<Result<u8>> {
        let mut byte = [0];
        read_some(&mut self.0, &mut byte).map(|len| (len > 0).then_some(byte[0])).transpose()
    }
}

pub struct Lines<B>(B);

impl<B: BufRead> Iterator for Lines<B> {
    type Item = Result<String>;
    fn next(&mut self) -> Option<Result<String>> {
        let mut line = String::new();
        self.0
            .read_line(&mut line)
            .map(|_| line.as_str().lines().next().map(String::from))
            .transpose()
    }
}

#[own_layout]
pub struct Take<T> {
    reader: T,
    limit: u64,
}

impl<T: Read> Read for Take<T> {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
        let room = buf.len().min(self.limit as usize);
        let len = if self.limit == 0 { 0 } else { self.reader.read(&mut buf[..room])? };
        self.limit -= len as u64;
        Ok(len)
    }
}

#[own_layout]
pub struct BufReader<R: ?Sized> {
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    inner: R,
}

impl<R: Read> BufReader<R> {
    pub fn new(inner: R) -> BufReader<R> {
        BufReader::with_capacity(8192, inner)
    }
    pub fn with_capacity(capacity: usize, inner: R) -> BufReader<R> {
        BufReader { buffer: vec![0; capacity], start: 0, end: 0, inner }
    }
}

impl<R: ?Sized> BufReader<R> {
    pub fn get_ref(&self) -> &R {
        &self.inner
    }
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.inner
    }
    pub fn into_inner(self) -> R
    where
        R: Sized,
    {
        self.inner
    }
}

impl<R: Read + ?Sized> Read for BufReader<R> {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
        let len = Read::read(&mut self.fill_buf()?, buf)?;
        self.consume(len);
        Ok(len)
    }
}

impl<R: Read + ?Sized> BufRead for BufReader<R> {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        if self.start == self.end {
            (self.start, self.end) = (0, self.inner.read(&mut self.buffer)?);
        }
        Ok(&self.buffer[self.start..self.end])
    }
    fn consume(&mut self, amount: usize) {
        self.start = self.end.min(self.start + amount);
    }
}

#[derive(Debug, Default, Clone, PartialEq, Eq)]
pub struct Cursor<T> {
    pub(super) inner: T,
    pub(super) pos: u64,
}

impl<T> Cursor<T> {
    pub const fn new(inner: T) -> Cursor<T> {
        Cursor { inner, pos: 0 }
    }
    pub fn into_inner(self) -> T {
        self.inner
    }
    pub const fn get_ref(&self) -> &T {
        &self.inner
    }
    pub const fn get_mut(&mut self) -> &mut T {
        &mut self.inner
    }
    pub const fn position(&self) -> u64 {
        self.pos
    }
    pub const fn set_position(&mut self, pos: u64) {
        self.pos = pos;
    }
}

impl<T: AsRef<[u8]>> Read for Cursor<T> {
    fn read(&mut self, buf: &mut [u8]) -> Result<usize> {
        read_buffered(self, buf)
    }
}

impl<T: AsRef<[u8]>> BufRead for Cursor<T> {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        Ok(self.inner.as_ref().get(self.pos as usize..).unwrap_or(&[]))
    }
    fn consume(&mut self, amount: usize) {
        self.pos += amount as u64;
    }
}

debug_unmodelled!([R: ?Sized + crate::fmt::Debug] BufReader<R>, [B: crate::fmt::Debug] Lines<B>);

debug_unmodelled!([R: crate::fmt::Debug] Bytes<R>, [T: crate::fmt::Debug] Take<T>);

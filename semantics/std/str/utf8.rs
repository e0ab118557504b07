use crate::fmt::{self, Display, Formatter};

/// The length of the valid start of `bytes`, and that of the bad sequence after it, which is 0
/// if the bytes end first.
#[intrinsic]
const fn utf8_prefix(bytes: &[u8]) -> (usize, u8);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Utf8Error {
    valid_up_to: usize,
    error_len: Option<u8>,
}

impl Utf8Error {
    pub const fn valid_up_to(&self) -> usize {
        self.valid_up_to
    }
    pub const fn error_len(&self) -> Option<usize> {
        match self.error_len {
            Some(len) => Some(len as usize),
            None => None,
        }
    }
}

impl crate::error::Error for Utf8Error {}

impl Display for Utf8Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let index = self.valid_up_to;
        match self.error_len {
            Some(len) => write!(f, "invalid utf-8 sequence of {len} bytes from index {index}"),
            None => write!(f, "incomplete utf-8 byte sequence from index {index}"),
        }
    }
}

pub const fn from_utf8(v: &[u8]) -> Result<&str, Utf8Error> {
    let (valid_up_to, len) = utf8_prefix(v);
    if valid_up_to < v.len() {
        return Err(Utf8Error { valid_up_to, error_len: if len == 0 { None } else { Some(len) } });
    }
    Ok(unsafe { from_utf8_unchecked(v) })
}

pub const fn from_utf8_mut(v: &mut [u8]) -> Result<&mut str, Utf8Error> {
    from_utf8(v)?;
    Ok(unsafe { from_utf8_unchecked_mut(v) })
}
pub const unsafe fn from_utf8_unchecked(v: &[u8]) -> &str {
    &*(v as *const [u8] as *const str)
}
pub const unsafe fn from_utf8_unchecked_mut(v: &mut [u8]) -> &mut str {
    &mut *(v as *mut [u8] as *mut str)
}
pub unsafe fn from_boxed_utf8_unchecked(v: Box<[u8]>) -> Box<str> {
    Box::from_raw(Box::into_raw(v) as *mut str)
}

//! C's types as on 64-bit Linux, and its strings.

mod os_str;

pub use self::os_str::{OsStr, OsString};

use crate::borrow::Cow;
use crate::fmt::{self, Display, Formatter};
use crate::ops::Deref;
use crate::slice;
use crate::str::{self, Utf8Error};

macro_rules! aliases {
    ($($name:ident $t:ident)*) => {$(
        pub type $name = $t;
    )*};
}

aliases!(c_char i8 c_schar i8 c_uchar u8 c_short i16 c_ushort u16 c_int i32 c_uint u32);
aliases!(c_long i64 c_ulong u64 c_longlong i64 c_ulonglong u64 c_float f32 c_double f64);

#[repr(u8)]
#[non_exhaustive]
pub enum c_void {
    #[internal]
    First,
    #[internal]
    Second,
}

impl fmt::Debug for c_void {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("c_void")
    }
}

/// The bytes end in the only zero among them.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CStr([u8]);

impl CStr {
    pub const unsafe fn from_ptr<'a>(ptr: *const c_char) -> &'a CStr {
        let mut len = 0;
        while *ptr.add(len) != 0 {
            len += 1;
        }
        CStr::from_bytes_with_nul_unchecked(slice::from_raw_parts(ptr as *const u8, len + 1))
    }
    pub const unsafe fn from_bytes_with_nul_unchecked(bytes: &[u8]) -> &CStr {
        &*(bytes as *const [u8] as *const CStr)
    }
    pub const fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr() as *const c_char
    }
    pub const fn count_bytes(&self) -> usize {
        self.0.len() - 1
    }
    pub const fn is_empty(&self) -> bool {
        self.0.len() == 1
    }
    pub const fn to_bytes(&self) -> &[u8] {
        &self.0[..self.count_bytes()]
    }
    pub const fn to_bytes_with_nul(&self) -> &[u8] {
        &self.0
    }
    pub const fn to_str(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self.to_bytes())
    }
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.to_bytes())
    }
}

impl fmt::Debug for CStr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for &byte in self.to_bytes() {
            match byte as char {
                c @ ('\t' | '\n' | '\r' | ' '..='~') => Display::fmt(&c.escape_default(), f)?,
                _ if self.to_bytes().is_ascii() => write!(f, "\\x{byte:02x}")?,
                _ => crate::intrinsics::unsupported("printing a C string that is not ASCII"),
            }
        }
        f.write_str("\"")
    }
}

impl ToOwned for CStr {
    type Owned = CString;
    fn to_owned(&self) -> CString {
        CString(Box::from(&self.0))
    }
}
impl AsRef<CStr> for CStr {
    fn as_ref(&self) -> &CStr {
        self
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CString(Box<[u8]>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NulError(usize, Vec<u8>);

impl crate::error::Error for NulError {}
impl Display for NulError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "nul byte found in provided data at position: {}", self.0)
    }
}

impl CString {
    pub fn new<T: Into<Vec<u8>>>(t: T) -> Result<CString, NulError> {
        let mut bytes: Vec<u8> = t.into();
        if let Some(at) = bytes.iter().position(|&byte| byte == 0) {
            return Err(NulError(at, bytes));
        }
        bytes.push(0);
        Ok(CString(bytes.into_boxed_slice()))
    }
    pub unsafe fn from_raw(ptr: *mut c_char) -> CString {
        let len = CStr::from_ptr(ptr).0.len();
        CString(Box::from_raw(crate::ptr::slice_from_raw_parts_mut(ptr as *mut u8, len)))
    }
    pub fn into_raw(self) -> *mut c_char {
        Box::into_raw(self.into_boxed()) as *mut c_char
    }
    pub fn into_bytes_with_nul(self) -> Vec<u8> {
        self.into_boxed().into_vec()
    }
    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = self.into_bytes_with_nul();
        bytes.pop();
        bytes
    }
    pub fn as_bytes(&self) -> &[u8] {
        self.to_bytes()
    }
    pub fn as_bytes_with_nul(&self) -> &[u8] {
        &self.0
    }
    pub fn as_c_str(&self) -> &CStr {
        self
    }
    fn into_boxed(self) -> Box<[u8]> {
        self.0
    }
}

impl Deref for CString {
    type Target = CStr;
    fn deref(&self) -> &CStr {
        unsafe { CStr::from_bytes_with_nul_unchecked(&self.0) }
    }
}
impl crate::borrow::Borrow<CStr> for CString {
    fn borrow(&self) -> &CStr {
        self
    }
}
impl AsRef<CStr> for CString {
    fn as_ref(&self) -> &CStr {
        self
    }
}
impl From<&CStr> for CString {
    fn from(text: &CStr) -> CString {
        text.to_owned()
    }
}
impl fmt::Debug for CString {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_c_str(), f)
    }
}

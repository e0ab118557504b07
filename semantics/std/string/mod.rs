mod traits;

use crate::borrow::Cow;
use crate::collections::TryReserveError;
use crate::fmt::{self, Display, Formatter};
use crate::intrinsics::{is_primitive, slice_from_raw_parts, type_id};
use crate::marker::PhantomData;
use crate::ops::{Range, RangeBounds};
use crate::ptr::NonNull;
use crate::slice::bounded;
use crate::str::{self, Chars, Utf8Error};
use crate::vec::{Buffer, Capacity};

pub struct String {
    pub(crate) bytes: Vec<u8>,
}

pub type ParseError = crate::convert::Infallible;

#[internal]
pub fn from_host(ptr: *mut u8, len: usize) -> String {
    let buffer = Buffer { capacity: Capacity(len), start: NonNull(ptr), owns: PhantomData };
    String { bytes: Vec { buffer, len } }
}

#[intrinsic]
fn lossy_text(bytes: &[u8]) -> String;

pub trait ToString {
    fn to_string(&self) -> String;
}

impl<T: Display + ?Sized> ToString for T {
    fn to_string(&self) -> String {
        let mut text = String::new();
        if let Err(_) = T::fmt(self, &mut Formatter::plain(&mut text)) {
            crate::rt::panic_str("a Display implementation returned an error unexpectedly: Error");
        }
        // std copies text straight into a buffer of its length.
        if is_text::<T>() {
            text.shrink_to_fit();
        } else if is_primitive::<T>() {
            fit_primitive::<T>(&mut text);
        }
        text
    }
}

impl String {
    pub const fn new() -> String {
        String { bytes: Vec::new() }
    }
    pub fn with_capacity(capacity: usize) -> String {
        String { bytes: Vec::with_capacity(capacity) }
    }
    pub fn from_utf8(vec: Vec<u8>) -> Result<String, FromUtf8Error> {
        match str::from_utf8(&vec) {
            Ok(_) => Ok(String { bytes: vec }),
            Err(error) => Err(FromUtf8Error { bytes: vec, error }),
        }
    }
    pub fn from_utf8_lossy(v: &[u8]) -> Cow<'_, str> {
        match str::from_utf8(v) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => Cow::Owned(lossy_text(v)),
        }
    }
    pub unsafe fn from_utf8_unchecked(bytes: Vec<u8>) -> String {
        String { bytes }
    }
    pub unsafe fn from_raw_parts(buf: *mut u8, length: usize, capacity: usize) -> String {
        String { bytes: Vec::from_raw_parts(buf, length, capacity) }
    }
    pub fn into_raw_parts(self) -> (*mut u8, usize, usize) {
        self.bytes.into_raw_parts()
    }
    pub const fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
    pub fn into_boxed_str(self) -> Box<str> {
        unsafe { str::from_boxed_utf8_unchecked(self.bytes.into_boxed_slice()) }
    }
    pub fn leak<'a>(self) -> &'a mut str {
        unsafe { str::from_utf8_unchecked_mut(self.bytes.leak()) }
    }
    pub const fn as_str(&self) -> &str {
        unsafe { &*(slice_from_raw_parts(self.bytes.buffer.start.0, self.bytes.len) as *const str) }
    }
    pub const fn as_mut_str(&mut self) -> &mut str {
        unsafe {
            &mut *(slice_from_raw_parts(self.bytes.buffer.start.0, self.bytes.len) as *mut str)
        }
    }
    pub const fn as_bytes(&self) -> &[u8] {
        self.bytes.as_slice()
    }
    pub const unsafe fn as_mut_vec(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }
    pub const fn len(&self) -> usize {
        self.bytes.len
    }
    pub const fn is_empty(&self) -> bool {
        self.bytes.len == 0
    }
    pub const fn capacity(&self) -> usize {
        self.bytes.capacity()
    }
    pub fn reserve(&mut self, additional: usize) {
        self.bytes.reserve(additional)
    }
    pub fn reserve_exact(&mut self, additional: usize) {
        self.bytes.reserve_exact(additional)
    }
    pub fn try_reserve(&mut self, additional: usize) -> Result<(), TryReserveError> {
        self.bytes.try_reserve(additional)
    }
    pub fn extend_from_within<R: RangeBounds<usize>>(&mut self, src: R) {
        let part = String::from(&self[bounded(src, self.len())]);
        self.push_str(&part)
    }
    pub fn shrink_to_fit(&mut self) {
        self.bytes.shrink_to_fit()
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.bytes.shrink_to(min_capacity)
    }
    pub fn push_str(&mut self, string: &str) {
        self.bytes.append_bytewise(string as *const str as *const [u8])
    }
    pub fn push(&mut self, ch: char) {
        if ch <= '\x7f' {
            self.bytes.push(ch as u8)
        } else {
            self.push_str(ch.encode_utf8(&mut [0; 4]))
        }
    }
    pub fn pop(&mut self) -> Option<char> {
        let last = self.chars().next_back()?;
        self.bytes.len -= last.len_utf8();
        Some(last)
    }
    pub fn clear(&mut self) {
        self.bytes.clear()
    }
    pub fn truncate(&mut self, new_len: usize) {
        if new_len <= self.len() {
            assert!(self.is_char_boundary(new_len));
            self.bytes.len = new_len;
        }
    }
    pub fn remove(&mut self, idx: usize) -> char {
        let removed =
            self[idx..].chars().next().expect("cannot remove a char from the end of a string");
        self.overwrite(idx..idx + removed.len_utf8(), "");
        removed
    }
    pub fn insert(&mut self, idx: usize, ch: char) {
        self.insert_str(idx, ch.encode_utf8(&mut [0; 4]))
    }
    pub fn insert_str(&mut self, idx: usize, string: &str) {
        assert!(self.is_char_boundary(idx));
        self.overwrite(idx..idx, string)
    }
    pub fn split_off(&mut self, at: usize) -> String {
        assert!(self.is_char_boundary(at));
        String { bytes: self.bytes.split_off(at) }
    }
    pub fn retain<F: FnMut(char) -> bool>(&mut self, mut f: F) {
        let len = self.len();
        let (start, mut at) = (self.bytes.as_mut_ptr(), 0);
        // If `f` panics, the string is what has been kept so far.
        self.bytes.len = 0;
        while at < len {
            let rest =
                unsafe { &*(slice_from_raw_parts::<u8>(start.add(at), len - at) as *const str) };
            let c = rest.chars().next().unwrap();
            if f(c) {
                if self.bytes.len < at {
                    self.bytes.shift(at, self.bytes.len, c.len_utf8());
                }
                self.bytes.len += c.len_utf8();
            }
            at += c.len_utf8();
        }
    }
    pub fn replace_range<R: RangeBounds<usize>>(&mut self, range: R, replace_with: &str) {
        let range = bounded(range, self.len());
        assert!(
            self.is_char_boundary(range.start),
            "start of range should be a character boundary"
        );
        assert!(self.is_char_boundary(range.end), "end of range should be a character boundary");
        self.overwrite(range, replace_with)
    }
    pub fn drain<R: RangeBounds<usize>>(&mut self, range: R) -> Drain<'_> {
        let Range { start, end } = bounded(range, self.len());
        assert!(self.is_char_boundary(start));
        assert!(self.is_char_boundary(end));
        let string: *mut String = self;
        Drain { string, range: start..end, inner: unsafe { &*string }.part(start, end).chars() }
    }
    fn overwrite(&mut self, range: Range<usize>, text: &str) {
        let (tail, end) = (self.len() - range.end, range.start + text.len());
        self.reserve(end.saturating_sub(range.end));
        if end != range.end {
            self.bytes.shift(range.end, end, tail);
        }
        self.bytes.len = range.start;
        self.push_str(text);
        self.bytes.len += tail;
    }
}

pub struct Drain<'a> {
    string: *mut String,
    range: Range<usize>,
    inner: Chars<'a>,
}

unsafe impl Send for Drain<'_> {}
unsafe impl Sync for Drain<'_> {}

impl Drain<'_> {
    pub fn as_str(&self) -> &str {
        self.inner.as_str()
    }
}
impl Drop for Drain<'_> {
    fn drop(&mut self) {
        unsafe { (*self.string).overwrite(self.range.clone(), "") }
    }
}

mapped_iterator!(reversible [] Drain<'_> => char, |c| c);
debug_unmodelled!([] Drain<'_>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FromUtf8Error {
    bytes: Vec<u8>,
    error: Utf8Error,
}

impl FromUtf8Error {
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
    pub fn utf8_error(&self) -> Utf8Error {
        self.error
    }
}

impl crate::error::Error for FromUtf8Error {}
impl Display for FromUtf8Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.error, f)
    }
}

fn is_text<T: ?Sized>() -> bool {
    let id = type_id::<T>();
    id == type_id::<str>()
        || id == type_id::<&str>()
        || id == type_id::<String>()
        || id == type_id::<&&str>()
        || id == type_id::<Cow<'_, str>>()
}

/// std gives a signed integer room for the longest of its type, and a float what a `write!` would.
fn fit_primitive<T: ?Sized>(text: &mut String) {
    let id = type_id::<T>();
    let digits = if id == type_id::<i32>() {
        10
    } else if id == type_id::<i64>() || id == type_id::<isize>() {
        19
    } else if id == type_id::<i8>() {
        3
    } else if id == type_id::<i16>() {
        5
    } else if id == type_id::<i128>() {
        39
    } else if id == type_id::<f64>() || id == type_id::<f32>() {
        return;
    } else {
        return text.shrink_to_fit();
    };
    let has_sign = unsafe { *text.bytes.as_ptr() } == b'-';
    text.bytes.buffer.resize(digits + has_sign as usize);
}

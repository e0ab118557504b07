mod iter;
#[internal]
pub mod pattern;
mod split;
mod utf8;

pub use self::iter::{
    Bytes, CharIndices, Chars, EncodeUtf16, Lines, SplitAsciiWhitespace, SplitWhitespace,
};
pub use self::split::{
    MatchIndices, Matches, RSplit, RSplitN, Split, SplitInclusive, SplitN, SplitTerminator,
};
pub use self::utf8::{
    from_boxed_utf8_unchecked, from_utf8, from_utf8_mut, from_utf8_unchecked,
    from_utf8_unchecked_mut, Utf8Error,
};

pub use crate::char::escape::text::{EscapeDebug, EscapeDefault, EscapeUnicode};

use self::pattern::{CharPattern, Pattern};
use crate::cmp::Ordering;
use crate::hash::{Hash, Hasher};
use crate::intrinsics::{self, slice_from_raw_parts, slice_len};
use crate::ops::{Index, IndexMut};
use crate::slice::SliceIndex;

pub trait FromStr: Sized {
    type Err;
    fn from_str(s: &str) -> Result<Self, Self::Err>;
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseBoolError;

error_message!(ParseBoolError, "provided string was not `true` or `false`");

impl FromStr for bool {
    type Err = ParseBoolError;
    fn from_str(s: &str) -> Result<bool, ParseBoolError> {
        match s {
            "true" => Ok(true),
            "false" => Ok(false),
            _ => Err(ParseBoolError),
        }
    }
}

#[intrinsic]
pub(crate) fn change_case(text: &str, upper: bool) -> String;
#[intrinsic]
fn slicing_error(text: &str, start: usize, end: usize) -> String;

pub(crate) fn is_part(text: &str, (start, end, _): (usize, usize, bool)) -> bool {
    start <= end && text.is_char_boundary(start) && text.is_char_boundary(end)
}

pub(crate) fn checked_part(text: &str, bounds: (usize, usize, bool)) -> (usize, usize, bool) {
    if !is_part(text, bounds) {
        panic!("{}", slicing_error(text, bounds.0, bounds.1));
    }
    bounds
}

impl str {
    pub const fn len(&self) -> usize {
        slice_len::<str>(self)
    }
    pub const fn is_empty(&self) -> bool {
        slice_len::<str>(self) == 0
    }
    pub const fn as_bytes(&self) -> &[u8] {
        unsafe { &*(self as *const str as *const [u8]) }
    }
    pub const unsafe fn as_bytes_mut(&mut self) -> &mut [u8] {
        &mut *(self as *mut str as *mut [u8])
    }
    pub const fn as_ptr(&self) -> *const u8 {
        self as *const str as *const u8
    }
    pub const fn as_mut_ptr(&mut self) -> *mut u8 {
        self as *mut str as *mut u8
    }
    pub const fn from_utf8(v: &[u8]) -> Result<&str, Utf8Error> {
        from_utf8(v)
    }
    pub const unsafe fn from_utf8_unchecked(v: &[u8]) -> &str {
        from_utf8_unchecked(v)
    }
    pub const fn is_char_boundary(&self, index: usize) -> bool {
        if index < self.len() {
            self.as_bytes()[index] & 0xc0 != 0x80
        } else {
            index == self.len()
        }
    }
    pub const fn floor_char_boundary(&self, index: usize) -> usize {
        let mut at = index.min(self.len());
        while !self.is_char_boundary(at) {
            at -= 1;
        }
        at
    }
    pub const fn ceil_char_boundary(&self, index: usize) -> usize {
        let mut at = index.min(self.len());
        while !self.is_char_boundary(at) {
            at += 1;
        }
        at
    }

    /// For bounds that are known to be right.
    pub(crate) const fn part(&self, start: usize, end: usize) -> &str {
        let data = intrinsics::add(self as *const str as *const u8, start);
        unsafe { &*(slice_from_raw_parts(data, end - start) as *const str) }
    }
    pub fn get<I: SliceIndex<str>>(&self, i: I) -> Option<&I::Output> {
        if i.fits(self) {
            Some(i.select(self))
        } else {
            None
        }
    }
    pub fn get_mut<I: SliceIndex<str>>(&mut self, i: I) -> Option<&mut I::Output> {
        if i.fits(self) {
            Some(i.select_mut(self))
        } else {
            None
        }
    }
    pub unsafe fn get_unchecked<I: SliceIndex<str>>(&self, i: I) -> &I::Output {
        &*i.select_unchecked(self as *const str as *mut str)
    }
    pub unsafe fn get_unchecked_mut<I: SliceIndex<str>>(&mut self, i: I) -> &mut I::Output {
        &mut *i.select_unchecked(self)
    }
    pub const fn split_at(&self, mid: usize) -> (&str, &str) {
        checked_part(self, (0, mid, false));
        (self.part(0, mid), self.part(mid, self.len()))
    }
    pub const fn split_at_checked(&self, mid: usize) -> Option<(&str, &str)> {
        if self.is_char_boundary(mid) {
            Some(self.split_at(mid))
        } else {
            None
        }
    }
    pub const fn split_at_mut(&mut self, mid: usize) -> (&mut str, &mut str) {
        checked_part(self, (0, mid, false));
        unsafe {
            let (front, back) = self.as_bytes_mut().split_at_mut(mid);
            (from_utf8_unchecked_mut(front), from_utf8_unchecked_mut(back))
        }
    }
    pub fn contains<P: Pattern>(&self, pat: P) -> bool {
        self.find(pat).is_some()
    }
    pub fn starts_with<P: Pattern>(&self, mut pat: P) -> bool {
        pat.prefix_len(self).is_some()
    }
    pub fn ends_with<P: Pattern>(&self, mut pat: P) -> bool {
        pat.suffix_len(self).is_some()
    }
    pub fn find<P: Pattern>(&self, mut pat: P) -> Option<usize> {
        Some(pat.first_match(self)?.0)
    }
    pub fn rfind<P: Pattern>(&self, mut pat: P) -> Option<usize> {
        Some(pat.last_match(self)?.0)
    }
    pub fn split_once<P: Pattern>(&self, mut delimiter: P) -> Option<(&str, &str)> {
        let (start, end) = delimiter.first_match(self)?;
        Some((self.part(0, start), self.part(end, self.len())))
    }
    pub fn rsplit_once<P: Pattern>(&self, mut delimiter: P) -> Option<(&str, &str)> {
        let (start, end) = delimiter.last_match(self)?;
        Some((self.part(0, start), self.part(end, self.len())))
    }
    pub fn strip_prefix<P: Pattern>(&self, mut prefix: P) -> Option<&str> {
        Some(self.part(prefix.prefix_len(self)?, self.len()))
    }
    pub fn strip_suffix<P: Pattern>(&self, mut suffix: P) -> Option<&str> {
        Some(self.part(0, self.len() - suffix.suffix_len(self)?))
    }
    pub fn trim(&self) -> &str {
        self.trim_start().trim_end()
    }
    pub fn trim_start(&self) -> &str {
        self.trim_start_matches(char::is_whitespace)
    }
    pub fn trim_end(&self) -> &str {
        self.trim_end_matches(char::is_whitespace)
    }
    pub fn trim_left(&self) -> &str {
        self.trim_start()
    }
    pub fn trim_right(&self) -> &str {
        self.trim_end()
    }
    pub fn trim_left_matches<P: Pattern>(&self, pat: P) -> &str {
        self.trim_start_matches(pat)
    }
    pub fn trim_right_matches<P: Pattern>(&self, pat: P) -> &str {
        self.trim_end_matches(pat)
    }
    pub fn trim_matches<P: CharPattern>(&self, mut pat: P) -> &str {
        self.without_prefixes(&mut pat).trim_end_matches(pat)
    }
    pub fn trim_start_matches<P: Pattern>(&self, mut pat: P) -> &str {
        self.without_prefixes(&mut pat)
    }
    fn without_prefixes<P: Pattern>(&self, pat: &mut P) -> &str {
        let mut rest = self;
        while let Some(len @ 1..) = pat.prefix_len(rest) {
            rest = rest.part(len, rest.len());
        }
        rest
    }
    pub fn trim_end_matches<P: Pattern>(&self, mut pat: P) -> &str {
        let mut rest = self;
        while let Some(len @ 1..) = pat.suffix_len(rest) {
            rest = rest.part(0, rest.len() - len);
        }
        rest
    }
    pub fn parse<F: FromStr>(&self) -> Result<F, F::Err> {
        F::from_str(self)
    }
    pub fn replace<P: Pattern>(&self, from: P, to: &str) -> String {
        self.replacen(from, to, usize::MAX)
    }
    pub fn replacen<P: Pattern>(&self, pat: P, to: &str, count: usize) -> String {
        let (mut text, mut copied) = (String::with_capacity(self.len()), 0);
        for (start, found) in self.match_indices(pat).take(count) {
            text.push_str(self.part(copied, start));
            text.push_str(to);
            copied = start + found.len();
        }
        text.push_str(self.part(copied, self.len()));
        text
    }
    pub fn to_lowercase(&self) -> String {
        change_case(self, false)
    }
    pub fn to_uppercase(&self) -> String {
        change_case(self, true)
    }
    pub fn repeat(&self, n: usize) -> String {
        String { bytes: self.as_bytes().repeat(n) }
    }
    pub fn into_string(self: Box<str>) -> String {
        String { bytes: self.into_boxed_bytes().into_vec() }
    }
    pub fn into_boxed_bytes(self: Box<str>) -> Box<[u8]> {
        unsafe { Box::from_raw(Box::into_raw(self) as *mut [u8]) }
    }

    fn compare(&self, other: &str) -> Ordering {
        match intrinsics::memcmp(self.as_ptr(), other.as_ptr(), self.len().min(other.len())) {
            0 => self.len().cmp(&other.len()),
            ..0 => Ordering::Less,
            _ => Ordering::Greater,
        }
    }
}

impl PartialEq for str {
    fn eq(&self, other: &str) -> bool {
        let (left, right) = (self as *const str, other as *const str);
        slice_len(left) == slice_len(right)
            && intrinsics::memcmp(left as *const u8, right as *const u8, slice_len(left)) == 0
    }
}

impl Eq for str {}
impl PartialOrd for str {
    fn partial_cmp(&self, other: &str) -> Option<Ordering> {
        Some(self.compare(other))
    }
}
impl Ord for str {
    fn cmp(&self, other: &str) -> Ordering {
        self.compare(other)
    }
}
impl Hash for str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write(self.as_bytes());
        state.write_u8(0xff);
    }
}
impl<I: SliceIndex<str>> Index<I> for str {
    type Output = I::Output;
    fn index(&self, index: I) -> &I::Output {
        I::select(index, self)
    }
}
impl<I: SliceIndex<str>> IndexMut<I> for str {
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        I::select_mut(index, self)
    }
}
impl Default for &str {
    fn default() -> Self {
        ""
    }
}
impl AsRef<str> for str {
    fn as_ref(&self) -> &str {
        self
    }
}
impl AsRef<[u8]> for str {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}
impl AsMut<str> for str {
    fn as_mut(&mut self) -> &mut str {
        self
    }
}
impl ToOwned for str {
    type Owned = String;
    fn to_owned(&self) -> String {
        String::from(self)
    }
}

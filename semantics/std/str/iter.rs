use super::{Split, SplitInclusive};
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::iter::{Filter, FusedIterator};
use crate::slice;

impl str {
    pub fn chars(&self) -> Chars<'_> {
        Chars { bytes: self.as_bytes().iter() }
    }
    pub fn char_indices(&self) -> CharIndices<'_> {
        CharIndices { offset: 0, chars: self.chars() }
    }
    pub fn bytes(&self) -> Bytes<'_> {
        Bytes { inner: self.as_bytes().iter() }
    }
    pub fn lines(&self) -> Lines<'_> {
        Lines { inner: self.split_inclusive('\n') }
    }
    pub fn split_whitespace(&self) -> SplitWhitespace<'_> {
        SplitWhitespace {
            inner: self.split(char::is_whitespace as fn(char) -> bool).filter(is_word as _),
        }
    }
    pub fn split_ascii_whitespace(&self) -> SplitAsciiWhitespace<'_> {
        let parts = self.as_bytes().split(u8::is_ascii_whitespace as fn(&u8) -> bool);
        SplitAsciiWhitespace { inner: parts.filter(has_bytes as _) }
    }
}

#[derive(Clone)]
pub struct Chars<'a> {
    bytes: slice::Iter<'a, u8>,
}

impl<'a> Chars<'a> {
    pub fn as_str(&self) -> &'a str {
        unsafe { super::from_utf8_unchecked(self.bytes.as_slice()) }
    }

    fn decode_after(&mut self, lead: u8) -> char {
        let len = lead.leading_ones();
        let mut code = lead as u32 & (0x7f >> len);
        for _ in 1..len.max(2) {
            code = code << 6 | (*unsafe { self.bytes.next().unwrap_unchecked() } & 0x3f) as u32;
        }
        intrinsics::transmute(code)
    }
}

impl Iterator for Chars<'_> {
    type Item = char;
    fn next(&mut self) -> Option<char> {
        match self.bytes.next() {
            None => None,
            Some(&byte) if byte < 0x80 => Some(byte as char),
            Some(&lead) => Some(self.decode_after(lead)),
        }
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.bytes.len().div_ceil(4), Some(self.bytes.len()))
    }
}

impl DoubleEndedIterator for Chars<'_> {
    fn next_back(&mut self) -> Option<char> {
        let mut last = self.clone();
        let mut byte = *self.bytes.next_back()?;
        if byte < 0x80 {
            return Some(byte as char);
        }
        while byte & 0xc0 == 0x80 {
            byte = *unsafe { self.bytes.next_back().unwrap_unchecked() };
        }
        last.bytes.nth(self.bytes.len());
        Some(last.decode_after(byte))
    }
}

impl FusedIterator for Chars<'_> {}
impl Debug for Chars<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("Chars(")?;
        f.debug_list().entries(self.clone()).finish()?;
        f.write_str(")")
    }
}

#[derive(Clone)]
pub struct CharIndices<'a> {
    offset: usize,
    chars: Chars<'a>,
}

impl<'a> CharIndices<'a> {
    pub fn as_str(&self) -> &'a str {
        self.chars.as_str()
    }
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl Iterator for CharIndices<'_> {
    type Item = (usize, char);
    fn next(&mut self) -> Option<(usize, char)> {
        let Some(c) = self.chars.next() else { return None };
        let at = self.offset;
        self.offset = at + c.len_utf8();
        Some((at, c))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.chars.size_hint()
    }
}

impl DoubleEndedIterator for CharIndices<'_> {
    fn next_back(&mut self) -> Option<(usize, char)> {
        let c = self.chars.next_back()?;
        Some((self.offset + self.chars.bytes.len(), c))
    }
}
impl FusedIterator for CharIndices<'_> {}
impl Debug for CharIndices<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("CharIndices")
            .field("front_offset", &self.offset)
            .field("iter", &self.chars)
            .finish()
    }
}

#[derive(Clone)]
pub struct Bytes<'a> {
    inner: slice::Iter<'a, u8>,
}

mapped_iterator!([] Bytes<'_> => u8, |byte| *byte);

#[derive(Clone)]
pub struct Lines<'a> {
    inner: SplitInclusive<'a, char>,
}

fn without_line_end(line: &str) -> &str {
    match line.strip_suffix('\n') {
        Some(line) => line.strip_suffix('\r').unwrap_or(line),
        None => line,
    }
}

mapped_iterator!(reversible ['a] Lines<'a> => &'a str, |line| without_line_end(line));

fn is_word(text: &&str) -> bool {
    !text.is_empty()
}

fn has_bytes(bytes: &&[u8]) -> bool {
    !bytes.is_empty()
}

#[derive(Clone)]
pub struct SplitWhitespace<'a> {
    inner: Filter<Split<'a, fn(char) -> bool>, fn(&&str) -> bool>,
}
#[derive(Clone)]
pub struct SplitAsciiWhitespace<'a> {
    inner: Filter<slice::Split<'a, u8, fn(&u8) -> bool>, fn(&&[u8]) -> bool>,
}

mapped_iterator!(reversible ['a] SplitWhitespace<'a> => &'a str, |word| word);
mapped_iterator!(reversible ['a] SplitAsciiWhitespace<'a> => &'a str,
    |word| unsafe { super::from_utf8_unchecked(word) });

#[derive(Clone)]
#[own_layout]
pub struct EncodeUtf16<'a> {
    chars: Chars<'a>,
    second: Option<u16>,
}

impl str {
    pub fn encode_utf16(&self) -> EncodeUtf16<'_> {
        EncodeUtf16 { chars: self.chars(), second: None }
    }
}

impl Iterator for EncodeUtf16<'_> {
    type Item = u16;
    fn next(&mut self) -> Option<u16> {
        if let Some(unit) = self.second.take() {
            return Some(unit);
        }
        let mut units = [0; 2];
        self.second = self.chars.next()?.encode_utf16(&mut units).get(1).copied();
        Some(units[0])
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let (bytes, pending) = (self.chars.bytes.len(), self.second.is_some() as usize);
        (bytes.div_ceil(3) + pending, Some(bytes + pending))
    }
}

debug_unmodelled!([] Bytes<'_>, [] Lines<'_>, [] SplitWhitespace<'_>, [] SplitAsciiWhitespace<'_>);

debug_unmodelled!([] EncodeUtf16<'_>);

impl FusedIterator for EncodeUtf16<'_> {}

mod ascii;
pub(crate) mod escape;

pub use self::escape::{EscapeDebug, EscapeDefault, EscapeUnicode};

use crate::fmt::{self, Display, Formatter};
use crate::intrinsics;
use crate::str::{change_case, FromStr};

pub const MAX: char = '\u{10ffff}';
pub const REPLACEMENT_CHARACTER: char = '\u{fffd}';

pub const fn from_u32(i: u32) -> Option<char> {
    char::from_u32(i)
}
pub const unsafe fn from_u32_unchecked(i: u32) -> char {
    intrinsics::transmute(i)
}
pub const fn from_digit(num: u32, radix: u32) -> Option<char> {
    char::from_digit(num, radix)
}

/// `property` is the name of a Unicode property or general category.
#[intrinsic]
const fn char_has(c: char, property: &str) -> bool;

impl char {
    pub const MIN: char = '\0';
    pub const MAX: char = MAX;
    pub const REPLACEMENT_CHARACTER: char = REPLACEMENT_CHARACTER;
    pub const fn from_u32(i: u32) -> Option<char> {
        if let 0..=0xd7ff | 0xe000..=0x10ffff = i {
            Some(intrinsics::transmute(i))
        } else {
            None
        }
    }
    pub const unsafe fn from_u32_unchecked(i: u32) -> char {
        intrinsics::transmute(i)
    }
    pub const fn from_digit(num: u32, radix: u32) -> Option<char> {
        assert!(radix <= 36, "from_digit: radix is too high (maximum 36)");
        if num >= radix {
            None
        } else if num < 10 {
            Some((b'0' + num as u8) as char)
        } else {
            Some((b'a' + num as u8 - 10) as char)
        }
    }
    pub const fn is_digit(self, radix: u32) -> bool {
        self.to_digit(radix).is_some()
    }
    pub const fn to_digit(self, radix: u32) -> Option<u32> {
        assert!(
            radix >= 2 && radix <= 36,
            "to_digit: invalid radix -- radix must be in the range 2 to 36 inclusive"
        );
        let digit = match self {
            '0'..='9' => self as u32 - '0' as u32,
            'a'..='z' => self as u32 - 'a' as u32 + 10,
            'A'..='Z' => self as u32 - 'A' as u32 + 10,
            _ => return None,
        };
        if digit < radix {
            Some(digit)
        } else {
            None
        }
    }
    pub const fn len_utf8(self) -> usize {
        match self as u32 {
            0..=0x7f => 1,
            0x80..=0x7ff => 2,
            0x800..=0xffff => 3,
            _ => 4,
        }
    }
    pub const fn len_utf16(self) -> usize {
        if self as u32 > 0xffff {
            2
        } else {
            1
        }
    }
    pub const fn encode_utf8(self, dst: &mut [u8]) -> &mut str {
        let (len, mut code) = (self.len_utf8(), self as u32);
        if dst.len() < len {
            buffer_too_short(code, len, dst.len());
        }
        let mut at = len - 1;
        while at > 0 {
            dst[at] = 0x80 | (code & 0x3f) as u8;
            code >>= 6;
            at -= 1;
        }
        dst[0] = if len == 1 { code as u8 } else { (0xff00u32 >> len | code) as u8 };
        unsafe { &mut *(intrinsics::slice_from_raw_parts::<u8>(dst.as_mut_ptr(), len) as *mut str) }
    }
    pub const fn encode_utf16(self, dst: &mut [u16]) -> &mut [u16] {
        let units = &mut dst[..self.len_utf16()];
        match (self as u32).checked_sub(0x10000) {
            None => units[0] = self as u16,
            Some(code) => {
                (units[0], units[1]) =
                    (0xd800 | (code >> 10) as u16, 0xdc00 | (code & 0x3ff) as u16)
            }
        }
        units
    }
    pub fn is_alphabetic(self) -> bool {
        char_has(self, "Alphabetic")
    }
    pub fn is_numeric(self) -> bool {
        char_has(self, "Number")
    }
    pub fn is_alphanumeric(self) -> bool {
        self.is_alphabetic() || self.is_numeric()
    }
    pub fn is_control(self) -> bool {
        char_has(self, "Control")
    }
    pub const fn is_lowercase(self) -> bool {
        char_has(self, "Lowercase")
    }
    pub const fn is_uppercase(self) -> bool {
        char_has(self, "Uppercase")
    }
    pub const fn is_whitespace(self) -> bool {
        matches!(self, ' ' | '\t'..='\r') || (self > '\x7f' && char_has(self, "White_Space"))
    }
    pub fn to_lowercase(self) -> ToLowercase {
        ToLowercase { inner: self.in_case(false) }
    }
    pub fn to_uppercase(self) -> ToUppercase {
        ToUppercase { inner: self.in_case(true) }
    }

    fn in_case(self, upper: bool) -> CaseMapping {
        let mut mapping = CaseMapping { chars: ['\0'; 3], rest: 0..0 };
        for c in change_case(self.encode_utf8(&mut [0; 4]), upper).chars() {
            mapping.chars[mapping.rest.end] = c;
            mapping.rest.end += 1;
        }
        mapping
    }
}

const fn buffer_too_short(code: u32, needed: usize, len: usize) -> ! {
    panic!("encode_utf8: need {needed} bytes to encode U+{code:04X} but buffer has just {len}")
}

#[derive(Clone)]
#[own_layout]
struct CaseMapping {
    chars: [char; 3],
    rest: crate::ops::Range<usize>,
}

impl CaseMapping {
    fn next(&mut self) -> Option<char> {
        Some(self.chars[self.rest.next()?])
    }
    fn next_back(&mut self) -> Option<char> {
        Some(self.chars[self.rest.next_back()?])
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

/// std keeps the characters in an array's iterator, which has a destructor.
impl Drop for CaseMapping {
    fn drop(&mut self) {}
}

macro_rules! case_iterator {
    ($Iter:ident) => {
        #[derive(Clone)]
        pub struct $Iter {
            inner: CaseMapping,
        }

        mapped_iterator!([] $Iter => char, |c| c);
        debug_unmodelled!([] $Iter);

        impl Display for $Iter {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_text(self.clone().collect())
            }
        }
    };
}

case_iterator!(ToLowercase);
case_iterator!(ToUppercase);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CharTryFromError(());
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TryFromCharError(());

error_message!(CharTryFromError, "converted integer out of range for `char`");
error_message!(TryFromCharError, "unicode code point out of range");

impl TryFrom<u32> for char {
    type Error = CharTryFromError;
    fn try_from(i: u32) -> Result<char, CharTryFromError> {
        char::from_u32(i).ok_or(CharTryFromError(()))
    }
}
impl TryFrom<char> for u8 {
    type Error = TryFromCharError;
    fn try_from(c: char) -> Result<u8, TryFromCharError> {
        u8::try_from(c as u32).or(Err(TryFromCharError(())))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum CharErrorKind {
    EmptyString,
    TooManyChars,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParseCharError {
    kind: CharErrorKind,
}

impl crate::error::Error for ParseCharError {}

impl Display for ParseCharError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self.kind {
            CharErrorKind::EmptyString => "cannot parse char from empty string",
            CharErrorKind::TooManyChars => "too many characters in string",
        })
    }
}

impl FromStr for char {
    type Err = ParseCharError;
    fn from_str(s: &str) -> Result<char, ParseCharError> {
        let mut chars = s.chars();
        match (chars.next(), chars.next()) {
            (Some(c), None) => Ok(c),
            (None, _) => Err(ParseCharError { kind: CharErrorKind::EmptyString }),
            _ => Err(ParseCharError { kind: CharErrorKind::TooManyChars }),
        }
    }
}

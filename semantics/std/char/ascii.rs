//! The ASCII methods of `char`, `u8`, `[u8]` and `str`.

macro_rules! classes {
    ($($name:ident $pattern:pat),*) => {$(
        pub const fn $name(&self) -> bool {
            matches!(*self as char, $pattern)
        }
    )*};
}

macro_rules! ascii {
    ($t:ident) => {
        impl $t {
            classes! {
                is_ascii '\0'..='\x7f',
                is_ascii_alphabetic 'a'..='z' | 'A'..='Z',
                is_ascii_uppercase 'A'..='Z',
                is_ascii_lowercase 'a'..='z',
                is_ascii_alphanumeric 'a'..='z' | 'A'..='Z' | '0'..='9',
                is_ascii_digit '0'..='9',
                is_ascii_hexdigit '0'..='9' | 'a'..='f' | 'A'..='F',
                is_ascii_punctuation '!'..='/' | ':'..='@' | '['..='`' | '{'..='~',
                is_ascii_graphic '!'..='~',
                is_ascii_whitespace ' ' | '\t' | '\n' | '\x0c' | '\r',
                is_ascii_control '\0'..='\x1f' | '\x7f'
            }
            pub const fn to_ascii_uppercase(&self) -> $t {
                if self.is_ascii_lowercase() {
                    (*self as u8 - 32) as $t
                } else {
                    *self
                }
            }
            pub const fn to_ascii_lowercase(&self) -> $t {
                if self.is_ascii_uppercase() {
                    (*self as u8 + 32) as $t
                } else {
                    *self
                }
            }
            pub const fn make_ascii_uppercase(&mut self) {
                *self = self.to_ascii_uppercase();
            }
            pub const fn make_ascii_lowercase(&mut self) {
                *self = self.to_ascii_lowercase();
            }
            pub const fn eq_ignore_ascii_case(&self, other: &$t) -> bool {
                self.to_ascii_lowercase() == other.to_ascii_lowercase()
            }
        }
    };
}

ascii!(char);
ascii!(u8);

impl [u8] {
    pub const fn trim_ascii_start(&self) -> &[u8] {
        &self[self.iter().take_while(|byte| byte.is_ascii_whitespace()).count()..]
    }
    pub const fn trim_ascii_end(&self) -> &[u8] {
        &self[..self.iter().rposition(|byte| !byte.is_ascii_whitespace()).map_or(0, |at| at + 1)]
    }
    pub const fn trim_ascii(&self) -> &[u8] {
        self.trim_ascii_start().trim_ascii_end()
    }
    pub const fn is_ascii(&self) -> bool {
        self.iter().all(u8::is_ascii)
    }
    pub const fn eq_ignore_ascii_case(&self, other: &[u8]) -> bool {
        self.len() == other.len() && self.iter().zip(other).all(|(a, b)| a.eq_ignore_ascii_case(b))
    }
    pub const fn make_ascii_uppercase(&mut self) {
        self.iter_mut().for_each(u8::make_ascii_uppercase)
    }
    pub const fn make_ascii_lowercase(&mut self) {
        self.iter_mut().for_each(u8::make_ascii_lowercase)
    }
    pub fn to_ascii_uppercase(&self) -> Vec<u8> {
        self.iter().map(u8::to_ascii_uppercase).collect()
    }
    pub fn to_ascii_lowercase(&self) -> Vec<u8> {
        self.iter().map(u8::to_ascii_lowercase).collect()
    }
}

impl str {
    pub const fn trim_ascii_start(&self) -> &str {
        self.trim_start_matches(|c: char| c.is_ascii_whitespace())
    }
    pub const fn trim_ascii_end(&self) -> &str {
        self.trim_end_matches(|c: char| c.is_ascii_whitespace())
    }
    pub const fn trim_ascii(&self) -> &str {
        self.trim_ascii_start().trim_ascii_end()
    }
    pub const fn is_ascii(&self) -> bool {
        self.as_bytes().is_ascii()
    }
    pub const fn eq_ignore_ascii_case(&self, other: &str) -> bool {
        self.as_bytes().eq_ignore_ascii_case(other.as_bytes())
    }
    pub const fn make_ascii_uppercase(&mut self) {
        unsafe { self.as_bytes_mut() }.make_ascii_uppercase()
    }
    pub const fn make_ascii_lowercase(&mut self) {
        unsafe { self.as_bytes_mut() }.make_ascii_lowercase()
    }
    pub fn to_ascii_uppercase(&self) -> String {
        String { bytes: self.as_bytes().to_ascii_uppercase() }
    }
    pub fn to_ascii_lowercase(&self) -> String {
        String { bytes: self.as_bytes().to_ascii_lowercase() }
    }
}

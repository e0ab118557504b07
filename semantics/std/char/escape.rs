use crate::fmt::{self, quoted_text, Display, Formatter};
use crate::iter::FlatMap;
use crate::ops::Range;
use crate::str::CharIndices;

fn unicode(c: char) -> String {
    format!("\\u{{{:x}}}", c as u32)
}

fn debug(c: char) -> String {
    let quoted = quoted_text(c.encode_utf8(&mut [0; 4]), if c == '"' { '"' } else { '\'' });
    String::from(&quoted[1..quoted.len() - 1])
}

fn default(c: char) -> String {
    if c == '\0' || !c.is_ascii() {
        unicode(c)
    } else {
        debug(c)
    }
}

/// The characters that stand for one: at most those of `\u{10ffff}`.
#[derive(Clone)]
#[own_layout]
struct Escape {
    chars: [char; 10],
    rest: Range<usize>,
}

impl Escape {
    fn new(text: String) -> Escape {
        let mut escape = Escape { chars: [' '; 10], rest: 0..0 };
        for c in text.chars() {
            escape.chars[escape.rest.end] = c;
            escape.rest.end += 1;
        }
        escape
    }
}

impl Iterator for Escape {
    type Item = char;
    fn next(&mut self) -> Option<char> {
        Some(self.chars[self.rest.next()?])
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

macro_rules! escaped {
    ($kind:ident $Escape:ident $(<$a:lifetime>)?: $Inner:ty) => {
        #[derive(Clone)]
        pub struct $Escape<$($a)?> {
            inner: $Inner,
        }

        mapped_iterator!($kind [$($a)?] $Escape<$($a)?> => char, |c| c);
        debug_unmodelled!([$($a)?] $Escape<$($a)?>);

        impl<$($a)?> Display for $Escape<$($a)?> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_text(self.clone().collect())
            }
        }
    };
}

escaped!(exact EscapeDebug: Escape);
escaped!(exact EscapeDefault: Escape);
escaped!(exact EscapeUnicode: Escape);

impl char {
    pub fn escape_debug(self) -> EscapeDebug {
        EscapeDebug { inner: Escape::new(debug(self)) }
    }
    pub fn escape_default(self) -> EscapeDefault {
        EscapeDefault { inner: Escape::new(default(self)) }
    }
    pub fn escape_unicode(self) -> EscapeUnicode {
        EscapeUnicode { inner: Escape::new(unicode(self)) }
    }
}

/// Those of `str`.
pub(crate) mod text {
    use super::*;

    type Escapes<'a> = FlatMap<CharIndices<'a>, Escape, fn((usize, char)) -> Escape>;

    escaped!(forward EscapeDebug<'a>: Escapes<'a>);
    escaped!(forward EscapeDefault<'a>: Escapes<'a>);
    escaped!(forward EscapeUnicode<'a>: Escapes<'a>);

    impl str {
        fn escapes(&self, escape: fn((usize, char)) -> Escape) -> Escapes<'_> {
            self.char_indices().flat_map(escape)
        }
        pub fn escape_debug(&self) -> EscapeDebug<'_> {
            // A combining mark stays as it is unless nothing precedes it.
            let inner = self.escapes(|(at, c)| {
                let stays = at > 0 && super::super::char_has(c, "Grapheme_Extend");
                Escape::new(if stays { String::from(c) } else { debug(c) })
            });
            EscapeDebug { inner }
        }
        pub fn escape_default(&self) -> EscapeDefault<'_> {
            EscapeDefault { inner: self.escapes(|(_, c)| Escape::new(default(c))) }
        }
        pub fn escape_unicode(&self) -> EscapeUnicode<'_> {
            EscapeUnicode { inner: self.escapes(|(_, c)| Escape::new(unicode(c))) }
        }
    }
}

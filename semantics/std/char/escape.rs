use crate::fmt::{self, quoted_text, Display, Formatter};
use crate::marker::PhantomData;
use crate::vec;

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

macro_rules! escaped {
    ($Escape:ident $(<$a:lifetime>)?) => {
        #[derive(Clone)]
        pub struct $Escape<$($a)?> {
            inner: vec::IntoIter<char>,
            borrow: PhantomData<($(&$a str,)?)>,
        }

        impl<$($a)?> $Escape<$($a)?> {
            fn new(text: String) -> Self {
                $Escape { inner: Vec::from_iter(text.chars()).into_iter(), borrow: PhantomData }
            }
        }

        mapped_iterator!(forward [$($a)?] $Escape<$($a)?> => char, |c| c);

        impl<$($a)?> Display for $Escape<$($a)?> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_text(self.clone().collect())
            }
        }
    };
}

escaped!(EscapeDebug);
escaped!(EscapeDefault);
escaped!(EscapeUnicode);

impl char {
    pub fn escape_debug(self) -> EscapeDebug {
        EscapeDebug::new(debug(self))
    }
    pub fn escape_default(self) -> EscapeDefault {
        EscapeDefault::new(default(self))
    }
    pub fn escape_unicode(self) -> EscapeUnicode {
        EscapeUnicode::new(unicode(self))
    }
}

/// Those of `str`.
pub(crate) mod text {
    use super::*;

    escaped!(EscapeDebug<'a>);
    escaped!(EscapeDefault<'a>);
    escaped!(EscapeUnicode<'a>);

    impl str {
        pub fn escape_debug(&self) -> EscapeDebug<'_> {
            // A combining mark stays as it is unless nothing precedes it.
            let escape = |(at, c): (usize, char)| {
                if at > 0 && super::super::char_has(c, "Grapheme_Extend") {
                    String::from(c)
                } else {
                    debug(c)
                }
            };
            EscapeDebug::new(self.char_indices().map(escape).collect())
        }
        pub fn escape_default(&self) -> EscapeDefault<'_> {
            EscapeDefault::new(self.chars().map(default).collect())
        }
        pub fn escape_unicode(&self) -> EscapeUnicode<'_> {
            EscapeUnicode::new(self.chars().map(unicode).collect())
        }
    }
}

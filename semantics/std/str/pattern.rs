//! What a string can be searched for. A match is a pair of byte offsets.

pub trait Pattern: Sized {
    fn prefix_len(&mut self, text: &str) -> Option<usize>;
    fn suffix_len(&mut self, text: &str) -> Option<usize>;
    fn first_match(&mut self, text: &str) -> Option<(usize, usize)>;
    fn last_match(&mut self, text: &str) -> Option<(usize, usize)>;
}

/// A pattern of single characters, which has the same matches from either end.
pub trait CharPattern: Pattern {
    fn accepts(&mut self, c: char) -> bool;
}

/// The offset of the match, and whether there is one.
#[intrinsic]
fn find_text(text: &str, needle: &str, from_end: bool) -> (usize, bool);

fn find(text: &str, needle: &str, from_end: bool) -> Option<(usize, usize)> {
    match find_text(text, needle, from_end) {
        (at, true) => Some((at, at + needle.len())),
        _ => None,
    }
}

macro_rules! text_patterns {
    ($($t:ty),*) => {$(
        impl Pattern for $t {
            fn prefix_len(&mut self, text: &str) -> Option<usize> {
                let len = self.len();
                (text.get(..len)? == &self[..]).then_some(len)
            }
            fn suffix_len(&mut self, text: &str) -> Option<usize> {
                let len = self.len();
                (text.get(text.len().checked_sub(len)?..)? == &self[..]).then_some(len)
            }
            fn first_match(&mut self, text: &str) -> Option<(usize, usize)> {
                find(text, self, false)
            }
            fn last_match(&mut self, text: &str) -> Option<(usize, usize)> {
                find(text, self, true)
            }
        }
    )*};
}

text_patterns!(&str, &&str, &String);

macro_rules! char_pattern {
    ([$($generics:tt)*] $t:ty, |$pattern:ident, $c:ident| $accepts:expr) => {
        impl<$($generics)*> CharPattern for $t {
            fn accepts(&mut self, $c: char) -> bool {
                let $pattern = self;
                $accepts
            }
        }
        impl<$($generics)*> Pattern for $t {
            fn prefix_len(&mut self, text: &str) -> Option<usize> {
                accepted_len(self, text.chars().next()?)
            }
            fn suffix_len(&mut self, text: &str) -> Option<usize> {
                accepted_len(self, text.chars().next_back()?)
            }
            fn first_match(&mut self, text: &str) -> Option<(usize, usize)> {
                first_accepted(self, text.char_indices())
            }
            fn last_match(&mut self, text: &str) -> Option<(usize, usize)> {
                first_accepted(self, text.char_indices().rev())
            }
        }
    };
}

fn accepted_len<P: CharPattern>(pattern: &mut P, c: char) -> Option<usize> {
    if P::accepts(pattern, c) {
        Some(c.len_utf8())
    } else {
        None
    }
}

fn first_accepted<P: CharPattern, I: Iterator<Item = (usize, char)>>(
    pattern: &mut P,
    chars: I,
) -> Option<(usize, usize)> {
    for (at, c) in chars {
        if P::accepts(pattern, c) {
            return Some((at, at + c.len_utf8()));
        }
    }
    None
}

char_pattern!([] char, |wanted, c| *wanted == c);
char_pattern!([] & [char], |wanted, c| wanted.contains(&c));
char_pattern!([const N: usize] [char; N], |wanted, c| wanted.contains(&c));
char_pattern!([const N: usize] &[char; N], |wanted, c| wanted.contains(&c));
char_pattern!([F: FnMut(char) -> bool] F, |test, c| (*test)(c));

use crate::borrow::{Borrow, BorrowMut, Cow};
use crate::convert::Infallible;
use crate::fmt::{self, Formatter};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::ops::{Add, AddAssign, Deref, DerefMut, Index, IndexMut};
use crate::slice::SliceIndex;
use crate::str::FromStr;

impl Deref for String {
    type Target = str;
    fn deref(&self) -> &str {
        unsafe { &*(slice_from_raw_parts(self.bytes.buffer.start.0, self.bytes.len) as *const str) }
    }
}
impl DerefMut for String {
    fn deref_mut(&mut self) -> &mut str {
        self.as_mut_str()
    }
}
impl<I: SliceIndex<str>> Index<I> for String {
    type Output = I::Output;
    fn index(&self, index: I) -> &I::Output {
        I::select(index, self.as_str())
    }
}
impl<I: SliceIndex<str>> IndexMut<I> for String {
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        I::select_mut(index, self.as_mut_str())
    }
}
impl AsRef<str> for String {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}
impl AsRef<[u8]> for String {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}
impl AsMut<str> for String {
    fn as_mut(&mut self) -> &mut str {
        self.as_mut_str()
    }
}
impl Borrow<str> for String {
    fn borrow(&self) -> &str {
        self.as_str()
    }
}
impl BorrowMut<str> for String {
    fn borrow_mut(&mut self) -> &mut str {
        self.as_mut_str()
    }
}
impl Default for String {
    fn default() -> String {
        String::new()
    }
}

impl Clone for String {
    fn clone(&self) -> String {
        String::from(self.as_str())
    }
    fn clone_from(&mut self, source: &String) {
        self.clear();
        self.push_str(source);
    }
}

impl Add<&str> for String {
    type Output = String;
    fn add(mut self, other: &str) -> String {
        self.push_str(other);
        self
    }
}
impl AddAssign<&str> for String {
    fn add_assign(&mut self, other: &str) {
        self.push_str(other)
    }
}
impl fmt::Display for String {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
impl fmt::Debug for String {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}
impl fmt::Write for String {
    fn write_str(&mut self, s: &str) -> fmt::Result {
        self.bytes.append_bytewise(s as *const str as *const [u8]);
        Ok(())
    }
    fn write_formatted(&mut self, s: &str) -> fmt::Result {
        self.bytes.append_bytewise(s as *const str as *const [u8]);
        Ok(())
    }
}

order_as_target!([] String where str);

macro_rules! texts_equal {
    ($($Left:ty, $Right:ty;)*) => {$(
        impl PartialEq<$Right> for $Left {
            fn eq(&self, other: &$Right) -> bool {
                <str as PartialEq>::eq(self, other)
            }
        }
    )*};
}

texts_equal! {
    String, String;
    String, str; str, String;
    String, &str; &str, String;
    Cow<'_, str>, str; str, Cow<'_, str>;
    Cow<'_, str>, &str; &str, Cow<'_, str>;
    Cow<'_, str>, String; String, Cow<'_, str>;
}

impl From<&str> for String {
    fn from(text: &str) -> String {
        let len = intrinsics::slice_len::<str>(text);
        let block =
            if len == 0 { intrinsics::without_provenance(1) } else { intrinsics::alloc(len, 1) };
        intrinsics::copy_nonoverlapping(text as *const str as *const u8, block, len);
        super::from_host(block, len)
    }
}

impl From<&mut str> for String {
    fn from(text: &mut str) -> String {
        String::from(&*text)
    }
}
impl From<&String> for String {
    fn from(text: &String) -> String {
        text.clone()
    }
}
impl From<Box<str>> for String {
    fn from(text: Box<str>) -> String {
        text.into_string()
    }
}
impl From<char> for String {
    fn from(c: char) -> String {
        String::from(c.encode_utf8(&mut [0; 4]))
    }
}
impl FromStr for String {
    type Err = Infallible;
    fn from_str(s: &str) -> Result<String, Infallible> {
        Ok(String::from(s))
    }
}
impl TryFrom<Vec<u8>> for String {
    type Error = super::FromUtf8Error;
    fn try_from(bytes: Vec<u8>) -> Result<String, super::FromUtf8Error> {
        String::from_utf8(bytes)
    }
}

/// `$room` is how many bytes to reserve for the iterator, and `$first` the string to start from.
macro_rules! collects {
    ([$($generics:tt)*] $Item:ty, |$text:ident, $item:ident| $push:expr, |$iter:ident| $room:expr, $first:expr) => {
        impl<$($generics)*> Extend<$Item> for String {
            fn extend<I: IntoIterator<Item = $Item>>(&mut self, iter: I) {
                let ($text, $iter) = (self, iter.into_iter());
                $text.reserve($room);
                $iter.for_each(|$item| $push)
            }
        }
        impl<$($generics)*> FromIterator<$Item> for String {
            fn from_iter<I: IntoIterator<Item = $Item>>(iter: I) -> String {
                let mut $iter = iter.into_iter();
                let mut text: String = $first;
                text.extend($iter);
                text
            }
        }
    };
}

collects!([] char, |text, c| text.push(c), |iter| iter.size_hint().0, String::new());
collects!(['a] &'a char, |text, c| text.push(*c), |iter| iter.size_hint().0, String::new());
collects!(['a] &'a str, |text, part| text.push_str(part), |iter| 0, String::new());
collects!([] Box<str>, |text, part| text.push_str(&part), |iter| 0, String::new());
collects!([] String, |text, part| text.push_str(&part), |iter| 0, match iter.next() {
    Some(first) => first,
    None => return String::new(),
});
collects!(['a] Cow<'a, str>, |text, part| text.push_str(&part), |iter| 0, match iter.next() {
    Some(first) => first.into_owned(),
    None => return String::new(),
});

//! The model has no way to make a platform string that is not UTF-8, so these wrap text.

use crate::borrow::{Borrow, Cow};
use crate::fmt::{self, Debug, Formatter};
use crate::ops::Deref;

#[derive(Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct OsStr {
    pub(crate) text: str,
}

impl OsStr {
    pub fn new<S: AsRef<OsStr> + ?Sized>(s: &S) -> &OsStr {
        s.as_ref()
    }
    pub(crate) fn wrap(text: &str) -> &OsStr {
        unsafe { &*(text as *const str as *const OsStr) }
    }
    pub fn to_str(&self) -> Option<&str> {
        Some(&self.text)
    }
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        Cow::Borrowed(&self.text)
    }
    pub fn to_os_string(&self) -> OsString {
        OsString { text: String::from(&self.text) }
    }
    pub fn len(&self) -> usize {
        self.text.len()
    }
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

#[derive(Default, Clone, Eq, PartialOrd, Ord, Hash)]
pub struct OsString {
    pub(crate) text: String,
}

impl OsString {
    pub const fn new() -> OsString {
        OsString { text: String::new() }
    }
    pub fn as_os_str(&self) -> &OsStr {
        OsStr::wrap(&self.text)
    }
    pub fn into_string(self) -> Result<String, OsString> {
        Ok(self.text)
    }
    pub fn push<T: AsRef<OsStr>>(&mut self, s: T) {
        self.text.push_str(&s.as_ref().text)
    }
}

impl Deref for OsString {
    type Target = OsStr;
    fn deref(&self) -> &OsStr {
        self.as_os_str()
    }
}
impl Borrow<OsStr> for OsString {
    fn borrow(&self) -> &OsStr {
        self
    }
}
impl ToOwned for OsStr {
    type Owned = OsString;
    fn to_owned(&self) -> OsString {
        self.to_os_string()
    }
}
impl AsRef<OsStr> for OsStr {
    fn as_ref(&self) -> &OsStr {
        self
    }
}
impl AsRef<OsStr> for OsString {
    fn as_ref(&self) -> &OsStr {
        self
    }
}
impl AsRef<OsStr> for str {
    fn as_ref(&self) -> &OsStr {
        OsStr::wrap(self)
    }
}
impl AsRef<OsStr> for String {
    fn as_ref(&self) -> &OsStr {
        OsStr::wrap(self)
    }
}
impl From<String> for OsString {
    fn from(text: String) -> OsString {
        OsString { text }
    }
}
impl<T: ?Sized + AsRef<OsStr>> From<&T> for OsString {
    fn from(text: &T) -> OsString {
        OsStr::new(text).to_os_string()
    }
}
impl PartialEq<str> for OsStr {
    fn eq(&self, other: &str) -> bool {
        self.text == *other
    }
}
impl PartialEq<str> for OsString {
    fn eq(&self, other: &str) -> bool {
        self.text == *other
    }
}
impl PartialEq<&str> for OsString {
    fn eq(&self, other: &&str) -> bool {
        self.text == *other
    }
}
impl Debug for OsStr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.text, f)
    }
}
impl Debug for OsString {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.text, f)
    }
}

equal_by!(OsStr: text);

equal_by!(OsString: text);

impl crate::fmt::Write for OsString {
    fn write_str(&mut self, s: &str) -> crate::fmt::Result {
        self.push(s);
        Ok(())
    }
}
impl crate::str::FromStr for OsString {
    type Err = crate::convert::Infallible;
    fn from_str(s: &str) -> Result<Self, Self::Err> {
        Ok(Self::from(s))
    }
}

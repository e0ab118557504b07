//! Unix paths as values. Nothing here touches a file system.

use crate::borrow::{Borrow, Cow};
use crate::ffi::{OsStr, OsString};
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};
use crate::ops::Deref;

#[repr(transparent)]
pub struct Path {
    text: str,
}

/// Drops the separators and `.` components at the end, but not a root or a leading `.`.
fn trimmed(mut text: &str) -> &str {
    while text.len() > 1 && (text.ends_with('/') || text.ends_with("/.")) {
        text = &text[..text.len() - 1];
    }
    text
}

impl Path {
    pub fn new<S: AsRef<OsStr> + ?Sized>(s: &S) -> &Path {
        Path::wrap(&s.as_ref().text)
    }
    fn wrap(text: &str) -> &Path {
        unsafe { &*(text as *const str as *const Path) }
    }
    pub fn as_os_str(&self) -> &OsStr {
        OsStr::wrap(&self.text)
    }
    pub fn to_str(&self) -> Option<&str> {
        Some(&self.text)
    }
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        Cow::Borrowed(&self.text)
    }
    pub fn to_path_buf(&self) -> PathBuf {
        PathBuf { text: String::from(&self.text) }
    }
    pub fn display(&self) -> Display<'_> {
        Display(self)
    }
    pub fn has_root(&self) -> bool {
        self.text.starts_with('/')
    }
    pub fn is_absolute(&self) -> bool {
        self.has_root()
    }
    pub fn is_relative(&self) -> bool {
        !self.has_root()
    }
    pub fn join<P: AsRef<Path>>(&self, path: P) -> PathBuf {
        let mut joined = self.to_path_buf();
        joined.push(path);
        joined
    }

    /// What precedes the last component, and that component.
    fn split_last(&self) -> (&str, &str) {
        let text = trimmed(&self.text);
        text.split_at(text.rfind('/').map_or(0, |at| at + 1))
    }
    pub fn parent(&self) -> Option<&Path> {
        let (parent, last) = self.split_last();
        (!last.is_empty()).then(|| Path::wrap(trimmed(parent)))
    }
    pub fn file_name(&self) -> Option<&OsStr> {
        match self.split_last().1 {
            "" | "." | ".." => None,
            name => Some(OsStr::wrap(name)),
        }
    }
    fn stem_and_extension(&self) -> Option<(&str, &str)> {
        self.file_name()?.text.rsplit_once('.').filter(|(stem, _)| !stem.is_empty())
    }
    pub fn file_stem(&self) -> Option<&OsStr> {
        self.stem_and_extension().map(|(stem, _)| OsStr::wrap(stem)).or(self.file_name())
    }
    pub fn extension(&self) -> Option<&OsStr> {
        Some(OsStr::wrap(self.stem_and_extension()?.1))
    }
    pub fn starts_with<P: AsRef<Path>>(&self, base: P) -> bool {
        self.parts().starts_with(&base.as_ref().parts())
    }
    pub fn ends_with<P: AsRef<Path>>(&self, child: P) -> bool {
        self.parts().ends_with(&child.as_ref().parts())
    }

    /// The components, by which paths compare. A root is an empty one.
    fn parts(&self) -> Vec<&str> {
        let parts = self.text.split_terminator('/').enumerate();
        parts
            .filter_map(|(at, part)| (at == 0 || !matches!(part, "" | ".")).then_some(part))
            .collect()
    }
}

pub struct Display<'a>(&'a Path);

impl fmt::Display for Display<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.text)
    }
}
impl Debug for Display<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(self.0, f)
    }
}

#[derive(Default, Clone)]
pub struct PathBuf {
    text: String,
}

impl PathBuf {
    pub const fn new() -> PathBuf {
        PathBuf { text: String::new() }
    }
    pub fn as_path(&self) -> &Path {
        Path::wrap(&self.text)
    }
    pub fn into_os_string(self) -> OsString {
        OsString::from(self.text)
    }
    pub fn push<P: AsRef<Path>>(&mut self, path: P) {
        let path = path.as_ref();
        if path.has_root() {
            self.text.clear();
        } else if !self.text.is_empty() && !self.text.ends_with('/') {
            self.text.push('/');
        }
        self.text.push_str(&path.text);
    }
    pub fn pop(&mut self) -> bool {
        let Some(len) = self.parent().map(|parent| parent.text.len()) else { return false };
        self.text.truncate(len);
        true
    }
}

impl Deref for PathBuf {
    type Target = Path;
    fn deref(&self) -> &Path {
        self.as_path()
    }
}
impl Borrow<Path> for PathBuf {
    fn borrow(&self) -> &Path {
        self
    }
}
impl ToOwned for Path {
    type Owned = PathBuf;
    fn to_owned(&self) -> PathBuf {
        self.to_path_buf()
    }
}
impl From<String> for PathBuf {
    fn from(text: String) -> PathBuf {
        PathBuf { text }
    }
}
impl From<OsString> for PathBuf {
    fn from(text: OsString) -> PathBuf {
        PathBuf { text: text.text }
    }
}
impl<T: ?Sized + AsRef<OsStr>> From<&T> for PathBuf {
    fn from(text: &T) -> PathBuf {
        Path::new(text).to_path_buf()
    }
}
impl AsRef<OsStr> for Path {
    fn as_ref(&self) -> &OsStr {
        self.as_os_str()
    }
}
impl AsRef<OsStr> for PathBuf {
    fn as_ref(&self) -> &OsStr {
        self.as_os_str()
    }
}

macro_rules! as_path {
    ($($t:ty),*) => {$(
        impl AsRef<Path> for $t {
            fn as_ref(&self) -> &Path {
                Path::new(self)
            }
        }
    )*};
}

as_path!(str, String, OsStr, OsString, Path, PathBuf);

macro_rules! paths_equal {
    ($($Left:ty, $Right:ty;)*) => {$(
        impl PartialEq<$Right> for $Left {
            fn eq(&self, other: &$Right) -> bool {
                Path::new(self).parts() == Path::new(other).parts()
            }
        }
    )*};
}

paths_equal! {
    Path, Path; PathBuf, PathBuf;
    PathBuf, Path; Path, PathBuf;
    PathBuf, &Path; &Path, PathBuf;
}

impl Eq for Path {}
impl Eq for PathBuf {}
impl Hash for Path {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state)
    }
}
impl Hash for PathBuf {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_path().hash(state)
    }
}
impl Debug for Path {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.text, f)
    }
}
impl Debug for PathBuf {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.text, f)
    }
}

impl crate::str::FromStr for PathBuf {
    type Err = crate::convert::Infallible;
    fn from_str(s: &str) -> Result<Self, Self::Err> {
        Ok(Self::from(s))
    }
}

/// The root, `.` and `..` come before any name, in that order.
fn ranked(part: &str) -> (u8, &str) {
    (
        match part {
            "" => 0,
            "." => 1,
            ".." => 2,
            _ => 3,
        },
        part,
    )
}

impl Ord for Path {
    fn cmp(&self, other: &Path) -> crate::cmp::Ordering {
        self.parts().into_iter().map(ranked).cmp(other.parts().into_iter().map(ranked))
    }
}
impl PartialOrd for Path {
    fn partial_cmp(&self, other: &Path) -> Option<crate::cmp::Ordering> {
        Some(Ord::cmp(self, other))
    }
}
impl Ord for PathBuf {
    fn cmp(&self, other: &PathBuf) -> crate::cmp::Ordering {
        Ord::cmp(&**self, &**other)
    }
}
impl PartialOrd for PathBuf {
    fn partial_cmp(&self, other: &PathBuf) -> Option<crate::cmp::Ordering> {
        Some(Ord::cmp(self, other))
    }
}

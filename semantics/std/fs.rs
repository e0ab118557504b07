//! Signatures only, so that programs which name files are checked. A run that opens one is
//! unsupported.

use crate::io::{Read, Result, Write};
use crate::path::Path;

fn no_files() -> ! {
    crate::intrinsics::unsupported("the file system")
}

pub fn read<P: AsRef<Path>>(_path: P) -> Result<Vec<u8>> {
    no_files()
}
pub fn read_to_string<P: AsRef<Path>>(_path: P) -> Result<String> {
    no_files()
}
pub fn write<P: AsRef<Path>, C: AsRef<[u8]>>(_path: P, _contents: C) -> Result<()> {
    no_files()
}
pub fn remove_file<P: AsRef<Path>>(_path: P) -> Result<()> {
    no_files()
}
pub fn create_dir_all<P: AsRef<Path>>(_path: P) -> Result<()> {
    no_files()
}

impl Path {
    pub fn exists(&self) -> bool {
        no_files()
    }
    pub fn is_file(&self) -> bool {
        no_files()
    }
    pub fn is_dir(&self) -> bool {
        no_files()
    }
}

/// Needs dropping, without a `Drop` impl of its own.
struct Descriptor(crate::num::NonZero<i32>);

impl Drop for Descriptor {
    fn drop(&mut self) {}
}

pub struct File(Descriptor);

impl File {
    pub fn open<P: AsRef<Path>>(_path: P) -> Result<File> {
        no_files()
    }
    pub fn create<P: AsRef<Path>>(_path: P) -> Result<File> {
        no_files()
    }
    pub fn try_clone(&self) -> Result<File> {
        no_files()
    }
    pub fn sync_all(&self) -> Result<()> {
        no_files()
    }
}

macro_rules! streams {
    ($($t:ty),*) => {$(
        impl Read for $t {
            fn read(&mut self, _buf: &mut [u8]) -> Result<usize> {
                no_files()
            }
        }
        impl Write for $t {
            fn write(&mut self, _buf: &[u8]) -> Result<usize> {
                no_files()
            }
            fn flush(&mut self) -> Result<()> {
                no_files()
            }
        }
    )*};
}

streams!(File, &File);
debug_unmodelled!([] File);

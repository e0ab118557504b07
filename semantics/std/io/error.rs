use crate::error;
use crate::fmt::{self, Debug, Display, Formatter};

type Cause = dyn error::Error + Send + Sync;

macro_rules! error_kinds {
    ($($Kind:ident $text:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum ErrorKind { $($Kind),* }

        impl Display for ErrorKind {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(ErrorKind::$Kind => $text),* })
            }
        }
    };
}

error_kinds! {
    NotFound "entity not found"
    PermissionDenied "permission denied"
    ConnectionRefused "connection refused"
    ConnectionReset "connection reset"
    ConnectionAborted "connection aborted"
    NotConnected "not connected"
    AddrInUse "address in use"
    BrokenPipe "broken pipe"
    AlreadyExists "entity already exists"
    WouldBlock "operation would block"
    InvalidInput "invalid input parameter"
    InvalidData "invalid data"
    TimedOut "timed out"
    WriteZero "write zero"
    Interrupted "operation interrupted"
    Unsupported "unsupported"
    UnexpectedEof "unexpected end of file"
    OutOfMemory "out of memory"
    Other "other error"
}

enum Detail {
    None,
    Fixed(&'static str),
    Custom(Box<Cause>),
}

/// Boxed, to be one word as in std.
pub struct Error(Box<(ErrorKind, Detail)>);

impl Error {
    pub fn new<E: Into<Box<dyn error::Error + Send + Sync>>>(kind: ErrorKind, error: E) -> Error {
        Error(Box::new((kind, Detail::Custom(error.into()))))
    }
    pub fn other<E: Into<Box<dyn error::Error + Send + Sync>>>(error: E) -> Error {
        Error::new(ErrorKind::Other, error)
    }
    pub(super) fn fixed(kind: ErrorKind, message: &'static str) -> Error {
        Error(Box::new((kind, Detail::Fixed(message))))
    }
    pub fn kind(&self) -> ErrorKind {
        (*self.0).0
    }
    pub fn get_ref(&self) -> Option<&(dyn error::Error + Send + Sync + 'static)> {
        if let Detail::Custom(cause) = &(*self.0).1 {
            Some(&**cause)
        } else {
            None
        }
    }
    pub fn into_inner(self) -> Option<Box<dyn error::Error + Send + Sync>> {
        if let Detail::Custom(cause) = (*self.0).1 {
            Some(cause)
        } else {
            None
        }
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Error {
        Error(Box::new((kind, Detail::None)))
    }
}
impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.get_ref()?.source()
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &(*self.0).1 {
            Detail::None => Display::fmt(&self.kind(), f),
            Detail::Fixed(message) => f.pad(message),
            Detail::Custom(cause) => Display::fmt(cause, f),
        }
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let kind = &self.kind();
        match &(*self.0).1 {
            Detail::None => f.debug_tuple("Kind").field(kind).finish(),
            Detail::Fixed(message) => {
                f.debug_struct("Error").field("kind", kind).field("message", message).finish()
            }
            Detail::Custom(cause) => {
                f.debug_struct("Custom").field("kind", kind).field("error", cause).finish()
            }
        }
    }
}

use crate::any::TypeId;
use crate::borrow::Cow;
use crate::fmt::{self, Debug, Display, Formatter};

pub trait Error: Debug + Display {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        None
    }
    fn description(&self) -> &str {
        "description() is deprecated; use Display"
    }
    fn cause(&self) -> Option<&dyn Error> {
        self.source()
    }
    #[internal]
    fn concrete_error_type(&self) -> TypeId
    where
        Self: 'static,
    {
        TypeId::of::<Self>()
    }
}

impl<T: Error + ?Sized> Error for &T {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        T::source(*self)
    }
}
impl<T: Error> Error for Box<T> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        T::source(&**self)
    }
}

impl<T: Error + ?Sized> Error for crate::sync::Arc<T> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        T::source(&**self)
    }
}

macro_rules! downcasts {
    ($($Object:tt)*) => {
        impl $($Object)* {
            pub fn is<T: Error + 'static>(&self) -> bool {
                Error::concrete_error_type(self) == TypeId::of::<T>()
            }
            pub fn downcast_ref<T: Error + 'static>(&self) -> Option<&T> {
                if self.is::<T>() {
                    Some(unsafe { &*(self as *const Self as *const T) })
                } else {
                    None
                }
            }
            pub fn downcast_mut<T: Error + 'static>(&mut self) -> Option<&mut T> {
                if self.is::<T>() {
                    Some(unsafe { &mut *(self as *mut Self as *mut T) })
                } else {
                    None
                }
            }
            pub fn downcast<T: Error + 'static>(self: Box<Self>) -> Result<Box<T>, Box<Self>> {
                if !self.is::<T>() {
                    return Err(self);
                }
                Ok(unsafe { Box::from_raw(Box::into_raw(self) as *mut T) })
            }
        }
    };
}

downcasts!(dyn Error);
downcasts!(dyn Error + Send);
downcasts!(dyn Error + Send + Sync);

struct Message(String);

impl Error for Message {}
impl Display for Message {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}
impl Debug for Message {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.0, f)
    }
}

macro_rules! boxed_errors {
    ($($Bound:ident)*) => {
        impl<'a, E: Error $(+ $Bound)* + 'a> From<E> for Box<dyn Error $(+ $Bound)* + 'a> {
            fn from(error: E) -> Self {
                Box::new(error)
            }
        }
        impl<'a> From<String> for Box<dyn Error $(+ $Bound)* + 'a> {
            fn from(message: String) -> Self {
                Box::new(Message(message))
            }
        }
        impl<'a> From<&str> for Box<dyn Error $(+ $Bound)* + 'a> {
            fn from(message: &str) -> Self {
                Box::new(Message(String::from(message)))
            }
        }
        impl<'a, 'b> From<Cow<'b, str>> for Box<dyn Error $(+ $Bound)* + 'a> {
            fn from(message: Cow<'b, str>) -> Self {
                Box::new(Message(message.into_owned()))
            }
        }
    };
}

boxed_errors!();
boxed_errors!(Send Sync);

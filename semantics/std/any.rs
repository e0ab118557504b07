use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;

pub trait Any: 'static {
    fn type_id(&self) -> TypeId;
}

impl<T: 'static + ?Sized> Any for T {
    fn type_id(&self) -> TypeId {
        TypeId::of::<T>()
    }
}

#[derive(Clone, Copy, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId([u64; 2]);

impl TypeId {
    pub const fn of<T: ?Sized + 'static>() -> TypeId {
        TypeId([intrinsics::type_id::<T>(), 0])
    }
}

impl Debug for TypeId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        intrinsics::unspecified("a type's id");
        write!(f, "TypeId({:#034x})", self.0[0])
    }
}

pub fn type_name<T: ?Sized>() -> &'static str {
    intrinsics::type_name::<T>()
}
pub fn type_name_of_val<T: ?Sized>(_val: &T) -> &'static str {
    intrinsics::type_name::<T>()
}

macro_rules! downcasts {
    ($($Object:tt)*) => {
        impl $($Object)* {
            pub fn is<T: Any>(&self) -> bool {
                <Self as Any>::type_id(self) == TypeId::of::<T>()
            }
            pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
                if self.is::<T>() {
                    Some(unsafe { &*(self as *const Self as *const T) })
                } else {
                    None
                }
            }
            pub fn downcast_mut<T: Any>(&mut self) -> Option<&mut T> {
                if self.is::<T>() {
                    Some(unsafe { &mut *(self as *mut Self as *mut T) })
                } else {
                    None
                }
            }
        }
        impl Box<$($Object)*> {
            pub fn downcast<T: Any>(self) -> Result<Box<T>, Self> {
                if !self.is::<T>() {
                    return Err(self);
                }
                Ok(unsafe { Box::from_raw(Box::into_raw(self) as *mut T) })
            }
        }
        impl Debug for $($Object)* {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.write_str("Any { .. }")
            }
        }
    };
}

downcasts!(dyn Any);
downcasts!(dyn Any + Send);
downcasts!(dyn Any + Send + Sync);

equal_by!(TypeId: 0);

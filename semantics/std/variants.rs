//! The references that language variants add. Their rules are in `semantics/variants/`.

use crate::ops::{Deref, DerefMut};

/// `&'a uniq T`
pub struct Uniq<'a, T: ?Sized>(pub &'a mut T);

/// `&'a mut_shr T`
pub struct MutShr<'a, T: ?Sized>(pub &'a T);

macro_rules! reference {
    ($Reference:ident) => {
        impl<T: ?Sized> Deref for $Reference<'_, T> {
            type Target = T;
            fn deref(&self) -> &T {
                &*self.0
            }
        }
        format_as_target!(Debug for [T: ?Sized] $Reference<'_, T> where T);
        format_as_target!(Display for [T: ?Sized] $Reference<'_, T> where T);
        compare_as_target!([T: ?Sized] $Reference<'_, T> where T);
    };
}

reference!(Uniq);
reference!(MutShr);

impl<T: ?Sized> DerefMut for Uniq<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut *self.0
    }
}

impl<T: ?Sized> Copy for MutShr<'_, T> {}
impl<T: ?Sized> Clone for MutShr<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

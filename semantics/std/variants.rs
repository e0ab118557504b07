//! The references that language variants add. Their rules are in `semantics/variants/`.

use crate::marker::Unsize;
use crate::ops::{CoerceUnsized, Deref, DerefMut};

/// `&'a uniq T`
pub struct Uniq<'a, T: ?Sized>(pub &'a mut T);

/// `&'a mut_shr T`
pub struct MutShr<'a, T: ?Sized>(pub &'a T);

/// `&'a write T`
#[like_mut]
pub struct Write<'a, T: ?Sized>(pub &'a mut T);

/// `&'a frozen T`
#[like_shared]
pub struct Frozen<'a, T: ?Sized>(pub &'a T);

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
reference!(Frozen);

impl<T: ?Sized> DerefMut for Uniq<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut *self.0
    }
}

impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<Write<'a, U>> for Write<'a, T> {}
impl<'a, T: ?Sized + Unsize<U>, U: ?Sized> CoerceUnsized<Frozen<'a, U>> for Frozen<'a, T> {}

impl<'a, T: ?Sized> IntoIterator for Frozen<'a, T>
where
    &'a T: IntoIterator,
{
    type Item = <&'a T as IntoIterator>::Item;
    type IntoIter = <&'a T as IntoIterator>::IntoIter;
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<T: ?Sized> Copy for Frozen<'_, T> {}
impl<T: ?Sized> Clone for Frozen<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for MutShr<'_, T> {}
impl<T: ?Sized> Clone for MutShr<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

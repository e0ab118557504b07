//! Impls that many of the library's types share. Generic parameters go in square brackets.

/// `IntoIterator` by one of the type's own methods.
macro_rules! into_iterator {
    ([$($generics:tt)*] $t:ty => $Iter:ty, $Item:ty, $method:ident) => {
        impl<$($generics)*> IntoIterator for $t {
            type Item = $Item;
            type IntoIter = $Iter;
            fn into_iter(self) -> $Iter {
                self.$method()
            }
        }
    };
}

/// The iterator traits of a type that holds its only item in `inner: Option<_>`.
macro_rules! optional_iterator {
    ([$($generics:tt)*] $t:ty => $Item:ty) => {
        impl<$($generics)*> Iterator for $t {
            type Item = $Item;
            fn next(&mut self) -> Option<$Item> {
                self.inner.take()
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.inner.is_some() as usize;
                (len, Some(len))
            }
        }
        impl<$($generics)*> DoubleEndedIterator for $t {
            fn next_back(&mut self) -> Option<$Item> {
                self.inner.take()
            }
        }
        impl<$($generics)*> ExactSizeIterator for $t {}
        impl<$($generics)*> crate::iter::FusedIterator for $t {}
    };
}

/// The iterator traits of a type that maps the items of its field `inner`. A block at the end holds
/// further methods of `Iterator`.
macro_rules! mapped_iterator {
    (
        forward [$($generics:tt)*] $t:ty => $Item:ty,
        |$item:pat_param| $value:expr $(, { $($methods:tt)* })?
    ) => {
        impl<$($generics)*> Iterator for $t {
            type Item = $Item;
            fn next(&mut self) -> Option<$Item> {
                match self.inner.next() {
                    Some($item) => Some($value),
                    None => None,
                }
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
            $($($methods)*)?
        }
        impl<$($generics)*> crate::iter::FusedIterator for $t {}
    };
    (
        backward [$($generics:tt)*] $t:ty => $Item:ty,
        |$item:pat_param| $value:expr $(, $methods:tt)?
    ) => {
        impl<$($generics)*> DoubleEndedIterator for $t {
            fn next_back(&mut self) -> Option<$Item> {
                match self.inner.next_back() {
                    Some($item) => Some($value),
                    None => None,
                }
            }
        }
    };
    (exact [$($generics:tt)*] $t:ty => $($rest:tt)*) => {
        mapped_iterator!(forward [$($generics)*] $t => $($rest)*);
        impl<$($generics)*> ExactSizeIterator for $t {}
    };
    (reversible $($rest:tt)*) => {
        mapped_iterator!(forward $($rest)*);
        mapped_iterator!(backward $($rest)*);
    };
    ([$($generics:tt)*] $($rest:tt)*) => {
        mapped_iterator!(exact [$($generics)*] $($rest)*);
        mapped_iterator!(backward [$($generics)*] $($rest)*);
    };
}

/// Formatting traits that print what the type dereferences to.
macro_rules! format_as_target {
    ($Trait:ident for [$($generics:tt)*] $t:ty where $Target:ty) => {
        impl<$($generics)*> crate::fmt::$Trait for $t
        where
            $Target: crate::fmt::$Trait,
        {
            fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result {
                crate::fmt::$Trait::fmt(&**self, f)
            }
        }
    };
}

/// Equality, order and hashing by what the type dereferences to.
macro_rules! compare_as_target {
    ([$($generics:tt)*] $t:ty where $Target:ty) => {
        impl<$($generics)*> PartialEq for $t where $Target: PartialEq {
            fn eq(&self, other: &Self) -> bool {
                PartialEq::eq(&**self, &**other)
            }
            fn ne(&self, other: &Self) -> bool {
                PartialEq::ne(&**self, &**other)
            }
        }
        order_as_target!([$($generics)*] $t where $Target, lt le gt ge);
    };
}

/// `Eq`, order and hashing by what the type dereferences to, which may be asked each `$operator`.
macro_rules! order_as_target {
    ([$($generics:tt)*] $t:ty where $Target:ty $(, $($operator:ident)*)?) => {
        impl<$($generics)*> Eq for $t where $Target: Eq {}
        impl<$($generics)*> PartialOrd for $t where $Target: PartialOrd {
            fn partial_cmp(&self, other: &Self) -> Option<crate::cmp::Ordering> {
                PartialOrd::partial_cmp(&**self, &**other)
            }
            $($(fn $operator(&self, other: &Self) -> bool {
                PartialOrd::$operator(&**self, &**other)
            })*)?
        }
        impl<$($generics)*> Ord for $t where $Target: Ord {
            fn cmp(&self, other: &Self) -> crate::cmp::Ordering {
                Ord::cmp(&**self, &**other)
            }
        }
        impl<$($generics)*> crate::hash::Hash for $t where $Target: crate::hash::Hash {
            fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
                crate::hash::Hash::hash(&**self, state)
            }
        }
    };
}

/// `Display` and `Error` for an error type with one message.
macro_rules! error_message {
    ($t:ty, $message:literal) => {
        impl crate::fmt::Display for $t {
            fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result {
                f.pad($message)
            }
        }
        impl crate::error::Error for $t {}
    };
}

/// Equality between two types that can be sliced, one of `T`s and one of `U`s.
macro_rules! slices_equal {
    ([$($generics:tt)*] $Left:ty, $Right:ty) => {
        impl<T: PartialEq<U>, U, $($generics)*> PartialEq<$Right> for $Left {
            fn eq(&self, other: &$Right) -> bool {
                self[..] == other[..]
            }
        }
    };
}

/// `Clone` for a type whose only field is `inner`.
macro_rules! clone_inner {
    ([$($generics:tt)*] $t:ty) => {
        impl<$($generics)*> Clone for $t {
            fn clone(&self) -> Self {
                Self { inner: self.inner.clone() }
            }
        }
    };
}

macro_rules! debug_as_list {
    ([$($generics:tt)*] $t:ty, |$value:ident| $items:expr) => {
        impl<$($generics)*> crate::fmt::Debug for $t {
            fn fmt(&self, f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result {
                let $value = self;
                f.debug_list().entries($items).finish()
            }
        }
    };
}

/// `Eq`, order and hashing by the items that `iter` yields.
macro_rules! order_by_items {
    ($Collection:ident<$($T:ident),*>) => {
        impl<$($T: Eq),*> Eq for $Collection<$($T),*> {}
        impl<$($T: PartialOrd),*> PartialOrd for $Collection<$($T),*> {
            fn partial_cmp(&self, other: &Self) -> Option<crate::cmp::Ordering> {
                self.iter().partial_cmp(other.iter())
            }
        }
        impl<$($T: Ord),*> Ord for $Collection<$($T),*> {
            fn cmp(&self, other: &Self) -> crate::cmp::Ordering {
                self.iter().cmp(other.iter())
            }
        }
        impl<$($T: crate::hash::Hash),*> crate::hash::Hash for $Collection<$($T),*> {
            fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
                state.write_usize(self.len());
                for item in self.iter() {
                    crate::hash::Hash::hash(&item, state);
                }
            }
        }
    };
}

/// The other ways to fill a collection of `T`s that has `new`, `Extend<T>` and `FromIterator<T>`.
macro_rules! collects_items {
    ($Collection:ident<T $(: $Bound:ident)?>) => {
        impl<'a, T: 'a + Copy $(+ $Bound)?> Extend<&'a T> for $Collection<T> {
            fn extend<I: IntoIterator<Item = &'a T>>(&mut self, iter: I) {
                self.extend(iter.into_iter().cloned())
            }
        }
        impl<T $(: $Bound)?, const N: usize> From<[T; N]> for $Collection<T> {
            fn from(items: [T; N]) -> Self {
                Self::from_iter(items)
            }
        }
        impl<T> Default for $Collection<T> {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}

/// `Debug` for types whose real output shows std's private fields. A program may derive over
/// them, and is unsupported only if it prints one.
macro_rules! debug_unmodelled {
    ($([$($generics:tt)*] $t:ty),*) => {$(
        impl<$($generics)*> crate::fmt::Debug for $t {
            fn fmt(&self, _f: &mut crate::fmt::Formatter<'_>) -> crate::fmt::Result {
                crate::intrinsics::unsupported(concat!("printing `", stringify!($t), "`"))
            }
        }
    )*};
}

/// In an adapter's `Iterator` impl: `collect` may reuse the buffer of the iterator in `$field`.
macro_rules! passes_buffer_on {
    ($field:ident) => {
        fn buffer_owner(&mut self) -> Option<&mut dyn crate::vec::BufferOwner> {
            self.$field.buffer_owner()
        }
    };
}

/// The auto traits of a type that, in std, reaches its items by raw pointers alone.
macro_rules! holds_by_pointer {
    ([$($T:ident),*] $t:ty) => {
        impl<$($T),*> Unpin for $t {}
        impl<$($T: crate::panic::RefUnwindSafe),*> crate::panic::UnwindSafe for $t {}
    };
}

/// `Default` for types whose only field is `inner`.
macro_rules! default_inner {
    ($([$($generics:tt)*] $t:ty),*) => {$(
        impl<$($generics)*> Default for $t {
            fn default() -> Self {
                Self { inner: Default::default() }
            }
        }
    )*};
}

/// In a `PartialOrd` impl: each operator is that of the two expressions, which a type may override.
macro_rules! operators_of {
    (|$this:ident, $other:ident: $Other:ty| $left:expr, $right:expr) => {
        operators_of!(lt le gt ge: |$this, $other: $Other| $left, $right);
    };
    ($($method:ident)*: |$this:ident, $other:ident: $Other:ty| $left:expr, $right:expr) => {$(
        fn $method(&self, $other: &$Other) -> bool {
            let $this = self;
            PartialOrd::$method(&$left, &$right)
        }
    )*};
}

/// `PartialEq` by hand, as std has it, so that a constant of the type is no pattern.
macro_rules! equal_by {
    ($t:ty: $($field:tt)*) => {
        impl PartialEq for $t {
            fn eq(&self, _other: &Self) -> bool {
                true $(&& self.$field == _other.$field)*
            }
        }
    };
}

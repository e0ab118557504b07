//! What `HashSet` and `BTreeSet` share. Each is a field `map` whose values are `()`.

/// The methods that look a value up, for a borrowed form `Q` with these bounds.
macro_rules! set_lookups {
    ($($bounds:tt)*) => {
        pub fn contains<Q: ?Sized>(&self, value: &Q) -> bool where $($bounds)* {
            self.map.contains_key(value)
        }
        pub fn get<Q: ?Sized>(&self, value: &Q) -> Option<&T> where $($bounds)* {
            Some(self.map.get_key_value(value)?.0)
        }
        pub fn remove<Q: ?Sized>(&mut self, value: &Q) -> bool where $($bounds)* {
            self.map.remove(value).is_some()
        }
        pub fn take<Q: ?Sized>(&mut self, value: &Q) -> Option<T> where $($bounds)* {
            Some(self.map.remove_entry(value)?.0)
        }
    };
}

/// What both sets build on their `difference`, `intersection`, `union` and `symmetric_difference`.
macro_rules! set_operations {
    ($Set:ident<T $(, $S:ident)?> where $($bounds:tt)*) => {
        set_operations!(Difference difference, Sub sub, $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(Intersection intersection, BitAnd bitand, $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(Union union, BitOr bitor, $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(SymmetricDifference symmetric_difference, BitXor bitxor,
            $Set<T $(, $S)?> where $($bounds)*);

        impl<T $(, $S)?> $Set<T $(, $S)?> where $($bounds)* {
            pub fn is_disjoint(&self, other: &Self) -> bool {
                !self.entries().any(|(item, _)| other.contains(item))
            }
            pub fn is_subset(&self, other: &Self) -> bool {
                self.len() <= other.len() && self.entries().all(|(item, _)| other.contains(item))
            }
            pub fn is_superset(&self, other: &Self) -> bool {
                other.is_subset(self)
            }
            pub fn insert(&mut self, value: T) -> bool {
                self.map.insert(value, ()).is_none()
            }
            pub fn replace(&mut self, value: T) -> Option<T> {
                self.map.replace_key(value, ())
            }
        }
    };
    (
        $Iter:ident $method:ident, $Op:ident $op:ident,
        $Set:ident<T $(, $S:ident)?> where $($bounds:tt)*
    ) => {
        impl<T $(, $S)?> crate::iter::FusedIterator for $Iter<'_, T $(, $S)?> where $($bounds)* {}

        impl<T: Clone $(, $S: Default)?> crate::ops::$Op<&$Set<T $(, $S)?>> for &$Set<T $(, $S)?>
        where
            $($bounds)*
        {
            type Output = $Set<T $(, $S)?>;
            fn $op(self, rhs: &$Set<T $(, $S)?>) -> $Set<T $(, $S)?> {
                self.$method(rhs).cloned().collect()
            }
        }
    };
}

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

/// The operations on two sets. They find their items at once, and `arranged` puts them in order.
macro_rules! set_operations {
    ($Set:ident<T $(, $S:ident)?> where $($bounds:tt)*) => {
        set_operations!(Difference difference, Sub sub, |left, right| left.without(right),
            $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(Intersection intersection, BitAnd bitand,
            |left, right| left.iter().filter(|item| right.contains::<T>(item)).collect(),
            $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(Union union, BitOr bitor,
            |left, right| arranged(left.iter().chain(right.without(left)).collect()),
            $Set<T $(, $S)?> where $($bounds)*);
        set_operations!(SymmetricDifference symmetric_difference, BitXor bitxor,
            |left, right| arranged([left.without(right), right.without(left)].concat()),
            $Set<T $(, $S)?> where $($bounds)*);

        impl<T $(, $S)?> $Set<T $(, $S)?> where $($bounds)* {
            fn without(&self, other: &Self) -> Vec<&T> {
                self.iter().filter(|item| !other.contains::<T>(item)).collect()
            }
            pub fn is_disjoint(&self, other: &Self) -> bool {
                !self.entries().any(|(item, _)| other.contains(item))
            }
            pub fn is_subset(&self, other: &Self) -> bool {
                self.entries().all(|(item, _)| other.contains(item))
            }
            pub fn is_superset(&self, other: &Self) -> bool {
                other.is_subset(self)
            }
            pub fn insert(&mut self, value: T) -> bool {
                self.map.insert(value, ()).is_none()
            }
            pub fn replace(&mut self, value: T) -> Option<T> {
                let old = self.take(&value);
                self.insert(value);
                old
            }
        }
    };
    (
        $Iter:ident $method:ident, $Op:ident $op:ident, |$left:ident, $right:ident| $items:expr,
        $Set:ident<T $(, $S:ident)?> where $($bounds:tt)*
    ) => {
        pub struct $Iter<'a, T: 'a $(, $S: 'a)?> {
            inner: crate::vec::IntoIter<&'a T>,
            borrow: PhantomData<&'a $Set<T $(, $S)?>>,
        }

        mapped_iterator!(forward ['a, T $(, $S)?] $Iter<'a, T $(, $S)?> => &'a T, |item| item);
        debug_as_list!([T: Debug $(, $S)?] $Iter<'_, T $(, $S)?>, |iter| iter.inner.clone());

        impl<T $(, $S)?> $Set<T $(, $S)?> where $($bounds)* {
            pub fn $method<'a>(&'a self, other: &'a Self) -> $Iter<'a, T $(, $S)?> {
                let ($left, $right) = (self, other);
                let items: Vec<&'a T> = $items;
                $Iter { inner: items.into_iter(), borrow: PhantomData }
            }
        }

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

use crate::cmp::Ordering::{self, Equal};
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{Hash, Hasher};

impl PartialEq for () {
    fn eq(&self, _other: &()) -> bool {
        true
    }
}
impl Eq for () {}
impl PartialOrd for () {
    fn partial_cmp(&self, _other: &()) -> Option<Ordering> {
        Some(Equal)
    }
}
impl Ord for () {
    fn cmp(&self, _other: &()) -> Ordering {
        Equal
    }
}
impl Default for () {
    fn default() {}
}
impl Hash for () {
    fn hash<H: Hasher>(&self, _state: &mut H) {}
}
impl Debug for () {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad("()")
    }
}
impl FromIterator<()> for () {
    fn from_iter<I: IntoIterator<Item = ()>>(iter: I) {
        iter.into_iter().for_each(|()| {})
    }
}
impl Extend<()> for () {
    fn extend<I: IntoIterator<Item = ()>>(&mut self, iter: I) {
        iter.into_iter().for_each(|()| {})
    }
}

/// The last items are asked the operator itself, and those before them `partial_cmp`.
macro_rules! tuple_operators {
    ($($method:ident)*: $indices:tt) => {$(
        fn $method(&self, other: &Self) -> bool {
            tuple_operators!(@ $method self other $indices)
        }
    )*};
    (@ $method:ident $a:ident $b:ident [$last:tt]) => {
        PartialOrd::$method(&$a.$last, &$b.$last)
    };
    (@ $method:ident $a:ident $b:ident [$first:tt $($rest:tt)+]) => {
        match PartialOrd::partial_cmp(&$a.$first, &$b.$first) {
            Some(Equal) => tuple_operators!(@ $method $a $b [$($rest)+]),
            Some(order) => (order as i8).$method(&0),
            None => false,
        }
    };
}

macro_rules! tuple {
    ($($T:ident $index:tt)*) => {
        impl<$($T: PartialEq),*> PartialEq for ($($T,)*) {
            fn eq(&self, other: &Self) -> bool {
                $(self.$index == other.$index)&&*
            }
            fn ne(&self, other: &Self) -> bool {
                $(self.$index != other.$index)||*
            }
        }
        impl<$($T: Eq),*> Eq for ($($T,)*) {}
        impl<$($T: PartialOrd),*> PartialOrd for ($($T,)*) {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                $(match $T::partial_cmp(&self.$index, &other.$index) {
                    Some(Equal) => {}
                    order => return order,
                })*
                Some(Equal)
            }
            tuple_operators!(lt le gt ge: [$($index)*]);
        }
        impl<$($T: Ord),*> Ord for ($($T,)*) {
            fn cmp(&self, other: &Self) -> Ordering {
                $(match $T::cmp(&self.$index, &other.$index) {
                    Equal => {}
                    order => return order,
                })*
                Equal
            }
        }
        impl<$($T: Default),*> Default for ($($T,)*) {
            fn default() -> Self {
                ($($T::default(),)*)
            }
        }
        impl<$($T: Hash),*> Hash for ($($T,)*) {
            fn hash<S: Hasher>(&self, state: &mut S) {
                $($T::hash(&self.$index, state);)*
            }
        }
        impl<$($T: Debug),*> Debug for ($($T,)*) {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_tuple("")$(.field(&self.$index))*.finish()
            }
        }
    };
}

tuple!(A 0);
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);
tuple!(A 0 B 1 C 2 D 3 E 4);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

impl<A, B, ExtendA: Extend<A>, ExtendB: Extend<B>> Extend<(A, B)> for (ExtendA, ExtendB) {
    fn extend<I: IntoIterator<Item = (A, B)>>(&mut self, iter: I) {
        let iter = iter.into_iter();
        let expected = iter.size_hint().0;
        if expected > 0 {
            <Self as Extend<(A, B)>>::expect_items(self, expected);
        }
        iter.for_each(|(left, right)| {
            self.0.extend(Some(left));
            self.1.extend(Some(right));
        })
    }
    fn expect_items(&mut self, count: usize) {
        self.0.expect_items(count);
        self.1.expect_items(count);
    }
}

impl<A, B, FromA: Default + Extend<A>, FromB: Default + Extend<B>> FromIterator<(A, B)>
    for (FromA, FromB)
{
    fn from_iter<I: IntoIterator<Item = (A, B)>>(iter: I) -> Self {
        let mut pair = (FromA::default(), FromB::default());
        <Self as Extend<(A, B)>>::extend(&mut pair, iter);
        pair
    }
}

macro_rules! array_conversions {
    ($len:literal: $($item:ident $T:ident)*) => {
        impl<T> From<[T; $len]> for ($($T,)*) {
            fn from([$($item),*]: [T; $len]) -> Self {
                ($($item,)*)
            }
        }
        impl<T> From<($($T,)*)> for [T; $len] {
            fn from(($($item,)*): ($($T,)*)) -> Self {
                [$($item),*]
            }
        }
    };
}

array_conversions!(1: a T);
array_conversions!(2: a T b T);
array_conversions!(3: a T b T c T);
array_conversions!(4: a T b T c T d T);

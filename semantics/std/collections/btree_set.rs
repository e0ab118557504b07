use super::btree_map::{self, BTreeMap};
use crate::borrow::Borrow;
use crate::cmp::Ordering::Equal;
use crate::fmt::{self, Debug, Formatter};
use crate::iter::Peekable;
use crate::ops::RangeBounds;

#[derive(Clone)]
pub struct BTreeSet<T> {
    map: BTreeMap<T, ()>,
}

pub struct Iter<'a, T: 'a> {
    inner: btree_map::Iter<'a, T, ()>,
}
pub struct IntoIter<T> {
    inner: btree_map::IntoIter<T, ()>,
}
pub struct Range<'a, T: 'a> {
    inner: btree_map::Range<'a, T, ()>,
}

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |(item, _)| item, { from_ends!(all); });
mapped_iterator!([T] IntoIter<T> => T, |(item, _)| item);
mapped_iterator!(reversible ['a, T] Range<'a, T> => &'a T, |(item, _)| item, { from_ends!(all); });
clone_inner!([T] Iter<'_, T>);
clone_inner!([T] Range<'_, T>);
default_inner!([T] Iter<'_, T>, [T] IntoIter<T>, [T] Range<'_, T>);
debug_unmodelled!([T: Debug] Iter<'_, T>, [T: Debug] IntoIter<T>, [T: Debug] Range<'_, T>);

impl<T> BTreeSet<T> {
    set_lookups!(T: Borrow<Q> + Ord, Q: Ord);
    pub const fn new() -> BTreeSet<T> {
        BTreeSet { map: BTreeMap::new() }
    }
    pub fn len(&self) -> usize {
        self.map.len()
    }
    pub fn is_empty(&self) -> bool {
        self.map.is_empty()
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { inner: self.map.iter() }
    }
    pub fn clear(&mut self) {
        self.map.clear()
    }
    pub fn range<K: ?Sized + Ord, R: RangeBounds<K>>(&self, range: R) -> Range<'_, T>
    where
        T: Borrow<K> + Ord,
    {
        Range { inner: self.map.named_range(range, "BTreeSet") }
    }
    pub fn first(&self) -> Option<&T>
    where
        T: Ord,
    {
        self.iter().next()
    }
    pub fn last(&self) -> Option<&T>
    where
        T: Ord,
    {
        self.iter().next_back()
    }
    pub fn pop_first(&mut self) -> Option<T>
    where
        T: Ord,
    {
        Some(self.map.pop_first()?.0)
    }
    pub fn pop_last(&mut self) -> Option<T>
    where
        T: Ord,
    {
        Some(self.map.pop_last()?.0)
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F)
    where
        T: Ord,
    {
        self.map.retain(|item, _| f(item))
    }
    pub fn append(&mut self, other: &mut Self)
    where
        T: Ord,
    {
        self.map.append(&mut other.map)
    }
    pub fn split_off<Q: ?Sized + Ord>(&mut self, value: &Q) -> Self
    where
        T: Borrow<Q> + Ord,
    {
        BTreeSet { map: self.map.split_off(value) }
    }
    fn entries(&self) -> btree_map::Iter<'_, T, ()> {
        super::show_comparisons::<T>();
        self.map.iter()
    }
}

/// Walks two sets in step.
struct Merge<'a, T: 'a> {
    left: Peekable<Iter<'a, T>>,
    right: Peekable<Iter<'a, T>>,
}

impl<'a, T: Ord> Merge<'a, T> {
    fn new(left: &'a BTreeSet<T>, right: &'a BTreeSet<T>) -> Self {
        Merge { left: left.iter().peekable(), right: right.iter().peekable() }
    }
    /// The least item, in the place of each set that has it.
    fn next(&mut self) -> (Option<&'a T>, Option<&'a T>) {
        let order = match (self.left.peek(), self.right.peek()) {
            (Some(a), Some(b)) => T::cmp(a, b),
            _ => Equal,
        };
        (self.left.next_if(|_| order.is_le()), self.right.next_if(|_| order.is_ge()))
    }
}

impl<T> Clone for Merge<'_, T> {
    fn clone(&self) -> Self {
        Merge { left: self.left.clone(), right: self.right.clone() }
    }
}

/// `$pick` is the item to yield, if any, of the next pair. `$hint` bounds their number.
macro_rules! merging {
    ($Iter:ident $method:ident, |$a:ident, $b:ident| $pick:expr, $hint:expr) => {
        #[own_layout]
        pub struct $Iter<'a, T: 'a> {
            inner: Merge<'a, T>,
        }

        impl<T: Ord> BTreeSet<T> {
            pub fn $method<'a>(&'a self, other: &'a Self) -> $Iter<'a, T> {
                super::show_comparisons::<T>();
                $Iter { inner: Merge::new(self, other) }
            }
        }

        impl<'a, T: Ord> Iterator for $Iter<'a, T> {
            type Item = &'a T;
            fn next(&mut self) -> Option<&'a T> {
                loop {
                    let ($a, $b) = self.inner.next();
                    $a.or($b)?;
                    if let Some(item) = $pick {
                        return Some(item);
                    }
                }
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                let ($a, $b) = (self.inner.left.len(), self.inner.right.len());
                $hint
            }
        }

        clone_inner!([T] $Iter<'_, T>);
        debug_unmodelled!([T: Debug] $Iter<'_, T>);
    };
}

merging!(Union union, |a, b| a.or(b), (a.max(b), Some(a + b)));
merging!(SymmetricDifference symmetric_difference, |a, b| a.xor(b), (0, Some(a + b)));
merging!(Difference difference, |a, b| a.filter(|_| b.is_none()), (a.saturating_sub(b), Some(a)));

#[own_layout]
pub struct Intersection<'a, T: 'a> {
    items: Iter<'a, T>,
    other: &'a BTreeSet<T>,
}

impl<T: Ord> BTreeSet<T> {
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T> {
        super::show_comparisons::<T>();
        Intersection { items: self.iter(), other }
    }
}

impl<'a, T: Ord> Iterator for Intersection<'a, T> {
    type Item = &'a T;
    fn next(&mut self) -> Option<&'a T> {
        let other = self.other;
        self.items.find(|item| other.contains::<T>(item))
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.items.len().min(self.other.len())))
    }
}

impl<T> Clone for Intersection<'_, T> {
    fn clone(&self) -> Self {
        Intersection { items: self.items.clone(), other: self.other }
    }
}

debug_unmodelled!([T: Debug] Intersection<'_, T>);

set_operations!(BTreeSet<T> where T: Ord);
order_by_items!(BTreeSet<T>);
collects_items!(BTreeSet<T: Ord>);

impl<T: PartialEq> PartialEq for BTreeSet<T> {
    fn eq(&self, other: &Self) -> bool {
        self.map == other.map
    }
}
impl<T: Ord> Extend<T> for BTreeSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        iter.into_iter().for_each(|item| {
            self.insert(item);
        })
    }
}

impl<T: Debug> Debug for BTreeSet<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
impl<T: Ord> FromIterator<T> for BTreeSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut items = Vec::from_iter(iter);
        items.sort();
        BTreeSet { map: BTreeMap::from_sorted(items.into_iter().map(|item| (item, ()))) }
    }
}
impl<T> IntoIterator for BTreeSet<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self.map.into_iter() }
    }
}

into_iterator!(['a, T] &'a BTreeSet<T> => Iter<'a, T>, &'a T, iter);

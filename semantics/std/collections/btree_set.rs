use super::btree_map::{self, BTreeMap};
use crate::borrow::Borrow;
use crate::fmt::{self, Debug, Formatter};
use crate::marker::PhantomData;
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

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |(item, _)| item);
mapped_iterator!([T] IntoIter<T> => T, |(item, _)| item);
mapped_iterator!(reversible ['a, T] Range<'a, T> => &'a T, |(item, _)| item);
clone_inner!([T] Iter<'_, T>);
clone_inner!([T] Range<'_, T>);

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
        self.map.iter()
    }
}

fn arranged<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

set_operations!(BTreeSet<T> where T: Ord);
compare_by_items!(BTreeSet<T>);
collects_by!(insert for BTreeSet<T: Ord>);

impl<T: Debug> Debug for BTreeSet<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
impl<T: Ord> FromIterator<T> for BTreeSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        BTreeSet { map: iter.into_iter().map(|item| (item, ())).collect() }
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

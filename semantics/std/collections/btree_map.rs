//! A sorted vector, which is the quickest tree at the sizes that snippets reach.

use super::slots::{self, Cursor, Slot, FULL};
use crate::borrow::Borrow;
use crate::cmp::Ordering::{Equal, Greater, Less};
use crate::fmt::{self, Debug, Formatter};
use crate::marker::PhantomData;
use crate::ops::Bound::{Excluded, Included, Unbounded};
use crate::ops::{Index, RangeBounds};

#[derive(Clone)]
struct Table<K, V> {
    slots: Vec<Slot<K, V>>,
}

impl<K, V> Table<K, V> {
    fn at(&self, index: usize) -> *mut Slot<K, V> {
        self.slots.buffer.at(index)
    }
    fn cursor(&self) -> Cursor<K, V> {
        Cursor::new(&self.slots, 0, self.slots.len, self.slots.len)
    }
    fn insert_at(&mut self, index: usize, slot: Slot<K, V>) {
        self.slots.insert(index, slot)
    }
    fn remove_at(&mut self, index: usize) -> (K, V) {
        self.slots.remove(index).entry.unwrap()
    }

    fn search<Q: ?Sized + Ord>(&self, key: &Q) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let (mut low, mut high) = (0, self.slots.len);
        while low < high {
            let mid = (low + high) / 2;
            match Q::cmp(key, <K as Borrow<Q>>::borrow(slots::key::<K, V>(self.at(mid)))) {
                Less => high = mid,
                Equal => return Ok(mid),
                Greater => low = mid + 1,
            }
        }
        Err(low)
    }

    /// The first index whose key is at least `key`, or above it if `after`.
    fn boundary<Q: ?Sized + Ord>(&self, key: &Q, after: bool) -> usize
    where
        K: Borrow<Q>,
    {
        match self.search(key) {
            Ok(index) => index + after as usize,
            Err(index) => index,
        }
    }
}

#[derive(Clone)]
pub struct BTreeMap<K, V> {
    table: Table<K, V>,
}

pub enum Entry<'a, K: 'a, V: 'a> {
    Vacant(VacantEntry<'a, K, V>),
    Occupied(OccupiedEntry<'a, K, V>),
}

map_iterators!();
map_entries!(Ord);

pub struct Range<'a, K: 'a, V: 'a> {
    inner: Iter<'a, K, V>,
}
pub struct RangeMut<'a, K: 'a, V: 'a> {
    inner: IterMut<'a, K, V>,
}

mapped_iterator!(reversible ['a, K, V] Range<'a, K, V> => (&'a K, &'a V), |entry| entry);
mapped_iterator!(reversible ['a, K, V] RangeMut<'a, K, V> => (&'a K, &'a mut V), |entry| entry);
clone_inner!([K, V] Range<'_, K, V>);

impl<K, V> BTreeMap<K, V> {
    map_methods!();
    map_lookups!(K: Borrow<Q> + Ord, Q: Ord);

    pub const fn new() -> BTreeMap<K, V> {
        BTreeMap { table: Table { slots: Vec::new() } }
    }
    pub fn len(&self) -> usize {
        self.table.slots.len
    }
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
    pub fn clear(&mut self) {
        *self = BTreeMap::new();
    }
    fn find<Q: ?Sized + Ord>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.table.search(key).ok()
    }
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V>
    where
        K: Ord,
    {
        let table = &mut self.table;
        match table.search::<K>(&key) {
            Ok(index) => Entry::Occupied(OccupiedEntry { table, index }),
            Err(index) => Entry::Vacant(VacantEntry { table, index, state: FULL, key }),
        }
    }
    pub fn insert(&mut self, key: K, value: V) -> Option<V>
    where
        K: Ord,
    {
        self.entry(key).replace(value)
    }
    pub fn first_key_value(&self) -> Option<(&K, &V)>
    where
        K: Ord,
    {
        self.iter().next()
    }
    pub fn last_key_value(&self) -> Option<(&K, &V)>
    where
        K: Ord,
    {
        self.iter().next_back()
    }
    pub fn first_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>>
    where
        K: Ord,
    {
        if self.is_empty() {
            return None;
        }
        Some(OccupiedEntry { table: &mut self.table, index: 0 })
    }
    pub fn last_entry(&mut self) -> Option<OccupiedEntry<'_, K, V>>
    where
        K: Ord,
    {
        Some(OccupiedEntry { index: self.len().checked_sub(1)?, table: &mut self.table })
    }
    pub fn pop_first(&mut self) -> Option<(K, V)>
    where
        K: Ord,
    {
        Some(self.first_entry()?.remove_entry())
    }
    pub fn pop_last(&mut self) -> Option<(K, V)>
    where
        K: Ord,
    {
        Some(self.last_entry()?.remove_entry())
    }
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut f: F)
    where
        K: Ord,
    {
        self.table.slots.retain_mut(|slot| {
            let (key, value) = slots::pair_mut::<K, V>(slot);
            f(key, value)
        })
    }
    pub fn append(&mut self, other: &mut Self)
    where
        K: Ord,
    {
        self.extend(crate::mem::take(other))
    }
    pub fn split_off<Q: ?Sized + Ord>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        let at = self.table.boundary(key, false);
        BTreeMap { table: Table { slots: self.table.slots.split_off(at) } }
    }
    pub fn range<T: ?Sized + Ord, R: RangeBounds<T>>(&self, range: R) -> Range<'_, K, V>
    where
        K: Borrow<T> + Ord,
    {
        self.named_range(range, "BTreeMap")
    }
    pub fn range_mut<T: ?Sized + Ord, R: RangeBounds<T>>(&mut self, range: R) -> RangeMut<'_, K, V>
    where
        K: Borrow<T> + Ord,
    {
        RangeMut { inner: IterMut { inner: self.range(range).inner.inner, borrow: PhantomData } }
    }

    pub(super) fn named_range<T: ?Sized + Ord, R: RangeBounds<T>>(
        &self,
        range: R,
        name: &str,
    ) -> Range<'_, K, V>
    where
        K: Borrow<T>,
    {
        let (table, bounds) = (&self.table, (range.start_bound(), range.end_bound()));
        match bounds {
            _ if table.slots.capacity() == 0 => {}
            (Excluded(start), Excluded(end)) if *start == *end => {
                panic!("range start and end are equal and excluded in {name}")
            }
            (Included(start) | Excluded(start), Included(end) | Excluded(end)) if *start > *end => {
                panic!("range start is greater than range end in {name}")
            }
            _ => {}
        }
        let start = match bounds.0 {
            Included(key) => table.boundary(key, false),
            Excluded(key) => table.boundary(key, true),
            Unbounded => 0,
        };
        let end = match bounds.1 {
            Included(key) => table.boundary(key, true),
            Excluded(key) => table.boundary(key, false),
            Unbounded => self.len(),
        };
        Range {
            inner: Iter {
                inner: Cursor::new(&table.slots, start, end, end.saturating_sub(start)),
                borrow: PhantomData,
            },
        }
    }
}

compare_by_items!(BTreeMap<K, V>);

impl<K, V> Default for BTreeMap<K, V> {
    fn default() -> Self {
        BTreeMap::new()
    }
}
impl<K: Debug, V: Debug> Debug for BTreeMap<K, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
impl<K: Ord + Borrow<Q>, Q: ?Sized + Ord, V> Index<&Q> for BTreeMap<K, V> {
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("no entry found for key")
    }
}
impl<K: Ord, V> Extend<(K, V)> for BTreeMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, iter: I) {
        for (key, value) in iter {
            self.insert(key, value);
        }
    }
}
impl<'a, K: Ord + Copy, V: Copy> Extend<(&'a K, &'a V)> for BTreeMap<K, V> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, iter: I) {
        for (key, value) in iter {
            self.insert(*key, *value);
        }
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for BTreeMap<K, V> {
    /// Unlike `insert`, it keeps the last of equal keys.
    fn from_iter<I: IntoIterator<Item = (K, V)>>(iter: I) -> Self {
        let mut map = BTreeMap::<K, V>::new();
        for (key, value) in iter {
            map.remove_entry::<K>(&key);
            map.insert(key, value);
        }
        map
    }
}

impl<K: Ord, V, const N: usize> From<[(K, V); N]> for BTreeMap<K, V> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

into_iterator!([K, V] BTreeMap<K, V> => IntoIter<K, V>, (K, V), into_entries);
into_iterator!(['a, K, V] &'a BTreeMap<K, V> => Iter<'a, K, V>, (&'a K, &'a V), iter);
into_iterator!(['a, K, V] &'a mut BTreeMap<K, V>
    => IterMut<'a, K, V>, (&'a K, &'a mut V), iter_mut);

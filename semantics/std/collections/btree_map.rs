//! A sorted vector, which is the quickest tree at the sizes that snippets reach. Until it outgrows
//! one of std's nodes it is searched and borrowed as that node is.

use super::slots::{self, Cursor, Slot, FULL};
use crate::borrow::Borrow;
use crate::cmp::Ordering::{Equal, Greater, Less};
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics::slice_from_raw_parts;
use crate::marker::PhantomData;
use crate::ops::Bound::{Excluded, Included, Unbounded};
use crate::ops::{Index, RangeBounds};

const NODE_CAPACITY: usize = 11;

#[spare_values(0)]
struct Table<K, V> {
    slots: Vec<Slot<K, V>>,
}

holds_by_pointer!([K, V] Table<K, V>);

impl<K: Clone, V: Clone> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        let mut table = Table::new();
        for slot in &self.slots {
            table.insert_at(table.slots.len, slot.clone());
        }
        table
    }
}

impl<K, V> Table<K, V> {
    const fn new() -> Self {
        Table { slots: Vec::new() }
    }
    fn is_one_node(&self) -> bool {
        self.slots.capacity() <= NODE_CAPACITY
    }
    /// The slots that std borrows to reach the one at `index`, and its place among them.
    fn node(&self, index: usize) -> (*mut [Slot<K, V>], usize) {
        if self.is_one_node() {
            (slice_from_raw_parts(self.at(0), self.slots.len), index)
        } else {
            (slice_from_raw_parts(self.at(index), 1), 0)
        }
    }
    fn at_mut(&self, index: usize) -> *mut Slot<K, V> {
        let (node, index) = self.node(index);
        let node = unsafe { &mut *node };
        &raw mut node[index]
    }
    fn borrow_node(&self) {
        if self.is_one_node() {
            self.slots.as_slice();
        }
    }
    fn shared_cursor(&self) -> Cursor<K, V> {
        self.borrow_node();
        self.cursor()
    }
    fn at(&self, index: usize) -> *mut Slot<K, V> {
        self.slots.buffer.at(index)
    }
    fn cursor(&self) -> Cursor<K, V> {
        Cursor::new(&self.slots, 0, self.slots.len, self.slots.len)
    }
    fn insert_at(&mut self, index: usize, slot: Slot<K, V>) {
        if self.slots.len == 0 {
            self.slots.reserve_exact(NODE_CAPACITY);
        }
        self.slots.insert(index, slot)
    }
    fn remove_at(&mut self, index: usize) -> (K, V) {
        self.slots.remove(index).entry.unwrap()
    }

    fn search<Q: ?Sized + Ord>(&self, key: &Q, mut low: usize) -> Result<usize, usize>
    where
        K: Borrow<Q>,
    {
        let mut high = self.slots.len;
        let in_order = self.is_one_node();
        self.borrow_node();
        if !in_order {
            super::show_comparisons::<Q>();
        }
        while low < high {
            let mid = if in_order { low } else { (low + high) / 2 };
            match Q::cmp(key, <K as Borrow<Q>>::borrow(slots::key::<K, V>(self.at(mid)))) {
                Less => high = mid,
                Equal => return Ok(mid),
                Greater => low = mid + 1,
            }
        }
        Err(low)
    }

    /// The first index, `from` on, whose key is at least `key`, or above it if `after`.
    fn boundary<Q: ?Sized + Ord>(&self, key: &Q, from: usize, after: bool) -> usize
    where
        K: Borrow<Q>,
    {
        match self.search(key, from) {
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

map_iterators!(
    &'a mut (K, V),
    {
        from_ends!(all);
    },
    {
        from_ends!(last next_back);
    }
);

// Unlike the map, it needs its items alive when it drops.
impl<K, V> Drop for IntoIter<K, V> {
    fn drop(&mut self) {}
}

map_entries!(Ord);

pub struct Range<'a, K: 'a, V: 'a> {
    inner: Iter<'a, K, V>,
}
pub struct RangeMut<'a, K: 'a, V: 'a> {
    inner: IterMut<'a, K, V>,
}

mapped_iterator!(reversible ['a, K, V] Range<'a, K, V> => (&'a K, &'a V),
    |entry| entry, { from_ends!(all); });
mapped_iterator!(reversible ['a, K, V] RangeMut<'a, K, V> => (&'a K, &'a mut V),
    |entry| entry, { from_ends!(all); });
clone_inner!([K, V] Range<'_, K, V>);
default_inner!([K, V] Range<'_, K, V>, [K, V] RangeMut<'_, K, V>);
debug_as_list!([K: Debug, V: Debug] Range<'_, K, V>, |range| range.clone());
debug_unmodelled!([K: Debug, V: Debug] RangeMut<'_, K, V>);

impl<K, V> BTreeMap<K, V> {
    map_methods!();
    map_lookups!(K: Borrow<Q> + Ord, Q: Ord);

    pub const fn new() -> BTreeMap<K, V> {
        BTreeMap { table: Table::new() }
    }
    pub fn len(&self) -> usize {
        self.table.slots.len
    }
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
    pub fn clear(&mut self) {
        drop(crate::mem::take(self))
    }
    fn find<Q: ?Sized + Ord>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.table.search(key, 0).ok()
    }
    fn find_to_remove<Q: ?Sized + Ord>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.find(key)
    }
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V>
    where
        K: Ord,
    {
        let table = &mut self.table;
        match table.search::<K>(&key, 0) {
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
    /// Puts `key` in the place of an equal one, or else inserts it with `value`.
    pub(super) fn replace_key(&mut self, key: K, value: V) -> Option<K>
    where
        K: Ord,
    {
        match self.table.search::<K>(&key, 0) {
            Ok(index) => Some(slots::replace_key(self.table.at_mut(index), key)),
            Err(index) => {
                self.table.insert_at(index, Slot { state: FULL, entry: Some((key, value)) });
                None
            }
        }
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
        if self.is_empty() {
            return crate::mem::swap(self, other);
        }
        if other.is_empty() {
            return;
        }
        let mut old = crate::mem::take(self).into_iter().peekable();
        let mut new = crate::mem::take(other).into_iter().peekable();
        loop {
            let order = match (old.peek(), new.peek()) {
                (Some(a), Some(b)) => K::cmp(&a.0, &b.0),
                (Some(_), None) => Less,
                _ => Greater,
            };
            let entry = match order {
                Less => old.next(),
                Greater => new.next(),
                Equal => old.next().zip(new.next()).map(|((key, _), (_, value))| (key, value)),
            };
            let Some(entry) = entry else { return };
            self.push(entry);
        }
    }
    /// Unlike `insert`, it keeps the last of equal keys.
    pub(super) fn from_sorted(entries: impl Iterator<Item = (K, V)>) -> Self
    where
        K: Ord,
    {
        let (mut map, mut entries) = (BTreeMap::new(), entries.peekable());
        while let Some(entry) = entries.next() {
            if entries.peek().is_none_or(|next| entry.0 != next.0) {
                map.push(entry);
            }
        }
        map
    }
    fn push(&mut self, entry: (K, V)) {
        self.table.insert_at(self.len(), Slot { state: FULL, entry: Some(entry) })
    }
    pub fn split_off<Q: ?Sized + Ord>(&mut self, key: &Q) -> Self
    where
        K: Borrow<Q> + Ord,
    {
        let at = self.table.boundary(key, 0, false);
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
            Included(key) => table.boundary(key, 0, false),
            Excluded(key) => table.boundary(key, 0, true),
            Unbounded => 0,
        };
        let end = match bounds.1 {
            Included(key) => table.boundary(key, start, true),
            Excluded(key) => table.boundary(key, start, false),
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

order_by_items!(BTreeMap<K, V>);

impl<K: PartialEq, V: PartialEq> PartialEq for BTreeMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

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
        iter.into_iter().for_each(|(key, value)| {
            self.insert(key, value);
        })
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
    fn from_iter<I: IntoIterator<Item = (K, V)>>(iter: I) -> Self {
        let mut entries = Vec::from_iter(iter);
        entries.sort_by(|a, b| K::cmp(&a.0, &b.0));
        BTreeMap::from_sorted(entries.into_iter())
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

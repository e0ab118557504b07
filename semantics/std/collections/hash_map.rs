//! Open addressing with linear probing.

pub use crate::hash::{DefaultHasher, RandomState};

use super::slots::{self, Cursor, Slot, EMPTY, FULL};
use crate::borrow::Borrow;
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{BuildHasher, Hash, Hasher};
use crate::intrinsics;
use crate::marker::PhantomData;
use crate::mem;
use crate::ops::Index;

/// `used` counts the slots that are not empty.
#[derive(Clone)]
struct Table<K, V> {
    slots: Vec<Slot<K, V>>,
    len: u32,
    used: u32,
}

/// How many entries fit in so many slots. The capacities are those that std reports.
fn capacity_of(slots: usize) -> usize {
    if slots < 8 {
        slots.saturating_sub(1)
    } else {
        slots / 8 * 7
    }
}

impl<K, V> Table<K, V> {
    const fn new() -> Self {
        Table { slots: Vec::new(), len: 0, used: 0 }
    }

    fn with_capacity(capacity: usize) -> Self {
        let mut table = Table::new();
        let mut count = if capacity == 0 { 0 } else { 4 };
        while capacity_of(count) < capacity {
            count = count.checked_mul(2).expect("Hash table capacity overflow");
        }
        table.slots.resize_with(count, || Slot { state: EMPTY, entry: None });
        table
    }
    fn capacity(&self) -> usize {
        capacity_of(self.slots.len)
    }
    fn at(&self, index: usize) -> *mut Slot<K, V> {
        self.slots.buffer.at(index)
    }
    fn unordered(&self) -> Cursor<K, V> {
        Cursor::new(&self.slots, 0, self.slots.len, self.len as usize)
    }
    fn cursor(&self) -> Cursor<K, V> {
        if self.len > 1 {
            intrinsics::unspecified("hash order");
        }
        self.unordered()
    }

    /// The slot with this state whose key `matches`, or else the empty one that ends the search.
    fn probe<F: FnMut(&K) -> bool>(&self, state: u64, mut matches: F) -> Result<usize, usize> {
        let mut index = (state >> 2) as usize;
        loop {
            index &= self.slots.len - 1;
            let slot = self.at(index);
            match unsafe { (*slot).state } {
                EMPTY => return Err(index),
                found if found == state && matches(slots::key::<K, V>(slot)) => return Ok(index),
                _ => index += 1,
            }
        }
    }
    fn insert_at(&mut self, index: usize, slot: Slot<K, V>) {
        intrinsics::write(self.at(index), slot);
        self.len += 1;
        self.used += 1;
    }
    fn remove_at(&mut self, index: usize) -> (K, V) {
        self.len -= 1;
        slots::take(self.at(index))
    }
    fn reserve(&mut self, more: usize) {
        if more > self.capacity() - self.used as usize {
            self.rebuild(more.saturating_add(self.len as usize).max(self.capacity()));
        }
    }
    fn rebuild(&mut self, capacity: usize) {
        let old = mem::replace(self, Table::with_capacity(capacity));
        for slot in old.unordered() {
            let state = unsafe { (*slot).state };
            let (Ok(index) | Err(index)) = self.probe(state, |_| false);
            self.insert_at(index, Slot { state, entry: Some(slots::take(slot)) });
        }
    }
}

#[derive(Clone)]
pub struct HashMap<K, V, S = RandomState> {
    hasher: S,
    table: Table<K, V>,
}

pub enum Entry<'a, K: 'a, V: 'a> {
    Occupied(OccupiedEntry<'a, K, V>),
    Vacant(VacantEntry<'a, K, V>),
}

map_iterators!(exact);
map_entries!(Sized);

pub struct Drain<'a, K: 'a, V: 'a> {
    inner: IntoIter<K, V>,
    borrow: PhantomData<&'a ()>,
}

impl<K, V> Drop for Drain<'_, K, V> {
    fn drop(&mut self) {}
}

mapped_iterator!(exact [K, V] Drain<'_, K, V> => (K, V), |entry| entry);

impl<K, V> HashMap<K, V, RandomState> {
    pub fn new() -> HashMap<K, V, RandomState> {
        HashMap::with_hasher(RandomState::new())
    }
    pub fn with_capacity(capacity: usize) -> HashMap<K, V, RandomState> {
        HashMap::with_capacity_and_hasher(capacity, RandomState::new())
    }
}

impl<K, V, S> HashMap<K, V, S> {
    map_methods!();
    pub const fn with_hasher(hash_builder: S) -> HashMap<K, V, S> {
        HashMap { hasher: hash_builder, table: Table::new() }
    }
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> HashMap<K, V, S> {
        HashMap { hasher, table: Table::with_capacity(capacity) }
    }
    pub fn hasher(&self) -> &S {
        &self.hasher
    }
    pub fn capacity(&self) -> usize {
        self.table.capacity()
    }
    pub fn len(&self) -> usize {
        self.table.len as usize
    }
    pub fn is_empty(&self) -> bool {
        self.table.len == 0
    }
    pub fn clear(&mut self) {
        self.table = Table::with_capacity(self.capacity());
    }
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        let capacity = self.capacity();
        let table = mem::replace(&mut self.table, Table::with_capacity(capacity));
        Drain {
            inner: IntoIter { inner: table.cursor(), _slots: table.slots },
            borrow: PhantomData,
        }
    }
    pub fn retain<F: FnMut(&K, &mut V) -> bool>(&mut self, mut f: F) {
        for slot in self.table.cursor() {
            let (key, value) = slots::pair_mut(slot);
            if !f(key, value) {
                self.table.len -= 1;
                slots::take(slot);
            }
        }
    }

    /// For callers whose result does not depend on the order.
    pub(super) fn unordered(&self) -> Iter<'_, K, V> {
        Iter { inner: self.table.unordered(), borrow: PhantomData }
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> HashMap<K, V, S> {
    map_lookups!(K: Borrow<Q>, Q: Hash + Eq);

    fn state_of<Q: ?Sized + Hash>(&self, key: &Q) -> u64 {
        let mut hasher = self.hasher.build_hasher();
        Q::hash(key, &mut hasher);
        hasher.finish_for_table().rotate_left(2) | FULL
    }
    fn find<Q: ?Sized + Hash + Eq>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        if self.table.len == 0 {
            return None;
        }
        self.table
            .probe(self.state_of(key), |stored| *key == *<K as Borrow<Q>>::borrow(stored))
            .ok()
    }
    pub fn reserve(&mut self, additional: usize) {
        self.table.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0)
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        if min_capacity < self.capacity() {
            self.table.rebuild(self.len().max(min_capacity));
        }
    }
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let state = self.state_of(&key);
        let table = &mut self.table;
        if table.len > 0 {
            if let Ok(index) = table.probe(state, |stored| key == *stored) {
                return Entry::Occupied(OccupiedEntry { table, index });
            }
        }
        table.reserve(1);
        let (Ok(index) | Err(index)) = table.probe(state, |_| false);
        Entry::Vacant(VacantEntry { table, index, state, key })
    }
    pub fn insert(&mut self, k: K, v: V) -> Option<V> {
        self.reserve(1);
        self.entry(k).replace(v)
    }
    pub fn get_disjoint_mut<Q: ?Sized + Hash + Eq, const N: usize>(
        &mut self,
        ks: [&Q; N],
    ) -> [Option<&mut V>; N]
    where
        K: Borrow<Q>,
    {
        let found = ks.map(|key| self.find(key));
        assert!(
            (0..N).all(|at| found[at].is_none() || !found[..at].contains(&found[at])),
            "duplicate keys found"
        );
        let table = &self.table;
        found.map(|index| Some(slots::pair_mut(table.at(index?)).1))
    }
}

impl<K, V, S: Default> Default for HashMap<K, V, S> {
    fn default() -> Self {
        HashMap::with_hasher(S::default())
    }
}
impl<K: Debug, V: Debug, S> Debug for HashMap<K, V, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<K: Eq + Hash, V: PartialEq, S: BuildHasher> PartialEq for HashMap<K, V, S> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self
                .unordered()
                .all(|(key, value)| other.get(key).is_some_and(|found| *value == *found))
    }
}
impl<K: Eq + Hash, V: Eq, S: BuildHasher> Eq for HashMap<K, V, S> {}

impl<K: Eq + Hash + Borrow<Q>, Q: ?Sized + Eq + Hash, V, S: BuildHasher> Index<&Q>
    for HashMap<K, V, S>
{
    type Output = V;
    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("no entry found for key")
    }
}

impl<K: Eq + Hash, V, S: BuildHasher> Extend<(K, V)> for HashMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, iter: I) {
        let iter = iter.into_iter();
        if self.is_empty() {
            self.reserve(iter.size_hint().0);
        }
        for (key, value) in iter {
            self.insert(key, value);
        }
    }
}

impl<'a, K: Eq + Hash + Copy, V: Copy, S: BuildHasher> Extend<(&'a K, &'a V)> for HashMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, iter: I) {
        for (key, value) in iter {
            self.insert(*key, *value);
        }
    }
}

impl<K: Eq + Hash, V, S: BuildHasher + Default> FromIterator<(K, V)> for HashMap<K, V, S> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(iter: I) -> Self {
        let mut map = Self::default();
        map.extend(iter);
        map
    }
}

impl<K: Eq + Hash, V, const N: usize> From<[(K, V); N]> for HashMap<K, V, RandomState> {
    fn from(entries: [(K, V); N]) -> Self {
        Self::from_iter(entries)
    }
}

into_iterator!([K, V, S] HashMap<K, V, S> => IntoIter<K, V>, (K, V), into_entries);
into_iterator!(['a, K, V, S] &'a HashMap<K, V, S> => Iter<'a, K, V>, (&'a K, &'a V), iter);
into_iterator!(['a, K, V, S] &'a mut HashMap<K, V, S>
    => IterMut<'a, K, V>, (&'a K, &'a mut V), iter_mut);

//! Open addressing with linear probing.

pub use crate::hash::{DefaultHasher, RandomState};

use super::slots::{self, Cursor, Slot, EMPTY, FULL, VACATED};
use crate::borrow::Borrow;
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{BuildHasher, Hash, Hasher};
use crate::intrinsics;
use crate::marker::PhantomData;
use crate::mem;
use crate::ops::Index;
use crate::ptr::NonNull;

/// `used` counts the slots that are not empty.
#[spare_values(1)]
struct Table<K, V> {
    slots: Vec<Slot<K, V>>,
    len: u32,
    used: u32,
}

unsafe impl<#[may_dangle] K, #[may_dangle] V> Drop for Table<K, V> {
    fn drop(&mut self) {
        self.show_order_if(intrinsics::drops_by_hand::<(K, V)>())
    }
}

impl<K: Clone, V: Clone> Clone for Table<K, V> {
    fn clone(&self) -> Self {
        self.show_order_if(intrinsics::clones_by_hand::<(K, V)>());
        Table { slots: self.slots.clone(), len: self.len, used: self.used }
    }
}

/// How many entries fit in so many slots. The capacities are those that std reports.
fn capacity_of(slots: usize) -> usize {
    if slots < 8 {
        slots.saturating_sub(1)
    } else {
        slots / 8 * 7
    }
}

fn slots_for<K, V>(capacity: usize) -> usize {
    // Small entries get more slots, as in std, whose control bytes come in groups of 16.
    let mut count = match intrinsics::size_of::<(K, V)>() {
        _ if capacity == 0 => 0,
        0..=1 => 16,
        2..=3 => 8,
        _ => 4,
    };
    while capacity_of(count) < capacity {
        count = count.checked_mul(2).expect("Hash table capacity overflow");
    }
    count
}

impl<K, V> Table<K, V> {
    const fn new() -> Self {
        Table { slots: Vec::new(), len: 0, used: 0 }
    }

    fn with_capacity(capacity: usize) -> Self {
        let mut table = Table::new();
        let count = slots_for::<K, V>(capacity);
        if intrinsics::tight_capacity() {
            table.slots.reserve_exact(count + capacity_of(count) - capacity);
        }
        table.slots.resize_with(count, || Slot { state: EMPTY, entry: None });
        table
    }
    /// Spare room in `slots` stands for entries that would fit, but that a tight table refuses.
    fn capacity(&self) -> usize {
        capacity_of(self.slots.len) - (self.slots.buffer.room() - self.slots.len)
    }
    fn at(&self, index: usize) -> *mut Slot<K, V> {
        self.slots.buffer.at(index)
    }
    fn unordered(&self) -> Cursor<K, V> {
        Cursor::new(&self.slots, 0, self.slots.len, self.len as usize)
    }
    fn at_mut(&self, index: usize) -> *mut Slot<K, V> {
        self.at(index)
    }
    fn show_order_if(&self, is_watched: bool) {
        if is_watched && self.len > 1 {
            intrinsics::unspecified("hash order");
        }
    }
    fn cursor(&self) -> Cursor<K, V> {
        self.show_order_if(true);
        self.unordered()
    }
    fn shared_cursor(&self) -> Cursor<K, V> {
        self.cursor()
    }

    /// The slot with this state whose key `matches`.
    fn probe<F: FnMut(&K) -> bool>(&self, state: u64, mut matches: F) -> Option<usize> {
        let (mut index, mut left) = ((state >> 2) as usize, self.slots.len);
        while left > 0 {
            index &= self.slots.len - 1;
            let slot = self.at(index);
            match unsafe { (*slot).state } {
                EMPTY => break,
                found if found == state && matches(slots::key::<K, V>(slot)) => return Some(index),
                _ => index += 1,
            }
            left -= 1;
        }
        None
    }
    fn vacancy(&self, state: u64) -> usize {
        let mut index = (state >> 2) as usize;
        loop {
            index &= self.slots.len - 1;
            if unsafe { (*self.at(index)).state } < FULL {
                return index;
            }
            index += 1;
        }
    }
    fn insert_at(&mut self, index: usize, slot: Slot<K, V>) {
        self.used += (unsafe { (*self.at(index)).state } != VACATED) as u32;
        self.len += 1;
        intrinsics::write(self.at(index), slot);
    }
    fn remove_at(&mut self, index: usize) -> (K, V) {
        self.len -= 1;
        slots::take(self.at(index))
    }
    /// Entries stay where they are while there is room. Only a large table, whose searches the
    /// vacated slots make slow, is ever renewed at the same size, as std's may be.
    fn lacks_room(&self, more: usize) -> bool {
        more > self.capacity() - self.len as usize
            || (self.used > 16 && self.used as usize == self.slots.len)
    }
    /// Moves the entries to new slots.
    fn rebuild(&mut self, capacity: usize) {
        let mut new = Table::<K, V>::with_capacity(capacity);
        for slot in self.unordered() {
            intrinsics::copy::<Slot<K, V>>(slot, new.at(new.vacancy(unsafe { (*slot).state })), 1);
        }
        (new.len, new.used) = (self.len, self.len);
        (self.len, self.slots.len) = (0, 0);
        *self = new;
    }
    /// Drops the entries, and keeps the slots.
    fn clear(&mut self) {
        self.show_order_if(intrinsics::drops_by_hand::<(K, V)>());
        let mut table = mem::replace(self, Table::new());
        for slot in &mut table.slots {
            *slot = Slot { state: EMPTY, entry: None };
        }
        (table.len, table.used) = (0, 0);
        *self = table;
    }
}

pub struct HashMap<K, V, S = RandomState> {
    hasher: S,
    table: Table<K, V>,
}

pub enum Entry<'a, K: 'a, V: 'a> {
    Occupied(OccupiedEntry<'a, K, V>),
    Vacant(VacantEntry<'a, K, V>),
}

map_iterators!((&'a K, &'a mut V), {}, {}, exact);
map_entries!(Sized);

/// Holds the map's slots, and gives them back empty when it drops.
struct Lent<'a, K, V> {
    table: Table<K, V>,
    home: NonNull<Table<K, V>>,
    borrow: PhantomData<&'a ()>,
}

unsafe impl<K: Send, V: Send> Send for Lent<'_, K, V> {}
unsafe impl<K: Sync, V: Sync> Sync for Lent<'_, K, V> {}
holds_by_pointer!([K, V] Lent<'_, K, V>);

impl<K, V> Drop for Lent<'_, K, V> {
    fn drop(&mut self) {
        self.table.clear();
        mem::swap(&mut self.table, unsafe { self.home.as_mut() })
    }
}

#[own_layout]
pub struct Drain<'a, K: 'a, V: 'a> {
    inner: Cursor<K, V>,
    _slots: Lent<'a, K, V>,
}

debug_unmodelled!([K: Debug, V: Debug] Drain<'_, K, V>);
mapped_iterator!(exact [K, V] Drain<'_, K, V> => (K, V), |slot| slots::take(slot));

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
        self.table.clear()
    }
    pub fn drain(&mut self) -> Drain<'_, K, V> {
        let table = mem::replace(&mut self.table, Table::new());
        let home = NonNull::from_mut(&mut self.table);
        Drain { inner: table.cursor(), _slots: Lent { table, home, borrow: PhantomData } }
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
        self.table.show_order_if(intrinsics::compares_by_hand::<(K, V)>());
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
            None
        } else {
            self.find_to_remove(key)
        }
    }
    fn find_to_remove<Q: ?Sized + Hash + Eq>(&self, key: &Q) -> Option<usize>
    where
        K: Borrow<Q>,
    {
        self.table.probe(self.state_of(key), |stored| *key == *<K as Borrow<Q>>::borrow(stored))
    }
    /// std hashes each key again, which only shows if the program's own code does the hashing.
    fn rebuild(&mut self, capacity: usize) {
        if intrinsics::compares_by_hand::<(K, S::Hasher)>() {
            for slot in self.table.cursor() {
                unsafe { (*slot).state = self.state_of(slots::key::<K, V>(slot)) }
            }
        }
        self.table.rebuild(capacity)
    }
    pub fn reserve(&mut self, additional: usize) {
        if self.table.lacks_room(additional) {
            self.rebuild(additional.saturating_add(self.len()).max(self.capacity()))
        }
    }
    pub fn shrink_to_fit(&mut self) {
        self.shrink_to(0)
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        let wanted = self.len().max(min_capacity);
        if wanted < self.capacity() && slots_for::<K, V>(wanted) < self.table.slots.len {
            self.rebuild(wanted);
        }
    }
    pub fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        let state = self.state_of(&key);
        self.entry_with(state, key)
    }
    fn entry_with(&mut self, state: u64, key: K) -> Entry<'_, K, V> {
        if let Some(index) = self.table.probe(state, |stored| key == *stored) {
            return Entry::Occupied(OccupiedEntry { table: &mut self.table, index });
        }
        self.reserve(1);
        Entry::Vacant(VacantEntry {
            index: self.table.vacancy(state),
            table: &mut self.table,
            state,
            key,
        })
    }
    pub fn insert(&mut self, k: K, v: V) -> Option<V> {
        let state = self.state_of(&k);
        self.reserve(1);
        self.entry_with(state, k).replace(v)
    }
    /// Puts `key` in the place of an equal one, or else inserts it with `value`.
    pub(super) fn replace_key(&mut self, key: K, value: V) -> Option<K> {
        let state = self.state_of(&key);
        self.reserve(1);
        if let Some(index) = self.table.probe(state, |stored| key == *stored) {
            return Some(slots::replace_key(self.table.at(index), key));
        }
        self.table.insert_at(self.table.vacancy(state), Slot { state, entry: Some((key, value)) });
        None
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

impl<K: Clone, V: Clone, S: Clone> Clone for HashMap<K, V, S> {
    fn clone(&self) -> Self {
        HashMap { hasher: self.hasher.clone(), table: self.table.clone() }
    }
    fn clone_from(&mut self, source: &Self) {
        self.clear();
        self.table = source.table.clone();
        self.hasher.clone_from(&source.hasher);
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
        <Self as Extend<(K, V)>>::expect_items(self, iter.size_hint().0);
        iter.for_each(|(key, value)| {
            self.insert(key, value);
        })
    }
    /// Half of the keys are taken to be there already, unless none is.
    fn expect_items(&mut self, count: usize) {
        self.reserve(if self.is_empty() { count } else { count.div_ceil(2) })
    }
}

impl<'a, K: Eq + Hash + Copy, V: Copy, S: BuildHasher> Extend<(&'a K, &'a V)> for HashMap<K, V, S> {
    fn extend<I: IntoIterator<Item = (&'a K, &'a V)>>(&mut self, iter: I) {
        self.extend(iter.into_iter().map(|(key, value)| (*key, *value)))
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

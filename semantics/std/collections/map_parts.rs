//! What `HashMap` and `BTreeMap` share. Each has a field `table` whose type, `Table`, has `slots`,
//! `new`, `at`, `at_mut`, `cursor`, `shared_cursor`, `insert_at` and `remove_at`.

/// In an `Iterator` impl: the methods that take one item from an end, since the items are sorted.
macro_rules! from_ends {
    ($($method:ident $next:ident $(where $Bound:ident)?),*) => {$(
        fn $method(mut self) -> Option<Self::Item> $(where Self::Item: $Bound)? {
            self.$next()
        }
    )*};
    (all) => {
        from_ends!(last next_back, min next where Ord, max next_back where Ord);
    };
}

/// `$kind` is `exact` for iterators that only go forward. `$Borrow` is what `IterMut` holds.
/// The iterators that yield keys get the methods `$keyed`, and those that yield values `$valued`.
macro_rules! map_iterators {
    ($Borrow:ty, $keyed:tt, $valued:tt $(, $kind:ident)?) => {
        #[own_layout]
        pub struct Iter<'a, K: 'a, V: 'a> {
            inner: Cursor<K, V>,
            borrow: PhantomData<(&'a K, &'a V)>,
        }
        #[own_layout]
        pub struct IterMut<'a, K: 'a, V: 'a> {
            inner: Cursor<K, V>,
            borrow: PhantomData<$Borrow>,
        }
        #[own_layout]
        pub struct IntoIter<K, V> { inner: Cursor<K, V>, _table: Table<K, V> }
        pub struct Keys<'a, K: 'a, V: 'a> { inner: Iter<'a, K, V> }
        pub struct Values<'a, K: 'a, V: 'a> { inner: Iter<'a, K, V> }
        pub struct ValuesMut<'a, K: 'a, V: 'a> { inner: IterMut<'a, K, V> }
        pub struct IntoKeys<K, V> { inner: IntoIter<K, V> }
        pub struct IntoValues<K, V> { inner: IntoIter<K, V> }

        mapped_iterator!($($kind)? ['a, K, V] Iter<'a, K, V> => (&'a K, &'a V),
            |slot| slots::pair::<K, V>(slot), $keyed);
        mapped_iterator!($($kind)? ['a, K, V] IterMut<'a, K, V> => (&'a K, &'a mut V),
            |slot| slots::pair_mut(slot), $keyed);
        mapped_iterator!($($kind)? [K, V] IntoIter<K, V> => (K, V), |slot| slots::take(slot));
        mapped_iterator!($($kind)? ['a, K, V] Keys<'a, K, V> => &'a K,
            |(key, _)| key, $keyed);
        mapped_iterator!($($kind)? ['a, K, V] Values<'a, K, V> => &'a V,
            |(_, value)| value, $valued);
        mapped_iterator!($($kind)? ['a, K, V] ValuesMut<'a, K, V> => &'a mut V,
            |(_, value)| value, $valued);
        mapped_iterator!($($kind)? [K, V] IntoKeys<K, V> => K,
            |(key, _)| key, $keyed);
        mapped_iterator!($($kind)? [K, V] IntoValues<K, V> => V,
            |(_, value)| value, $valued);

        impl<K, V> Clone for Iter<'_, K, V> {
            fn clone(&self) -> Self {
                Iter { inner: self.inner.clone(), borrow: PhantomData }
            }
        }
        unsafe impl<K: Send, V: Send> Send for IterMut<'_, K, V> {}
        impl<K, V> Default for Iter<'_, K, V> {
            fn default() -> Self {
                Iter { inner: Cursor::default(), borrow: PhantomData }
            }
        }
        impl<K, V> Default for IterMut<'_, K, V> {
            fn default() -> Self {
                IterMut { inner: Cursor::default(), borrow: PhantomData }
            }
        }
        impl<K, V> Default for IntoIter<K, V> {
            fn default() -> Self {
                IntoIter { inner: Cursor::default(), _table: Table::new() }
            }
        }
        default_inner!([K, V] Keys<'_, K, V>, [K, V] Values<'_, K, V>, [K, V] ValuesMut<'_, K, V>);
        default_inner!([K, V] IntoKeys<K, V>, [K, V] IntoValues<K, V>);
        debug_as_list!([K, V: Debug] ValuesMut<'_, K, V>,
            |iter| iter.inner.inner.clone().map(|slot| slots::pair::<K, V>(slot).1));
        debug_as_list!([K, V: Debug] IntoValues<K, V>,
            |iter| iter.inner.inner.clone().map(|slot| slots::pair::<K, V>(slot).1));
        debug_as_list!([K: Debug, V] IntoKeys<K, V>,
            |iter| iter.inner.inner.clone().map(|slot| slots::key::<K, V>(slot)));
        clone_inner!([K, V] Keys<'_, K, V>);
        clone_inner!([K, V] Values<'_, K, V>);
        debug_as_list!([K: Debug, V: Debug] Iter<'_, K, V>, |iter| iter.clone());
        debug_as_list!([K: Debug, V: Debug] IterMut<'_, K, V>,
            |iter| iter.inner.clone().map(|slot| slots::pair::<K, V>(slot)));
        debug_as_list!([K: Debug, V: Debug] IntoIter<K, V>,
            |iter| iter.inner.clone().map(|slot| slots::pair::<K, V>(slot)));
        debug_as_list!([K: Debug, V] Keys<'_, K, V>, |iter| iter.clone());
        debug_as_list!([K, V: Debug] Values<'_, K, V>, |iter| iter.clone());
    };
}

macro_rules! map_methods {
    () => {
        pub fn iter(&self) -> Iter<'_, K, V> {
            Iter { inner: self.table.shared_cursor(), borrow: PhantomData }
        }
        pub fn iter_mut(&mut self) -> IterMut<'_, K, V> {
            IterMut { inner: self.table.cursor(), borrow: PhantomData }
        }
        pub fn keys(&self) -> Keys<'_, K, V> {
            Keys { inner: self.iter() }
        }
        pub fn values(&self) -> Values<'_, K, V> {
            Values { inner: self.iter() }
        }
        pub fn values_mut(&mut self) -> ValuesMut<'_, K, V> {
            ValuesMut { inner: self.iter_mut() }
        }
        pub fn into_keys(self) -> IntoKeys<K, V> {
            IntoKeys { inner: self.into_entries() }
        }
        pub fn into_values(self) -> IntoValues<K, V> {
            IntoValues { inner: self.into_entries() }
        }
        fn into_entries(self) -> IntoIter<K, V> {
            IntoIter { inner: self.table.cursor(), _table: self.table }
        }
    };
}

/// The methods that look a key up with `find`, for a borrowed form `Q` with these bounds.
macro_rules! map_lookups {
    ($($bounds:tt)*) => {
        pub fn get<Q: ?Sized>(&self, key: &Q) -> Option<&V> where $($bounds)* {
            Some(self.get_key_value(key)?.1)
        }
        pub fn get_key_value<Q: ?Sized>(&self, key: &Q) -> Option<(&K, &V)> where $($bounds)* {
            Some(slots::pair::<K, V>(self.table.at(self.find(key)?)))
        }
        pub fn get_mut<Q: ?Sized>(&mut self, key: &Q) -> Option<&mut V> where $($bounds)* {
            Some(slots::pair_mut(self.table.at_mut(self.find(key)?)).1)
        }
        pub fn contains_key<Q: ?Sized>(&self, key: &Q) -> bool where $($bounds)* {
            self.find(key).is_some()
        }
        pub fn remove<Q: ?Sized>(&mut self, key: &Q) -> Option<V> where $($bounds)* {
            Some(self.remove_entry(key)?.1)
        }
        pub fn remove_entry<Q: ?Sized>(&mut self, key: &Q) -> Option<(K, V)> where $($bounds)* {
            let index = self.find_to_remove(key)?;
            Some(self.table.remove_at(index))
        }
    };
}

/// `$Bound` is what the entry types ask of a key.
macro_rules! map_entries {
    ($Bound:ident) => {
        #[own_layout]
        pub struct OccupiedEntry<'a, K: 'a, V: 'a> {
            table: &'a mut Table<K, V>,
            index: usize,
        }
        #[own_layout]
        pub struct VacantEntry<'a, K: 'a, V: 'a> {
            table: &'a mut Table<K, V>,
            index: usize,
            state: u64,
            key: K,
        }

        debug_unmodelled!(
            [K: Debug + $Bound, V: Debug] Entry<'_, K, V>,
            [K: Debug + $Bound, V: Debug] OccupiedEntry<'_, K, V>,
            [K: Debug + $Bound, V] VacantEntry<'_, K, V>
        );

        impl<'a, K: $Bound, V> Entry<'a, K, V> {
            pub fn or_insert(self, default: V) -> &'a mut V {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => entry.insert(default),
                }
            }
            pub fn or_insert_with<F: FnOnce() -> V>(self, default: F) -> &'a mut V {
                self.or_insert_with_key(|_| default())
            }
            pub fn or_insert_with_key<F: FnOnce(&K) -> V>(self, default: F) -> &'a mut V {
                match self {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => {
                        let value = default(&entry.key);
                        entry.insert(value)
                    }
                }
            }
            pub fn or_default(self) -> &'a mut V
            where
                V: Default,
            {
                self.or_insert_with(V::default)
            }
            pub fn key(&self) -> &K {
                match self {
                    Entry::Occupied(entry) => entry.key(),
                    Entry::Vacant(entry) => &entry.key,
                }
            }
            pub fn and_modify<F: FnOnce(&mut V)>(mut self, f: F) -> Self {
                if let Entry::Occupied(entry) = &mut self {
                    f(entry.get_mut());
                }
                self
            }
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
                match self {
                    Entry::Occupied(mut entry) => {
                        entry.insert(value);
                        entry
                    }
                    Entry::Vacant(entry) => entry.insert_entry(value),
                }
            }
            fn replace(self, value: V) -> Option<V> {
                match self {
                    Entry::Occupied(mut entry) => Some(entry.insert(value)),
                    Entry::Vacant(entry) => {
                        entry.insert_entry(value);
                        None
                    }
                }
            }
        }

        impl<'a, K: $Bound, V> OccupiedEntry<'a, K, V> {
            pub fn key(&self) -> &K {
                slots::key::<K, V>(self.table.at(self.index))
            }
            pub fn get(&self) -> &V {
                slots::pair::<K, V>(self.table.at(self.index)).1
            }
            pub fn get_mut(&mut self) -> &mut V {
                slots::pair_mut(self.table.at_mut(self.index)).1
            }
            pub fn into_mut(self) -> &'a mut V {
                slots::pair_mut(self.table.at_mut(self.index)).1
            }
            pub fn insert(&mut self, value: V) -> V {
                crate::mem::replace(self.get_mut(), value)
            }
            pub fn remove(self) -> V {
                self.remove_entry().1
            }
            pub fn remove_entry(self) -> (K, V) {
                self.table.remove_at(self.index)
            }
        }

        impl<'a, K: $Bound, V> VacantEntry<'a, K, V> {
            pub fn key(&self) -> &K {
                &self.key
            }
            pub fn into_key(self) -> K {
                self.key
            }
            pub fn insert(self, value: V) -> &'a mut V {
                self.insert_entry(value).into_mut()
            }
            pub fn insert_entry(self, value: V) -> OccupiedEntry<'a, K, V> {
                let slot = Slot { state: self.state, entry: Some((self.key, value)) };
                self.table.insert_at(self.index, slot);
                OccupiedEntry { table: self.table, index: self.index }
            }
        }
    };
}

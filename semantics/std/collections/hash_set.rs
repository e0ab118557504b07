use super::hash_map::{self, HashMap};
use crate::borrow::Borrow;
use crate::fmt::{self, Debug, Formatter};
use crate::hash::{BuildHasher, Hash, RandomState};
use crate::iter::Chain;

pub struct HashSet<T, S = RandomState> {
    map: HashMap<T, (), S>,
}

pub struct Iter<'a, T: 'a> {
    inner: hash_map::Iter<'a, T, ()>,
}
pub struct IntoIter<T> {
    inner: hash_map::IntoIter<T, ()>,
}
pub struct Drain<'a, T: 'a> {
    inner: hash_map::Drain<'a, T, ()>,
}

mapped_iterator!(exact ['a, T] Iter<'a, T> => &'a T, |(item, _)| item);
mapped_iterator!(exact [T] IntoIter<T> => T, |(item, _)| item);
mapped_iterator!(exact [T] Drain<'_, T> => T, |(item, _)| item);
clone_inner!([T] Iter<'_, T>);
debug_as_list!([T: Debug] Iter<'_, T>, |iter| iter.clone());
default_inner!([T] Iter<'_, T>, [T] IntoIter<T>);
debug_unmodelled!([T: Debug] IntoIter<T>, [T: Debug] Drain<'_, T>);

/// The items of one set for which `other.contains` is `$wanted`.
macro_rules! sifting {
    ($Iter:ident $wanted:literal) => {
        #[own_layout]
        pub struct $Iter<'a, T: 'a, S: 'a> {
            items: Iter<'a, T>,
            other: &'a HashSet<T, S>,
        }

        impl<'a, T: Eq + Hash, S: BuildHasher> Iterator for $Iter<'a, T, S> {
            type Item = &'a T;
            fn next(&mut self) -> Option<&'a T> {
                let other = self.other;
                self.items.find(|item| other.contains::<T>(item) == $wanted)
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.items.len()))
            }
        }
        impl<T, S> Clone for $Iter<'_, T, S> {
            fn clone(&self) -> Self {
                $Iter { items: self.items.clone(), other: self.other }
            }
        }
        debug_as_list!([T: Debug + Eq + Hash, S: BuildHasher] $Iter<'_, T, S>, |iter| iter.clone());
    };
}

macro_rules! chaining {
    ($Iter:ident $First:ty) => {
        pub struct $Iter<'a, T: 'a, S: 'a> {
            inner: Chain<$First, Difference<'a, T, S>>,
        }

        impl<'a, T: Eq + Hash, S: BuildHasher> Iterator for $Iter<'a, T, S> {
            type Item = &'a T;
            fn next(&mut self) -> Option<&'a T> {
                self.inner.next()
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.inner.size_hint()
            }
        }
        clone_inner!([T, S] $Iter<'_, T, S>);
        debug_as_list!([T: Debug + Eq + Hash, S: BuildHasher] $Iter<'_, T, S>, |iter| iter.clone());
    };
}

sifting!(Difference false);
sifting!(Intersection true);
chaining!(Union Iter<'a, T>);
chaining!(SymmetricDifference Difference<'a, T, S>);

impl<T> HashSet<T, RandomState> {
    pub fn new() -> HashSet<T, RandomState> {
        HashSet { map: HashMap::new() }
    }
    pub fn with_capacity(capacity: usize) -> HashSet<T, RandomState> {
        HashSet { map: HashMap::with_capacity(capacity) }
    }
}

impl<T, S> HashSet<T, S> {
    pub const fn with_hasher(hasher: S) -> HashSet<T, S> {
        HashSet { map: HashMap::with_hasher(hasher) }
    }
    pub fn with_capacity_and_hasher(capacity: usize, hasher: S) -> HashSet<T, S> {
        HashSet { map: HashMap::with_capacity_and_hasher(capacity, hasher) }
    }
    pub fn hasher(&self) -> &S {
        self.map.hasher()
    }
    pub fn capacity(&self) -> usize {
        self.map.capacity()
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
    pub fn drain(&mut self) -> Drain<'_, T> {
        Drain { inner: self.map.drain() }
    }
    pub fn clear(&mut self) {
        self.map.clear()
    }
    pub fn retain<F: FnMut(&T) -> bool>(&mut self, mut f: F) {
        self.map.retain(|item, _| f(item))
    }
    fn entries(&self) -> hash_map::Iter<'_, T, ()> {
        self.map.unordered()
    }
}

impl<T: Eq + Hash, S: BuildHasher> HashSet<T, S> {
    set_lookups!(T: Borrow<Q>, Q: Hash + Eq);
    pub fn reserve(&mut self, additional: usize) {
        self.map.reserve(additional)
    }
    pub fn shrink_to_fit(&mut self) {
        self.map.shrink_to_fit()
    }
    pub fn shrink_to(&mut self, min_capacity: usize) {
        self.map.shrink_to(min_capacity)
    }
    pub fn difference<'a>(&'a self, other: &'a Self) -> Difference<'a, T, S> {
        Difference { items: self.iter(), other }
    }
    pub fn intersection<'a>(&'a self, other: &'a Self) -> Intersection<'a, T, S> {
        let (smaller, other) =
            if self.len() <= other.len() { (self, other) } else { (other, self) };
        Intersection { items: smaller.iter(), other }
    }
    pub fn union<'a>(&'a self, other: &'a Self) -> Union<'a, T, S> {
        let (larger, other) = if self.len() >= other.len() { (self, other) } else { (other, self) };
        Union { inner: larger.iter().chain(other.difference(larger)) }
    }
    pub fn symmetric_difference<'a>(&'a self, other: &'a Self) -> SymmetricDifference<'a, T, S> {
        SymmetricDifference { inner: self.difference(other).chain(other.difference(self)) }
    }
}

set_operations!(HashSet<T, S> where T: Eq + Hash, S: BuildHasher);

impl<T: Clone, S: Clone> Clone for HashSet<T, S> {
    fn clone(&self) -> Self {
        HashSet { map: self.map.clone() }
    }
    fn clone_from(&mut self, source: &Self) {
        self.map.clone_from(&source.map)
    }
}
impl<T, S: Default> Default for HashSet<T, S> {
    fn default() -> Self {
        HashSet::with_hasher(S::default())
    }
}
impl<T: Debug, S> Debug for HashSet<T, S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
impl<T: Eq + Hash, S: BuildHasher> PartialEq for HashSet<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.map == other.map
    }
}
impl<T: Eq + Hash, S: BuildHasher> Eq for HashSet<T, S> {}
impl<T: Eq + Hash, S: BuildHasher> Extend<T> for HashSet<T, S> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        self.map.extend(iter.into_iter().map(|item| (item, ())))
    }
}
impl<'a, T: 'a + Eq + Hash + Copy, S: BuildHasher> Extend<&'a T> for HashSet<T, S> {
    fn extend<I: IntoIterator<Item = &'a T>>(&mut self, iter: I) {
        self.map.extend(iter.into_iter().map(|item| (*item, ())))
    }
}
impl<T: Eq + Hash, S: BuildHasher + Default> FromIterator<T> for HashSet<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut set = Self::default();
        set.extend(iter);
        set
    }
}
impl<T: Eq + Hash, const N: usize> From<[T; N]> for HashSet<T, RandomState> {
    fn from(items: [T; N]) -> Self {
        Self::from_iter(items)
    }
}
impl<T, S> IntoIterator for HashSet<T, S> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self.map.into_iter() }
    }
}

into_iterator!(['a, T, S] &'a HashSet<T, S> => Iter<'a, T>, &'a T, iter);

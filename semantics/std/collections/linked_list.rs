use crate::fmt::Debug;
use crate::{slice, vec};

/// Each item has a box of its own, so that it keeps its address as a node would.
#[derive(Clone)]
pub struct LinkedList<T> {
    nodes: Vec<Box<T>>,
}

impl<T> LinkedList<T> {
    pub const fn new() -> Self {
        LinkedList { nodes: Vec::new() }
    }
    pub fn len(&self) -> usize {
        self.nodes.len()
    }
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }
    pub fn clear(&mut self) {
        self.nodes.clear()
    }
    pub fn append(&mut self, other: &mut Self) {
        self.nodes.append(&mut other.nodes)
    }
    pub fn contains(&self, x: &T) -> bool
    where
        T: PartialEq<T>,
    {
        self.iter().any(|item| *item == *x)
    }
    pub fn front(&self) -> Option<&T> {
        self.iter().next()
    }
    pub fn front_mut(&mut self) -> Option<&mut T> {
        self.iter_mut().next()
    }
    pub fn back(&self) -> Option<&T> {
        self.iter().next_back()
    }
    pub fn back_mut(&mut self) -> Option<&mut T> {
        self.iter_mut().next_back()
    }
    pub fn push_front(&mut self, elt: T) {
        self.nodes.insert(0, Box::new(elt))
    }
    pub fn push_back(&mut self, elt: T) {
        self.nodes.push(Box::new(elt))
    }
    pub fn pop_front(&mut self) -> Option<T> {
        if self.is_empty() {
            None
        } else {
            Some(*self.nodes.remove(0))
        }
    }
    pub fn pop_back(&mut self) -> Option<T> {
        Some(*self.nodes.pop()?)
    }
    pub fn split_off(&mut self, at: usize) -> LinkedList<T> {
        assert!(at <= self.len(), "Cannot split off at a nonexistent index");
        LinkedList { nodes: self.nodes.split_off(at) }
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { inner: self.nodes.iter() }
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut { inner: self.nodes.iter_mut() }
    }
}

pub struct Iter<'a, T: 'a> {
    inner: slice::Iter<'a, Box<T>>,
}
pub struct IterMut<'a, T: 'a> {
    inner: slice::IterMut<'a, Box<T>>,
}
#[derive(Clone)]
pub struct IntoIter<T> {
    inner: vec::IntoIter<Box<T>>,
}

mapped_iterator!(['a, T] Iter<'a, T> => &'a T, |node| &**node);
mapped_iterator!(['a, T] IterMut<'a, T> => &'a mut T, |node| &mut **node);
mapped_iterator!([T] IntoIter<T> => T, |node| *node);
clone_inner!([T] Iter<'_, T>);
compare_by_items!(LinkedList<T>);
collects_by!(push_back for LinkedList<T>);
debug_as_list!([T: Debug] LinkedList<T>, |list| list.iter());

impl<T> FromIterator<T> for LinkedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        LinkedList { nodes: iter.into_iter().map(Box::new).collect() }
    }
}
impl<T> IntoIterator for LinkedList<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self.nodes.into_iter() }
    }
}

into_iterator!(['a, T] &'a LinkedList<T> => Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut LinkedList<T> => IterMut<'a, T>, &'a mut T, iter_mut);

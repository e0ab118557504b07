use crate::fmt::Debug;
use crate::iter::FusedIterator;
use crate::marker::PhantomData;
use crate::{intrinsics, mem, ptr};

const FRONT: usize = 0;
const BACK: usize = 1;

/// `links` are its neighbours towards either end, or null.
struct Node<T> {
    links: [*const Node<T>; 2],
    item: T,
}

/// A run of `len` nodes.
struct Span<T> {
    ends: [*const Node<T>; 2],
    len: usize,
}

// The types around it say what they borrow or own.
unsafe impl<T> Send for Span<T> {}
unsafe impl<T> Sync for Span<T> {}

impl<T> Span<T> {
    const fn new() -> Self {
        Span { ends: [ptr::null(); 2], len: 0 }
    }
    /// Leaves out the node at that end.
    fn shorten(&mut self, end: usize) -> Option<*mut Node<T>> {
        self.len = self.len.checked_sub(1)?;
        let node = self.ends[end];
        self.ends[end] = unsafe { (*node).links[1 - end] };
        Some(node as *mut Node<T>)
    }
    /// Links `other` on at that end.
    fn join(&mut self, end: usize, other: Span<T>) {
        if self.len == 0 {
            *self = other;
        } else if other.len > 0 {
            link(self.ends[end], end, other.ends[1 - end]);
            link(other.ends[1 - end], 1 - end, self.ends[end]);
            self.ends[end] = other.ends[end];
            self.len += other.len;
        }
    }
}

fn link<T>(node: *const Node<T>, side: usize, neighbour: *const Node<T>) {
    unsafe { (*(node as *mut Node<T>)).links[side] = neighbour }
}

impl<T> Clone for Span<T> {
    fn clone(&self) -> Self {
        Span { ends: self.ends, len: self.len }
    }
}

pub struct LinkedList<T> {
    nodes: Span<T>,
    owns: PhantomData<Box<T>>,
}

unsafe impl<#[may_dangle] T> Drop for LinkedList<T> {
    fn drop(&mut self) {
        while let Some(node) = self.nodes.shorten(FRONT) {
            // If the item panics, `rest` drops the others.
            let mut rest = mem::take(self);
            drop(unsafe { Box::from_raw(node) });
            mem::swap(self, &mut rest);
        }
    }
}

impl<T> LinkedList<T> {
    pub const fn new() -> Self {
        LinkedList { nodes: Span::new(), owns: PhantomData }
    }
    pub fn len(&self) -> usize {
        self.nodes.len
    }
    pub fn is_empty(&self) -> bool {
        self.nodes.len == 0
    }
    pub fn clear(&mut self) {
        drop(mem::take(self))
    }
    pub fn append(&mut self, other: &mut Self) {
        self.nodes.join(BACK, mem::replace(&mut other.nodes, Span::new()))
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
    fn push(&mut self, end: usize, item: T) {
        let node: *const Node<T> = intrinsics::alloc_value(Node { links: [ptr::null(); 2], item });
        self.nodes.join(end, Span { ends: [node; 2], len: 1 })
    }
    fn pop(&mut self, end: usize) -> Option<T> {
        Some(unsafe { Box::from_raw(self.nodes.shorten(end)?) }.item)
    }
    pub fn push_front(&mut self, elt: T) {
        self.push(FRONT, elt)
    }
    pub fn push_back(&mut self, elt: T) {
        self.push(BACK, elt)
    }
    pub fn pop_front(&mut self) -> Option<T> {
        self.pop(FRONT)
    }
    pub fn pop_back(&mut self) -> Option<T> {
        self.pop(BACK)
    }
    pub fn split_off(&mut self, at: usize) -> LinkedList<T> {
        assert!(at <= self.len(), "Cannot split off at a nonexistent index");
        let mut nodes = self.nodes.clone();
        nodes.len -= at;
        while self.nodes.len > at {
            nodes.ends[FRONT] = self.nodes.shorten(BACK).unwrap();
        }
        LinkedList { nodes, owns: PhantomData }
    }
    pub fn iter(&self) -> Iter<'_, T> {
        Iter { nodes: self.nodes.clone(), borrow: PhantomData }
    }
    pub fn iter_mut(&mut self) -> IterMut<'_, T> {
        IterMut { nodes: self.nodes.clone(), borrow: PhantomData }
    }
}

macro_rules! node_iterator {
    ($Iter:ident $Item:ty, $($mutable:tt)?) => {
        pub struct $Iter<'a, T: 'a> {
            nodes: Span<T>,
            borrow: PhantomData<$Item>,
        }

        impl<'a, T> Iterator for $Iter<'a, T> {
            type Item = $Item;
            fn next(&mut self) -> Option<$Item> {
                Some(unsafe { &$($mutable)? (*self.nodes.shorten(FRONT)?).item })
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.nodes.len, Some(self.nodes.len))
            }
        }
        impl<'a, T> DoubleEndedIterator for $Iter<'a, T> {
            fn next_back(&mut self) -> Option<$Item> {
                Some(unsafe { &$($mutable)? (*self.nodes.shorten(BACK)?).item })
            }
        }
        impl<T> ExactSizeIterator for $Iter<'_, T> {}
        impl<T> FusedIterator for $Iter<'_, T> {}
        impl<T> Default for $Iter<'_, T> {
            fn default() -> Self {
                $Iter { nodes: Span::new(), borrow: PhantomData }
            }
        }
    };
}

node_iterator!(Iter &'a T,);
node_iterator!(IterMut &'a mut T, mut);

impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Iter { nodes: self.nodes.clone(), borrow: PhantomData }
    }
}

#[derive(Clone)]
pub struct IntoIter<T> {
    inner: LinkedList<T>,
}

popping_iterator!(IntoIter);
default_inner!([T] IntoIter<T>);
debug_unmodelled!([T: Debug] Iter<'_, T>, [T: Debug] IterMut<'_, T>, [T: Debug] IntoIter<T>);
order_by_items!(LinkedList<T>);
collects_items!(LinkedList<T>);
debug_as_list!([T: Debug] LinkedList<T>, |list| list.iter());

impl<T: PartialEq> PartialEq for LinkedList<T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}
impl<T: Clone> Clone for LinkedList<T> {
    fn clone(&self) -> Self {
        self.iter().cloned().collect()
    }
    fn clone_from(&mut self, source: &Self) {
        self.split_off(source.len().min(self.len()));
        let mut originals = source.iter();
        for item in self.iter_mut() {
            T::clone_from(item, originals.next().unwrap());
        }
        self.extend(originals.cloned());
    }
}
impl<T> Extend<T> for LinkedList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, iter: I) {
        iter.into_iter().for_each(|item| self.push_back(item))
    }
}
impl<T> FromIterator<T> for LinkedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut list = LinkedList::<T>::new();
        list.extend(iter);
        list
    }
}
impl<T> IntoIterator for LinkedList<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;
    fn into_iter(self) -> IntoIter<T> {
        IntoIter { inner: self }
    }
}

into_iterator!(['a, T] &'a LinkedList<T> => Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut LinkedList<T> => IterMut<'a, T>, &'a mut T, iter_mut);

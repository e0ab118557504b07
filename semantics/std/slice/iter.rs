use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics::{self, slice_from_raw_parts};
use crate::iter::FusedIterator;
use crate::marker::PhantomData;
use crate::ptr::NonNull;

macro_rules! element_iterator {
    ($Iter:ident $Item:ty, $Sendable:ident, $pointer:ty, $($mutable:tt)?) => {
        pub struct $Iter<'a, T: 'a> {
            pub(super) front: NonNull<T>,
            pub(super) len: usize,
            pub(super) borrow: PhantomData<$Item>,
        }

        unsafe impl<T: $Sendable> Send for $Iter<'_, T> {}
        unsafe impl<T: Sync> Sync for $Iter<'_, T> {}

        impl<'a, T> Iterator for $Iter<'a, T> {
            type Item = $Item;
            fn next(&mut self) -> Option<$Item> {
                if self.len == 0 {
                    return None;
                }
                let item = self.front.0;
                self.front.0 = intrinsics::add(item, 1);
                self.len -= 1;
                Some(unsafe { &$($mutable)? *(item as $pointer) })
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.len, Some(self.len))
            }
            fn count(self) -> usize {
                self.len
            }
            fn nth(&mut self, n: usize) -> Option<$Item> {
                let skipped = if n < self.len { n } else { self.len };
                self.front.0 = intrinsics::add(self.front.0, skipped);
                self.len -= skipped;
                self.next()
            }
            fn last(mut self) -> Option<$Item> {
                self.next_back()
            }
        }

        impl<'a, T> DoubleEndedIterator for $Iter<'a, T> {
            fn next_back(&mut self) -> Option<$Item> {
                if self.len == 0 {
                    return None;
                }
                self.len -= 1;
                Some(unsafe { &$($mutable)? *(intrinsics::add(self.front.0, self.len) as $pointer) })
            }
        }

        impl<T> ExactSizeIterator for $Iter<'_, T> {}
        impl<T> FusedIterator for $Iter<'_, T> {}

        impl<T> Default for $Iter<'_, T> {
            fn default() -> Self {
                $Iter { front: NonNull::dangling(), len: 0, borrow: PhantomData }
            }
        }

        impl<T> AsRef<[T]> for $Iter<'_, T> {
            fn as_ref(&self) -> &[T] {
                self.as_slice()
            }
        }

        impl<T: Debug> Debug for $Iter<'_, T> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($Iter)).field(&self.as_slice()).finish()
            }
        }
    };
}

element_iterator!(Iter &'a T, Sync, *const T,);
element_iterator!(IterMut &'a mut T, Send, *mut T, mut);

impl<'a, T> Iter<'a, T> {
    pub fn as_slice(&self) -> &'a [T] {
        unsafe { super::from_raw_parts(self.front.0, self.len) }
    }
}
impl<T> Clone for Iter<'_, T> {
    fn clone(&self) -> Self {
        Iter { front: self.front, len: self.len, borrow: PhantomData }
    }
}

impl<'a, T> IterMut<'a, T> {
    pub fn as_slice(&self) -> &[T] {
        unsafe { super::from_raw_parts(self.front.0, self.len) }
    }
    pub fn into_slice(self) -> &'a mut [T] {
        unsafe { &mut *slice_from_raw_parts(self.front.0, self.len) }
    }
}

into_iterator!(['a, T] &'a [T] => Iter<'a, T>, &'a T, iter);
into_iterator!(['a, T] &'a mut [T] => IterMut<'a, T>, &'a mut T, iter_mut);

pub struct Windows<'a, T: 'a> {
    pub(super) rest: &'a [T],
    pub(super) size: usize,
}

impl<'a, T> Iterator for Windows<'a, T> {
    type Item = &'a [T];
    fn next(&mut self) -> Option<&'a [T]> {
        let window = self.rest.get(..self.size)?;
        self.rest = &self.rest[1..];
        Some(window)
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.rest.len().saturating_sub(self.size - 1);
        (len, Some(len))
    }
}

impl<'a, T> DoubleEndedIterator for Windows<'a, T> {
    fn next_back(&mut self) -> Option<&'a [T]> {
        let len = self.rest.len();
        let window = &self.rest[len.checked_sub(self.size)?..];
        self.rest = &self.rest[..len - 1];
        Some(window)
    }
}

impl<T> ExactSizeIterator for Windows<'_, T> {}
impl<T> FusedIterator for Windows<'_, T> {}
impl<T> Clone for Windows<'_, T> {
    fn clone(&self) -> Self {
        Windows { rest: self.rest, size: self.size }
    }
}

/// The items that an iterator has yet to hand out in parts.
pub(super) trait Uncut<'a, T>: Sized {
    type Part;
    fn new(items: Self::Part) -> Self;
    fn len(&self) -> usize;
    /// Hands out the items before `mid`, or else those from it on.
    fn cut(&mut self, mid: usize, front: bool) -> Self::Part;
}

impl<'a, T> Uncut<'a, T> for &'a [T] {
    type Part = &'a [T];
    fn new(items: &'a [T]) -> Self {
        items
    }
    fn len(&self) -> usize {
        intrinsics::slice_len::<[T]>(*self)
    }
    fn cut(&mut self, mid: usize, front: bool) -> &'a [T] {
        let (before, after) = self.split_at(mid);
        *self = if front { after } else { before };
        if front {
            before
        } else {
            after
        }
    }
}

/// As in std a raw pointer, so that only the part that is handed out is borrowed anew.
pub(super) struct UncutMut<'a, T>(*mut [T], PhantomData<&'a mut T>);

unsafe impl<T: Send> Send for UncutMut<'_, T> {}
unsafe impl<T: Sync> Sync for UncutMut<'_, T> {}

impl<'a, T> Uncut<'a, T> for UncutMut<'a, T> {
    type Part = &'a mut [T];
    fn new(items: &'a mut [T]) -> Self {
        UncutMut(items, PhantomData)
    }
    fn len(&self) -> usize {
        self.0.len()
    }
    fn cut(&mut self, mid: usize, front: bool) -> &'a mut [T] {
        let start = self.0 as *const T;
        let (before, after) = (
            slice_from_raw_parts(start, mid),
            slice_from_raw_parts(intrinsics::add(start, mid), self.0.len() - mid),
        );
        self.0 = if front { after } else { before };
        unsafe { &mut *if front { before } else { after } }
    }
}

/// `$first` and `$second` say from which end whole chunks are cut, and which has the short one.
macro_rules! chunks {
    ($Chunks:ident $Chunk:ty, $Rest:ty, $first:ident, $second:ident) => {
        pub struct $Chunks<'a, T: 'a> {
            rest: $Rest,
            size: usize,
        }

        impl<'a, T> $Chunks<'a, T> {
            pub(super) fn new(items: $Chunk, size: usize) -> Self {
                $Chunks { rest: <$Rest as Uncut<'a, T>>::new(items), size: super::non_zero(size) }
            }
            fn cut_front(&mut self, size: usize) -> Option<$Chunk> {
                (size > 0).then(|| self.rest.cut(size, true))
            }
            fn cut_back(&mut self, size: usize) -> Option<$Chunk> {
                (size > 0).then(|| self.rest.cut(self.rest.len() - size, false))
            }
        }

        impl<'a, T> Iterator for $Chunks<'a, T> {
            type Item = $Chunk;
            fn next(&mut self) -> Option<$Chunk> {
                self.$first(self.size.min(self.rest.len()))
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                let len = self.rest.len().div_ceil(self.size);
                (len, Some(len))
            }
        }

        impl<'a, T> DoubleEndedIterator for $Chunks<'a, T> {
            fn next_back(&mut self) -> Option<$Chunk> {
                self.$second(self.rest.len().checked_sub(1)? % self.size + 1)
            }
        }

        impl<T> ExactSizeIterator for $Chunks<'_, T> {}
        impl<T> FusedIterator for $Chunks<'_, T> {}
    };
}

chunks!(Chunks &'a [T], &'a [T], cut_front, cut_back);
chunks!(ChunksMut &'a mut [T], UncutMut<'a, T>, cut_front, cut_back);
chunks!(RChunks &'a [T], &'a [T], cut_back, cut_front);

chunks!(RChunksMut &'a mut [T], UncutMut<'a, T>, cut_back, cut_front);

impl<T> Clone for Chunks<'_, T> {
    fn clone(&self) -> Self {
        Chunks { rest: self.rest, size: self.size }
    }
}

pub struct ChunksExact<'a, T: 'a> {
    pub(super) inner: Chunks<'a, T>,
    pub(super) remainder: &'a [T],
}
pub struct ChunksExactMut<'a, T: 'a> {
    pub(super) inner: ChunksMut<'a, T>,
    pub(super) remainder: &'a mut [T],
}

impl<'a, T> ChunksExact<'a, T> {
    pub fn remainder(&self) -> &'a [T] {
        self.remainder
    }
}
impl<'a, T> ChunksExactMut<'a, T> {
    pub fn into_remainder(self) -> &'a mut [T] {
        self.remainder
    }
}

mapped_iterator!(['a, T] ChunksExact<'a, T> => &'a [T], |chunk| chunk);
mapped_iterator!(['a, T] ChunksExactMut<'a, T> => &'a mut [T], |chunk| chunk);

debug_unmodelled!([T: Debug] ChunksExact<'_, T>);
debug_unmodelled!([T: Debug] ChunksMut<'_, T>, [T: Debug] ChunksExactMut<'_, T>);
debug_unmodelled!([T: Debug] RChunks<'_, T>, [T: Debug] RChunksMut<'_, T>);

impl<T> Clone for RChunks<'_, T> {
    fn clone(&self) -> Self {
        RChunks { rest: self.rest, size: self.size }
    }
}
impl<T> Clone for ChunksExact<'_, T> {
    fn clone(&self) -> Self {
        ChunksExact { inner: self.inner.clone(), remainder: self.remainder }
    }
}

impl<T: Debug> Debug for Chunks<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chunks").field("v", &self.rest).field("chunk_size", &self.size).finish()
    }
}

impl<T: Debug> Debug for Windows<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Windows").field("v", &self.rest).field("size", &self.size).finish()
    }
}

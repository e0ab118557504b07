//! Cutting a slice into parts.

use super::{from_raw_parts, from_raw_parts_mut};
use crate::fmt::Debug;
use crate::iter::{FusedIterator, Rev};
use crate::mem;

/// One set of iterators for `&[T]` and one for `&mut [T]`.
macro_rules! splitters {
    (
        $Part:ty, $split_at:ident:
        $Split:ident $SplitN:ident $RSplit:ident $Inclusive:ident $ChunkBy:ident
    ) => {
        #[own_layout]
        pub struct $Split<'a, T: 'a, P: FnMut(&T) -> bool> {
            rest: Option<$Part>,
            separates: P,
        }

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $Split<'a, T, P> {
            type Item = $Part;
            fn next(&mut self) -> Option<$Part> {
                let items = self.rest.take()?;
                let Some(at) = items.iter().position(&mut self.separates) else {
                    return Some(items);
                };
                let (part, rest) = items.$split_at(at);
                self.rest = Some(rest.$split_at(1).1);
                Some(part)
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.rest.as_ref().map_or((0, Some(0)), |rest| (1, Some(rest.len() + 1)))
            }
        }

        impl<'a, T, P: FnMut(&T) -> bool> DoubleEndedIterator for $Split<'a, T, P> {
            fn next_back(&mut self) -> Option<$Part> {
                let items = self.rest.take()?;
                let Some(at) = items.iter().rposition(&mut self.separates) else {
                    return Some(items);
                };
                let (rest, part) = items.$split_at(at);
                self.rest = Some(rest);
                Some(part.$split_at(1).1)
            }
        }

        impl<T, P: FnMut(&T) -> bool> FusedIterator for $Split<'_, T, P> {}

        pub struct $RSplit<'a, T: 'a, P: FnMut(&T) -> bool> {
            inner: Rev<$Split<'a, T, P>>,
        }

        mapped_iterator!(reversible ['a, T, P: FnMut(&T) -> bool] $RSplit<'a, T, P> => $Part,
                |part| part);

        pub struct $SplitN<'a, T: 'a, P: FnMut(&T) -> bool> {
            split: $Split<'a, T, P>,
            count: usize,
        }

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $SplitN<'a, T, P> {
            type Item = $Part;
            fn next(&mut self) -> Option<$Part> {
                self.count = self.count.checked_sub(1)?;
                if self.count == 0 {
                    self.split.rest.take()
                } else {
                    self.split.next()
                }
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                let (least, most) = self.split.size_hint();
                (least.min(self.count), most.min(Some(self.count)))
            }
        }

        #[own_layout]
        pub struct $Inclusive<'a, T: 'a, P: FnMut(&T) -> bool> {
            rest: $Part,
            ends: P,
        }

        impl<'a, T, P: FnMut(&T) -> bool> Iterator for $Inclusive<'a, T, P> {
            type Item = $Part;
            fn next(&mut self) -> Option<$Part> {
                let last = self.rest.len().checked_sub(1)?;
                let at = self.rest.iter().position(&mut self.ends).unwrap_or(last);
                let (part, rest) = mem::take(&mut self.rest).$split_at(at + 1);
                self.rest = rest;
                Some(part)
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.rest.len().min(1), Some(self.rest.len()))
            }
        }

        impl<'a, T, P: FnMut(&T) -> bool> DoubleEndedIterator for $Inclusive<'a, T, P> {
            fn next_back(&mut self) -> Option<$Part> {
                let last = self.rest.len().checked_sub(1)?;
                let end = self.rest[..last].iter().rposition(&mut self.ends);
                let (rest, part) = mem::take(&mut self.rest).$split_at(end.map_or(0, |at| at + 1));
                self.rest = rest;
                Some(part)
            }
        }

        pub struct $ChunkBy<'a, T: 'a, P> {
            rest: $Part,
            same: P,
        }

        impl<'a, T: 'a, P: FnMut(&T, &T) -> bool> Iterator for $ChunkBy<'a, T, P> {
            type Item = $Part;
            fn next(&mut self) -> Option<$Part> {
                let last = self.rest.len().checked_sub(1)?;
                let at = self.rest.windows(2).position(|pair| !(self.same)(&pair[0], &pair[1]));
                let (part, rest) = mem::take(&mut self.rest).$split_at(at.unwrap_or(last) + 1);
                self.rest = rest;
                Some(part)
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.rest.len().min(1), Some(self.rest.len()))
            }
        }

        impl<'a, T: 'a, P: FnMut(&T, &T) -> bool> DoubleEndedIterator for $ChunkBy<'a, T, P> {
            fn next_back(&mut self) -> Option<$Part> {
                self.rest.first()?;
                let end = self.rest.windows(2).rposition(|pair| !(self.same)(&pair[0], &pair[1]));
                let (rest, part) = mem::take(&mut self.rest).$split_at(end.map_or(0, |at| at + 1));
                self.rest = rest;
                Some(part)
            }
        }

        impl<T, P: FnMut(&T) -> bool> FusedIterator for $SplitN<'_, T, P> {}
        impl<T, P: FnMut(&T) -> bool> FusedIterator for $Inclusive<'_, T, P> {}
        impl<T, P: FnMut(&T, &T) -> bool> FusedIterator for $ChunkBy<'_, T, P> {}

        debug_unmodelled!(
            [T: Debug, P: FnMut(&T) -> bool] $Split<'_, T, P>,
            [T: Debug, P: FnMut(&T) -> bool] $RSplit<'_, T, P>,
            [T: Debug, P: FnMut(&T) -> bool] $SplitN<'_, T, P>,
            [T: Debug, P: FnMut(&T) -> bool] $Inclusive<'_, T, P>,
            [T: Debug, P] $ChunkBy<'_, T, P>
        );
    };
}

splitters!(&'a [T], split_at: Split SplitN RSplit SplitInclusive ChunkBy);
splitters!(&'a mut [T], split_at_mut: SplitMut SplitNMut RSplitMut SplitInclusiveMut ChunkByMut);

clone_inner!([T, P: Clone + FnMut(&T) -> bool] RSplit<'_, T, P>);

impl<T, P: Clone + FnMut(&T) -> bool> Clone for Split<'_, T, P> {
    fn clone(&self) -> Self {
        Split { rest: self.rest, separates: self.separates.clone() }
    }
}
impl<T, P: Clone + FnMut(&T) -> bool> Clone for SplitInclusive<'_, T, P> {
    fn clone(&self) -> Self {
        SplitInclusive { rest: self.rest, ends: self.ends.clone() }
    }
}
impl<T, P: Clone> Clone for ChunkBy<'_, T, P> {
    fn clone(&self) -> Self {
        ChunkBy { rest: self.rest, same: self.same.clone() }
    }
}

/// A slice or an array, as `strip_prefix` takes.
#[internal]
pub trait SlicePattern {
    type Item;
    fn pattern_items(&self) -> &[Self::Item];
}

impl<T> SlicePattern for [T] {
    type Item = T;
    fn pattern_items(&self) -> &[T] {
        self
    }
}
impl<T, const N: usize> SlicePattern for [T; N] {
    type Item = T;
    fn pattern_items(&self) -> &[T] {
        self
    }
}

impl<T> [T] {
    pub fn split<F: FnMut(&T) -> bool>(&self, pred: F) -> Split<'_, T, F> {
        Split { rest: Some(self), separates: pred }
    }
    pub fn split_mut<F: FnMut(&T) -> bool>(&mut self, pred: F) -> SplitMut<'_, T, F> {
        SplitMut { rest: Some(self), separates: pred }
    }
    pub fn rsplit<F: FnMut(&T) -> bool>(&self, pred: F) -> RSplit<'_, T, F> {
        RSplit { inner: self.split(pred).rev() }
    }
    pub fn rsplit_mut<F: FnMut(&T) -> bool>(&mut self, pred: F) -> RSplitMut<'_, T, F> {
        RSplitMut { inner: self.split_mut(pred).rev() }
    }
    pub fn splitn<F: FnMut(&T) -> bool>(&self, n: usize, pred: F) -> SplitN<'_, T, F> {
        SplitN { split: self.split(pred), count: n }
    }
    pub fn splitn_mut<F: FnMut(&T) -> bool>(&mut self, n: usize, pred: F) -> SplitNMut<'_, T, F> {
        SplitNMut { split: self.split_mut(pred), count: n }
    }
    pub fn split_inclusive<F: FnMut(&T) -> bool>(&self, pred: F) -> SplitInclusive<'_, T, F> {
        SplitInclusive { rest: self, ends: pred }
    }
    pub fn split_inclusive_mut<F: FnMut(&T) -> bool>(
        &mut self,
        pred: F,
    ) -> SplitInclusiveMut<'_, T, F> {
        SplitInclusiveMut { rest: self, ends: pred }
    }
    pub fn chunk_by<F: FnMut(&T, &T) -> bool>(&self, pred: F) -> ChunkBy<'_, T, F> {
        ChunkBy { rest: self, same: pred }
    }
    pub fn chunk_by_mut<F: FnMut(&T, &T) -> bool>(&mut self, pred: F) -> ChunkByMut<'_, T, F> {
        ChunkByMut { rest: self, same: pred }
    }
    pub fn strip_prefix<P: SlicePattern<Item = T> + ?Sized>(&self, prefix: &P) -> Option<&[T]>
    where
        T: PartialEq,
    {
        let prefix = prefix.pattern_items();
        self.starts_with(prefix).then(|| &self[prefix.len()..])
    }
    pub fn strip_suffix<P: SlicePattern<Item = T> + ?Sized>(&self, suffix: &P) -> Option<&[T]>
    where
        T: PartialEq,
    {
        let suffix = suffix.pattern_items();
        self.ends_with(suffix).then(|| &self[..self.len() - suffix.len()])
    }
    pub const fn split_off_first<'a>(self: &mut &'a Self) -> Option<&'a T> {
        let (first, rest) = (*self).split_first()?;
        *self = rest;
        Some(first)
    }
    pub const fn split_off_first_mut<'a>(self: &mut &'a mut Self) -> Option<&'a mut T> {
        let (first, rest) = mem::take(self).split_first_mut()?;
        *self = rest;
        Some(first)
    }
    pub const fn first_chunk_mut<const N: usize>(&mut self) -> Option<&mut [T; N]> {
        self.get_mut(..N)?.try_into().ok()
    }
    pub const fn as_array<const N: usize>(&self) -> Option<&[T; N]> {
        self.try_into().ok()
    }
    pub const fn as_chunks<const N: usize>(&self) -> (&[[T; N]], &[T]) {
        let count = self.len() / super::non_zero(N);
        (unsafe { from_raw_parts(self.as_ptr() as *const [T; N], count) }, &self[count * N..])
    }
    pub unsafe fn align_to<U>(&self) -> (&[T], &[U], &[T]) {
        let Some((start, end, count)) = self.aligned_middle::<U>() else { return (self, &[], &[]) };
        (&self[..start], from_raw_parts(self[start..].as_ptr() as *const U, count), &self[end..])
    }
    pub unsafe fn align_to_mut<U>(&mut self) -> (&mut [T], &mut [U], &mut [T]) {
        let Some((start, end, count)) = self.aligned_middle::<U>() else {
            return (self, &mut [], &mut []);
        };
        let (front, back) = self.split_at_mut(end);
        let (front, middle) = front.split_at_mut(start);
        (front, from_raw_parts_mut(middle.as_mut_ptr() as *mut U, count), back)
    }

    /// The bounds of the longest part that is a slice of `U`s, and how many it holds.
    fn aligned_middle<U>(&self) -> Option<(usize, usize, usize)> {
        let (from, to) = (size_of::<T>(), size_of::<U>());
        if from == 0 || to == 0 {
            return None;
        }
        if align_of::<U>() > align_of::<T>() {
            crate::intrinsics::unspecified("an address");
        }
        let start = self.as_ptr().align_offset(align_of::<U>());
        let len = (0..=self.len().checked_sub(start)?).rfind(|len| len * from % to == 0)?;
        Some((start, start + len, len * from / to))
    }
}

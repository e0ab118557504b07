use crate::cmp::Ordering::{self, Equal, Greater, Less};
use crate::collections::show_comparisons;
use crate::intrinsics;
use crate::mem::MaybeUninit;

/// Up to this length every sort is an insertion sort, so even an unstable one has one result.
const SHORT: usize = 20;

/// A stable merge sort by rotations, which moves items only between comparisons.
fn sort<T, F: FnMut(&T, &T) -> bool>(items: *mut T, len: usize, less: &mut F) {
    if len <= SHORT {
        let mut next = 1;
        while next < len {
            let mut at = next;
            while at > 0 && unsafe { less(&*items.add(next), &*items.add(at - 1)) } {
                at -= 1;
            }
            move_back(items, next, at);
            next += 1;
        }
        return;
    }
    let (mut left, mut right) = (0, len / 2);
    sort(items, right, less);
    sort(intrinsics::add(items, right), len - right, less);
    while left < right && right < len {
        if unsafe { less(&*items.add(right), &*items.add(left)) } {
            move_back(items, right, left);
            right += 1;
        }
        left += 1;
    }
}

fn move_back<T>(items: *mut T, from: usize, to: usize) {
    if from > to {
        let item = intrinsics::read(intrinsics::add(items, from) as *const MaybeUninit<T>);
        intrinsics::copy::<T>(
            intrinsics::add(items, to),
            intrinsics::add(items, to + 1),
            from - to,
        );
        intrinsics::write(intrinsics::add(items, to) as *mut MaybeUninit<T>, item);
    }
}

impl<T> [T] {
    /// `Witness` is what would show the comparisons of a long sort, which are not std's.
    fn sort_by_less<Witness>(&mut self, mut less: impl FnMut(&T, &T) -> bool) {
        let len = self.len();
        if len > SHORT {
            show_comparisons::<Witness>();
        }
        sort(self.as_mut_ptr(), len, &mut less)
    }
    fn sort_unstable_by_less<Witness>(&mut self, mut less: impl FnMut(&T, &T) -> bool) {
        self.sort_by_less::<Witness>(&mut less);
        if self.len() > SHORT && self.windows(2).any(|pair| !less(&pair[0], &pair[1])) {
            intrinsics::unspecified("the order of equal items in an unstable sort");
        }
    }
    pub fn sort(&mut self)
    where
        T: Ord,
    {
        self.sort_by_less::<T>(|a, b| *a < *b)
    }
    pub fn sort_by<F: FnMut(&T, &T) -> Ordering>(&mut self, mut compare: F) {
        self.sort_by_less::<(T, F)>(|a, b| compare(a, b).is_lt())
    }
    pub fn sort_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut f: F) {
        self.sort_by_less::<(K, F)>(|a, b| f(a) < f(b))
    }
    pub fn sort_by_cached_key<K: Ord, F: FnMut(&T) -> K>(&mut self, f: F) {
        if self.len() < 2 {
            return;
        }
        let mut order: Vec<(K, usize)> = self.iter().map(f).zip(0..).collect();
        order.sort();
        let mut sorted = Vec::<T>::with_capacity(order.len());
        for (_, index) in &order {
            sorted.append_bytewise(&self[*index..=*index]);
        }
        sorted.len = 0;
        intrinsics::copy(sorted.as_ptr(), self.as_mut_ptr(), order.len());
    }
    pub fn sort_unstable(&mut self)
    where
        T: Ord,
    {
        if intrinsics::is_primitive::<T>() {
            self.sort()
        } else {
            self.sort_unstable_by_less::<T>(|a, b| *a < *b)
        }
    }
    pub fn sort_unstable_by<F: FnMut(&T, &T) -> Ordering>(&mut self, mut compare: F) {
        self.sort_unstable_by_less::<(T, F)>(|a, b| compare(a, b).is_lt())
    }
    pub fn sort_unstable_by_key<K: Ord, F: FnMut(&T) -> K>(&mut self, mut f: F) {
        self.sort_unstable_by_less::<(K, F)>(|a, b| f(a) < f(b))
    }
    pub fn select_nth_unstable(&mut self, index: usize) -> (&mut [T], &mut T, &mut [T])
    where
        T: Ord,
    {
        self.select_nth_unstable_by(index, T::cmp)
    }
    pub fn select_nth_unstable_by<F: FnMut(&T, &T) -> Ordering>(
        &mut self,
        index: usize,
        compare: F,
    ) -> (&mut [T], &mut T, &mut [T]) {
        let len = self.len();
        assert!(index < len, "partition_at_index index {index} greater than length of slice {len}");
        intrinsics::unspecified("the order around a selected item");
        self.sort_by(compare);
        let (before, rest) = self.split_at_mut(index);
        let (selected, after) = rest.split_first_mut().unwrap();
        (before, selected, after)
    }
    pub fn is_sorted(&self) -> bool
    where
        T: PartialOrd,
    {
        self.iter().is_sorted()
    }
    pub fn is_sorted_by<'a, F: FnMut(&'a T, &'a T) -> bool>(&'a self, mut compare: F) -> bool {
        self.iter().is_sorted_by(|a, b| compare(*a, *b))
    }
    pub fn is_sorted_by_key<'a, F: FnMut(&'a T) -> K, K: PartialOrd>(&'a self, f: F) -> bool {
        self.iter().map(f).is_sorted()
    }
    pub fn binary_search(&self, x: &T) -> Result<usize, usize>
    where
        T: Ord,
    {
        self.binary_search_by(|item| T::cmp(item, x))
    }

    /// Of several matches it finds the last. It narrows down to one item, and compares that again.
    pub fn binary_search_by<'a, F: FnMut(&'a T) -> Ordering>(
        &'a self,
        mut f: F,
    ) -> Result<usize, usize> {
        let (mut start, mut len) = (0, self.len());
        if len == 0 {
            return Err(0);
        }
        while len > 1 {
            let step = len / 2;
            if !f(&self[start + step]).is_gt() {
                start += step;
            }
            len -= step;
        }
        match f(&self[start]) {
            Equal => Ok(start),
            Less => Err(start + 1),
            Greater => Err(start),
        }
    }
    pub fn binary_search_by_key<'a, B: Ord, F: FnMut(&'a T) -> B>(
        &'a self,
        b: &B,
        mut f: F,
    ) -> Result<usize, usize> {
        self.binary_search_by(|item| B::cmp(&f(item), b))
    }
    pub fn partition_point<P: FnMut(&T) -> bool>(&self, mut pred: P) -> usize {
        let (Ok(at) | Err(at)) =
            self.binary_search_by(|item| if pred(item) { Less } else { Greater });
        at
    }
}

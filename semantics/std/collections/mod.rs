#[macro_use]
mod map_parts;
#[macro_use]
mod set_parts;

/// The iterator traits of a type that pops the items of the queue in its field `inner`.
macro_rules! popping_iterator {
    ($Iter:ident $(, { $($forward:tt)* }, { $($backward:tt)* })?) => {
        impl<T> Iterator for $Iter<T> {
            type Item = T;
            fn next(&mut self) -> Option<T> {
                self.inner.pop_front()
            }
            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.inner.len(), Some(self.inner.len()))
            }
            $($($forward)*)?
        }
        impl<T> DoubleEndedIterator for $Iter<T> {
            fn next_back(&mut self) -> Option<T> {
                self.inner.pop_back()
            }
            $($($backward)*)?
        }
        impl<T> ExactSizeIterator for $Iter<T> {}
        impl<T> crate::iter::FusedIterator for $Iter<T> {}
    };
}

pub mod binary_heap;
pub mod btree_map;
pub mod btree_set;
pub mod hash_map;
pub mod hash_set;
pub mod linked_list;
mod slots;
pub mod vec_deque;

pub use self::binary_heap::BinaryHeap;
pub use self::btree_map::BTreeMap;
pub use self::btree_set::BTreeSet;
pub use self::hash_map::HashMap;
pub use self::hash_set::HashSet;
pub use self::linked_list::LinkedList;
pub use self::vec_deque::VecDeque;
pub use crate::ops::Bound;

/// For an algorithm whose comparisons are not std's.
pub(crate) fn show_comparisons<T: ?Sized>() {
    if crate::intrinsics::compares_by_hand::<T>() {
        crate::intrinsics::unspecified("the number and order of comparisons");
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum TryReserveErrorKind {
    CapacityOverflow,
}

#[derive(Debug, Clone, PartialEq, Eq)]
#[own_layout]
pub struct TryReserveError {
    kind: TryReserveErrorKind,
}

impl TryReserveError {
    pub(crate) fn check<T>(len: usize, more: usize) -> Result<(), TryReserveError> {
        match len.checked_add(more).map(crate::alloc::Layout::array::<T>) {
            Some(Ok(_)) => Ok(()),
            _ => Err(TryReserveError { kind: TryReserveErrorKind::CapacityOverflow }),
        }
    }
}

error_message!(
    TryReserveError,
    "memory allocation failed because the computed capacity exceeded the collection's maximum"
);

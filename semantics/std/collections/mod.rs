#[macro_use]
mod map_parts;
#[macro_use]
mod set_parts;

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

#[derive(Debug, Clone, PartialEq, Eq)]
enum TryReserveErrorKind {
    CapacityOverflow,
}

#[derive(Debug, Clone, PartialEq, Eq)]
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

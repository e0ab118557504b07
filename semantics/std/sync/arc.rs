use super::primitives::{count_down, count_step, count_up, counts_are_one};
use crate::any::Any;
use crate::cell::UnsafeCell;

struct Count(UnsafeCell<usize>);

impl RefUnwindSafe for Count {}

impl Count {
    fn new(count: usize) -> Count {
        Count(UnsafeCell::new(count))
    }
    fn get(&self) -> usize {
        count_step(self.0.get(), 0, u32::MAX, 0, false, false)
    }
    /// Only for a count of zero.
    fn set(&self, count: usize) {
        count_step(self.0.get(), 0, 0, count as i32, false, true);
    }
    fn increment(&self) {
        count_up(self.0.get())
    }
    fn increment_unless_zero(&self) -> bool {
        count_step(self.0.get(), 1, u32::MAX, 1, false, true) != 0
    }
    fn decrement(&self) -> bool {
        count_down(self.0.get())
    }
    fn claim_only(&self) -> bool {
        count_step(self.0.get(), 1, 1, -1, false, true) == 1
    }
    fn is_unique(strong: &Count, weak: &Count) -> bool {
        counts_are_one(strong.0.get(), weak.0.get())
    }
}

counted_pointer!(Arc, Count);

unsafe impl<T: ?Sized + Sync + Send> Send for Arc<T> {}
unsafe impl<T: ?Sized + Sync + Send> Sync for Arc<T> {}
unsafe impl<T: ?Sized + Sync + Send> Send for Weak<T> {}
unsafe impl<T: ?Sized + Sync + Send> Sync for Weak<T> {}

impl Arc<dyn Any + Send + Sync> {
    pub fn downcast<T: Any + Send + Sync>(self) -> Result<Arc<T>, Self> {
        if !(*self).is::<T>() {
            return Err(self);
        }
        Ok(unsafe { Arc::from_raw(Arc::into_raw(self) as *const T) })
    }
}

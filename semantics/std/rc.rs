use crate::any::Any;
use crate::cell::UnsafeCell;

struct Count(UnsafeCell<usize>);

impl Count {
    fn new(count: usize) -> Count {
        Count(UnsafeCell { value: count })
    }
    fn get(&self) -> usize {
        self.0.value
    }
    fn set(&self, count: usize) {
        unsafe { *(self as *const Count as *mut usize) = count }
    }
    fn increment(&self) {
        self.set(self.0.value + 1)
    }
    fn increment_unless_zero(&self) -> bool {
        if self.get() > 0 {
            self.increment();
        }
        self.get() > 0
    }
    fn decrement(&self) -> bool {
        self.set(intrinsics::wrapping_sub(self.0.value, 1));
        self.0.value == 0
    }
    fn claim_only(&self) -> bool {
        self.get() == 1 && self.decrement()
    }
    fn is_unique(strong: &Count, weak: &Count) -> bool {
        strong.get() == 1 && weak.get() == 1
    }
}

counted_pointer!(Rc, Count);

impl Rc<dyn Any> {
    pub fn downcast<T: Any>(self) -> Result<Rc<T>, Self> {
        if !(*self).is::<T>() {
            return Err(self);
        }
        Ok(unsafe { Rc::from_raw(Rc::into_raw(self) as *const T) })
    }
}

//! The methods of slices that allocate.

use crate::borrow::Borrow;

impl<T> [T] {
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        let mut items = Vec::with_capacity(self.len());
        items.extend_from_slice(self);
        items
    }
    pub fn into_vec(self: Box<Self>) -> Vec<T> {
        Vec::from(self)
    }
    pub fn repeat(&self, n: usize) -> Vec<T>
    where
        T: Copy,
    {
        let len = self.len().checked_mul(n).expect("capacity overflow");
        let mut items = Vec::<T>::with_capacity(len);
        if len > 0 {
            items.append_bytewise(self);
            items.repeat_tail(0, len);
        }
        items
    }
    pub fn concat<Item: ?Sized>(&self) -> <Self as Concat<Item>>::Output
    where
        Self: Concat<Item>,
    {
        <Self as Concat<Item>>::concatenated(self)
    }
    pub fn connect<Separator>(&self, sep: Separator) -> <Self as Join<Separator>>::Output
    where
        Self: Join<Separator>,
    {
        self.join(sep)
    }
    pub fn join<Separator>(&self, sep: Separator) -> <Self as Join<Separator>>::Output
    where
        Self: Join<Separator>,
    {
        <Self as Join<Separator>>::joined(self, sep)
    }
}

impl<T: Clone> ToOwned for [T] {
    type Owned = Vec<T>;
    fn to_owned(&self) -> Vec<T> {
        self.to_vec()
    }
    fn clone_into(&self, target: &mut Vec<T>) {
        target.truncate(self.len());
        let (reused, rest) = self.split_at(target.len());
        target.clone_from_slice(reused);
        target.extend_from_slice(rest);
    }
}

#[internal]
pub trait Concat<Item: ?Sized> {
    type Output;
    fn concatenated(slice: &Self) -> Self::Output;
}
#[internal]
pub trait Join<Separator> {
    type Output;
    fn joined(slice: &Self, sep: Separator) -> Self::Output;
}

fn join<P, T: Clone, F: Fn(&P) -> &[T]>(parts: &[P], separator: &[T], items_of: F) -> Vec<T> {
    let mut len = separator.len() * parts.len().saturating_sub(1);
    for part in parts {
        len += items_of(part).len();
    }
    let mut items = Vec::with_capacity(len);
    for index in 0..parts.len() {
        if index > 0 {
            items.extend_from_slice(separator);
        }
        items.extend_from_slice(items_of(&parts[index]));
    }
    items
}

impl<T: Clone, V: Borrow<[T]>> Concat<T> for [V] {
    type Output = Vec<T>;
    fn concatenated(slice: &[V]) -> Vec<T> {
        join(slice, &[], <V as Borrow<[T]>>::borrow)
    }
}
impl<T: Clone, V: Borrow<[T]>> Join<&T> for [V] {
    type Output = Vec<T>;
    fn joined(slice: &[V], sep: &T) -> Vec<T> {
        join(slice, super::from_ref(sep), <V as Borrow<[T]>>::borrow)
    }
}
impl<T: Clone, V: Borrow<[T]>> Join<&[T]> for [V] {
    type Output = Vec<T>;
    fn joined(slice: &[V], sep: &[T]) -> Vec<T> {
        join(slice, sep, <V as Borrow<[T]>>::borrow)
    }
}
impl<S: Borrow<str>> Concat<str> for [S] {
    type Output = String;
    fn concatenated(slice: &[S]) -> String {
        <[S] as Join<&str>>::joined(slice, "")
    }
}

impl<S: Borrow<str>> Join<&str> for [S] {
    type Output = String;
    fn joined(slice: &[S], sep: &str) -> String {
        String {
            bytes: join(slice, sep.as_bytes(), |part: &S| {
                <S as Borrow<str>>::borrow(part).as_bytes()
            }),
        }
    }
}

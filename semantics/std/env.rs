use crate::marker::PhantomData;

/// A program runs with no arguments but its name.
#[own_layout]
pub struct Args {
    inner: crate::option::IntoIter<String>,
    not_send: PhantomData<*const ()>,
}

pub fn args() -> Args {
    crate::intrinsics::unspecified("the program's arguments, taken to be none");
    Args { inner: Some(String::from("main")).into_iter(), not_send: PhantomData }
}

impl Iterator for Args {
    type Item = String;
    fn next(&mut self) -> Option<String> {
        self.inner.next()
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.inner.size_hint()
    }
}
impl ExactSizeIterator for Args {}

mapped_iterator!(backward [] Args => String, |argument| argument);
debug_unmodelled!([] Args);

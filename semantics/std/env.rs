use crate::marker::PhantomData;

/// A program runs with no arguments but its name.
pub struct Args {
    inner: crate::option::IntoIter<String>,
    not_send: PhantomData<*const ()>,
}

pub fn args() -> Args {
    crate::intrinsics::unspecified("the program's arguments, taken to be none");
    Args { inner: Some(String::from("main")).into_iter(), not_send: PhantomData }
}

mapped_iterator!([] Args => String, |argument| argument);

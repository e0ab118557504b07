use crate::any::Any;
use crate::cell::UnsafeCell;
use crate::fmt::{self, Debug, Formatter};
use crate::intrinsics;
use crate::ops::{Deref, DerefMut};
use crate::ptr::NonNull;
use crate::rt::into_payload;

pub auto trait UnwindSafe {}
pub auto trait RefUnwindSafe {}

impl<T: ?Sized> !UnwindSafe for &mut T {}
impl<T: ?Sized + RefUnwindSafe> UnwindSafe for &T {}
impl<T: ?Sized + RefUnwindSafe> UnwindSafe for *const T {}
impl<T: ?Sized + RefUnwindSafe> UnwindSafe for *mut T {}
impl<T: ?Sized + RefUnwindSafe> UnwindSafe for NonNull<T> {}
impl<T: ?Sized> !RefUnwindSafe for UnsafeCell<T> {}

#[derive(Default)]
pub struct AssertUnwindSafe<T>(pub T);

impl<T> UnwindSafe for AssertUnwindSafe<T> {}
impl<T> RefUnwindSafe for AssertUnwindSafe<T> {}
impl<T> Deref for AssertUnwindSafe<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}
impl<T> DerefMut for AssertUnwindSafe<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
impl<R, F: FnOnce() -> R> FnOnce<()> for AssertUnwindSafe<F> {
    type Output = R;
    fn call_once(self, _args: ()) -> R {
        (self.0)()
    }
}
impl<T: Debug> Debug for AssertUnwindSafe<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AssertUnwindSafe").field(&self.0).finish()
    }
}

struct Call<F, R> {
    function: Option<F>,
    result: Option<R>,
}

fn run_call<F: FnOnce() -> R, R>(data: *mut u8) {
    let call = unsafe { &mut *(data as *mut Call<F, R>) };
    call.result = Some(call.function.take().unwrap()());
}

pub fn catch_unwind<F: FnOnce() -> R + UnwindSafe, R>(
    f: F,
) -> Result<R, Box<dyn Any + Send + 'static>> {
    catch(f)
}

pub(crate) fn catch<F: FnOnce() -> R, R>(f: F) -> Result<R, Box<dyn Any + Send + 'static>> {
    let mut call = Call::<F, R> { function: Some(f), result: None };
    if !intrinsics::catch_unwind(run_call::<F, R>, &raw mut call as *mut u8) {
        return Ok(call.result.unwrap());
    }
    let payload = intrinsics::caught_payload() as *mut Box<dyn Any + Send>;
    if payload.is_null() {
        return Err(Box::new(intrinsics::caught_message()));
    }
    Err(*unsafe { Box::from_raw(payload) })
}

pub fn resume_unwind(payload: Box<dyn Any + Send>) -> ! {
    intrinsics::resume_panic(into_payload(payload))
}

pub fn panic_any<M: 'static + Any + Send>(msg: M) -> ! {
    let any: &dyn Any = &msg;
    let message = match (any.downcast_ref::<&str>(), any.downcast_ref::<String>()) {
        (Some(text), _) => String::from(*text),
        (_, Some(text)) => text.clone(),
        _ => String::from("Box<dyn Any>"),
    };
    intrinsics::begin_panic(&message, into_payload(Box::new(msg)))
}

#[derive(Clone, Copy, Eq, PartialOrd, Ord, Hash)]
pub struct Location<'a> {
    file: &'a str,
    line: u32,
    column: u32,
}

impl<'a> Location<'a> {
    pub const fn caller() -> &'static Location<'static> {
        let (line, column) = (intrinsics::caller_line(), intrinsics::caller_column());
        let location = intrinsics::alloc_value(Location { file: "src/main.rs", line, column });
        intrinsics::ignore_leak(location as *const u8);
        unsafe { &*location }
    }
    pub const fn file(&self) -> &'a str {
        intrinsics::unspecified("the name of the source file");
        self.file
    }
    pub const fn line(&self) -> u32 {
        self.line
    }
    pub const fn column(&self) -> u32 {
        self.column
    }
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file(), self.line, self.column)
    }
}

debug_unmodelled!([] Location<'_>);

equal_by!(Location<'_>: file line column);

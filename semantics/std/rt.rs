//! What the machine and the built-in macros call.

use crate::any::Any;
use crate::fmt::{self, Arguments, Debug};
use crate::intrinsics;
use crate::process::Termination;

pub fn start<T: Termination>(main: fn() -> T) -> i32 {
    let on_panic = crate::thread::MainPanic;
    let status = main().report().0 as i32;
    intrinsics::forget(on_panic);
    crate::thread::run_local_destructors();
    status
}

/// A test runs on the first thread, which then has the test's name.
pub(crate) static mut FIRST_THREAD_NAME: &str = "main";

/// Whether a test should panic, whether its message must contain a text, and that text.
type Expectation = (bool, bool, &'static str);

/// Its name, the instance of `judge_test` for its return type, and that function's arguments.
type Test = (&'static str, fn(fn(), Expectation), fn(), Expectation);

/// Runs them in turn. All but the last have a thread of their own, for its thread-locals.
pub fn start_tests<const N: usize>(tests: [Test; N]) -> i32 {
    let (name, judge, test, expectation) = tests[N - 1];
    unsafe { FIRST_THREAD_NAME = name };
    for &(name, judge, test, expectation) in &tests[..N - 1] {
        let builder = crate::thread::Builder::new().name(String::from(name));
        if builder.spawn(move || judge(test, expectation)).unwrap().join().is_err() {
            panic_str("an earlier test failed");
        }
    }
    let on_panic = crate::thread::MainPanic;
    judge(test, expectation);
    intrinsics::forget(on_panic);
    crate::thread::run_local_destructors();
    0
}

/// Panics if the test fails.
pub fn judge_test<T: Termination>(test: fn() -> T, expectation: Expectation) {
    let (should_panic, expects, expected) = expectation;
    if !should_panic {
        if test().report().0 != 0 {
            panic_str("the test returned a failure");
        }
        return;
    }
    let Err(payload) = crate::panic::catch(test) else {
        panic_str("the test did not panic as expected");
    };
    let message = match payload.downcast_ref::<&str>() {
        Some(text) => Some(*text),
        None => payload.downcast_ref::<String>().map(|text| text.as_str()),
    };
    if expects && !message.is_some_and(|text| text.contains(expected)) {
        panic!("the test's panic did not contain {:?}", expected);
    }
}

pub const fn panic_str(message: &'static str) -> ! {
    intrinsics::begin_panic(message, intrinsics::without_provenance(0))
}

pub const fn panic_fmt(args: Arguments<'_>) -> ! {
    if let Some(message) = args.as_str() {
        panic_str(message);
    }
    let message = fmt::format(args);
    intrinsics::begin_panic(message.as_str(), into_payload(Box::new(message.clone())))
}

pub(crate) fn into_payload(value: Box<dyn Any + Send>) -> *mut u8 {
    intrinsics::alloc_value(value) as *mut u8
}

pub fn assert_failed<T: Debug + ?Sized, U: Debug + ?Sized>(
    op: &str,
    left: &T,
    right: &U,
    args: Option<Arguments<'_>>,
) -> ! {
    match args {
        Some(args) => panic!(
            "assertion `left {} right` failed: {}\n  left: {:?}\n right: {:?}",
            op, args, left, right
        ),
        None => {
            panic!("assertion `left {} right` failed\n  left: {:?}\n right: {:?}", op, left, right)
        }
    }
}

pub fn require_clone<T: Clone + ?Sized>() {}
pub fn require_copy<T: Copy + ?Sized>() {}
pub fn require_eq<T: Eq + ?Sized>() {}

pub fn panic_with(message: &str) -> ! {
    intrinsics::begin_panic(message, into_payload(Box::new(String::from(message))))
}

/// `panic!("{}", message)` where a constant may reach it.
pub const fn panic_message(message: &&str) -> ! {
    panic_with(*message)
}

//! The machine's operations on threads, in `machine/threads/`. Times are in seconds, and a
//! negative one means "no timeout". Orderings are `Ordering as u8`.

pub const FOREVER: f64 = -1.0;

#[intrinsic]
pub fn atomic_load<T>(cell: *mut T, order: u8) -> T;
#[intrinsic]
pub fn atomic_store<T>(cell: *mut T, value: T, order: u8);
#[intrinsic]
pub fn atomic_swap<T>(cell: *mut T, value: T, order: u8) -> T;
/// The old value, and whether it was replaced.
#[intrinsic]
pub fn atomic_exchange<T>(
    cell: *mut T,
    expected: T,
    value: T,
    success: u8,
    failure: u8,
    weak: bool,
) -> (T, bool);
/// These two are called directly by the method whose result the user may discard.
#[intrinsic]
pub fn atomic_add<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_sub<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_and<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_nand<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_or<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_xor<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_max<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_min<T>(cell: *mut T, operand: T, order: u8) -> T;
#[intrinsic]
pub fn atomic_fence(order: u8);

/// With `block`, a writer is refused once if there are readers. From then on it holds new ones back.
#[intrinsic]
pub fn lock_acquire<T>(lock: *mut T, shared: bool, block: bool) -> bool;
#[intrinsic]
pub fn lock_release<T>(lock: *mut T, shared: bool);
#[intrinsic]
pub fn lock_downgrade<T>(lock: *mut T);
#[intrinsic]
pub fn counts_are_one(strong: *mut usize, weak: *mut usize) -> bool;
#[intrinsic]
pub fn count_up(count: *mut usize);
/// Whether it reached zero.
#[intrinsic]
pub fn count_down(count: *mut usize) -> bool;
/// Adds `delta` if the count is in `least..=most`, or with `block` once it is. Returns the old count.
#[intrinsic]
pub fn count_step<T>(
    count: *mut T,
    least: u32,
    most: u32,
    delta: i32,
    block: bool,
    synchronize: bool,
) -> T;

/// An atomic read at which threads do not switch.
#[intrinsic]
pub fn count_peek<T>(count: *mut T) -> T;

#[intrinsic]
pub fn condvar_enqueue(condvar: *mut u32);
/// Whether it was notified.
#[intrinsic]
pub fn condvar_wait(condvar: *mut u32, timeout: f64) -> bool;
#[intrinsic]
pub fn condvar_notify(condvar: *mut u32, all: bool);

pub const DONE: u8 = 0;
pub const WOULD_BLOCK: u8 = 1;
pub const DISCONNECTED: u8 = 2;

#[intrinsic]
pub fn channel_new(capacity: usize) -> usize;
/// The channel owns the value only if this returns `DONE`.
#[intrinsic]
pub fn channel_send<T>(channel: usize, value: T, block: bool) -> u8;
#[intrinsic]
pub fn channel_hand_over(channel: usize) -> u8;
#[intrinsic]
pub fn channel_receive(channel: usize, timeout: f64) -> u8;
/// The message that this thread has just received or discarded.
#[intrinsic]
pub fn channel_delivered<T>() -> T;
#[intrinsic]
pub fn channel_count_senders(channel: usize, delta: i32);
#[intrinsic]
pub fn channel_close(channel: usize);
#[intrinsic]
pub fn channel_discard(channel: usize) -> bool;

pub const NO_SCOPE: isize = -1;

#[intrinsic]
pub fn thread_spawn<F>(
    entry: fn(F),
    closure: F,
    scope: isize,
    name: &'static str,
    named: bool,
) -> usize;
/// Lets the new thread go first, should its parent never yield again.
#[intrinsic]
pub fn thread_spawned();
/// Whether the result was taken over. If not, nobody wants it.
#[intrinsic]
pub fn thread_deliver<R>(result: R, needs_drop: bool) -> bool;
pub const RESULT: u8 = 1;
pub const PAYLOAD: u8 = 2;

/// Which of the two is waiting to be dropped, if any.
#[intrinsic]
pub fn thread_detach(thread: usize, needs_drop: bool) -> u8;
#[intrinsic]
pub fn thread_result<R>(thread: usize) -> R;
#[intrinsic]
pub fn thread_fail();
/// Without `ends`, thread-local values are still to be dropped.
#[intrinsic]
pub fn thread_finish(ends: bool);
#[intrinsic]
pub fn thread_join(thread: usize) -> bool;
#[intrinsic]
pub fn thread_is_finished(thread: usize) -> bool;
#[intrinsic]
pub fn thread_current() -> usize;
#[intrinsic]
pub fn thread_has_name(thread: usize) -> bool;
#[intrinsic]
pub fn thread_name(thread: usize) -> &'static str;
#[intrinsic]
pub fn thread_park(timeout: f64);
#[intrinsic]
pub fn thread_unpark(thread: usize);
#[intrinsic]
pub fn thread_sleep(seconds: f64);
/// Seconds since the start: the sleeps and timeouts so far, and a little for each look.
#[intrinsic]
pub fn thread_clock() -> f64;
#[intrinsic]
pub fn thread_locals() -> *mut u8;
#[intrinsic]
pub fn thread_set_locals(list: *mut u8);
#[intrinsic]
pub fn scope_new() -> isize;
/// Whether a thread that nobody joined panicked.
#[intrinsic]
pub fn scope_leave(scope: isize) -> bool;

#[intrinsic]
pub fn is_threaded() -> bool;
/// The thread stops counting as panicking. Returns the payload, or null for a plain message.
#[intrinsic]
pub fn panic_suspend() -> *mut u8;
#[intrinsic]
pub fn panic_continue();
#[intrinsic]
pub fn stdout_lock();
#[intrinsic]
pub fn stdout_unlock();

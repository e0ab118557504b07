use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

static COUNT: AtomicU32 = AtomicU32::new(0);

// Each access is atomic, but another thread can come between the two.
fn increment() {
    let seen = COUNT.load(SeqCst);
    COUNT.store(seen + 1, SeqCst);
}

fn main() {
    let other = std::thread::spawn(increment);
    increment();
    other.join().unwrap();
    println!("{}", COUNT.load(SeqCst));
}

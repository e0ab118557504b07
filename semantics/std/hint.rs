use crate::intrinsics;

pub const fn black_box<T>(dummy: T) -> T {
    dummy
}
pub const fn cold_path() {}
pub fn spin_loop() {}
pub const unsafe fn unreachable_unchecked() -> ! {
    intrinsics::undefined_behavior("entering unreachable code")
}
pub const unsafe fn assert_unchecked(cond: bool) {
    if !cond {
        intrinsics::undefined_behavior("`assert_unchecked` of a false condition");
    }
}

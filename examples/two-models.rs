fn main() {
    let pair = [1, 2];
    let first: *const i32 = &pair[0];
    let second = unsafe { *first.add(1) };
    println!("{second}");
}

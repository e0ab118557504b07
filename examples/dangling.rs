fn main() {
    let mut names = vec!["Ada"];
    let first = &names[0];
    names.push("Grace");
    println!("{first}");
}

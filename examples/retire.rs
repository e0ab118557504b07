fn retire(queue: &mut Vec<String>) {
    if let Some(head) = queue.first() {
        queue.remove(0);
        println!("{head} has left");
    }
}

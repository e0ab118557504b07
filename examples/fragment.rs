fn deliver_all(&mut self) {
    for letter in &self.outbox {
        self.deliver(letter);
    }
    ...
}

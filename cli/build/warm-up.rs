// The build runs this once, so that the code cache holds what a typical run needs.
use std::collections::HashMap;
use std::fmt;

#[derive(Debug, Clone, PartialEq)]
enum Shape {
    Square(u32),
    Named { name: String, sides: [u8; 2] },
}

struct Shelf<'a, T> {
    items: &'a mut Vec<T>,
}

impl<'a, T: Clone> Shelf<'a, T> {
    fn first(&self) -> Option<&T> {
        let item = self.items.first()?;
        Some(item)
    }
}

impl<T> Drop for Shelf<'_, T> {
    fn drop(&mut self) {
        self.items.pop();
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Shape::Square(side) if *side > 1 => write!(f, "{side:>4}"),
            Shape::Named { name, .. } => f.write_str(name),
            _ => Ok(()),
        }
    }
}

const SIDE: u32 = 2 * 3;

fn main() {
    let mut shapes = vec![Shape::Square(SIDE)];
    shapes.push(Shape::Named { name: "kite".to_string(), sides: [1, 2] });
    let mut counts = HashMap::new();
    for (index, shape) in shapes.iter().enumerate() {
        *counts.entry(index % 2).or_insert(0) += 1;
        let shown: Box<dyn fmt::Display> = Box::new(shape.clone());
        println!("{shown} {shape:?}");
    }
    let mut total = 0;
    let mut add = |amount: usize| total += amount as i64;
    while let Some(count) = counts.remove(&0) {
        add(count);
    }
    let shelf = Shelf { items: &mut shapes };
    assert_eq!(shelf.first(), Some(&Shape::Square(6)));

    let reader = &total;
    total += 1;
    println!("{reader}");
}

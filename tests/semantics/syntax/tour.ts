/** Most of the grammar, laid out as the printer lays it out. */
export const TOUR = `#![allow(unused)]
use std::{fmt::{self, Debug as _}, ops::*};
extern crate alloc as heap;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Grid<'a, T: ?Sized + 'a, const N: usize = 2> where for<'b> &'b T: Copy {
    pub cells: [&'a T; N],
}

enum Shape {
    Dot = 1,
    Line(pub u8, *const (dyn Fn(u8) -> u8 + Send)),
}

unsafe trait Walk<T = ()>: Iterator<Item = T> {
    const STEP: i8;
    type Next<'a>: Sized where Self: 'a;
    fn walk(&mut self, _: unsafe extern "C" fn(u8) -> !) -> impl Sized + use<Self, T>;
}

macro_rules! sum { ($($n:expr),* $(,)?) => { 0 $(+ $n)* }; }
static mut COUNT: <u8 as Add>::Output = sum!(1, 2);

fn main() {
    let Some(ref mut whole @ [first @ (1..), .., 0..=9 | -1]) = r#try::<{ 1 + 1 }, _>(b"a\\xff", '\\n')? else {
        return;
    };
    'outer: for (index, &Point { x, y: _, .. }) in (0..).zip(&raw const points) {
        if let Ok(a) = f(move |b: u8| -b as i32) && (a as u8) < 3 {
            continue 'outer;
        } else if !done {
            [a, _] = [pair.0.1; 2];
        }
        total <<= match (Point { x, ..base }) {
            Shape::Line(..) if x > 1.5e3 => unsafe { *pointer },
            _ => break,
        };
    }
    println!("{:>1$} {total:?}", vec![1; 2][0], 4);
}
`;

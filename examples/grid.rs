pub struct Grid {
    cells: Vec<u8>,
    width: usize,
    height: usize,
}

impl Grid {
    pub fn new(width: usize, height: usize) -> Grid {
        Grid { cells: vec![0; width * height], width, height }
    }

    pub fn at(&self, x: usize, y: usize) -> Option<u8> {
        let is_inside = x < self.width && y < self.height;
        is_inside.then(|| unsafe { *self.cells.get_unchecked(x * self.width + y) })
    }
}

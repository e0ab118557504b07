use super::{Debug, Formatter, Result, Write};

/// Indents each line that passes through it.
struct Indented<'a> {
    out: &'a mut (dyn Write + 'a),
    at_line_start: bool,
}

impl Write for Indented<'_> {
    fn write_str(&mut self, s: &str) -> Result {
        let mut rest = s;
        while !rest.is_empty() {
            let (line, after) = rest.split_at(rest.find('\n').map_or(rest.len(), |at| at + 1));
            if self.at_line_start {
                self.out.write_str("    ")?;
            }
            self.at_line_start = line.ends_with('\n');
            self.out.write_str(line)?;
            rest = after;
        }
        Ok(())
    }
}

/// Text that prints as itself.
struct Verbatim<'a>(&'a str);

impl Debug for Verbatim<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(self.0)
    }
}

struct Pair<'a>(&'a dyn Debug, &'a dyn Debug);

impl Debug for Pair<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.0.fmt(f)?;
        f.write_str(": ")?;
        self.1.fmt(f)
    }
}

/// A list of items between delimiters, on one line or, with `#`, one to a line.
struct Items<'a, 'b: 'a> {
    f: &'a mut Formatter<'b>,
    result: Result,
    count: usize,
}

impl<'a, 'b: 'a> Items<'a, 'b> {
    fn new(f: &'a mut Formatter<'b>, head: &str) -> Self {
        let result = f.write_str(head);
        Items { f, result, count: 0 }
    }

    fn write(&mut self, text: &str) -> Result {
        if let (Ok(()), false) = (self.result, text.is_empty()) {
            self.result = self.f.out.write_str(text);
        }
        self.result
    }

    /// `open` goes before the first item, and `open_line` in its place with `#`.
    fn add(&mut self, open: &str, open_line: &str, item: &dyn Debug) {
        self.count += 1;
        if self.f.alternate() {
            self.add_line(open_line, item, ",\n");
        } else if let Ok(()) = self.write(if self.count == 1 { open } else { ", " }) {
            self.result = item.fmt(self.f);
        }
    }

    fn add_line(&mut self, open: &str, item: &dyn Debug, end: &str) {
        if let Ok(()) = self.write(if self.count == 1 { open } else { "" }) {
            let spec = self.f.spec;
            let mut out = Indented { out: &mut *self.f.out, at_line_start: true };
            self.result = item.fmt(&mut Formatter { out: &mut out, spec });
            let _ = self.write(end);
        }
    }

    fn add_ellipsis(&mut self, open: &str) {
        if self.count > 0 && self.f.alternate() {
            self.add_line("", &Verbatim(".."), "\n");
        } else {
            let _ = self.write(if self.count == 0 { open } else { ", " });
            let _ = self.write("..");
        }
    }
}

impl<'a> Formatter<'a> {
    pub fn debug_struct<'b>(&'b mut self, name: &str) -> DebugStruct<'b, 'a> {
        DebugStruct(Items::new(self, name))
    }
    pub fn debug_tuple<'b>(&'b mut self, name: &str) -> DebugTuple<'b, 'a> {
        DebugTuple { items: Items::new(self, name), unnamed: name.is_empty() }
    }
    pub fn debug_list<'b>(&'b mut self) -> DebugList<'b, 'a> {
        DebugList(Items::new(self, "["))
    }
    pub fn debug_set<'b>(&'b mut self) -> DebugSet<'b, 'a> {
        DebugSet(Items::new(self, "{"))
    }
    pub fn debug_map<'b>(&'b mut self) -> DebugMap<'b, 'a> {
        DebugMap(Items::new(self, "{"))
    }
}

#[own_layout]
pub struct DebugStruct<'a, 'b: 'a>(Items<'a, 'b>);

impl<'a, 'b: 'a> DebugStruct<'a, 'b> {
    pub fn field(&mut self, name: &str, value: &dyn Debug) -> &mut Self {
        self.0.add(" { ", " {\n", &Pair(&Verbatim(name), value));
        self
    }
    pub fn finish(&mut self) -> Result {
        if self.0.count == 0 {
            return self.0.result;
        }
        self.0.write(if self.0.f.alternate() { "}" } else { " }" })
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.0.add_ellipsis(" { ");
        if self.0.count == 0 {
            self.0.write(" }")
        } else {
            self.finish()
        }
    }
}

#[own_layout]
pub struct DebugTuple<'a, 'b: 'a> {
    items: Items<'a, 'b>,
    unnamed: bool,
}

impl<'a, 'b: 'a> DebugTuple<'a, 'b> {
    pub fn field(&mut self, value: &dyn Debug) -> &mut Self {
        self.items.add("(", "(\n", value);
        self
    }
    pub fn finish(&mut self) -> Result {
        match self.items.count {
            0 => self.items.result,
            1 if self.unnamed && !self.items.f.alternate() => {
                self.items.write(",").and_then(|()| self.items.write(")"))
            }
            _ => self.items.write(")"),
        }
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.items.add_ellipsis("(");
        self.items.write(")")
    }
}

macro_rules! sequence_builder {
    ($Builder:ident $close:literal) => {
        #[own_layout]
        pub struct $Builder<'a, 'b: 'a>(Items<'a, 'b>);

        impl<'a, 'b: 'a> $Builder<'a, 'b> {
            pub fn entry(&mut self, entry: &dyn Debug) -> &mut Self {
                self.0.add("", "\n", entry);
                self
            }
            pub fn entries<D: Debug, I: IntoIterator<Item = D>>(
                &mut self,
                entries: I,
            ) -> &mut Self {
                for entry in entries {
                    self.0.add("", "\n", &entry);
                }
                self
            }
            pub fn finish(&mut self) -> Result {
                self.0.write($close)
            }
            pub fn finish_non_exhaustive(&mut self) -> Result {
                self.0.add_ellipsis("");
                self.finish()
            }
        }
    };
}

sequence_builder!(DebugList "]");
sequence_builder!(DebugSet "}");

#[own_layout]
pub struct DebugMap<'a, 'b: 'a>(Items<'a, 'b>);

impl<'a, 'b: 'a> DebugMap<'a, 'b> {
    pub fn entry(&mut self, key: &dyn Debug, value: &dyn Debug) -> &mut Self {
        self.0.add("", "\n", &Pair(key, value));
        self
    }
    pub fn entries<K: Debug, V: Debug, I: IntoIterator<Item = (K, V)>>(
        &mut self,
        entries: I,
    ) -> &mut Self {
        for (key, value) in entries {
            self.entry(&key, &value);
        }
        self
    }
    pub fn finish(&mut self) -> Result {
        self.0.write("}")
    }
    pub fn finish_non_exhaustive(&mut self) -> Result {
        self.0.add_ellipsis("");
        self.finish()
    }
}

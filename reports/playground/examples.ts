/** The playground's own examples. It opens on the first. */
import type { PlaygroundState } from "./link.ts";

export interface Example extends Partial<PlaygroundState> {
  readonly title: string;
  readonly text: string;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: "A raw pointer loses its permission",
    text: `fn main() {
    let mut level = 1;
    let owner = &mut level;
    let raw = owner as *mut i32;
    *owner = 2;
    unsafe { *raw = 3 };
    println!("{level}");
}
`,
  },
  {
    title: "A chain of references",
    text: `fn main() {
    let x = 7;
    let one = &x;
    let two = &one;
    let three = &two;
    let boxed = Box::new(three);
    println!("{}", ****boxed);
}
`,
  },
  {
    title: "What the borrow checker prevents",
    text: `fn main() {
    let mut items = vec![1];
    let first = &items[0];
    items.push(2);
    println!("{first}");
}
`,
  },
  {
    title: "Where the two models part",
    model: "both",
    text: `fn main() {
    let mut pair = [1, 2];
    let start = &mut pair[0] as *mut i32;
    unsafe { *start.add(1) = 5 };
    println!("{pair:?}");
}
`,
  },
  {
    title: "A data race",
    text: `static mut HITS: u32 = 0;

fn main() {
    let other = std::thread::spawn(|| {
        unsafe { HITS += 1 };
    });
    unsafe { HITS += 1 };
    other.join().unwrap();
}
`,
  },
  {
    title: "Every order of two threads",
    text: `use std::sync::Mutex;

fn main() {
    let log = Mutex::new(String::new());
    std::thread::scope(|scope| {
        scope.spawn(|| log.lock().unwrap().push('a'));
        scope.spawn(|| log.lock().unwrap().push('b'));
    });
    println!("{}", log.lock().unwrap());
}
`,
  },
  {
    title: "Why is this function rejected?",
    text: `fn retire(queue: &mut Vec<String>) {
    if let Some(head) = queue.first() {
        queue.remove(0);
        println!("{head} has left");
    }
}
`,
  },
  {
    title: "API: is this wrapper sound?",
    mode: "api",
    text: `/// Replaces each item by what \`change\` makes of it.
pub fn update_all<T>(items: &mut [T], mut change: impl FnMut(T) -> T) {
    for slot in items {
        unsafe {
            let old = std::ptr::read(slot);
            std::ptr::write(slot, change(old));
        }
    }
}
`,
  },
  {
    title: "A fragment, whose answer depends on what is missing",
    text: `fn deliver_all(&mut self) {
    for letter in &self.outbox {
        self.deliver(letter);
    }
    ...
}
`,
  },
  {
    title: "Law: shadowing is assignment",
    mode: "law",
    text: `for $x: var, $e: expr<$x>;
equiv { let $x = $e; } { $x = $e; }
where mutable($x), compiles
`,
  },
  {
    title: "Law: a mut block is sugar for shadowing",
    mode: "law",
    with: ["mut-block"],
    text: `for $x: var, $body: stmts;
equiv { $x.mut { $body } }
      { let mut $x = $x; { $body } let $x = $x; }
where compiles
`,
  },
  {
    title: "Proposal: a borrow with no lifetime",
    mode: "claims",
    text: `## A borrow with no lifetime is harmless

~~~proposal,name=forever
expr { &forever $place:expr } => { unsafe { &*(&raw const $place) } }
~~~

~~~law,refuted,with=forever
for $body: stmts;
always { $body }
~~~
`,
  },
];

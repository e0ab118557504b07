import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";

// Mistakes, which get rustc's errors, are in tests/rules/library/mistakes.md.
test.each([
  ["a module", "let _ = std::net::Ipv4Addr::LOCALHOST;", "net"],
  ["a file", 'let _ = std::fs::File::open("a");', "file system"],
  ["an item", "let _ = std::time::SystemTime::now();", "SystemTime"],
  ["a deprecated item", "let _ = std::mem::min_align_of::<u8>();", "min_align_of"],
  ["a variant", "let _ = std::io::ErrorKind::HostUnreachable;", "HostUnreachable"],
  ["a method", "let _ = 1u8.strict_add(1);", "strict_add"],
  ["a method behind Deref", 'let _ = b"a".to_vec().utf8_chunks();', "utf8_chunks"],
  ["a trait's method", "let _ = (0..3).intersperse(1);", "intersperse"],
  ["an impl", 'println!("{:p}", std::sync::atomic::AtomicPtr::new(&mut 1));', "Pointer"],
  ["output", 'println!("{:?}", "a b".split(" "));', "printing"],
  ["an impl with arguments", "let _ = u16::try_from('a');", "u16"],
  ["a size", "const N: usize = size_of::<std::str::Lines>();", "layout"],
  ["an internal item", "let _ = std::vec::from_array([1]);", "from_array"],
])("%s that the model lacks is unsupported", (_, source, name) => {
  const result = runSource(source, {});
  expect(result.verdict).toBe("unsupported");
  expect(result.reason).toContain(name);
});

test.each([
  ["hash order", 'println!("{:?}", std::collections::HashSet::from([1, 2]));'],
  ["an address", 'println!("{:p}", &1);'],
  [
    "the clock",
    `let start = std::time::Instant::now();
    std::thread::sleep(std::time::Duration::from_millis(2));
    assert!(start.elapsed().as_millis() >= 2);`,
  ],
  ["the layout of", "let _ = size_of::<Option<std::str::Lines>>();"],
  [
    "the number and order of comparisons",
    "let mut calls = 0; [0; 30].sort_by(|a, b| { calls += 1; a.cmp(b) });",
  ],
  [
    "hash order",
    `struct Loud; impl Drop for Loud { fn drop(&mut self) {} }
    std::collections::HashMap::from([(1, Loud), (2, Loud)]);`,
  ],
  [
    "how formatted text is split",
    `use std::fmt::{Result, Write};
    struct Out; impl Write for Out { fn write_str(&mut self, _: &str) -> Result { Ok(()) } }
    write!(Out, "{:5}", 1).unwrap();`,
  ],
  ["standard input", "assert_eq!(std::io::stdin().lines().count(), 0);"],
])("a run says that it depends on %s", (what, source) => {
  const result = runSource(source, {});
  expect(result.verdict).toBe("ok");
  expect(String(result.unspecified)).toContain(what);
});

test("looking keys up and comparing maps depend on no order", () => {
  const source = `
    let map = std::collections::HashMap::from([(1, 'a'), (2, 'b')]);
    assert_eq!(map, map.clone());
    print!("{}", map[&2]);`;
  const result = runSource(source, {});
  expect(result).toMatchObject({ verdict: "ok", stdout: "b" });
  expect(result.unspecified ?? []).toEqual([]);
});

import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";

const PRELUDE = `use std::{cell::*, collections::*, rc::Rc, sync::*};
fn send<T: Send>() {}
fn sync<T: Sync>() {}`;

// The wording is rustc 1.95's.
test.each([
  ["send::<Rc<u8>>", "`Rc<u8>` cannot be sent"],
  ["send::<Vec<Rc<u8>>>", "`Rc<u8>` cannot be sent"],
  ["send::<HashMap<u8, Rc<u16>>>", "`Rc<u16>` cannot be sent"],
  ["send::<BTreeMap<u8, *mut u8>>", "`*mut u8` cannot be sent"],
  ["send::<&Cell<u16>>", "`&Cell<u16>` cannot be sent"],
  ["sync::<Cell<u8>>", "`Cell<u8>` cannot be shared"],
  ["sync::<Arc<RefCell<u8>>>", "`RefCell<u8>` cannot be shared"],
])("%s names the type that rustc names", (call, start) => {
  const { diagnostics } = runSource(`${PRELUDE}\nfn main() { ${call}(); }`, {});
  const errors = diagnostics.filter(({ level }) => level === "error");
  expect(errors.map(({ message }) => message)).toEqual([`${start} between threads safely`]);
});

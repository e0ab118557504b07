import { expect, test } from "vitest";
import { lang } from "../../semantics/library/lang.ts";
import { isWritingMethod } from "../../semantics/variants/writing-methods.ts";

test.each([
  ["cell::Cell", "set replace swap update take", "get as_ptr get_mut"],
  ["cell::RefCell", "borrow_mut try_borrow_mut replace_with take", "borrow try_borrow as_ptr"],
  ["cell::OnceCell", "set get_or_init", "get"],
  ["sync::OnceLock", "set get_or_init", "get"],
  ["sync::Mutex", "lock try_lock", "is_poisoned"],
  ["sync::RwLock", "write try_write", "read try_read"],
  ["sync::atomic::AtomicBool", "store fetch_not compare_exchange", "load"],
  ["sync::Condvar", "", "wait notify_one"],
  ["option::Option", "", "as_ref is_some"],
])("the methods of %s that write through `&self`", (type, writing, others) => {
  const names = `${writing} ${others}`.trim().split(" ");
  expect(names.filter((name) => isWritingMethod(lang(`${type}::${name}`))).join(" ")).toBe(writing);
});

import { expect, test } from "vitest";
import { runSource } from "../../machine/run.ts";

const NAN = "the bits of a NaN";
const PRECISION = "the precision of a floating-point function";

test.each([
  ["let zero = 0.0f64; (zero / zero).to_bits();", NAN],
  ["let nan = vec![f32::NAN + 1.0]; unsafe { *(nan.as_ptr() as *const u8) };", NAN],
  ["let nan = vec![f32::NAN + 1.0]; assert!(nan[0].is_nan()); f32::NAN.to_bits();", undefined],
  ["10f64.powf(-4.0);", PRECISION],
  ["1f32.sin();", PRECISION],
  ["2f64.powf(10.0); 2f64.sqrt(); 8f32.log2();", undefined],
  [
    `let mut m = std::mem::ManuallyDrop::new(Box::new(3));
     unsafe { std::mem::ManuallyDrop::drop(&mut m) };
     let _moved = m;`,
    expect.stringContaining("Rust 1.95"),
  ],
  [
    `let mut m = std::mem::ManuallyDrop::new(Box::new(3));
     let raw = &raw mut **m;
     let _moved = m;
     unsafe { *raw = 4 };`,
    expect.stringContaining("Rust 1.95"),
  ],
  ["let old = &raw const *Box::new(1) == &raw const *Box::new(1);", undefined],
  ["let old = vec![1].as_ptr(); let new = vec![1]; let _same = old == new.as_ptr();", "an address"],
  ["let mut m = std::mem::ManuallyDrop::new(Box::new(3)); **m = 4; let _moved = m;", undefined],
])("what is left open in %s", (body, note) => {
  const { verdict, unspecified } = runSource(`fn main() { ${body} }`);
  expect({ verdict, unspecified }).toEqual({ verdict: "ok", unspecified: note && [note] });
});

test("the address of a freed block comes round again", () => {
  const { stdout } = runSource(`fn main() {
    let address = || Box::new([1u8]).as_ptr() as usize;
    let first = address();
    println!("{}", (0..50).any(|_| address() == first));
  }`);
  expect(stdout).toBe("true\n");
});

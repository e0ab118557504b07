/** The helper types that only laws need, and the types that an untyped hole ranges over. */
import { lang } from "../../semantics/library/lang.ts";
import { BOOL, dynTy, ERASED, FLOATS, INTS, STR, tupleTy } from "../../semantics/types/make.ts";
import type { Ty } from "../../semantics/types/ty.ts";
import type { Support } from "../generate/support.ts";
import { MUTABLE, refTo } from "../generate/types/reference-kinds.ts";
import { I32, stdType } from "../generate/types/shapes.ts";

/** They keep their traits' contracts: a law may rely on those. */
export const LAW_HELPERS = `
#[derive(Debug, Clone, Copy, PartialEq, Default)]
struct Term(i32);
impl std::ops::Add for Term {
    type Output = Term;
    fn add(self, other: Term) -> Term { Term(self.0 / 2 ^ other.0) }
}
impl std::ops::Sub for Term {
    type Output = Term;
    fn sub(self, other: Term) -> Term { Term(self.0 | other.0) }
}
impl std::ops::Mul for Term {
    type Output = Term;
    fn mul(self, other: Term) -> Term { Term(self.0 & !other.0) }
}
impl std::ops::Neg for Term {
    type Output = Term;
    fn neg(self) -> Term { Term(self.0 / 2) }
}
impl std::ops::Not for Term {
    type Output = Term;
    fn not(self) -> Term { Term(self.0 / 3) }
}
impl std::ops::AddAssign for Term {
    fn add_assign(&mut self, other: Term) { self.0 |= other.0; }
}
impl std::ops::MulAssign for Term {
    fn mul_assign(&mut self, other: Term) { self.0 &= !other.0; }
}
#[derive(Debug, Clone, PartialEq, Default)]
struct Smart<T>(T);
impl<T> std::ops::Deref for Smart<T> {
    type Target = T;
    fn deref(&self) -> &T { &self.0 }
}
impl<T> std::ops::DerefMut for Smart<T> {
    fn deref_mut(&mut self) -> &mut T { &mut self.0 }
}
#[derive(Debug, Clone)]
struct Steps<T>(Vec<T>);
impl<T> Iterator for Steps<T> {
    type Item = T;
    fn next(&mut self) -> Option<T> { println!("next"); self.0.pop() }
}
struct Finally<F: FnOnce()>(Option<F>);
impl<F: FnOnce()> Drop for Finally<F> {
    fn drop(&mut self) { self.0.take().unwrap()() }
}
`;

/** A program has the helper types' impls of these only where it needs them. */
export const OPERATORS = ["Add", "Sub", "Mul", "Neg", "Not", "AddAssign", "MulAssign"];

/** Types at which rewrites go wrong, by what a reader would call their kind. */
export function tellingTypes(support: Support): Record<string, readonly Ty[]> {
  const { noisy } = support;
  const debug = dynTy({
    principal: lang("fmt::Debug"),
    args: [],
    assoc: [],
    autoTraits: [],
    region: ERASED,
  });
  const cell = stdType("cell::Cell", I32);
  return {
    "an integer": [I32, INTS.u8],
    "a float": [FLOATS.f64, FLOATS.f32],
    "a `bool`": [BOOL],
    text: [stdType("string::String"), refTo(STR)],
    "a collection": [stdType("vec::Vec", I32), stdType("vec::Vec", noisy)],
    "an `Option` or `Result`": [
      stdType("option::Option", I32),
      stdType("option::Option", noisy),
      stdType("result::Result", I32, noisy),
    ],
    "a type with a destructor": [noisy, tupleTy([noisy, noisy])],
    "a reference": [refTo(noisy), refTo(noisy, MUTABLE), refTo(I32, MUTABLE), refTo(I32)],
    "a shared cell": [
      refTo(cell),
      stdType("rc::Rc", cell),
      stdType("rc::Rc", stdType("cell::RefCell", I32)),
    ],
    "a guard": [stdType("cell::RefMut", I32), stdType("cell::Ref", I32), support.guard],
    "an iterator": [support.helper("Steps", [I32]), stdType("ops::Range", I32)],
    "a trait object": [stdType("boxed::Box", debug)],
    "a type with its own `Deref`": [
      support.helper("Smart", [I32]),
      support.helper("Smart", [noisy]),
    ],
    "a type with its own operators": [support.helper("Term")],
  };
}

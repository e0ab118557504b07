import { describe, expect, test } from "vitest";
import { traitImpls } from "../../../semantics/items/impls.ts";
import { discriminantsOf, genericsOf, implTraitRef } from "../../../semantics/items/queries.ts";
import {
  predicatesOf,
  signatureOf,
  typeOf,
  variancesOf,
} from "../../../semantics/items/queries.ts";
import { lang } from "../../../semantics/library/lang.ts";
import { INTS, STATIC } from "../../../semantics/types/make.ts";
import { defsOf } from "../names/crate.ts";

describe("variance", () => {
  test.each([
    ["struct S<'a, T>(&'a T);", ["covariant", "covariant"]],
    ["struct S<'a, T>(&'a mut T);", ["covariant", "invariant"]],
    ["struct S<A, B>(fn(A) -> B);", ["contravariant", "covariant"]],
    ["struct S<A>(fn(fn(A)));", ["covariant"]],
    ["struct S<A, B>(std::cell::Cell<A>, Vec<B>);", ["invariant", "covariant"]],
    ["struct S<'a, A>(Box<dyn Fn(A) + 'a>);", ["covariant", "invariant"]],
    ["struct S<I: Iterator>(I::Item);", ["invariant"]],
    [
      "struct S<A, B>(A, Option<Box<R<B, A>>>); struct R<A, B>(fn(S<A, B>));",
      ["covariant", "contravariant"],
    ],
  ])("%s", (text, expected) => {
    expect(variancesOf(defsOf(text)("S"))).toEqual(expected);
  });
});

describe("late lifetimes", () => {
  test.each([
    ["fn f<'a>(x: &'a u8, y: &u8) {}", [true, true]],
    ["fn f<'a, 'b: 'a>(x: &'a &'b u8) {}", [false, false]],
    ["fn f<'a>() -> &'a u8 { &0 }", [false]],
    ["fn f<'a>(x: impl Into<&'a u8>, y: &'a u8) {}", [false]],
    ["fn f<'a>(x: <&'a u8 as std::ops::Not>::Output) -> &'a u8 { &0 }", [false]],
  ])("%s", (text, expected) => {
    const lifetimes = genericsOf(defsOf(text)("f")).params.filter(
      ({ kind }) => kind === "lifetime",
    );
    expect(lifetimes.map(({ late }) => late)).toEqual(expected);
  });
});

test("binders that differ only in their names give the same type", () => {
  const def = defsOf(
    "type A = for<'x, 'y> fn(&'y u8, &'x u8); type B = fn(&u8, &u8); type C = for<'x> fn(&'x u8, &'x u8);",
  );
  expect(typeOf(def("A"))).toBe(typeOf(def("B")));
  expect(typeOf(def("A"))).not.toBe(typeOf(def("C")));
});

test("outlives bounds are inferred through other types", () => {
  const def = defsOf("struct S<'a, 'b, T>(R<'a, &'b T>); struct R<'r, U>(&'r U);");
  const bounds = predicatesOf(def("S")).filter(({ kind }) => kind === "outlives");
  expect(bounds.map(({ longer, shorter }) => `${longer.name}: ${shorter.name}`).sort()).toEqual([
    "'b: 'a",
    "T: 'a",
    "T: 'b",
  ]);
});

test("an opaque type captures unnamed lifetimes from edition 2024", () => {
  const captured = (edition) =>
    signatureOf(defsOf("fn f(x: &u8) -> impl Sized {}", edition)("f")).output.args[0] !== STATIC;
  expect([captured(2021), captured(2024)]).toEqual([false, true]);
});

test("discriminants count on from the last one written", () => {
  expect(discriminantsOf(defsOf("enum E { A, B = -2, C, D = 1 << 4, F }")("E"))).toEqual([
    0n,
    -2n,
    -1n,
    16n,
    17n,
  ]);
});

test("impls are narrowed by the head of the self type", () => {
  const def = defsOf("struct S; type A = S; impl Default for A { fn default() -> S { S } }");
  const selfTypes = (ty) =>
    traitImpls(def("S").crate, lang("default::Default"), ty).map(
      (impl) => implTraitRef(impl).args[0],
    );
  expect(selfTypes(typeOf(def("S")))).toEqual([typeOf(def("S"))]);
  expect(selfTypes(INTS.u8)).toEqual([INTS.u8]);
});

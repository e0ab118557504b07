import { expect, test } from "vitest";
import { runSource } from "../../../machine/run.ts";

test.each([
  ["use rand::Rng;", "the crate `rand`"],
  ["use std::net::TcpStream; fn f(_: TcpStream) {}", "std::net"],
  ["use std::net; use net::TcpStream;", "std::net"],
  ["#[tokio::main] fn f() {}", "#[tokio::main]"],
  ["struct N<T>(T, Option<Box<N<(T, T)>>>);", "ever larger arguments"],
  ["trait T {} impl<A> T for fn(A) {} impl<A> T for fn(&A) {}", "higher-ranked lifetimes"],
  ["macro_rules! a { () => {} } macro_rules! b { () => {} } use a as b;", "a second macro"],
])("%s has no verdict", (items, reason) => {
  const result = runSource(`${items} fn main() {}`, {});
  expect(result.verdict).toBe("unsupported");
  expect(result.reason).toContain(reason);
});

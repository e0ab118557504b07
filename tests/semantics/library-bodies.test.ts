import { expect, test } from "vitest";
import { borrowCheck } from "../../semantics/borrowck/borrowck.ts";
import { libraryPosition } from "../../semantics/library/image.ts";
import { library } from "../../semantics/library/library.ts";
import { builtMirOf } from "../../semantics/mir/queries.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import { thirOf } from "../../semantics/typeck/typeck.ts";

const hasBody = ({ kind, node }) =>
  kind === "fn" ? node.body : (kind === "const" || kind === "static") && node.value;

// A program checks only the library bodies that it runs, so the others are checked here.
test("every body of the library type-checks", { timeout: 120_000 }, () => {
  const bodies = allDefs(library()).filter(hasBody);
  const failed = bodies.filter((def) => !thirOf(def)).map((def) => libraryPosition(def.span));
  const errors = library().diagnostics.map(
    ({ span, message }) => `${libraryPosition(span)}: ${message}`,
  );
  expect(bodies.length).toBeGreaterThan(1000);
  expect(errors).toEqual([]);
  expect(failed).toEqual([]);
});

// No run does this, and the machine's optimisations rely on the library's references being sound.
test("every body of the library passes the borrow checker", { timeout: 120_000 }, () => {
  const bodies = allDefs(library()).filter(hasBody);
  expect(bodies.filter((def) => !builtMirOf(def)).map(({ span }) => libraryPosition(span))).toEqual(
    [],
  );
  const errors = bodies
    .flatMap((def) => borrowCheck(def))
    .filter(({ level }) => level === "error")
    .map(({ span, message }) => `${libraryPosition(span)}: ${message}`);
  expect(errors).toEqual([]);
});

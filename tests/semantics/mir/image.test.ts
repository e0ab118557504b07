import { expect, test } from "vitest";
import { library } from "../../../semantics/library/library.ts";
import { BodyReader } from "../../../semantics/mir/image/body-reader.ts";
import { writeMirImage } from "../../../semantics/mir/image/body-writer.ts";
import { closuresOf, elaboratedMirOf } from "../../../semantics/mir/queries.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import { showTy } from "../../../semantics/types/print.ts";

const CHECKER_ONLY = /^(span|nameSpan|argSpans|userTy|userArgs|implicit|replace)$/;

/** What the machine reads of a body, with each local numbered by its first mention. */
function essence(body) {
  const locals = Array.from({ length: body.argCount + 1 }, (_, local) => local);
  const simplify = (key, value) => {
    if (CHECKER_ONLY.test(key) || (key === "boxShell" && !value)) return undefined;
    if (key === "statements") return value.filter(({ kind }) => kind !== "storageLive");
    if (key === "local")
      return locals.includes(value) ? locals.indexOf(value) : locals.push(value) - 1;
    if (typeof value === "bigint" || Object.is(value, -0)) return `${value}n`;
    if (typeof value !== "object" || Array.isArray(value)) return value;
    if ("memo" in value) return value.id;
    // A decoded closure is another definition, so a type that mentions one is compared as text.
    if ("flags" in value)
      return value.size > 1 ? showTy(value).replace(/\{closure.*?\}/g, "") : value.id;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)));
  };
  return JSON.stringify([
    JSON.stringify(body.blocks, simplify),
    JSON.stringify(
      locals.map((local) => [body.locals[local].ty, body.locals[local].name]),
      simplify,
    ),
    body.promoteds.map(essence),
    body.closure?.kind,
  ]);
}

test("a decoded body is the one that was encoded", { timeout: 60_000 }, () => {
  const sample = allDefs(library())
    .filter(({ kind, node }) => (kind === "fn" ? node.body : kind === "const" && node.value))
    .filter((_, index) => index % 19 === 0);
  const reader = new BodyReader(writeMirImage(sample));
  const bodies = sample
    .flatMap((def) => [def, ...closuresOf(def).keys()])
    .map((def) => [reader.bodyOf(def), elaboratedMirOf(def)])
    .filter(([decoded]) => decoded);
  expect(bodies.length).toBeGreaterThan(sample.length * 0.9);
  expect(bodies.some(([decoded]) => decoded.closure)).toBe(true);
  for (const [decoded, fresh] of bodies) expect(essence(decoded)).toBe(essence(fresh));
});

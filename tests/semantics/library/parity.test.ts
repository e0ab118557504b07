/** Asks rustc and the model the same questions of every public type that the model has. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ownLayoutIn } from "../../../machine/intrinsics/specialization.ts";
import { layoutOf } from "../../../machine/layout/layout-of.ts";
import { hasDropGlue, mono } from "../../../machine/layout/mono.ts";
import { checkSource } from "../../../machine/run.ts";
import { isAutoTrait, ownParams, typeOf } from "../../../semantics/items/queries.ts";
import { stdMayImplement } from "../../../semantics/library/coverage.ts";
import { lookupIn } from "../../../semantics/names/lookup.ts";
import { monoEnv } from "../../../semantics/traits/env.ts";
import { implementsTrait, isSized } from "../../../semantics/traits/properties.ts";
import { hasDerivedEquality } from "../../../semantics/typeck/patterns/constants.ts";
import { hasTool } from "../../support/tools.ts";
import { applied, appliedAt, freeParams, isUnbounded, mayBeUnsized } from "./subjects.ts";
import { LACKING, TRAITS, TYPES, WITNESSES } from "./subjects.ts";

/** A question as a Rust constant, with the model's answer. `excused` says when they may differ. */
interface Question {
  readonly about: string;
  readonly constant: string;
  readonly ours: number;
  readonly excused?: (theirs: number) => boolean;
}

/** The model's types for these texts. */
function modelTypes(texts: string[]) {
  const aliases = texts.map((text, index) => `type T${index} = ${text};`);
  const { program, result } = checkSource(`${WITNESSES}${aliases.join("\n")} fn main() {}`, {});
  expect(result.diagnostics).toEqual([]);
  const { crate } = program;
  const defs = texts.map((_, index) => lookupIn(crate.root, `T${index}`, "type").resolved.def);
  return { env: monoEnv(crate), types: defs.map((def) => mono(typeOf(def), [])) };
}

function withEach(type, args: string[]): string[] {
  const params = freeParams(type.def).filter((param) => param.kind === "type");
  return params.flatMap((param) => args.map((arg) => appliedAt(type, param, arg)));
}

function traitQuestions(): Question[] {
  const subjects = TYPES.flatMap((type) => [
    { text: applied(type), asks: () => true },
    ...withEach(type, LACKING).map((text) => ({ text, asks: isAutoTrait })),
    ...withEach(type, ["Bare"]).map((text) => ({ text, asks: undefined })),
  ]);
  const { env, types } = modelTypes(subjects.map(({ text }) => text));
  const implemented = new Set();
  return subjects.flatMap(({ text, asks }, index) => {
    const ty = types[index];
    return TRAITS.flatMap(({ def, path }, number) => {
      // A bare argument can only take away a trait that the full one gives.
      const key = `${ty.def.id} ${path}`;
      if (asks ? !asks(def) : isAutoTrait(def) || !implemented.has(key)) return [];
      const rest = ownParams(def).map(() => ty);
      const ours = Number(implementsTrait(env, ty, def, rest));
      if (ours) implemented.add(key);
      const excused = (theirs) => theirs === 1 && stdMayImplement(def, [ty, ...rest]);
      const constant = `<Has${number}<${text}>>::YES`;
      return [{ about: `${text}: ${path}`, constant, ours, excused }];
    });
  });
}

/** std derives their equality over a field that lacks it, so they are no patterns either way. */
const HOLD_NO_PATTERN = new Set(["String", "ManuallyDrop"]);

/** Whether a constant of the type may be a pattern. */
function patternQuestions(): Question[] {
  const texts = TYPES.map((type) => applied(type));
  const { env, types } = modelTypes(texts);
  return texts.map((text, index) => ({
    about: `${text}: structural equality`,
    constant: `<Structural<${text}>>::YES`,
    ours: Number(hasDerivedEquality(env.crate, types[index])),
    excused: () => HOLD_NO_PATTERN.has(types[index].def.name),
  }));
}

const STRUCTURAL = `struct Structural<T: ?Sized>(PhantomData<T>);
  impl<T: ?Sized + StructuralPartialEq> Structural<T> { const YES: usize = 1; }
  impl<T: ?Sized> No for Structural<T> {}`;

/** `Has…::YES` is the inherent constant where the bound holds, and the trait's elsewhere. */
const PROBES = TRAITS.map(({ def, path }, number) => {
  const takesUnsized = ownParams(def).every((param) => mayBeUnsized(def, param));
  return `struct Has${number}<T: ?Sized>(PhantomData<T>);
    impl<T: ${takesUnsized ? "?Sized + " : ""}${path}> Has${number}<T> { const YES: usize = 1; }
    impl<T: ?Sized> No for Has${number}<T> {}`;
}).join("\n");

function layoutQuestions(): Question[] {
  const texts = TYPES.flatMap((type) =>
    ["u8", "u64", "String", "()"].map((arg) =>
      applied(type, (param) => (param.kind === "type" ? arg : undefined)),
    ),
  );
  const subjects = [...new Set(texts)].flatMap((text) => [
    text,
    `Option<${text}>`,
    `Option<Option<${text}>>`,
  ]);
  const { env, types } = modelTypes(subjects);
  return subjects.flatMap((text, index) => {
    const [ty, inner] = [types[index], types[index - (index % 3)]];
    if (!isSized(env, inner)) return [];
    const { size, align } = layoutOf(ty);
    const excused = () => !!ownLayoutIn(layoutOf(inner));
    const ask = (name: string, ours: number) => {
      const constant = `std::mem::${name}::<${text}>() as usize`;
      return { about: `${name} ${text}`, constant, ours };
    };
    const sizeOf = { ...ask("size_of", size), excused };
    if (ty !== inner) return [sizeOf];
    const alignOf = { ...ask("align_of", align), excused };
    return [sizeOf, alignOf, ask("needs_drop", Number(hasDropGlue(ty)))];
  });
}

const RUSTC = ["-", "--edition=2024", "--crate-name=parity"];

function rustcValues(constants: string[]): number[] {
  const folder = mkdtempSync(join(tmpdir(), "borrowlab-parity-"));
  const chunks = Array.from({ length: Math.ceil(constants.length / 200) }, (_, index) =>
    constants.slice(index * 200, (index + 1) * 200),
  );
  const input = `#![feature(structural_match)] ${WITNESSES}
    trait No { const YES: usize = 0; } ${PROBES} ${STRUCTURAL}
    ${chunks.map((chunk, index) => `static A${index}: &[usize] = &[${chunk.join(",\n")}];`).join("\n")}
    fn main() { print!("{:?}", [${chunks.map((_, index) => `A${index}`)}].concat()) }`;
  try {
    execFileSync("rustc", [...RUSTC, "-o", join(folder, "parity")], {
      input,
      env: { ...process.env, RUSTC_BOOTSTRAP: "1" },
    });
    return JSON.parse(execFileSync(join(folder, "parity"), { encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Functions that compile only if a type is covariant, contravariant or silent when dropped. */
function lifetimeCases(): string[] {
  return TYPES.flatMap((type) =>
    freeParams(type.def).flatMap((param) => {
      const args = param.kind === "lifetime" ? ["'x"] : ["&'x u8", "Loud<'x>"];
      // The type's lifetimes cannot outlive its arguments, so they shrink along.
      const at = (arg: string, lifetime: string, others: string) =>
        applied(type, (other) => {
          if (other === param) return arg.replace("'x", lifetime);
          return other.kind === "lifetime" ? others : undefined;
        });
      const [short, long] = [at(args[0], "'s", "'o"), at(args[0], "'l", "'o")];
      const dropped = (arg: string) =>
        `() { fn make<'x>(_: &'x u8) -> ${at(arg, "'x", "'x")} { loop {} } let a; let b = 0; a = make(&b); }`;
      return [
        `<'o, 's: 'o, 'l: 's>(a: &'o ${long}) -> &'o ${short} { a }`,
        `<'o, 's: 'o, 'l: 's>(a: &'o ${short}) -> &'o ${long} { a }`,
        ...args.map(dropped),
      ];
    }),
  );
}

function unsizingCases(): string[] {
  return TYPES.flatMap((type) =>
    freeParams(type.def).flatMap((param) => {
      if (!isUnbounded(type.def, param)) return [];
      const coerce = (prefix: string, from: string, to: string) =>
        `(a: ${prefix}${appliedAt(type, param, from)}) -> ${prefix}${appliedAt(type, param, to)} { a }`;
      const throughBox = coerce("", "Box<[u8; 1]>", "Box<[u8]>");
      const behindReference = coerce("&", "[u8; 1]", "[u8]");
      const itself = mayBeUnsized(type.def, param) ? [coerce("", "[u8; 1]", "[u8]")] : [];
      return [throughBox, behindReference, ...itself];
    }),
  );
}

const FIRST_LINE = WITNESSES.split("\n").length;

function programOf(cases: string[]): string {
  return `${WITNESSES}${cases.map((text, index) => `fn f${index}${text}\n`).join("")}fn main() {}`;
}

function rejectedByModel(cases: string[]): boolean[] {
  const { result } = checkSource(programOf(cases), {});
  expect(result.verdict, result.reason).toBe("rejected");
  const errors = result.diagnostics.filter(({ level }) => level === "error");
  const lines = new Set(errors.map(({ line }) => line));
  return cases.map((_, index) => lines.has(FIRST_LINE + index));
}

function rejectedByRustc(cases: string[]): boolean[] {
  const flags = [...RUSTC, "--emit=metadata=-", "--error-format=short"];
  const { stderr } = spawnSync("rustc", flags, { input: programOf(cases), maxBuffer: 2 ** 26 });
  const lines = new Set(String(stderr).match(/(?<=^<anon>:)\d+(?=:\d+: error)/gm));
  return cases.map((_, index) => lines.has(String(FIRST_LINE + index)));
}

describe.runIf(hasTool("rustc"))("every modelled type", { timeout: 600_000 }, () => {
  test("has std's traits, size, alignment, niche and drop glue", () => {
    expect(TYPES.map(({ path }) => path)).toContain("std::collections::btree_map::IterMut");
    const questions = [...traitQuestions(), ...patternQuestions(), ...layoutQuestions()];
    const answers = rustcValues(questions.map(({ constant }) => constant));
    const differences = questions.flatMap(({ about, ours, excused }, index) => {
      const theirs = answers[index];
      return ours === theirs || excused?.(theirs) ? [] : [`${about}: ${ours}, in std ${theirs}`];
    });
    expect(differences.join("\n")).toBe("");
  });

  test("has std's variance, drop check and unsizing", () => {
    // The model stops after type errors, so it gets the two kinds apart.
    const kinds = [lifetimeCases(), unsizingCases()];
    const cases = kinds.flat();
    const [ours, theirs] = [kinds.flatMap(rejectedByModel), rejectedByRustc(cases)];
    const differences = cases.flatMap((text, index) =>
      ours[index] === theirs[index] ? [] : [`std ${theirs[index] ? "rejects" : "accepts"} ${text}`],
    );
    expect(differences.join("\n")).toBe("");
  });
});

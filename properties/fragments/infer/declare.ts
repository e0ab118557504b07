/** Makes the stand-in for one function, variant or constructor from the way it is used. */
import type * as ast from "../../../semantics/syntax/ast.ts";
import { type Fields, newHole, type Receiver, type Sketch } from "../sketch.ts";
import type { Owner } from "../text/outline.ts";
import type { Draft, ExprOf } from "./draft.ts";

const READS = /^(get|is|has|as|to|contains|len|iter|peek|first|last|keys|values|count|find)(_|$)/;
const WRITES = /_mut$|^(set|push|pop|insert|remove|clear|append|extend|truncate|next)(_|$)/;

/** By convention, the result of such a method borrows from its receiver. */
export const LENDS = /^(iter|keys|values|peek)$|^(as|iter)_|_(ref|mut)$/;

/** What Rust's naming conventions settle. */
export function conventionalReceiver(name: string): Receiver | undefined {
  if (/^into(_|$)/.test(name)) return "self";
  if (WRITES.test(name)) return "&mut self";
  return READS.test(name) ? "&self" : undefined;
}

function parameterFor(sketch: Sketch, argument: ast.Expr): string {
  if (argument.kind !== "closure") return newHole(sketch, "argument", "parameter");
  const inputs = argument.params.map(({ pattern }) =>
    newHole(sketch, pattern.kind === "ident" ? pattern.ident.name : "argument", "field"),
  );
  return `impl FnOnce(${inputs.join(", ")}) -> ${newHole(sketch, "result", "parameter", "()")}`;
}

const calleeName = (call: ExprOf<"call" | "methodCall">): string | undefined => {
  if (call.kind === "methodCall") return call.method.ident.name;
  return call.callee.kind === "path" ? call.callee.path.segments.at(-1)!.ident.name : undefined;
};

export function declareFunction(
  draft: Draft,
  name: string,
  call: ExprOf<"call" | "methodCall"> | undefined,
  owner?: Owner,
): boolean {
  const { sketch } = draft;
  if (sketch.functions.some((fn) => fn.name === name && fn.owner?.name === owner?.name)) {
    return false;
  }
  const calls = [...draft.all("call"), ...draft.all("methodCall")];
  const isDiscarded = calls.every((one) => calleeName(one) !== name || draft.isDiscarded(one));
  const isMethod = call?.kind === "methodCall";
  const own = owner && !isMethod && !sketch.traits.has(owner.name) ? ownType(owner) : undefined;
  const subject = (call && draft.variableFor(call)) ?? name;
  const fallback = call && isDiscarded ? "()" : own;
  sketch.functions.push({
    name,
    owner: owner && { name: owner.name, params: owner.params, declared: owner.declared },
    receiver: isMethod ? (conventionalReceiver(name) ?? "&self") : undefined,
    // One that is only passed on, as to `map`, most often takes one argument.
    inputs: call?.args.map((argument) => parameterFor(sketch, argument)) ?? [
      newHole(sketch, "argument", "parameter"),
    ],
    output: newHole(sketch, subject, "value", fallback),
    unborrowed: new Set(),
  });
  return true;
}

function ownType({ name, params }: Owner): string {
  const args = params.map((param) => (param.startsWith("'") ? "'?" : param));
  return args.length > 0 ? `${name}<${args.join(", ")}>` : name;
}

/** Adds the fields that this use of a struct's or a variant's name shows. */
export function addFields(draft: Draft, path: ast.Path, into: Fields): void {
  const pattern = draft.patterns.find((one) => "path" in one && one.path === path);
  const literal = draft.all("struct").find((one) => one.path === path);
  const named = literal?.fields ?? (pattern?.kind === "struct" ? pattern.fields : undefined);
  const items = pattern?.kind === "tupleStruct" ? pattern.items : draft.callOf(path)?.args;
  const positions = items?.filter(({ kind }) => kind !== "rest").map((_, index) => String(index));
  if (positions) into.shape = "tuple";
  else if (named) into.shape = "named";
  else if (into.fields.size === 0) into.shape = "unit";
  const owner = path.segments.at(-1)!.ident.name;
  for (const name of named?.map(({ ident }) => ident.name) ?? positions ?? []) {
    if (into.fields.has(name)) continue;
    into.fields.set(name, newHole(draft.sketch, named ? name : `${owner}_field`, "field"));
  }
}

export const isConstantName = (name: string): boolean => /^[A-Z][A-Z\d_]+$/.test(name);

export const isVariantName = (name: string): boolean =>
  /^[A-Z]/.test(name) && !isConstantName(name);

/** Declaring a pattern's variables, and giving them their values once it has matched. */
import { variantsOf } from "../../items/queries.ts";
import type { Span } from "../../span.ts";
import type { Pattern, UserTy } from "../../thir/thir.ts";
import { subst } from "../../types/fold.ts";
import { ERASED, refTy } from "../../types/make.ts";
import { Has } from "../../types/ty.ts";
import type { Local, LocalDecl, Place } from "../mir.ts";
import { localPlace } from "../places.ts";
import type { Builder } from "./builder.ts";
import type { Scope } from "./scopes.ts";

export type BindingPattern = Extract<Pattern, { kind: "binding" }>;

export interface MatchedBinding {
  readonly pattern: BindingPattern;
  readonly source: Place;
}

/** `x` or `mut x`, which takes the value directly. */
export function isPlainBinding(pattern: Pattern): pattern is BindingPattern & { mode: "value" } {
  return pattern.kind === "binding" && pattern.mode === "value" && !pattern.sub;
}

function userFieldTy(
  userTy: UserTy | undefined,
  variant: number,
  index: number,
): UserTy | undefined {
  if (userTy?.kind === "tuple") return userTy.items[index];
  if (userTy?.kind !== "adt") return undefined;
  const ty = subst(variantsOf(userTy.def)[variant]!.fields[index]!.ty, userTy.args);
  return ty.flags & Has.Projection ? undefined : ty;
}

type BindingVisitor = (pattern: BindingPattern, userTy: UserTy | undefined) => void;

/** Visits each variable once, with its part of the type that the user wrote. */
function visitBindings(pattern: Pattern, userTy: UserTy | undefined, visit: BindingVisitor): void {
  switch (pattern.kind) {
    case "binding": {
      const { mode, sub } = pattern;
      const byValue = mode === "value";
      visit(pattern, userTy && !byValue ? refTy(ERASED, userTy, mode === "refMut") : userTy);
      if (sub) visitBindings(sub, userTy, visit);
      break;
    }
    case "deref":
      visitBindings(pattern.target, userTy?.kind === "ref" ? userTy.target : undefined, visit);
      break;
    case "fields":
      for (const field of pattern.fields) {
        const part = userFieldTy(userTy ?? pattern.userTy, pattern.variant ?? 0, field.index);
        visitBindings(field.pattern, part, visit);
      }
      break;
    case "slice": {
      const item = userTy?.kind === "array" || userTy?.kind === "slice" ? userTy.item : undefined;
      for (const element of pattern.prefix) visitBindings(element, item, visit);
      if (pattern.rest) visitBindings(pattern.rest, undefined, visit);
      for (const element of pattern.suffix) visitBindings(element, item, visit);
      break;
    }
    case "or":
      visitBindings(pattern.alternatives[0]!, userTy, visit);
      break;
  }
}

export function declareBindings(
  b: Builder,
  pattern: Pattern,
  scrutinee: Span | undefined,
  userTy?: UserTy,
): Local[] {
  const role: LocalDecl["role"] = scrutinee && { kind: "patternBinding", scrutinee };
  const locals: Local[] = [];
  visitBindings(pattern, userTy, (binding, part) => {
    locals.push(b.declareVariable(binding, part, role));
  });
  return locals;
}

export function bind(b: Builder, { pattern, source }: MatchedBinding, scope: Scope): Place {
  const { mode, span } = pattern;
  const local = b.declareVariable(pattern);
  const variable = localPlace(local);
  const place = b.resolve(source);
  b.startStorage(local, scope, span);
  if (mode === "value") {
    b.cfg.assignOperand(variable, b.consume(place), span);
    b.scheduleDrop(local, scope);
  } else {
    const borrow = mode === "ref" ? "shared" : "mut";
    b.cfg.assign(variable, { kind: "ref", borrow, place }, span);
  }
  return variable;
}

/** Nothing is moved until the guard has passed: it sees each variable through a `&`. */
export function bindForGuard(b: Builder, binding: MatchedBinding, scope: Scope): Place {
  const { variable, mode, span } = binding.pattern;
  const place = mode === "value" ? b.resolve(binding.source) : bind(b, binding, scope);
  const local = b.enterGuard(variable);
  b.startStorage(local, scope, span);
  b.cfg.assign(localPlace(local), { kind: "ref", borrow: "shared", place }, span);
  return localPlace(local);
}

/** Writes a call of an API as a person would, naming no more types than inference needs. */
import { inherentImpls } from "../../../semantics/items/impls.ts";
import {
  assocItem,
  genericsOf,
  hasSelf,
  ownParams,
  typeOf,
} from "../../../semantics/items/queries.ts";
import { library } from "../../../semantics/library/library.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { NO_SPAN } from "../../../semantics/span.ts";
import type * as ast from "../../../semantics/syntax/ast.ts";
import { Builder, make } from "../../../semantics/syntax/build.ts";
import { childrenOf, erase, subst, substArgs, tyAt } from "../../../semantics/types/fold.ts";
import { type Arg, type Args, isRegion, type Ty } from "../../../semantics/types/ty.ts";
import { CALL_SPAN } from "../sketch.ts";
import { writtenArgs } from "../types/shapes.ts";
import type { Spelling } from "../types/spelling.ts";
import type { ApiFunction } from "./functions.ts";
import type { Call } from "./instantiate.ts";

const marked = new Builder(CALL_SPAN);

/** Whether the arguments' types settle every parameter of these declared types. */
function isInferred({ inputs }: ApiFunction, declared: Args): boolean {
  const settled = new Set<Arg>();
  const visit = (part: Arg): void => {
    settled.add(part);
    if (!isRegion(part) && part.kind !== "projection") childrenOf(part).forEach(visit);
  };
  inputs.forEach(visit);
  return declared.every((arg) => isRegion(arg) || settled.has(arg));
}

/** The function's name, with a turbofish if it needs one. */
function lastSegment(spell: Spelling, { fn, args }: Call): ast.PathSegment {
  const own = ownParams(fn.def).filter(({ kind, synthetic }) => kind !== "lifetime" && !synthetic);
  const declared = own.map(({ index }) => fn.args[index]!);
  const ident = marked.ident(fn.def.name);
  if (isInferred(fn, declared)) return { ident };
  return { ident, args: spell.args(substArgs(declared, args) as Ty[]) };
}

/** The path to what stands before the name: the type of the impl, and its trait if it has one. */
function ownerPath(spell: Spelling, { fn, args }: Call, owner: Def): ast.Path {
  const actual = substArgs(fn.args, args);
  if (owner.kind === "trait") {
    const self = tyAt(actual, 0);
    if (self.kind === "adt" && isUnambiguous(spell, fn, self)) {
      return spell.path(self.def, writtenArgs(self));
    }
    const rest = actual.slice(1, genericsOf(owner).params.length);
    const trait = spell.path(
      owner,
      rest.filter((arg): arg is Ty => !isRegion(arg)),
    );
    return { span: NO_SPAN, qualifier: { type: spell.type(self), trait }, segments: [] };
  }
  const [declared, self] = [typeOf(owner), erase(subst(typeOf(owner), actual))];
  if (declared.kind !== "adt" || self.kind !== "adt") {
    return { span: NO_SPAN, qualifier: { type: spell.type(self) }, segments: [] };
  }
  // Another impl, for other arguments, may have a function of this name.
  const isGeneral = declared.args.every((arg) => isRegion(arg) || arg.kind === "param");
  const isBare = isGeneral && isInferred(fn, declared.args);
  return spell.path(self.def, isBare ? [] : writtenArgs(self));
}

/** Whether the name of a trait's member, after this type or a value of it, finds that member. */
function isUnambiguous(spell: Spelling, { def }: ApiFunction, self: Ty): boolean {
  const trait = def.parent!;
  const inherent = inherentImpls(self.owner ?? library(), self);
  if (inherent.some((impl) => assocItem(impl, def.name, "value"))) return false;
  return ownParams(trait).length === 0 && spell.isInScope(trait);
}

function takesDot(spell: Spelling, { fn, args }: Call): boolean {
  if (!hasSelf(fn.def)) return false;
  if (fn.def.parent!.kind === "impl") return true;
  const self = subst(tyAt(fn.args, 0), args);
  // With a dot, the impl for what a reference points to would be found first.
  return self.kind !== "ref" && isUnambiguous(spell, fn, self);
}

export function spellCall(spell: Spelling, call: Call, args: ast.Expr[]): ast.Expr {
  const { def } = call.fn;
  const owner = def.parent!;
  const method = lastSegment(spell, call);
  if (takesDot(spell, call)) {
    const [first, ...rest] = args as [ast.Expr, ...ast.Expr[]];
    const isBorrowed = first.kind === "borrow" && call.fn.inputs[0]!.kind === "ref";
    const receiver = isBorrowed ? first.operand : first;
    return { span: CALL_SPAN, kind: "methodCall", receiver, method, args: rest };
  }
  let path: ast.Path;
  if (owner.kind === "mod") {
    path = spell.path(def);
    if (method.args) path.segments.at(-1)!.args = method.args;
  } else {
    path = ownerPath(spell, call, owner);
    path.segments.push(method);
  }
  return def.kind === "const" ? make.pathExpr(path) : marked.call(marked.pathExpr(path), args);
}

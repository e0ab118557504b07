/** Every public type and trait of the library model, and arguments to try the types with. */
import { hasAttr, ownParams, predicatesOf } from "../../../semantics/items/queries.ts";
import { library } from "../../../semantics/library/library.ts";
import { allDefs } from "../../../semantics/names/crate.ts";
import type { Def } from "../../../semantics/names/def.ts";
import { defPath } from "../../../semantics/names/describe.ts";
import { lookupIn } from "../../../semantics/names/lookup.ts";

const isInternal = (def) => !!def && (hasAttr(def, "internal") || isInternal(def.parent));
const isReachable = (def) => !def || (!def.visibleIn && isReachable(def.parent));

function offered(kinds: string[]) {
  const defs = [...allDefs(library())].filter((def) => !def.visibleIn && !isInternal(def));
  const modules = defs.filter(
    (def) => def.kind === "mod" && isReachable(def) && !defPath(def).includes("prelude"),
  );
  return defs
    .filter((def) => kinds.includes(def.kind))
    .flatMap((def) => {
      const home = modules.find((mod) => {
        const entry = lookupIn(mod, def.name, "type");
        return entry?.resolved.def === def && !entry.visibleIn;
      });
      return home ? [{ def, path: `${defPath(home)}::${def.name}` }] : [];
    });
}

export const TYPES = offered(["struct", "enum", "union"]);

/** Those that can be named without arguments. */
export const TRAITS = offered(["trait"]).filter(({ def }) =>
  ownParams(def).every((param) => param.default),
);

/** `Full` has many traits and `Bare` only those that the types' own bounds ask for. */
export const WITNESSES = `#![allow(warnings)]
use std::{cell::*, cmp::Ordering, fmt, hash::*, io, marker::*, panic::*};
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Full(u64);
impl Iterator for Full { type Item = Full; fn next(&mut self) -> Option<Full> { None } }
impl DoubleEndedIterator for Full { fn next_back(&mut self) -> Option<Full> { None } }
impl ExactSizeIterator for Full {}
impl std::iter::FusedIterator for Full {}
impl fmt::Display for Full { fn fmt(&self, _: &mut fmt::Formatter) -> fmt::Result { loop {} } }
impl std::error::Error for Full {}
impl BuildHasher for Full { type Hasher = DefaultHasher; fn build_hasher(&self) -> DefaultHasher { loop {} } }
impl io::Write for Full { fn write(&mut self, _: &[u8]) -> io::Result<usize> { loop {} } fn flush(&mut self) -> io::Result<()> { loop {} } }
pub struct Bare;
pub struct Bounded<T>(T);
impl<T> Clone for Bounded<T> { fn clone(&self) -> Self { loop {} } }
impl<T> PartialEq for Bounded<T> { fn eq(&self, _: &Self) -> bool { true } }
impl<T> Eq for Bounded<T> {}
impl<T> PartialOrd for Bounded<T> { fn partial_cmp(&self, _: &Self) -> Option<Ordering> { None } }
impl<T> Ord for Bounded<T> { fn cmp(&self, _: &Self) -> Ordering { loop {} } }
impl<T> Iterator for Bounded<T> { type Item = Self; fn next(&mut self) -> Option<Self> { None } }
impl<T> io::Write for Bounded<T> { fn write(&mut self, _: &[u8]) -> io::Result<usize> { loop {} } fn flush(&mut self) -> io::Result<()> { loop {} } }
pub struct NoSend(*const u8);
unsafe impl Sync for NoSend {}
pub struct NoSync(*const u8);
unsafe impl Send for NoSync {}
pub struct NoUnwind(&'static mut u8);
pub struct NoRefUnwind(UnsafeCell<u8>);
unsafe impl Sync for NoRefUnwind {}
pub struct Loud<'a>(&'a u8);
impl Drop for Loud<'_> { fn drop(&mut self) {} }
`;

export const LACKING = ["NoSend", "NoSync", "PhantomPinned", "NoUnwind", "NoRefUnwind"];

function boundsOn(def: Def, param): string[] {
  return predicatesOf(def).flatMap(({ kind, trait, args }) =>
    kind === "trait" && args[0].kind === "param" && args[0].name === param.name ? [trait.name] : [],
  );
}

/** The one argument that a parameter gets if no witness can meet its bounds. */
function fixedArgument(def: Def, param): string | undefined {
  const bounds = boundsOn(def, param);
  if (param.kind === "const") return "3";
  if (bounds.includes("Pattern")) return "char";
  if (bounds.includes("Integer")) return "u32";
  return undefined;
}

export function freeParams(def: Def) {
  return ownParams(def).filter(
    (param) => !fixedArgument(def, param) && !boundsOn(def, param).includes("FnMut"),
  );
}

export function mayBeUnsized(def: Def, param): boolean {
  return param.kind === "type" && !boundsOn(def, param).includes("Sized");
}

export function isUnbounded(def: Def, param): boolean {
  return param.kind === "type" && boundsOn(def, param).every((name) => name === "Sized");
}

/** The type with `choose(param)` for each parameter: a lifetime or a type, or else the default. */
export function applied(
  { def, path },
  choose: (param) => string | undefined = () => undefined,
): string {
  let lastType = "";
  const args = ownParams(def).map((param) => {
    if (param.kind === "lifetime") return choose(param) ?? "'static";
    if (boundsOn(def, param).includes("FnMut")) return `fn(&${lastType}) -> bool`;
    const chosen = choose(param);
    const meetingBounds = chosen && (isUnbounded(def, param) ? chosen : `Bounded<${chosen}>`);
    return (lastType = fixedArgument(def, param) ?? meetingBounds ?? "Full");
  });
  return args.length > 0 ? `${path}<${args.join(", ")}>` : path;
}

export function appliedAt(type, param, argument: string): string {
  return applied(type, (other) => (other === param ? argument : undefined));
}

/** Remembers an answer about a type for as long as the type lives. */
import type { Ty } from "../../../semantics/types/ty.ts";
export function perType<T>(compute: (type: Ty) => T): (type: Ty) => T {
  const answers = new WeakMap<Ty, T>();
  return (type) => {
    let answer = answers.get(type);
    if (answer === undefined && !answers.has(type)) answers.set(type, (answer = compute(type)));
    return answer as T;
  };
}

import type { Trace, TraceChange, TraceItem } from "../../machine/trace-format.ts";
import { type Paint, quoted, indent, safe } from "./text.ts";

function itemText(item: TraceItem, trace: Trace): string {
  const name = (tag: number): string => safe(trace.tags[tag] ?? "?");
  const parent = item.parent === undefined ? "" : ` (from ${name(item.parent)})`;
  return `${name(item.tag)}${parent}: ${item.permission}${item.protected ? ", protected" : ""}`;
}

function changeLines(change: TraceChange, name: string, trace: Trace): string[] {
  if (change.freed) return [`${name} is freed`];
  const cells = (change.cells ?? []).map(({ path, text }) => safe(`${name}${path} = ${text}`));
  const ranges = (change.permissions ?? []).map(({ start, end, items }, _, all) => {
    const bytes = all.length > 1 ? ` bytes ${start}..${end}` : "";
    return `${name}${bytes}: [${items.map((item) => itemText(item, trace)).join(" | ")}]`;
  });
  return [...(cells.length > 0 ? [cells.join(", ")] : []), ...ranges];
}

/** Every recorded step, with the values and permissions that it changed. */
export function traceLines(trace: Trace, paint: Paint): string[] {
  const names = new Map(trace.locations.map(({ id, name }) => [id, safe(name)]));
  const threaded = trace.steps.some(({ thread }) => thread !== 0);
  return trace.steps.flatMap((step) => {
    const where = `${threaded ? `thread ${step.thread}, ` : ""}line ${step.at.line}`;
    const library = step.library ? ` (in ${safe(step.library)})` : "";
    const rules = step.rules?.length ? ` [${step.rules.join(", ")}]` : "";
    const changes = step.changes.flatMap((change) =>
      changeLines(change, names.get(change.location) ?? "?", trace),
    );
    return [
      ...(step.skipped ? [paint("dim", `… ${step.skipped} steps left out`)] : []),
      `${paint("note", where)}: ${safe(step.text)}${paint("dim", library + rules)}`,
      ...indent([...changes, ...quoted(step.output ?? "", paint)], "    "),
    ];
  });
}

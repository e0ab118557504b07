import { writeFileSync } from "node:fs";
import { deriveTables } from "../../machine/aliasing/derive-tables.ts";

/** Writes the machine's transition tables, from the permission statecharts. */
export function buildCharts(): void {
  const lines = [
    'import type { TransitionTable } from "./states.ts";',
    ...Object.entries(deriveTables()).map(
      ([name, table]) => `export const ${name}: TransitionTable = ${JSON.stringify(table)};`,
    ),
  ];
  const target = new URL("../../machine/aliasing/tables.generated.ts", import.meta.url);
  writeFileSync(target, lines.join("\n") + "\n");
}

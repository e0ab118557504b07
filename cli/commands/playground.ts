import { renderPlayground } from "../../reports/playground/page.ts";
import { isolated, notify } from "../console.ts";
import { writeAtomically } from "../files.ts";

export async function playground(path: string): Promise<void> {
  await isolated(path, () => {
    writeAtomically(path, { text: renderPlayground(), encoding: "utf-8" });
    notify(`Wrote ${path}`);
  });
}

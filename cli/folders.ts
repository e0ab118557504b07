/** Finds the claim files in a folder. */
import { type Dirent, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { ClaimWarning } from "../properties/result.ts";
import { withFileErrors } from "./files.ts";

export interface Folder {
  readonly files: string[];
  readonly warnings: ClaimWarning[];
}

const LINKED = "this link to a folder was not followed; name it on the command line to check it";

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return undefined;
  }
}

function collect(folder: string, found: Folder): void {
  const entries = entriesOf(folder);
  // Reading it as a file fails too, and is reported without hiding the other files.
  if (!entries) found.files.push(folder);
  for (const entry of entries ?? []) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) collect(path, found);
    else if (entry.isSymbolicLink() && leadsToFolder(path)) {
      found.warnings.push({ file: path, message: LINKED });
    } else if (/\.(md|markdown)$/i.test(entry.name)) found.files.push(path);
  }
}

/** Undefined if the path is not a folder. */
export function readFolder(path: string): Folder | undefined {
  if (path === "-" || !withFileErrors("read it", () => statSync(path).isDirectory())) return;
  const found: Folder = { files: [], warnings: [] };
  collect(path, found);
  return found;
}

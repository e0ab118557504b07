/** Expands `*` and `?` in paths, which the shells of Windows leave to the command. */
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const WILDCARD = /[*?]/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function matcher(pattern: string): RegExp {
  const body = pattern.replace(/[^\w-]/gu, (char) =>
    char === "*" ? ".*" : char === "?" ? "." : `\\u{${char.codePointAt(0)!.toString(16)}}`,
  );
  const visible = pattern.startsWith(".") ? "" : "(?!\\.)";
  return new RegExp(`^${visible}${body}$`, process.platform === "win32" ? "sui" : "su");
}

function matches(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!WILDCARD.test(pattern)) return [];
  const name = matcher(basename(pattern));
  return matches(dirname(pattern)).flatMap((folder) =>
    namesIn(folder).flatMap((entry) => (name.test(entry) ? [join(folder, entry)] : [])),
  );
}

/** As in a shell, a pattern that matches nothing stays, to be reported as a missing file. */
export function expandPaths(paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const found = WILDCARD.test(path) ? matches(path) : [];
    return found.length > 0 ? found : [path];
  });
}

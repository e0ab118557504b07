/** Writes the source files that the build derives from others, and caches them by content. */
import { createHash } from "node:crypto";
import { mkdir, readFile, readdir, rename, stat, writeFile } from "node:fs/promises";

export const ROOT = new URL("../../", import.meta.url);
const CACHE = new URL("node_modules/.cache/borrowlab/", ROOT);

/** `inputs` are the files and folders, from the project's root, that decide the content. */
export async function generate(
  target: string,
  inputs: readonly string[],
  produce: () => string | Promise<string>,
): Promise<void> {
  const hash = createHash("sha256").update(target);
  for (const path of await filesUnder(inputs)) {
    hash.update(`\0${path}\0`).update(await readFile(new URL(path, ROOT)));
  }
  const cached = new URL(hash.digest("hex"), CACHE);
  let content = await readFile(cached, "utf8").catch(() => undefined);
  if (content === undefined) {
    content = await produce();
    await mkdir(CACHE, { recursive: true });
    const partial = new URL(`${cached.href}.${process.pid}`);
    await writeFile(partial, content);
    await rename(partial, cached);
  }
  await writeFile(new URL(target, ROOT), content);
}

export async function filesUnder(paths: readonly string[]): Promise<string[]> {
  const found = await Promise.all(
    paths.map(async (path) => {
      const url = new URL(path, ROOT);
      if (!(await stat(url)).isDirectory()) return [path];
      return filesUnder((await readdir(url)).sort().map((name) => `${path}/${name}`));
    }),
  );
  return found.flat();
}

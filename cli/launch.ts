#!/usr/bin/env node
/** The `bin` entry. It runs the command's bundle from V8's code cache, which halves a cold start. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

type Bundle = (
  load: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  url: string,
) => void;

const filename = join(__dirname, "command.cjs");
const cache = join(__dirname, "command.cache");

// The bundle is ASCII. V8 ignores a cache that another version of it made.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.BORROWLAB_WRITE_CACHE) {
  process.on("exit", () => writeFileSync(cache, script.createCachedData()));
}
(script.runInThisContext() as Bundle)(
  require,
  (name) => import(name),
  pathToFileURL(filename).href,
);

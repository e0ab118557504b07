#!/usr/bin/env node
/** The `bin` entry. It runs the command's bundle from V8's code cache. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { CodeCache, DRAFT_VARIABLE } from "./code-cache.ts";

type Bundle = (
  load: NodeJS.Require,
  importModule: (name: string) => Promise<unknown>,
  url: string,
) => void;

const filename = join(__dirname, "command.cjs");
const cache = new CodeCache(filename);
const draft = process.env[DRAFT_VARIABLE];

// The bundle is ASCII.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: draft ? undefined : cache.load(),
});
if (draft) process.on("exit", () => cache.writeDraft(draft, script.createCachedData()));
(script.runInThisContext() as Bundle)(
  require,
  (name) => import(name),
  pathToFileURL(filename).href,
);

import { execFile, execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folderWith, ROOT } from "../support/command.ts";

/** The launcher, with a bundle so small that a cache of it is made in no time. */
function install() {
  const bundle = (word) => `(function () { console.log("${word}"); })`;
  const folder = folderWith({
    "cli.cjs": fs.readFileSync(join(ROOT, "dist/cli.cjs")),
    "command.cjs": bundle("old"),
  });
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, "user"), NODE_EXTRA_CA_CERTS: "" };
  return {
    folder,
    rebuild: (word) => fs.writeFileSync(join(folder, "command.cjs"), bundle(word)),
    caches: (under = "cache") =>
      fs.readdirSync(join(folder, under)).map((name) => join(folder, under, name)),
    async start(...node) {
      const args = [...node, join(folder, "cli.cjs")];
      return (await promisify(execFile)(process.execPath, args, { env })).stdout.trim();
    },
  };
}

test("starts at the same time leave one cache, which the next start keeps", async () => {
  const { start, caches } = install();
  expect(await Promise.all([start(), start(), start()])).toEqual(["old", "old", "old"]);
  expect(caches()).toHaveLength(1);
  const { ino, mtimeMs } = fs.statSync(caches()[0]);
  await start();
  expect(fs.statSync(caches()[0])).toMatchObject({ ino, mtimeMs });
});

test("a cache that is stale, damaged, cut short or of another Node is made again", async () => {
  const { start, caches, rebuild } = install();
  await start();
  // V8 itself compares only the length of the source.
  rebuild("new");
  expect(await start()).toBe("new");
  const [cache] = caches();
  const sound = fs.readFileSync(cache, "latin1");
  const damaged = [
    sound.replace("new", "bad"),
    sound.slice(0, -40),
    sound.replace(process.version, process.version.replace(/\d$/, "x")),
    "",
  ];
  for (const bytes of damaged) {
    expect(bytes).not.toBe(sound);
    fs.writeFileSync(cache, bytes, "latin1");
    expect(await start()).toBe("new");
    expect(fs.readFileSync(cache, "latin1")).not.toBe(bytes);
  }
});

test("where its folder cannot be written, it is kept in the user's, or nowhere", async () => {
  const { start, caches, folder } = install();
  // Permissions would not stop the superuser.
  fs.writeFileSync(join(folder, "cache"), "");
  expect(await start()).toBe("old");
  expect(caches("user/borrowlab")).toHaveLength(1);
  fs.rmSync(join(folder, "user"), { recursive: true });
  fs.writeFileSync(join(folder, "user"), "");
  expect(await start()).toBe("old");
});

test("no cache is packed", () => {
  const { name, version, files } = JSON.parse(fs.readFileSync(join(ROOT, "package.json"), "utf8"));
  const manifest = JSON.stringify({ name, version, files });
  const cwd = folderWith({ "package.json": manifest, "dist/cli.cjs": "", "dist/cache/a.bin": "" });
  const [packed] = JSON.parse(execFileSync("npm", ["pack", "--dry-run", "--json"], { cwd }));
  expect(packed.files.map(({ path }) => path).sort()).toEqual(["dist/cli.cjs", "package.json"]);
});

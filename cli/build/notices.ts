/** The bundles hold other people's packages, whose licences ask to travel with them. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

interface Manifest {
  readonly dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

const BUNDLED_FOLDERS = ["cli", "machine", "properties", "reports", "semantics"];

const manifestOf = (folder: string): Manifest =>
  JSON.parse(readFileSync(`${folder}/package.json`, "utf8")) as Manifest;

function bundledPackages(): string[] {
  const source = BUNDLED_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts") && !/^build\b|\.generated\./.test(name))
      .map((name) => readFileSync(`${folder}/${name}`, "utf8")),
  ).join("\n");
  const declared = Object.keys(manifestOf(".").devDependencies ?? {});
  const names = new Set(declared.filter((name) => source.includes(`from "${name}"`)));
  for (const name of names) {
    const needed = Object.keys(manifestOf(`node_modules/${name}`).dependencies ?? {});
    for (const other of needed) if (!other.startsWith("@types/")) names.add(other);
  }
  return [...names].sort();
}

export function buildNotices(): void {
  const notices = bundledPackages().flatMap((name) =>
    readdirSync(`node_modules/${name}`)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `# ${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`),
  );
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join("\n\n"));
}

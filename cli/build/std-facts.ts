/**
 * `npx tsx cli/build/std-facts.ts` rewrites `semantics/library/std-facts.ts` from the installed
 * toolchain's API pages. Run it after a change of Rust version, or when the model gains a trait.
 */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { format } from "prettier";
import { factKey, keyOf, showHead, type Head } from "../../semantics/library/impl-heads.ts";
import { library } from "../../semantics/library/library.ts";
import { allDefs } from "../../semantics/names/crate.ts";
import { ROOT } from "./generated.ts";
import { parseImplHeader } from "./std-header.ts";

const rustc = (flag: string): string => execFileSync("rustc", [flag], { encoding: "utf8" }).trim();
const DOCS = `${rustc("--print=sysroot")}/share/doc/rust/html/std`;

/** Modules of which the model has no type, so that no program it accepts can ask about one. */
const SKIPPED =
  /^(arch|async_iter|autodiff|backtrace|bstr|f16|f128|ffi::VaList|from|future|intrinsics|net|os|pat|random|range|simd|std_float|task|unsafe_binder|sync::(mpmc|nonpoison|oneshot))(::|$)/;

const modelledTraits = new Set(
  allDefs(library())
    .filter((def) => def.kind === "trait")
    .map(keyOf),
);
const items: Record<string, string> = {};
const members: Record<string, string[]> = {};
const traitMembers: Record<string, string> = {};
const impls: Record<string, string> = {};
const homes: Record<string, string> = {};
const seenPages = new Set<string>();

function captures(text: string, pattern: RegExp): string[] {
  return Array.from(text.matchAll(pattern), (match) => match[1] ?? "");
}

function isReachable({ name, args }: Head): boolean {
  return !/^f(16|128)$/.test(name) && !SKIPPED.test(name) && args.every(isReachable);
}

/** A name ends in `!` unless it is a stable method, the only kind that can hide another. */
function memberNames(impl: string): string[] {
  return impl
    .split(/<section id="(?=method\.|associatedconstant\.)/)
    .slice(1)
    .map((member) => {
      const [summary = ""] = member.split('<div class="docblock"');
      const name = /^\w+\.(\w+)/.exec(summary)?.[1] ?? "";
      const isMethod = /\(\s*(&amp;('\w+ )?)?(mut )?self\b/.test(summary);
      return isMethod && !summary.includes("stab unstable") ? name : `${name}!`;
    });
}

function readInherentImpls(page: string): void {
  const section =
    /id="implementations-list">(.*?)(<h2 id="(deref-methods|[\w-]*implement)|$)/s.exec(page);
  for (const impl of section?.[1]?.split('<h3 class="code-header">').slice(1) ?? []) {
    const [self] = parseImplHeader(impl.slice(0, impl.indexOf("</h3>")), 0);
    if (self && isReachable(self)) (members[self.name] ??= []).push(...memberNames(impl));
  }
}

function readTrait(key: string, page: string): void {
  const [own = ""] = page.split(/<h2 id="(?:implementations|foreign-impls|implementors)"/);
  const names = captures(own, /<section id="(?:tymethod|method|associated\w+)\.(\w+)/g);
  traitMembers[key] = names.join(" ");
  const defaultsToSelf = /<pre class="rust item-decl">[^{]*= Self/.test(page);
  const heads = captures(page.slice(own.length), /<h3 class="code-header">(.*?)<\/h3>/gs)
    .filter((header) => / for /.test(header) && !/[ ;]!<a class="trait"/.test(header))
    .map((header) => parseImplHeader(header, defaultsToSelf ? 1 : 0))
    .filter((types) => types.every(isReachable))
    .map((types) => types.map(showHead).join(","));
  impls[key] = [...new Set(heads)].sort().join(" ");
}

function readPage(directory: string, path: readonly string[], file: string): void {
  const [, kind, name] = /^(struct|enum|union|trait|primitive)\.(\w+)\.html$/.exec(file) ?? [];
  if (!kind || !name) return;
  const page = readFileSync(`${directory}/${file}`, "utf8");
  if (page.includes('http-equiv="refresh"')) return;
  if (kind === "enum") {
    items[[...path, name].join("::")] = captures(page, /<section id="variant\.(\w+)"/g).join(" ");
  }
  const key = factKey(path, name);
  if (seenPages.has(`${kind} ${key}`)) return;
  seenPages.add(`${kind} ${key}`);
  const source = /class="src" href="[./]*src\/([\w/]+?)(\/mod)?\.rs\.html/.exec(page)?.[1];
  if (source && kind !== "primitive") homes[key] = source.replaceAll("/", "::");
  readInherentImpls(page);
  if (kind === "trait" && modelledTraits.has(key)) readTrait(key, page);
}

function readModule(directory: string, path: readonly string[]): void {
  if (!existsSync(`${directory}/index.html`) || SKIPPED.test(path.join("::"))) return;
  const index = readFileSync(`${directory}/index.html`, "utf8");
  if (index.includes('http-equiv="refresh"')) return;
  const listed = captures(
    index,
    /<dt[^>]*><a class="(?!keyword|primitive)\w+" href="[^"]*" title="[^"]*?(\w+)">/g,
  );
  const names = [...listed, ...captures(index, /id="reexport\.(\w+)/g)];
  items[path.join("::")] = [...new Set(names)].sort().join(" ");
  for (const entry of readdirSync(directory, { withFileTypes: true })) {
    if (entry.isDirectory()) readModule(`${directory}/${entry.name}`, [...path, entry.name]);
    else readPage(directory, path, entry.name);
  }
}

function table(name: string, comment: string, rows: Record<string, string>): string {
  return `/** ${comment} */\nexport const ${name}: Facts = ${JSON.stringify(rows, null, 2)};\n`;
}

readModule(DOCS, []);
const joined = Object.entries(members).map(
  ([key, names]) => [key, names.sort().join(" ")] as const,
);
const source = [
  `/** The names in the API of ${rustc("--version").split(" (")[0]}, listed by cli/build/std-facts.ts. */`,
  "type Facts = Readonly<Record<string, string | undefined>>;\n",
  table("ITEMS", "The items of each module, and the variants of each enum.", items),
  table(
    "MEMBERS",
    "Inherent members, once for each impl. `!` marks all but stable methods.",
    Object.fromEntries(joined),
  ),
  table("HOMES", "The module that defines each type and trait, which `type_name` shows.", homes),
  table("TRAIT_MEMBERS", "The members of each trait that the model has.", traitMembers),
  table("IMPLS", "The heads of those traits' impls: `Self`, then the trait's arguments.", impls),
].join("\n");
const target = new URL("semantics/library/std-facts.ts", ROOT);
writeFileSync(target, await format(source, { parser: "typescript", printWidth: 100 }));

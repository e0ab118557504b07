/**
 * V8's code cache for the command's bundle, which halves a cold start. V8 trusts a cache that is
 * damaged, or that another release of Node made, and then crashes. So each Node has its own, made
 * on first use, and one is loaded only under the header that it was sealed with.
 */
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import * as zlib from "node:zlib";

/** Tells the command to write its cache to this path when it ends. */
export const DRAFT_VARIABLE = "BORROWLAB_CACHE_DRAFT";

const WARM_UP_MS = 20_000;
const NEWLINE = 10;

/** V8 refuses a cache that was made with another size of heap. */
const HEAP_FLAGS = process.env.NODE_OPTIONS?.match(/--max[-_](old|semi)\S+=\d+/g)?.join(" ") ?? "";

function checksum(data: string | Buffer): string {
  // Node has `crc32` from 20.15 on, and takes longer to load `crypto`.
  if (zlib.crc32 !== undefined) return zlib.crc32(data).toString(16);
  return builtin<typeof import("node:crypto")>("crypto")
    .createHash("sha1")
    .update(data)
    .digest("hex");
}

/** Loaded late, since most starts need none of these. */
function builtin<Module>(name: string): Module {
  return module.require(`node:${name}`) as Module;
}

/** Two builds of one version may differ too, so the executable counts. */
function engine(): string {
  const { version, versions, platform, arch, execPath } = process;
  return [version, versions.v8, platform, arch, fs.statSync(execPath).size, HEAP_FLAGS].join(" ");
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const home = (): string => builtin<typeof import("node:os")>("os").homedir();
  return join(XDG_CACHE_HOME || LOCALAPPDATA || join(home(), ".cache"), "borrowlab");
}

/** A failure of the cache only ever costs time. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export class CodeCache {
  constructor(private readonly bundle: string) {}

  /** Undefined where there is none and none can be kept. */
  load(): Buffer | undefined {
    const places = [
      () => this.pathIn(join(dirname(this.bundle), "cache")),
      () => this.pathIn(userCacheFolder()),
    ];
    for (const place of places) {
      const data = attempt(() => this.read(place())) ?? attempt(() => this.make(place()));
      if (data) return data;
    }
    return undefined;
  }

  /** Called in the process that warms up. */
  writeDraft(path: string, data: Buffer): void {
    fs.writeFileSync(path, Buffer.concat([Buffer.from(`${this.headerOf(data)}\n`), data]));
  }

  private pathIn(folder: string): string {
    return join(folder, `${process.version}-${checksum(`${engine()} ${this.bundle}`)}.bin`);
  }

  private headerOf(data: Buffer): string {
    const { size, mtimeMs, ctimeMs } = fs.statSync(this.bundle);
    // The padding aligns the data, which V8 would copy otherwise.
    const header = [engine(), size, mtimeMs, ctimeMs, data.length, checksum(data)].join(" ");
    return header.padEnd(header.length | 7);
  }

  private read(path: string): Buffer | undefined {
    // A cache is code, so it is trusted only if it is this user's or the bundle's owner's.
    const { uid } = fs.statSync(path);
    if (uid !== process.getuid?.() && uid !== fs.statSync(this.bundle).uid) return undefined;
    const bytes = fs.readFileSync(path);
    const end = bytes.indexOf(NEWLINE);
    const data = bytes.subarray(end + 1);
    return end > 0 && bytes.toString("latin1", 0, end) === this.headerOf(data) ? data : undefined;
  }

  /** A cache holds the functions that have run, so a program that needs most of them is run. */
  private make(path: string): Buffer | undefined {
    fs.mkdirSync(dirname(path), { recursive: true });
    const draft = `${path}.${process.pid}.tmp`;
    try {
      // Finds out first whether there is room, or every start on a full disk would warm up.
      fs.writeFileSync(draft, Buffer.alloc(2 * fs.statSync(this.bundle).size));
      const program = join(dirname(this.bundle), "warm-up.rs");
      const { spawnSync } = builtin<typeof import("node:child_process")>("child_process");
      spawnSync(process.execPath, [__filename, "run", "--explain", program], {
        env: { ...process.env, NODE_OPTIONS: HEAP_FLAGS, [DRAFT_VARIABLE]: draft },
        stdio: "ignore",
        timeout: WARM_UP_MS,
      });
      const data = this.read(draft);
      if (data) fs.renameSync(draft, path);
      return data;
    } finally {
      fs.rmSync(draft, { force: true });
    }
  }
}

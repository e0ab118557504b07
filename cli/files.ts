/** Reading files however they were saved, and writing them whole or not at all. */
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "./status.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface TextFile {
  /** With its byte-order mark, if it has one, so that it can be written back as it was. */
  readonly text: string;
  readonly encoding: Encoding;
}

const CHUNK = 1 << 16;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
  EEXIST: "a file is in the way",
  EROFS: "the file system is read-only",
  EDQUOT: "the disk quota is used up",
  ENOSPC: "the disk is full",
};

/** In the user's words, if the system refused the action. */
export function fileError(action: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (syscall === undefined || code === undefined) return error;
  return new InputError(`cannot ${action}: ${CAUSES[code] ?? code}`);
}

export function withFileErrors<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(action, error);
  }
}

/** Undefined if there are more than `limit` bytes. */
async function readStandardInput(limit: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      if ((size += chunk.length) > limit) return undefined;
    }
  } catch (error) {
    throw fileError("read it", error);
  }
  return Buffer.concat(chunks);
}

/** Reads in chunks, because a pipe or a device does not know its size. */
function readBytes(path: string, limit: number): Buffer | undefined {
  const descriptor = fs.openSync(path, "r");
  try {
    const chunks: Buffer[] = [];
    for (let size = 0; size <= limit;) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      const length = fs.readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      size += length;
    }
    return undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** By the byte-order mark, or by the zero bytes that ASCII characters have in UTF-16. */
function encodingOf([a, b, c, d]: Buffer): Encoding {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Buffer): TextFile {
  const encoding = encodingOf(bytes);
  const lineAt = (text: string, at: number): number => text.slice(0, at).split("\n").length;
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = lineAt(lossy, lossy.indexOf("\ufffd"));
    throw new InputError(
      `line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8`,
    );
  }
  if (text.slice(0, 4).includes("\0")) throw new InputError("this is not text; save it as UTF-8");
  return { text, encoding };
}

/** `-` is standard input. Undefined if the file has more than `limit` bytes. */
export async function readText(path: string, limit: number): Promise<TextFile | undefined> {
  const bytes =
    path === "-"
      ? await readStandardInput(limit)
      : withFileErrors("read it", () => readBytes(path, limit));
  return bytes && decode(bytes);
}

function overLimit(limit: number): never {
  throw new InputError(`the file's size in bytes is over the limit of ${limit}`);
}

export async function readWholeText(path: string, limit: number): Promise<TextFile> {
  return (await readText(path, limit)) ?? overLimit(limit);
}

/** Here `-` is a name like any other. */
export function readWholeFile(path: string, limit: number): TextFile {
  return decode(withFileErrors("read it", () => readBytes(path, limit)) ?? overLimit(limit));
}

function encode({ text, encoding }: TextFile): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  const bytes = Buffer.from(text, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** A rename would replace it all the same, and so would the superuser. */
function refuseReadOnly(path: string, { mode }: fs.Stats): void {
  if ((mode & 0o222) === 0) throw new InputError("cannot write it: the file is read-only");
  fs.accessSync(path, fs.constants.W_OK);
}

/** Keeps an existing file's permissions, and writes through a link. */
export function writeAtomically(path: string, file: TextFile): void {
  withFileErrors("write it", () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return fs.writeFileSync(path, encode(file));
    if (old) refuseReadOnly(path, old);
    const target = old ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    try {
      fs.writeFileSync(draft, encode(file), { flag: "wx", flush: true });
      if (old) fs.chmodSync(draft, old.mode);
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}

export function isSameFile(first: string, second: string): boolean {
  if (!fs.existsSync(first) || !fs.existsSync(second)) return false;
  const [a, b] = [fs.statSync(first), fs.statSync(second)];
  return a.isFile() && a.ino === b.ino && a.dev === b.dev;
}

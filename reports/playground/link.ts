/** The playground's state, and the versioned link that carries it. */
import { LIMITS } from "../../semantics/limits.ts";

export const MODES = ["program", "law", "claims", "api"] as const;
export const EDITIONS = [2024, 2021, 2018] as const;
export const MODELS = ["stacked", "tree", "both", "none"] as const;

export interface PlaygroundState {
  readonly mode: (typeof MODES)[number];
  readonly text: string;
  readonly edition: (typeof EDITIONS)[number];
  readonly model: (typeof MODELS)[number];
  readonly with: readonly string[];
  readonly allow: readonly string[];
  /** Run a program's tests even if it has a `main`. */
  readonly test?: true;
  /** Find the causes of a refuted law, and conditions that repair it. */
  readonly why?: true;
}

export const DEFAULTS: PlaygroundState = {
  mode: "program",
  text: "",
  edition: 2024,
  model: "stacked",
  with: [],
  allow: [],
};

const VERSION = 1;
const LARGEST_STATE = 4 * LIMITS.sourceBytes;

/** Its message is fit to show. */
export class BadLink extends Error {}

/** The fragment of the link, without `#`. */
export async function encodeLink(state: PlaygroundState): Promise<string> {
  const bytes = await pipe(
    new TextEncoder().encode(JSON.stringify(state)),
    new CompressionStream("deflate"),
  );
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `v${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function decodeLink(fragment: string): Promise<PlaygroundState> {
  const [, version, payload = ""] = /^v(\d{1,6})\.(.*)$/s.exec(fragment) ?? [];
  if (Number(version) > VERSION)
    throw new BadLink("This link was made by a newer playground than this one.");
  const state =
    Number(version) === VERSION ? await unpack(payload).catch(() => undefined) : undefined;
  if (!isState(state))
    throw new BadLink("This link is damaged: it may have been cut short when it was copied.");
  return state;
}

async function unpack(payload: string): Promise<unknown> {
  const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const json = new TextDecoder().decode(await pipe(bytes, new DecompressionStream("deflate")));
  return JSON.parse(json);
}

async function pipe(
  bytes: Uint8Array<ArrayBuffer>,
  transform: GenericTransformStream,
): Promise<Uint8Array> {
  const reader = new Blob([bytes])
    .stream()
    .pipeThrough<Uint8Array<ArrayBuffer>>(transform)
    .getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > LARGEST_STATE) throw new BadLink("This text is too large for a link.");
    chunks.push(read.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function isState(value: unknown): value is PlaygroundState {
  const state = (value ?? {}) as Record<keyof PlaygroundState, unknown>;
  const isOneOf = (choices: readonly unknown[], choice: unknown): boolean =>
    choices.includes(choice);
  const areNames = (names: unknown): boolean =>
    Array.isArray(names) && names.every((name) => typeof name === "string");
  return (
    typeof state.text === "string" &&
    isOneOf(MODES, state.mode) &&
    isOneOf(EDITIONS, state.edition) &&
    isOneOf(MODELS, state.model) &&
    isOneOf([undefined, true], state.test) &&
    isOneOf([undefined, true], state.why) &&
    areNames(state.with) &&
    areNames(state.allow)
  );
}

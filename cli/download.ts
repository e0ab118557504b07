/** The only code that uses the network: bounded requests for JSON. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Answer } from "../properties/import/sites.ts";
import { VERSION } from "../reports/version.ts";
import { notify } from "./console.ts";
import { InputError } from "./status.ts";

const MOST_BYTES = 32_000_000;
const MOST_REDIRECTS = 5;
const MOST_RETRIES = 3;
const REDIRECTS = [301, 302, 303, 307, 308];

const CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "there is no such host",
  EAI_AGAIN: "its name could not be looked up",
  ECONNREFUSED: "it refused the connection",
  ECONNRESET: "it broke off the connection",
  UND_ERR_SOCKET: "it broke off the connection",
  UND_ERR_CONNECT_TIMEOUT: "it does not answer",
};

/** It is sent to this origin alone, whatever a redirect or a link says. */
export interface Token {
  readonly origin: string;
  readonly value: string;
}

function nextPage({ headers }: Response, address: URL): URL | undefined {
  const next = /<([^>]*)>[^,]*\brel="?next\b/.exec(headers.get("link") ?? "")?.[1];
  return next === undefined ? undefined : addressIn(next, address);
}

function addressIn(header: string, from: URL): URL {
  const to = URL.canParse(header, from.href) ? new URL(header, from) : undefined;
  const isSafe = to?.protocol === "https:" || to?.protocol === from.protocol;
  if (to && isSafe && !to.username && !to.password) return to;
  throw new InputError(`${from.host} sends on to an address that is not followed: ${header}`);
}

/** In seconds, or NaN if it does not say. Undefined if the answer is no rate limit. */
function rateLimitOf({ status, headers }: Response): number | undefined {
  const after = headers.get("retry-after");
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  if (status !== 429 && !(status === 403 && (isSpent || after !== null))) return undefined;
  if (after !== null && /^\d+$/.test(after)) return Number(after);
  const reset = Number(headers.get("x-ratelimit-reset") ?? NaN) * 1000;
  return Math.max(0, Math.ceil(((after === null ? reset : Date.parse(after)) - Date.now()) / 1000));
}

function whyRefused(status: number, hasToken: boolean): string {
  if (status === 404 || status === 410) return "there is no such thread, or it is private";
  if (status === 401 && hasToken) return "it does not accept GITHUB_TOKEN";
  if (status === 401 || status === 403)
    return "access is denied; save the page and import the file";
  return status >= 500 ? "the server failed" : "it did not give the thread";
}

/** The bounds of size and time hold for all its requests together. */
export class Download {
  private readonly signal: AbortSignal;
  private readonly deadline: number;
  private bytes = 0;

  constructor(
    private readonly seconds: number,
    private readonly token?: Token,
  ) {
    const ms = Math.min(Math.ceil(seconds * 1000), 2 ** 31 - 1);
    this.signal = AbortSignal.timeout(ms);
    this.deadline = performance.now() + ms;
  }

  async get(first: URL): Promise<Answer> {
    let address = first;
    for (let redirects = 0, retries = 0; ;) {
      const { host } = address;
      const response = await this.guarded(host, () => this.request(address));
      if (response.ok) {
        const body = await this.guarded(host, () => this.bodyOf(response));
        return { json: jsonIn(body, host), address, next: nextPage(response, address) };
      }
      await response.body?.cancel().catch(() => undefined);
      const location = response.headers.get("location");
      const wait = rateLimitOf(response);
      if (location !== null && REDIRECTS.includes(response.status)) {
        if (++redirects > MOST_REDIRECTS)
          throw new InputError(`${host} redirects more than ${MOST_REDIRECTS} times`);
        address = addressIn(location, address);
      } else if (wait !== undefined) {
        await this.waitOut(
          wait,
          ++retries,
          `${host} answers ${response.status}: its rate limit is reached`,
        );
      } else {
        const why = whyRefused(response.status, this.token?.origin === address.origin);
        throw new InputError(`${host} answers ${response.status}: ${why}`);
      }
    }
  }

  private request(address: URL): Promise<Response> {
    const { token, signal } = this;
    const headers = {
      accept: "application/json",
      "user-agent": `borrowlab/${VERSION}`,
      ...(token?.origin === address.origin && { authorization: `Bearer ${token.value}` }),
    };
    return fetch(address, { headers, signal, redirect: "manual" });
  }

  /** Counts the bytes after they are unpacked. */
  private async bodyOf({ body }: Response): Promise<string> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
      this.bytes += chunk.length;
      if (this.bytes > MOST_BYTES)
        throw new InputError(`the thread's size in bytes is over the limit of ${MOST_BYTES}`);
      chunks.push(chunk);
    }
    return new TextDecoder().decode(Buffer.concat(chunks));
  }

  private async waitOut(seconds: number, retry: number, problem: string): Promise<void> {
    const fits = performance.now() + seconds * 1000 < this.deadline;
    if (retry > MOST_RETRIES || !fits) {
      throw new InputError(
        `${problem}; try again ${seconds > 0 ? `in ${seconds} seconds` : "later"}`,
      );
    }
    notify(`borrowlab: ${problem}; waiting ${seconds} s`);
    await sleep(seconds * 1000);
  }

  private async guarded<T>(host: string, work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (this.signal.aborted) {
        throw new InputError(
          `${host} timed out: it took more than ${this.seconds} s (see --timeout)`,
        );
      }
      const { code = "", message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      throw new InputError(`cannot read from ${host}: ${CAUSES[code] ?? (message || code)}`);
    }
  }
}

function jsonIn(body: string, host: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    throw new InputError(`the answer of ${host} is not JSON; save the page and import the file`);
  }
}

/** Tells from a thread's address which API to ask for it. */
import type { Token } from "./download.ts";
import { InputError } from "./status.ts";

export interface Site {
  readonly kind: "discourse" | "github";
  /** The thread's address in the API. */
  readonly api: string;
  readonly token?: Token;
}

const GITHUB = "https://github.com";
const GITHUB_API = "https://api.github.com";
const ISSUE = /^\/([\w.-]+\/[\w.-]+)\/(?:issues|pull)\/(\d+)(?:\/\w*)?$/;
/** `/t/ID` or `/t/SLUG/ID`, perhaps under a folder and with a post's number. */
const TOPIC = /^(.*?)\/t\/(?:(?!\d+\/)[^/]+\/)?(\d+)(?:\.json|\/(?:\d+|last))?\/?$/;

export function isAddress(source: string): boolean {
  return /^[a-z][\w+.-]+:\/\//i.test(source);
}

function addressOf(text: string, name: string): URL {
  const address = URL.canParse(text) ? new URL(text) : undefined;
  if (address?.protocol !== "https:" && address?.protocol !== "http:") {
    throw new InputError(`${name} must be an http or https address`);
  }
  if (address.username || address.password)
    throw new InputError(`${name} must hold no name or password`);
  return address;
}

function tokenFor(api: URL): Token | undefined {
  const value = process.env.GITHUB_TOKEN?.trim();
  if (!value) return undefined;
  // The error of `fetch` would show it.
  if (!/^[!-~]+$/.test(value))
    throw new InputError("GITHUB_TOKEN holds characters that no token has");
  return { origin: api.origin, value };
}

/** GitHub Actions sets the two variables, also on an enterprise's own server, whose token it then is. */
function gitHubFor(address: URL): { api: string; token?: Token } | undefined {
  const { GITHUB_SERVER_URL, GITHUB_API_URL } = process.env;
  const server = addressOf(GITHUB_SERVER_URL || GITHUB, "GITHUB_SERVER_URL");
  const isPublic = /^(www\.)?github\.com$/.test(address.host);
  const isOwn = server.origin === GITHUB ? isPublic : address.origin === server.origin;
  if (!isOwn) return isPublic ? { api: GITHUB_API } : undefined;
  const usual = isPublic ? GITHUB_API : `${server.origin}/api/v3`;
  const api = addressOf(GITHUB_API_URL || usual, "GITHUB_API_URL");
  return { api: api.href.replace(/\/$/, ""), token: tokenFor(api) };
}

export function siteOf(source: string): Site {
  const address = addressOf(source, "the thread's address");
  const [, repository, issue] = ISSUE.exec(address.pathname) ?? [];
  const gitHub = issue === undefined ? undefined : gitHubFor(address);
  if (gitHub) {
    return { ...gitHub, kind: "github", api: `${gitHub.api}/repos/${repository}/issues/${issue}` };
  }
  const [, folder, topic] = TOPIC.exec(address.pathname) ?? [];
  if (topic !== undefined)
    return { kind: "discourse", api: `${address.origin}${folder}/t/${topic}` };
  throw new InputError(
    "this is the address of neither a Discourse topic nor a GitHub issue; save the page and import the file",
  );
}

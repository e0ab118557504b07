/** The shell of a page that is one file and makes no request. */
import type { Element } from "hast";
import { toHtml } from "hast-util-to-html";
import { h } from "hastscript";

/** A bundled script, with the hash by which the page's policy admits it and no other. */
export interface Script {
  readonly text: string;
  readonly hash: string;
}

export interface Page {
  readonly title: string;
  readonly style: string;
  readonly script: Script;
  readonly usesWorker?: boolean;
  readonly body: readonly Element[];
}

export function themeButton(): Element {
  return h("button#theme.scripted", { type: "button" }, "Light / dark");
}

export function renderPage({ title, style, script, usesWorker, body }: Page): string {
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "img-src data:",
    "style-src 'unsafe-inline'",
    `script-src 'sha256-${script.hash}'`,
    ...(usesWorker ? ["worker-src blob:"] : []),
  ];
  const head = h(
    "head",
    h("meta", { charSet: "utf-8" }),
    h("meta", { httpEquiv: "Content-Security-Policy", content: policy.join("; ") }),
    h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    h("link", { rel: "icon", href: "data:," }),
    h("title", title),
    h("style", style),
    h("noscript", h("style", ".scripted { display: none !important; }")),
  );
  const page = h("html", { lang: "en" }, head, h("body", [...body], h("script", script.text)));
  return `<!doctype html>\n${toHtml(page)}\n`;
}

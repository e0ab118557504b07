/** The playground: one page that edits, checks and draws, with no server. */
import type { Element } from "hast";
import { h } from "hastscript";
import { VARIANTS } from "../../semantics/variants/registry.ts";
import { STYLE } from "../html/assets.generated.ts";
import { legendView } from "../html/legend.ts";
import { renderPage, themeButton } from "../html/page.ts";
import { embedded, phrase } from "../html/text.ts";
import { VERSION } from "../version.ts";
import { CLAIM_FILES, PLAYGROUND_STYLE, SCRIPT, WORKER } from "./assets.generated.ts";
import { EXAMPLES, type Example } from "./examples.ts";
import { EDITIONS } from "./link.ts";

function choice(
  id: string,
  caption: string,
  options: Record<string, string> | string[][],
): Element {
  const entries = Array.isArray(options) ? options : Object.entries(options);
  return h(
    "label",
    `${caption} `,
    h(
      "select",
      { id },
      entries.map(([value, text]) => h("option", { value }, text)),
    ),
  );
}

function switches(examples: readonly Example[]): Element {
  const variants = VARIANTS.map(({ name, summary }) =>
    h(
      "label",
      h("input", { type: "checkbox", name: "with", value: name }),
      " ",
      h("code", name),
      h("small", phrase(`: ${summary}`)),
    ),
  );
  const allow = h(
    "label",
    "Run despite these errors ",
    h("input#allow", { type: "text", placeholder: "E0502, E0499" }),
  );
  return h(
    "div.switches",
    choice("example", "Example", [
      ["", "Choose…"],
      ...examples.map(({ title }, index) => [String(index), title]),
    ]),
    choice("mode", "Input", {
      program: "Program",
      api: "API: is it sound?",
      law: "Law",
      claims: "Claim file",
    }),
    choice(
      "edition",
      "Edition",
      EDITIONS.map((year) => [String(year), String(year)]),
    ),
    choice("model", "Model", {
      stacked: "Stacked Borrows",
      tree: "Tree Borrows",
      both: "Both",
      none: "None",
    }),
    h("label", h("input#test", { type: "checkbox" }), " Tests, not ", h("code", "main")),
    h("label", h("input#why", { type: "checkbox" }), " Why a law fails"),
    h("details#variants", h("summary", "Language variants", h("span#chosen")), variants, allow),
  );
}

export function renderPlayground(): string {
  const examples = [
    ...EXAMPLES,
    ...CLAIM_FILES.map((file): Example => ({ ...file, mode: "claims" })),
  ];
  const actions = h(
    "div.actions",
    h("button#run", { type: "button", title: "Ctrl+Enter" }, "Run"),
    h("button#stop", { type: "button", disabled: true }, "Stop"),
    h("button#share", { type: "button" }, "Share"),
    h("progress#progress", { hidden: true, ariaLabel: "Progress" }),
    h("span#status", { role: "status" }),
  );
  const main = h(
    "main.playground",
    h("header.top", h("h1", "borrowlab playground ", h("small", VERSION)), themeButton()),
    h("noscript", h("p.finding.warn", "The playground needs JavaScript.")),
    h("p#notice.finding.warn", { role: "alert", hidden: true }),
    h(
      "div.workbench",
      h(
        "div.input",
        switches(examples),
        h("div#editor"),
        actions,
        h("input#link", { type: "text", readOnly: true, hidden: true, ariaLabel: "Link" }),
      ),
      h("div#results"),
    ),
    legendView(),
  );
  return renderPage({
    title: "borrowlab playground",
    style: STYLE + PLAYGROUND_STYLE,
    script: SCRIPT,
    usesWorker: true,
    body: [main, embedded({ examples, worker: WORKER })],
  });
}

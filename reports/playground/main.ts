/** Wires the playground's switches, editor, worker and link together. */
import { dataOf, find } from "../html/client/dom.ts";
import { hydrate, startPage } from "../html/client/hydrate.ts";
import { Editor } from "./editor.ts";
import type { Example } from "./examples.ts";
import { BadLink, DEFAULTS, type PlaygroundState, decodeLink, encodeLink } from "./link.ts";
import type { WorkerMessage } from "./messages.ts";
import { Runner } from "./runner.ts";

const { examples, worker } = dataOf(document.body) as { examples: Example[]; worker: string };
const field = (id: string): HTMLInputElement => find(document, `#${id}`);
const results = find(document, "#results");
const notice = find(document, "#notice");
const progress = find<HTMLProgressElement>(document, "#progress");
const variants = [...document.querySelectorAll<HTMLInputElement>("input[name=with]")];
const editor = new Editor(find(document, "#editor"), run);
const runner = new Runner(worker, receive);

function currentState(): PlaygroundState {
  return {
    mode: field("mode").value as PlaygroundState["mode"],
    text: editor.text,
    edition: Number(field("edition").value) as PlaygroundState["edition"],
    model: field("model").value as PlaygroundState["model"],
    with: variants.filter(({ checked }) => checked).map(({ value }) => value),
    allow:
      field("allow")
        .value.toUpperCase()
        .match(/E\d{4}/g) ?? [],
    ...(field("test").checked && { test: true }),
    ...(field("why").checked && { why: true }),
  };
}

function load(state: PlaygroundState): void {
  for (const id of ["mode", "edition", "model"] as const) field(id).value = String(state[id]);
  for (const variant of variants) variant.checked = state.with.includes(variant.value);
  field("allow").value = state.allow.join(", ");
  field("test").checked = state.test ?? false;
  field("why").checked = state.why ?? false;
  editor.text = state.text;
  const unknown = state.with.filter((name) => !variants.some(({ value }) => value === name));
  warn(
    unknown.length > 0
      ? `This playground has no variant “${unknown.join("”, “")}”, so it runs without.`
      : "",
  );
  run();
}

function warn(text: string): void {
  notice.textContent = text;
  notice.hidden = text === "";
}

function setStatus(text: string, isBusy: boolean, fraction?: number): void {
  find(document, "#status").textContent = text;
  field("stop").disabled = !isBusy;
  progress.hidden = !isBusy;
  if (fraction === undefined) progress.removeAttribute("value");
  else progress.value = fraction;
}

function run(): void {
  const state = currentState();
  const chosen = [...state.with, ...state.allow].join(", ");
  find(document, "#chosen").textContent = chosen && `: ${chosen}`;
  editor.highlightAs(state.mode);
  field("link").hidden = true;
  results.replaceChildren();
  setStatus("Starting…", true);
  runner.run(state);
}

function receive(message: WorkerMessage): void {
  if (message.kind === "results") {
    if (!message.append) results.replaceChildren();
    results.insertAdjacentHTML("beforeend", message.html);
    hydrate(results);
  } else if (message.kind === "progress") setStatus(message.text, true, message.fraction);
  else setStatus(message.kind === "done" ? message.text : `No result: ${message.text}`, false);
}

async function share(): Promise<void> {
  history.replaceState(null, "", `#${await encodeLink(currentState())}`);
  const link = field("link");
  link.value = location.href;
  link.hidden = false;
  link.select();
  // Where the clipboard is closed to the page, the selected link can still be copied.
  await navigator.clipboard?.writeText(link.value).catch(() => undefined);
}

function showProblem(error: unknown): void {
  if (!(error instanceof BadLink)) throw error;
  warn(error.message);
}

function loadExample(index: number): void {
  field("example").value = String(index);
  load({ ...DEFAULTS, ...examples[index] });
}

async function openLink(): Promise<void> {
  const state = await decodeLink(location.hash.slice(1));
  field("example").value = "";
  load(state);
}

field("run").addEventListener("click", run);
field("stop").addEventListener("click", () => {
  runner.stop();
  setStatus("Stopped.", false);
});
field("share").addEventListener("click", () => void share().catch(showProblem));
field("example").addEventListener(
  "change",
  () => field("example").value && loadExample(Number(field("example").value)),
);
for (const id of ["mode", "edition", "model", "test", "why", "variants"])
  field(id).addEventListener("change", run);
addEventListener(
  "hashchange",
  () => location.hash.length > 1 && void openLink().catch(showProblem),
);

startPage();
if (location.hash.length <= 1) loadExample(0);
else {
  openLink().catch((error: unknown) => {
    loadExample(0);
    showProblem(error);
  });
}

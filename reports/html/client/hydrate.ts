/** Makes results interactive as they come into view, so that a long report opens at once. */
import { type Ending, type RunData, comparisonGraph } from "../graphs/runs.ts";
import { dataOf } from "./dom.ts";
import { GraphView } from "./graph-view.ts";
import { saveFigure } from "./save-svg.ts";
import { Stepper } from "./stepper.ts";

const INTERACTIVE = ".stepper, .comparison";
const steppers = new WeakMap<Element, Stepper>();
const awake = new WeakSet<Element>();

function stepperOf(element: HTMLElement): Stepper {
  if (!steppers.has(element)) steppers.set(element, new Stepper(element));
  return steppers.get(element)!;
}

function wakeComparison(root: HTMLElement): void {
  const figure = root.querySelector(":scope > .graph figure");
  if (!figure) return;
  const endings = dataOf(root) as Ending[];
  const sides = [...root.querySelectorAll(".side")].map((side) => {
    const element = side.querySelector<HTMLElement>(":scope > div > .run > .stepper");
    return element ? stepperOf(element) : undefined;
  });
  const runs = sides.map((side, run) => ({
    trace: side?.data.trace,
    ending: endings[run]!,
  })) as RunData[] as [RunData, RunData];
  const graph = new GraphView(
    figure,
    (unfolded) =>
      comparisonGraph(runs, {
        unfolded,
        withLibrary: sides.some((side) => side?.context.withLibrary),
      }),
    ({ run, last }) => sides[run]?.jump(last),
  );
  sides.forEach((side, run) => side?.drive(graph, run));
}

function wake(element: HTMLElement): void {
  // What is inside a closed `details` has no size to lay out in yet.
  if (awake.has(element) || element.closest("details:not([open])")) return;
  awake.add(element);
  observer.unobserve(element);
  if (element.matches(".stepper")) stepperOf(element);
  else wakeComparison(element);
}

const observer = new IntersectionObserver(
  (entries) => {
    for (const { target, isIntersecting } of entries)
      if (isIntersecting) wake(target as HTMLElement);
  },
  { rootMargin: "400px" },
);

function wakeAll(root: ParentNode): void {
  root.querySelectorAll<HTMLElement>(INTERACTIVE).forEach(wake);
}

export function hydrate(root: ParentNode): void {
  for (const element of root.querySelectorAll(INTERACTIVE)) observer.observe(element);
}

function isDark(): boolean {
  const { theme } = document.documentElement.dataset;
  return theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

/** Listens for what any part of the page may ask for. */
export function startPage(): void {
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof Element)) return;
    const figure = target.matches("button.save") ? target.closest("figure") : null;
    if (figure) saveFigure(figure);
    if (target.id === "theme") document.documentElement.dataset.theme = isDark() ? "light" : "dark";
  });
  document.addEventListener("toggle", ({ target }) => wakeAll(target as Element), true);
  addEventListener("beforeprint", () => wakeAll(document));
  hydrate(document);
}

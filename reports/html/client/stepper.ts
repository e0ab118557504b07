/** Brings one stepper to life. */
import { type Actor, createActor } from "xstate";
import { momentAt, shownSteps } from "../figures/scene.ts";
import { runGraph } from "../graphs/runs.ts";
import { scheduleGraph } from "../graphs/schedules.ts";
import { type StepperData, narrationParts, stateParts } from "../stepper.ts";
import { dataOf, find, show } from "./dom.ts";
import { GraphView } from "./graph-view.ts";
import { type StepperContext, type StepperEvent, stepperMachine } from "./stepper-machine.ts";

type Action = Exclude<StepperEvent["type"], "jump" | "library">;

const KEYS: Record<string, Action | undefined> = {
  ArrowLeft: "previous",
  ArrowRight: "next",
  Home: "first",
  End: "last",
  f: "opening",
};

export class Stepper {
  readonly data: StepperData;
  private readonly actor: Actor<typeof stepperMachine>;
  private readonly slider: HTMLInputElement;

  constructor(private readonly root: HTMLElement) {
    this.data = dataOf(root) as StepperData;
    this.actor = createActor(stepperMachine, { input: this.data }).start();
    this.slider = find(root, "input[type=range]");
    this.listen();
    this.actor.subscribe(() => this.render());
    this.render();
    this.addGraphs();
    root.dataset.ready = "";
  }

  get context(): StepperContext {
    return this.actor.getSnapshot().context;
  }

  jump(index: number): void {
    this.actor.send({ type: "jump", index });
  }

  /** Keeps a graph in step with this stepper, which is the graph's run number `run`. */
  drive(graph: GraphView, run: number): void {
    let { withLibrary } = this.context;
    graph.follow(run, this.context.index);
    this.actor.subscribe(({ context }) => {
      if (context.withLibrary !== withLibrary) graph.redraw();
      withLibrary = context.withLibrary;
      graph.follow(run, context.index);
    });
  }

  private addGraphs(): void {
    const { trace, ending } = this.data;
    for (const figure of this.root.querySelectorAll<HTMLElement>(".graph figure")) {
      const schedules = figure.dataset.name === "schedules" ? trace.schedules : undefined;
      const graph = new GraphView(
        figure,
        (unfolded) =>
          schedules
            ? scheduleGraph(schedules, ending.tone === "bad")
            : runGraph(this.data, { unfolded, withLibrary: this.context.withLibrary }),
        ({ last }) => this.jump(last),
      );
      this.drive(graph, 0);
    }
  }

  private listen(): void {
    const { root, actor, slider } = this;
    for (const button of root.querySelectorAll<HTMLElement>("[data-action]")) {
      button.addEventListener("click", () => actor.send({ type: button.dataset.action as Action }));
    }
    slider.addEventListener("input", () =>
      this.jump(shownSteps(this.data.trace, this.context.withLibrary)[slider.valueAsNumber]!),
    );
    const library = root.querySelector<HTMLInputElement>("input[type=checkbox]");
    library?.addEventListener("change", () =>
      actor.send({ type: "library", shown: library.checked }),
    );
    root.addEventListener("keydown", (event) => {
      const type = KEYS[event.key];
      if (!type || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      actor.send({ type });
    });
  }

  private render(): void {
    const { root, slider } = this;
    const { trace, index, withLibrary } = this.context;
    const moment = momentAt(trace, index, withLibrary);
    const steps = shownSteps(trace, withLibrary);
    const position = `${steps.indexOf(index) + 1} / ${steps.length}`;
    slider.max = String(steps.length - 1);
    slider.value = String(steps.indexOf(index));
    slider.ariaValueText = position;
    find(root, ".count").textContent = position;
    find(root, "[data-action=play]").textContent = this.actor.getSnapshot().matches("playing")
      ? "Pause"
      : "Play";
    show(find(root, ".narration"), narrationParts(moment));
    const state = find(root, ".state");
    const hadFocus = state.contains(document.activeElement);
    show(state, stateParts(moment, state.clientWidth));
    if (hadFocus) root.focus({ preventScroll: true });
    // What is below stays put when a later step needs less room.
    state.style.minHeight = `${state.offsetHeight}px`;
    this.markLine(trace.steps[index]!.at.line);
  }

  private markLine(number: number): void {
    const listing = find(this.root, ".listing");
    listing.querySelector(".current")?.classList.remove("current");
    const line = listing.querySelector<HTMLElement>(`[data-line="${number}"]`);
    if (!line) return;
    line.classList.add("current");
    const top = line.offsetTop - listing.scrollTop;
    if (top < 0 || top > listing.clientHeight - 3 * line.offsetHeight)
      listing.scrollTop = line.offsetTop - listing.clientHeight / 2;
  }
}

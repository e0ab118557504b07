/** How to read the figures, with the statechart of each aliasing model. */
import type { Element } from "hast";
import { h } from "hastscript";
import { stackItemChart } from "../../machine/aliasing/stack-item.ts";
import { treePermissionChart } from "../../machine/aliasing/tree-permission.ts";
import { statechartDrawing } from "./figures/statechart.ts";
import { figure } from "./figures/svg.ts";

export function legendView(): Element {
  return h(
    "section#legend",
    h("h2", "Reading the figures"),
    h(
      "ul",
      h(
        "li",
        "In a run, ← and → step, Home and End go to its ends, and F returns to the step that matters.",
      ),
      h(
        "li",
        "A value in bold on a shaded cell has just changed. A dashed arrow is a pointer that may no longer be used.",
      ),
      h(
        "li",
        "A loan's bar starts at its dot and covers the lines on which it is live: solid for &mut, striped for &.",
      ),
      h(
        "li",
        "A graph pans by dragging and zooms with Ctrl and the wheel. A click on a state jumps to it.",
      ),
    ),
    h(
      "p",
      "Under Stacked Borrows each location has a stack of the pointers that may use it. A new pointer is " +
        "pushed, and using an older one takes away the permissions above it. Under Tree Borrows the pointers " +
        "form a tree: an access is local to a pointer if it goes through that pointer or a descendant, and " +
        "foreign otherwise. In both charts, an event without an arrow changes nothing.",
    ),
    h(
      "div.charts",
      figure(
        "stack-item",
        "Stacked Borrows: the life of a stack item",
        statechartDrawing(stackItemChart),
      ),
      figure(
        "tree-permission",
        "Tree Borrows: the life of a permission",
        statechartDrawing(treePermissionChart),
      ),
    ),
  );
}

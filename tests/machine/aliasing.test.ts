import fc from "fast-check";
import { getShortestPaths } from "xstate/graph";
import { describe, expect, test } from "vitest";
import { deriveTables } from "../../machine/aliasing/derive-tables.ts";
import { AliasingViolation, WILDCARD } from "../../machine/aliasing/model.ts";
import { stackItemChart } from "../../machine/aliasing/stack-item.ts";
import { stackedBorrows } from "../../machine/aliasing/stacked.ts";
import { STACK_EVENTS, TREE_EVENTS, TREE_STATES } from "../../machine/aliasing/states.ts";
import * as generated from "../../machine/aliasing/tables.generated.ts";
import { subsumes, UB } from "../../machine/aliasing/tree-node.ts";
import { treePermissionChart } from "../../machine/aliasing/tree-permission.ts";
import { treeBorrows } from "../../machine/aliasing/tree.ts";

const { TREE_TABLE } = generated;
const LIVE_STATES = TREE_STATES.map((_, state) => state).filter((state) => state !== UB);
const EVENTS = TREE_EVENTS.map((_, event) => event);

describe("the statecharts", () => {
  test("are what the machine's tables were built from", () => {
    expect({ ...generated }).toEqual(deriveTables());
  });

  test.each([
    [stackItemChart, STACK_EVENTS, ["Disabled", "Popped", "UB", "Unique"]],
    [treePermissionChart, TREE_EVENTS, ["Disabled", "Frozen", "Reserved", "UB", "Unique"]],
  ])("reach exactly these states from an unprotected `&mut` (%#)", (chart, types, states) => {
    const paths = getShortestPaths(chart, { events: types.map((type) => ({ type })) });
    expect(paths.map(({ state }) => state.value).sort()).toEqual(states);
  });
});

describe("Tree Borrows' automaton", () => {
  const rows = (context: number) =>
    LIVE_STATES.map((state) =>
      EVENTS.map((event) => TREE_STATES[TREE_TABLE[context][event][state]]).join(" "),
    );

  // The columns are a local read and write, then a foreign read and write.
  test("without a protector", () => {
    const expected = [
      "Cell Cell Cell Cell",
      "ReservedCell Unique ReservedCell ReservedCell",
      "Reserved Unique Reserved Disabled",
      "Conflicted Unique Conflicted Disabled",
      "Unique Unique Frozen Disabled",
      "Frozen UB Frozen Disabled",
      "UB UB Disabled Disabled",
    ];
    expect([rows(0), rows(1)]).toEqual([expected, expected]);
  });

  test("with a protector, on a byte not yet used and on a used one", () => {
    const expected = (lost: string) => [
      "Cell Cell Cell Cell",
      "ReservedCell Unique ReservedCell ReservedCell",
      `Reserved Unique Conflicted ${lost}`,
      `Conflicted UB Conflicted ${lost}`,
      `Unique Unique UB ${lost}`,
      `Frozen UB Frozen ${lost}`,
      "UB UB Disabled Disabled",
    ];
    expect([rows(2), rows(3)]).toEqual([expected("Disabled"), expected("UB")]);
  });

  test("only moves forwards, and an access changes nothing the second time", () => {
    for (const table of TREE_TABLE) {
      for (const next of table) {
        for (const state of LIVE_STATES) {
          expect(next[state]).toBeGreaterThanOrEqual(state);
          expect(next[next[state]]).toBe(next[state]);
        }
      }
    }
  });

  test("a parent that its child subsumes stays subsumed, and never fails alone", () => {
    const pairs = LIVE_STATES.flatMap((child) => LIVE_STATES.map((parent) => [child, parent]));
    for (const [child, parent] of pairs.filter(([child, parent]) => subsumes(child, parent))) {
      for (const table of TREE_TABLE) {
        for (const event of EVENTS) {
          const after = table[event][child];
          expect(after === UB || subsumes(after, TREE_TABLE[0][event][parent])).toBe(true);
        }
      }
    }
  });
});

describe.each([stackedBorrows, treeBorrows])("$name", (model) => {
  const SIZE = 3;
  // A stack that a wildcard made unknown is approximate, and pruning may sharpen it.
  const wildcards = model === treeBorrows ? ["expose", "wildcard"] : [];
  const step = fc.record({
    action: fc.constantFrom(
      "read",
      "write",
      "mut",
      "shared",
      "cell",
      "rawMut",
      "twoPhase",
      ...wildcards,
    ),
    from: fc.nat(3),
    into: fc.nat(2),
    start: fc.nat(SIZE - 1),
    length: fc.integer({ min: 1, max: SIZE }),
  });

  /** Which step is the first to be UB, when four registers hold the only pointers. */
  function firstViolation(steps, prunes: boolean) {
    const permissions = model.allocate(SIZE, 1, "stack");
    const registers = [1, 1, 1, 1];
    return steps.findIndex(({ action, from, into, start, length }, index) => {
      const [parent, end, tag] = [registers[from], Math.min(SIZE, start + length), index + 2];
      const inCell = action === "cell";
      const pointer = inCell ? "shared" : action;
      try {
        if (action === "read" || action === "write") permissions[action](parent, start, end);
        else if (action === "expose") permissions.expose(parent);
        else if (action === "wildcard") permissions.read(WILDCARD, start, end);
        else if (model.retags(pointer, true)) {
          const cells = inCell ? [[start, end]] : [];
          permissions.retag({
            parent,
            tag,
            start,
            end,
            pointer,
            cells,
            freeze: !inCell,
            unpin: true,
          });
          registers[into + 1] = tag;
        }
      } catch (error) {
        if (error instanceof AliasingViolation) return true;
        throw error;
      }
      if (prunes) permissions.prune(new Set(registers));
      return false;
    });
  }

  test("pruning dead tags changes no verdict", () => {
    const property = fc.property(fc.array(step, { minLength: 12, maxLength: 30 }), (steps) => {
      // Dropping each violating step in turn lets a run go on past it.
      for (let rest = steps; ;) {
        const violation = firstViolation(rest, false);
        expect(firstViolation(rest, true)).toBe(violation);
        if (violation < 0) return;
        rest = rest.toSpliced(violation, 1);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

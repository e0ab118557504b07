/** The plain machine: every instruction by its rule, and every local in memory. */
import { bug } from "../../semantics/diagnostics.ts";
import type { Place, Statement, Terminator } from "../../semantics/mir/mir.ts";
import { Code, Engine, type Enter, type Instruction, type Run } from "../state/code.ts";
import type { Location, Use } from "../state/location.ts";
import type { Compute, Source, Target } from "../state/source.ts";
import { call, returnToCaller } from "./calls.ts";
import { drop, freeBoxShell } from "./drops.ts";
import { entry } from "./entry.ts";
import { load, loadVariant, locate, store, unsizedLocal } from "./places.ts";
import { assign, mention, storageDead, storageLive } from "./statements.ts";
import { boundsCheck, goto, resume, switchInt, unreachable } from "./terminators.ts";

export class PlainCode extends Code {
  translate(node: Statement | Terminator, at: Instruction): Run {
    switch (node.kind) {
      case "assign":
        return assign(this, node, this.after(at));
      case "mention":
        return mention(this, node.place, this.after(at));
      case "storageLive":
        return storageLive(this.after(at));
      case "storageDead":
        return storageDead(this, node.local, this.after(at));
      case "goto":
        return goto(this, node.target);
      case "switch":
        return switchInt(this, node);
      case "boundsCheck":
        return boundsCheck(this, node);
      case "call":
        return call(this, node, at);
      case "return":
        return returnToCaller(this);
      case "drop":
        return node.boxShell ? freeBoxShell(this, node) : drop(this, node, at);
      case "resume":
        return resume(node.aborts);
      case "unreachable":
        return unreachable();
      case "fakeRead":
      case "ascribe":
      case "falseEdge":
        return bug(`\`${node.kind}\`, which only the borrow checker sees`);
    }
  }

  translateEntry(): Enter {
    return entry(this);
  }

  locate(place: Place, use: Use): Location {
    return locate(this, place, use);
  }

  load(place: Place): Source {
    return load(this.locate(place, "reading"));
  }

  store(place: Place): Target {
    return unsizedLocal(this, place) ?? store(this.locate(place, "writing"));
  }

  loadVariant(place: Place): Compute {
    return loadVariant(this.locate(place, "reading"));
  }
}

export const PLAIN = new Engine((engine, instance) => {
  const { body } = instance;
  return new PlainCode(engine, instance, body, [...body.locals.keys()]);
});

/** MIR as text, in the style of `rustc --emit=mir`. */
import { showTy } from "../types/print.ts";
import type { Body, Constant, Operand, Place, Rvalue, Statement, Terminator } from "./mir.ts";

function printPlace(place: Place): string {
  let text = `_${place.local}`;
  for (const step of place.projection) {
    switch (step.kind) {
      case "deref":
        text = `(*${text})`;
        break;
      case "field":
        text += `.${step.index}`;
        break;
      case "downcast":
        text = `(${text} as variant ${step.variant})`;
        break;
      case "index":
        text += `[_${step.local}]`;
        break;
      case "constantIndex":
        text += `[${step.fromEnd ? "-" : ""}${step.offset} of ${step.minLength}]`;
        break;
      case "subslice":
        text += `[${step.from}..${step.fromEnd ? "-" : ""}${step.to}]`;
        break;
    }
  }
  return text;
}

function printConstant(value: Constant): string | undefined {
  switch (value.kind) {
    case "int":
    case "float":
      return String(value.value);
    case "str":
    case "bytes":
      return JSON.stringify(value.value);
    case "item":
      return value.def.name;
    case "param":
      return showTy(value.param);
    case "static":
      return `&${value.def.name}`;
    case "promoted":
      return `promoted[${value.index}]`;
    case "zeroSized":
      return undefined;
  }
}

function printOperand(operand: Operand): string {
  if (operand.kind !== "constant") return `${operand.kind} ${printPlace(operand.place)}`;
  if (operand.ty.kind === "fnDef") return operand.ty.def.name;
  return `const ${printConstant(operand.value) ?? showTy(operand.ty)}`;
}

function printRvalue(value: Rvalue): string {
  switch (value.kind) {
    case "use":
      return printOperand(value.operand);
    case "ref":
      return `&${value.borrow === "shared" ? "" : `${value.borrow} `}${printPlace(value.place)}`;
    case "rawPtr":
      return `&raw ${value.mutable ? "mut" : "const"} ${printPlace(value.place)}`;
    case "binary":
      return `${printOperand(value.left)} ${value.op} ${printOperand(value.right)}`;
    case "unary":
      return `${value.op}${printOperand(value.operand)}`;
    case "cast":
      return `${printOperand(value.operand)} as ${showTy(value.ty)} (${value.cast})`;
    case "variantIndex":
    case "length":
      return `${value.kind}(${printPlace(value.place)})`;
    case "repeat":
      return `[${printOperand(value.operand)}; _]`;
    case "aggregate":
      return `${showTy(value.ty)}#${value.variant}(${value.operands.map(printOperand).join(", ")})`;
  }
}

function printUnwind(unwind: number | undefined): string {
  return unwind === undefined ? "" : ` unwind bb${unwind}`;
}

export function printStatement(statement: Statement): string {
  switch (statement.kind) {
    case "assign": {
      const { place, value, unwind } = statement;
      return `${printPlace(place)} = ${printRvalue(value)}${printUnwind(unwind)}`;
    }
    case "storageLive":
    case "storageDead":
      return `${statement.kind}(_${statement.local})`;
    case "fakeRead":
      return `fakeRead(${statement.cause}, ${printPlace(statement.place)})`;
    case "mention":
      return `mention(${printPlace(statement.place)})`;
    case "ascribe":
      return `ascribe(${printPlace(statement.place)}, ${showTy(statement.userTy)})`;
  }
}

function printTerminator(terminator: Terminator): string {
  switch (terminator.kind) {
    case "goto":
      return `goto bb${terminator.target}`;
    case "switch": {
      const { operand, values, targets, otherwise } = terminator;
      const cases = values.map((value, index) => `${value}: bb${targets[index]}, `).join("");
      return `switch(${printOperand(operand)}) [${cases}otherwise: bb${otherwise}]`;
    }
    case "falseEdge":
      return `falseEdge bb${terminator.target} imaginary bb${terminator.imaginary}`;
    case "call": {
      const { destination, callee, args, target, unwind } = terminator;
      const call = `${printOperand(callee)}(${args.map(printOperand).join(", ")})`;
      const next = target === undefined ? "" : ` -> bb${target}`;
      return `${printPlace(destination)} = ${call}${next}${printUnwind(unwind)}`;
    }
    case "drop": {
      const { place, target, unwind, boxShell } = terminator;
      const action = boxShell ? "free" : "drop";
      return `${action}(${printPlace(place)}) -> bb${target}${printUnwind(unwind)}`;
    }
    case "boundsCheck": {
      const { index, length, target, unwind } = terminator;
      const test = `${printOperand(index)} < ${printOperand(length)}`;
      return `assert(${test}) -> bb${target}${printUnwind(unwind)}`;
    }
    default:
      return terminator.kind;
  }
}

export function printBody(body: Body, title = body.def.name): string {
  const lines = [`${title} {`];
  body.locals.forEach((local, index) => {
    lines.push(`  let _${index}: ${showTy(local.ty)};${local.name ? ` // ${local.name}` : ""}`);
  });
  body.blocks.forEach((block, index) => {
    lines.push(`  bb${index}${block.cleanup ? " (cleanup)" : ""}:`);
    for (const statement of block.statements) lines.push(`    ${printStatement(statement)}`);
    lines.push(`    ${printTerminator(block.terminator)}`);
  });
  const promoteds = body.promoteds.map((inner, index) => printBody(inner, `promoted[${index}]`));
  return [...lines, "}", ...promoteds].join("\n");
}

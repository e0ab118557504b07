/** The scalars inside a variable or an allocation, as text. Looking at them is no access. */
import { variantsOf } from "../../semantics/items/queries.ts";
import type { Local } from "../../semantics/mir/mir.ts";
import { referenceKeyword } from "../../semantics/types/added-references.ts";
import { STR } from "../../semantics/types/make.ts";
import { isLibraryType, layoutOf, pointeeOf } from "../layout/layout-of.ts";
import { type Field, Layout, POINTER_SIZE } from "../layout/layout.ts";
import type { Allocation } from "../memory/allocation.ts";
import { returnBlock, takeBlock } from "../memory/block-pool.ts";
import type { Block } from "../memory/block.ts";
import { codecOf, decodeVariant, isValidChar } from "../memory/codec.ts";
import { UndefinedBehavior } from "../memory/faults.ts";
import { Memory } from "../memory/memory.ts";
import type { Pointer } from "../memory/value.ts";
import type { Int } from "../numbers/integers.ts";
import type { Frame } from "../state/frame.ts";

export interface Scalar {
  readonly path: string;
  /** The path as far as the user's own types go. */
  readonly ownPath: string;
  readonly offset: number;
  readonly text: string;
  readonly pointer?: Pointer;
  /** What the pointer's type says that it points to. */
  readonly pointee?: Layout;
}

const MOST_SCALARS = 24;
const LONGEST_TEXT = 60;
const UNINITIALIZED = "uninit";

interface Path {
  readonly path: string;
  readonly ownPath: string;
  readonly inLibrary: boolean;
  /** Inside a `String`, whose bytes are shown as text. */
  readonly inString?: boolean;
  /** Inside a variant's reference: the word after its `&`. */
  readonly keyword?: string;
}

const ROOT: Path = { path: "", ownPath: "", inLibrary: false };

/** Of the library's nested fields, only the innermost is named. */
function extend(from: Path, step: string, library = false): Path {
  const inLibrary = from.inLibrary || library;
  const stem = library && from.inLibrary && step ? from.ownPath : from.path;
  return { ...from, path: stem + step, ownPath: from.ownPath + (inLibrary ? "" : step), inLibrary };
}

class Reader {
  readonly found: Scalar[] = [];

  constructor(private readonly block: Block) {}

  add(at: Path, offset: number, text: string, rest?: Pick<Scalar, "pointer" | "pointee">): void {
    if (this.found.length > MOST_SCALARS) return;
    if (this.found.length === MOST_SCALARS)
      this.found.push({ ...ROOT, path: "…", offset, text: "…" });
    else this.found.push({ path: at.path, ownPath: at.ownPath, offset, text, ...rest });
  }

  visit(layout: Layout, offset: number, at: Path): void {
    if (layout.size === 0) return;
    switch (layout.shape) {
      case "struct": {
        const inString = at.inString === true || isLibraryType(layout.ty, "String");
        const keyword = referenceKeyword(layout.ty);
        return this.fields(layout, layout.fields, 0, offset, { ...at, inString, keyword });
      }
      case "enum":
        return this.variant(layout, offset, at);
      case "array":
        return this.items(layout.item!, layout.length, offset, at);
      case "union": {
        const { layout: widest } = layout.fields.reduce((a, b) =>
          b.layout.size > a.layout.size ? b : a,
        );
        return this.visit(widest, offset, at);
      }
      default:
        if (!this.block.isInitialized(offset, layout.size))
          return this.add(at, offset, UNINITIALIZED);
        if (layout.shape === "pointer") return this.pointer(layout, offset, at);
        return this.add(at, offset, this.number(layout, offset));
    }
  }

  items(item: Layout, count: number, offset: number, at: Path): void {
    for (let index = 0; index < count && this.found.length <= MOST_SCALARS; index++) {
      this.visit(item, offset + index * item.size, extend(at, `[${index}]`));
    }
  }

  private fields(
    layout: Layout,
    fields: readonly Field[],
    variant: number,
    offset: number,
    at: Path,
  ): void {
    const def = layout.ty.kind === "adt" ? layout.ty.def : undefined;
    const library = def?.crate.isLibrary ?? false;
    // The library's wrappers add nothing to a path.
    const silent = library && layout.carrier >= 0;
    fields.forEach((field, index) => {
      const name = def ? variantsOf(def)[variant]!.fields[index]!.name : index;
      this.visit(
        field.layout,
        offset + field.offset,
        extend(at, silent ? "" : `.${name}`, library),
      );
    });
  }

  private variant(layout: Layout, offset: number, at: Path): void {
    let variant: number;
    try {
      variant = decodeVariant(layout, this.block, offset);
    } catch (thrown) {
      if (!(thrown instanceof UndefinedBehavior)) throw thrown;
      return this.add(at, offset, thrown.kind === "uninitialized" ? UNINITIALIZED : "invalid");
    }
    if (layout.ty.kind === "adt") this.add(at, offset, variantsOf(layout.ty.def)[variant]!.name);
    this.fields(layout, layout.variants[variant]!.fields, variant, offset, at);
  }

  private number(layout: Layout, offset: number): string {
    const { view, base } = this.block;
    if (layout.shape === "float") {
      if (layout.size === 8) return String(view.getFloat64(base + offset, true));
      return String(Number(view.getFloat32(base + offset, true).toPrecision(7)));
    }
    return showInt(layout, this.block.getInt(offset, layout.size, layout.int!.signed));
  }

  private pointer(layout: Layout, offset: number, at: Path): void {
    const pointer = this.block.getPointer(offset);
    const target = pointer?.allocation?.target;
    if (target && !(target instanceof Layout))
      return this.add(at, offset, `fn ${target.body.def.name}`);
    const address = this.block.getInt(offset, POINTER_SIZE, false);
    const standard = layout.pointer === "shared" ? "&" : layout.pointer === "mut" ? "&mut" : "ptr";
    const sigil = at.keyword ? `&${at.keyword}` : standard;
    const head = pointer?.allocation ? sigil : address === 0 ? "null" : `0x${address.toString(16)}`;
    const wide = layout.metadata === "length";
    const length = wide
      ? `, len ${this.block.getInt(offset + POINTER_SIZE, POINTER_SIZE, false)}`
      : "";
    const typed = layout.pointer === "fn" ? undefined : pointeeOf(layout);
    const pointee = at.inString ? layoutOf(STR) : typed;
    this.add(at, offset, head + length, pointer && { pointer, pointee });
  }
}

function showInt({ ty }: Layout, value: Int): string {
  if (ty.kind === "bool" && value <= 1) return value === 1 ? "true" : "false";
  if (ty.kind !== "char" || !isValidChar(value)) return String(value);
  return `'${JSON.stringify(String.fromCodePoint(Number(value))).slice(1, -1)}'`;
}

/** An allocation holds as many values of the layout as fit. */
export function scalarsIn({ block, size }: Allocation, layout: Layout): Scalar[] {
  const reader = new Reader(block);
  if (layout.ty.kind === "str") {
    let length = 0;
    while (length < Math.min(size, LONGEST_TEXT) && block.isInitialized(length, 1)) length++;
    const text = JSON.stringify(new TextDecoder().decode(block.data(0, length)));
    reader.add(ROOT, 0, length === LONGEST_TEXT ? `${text}…` : text);
  } else if (layout.size === size && layout.sized) {
    reader.visit(layout, 0, ROOT);
  } else {
    const item = layout.shape === "slice" ? layout.item! : layout;
    if (item.size > 0) reader.items(item, Math.floor(size / item.size), 0, ROOT);
  }
  return reader.found;
}

/** Undefined while the local has no value. */
export function scalarsOfLocal({ code, slots }: Frame, local: Local): Scalar[] | undefined {
  const value = slots[local];
  if (value === undefined) return undefined;
  const layout = code.layoutOfLocal(local);
  if (!layout.sized) return [];
  if (code.inMemory(local)) return scalarsIn((value as Pointer).allocation!, layout);
  const block = takeBlock(layout.size);
  // A vtable gets its address from a memory of its own, so that the run's stays as it is.
  codecOf(layout).encode(block, 0, value, new Memory(undefined));
  const reader = new Reader(block);
  reader.visit(layout, 0, ROOT);
  returnBlock(block);
  return reader.found;
}

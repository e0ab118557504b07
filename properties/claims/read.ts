/** Finds the claims of a Markdown file. A malformed one is kept, with its problem. */
import type { Code, Nodes } from "mdast";
import type { ProposalText } from "../../semantics/proposals/text.ts";
import type { ClaimWarning } from "../result.ts";
import {
  type Attributes,
  blockKindOf,
  readAttributes,
  wordsInBook,
  wordsOf,
} from "./attributes.ts";
import { type Block, BOOKLESS_INCLUDE, type Origin, readBlock } from "./block.ts";
import { includesIn, type Part } from "./chapter.ts";
import type { Book } from "./includes.ts";
import type { Fenced } from "./markdown.ts";
import {
  descendants,
  isClosed,
  LINE_BREAK,
  linesOf,
  parseMarkdown,
  plainText,
} from "./markdown.ts";
import { bindProposals, checkBlocks, type ProposalBlock, readProposalBlock } from "./proposals.ts";
import {
  bareCarriageReturn,
  isFenced,
  isTranscript,
  swallowedFences,
  whyUnread,
} from "./unread.ts";

export interface OutputBlock extends Fenced {
  readonly text: string;
  /** Another code block stands between it and its claim, and it may be that one's output. */
  readonly isDisputed: boolean;
  readonly isIncluded: boolean;
}

/** Plain data, so it can be sent to a worker. */
export interface Claim extends Fenced {
  readonly file: string;
  readonly title: string;
  readonly kind: "program" | "law" | "api";
  /** The program or law, with hidden lines revealed. */
  readonly text: string;
  /** For each line of `text`, how many columns to its right it stands in the file. */
  readonly indents: readonly number[];
  /** The files that a book's includes brought into `text`. */
  readonly includes?: readonly string[];
  /** It stands in a book, so it may have been written for `mdbook test` alone. */
  readonly inBook?: boolean;
  readonly attributes: Attributes;
  readonly outputs: OutputBlock[];
  readonly warnings: ClaimWarning[];
  problem?: { readonly line: number; readonly message: string };
  /** The proposals that stand before it, whose reports travel with its result. */
  introduces?: { readonly names: readonly string[]; readonly among: readonly ProposalText[] };
}

export interface ClaimFile {
  readonly claims: Claim[];
  readonly warnings: ClaimWarning[];
  /** The Markdown that it includes, whose claims count too. */
  readonly parts: readonly Part[];
}

/** With the file's warnings. */
export function readClaims(markdown: string, file: string): Claim[] {
  return withWarnings(readClaimFile(markdown, file));
}

/**
 * A warning travels with the result of the claim above it, or else of the nearest, so that every
 * output shows it. Where there is no claim at all, it becomes a malformed one.
 */
export function withWarnings({
  claims,
  warnings,
}: Pick<ClaimFile, "claims" | "warnings">): Claim[] {
  if (claims.length === 0) return warnings.flatMap(standIn);
  for (const warning of warnings) {
    const { file, line = 0 } = warning;
    const above = claims.findLast((claim) => claim.file === file && claim.line <= line);
    (above ?? claims.find((claim) => claim.file === file) ?? claims[0]!).warnings.push(warning);
  }
  return claims;
}

function standIn({ file, line, message }: ClaimWarning): Claim[] {
  if (line === undefined) return [];
  const block = { line, endLine: line, text: "", indents: [] };
  return [{ ...newClaim(file, undefined, block, "program", []), problem: { line, message } }];
}

function newClaim(
  file: string,
  heading: string | undefined,
  block: Block,
  written: "program" | "law",
  words: readonly string[],
): Claim {
  const { isUnexpanded, ...content } = block;
  const { line } = block;
  const attributes = readAttributes(words, written);
  const kind = attributes.sound ? "api" : written;
  if (isUnexpanded) attributes.unsupported ??= BOOKLESS_INCLUDE;
  const message = attributes.problem;
  const problem = message === undefined ? block.problem : { line, message };
  const title = heading || `Claim at line ${line}`;
  return { file, title, ...content, kind, attributes, outputs: [], warnings: [], problem };
}

export function readClaimFile(
  markdown: string,
  file: string,
  book?: Book,
): ClaimFile & { readonly proposals: ProposalBlock[] } {
  const reader = new Reader(file, markdown.replace(/^\uFEFF/, "").split(LINE_BREAK), book);
  for (const node of descendants(parseMarkdown(markdown))) {
    if (["heading", "paragraph", "html"].includes(node.type)) reader.leaf(node);
    if (node.type === "heading") reader.heading(plainText(node).trim(), linesOf(node).line);
    if (node.type === "paragraph" || node.type === "html") reader.prose(node);
    if (node.type !== "code") continue;
    reader.code(node);
    reader.leaf(node);
  }
  const returns = bareCarriageReturn(markdown).map((warning) => ({ file, ...warning }));
  const claims = reader.claims.filter((claim) => !claim.attributes.ignore);
  const proposals = checkBlocks(reader.proposals);
  for (const { proposal, problem } of bindProposals(claims, proposals)) {
    const { name, line, rules } = proposal;
    const block = { line, endLine: line, text: rules, indents: [] };
    claims.push({ ...newClaim(file, `The proposal \`${name}\``, block, "law", []), problem });
  }
  return {
    claims: claims.sort((a, b) => a.line - b.line),
    parts: reader.parts,
    proposals,
    warnings: [...reader.warnings, ...returns].sort((a, b) => a.line - b.line),
  };
}

class Reader {
  readonly claims: Claim[] = [];
  readonly proposals: ProposalBlock[] = [];
  readonly warnings: Required<ClaimWarning>[] = [];
  readonly parts: Part[] = [];
  private section: { title?: string; line: number } = { line: 0 };
  /** The lines of the latest block that is no claim, and of the latest that is another's program. */
  private otherBlock = 0;
  private otherProgram = 0;

  constructor(
    private readonly file: string,
    readonly lines: readonly string[],
    private readonly book?: Book,
  ) {}

  heading(title: string, line: number): void {
    this.section = { title, line };
  }

  code(node: Code): void {
    const written = wordsOf(`${node.lang ?? ""} ${node.meta ?? ""}`);
    const words = this.book ? wordsInBook(written, this.book) : written;
    const kind = blockKindOf(words);
    if (kind === undefined) return this.other(node);
    const block = readBlock(node, this.lines, { ...this.origin, kind, words: written });
    if (!isClosed(this.lines, block)) {
      const message = `this block has no closing fence on a line of its own, so it runs to line ${block.endLine}`;
      this.warn(block.line, message);
    }
    if (kind === "output") return this.output(block);
    if (kind === "proposal") {
      if (words.includes("ignore")) return;
      return void this.proposals.push(readProposalBlock(words.slice(1), block.text, block.line));
    }
    const claim = newClaim(this.file, this.section.title, block, kind, words);
    if (claim.attributes.warning) this.warn(block.line, claim.attributes.warning);
    this.claims.push(claim);
  }

  /** An include between the blocks brings in more Markdown, or a whole block. */
  prose(node: Nodes): void {
    for (const found of includesIn(node, this.lines, this.origin)) {
      if ("range" in found) this.parts.push(found);
      else if ("message" in found) this.warn(found.line, found.message);
      else
        this.claims.push(
          newClaim(this.file, this.section.title, found.block, "program", found.words),
        );
    }
  }

  private get origin(): Origin {
    return { file: this.file, book: this.book };
  }

  leaf(node: Nodes): void {
    for (const { line, message } of swallowedFences(node, this.lines)) {
      // HTML inside a paragraph is met twice.
      if (node.type === "html" && line <= this.otherBlock) continue;
      this.warn(line, message);
      this.otherBlock = line;
    }
  }

  private other(node: Code): void {
    const { line } = linesOf(node);
    const why = whyUnread(node, isFenced(node, this.lines));
    if (why) this.warn(line, why);
    this.otherBlock = line;
    if (!isTranscript(node)) this.otherProgram = line;
  }

  private output(block: Block): void {
    const { line, endLine, text } = block;
    const claim = this.claims.at(-1);
    const { section, otherProgram } = this;
    if (otherProgram > section.line && (!claim || section.line > claim.line)) {
      const message = `this \`output\` block is not compared: it belongs to the block at line ${otherProgram}, which is no claim`;
      this.warn(line, message);
    } else if (claim) {
      const isDisputed = this.otherBlock > claim.line;
      attachOutput(claim, { line, endLine, text, isDisputed, isIncluded: !!block.includes });
      claim.problem ??= block.problem;
      if (block.isUnexpanded) claim.attributes.unsupported ??= BOOKLESS_INCLUDE;
    } else {
      const problem = { line, message: "this `output` block follows no `rust` block" };
      this.claims.push({ ...newClaim(this.file, section.title, block, "program", []), problem });
    }
  }

  private warn(line: number, message: string): void {
    this.warnings.push({ file: this.file, line, message });
  }
}

function attachOutput(claim: Claim, output: OutputBlock): void {
  const { line } = output;
  const { verdict, noRun } = claim.attributes;
  const silent = verdict === "rejected" ? "compile_fail" : noRun ? "no_run" : undefined;
  if (claim.kind !== "program") {
    const subject = claim.kind === "law" ? "a law" : "a `sound` claim";
    claim.problem ??= { line, message: `${subject} takes no \`output\` block` };
  } else if (silent) {
    claim.problem ??= { line, message: `a \`${silent}\` program is not run, so it has no output` };
  }
  claim.outputs.push(output);
}

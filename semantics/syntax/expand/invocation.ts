/** Resolves one macro call and produces its output, within the limits on depth and size. */
import { LimitExceeded, Unsupported } from "../../diagnostics.ts";
import { LIMITS } from "../../limits.ts";
import type * as ast from "../ast.ts";
import { syntaxError } from "../error.ts";
import type { RewriteRule } from "../rewrite-rule.ts";
import { BuiltinCall, type Host } from "./builtin/call.ts";
import { MODULE_MACROS, type Output, PRELUDE_MACROS } from "./builtin/macros.ts";
import { type MacroRulesItem, RulesMacro } from "./rules/macro.ts";
import { endlessUse, transcribeUse } from "./rules/proposal-use.ts";
import type { MacroScope } from "./scope.ts";

/** rustc's default, which `#![recursion_limit]` changes. */
const RECURSION_LIMIT = 128;

export class Invoker {
  /** How often each rule of a proposal was expanded. */
  readonly uses = new Map<RewriteRule, number>();
  private tokensLeft: number;
  private readonly recursionLimit: number;
  private readonly macros = new Map<ast.TokenTree[], RulesMacro>();

  constructor(
    private readonly host: Host,
    private readonly scope: MacroScope,
    crateAttrs: readonly ast.Attribute[],
    isLibrary: boolean,
  ) {
    const limit = crateAttrs.find(({ name }) => name === "recursion_limit")?.value;
    this.recursionLimit = Number(limit ?? RECURSION_LIMIT);
    this.tokensLeft = isLibrary ? Infinity : LIMITS.macroTokens;
  }

  macroOf(item: MacroRulesItem): RulesMacro {
    let macro = this.macros.get(item.tokens);
    if (!macro) {
      macro = new RulesMacro(item, this.macros.size + 1, this.host.options);
      this.macros.set(item.tokens, macro);
    }
    return macro;
  }

  /** `finish` parses and expands the output, one level deeper. */
  invoke<T>(call: ast.MacroCall, finish: (output: Output) => T): T {
    const { calls } = this.scope;
    const use = calls.length >= LIMITS.macroDepth && [...calls, call].findLast((one) => one.use);
    if (use) throw endlessUse(use, LIMITS.macroDepth);
    if (!call.use && calls.length >= this.recursionLimit) {
      syntaxError(call.span, `recursion limit reached while expanding \`${nameOf(call)}!\``);
    }
    if (calls.length >= LIMITS.macroDepth) {
      throw new LimitExceeded("the depth of macro expansion", LIMITS.macroDepth, call.span);
    }
    calls.push(call);
    try {
      return finish(this.outputOf(call));
    } finally {
      calls.pop();
    }
  }

  private outputOf(call: ast.MacroCall): Output {
    const charge = (token: ast.TokenTree): void => {
      if (--this.tokensLeft < 0) {
        const what = "the number of tokens that macros produce";
        throw new LimitExceeded(what, LIMITS.macroTokens, call.span);
      }
      if ("tokens" in token) token.tokens.forEach(charge);
    };
    if (call.use) {
      const { rule } = call.use;
      this.uses.set(rule, (this.uses.get(rule) ?? 0) + 1);
      const setting = { options: this.host.options, serial: this.host.nextExpansion(), charge };
      return { kind: "tokens", tokens: transcribeUse(call, setting) };
    }
    const found = this.scope.resolve(call.path);
    if (found.kind === "rules") {
      return {
        kind: "tokens",
        tokens: this.macroOf(found.item).expand(call, this.host.nextExpansion(), charge),
      };
    }
    if (found.kind === "ambiguous")
      syntaxError(call.path.span, `\`${nameOf(call)}\` is ambiguous`, "E0659");
    if (found.kind === "library") {
      const { name, byPath, inCore } = found;
      const builtin = PRELUDE_MACROS.get(name) ?? (byPath ? MODULE_MACROS.get(name) : undefined);
      if (builtin) return builtin(new BuiltinCall(name, call, this.host, inCore));
    }
    if (found.kind === "foreign" || this.scope.seesForeignMacros()) {
      throw new Unsupported(`the macro \`${nameOf(call)}!\` of another crate`, call.span);
    }
    const code = call.path.segments.length > 1 ? "E0433" : undefined;
    return syntaxError(call.path.span, `cannot find macro \`${nameOf(call)}\` in this scope`, code);
  }
}

function nameOf(call: ast.MacroCall): string {
  return call.path.segments.map(({ ident }) => ident.name).join("::");
}

/** Tells Rust from the other things that people put in code blocks. Forums label all of it `rust`. */
import { FatalError } from "../../semantics/diagnostics.ts";
import { cleanPaste } from "../../semantics/paste.ts";
import { parseProgram } from "../../semantics/syntax/parse.ts";

export const RUST = "rust";
/** What a compiler, cargo or a shell printed. */
export const TRANSCRIPT = "console";
export const TEXT = "text";

/** The first line of a message, or of a session in a terminal. */
export const TRANSCRIPT_START =
  /^\s*(?:error\[E\d{4}\]|(?:error|warning): \S+ \S|thread '.*' (?:\(\d+\) )?(?:panicked|has overflowed)|[$❯%] (?:cargo|rustc|rustup|\.\/)|(?:Compiling|Checking) \S+ v\d|Finished .*target\(s\)|Running `|\S+\.rs:\d+:\d+:? .*(?:error|warning)|(?:-+ )?Standard (?:Error|Output)(?: -+)?$|running \d+ tests?$)/;
/** A message whose first line was not copied. */
const QUOTED_SOURCE = /^ *--> \S+:\d+|^ *\|\s+(?:\^|--)/m;

const RUST_SIGNS = [
  /\bfn (?:r#)?\w+ ?[<(]/,
  /\blet (?:mut|ref)\b|\blet \w+: ?(?:[&*([]|[iuf]\d|usize|bool|mut\b|[A-Z])/,
  /&(?:'\w+ )?mut\b|\*(?:const|mut) \w|[&<]'\w+[ ,>]/,
  /\b[a-z_]\w*! ?[([{]|\bmacro_rules!/,
  /^\s*#!?\[\w/m,
  /^\s*(?:unsafe )?impl\b|^\s*(?:pub(?:\(\w+\))? )?(?:unsafe )?(?:trait|mod) \w+/m,
  /^\s*(?:pub )?use \w+::|\bextern crate\b/m,
  /\b(?:Box|Vec|String|Rc|Arc|Cell|RefCell|Mutex|mem|ptr)::[a-z<]|::new\(|\.unwrap\(\)|::</,
  /\bunsafe ?\{|\b(?:if|while) let \w+[(:]|\bmatch [^\n{]+\{|\b(?:Some|Ok|Err)\(.*[;,]$/m,
  /\w: ?&?(?:[iu](?:8|16|32|64|128|size)|f32|f64|Vec<|Box<|Option<)/,
];

const SIGNS: Readonly<Record<string, readonly RegExp[]>> = {
  asm: [
    /^\s*(?:mov|lea|add|sub|xor|cmp|test|push|pop|imul|ldr|str|ldp|stp|and|inc|dec)\w{0,4}\s+(?:[%$]|[re][abcdsi][xpi]\b|[rxw]\d+\w?\b|[xy]mm|[a-d]l\b|\w+ ptr\b)/im,
    /^\s*(?:retq?|nop|ud2|j(?:mp|n?[ez])\s+\S+|\.(?:cfi_|globl|section|p2align).*|\.L\w+:)\s*$/m,
  ],
  llvm: [/^\s*define .*@|^\s*%[\w.]+ = \w+ |^\s*(?:ret (?:void|i\d+)|store i\d+ )/m],
  mir: [/^\s*bb\d+(?: \(cleanup\))?: \{/m, /\bStorage(?:Live|Dead)\(_\d/, /^\s*debug \w+ => _\d/m],
  cpp: [
    /^\s*#\s*(?:include\s*[<"]|define \w|pragma |ifn?def )/m,
    /^\s*(?:(?:static|const|unsigned|inline|constexpr|extern) )*(?:int|void|char|long|double|float|auto|bool|size_t|u?int\d+_t)(?:[ *&]|const\b)+\w+ ?[=;([,{]/m,
    /\bstd::(?:cout|endl|move\(|vector<|string[ &]|(?:unique|shared)_ptr|make_\w+<)|\bnullptr\b|\bprintf\(/,
    /^\s*(?:template ?<|using namespace |typedef |(?:public|private):)|\w->\w+[ .(;]/m,
    /^\s*(?:const )?(?:std::)?[A-Z]\w*(?:<.*>)?(?:[*&]+ | [*&]*)[a-z]\w* ?(?:= .*|\(.*\))?;/m,
  ],
  python: [
    /^\s*(?:def \w+\(.*|class \w+.*|(?:if|elif|for|while|with) .*|else|try):\s*(?:#.*)?$/m,
    /^\s*(?:from [\w.]+ import |import [\w.]+$|>>> )/m,
    /^\s*print\(.*\)\s*(?:#.*)?$|\blambda \w*:|= (?:True|False)$/m,
    /^[^#\n]*[^\s;#] +# \w/m,
  ],
  go: [/^\s*(?:package \w+$|func (?:\(.*\) )?\w+\(.*\)(?! ->))/m, /\w := /, /\bfmt\.[A-Z]/],
  java: [
    /^\s*(?:public|private|protected|final) \w|^\s*class \w+.*\{/m,
    /\bSystem\.out\.|\bConsole\.Write|= new [A-Z]\w*[(<[]/,
  ],
  js: [
    /\bconsole\.\w+\(|\bfunction\b ?\w*\(|===|\bObject\.\w+\(/,
    /^\s*(?:var \w+|const [a-z]\w* =)|: (?:number|string|boolean)\b/m,
  ],
  swift: [/^\s*func \w+.*->|\binout \w|\bguard let\b/m],
  kotlin: [/^\s*(?:fun \w+\(|val \w+ ?[=:])/m],
  zig: [/@import\(|\bstd\.\w+\./, /\) !?void \{/, /\bcomptime\b|\bfn \w+\(.*\) !?[a-z]\w+ \{/],
  haskell: [/^\w+ :: \S|^\s*data [A-Z].* = |\w <- \w/m],
  ocaml: [/^\s*let .* in$|;;$|^\s*let rec /m],
  toml: [/^\[(?:package|dependencies|profile|features|workspace|lib)[\w.-]*\]/m],
  sh: [/^\s*(?:\$ \w|(?:cargo|rustc|rustup|git|sudo) [-+\w])/m],
};

const NAMED_IN_PROSE =
  /\b(?:C\+\+|c\+\+|C#|(?:C|Go|Python|Java(?:Script)?|TypeScript|Swift|Kotlin|Zig|Haskell|OCaml|Scala|Ruby)\b)/;
const SAYS_NOTHING = /^(|auto|default|none|nohighlight|code)$/;
const SAYS_RUST = /^(rust|rs|compile_fail|should_panic|no_run|ignore|edition\d+)$/;
const SAYS_TEXT = /^(text|txt|plain|plaintext|output|stdout|stderr|log)$/;
const SAYS_TERMINAL = /^(console|terminal|shell|shell-?session|sh|bash|zsh)$/;
/** Signs are sought in so many lines, of at most so many characters. */
const SAMPLE = 300;

/** Without the text of strings and comments, which may be in any language. */
export function skeletonOf(code: string): string {
  return code.replace(/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)'|\/\/.*|\/\*.*?\*\//g, (text) =>
    text.startsWith("/") ? "" : '""',
  );
}

function parsesAsRust(code: string): boolean {
  try {
    parseProgram(cleanPaste(code).text);
    return true;
  } catch (error) {
    return !(error instanceof FatalError);
  }
}

interface Evidence {
  readonly rust: number;
  readonly other?: { readonly name: string; readonly signs: number };
}

function evidenceIn(skeleton: string): Evidence {
  const count = (signs: readonly RegExp[]): number =>
    signs.filter((sign) => sign.test(skeleton)).length;
  const [other] = Object.entries(SIGNS)
    .map(([name, signs]) => ({ name, signs: count(signs) }))
    .filter(({ signs }) => signs > 0)
    .sort((a, b) => b.signs - a.signs);
  return { rust: count(RUST_SIGNS), other };
}

function sampleOf(code: string): string {
  const lines = code.split("\n").filter((line) => line.trim() !== "");
  return lines
    .slice(0, SAMPLE)
    .map((line) => line.slice(0, SAMPLE).trimEnd())
    .join("\n");
}

/** Undefined where nothing in the code says, as in `a.b();`. */
export function evidentLanguage(code: string): string | undefined {
  const sample = sampleOf(code);
  if (TRANSCRIPT_START.test(sample.split("\n", 1)[0]!) || QUOTED_SOURCE.test(sample))
    return TRANSCRIPT;
  const { rust, other } = evidenceIn(skeletonOf(sample));
  if (other && (rust === 0 || (other.signs >= rust && !parsesAsRust(code)))) return other.name;
  return rust > 0 ? RUST : undefined;
}

/** `label` is what the post calls it, and `leadIn` the prose before it. */
export function languageOf(code: string, label: string, leadIn: string): string {
  const name = /^[\w+#-]*/.exec(label.toLowerCase())![0];
  if (SAYS_TERMINAL.test(name)) return TRANSCRIPT;
  if (![SAYS_NOTHING, SAYS_RUST, SAYS_TEXT].some((says) => says.test(name))) return name;
  const evident = evidentLanguage(code);
  if (SAYS_TEXT.test(name)) {
    const isProgram = evident === RUST && /[;}]\s*$/.test(code) && parsesAsRust(code);
    return isProgram || evident === TRANSCRIPT ? evident : TEXT;
  }
  // A heading such as `impl Trait`, or an attribute alone.
  const isMention = !/[;{}(=]/.test(code.replace(/#!?\[.*\]/g, ""));
  if (evident) return evident === RUST && isMention ? TEXT : evident;
  const lastSentence = leadIn
    .slice(-SAMPLE)
    .split(/[.?!] /)
    .at(-1)!;
  if (NAMED_IN_PROSE.test(lastSentence) && !/\brust\b/i.test(lastSentence)) return TEXT;
  const skeleton = skeletonOf(sampleOf(code));
  if (/^\s*(?:let .*[;{]\s*$|(?:pub )?(?:struct|enum|type|const|static) \w)/m.test(skeleton))
    return RUST;
  const hasStatements = /;\s*$/m.test(skeleton);
  const isLabelled = SAYS_RUST.test(name);
  if (hasStatements && isLabelled) return RUST;
  return (hasStatements || (isLabelled && /\w\(/.test(skeleton))) && parsesAsRust(code)
    ? RUST
    : TEXT;
}

/** What a post says that its snippet does: the error, the panic or the output that it quotes. */
import { type ClaimedVerdict, ERROR_CODE, VERDICT_WORDS, wordsOf } from "../claims/attributes.ts";

export interface Quote {
  readonly verdict: ClaimedVerdict;
  readonly codes: readonly string[];
  readonly output?: string;
}

const ERROR = /^[ \t]*error\[(E\d{4})\]|\berror: .*\[(E\d{4})\]/gm;
/** Those that are not about a program's text. */
const OTHER_ERROR =
  /^(?:aborting|could not|Could not|failed to|linking|process didn't|test failed|internal compiler|unsupported operation|memory leaked|no such|toolchain)/;
const SOURCE_LINE = /^ *(?:\d+|LL) +\| [ /|]*(\S.*)$/gm;
const STARTS_RUN = /^[ \t]*(?:Running `.*|[$❯%] .*\.\/\S+|(?:-+ )?Standard Output(?: -+)?)$/;
/** An author's cut, or a further command: the text is not all that the program printed. */
const NOT_VERBATIM = /^[ \t]*(?:\.\.\.|…|\[\.\.\.\]|--snip--|[$❯] .*)[ \t]*$|\s(?:\/\/|<-+) \w/m;

/** "This prints:", "Output". A wish or a question is no quotation. */
export function announcesOutput(prose: string): boolean {
  const sentence = prose
    .slice(-200)
    .split(/[.?!] /)
    .at(-1)!
    .trim();
  const isWish = /\b(expect|want|would|should|hop|like to|instead of|if|not|n't\b)|n['’]t\b/i.test(
    sentence,
  );
  return (
    !isWish &&
    /\b(?:prints?|printed|outputs?|stdout)\b[^.?]{0,30}:$|\b(?:prints|outputs?(?: is)?)$/i.test(
      sentence,
    )
  );
}

export function quotedOutput(text: string): Quote | undefined {
  const output = text.replace(/^\s*\n/, "").trimEnd();
  return output === "" || NOT_VERBATIM.test(output)
    ? undefined
    : { verdict: "ok", codes: [], output };
}

export function quoteIn(transcript: string): Quote | undefined {
  const codes = [
    ...new Set([...transcript.matchAll(ERROR)].map(([, code, old]) => (code ?? old)!)),
  ];
  if (codes.length > 0) return { verdict: "rejected", codes };
  const errors = [...transcript.matchAll(/^[ \t]*error: (.*)/gm)].map(([, message]) => message!);
  if (errors.some((message) => message.startsWith("Undefined Behavior")))
    return { verdict: "ub", codes };
  if (errors.some((message) => /\bdeadlock/.test(message))) return { verdict: "deadlock", codes };
  if (/^[ \t]*thread '(?!rustc').*' (?:\(\d+\) )?panicked/m.test(transcript))
    return { verdict: "panic", codes };
  if (errors.some((message) => !OTHER_ERROR.test(message))) {
    // Clippy's errors are not rustc's.
    return /clippy/.test(transcript) ? undefined : { verdict: "rejected", codes };
  }
  const lines = transcript.split("\n");
  const start = lines.findLastIndex((line) => STARTS_RUN.test(line));
  if (
    start < 0 ||
    errors.length > 0 ||
    /^running \d+ test|Segmentation fault|has overflowed/m.test(transcript)
  )
    return undefined;
  return quotedOutput(
    lines
      .slice(start + 1)
      .join("\n")
      .replace(/\s[$❯]\s*$/, ""),
  );
}

/** As in `rust,compile_fail,E0384`. */
export function quoteInFence(info: string): Quote | undefined {
  const words = wordsOf(info);
  const [verdict] = words.flatMap((word) => VERDICT_WORDS.get(word) ?? []);
  return verdict && { verdict, codes: words.filter((word) => ERROR_CODE.test(word)) };
}

/** As in `x = 2; // error[E0384]`. A line that is commented out claims nothing. */
export function quoteInComments(code: string): Quote | undefined {
  const remarks = code.matchAll(/^[ \t]*[^\s/].*?\/\/[~^ ]*error:? ?\[?(E\d{4})/gim);
  const codes = [...new Set([...remarks].map(([, error]) => error!.toUpperCase()))];
  return codes.length > 0 ? { verdict: "rejected", codes } : undefined;
}

const squeezed = (text: string): string => text.replace(/\/\/.*|\s+/g, "");

/** The share of the source lines in a message that are this code's. Undefined if it shows none. */
export function shareShown(transcript: string, code: string): number | undefined {
  const [message = ""] = transcript.split(/^[ \t]*(?:help|note): /m);
  const shown = [...message.matchAll(SOURCE_LINE)]
    .map(([, line]) => squeezed(line!))
    .filter((line) => /\w/.test(line));
  if (shown.length === 0) return undefined;
  const own = squeezed(code);
  return shown.filter((line) => own.includes(line)).length / shown.length;
}

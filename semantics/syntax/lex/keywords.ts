import type { Edition } from "../ast.ts";

const KEYWORDS = new Set(
  `_ as async await break const continue crate dyn else enum extern false fn for if impl in let loop
   match mod move mut pub ref return self Self static struct super trait true type unsafe use where
   while abstract become box do final macro override priv try typeof unsized virtual yield`.split(
    /\s+/,
  ),
);

/** The keywords that are segments of paths, and so have no raw form. */
export const PATH_KEYWORDS: ReadonlySet<string> = new Set(["self", "Self", "super", "crate", "_"]);

export function isKeyword(word: string, edition: Edition): boolean {
  return KEYWORDS.has(word) || (word === "gen" && edition >= 2024);
}

export function withoutRawPrefix(word: string): string {
  return word.includes("#") ? word.replace("r#", "") : word;
}

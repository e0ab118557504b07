/** Colours Rust by its tokens. Unlike the lexer, it accepts any text. */
import { isKeyword } from "../../semantics/syntax/lex/keywords.ts";

const TOKEN =
  /(\/\/.*|\/\*[^]*?(?:\*\/|$))|("(?:\\[^]|[^"\\]){0,5000}"|'(?:\\.[^'\n]{0,8}|[^'\\\n])'|\b\d\w*)|('\w+|\$\w+|\w+!(?!=))|\w+/g;

/** The style of each UTF-16 unit of the text. */
export function stylesOf(text: string): string[] {
  const styles = new Array<string>(text.length).fill("");
  for (const { 0: token, 1: comment, 2: literal, 3: special, index } of text.matchAll(TOKEN)) {
    let style = isKeyword(token, 2024) ? "keyword" : "";
    if (comment) style = "comment";
    else if (literal) style = "literal";
    else if (special) style = "special";
    styles.fill(style, index, index + token.length);
  }
  return styles;
}

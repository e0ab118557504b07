/** Reads a saved thread, in whichever form it is. */
import { readHtml } from "./html.ts";
import { readMarkdown } from "./markdown.ts";
import { readText } from "./text.ts";
import { ImportError, type Thread, withinStack } from "./thread.ts";
import { harmless } from "./write.ts";

function isHtml(text: string, name: string): boolean {
  if (/\.(md|markdown)$/i.test(name)) return false;
  return (
    /\.x?html?$/i.test(name) ||
    (/^\s*<(!doctype|!--|\?xml|(html|head|body|meta|div|main|article|section|p|pre|h1)[\s>])/i.test(
      text,
    ) &&
      !/^ *```/m.test(text))
  );
}

/** `name` is the file's, which may tell its form. */
export function readSaved(saved: string, name = ""): Thread {
  const text = saved.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  if (text.trim() === "") throw new ImportError("it is empty");
  return withinStack(() => {
    if (isHtml(text, name)) return readHtml(text);
    const isMarkdown = /\.(md|markdown)$/i.test(name) || /^[ >]*(```|~~~|\[code\])/m.test(text);
    return isMarkdown ? readMarkdown(text) : readText(harmless(text));
  });
}

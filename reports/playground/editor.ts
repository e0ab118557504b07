/** The CodeMirror editor, coloured by the page's theme. */
import { markdown } from "@codemirror/lang-markdown";
import { rust, rustLanguage } from "@codemirror/lang-rust";
import { HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment, type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { EditorView, basicSetup } from "codemirror";
import type { PlaygroundState } from "./link.ts";

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.self], class: "keyword" },
  { tag: [tags.literal, tags.string], class: "literal" },
  { tag: [tags.macroName, tags.labelName, tags.heading], class: "special" },
  { tag: tags.comment, class: "comment" },
]);

function languageOf(mode: PlaygroundState["mode"]): Extension {
  return mode === "claims" ? markdown({ defaultCodeLanguage: rustLanguage }) : rust();
}

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(parent: Element, onRun: () => void) {
    const run = (): boolean => {
      onRun();
      return true;
    };
    this.view = new EditorView({
      parent,
      extensions: [
        Prec.highest(keymap.of([{ key: "Mod-Enter", run }])),
        basicSetup,
        indentUnit.of("    "),
        syntaxHighlighting(COLOURS),
        EditorView.contentAttributes.of({ "aria-label": "Source" }),
        this.language.of([]),
      ],
    });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone, so choosing an example loses nothing. */
  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  highlightAs(mode: PlaygroundState["mode"]): void {
    this.view.dispatch({ effects: this.language.reconfigure(languageOf(mode)) });
  }
}

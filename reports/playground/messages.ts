/** What the worker tells the page. The page sends it a `PlaygroundState`. */
export type WorkerMessage =
  /** `fraction` is absent where the end is not known. */
  | { readonly kind: "progress"; readonly text: string; readonly fraction?: number }
  /** The results so far, as HTML in which users' text is escaped. */
  | { readonly kind: "results"; readonly html: string; readonly append: boolean }
  | { readonly kind: "done"; readonly text: string }
  | { readonly kind: "failed"; readonly text: string };

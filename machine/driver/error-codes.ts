interface Diagnosed {
  readonly diagnostics: readonly { readonly level: string; readonly code: string | null }[];
}

/** The errors' codes, sorted, once each. */
export function errorCodes({ diagnostics }: Diagnosed): string[] {
  const errors = diagnostics.filter(({ level }) => level === "error");
  return [...new Set(errors.flatMap(({ code }) => code ?? []))].sort();
}

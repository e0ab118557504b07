/** What the command and the library load only when they are asked to import: it parses HTML. */
export { importThread, type Mark } from "./claim-file.ts";
export { readSaved } from "./saved.ts";
export { readDiscourse, readGitHub } from "./sites.ts";
export { ImportError } from "./thread.ts";

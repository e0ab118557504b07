/** npm run bench [-- cold campaigns machine growth threads]: prints the tables of docs/performance.md. */
import { cpus } from "node:os";
import { growth } from "./growth.ts";
import { PEERS, printPeersHead } from "./peers.ts";
import { threads } from "./threads.ts";

const ALL = { ...PEERS, growth, threads };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ALL);
const unknown = names.find((name) => !(name in ALL));
if (unknown)
  throw new Error(`no benchmark \`${unknown}\`; there are ${Object.keys(ALL).join(", ")}`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
if (names.some((name) => name in PEERS)) printPeersHead();
for (const [name, measure] of Object.entries(ALL)) {
  if (names.includes(name)) measure();
}

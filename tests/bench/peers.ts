/** Each kind of work beside its peer. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rustcHost } from "../../cli/rustc-batch.ts";
import { propertyCampaign } from "../../properties/builtin/fuzz.ts";
import { programSource } from "../../properties/campaign/slice.ts";
import { campaignOf } from "../../properties/subjects.ts";
import {
  borrowlab,
  exec,
  file,
  FOLDER,
  median,
  printHead,
  printRow,
  seconds,
  withMemory,
} from "./measure.ts";

/** V8 spends much of a short campaign on optimising, so both kinds are shown. */
const CAMPAIGNS = (process.env.BENCH_RUNS ?? "20000,250000").split(",").map(Number);
const BATCH = 500;

const compile = (source: string) => exec("rustc", "--edition=2024", "-o", "native", source);
const runNative = () => exec(join(FOLDER, "native"));
const ms = (time: number) => `${Math.round(time * 1000)} ms`;
const times = (ratio: number) => `${ratio.toFixed(ratio < 100 ? 2 : 0)}×`;

function coldStart() {
  const snippet = file("snippet.rs", readFileSync(new URL("snippet.rs", import.meta.url), "utf8"));
  const pairs = Array.from({ length: 11 }, () => [
    seconds(() => borrowlab("run", snippet)),
    seconds(() => [compile(snippet), runNative()]),
  ]);
  const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  printRow(
    "one 20-line snippet, cold",
    ms(ours),
    `rustc and the run: ${ms(theirs)}`,
    `${times(ours / theirs)} its time`,
  );
}

function campaignRate(runs: number, jobs: number) {
  const flags = ["--model", "stacked", "--runs", `${runs}`, "--jobs", `${jobs}`];
  const { seconds, megabytes } = withMemory("fuzz", "soundness", ...flags);
  const rate = runs / seconds;
  return { rate, text: `${Math.round(rate)} programs/s, ${megabytes} MB` };
}

function campaign(runs: number) {
  const spec = propertyCampaign("soundness", { runs });
  const rustcSeconds = (offset: number) => {
    const batch = Array.from({ length: BATCH }, (_, at) =>
      programSource(campaignOf(spec), Math.floor((at * runs) / BATCH) + offset),
    );
    return seconds(() => rustcHost().rustc(batch, 2024));
  };
  // The peer is measured before, between and after, since a shared machine's speed drifts.
  const before = rustcSeconds(0);
  const one = campaignRate(runs, 1);
  const between = rustcSeconds(1);
  const two = campaignRate(runs, 2);
  const theirs = BATCH / median([before, between, rustcSeconds(2)]);
  const size = runs.toLocaleString("en-US");
  printRow(
    `${size} programs, one worker`,
    one.text,
    `rustc, batched: ${Math.round(theirs)} programs/s`,
    `${times(one.rate / theirs)} its rate`,
  );
  const gain = times(two.rate / one.rate);
  printRow(`${size} programs, two workers`, two.text, "one worker", `${gain} its rate`);
}

const campaigns = () => CAMPAIGNS.forEach(campaign);

const loop = (
  rounds: number,
) => `fn mix(total: u64, item: &u64) -> u64 { (total + *item) % 1_000_003 }
fn bump(item: &mut u64) { *item += 1; }
fn main() {
    let mut items: Vec<u64> = (0..1000).collect();
    let mut total = 0;
    for _ in 0..${rounds} {
        for index in 0..items.len() {
            bump(&mut items[index]);
            total = mix(total, &items[index]);
        }
    }
    println!("{total}");
}`;

/** In nanoseconds a turn, from the difference between a short and a long run. */
function machine() {
  const perTurn = (rounds: number, time: (source: string) => number) =>
    ((time(file("loop.rs", loop(rounds + 1))) - time(file("loop.rs", loop(1)))) * 1e6) / rounds;
  const ours = perTurn(500, (source) =>
    seconds(() => borrowlab("run", "--max-steps", "1000000000", source)),
  );
  const theirs = perTurn(20_000, (source) => (compile(source), seconds(runNative)));
  printRow(
    "the machine, a loop over a `Vec`",
    `${Math.round(ours)} ns a turn`,
    `debug build: ${theirs.toFixed(1)} ns`,
    `${times(ours / theirs)} its time`,
  );
}

export const PEERS = { cold: coldStart, campaigns, machine };

export function printPeersHead() {
  printHead("work", "borrowlab", "peer", "ratio");
}

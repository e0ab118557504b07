/** Schedules as text: `0x2,1,2:1` is two steps of thread 0, one of 1, then 2 with its option 1. */
import type { Choice } from "./execution.ts";

export function formatSchedule(choices: readonly Choice[]): string {
  const runs: { name: string; count: number }[] = [];
  for (const { thread, option } of choices) {
    const name = option === 0 ? `${thread}` : `${thread}:${option}`;
    const last = runs.at(-1);
    if (last?.name === name) last.count++;
    else runs.push({ name, count: 1 });
  }
  return runs.map(({ name, count }) => (count > 1 ? `${name}x${count}` : name)).join() || "none";
}

const RUN = /^(\d{1,4})(?::(\d{1,6}))?(?:x(\d{1,6}))?$/;

/** Undefined if the text is no schedule. */
export function parseSchedule(text: string): Choice[] | undefined {
  if (text === "none") return [];
  const runs = text.split(",").map((run) => RUN.exec(run));
  if (runs.includes(null)) return undefined;
  return runs.flatMap((run) => {
    const [, thread, option = 0, count = 1] = run!;
    return new Array<Choice>(Number(count)).fill({
      thread: Number(thread),
      option: Number(option),
    });
  });
}

import type { Tally } from "../properties/campaign/tally.ts";

const REDRAW_MS = 150;
/** A search speeds up as V8 optimises it, so the rate is that of the latest redraws. */
const RATE_REDRAWS = 20;
const BAR_WIDTH = 20;
const ERASE_LINE = "\r\x1b[2K";

/** One line on standard error, where that is a terminal. */
export class Progress {
  private readonly started = performance.now();
  private drawn = this.started;
  private readonly recent = [{ time: this.started, programs: 0 }];

  constructor(private readonly seconds = Infinity) {}

  update({ from, to, accepted }: Tally, end: number): void {
    const now = performance.now();
    const programs = to - from;
    if (!process.stderr.isTTY || now - this.drawn < REDRAW_MS || programs === 0) return;
    this.drawn = now;
    const elapsed = (now - this.started) / 1000;
    const done = Math.min(1, Math.max(programs / (end - from), elapsed / this.seconds));
    const bar = "█".repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    const since = this.recent[0]!;
    if (this.recent.push({ time: now, programs }) > RATE_REDRAWS) this.recent.shift();
    const rate = (1000 * (programs - since.programs)) / (now - since.time);
    const left = Math.min((end - to) / rate, this.seconds - elapsed);
    const figures = [
      `${programs.toLocaleString("en-US")} programs`,
      `${Math.round(rate)}/s`,
      `${Math.round((100 * accepted) / programs)}% accepted`,
      ...(Number.isFinite(left) ? [`${Math.max(0, Math.ceil(left))} s left`] : []),
    ];
    const line = `${bar} ${figures.join(", ")}`;
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawn !== this.started) process.stderr.write(ERASE_LINE);
  }
}

/** What `check --watch` needs: to notice that files changed, and to tell which claims did not. */
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Claim } from "../properties/claims/read.ts";
import { readFolder } from "./folders.ts";

const POLL_MS = 200;
/** In a large folder, looking takes at most this share of the time. */
const POLL_SHARE = 0.05;

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return [mtimeMs, ctimeMs, size, ino].join();
  } catch {
    return "missing";
  }
}

function filesIn(path: string): string[] {
  try {
    return readFolder(path)?.files ?? [path];
  } catch {
    return [path];
  }
}

/** It polls, since events miss an editor's save by renaming, and changes on a mounted folder. */
export class Watcher {
  private readonly stamps = new Map<string, string>();

  constructor(private readonly paths: readonly string[]) {
    for (const file of paths.flatMap(filesIn)) this.add(file);
  }

  /** Call it before the file is read, so that no later change is missed. */
  add(file: string): void {
    if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file));
  }

  /** Waits for a change, and then until a save in several writes is over. */
  async nextChange(shouldStop: () => boolean): Promise<void> {
    let hasChanged = false;
    while (!shouldStop()) {
      const started = performance.now();
      if (this.refresh()) hasChanged = true;
      else if (hasChanged) return;
      await sleep(Math.max(POLL_MS, (performance.now() - started) / POLL_SHARE));
    }
  }

  private refresh(): boolean {
    const files = new Set([...this.stamps.keys(), ...this.paths.flatMap(filesIn)]);
    const changed = [...files].filter((file) => {
      const before = this.stamps.get(file);
      return this.stamps.set(file, stampOf(file)).get(file) !== before;
    });
    return changed.length > 0;
  }
}

const PLACE_AND_NAME = new Set(["line", "endLine", "title"]);

/** All that the claim's decision depends on. It stays the same when the claim is moved. */
export function identityOf(claim: Claim): string {
  return JSON.stringify(claim, (key, value: unknown) =>
    PLACE_AND_NAME.has(key) ? undefined : value,
  );
}

import { spawnSync } from "node:child_process";

/** Whether tests that need this command can run. In CI a missing one is an error, not a skip. */
export function hasTool(command: string): boolean {
  if (spawnSync(command, ["--version"]).status === 0) return true;
  if (process.env.CI) throw new Error(`${command} is needed in CI`);
  console.warn(`${command} is not installed: skipping the tests that need it`);
  return false;
}

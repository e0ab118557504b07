import { LimitExceeded } from "../../semantics/diagnostics.ts";
import { LIMITS } from "../../semantics/limits.ts";

/** What the program has printed. */
export class Output {
  stdout = "";
  stderr = "";

  write(stream: "stdout" | "stderr", text: string): void {
    if (this.stdout.length + this.stderr.length + text.length > LIMITS.outputBytes) {
      throw new LimitExceeded("the size of the output", LIMITS.outputBytes);
    }
    if (stream === "stdout") this.stdout += text;
    else this.stderr += text;
  }
}

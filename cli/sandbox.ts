/**
 * Does the work in a child process, so that an exhausted heap ends one claim and not the command,
 * and so that Ctrl-C is heard however busy that work is. A thread would not do: one large
 * allocation in it aborts the whole process.
 */
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Tally } from "../properties/campaign/tally.ts";
import { reportError } from "./console.ts";
import type { Flags } from "./options.ts";
import { Progress } from "./progress.ts";
import { InputError, raiseStatus, Unfinished } from "./status.ts";
import type { Reply, Request, Tasks } from "./tasks.ts";

const INTERRUPTED = "it was interrupted";
const INTERRUPTED_STATUS = 130;
const OUT_OF_MEMORY = "it needs more memory than Node's heap allows (see `--max-old-space-size`)";
/** How long a search has after Ctrl-C to finish its slices and give its counts. */
const GRACE_MS = 5000;
/** `npx` and `timeout` pass on a Ctrl-C that the command has had already. */
const ECHO_MS = 100;

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  progress?: Progress;
  tally?: Tally;
}

type Value<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

export class Sandbox {
  private child: ChildProcess | undefined;
  private pending: Pending | undefined;
  private stderr = "";
  private interruptedAt: number | undefined;

  constructor(
    private readonly flags: Flags,
    private readonly purpose: "search" | "run",
  ) {
    this.child = this.start();
  }

  get interrupted(): boolean {
    return this.interruptedAt !== undefined;
  }

  /** From now on, Ctrl-C leaves the rest undecided. Until now it has simply ended the command. */
  catchInterrupts(): void {
    if (!process.listeners("SIGINT").includes(this.interrupt)) process.on("SIGINT", this.interrupt);
  }

  /** One at a time. */
  async call<Name extends keyof Tasks>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<Value<Name>> {
    if (this.interrupted) throw new Unfinished(INTERRUPTED);
    const child = (this.child ??= this.start());
    try {
      return (await new Promise((resolve, reject) => {
        this.pending = { resolve, reject };
        send(child, { kind: "call", name, args });
      })) as Value<Name>;
    } catch (error) {
      await this.renew();
      throw error;
    } finally {
      this.pending?.progress?.clear();
      this.pending = undefined;
    }
  }

  /** Like `call`, but work that fails is still counted: as what `undecided` makes of the reason. */
  async decide<T>(
    subject: string,
    call: () => Promise<T>,
    undecided: (reason: string) => T,
  ): Promise<T> {
    try {
      return await call();
    } catch (error) {
      const { message } = error as Error;
      if (!(error instanceof Unfinished)) reportError(error, subject);
      const isBug = !(error instanceof InputError);
      return undecided(isBug ? `borrowlab failed on it: ${message}` : message);
    }
  }

  /** Work that stopped in the middle may have left the library's shared state half made. */
  async renew(): Promise<void> {
    const { child } = this;
    if (!child) return;
    const closed = once(child, "close");
    send(child, { kind: "end" });
    await closed;
  }

  async close(): Promise<void> {
    await this.renew();
    process.off("SIGINT", this.interrupt);
    if (this.interrupted) raiseStatus("undecided");
  }

  private readonly interrupt = (): void => {
    const { child, pending } = this;
    if (this.interruptedAt !== undefined) {
      if (performance.now() - this.interruptedAt < ECHO_MS) return;
      child?.kill("SIGKILL");
      process.exit(INTERRUPTED_STATUS);
    }
    this.interruptedAt = performance.now();
    if (!child) return;
    send(child, { kind: "stop" });
    setTimeout(() => child.kill("SIGKILL"), pending?.progress ? GRACE_MS : 0).unref();
  };

  private start(): ChildProcess {
    const child = fork(fileURLToPath(new URL("./cli.cjs", import.meta.url)), ["sandbox"], {
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      serialization: "advanced",
      // Node takes long to read these, and nothing here uses the network.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    });
    this.stderr = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => (this.stderr += text));
    child.on("message", (reply: Reply) => this.receive(reply));
    child.on("error", ({ message }) => {
      this.child = undefined;
      this.pending?.reject(new InputError(`cannot start a process to work in: ${message}`));
    });
    child.on("close", (status, signal) => {
      this.child = undefined;
      if (status === 0 || process.env.BORROWLAB_DEBUG) process.stderr.write(this.stderr);
      this.pending?.reject(this.causeOfDeath(signal ?? `status ${status}`));
    });
    send(child, { kind: "start", flags: this.flags, purpose: this.purpose });
    return child;
  }

  private receive(reply: Reply): void {
    const { pending } = this;
    if (!pending) return;
    if (reply.kind === "progress") {
      pending.tally = reply.tally;
      (pending.progress ??= new Progress(this.flags.time)).update(reply.tally, reply.end);
    } else if (reply.kind === "value") {
      pending.resolve(reply.value);
    } else {
      const { cause, message, stack } = reply;
      if (cause === "memory") pending.reject(new Unfinished(OUT_OF_MEMORY));
      else if (cause === "stack") pending.reject(new Unfinished("it is nested too deeply"));
      else if (cause === "input") pending.reject(new InputError(message));
      else pending.reject(Object.assign(new Error(message), { stack }));
    }
  }

  private causeOfDeath(end: string): Error {
    if (this.interrupted || end === "SIGINT") {
      const tally = this.flags.shard ? undefined : this.pending?.tally;
      const resume = tally ? `; to go on, add --start ${tally.failure ?? tally.to}` : "";
      return new Unfinished(INTERRUPTED + resume);
    }
    if (/out of memory|invalid size error/i.test(this.stderr)) return new Unfinished(OUT_OF_MEMORY);
    if (end !== "SIGKILL" && end !== "SIGTERM") return new Error(`its process ended with ${end}`);
    return new Unfinished("its process was killed, perhaps for lack of memory");
  }
}

/** A child that cannot be written to is dying, which `close` reports. */
function send(child: ChildProcess, request: Request): void {
  child.send?.(request, () => undefined);
}

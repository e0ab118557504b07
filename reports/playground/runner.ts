/** Owns the web worker. A run cannot be interrupted, so stopping it replaces the worker. */
import type { PlaygroundState } from "./link.ts";
import type { WorkerMessage } from "./messages.ts";

export class Runner {
  private readonly url: string;
  private worker: Worker | undefined;
  private isBusy = false;

  constructor(
    script: string,
    private readonly receive: (message: WorkerMessage) => void,
  ) {
    this.url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  }

  run(state: PlaygroundState): void {
    if (this.isBusy) this.stop();
    this.isBusy = true;
    (this.worker ??= this.start()).postMessage(state);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }

  private start(): Worker {
    const worker = new Worker(this.url);
    const deliver = (message: WorkerMessage): void => {
      if (worker !== this.worker) return;
      if (message.kind === "done") this.isBusy = false;
      // After a failure, the worker's caches cannot be trusted.
      if (message.kind === "failed") this.stop();
      this.receive(message);
    };
    worker.addEventListener("message", ({ data }: MessageEvent<WorkerMessage>) => deliver(data));
    worker.addEventListener("error", ({ message }) =>
      deliver({ kind: "failed", text: message || "the worker did not start" }),
    );
    return worker;
  }
}

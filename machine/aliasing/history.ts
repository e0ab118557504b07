import type { Action, Event, Site, Tag } from "./model.ts";

interface Loss {
  readonly start: number;
  readonly end: number;
  readonly event: Event;
  /** The pointer could still read afterwards. */
  readonly partial: boolean;
}

/** Which event took each pointer's permission, for explanations. */
export class History {
  private readonly losses = new Map<Tag, Loss[]>();

  constructor(private readonly site: () => Site) {}

  record(loser: Tag, start: number, end: number, action: Action, tag: Tag, partial = false): void {
    const loss = { start, end, partial, event: { action, tag, site: this.site() } };
    const known = this.losses.get(loser);
    if (known) known.push(loss);
    else this.losses.set(loser, [loss]);
  }

  /** The first event after which the pointer could no longer read, or else write, this byte. */
  lossOf(tag: Tag, offset: number, needsWrite: boolean): Event | undefined {
    return this.losses
      .get(tag)
      ?.find((loss) => loss.start <= offset && offset < loss.end && (needsWrite || !loss.partial))
      ?.event;
  }

  prune(keep: (tag: Tag) => boolean): void {
    for (const tag of this.losses.keys()) {
      if (!keep(tag)) this.losses.delete(tag);
    }
  }
}

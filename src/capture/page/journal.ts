// A log of a context's changes of state, which can be wound back to the start of a frame and played again.
// So nothing is measured while the page draws, and a page that draws once can be captured at any later time.

export type GL = WebGL2RenderingContext;
export const GL = globalThis.WebGL2RenderingContext;

/** A call that sets one piece of state. Without `run`, the state is only followed, and never set again. */
export interface StateCall {
  run?: (...args: never[]) => unknown;
  args: unknown[];
}

/** One piece of state, as it stands at the journal's present place. */
export interface StateSlot {
  now: StateCall;
}

interface StateChange {
  undo(): void;
  redo(): void;
}

/** Objects that the page has deleted. WebGL unbinds them, and refuses to bind them again. */
export const deleted = new WeakSet<object>();

export function apply({ run, args }: StateCall): void {
  const live = args.map((arg) => (deleted.has(arg as object) ? null : arg));
  if (run) Reflect.apply(run, undefined, live);
}

class SlotChange implements StateChange {
  constructor(
    private readonly slot: StateSlot,
    private readonly before: StateCall,
    private readonly after: StateCall,
  ) {}

  undo(): void {
    this.slot.now = this.before;
    apply(this.before);
  }

  redo(): void {
    this.slot.now = this.after;
    apply(this.after);
  }
}

/** What a change is reckoned to hold in memory, in bytes. */
const CHANGE_BYTES = 200;

/** `Command` is what draws, clears or copies. It stands in the log, and is never run again by the journal. */
export class Journal<Command extends { kind: string }> {
  private entries: (StateChange | Command)[] = [];
  /** Since it was last cut. */
  weight = 0;

  get length(): number {
    return this.entries.length;
  }

  /** Changes before the first command are never wound back, so they are not kept. */
  note(change: StateChange, bytes = 0): void {
    if (this.entries.length === 0) return;
    this.entries.push(change);
    this.weight += CHANGE_BYTES + bytes;
  }

  set(slot: StateSlot, call: StateCall): void {
    this.note(new SlotChange(slot, slot.now, call));
    slot.now = call;
  }

  add(command: Command): void {
    this.entries.push(command);
    this.weight += CHANGE_BYTES;
  }

  /** Forgets the first `count` entries. */
  cut(count: number): void {
    this.entries = this.entries.slice(count);
    this.weight = 0;
  }

  /**
   * Visits the commands among the first `count` entries, each in the state that it ran in, and ends in the state
   * that it began in. Undoing in exact reverse means that each change finds the bindings that it was made under.
   */
  replay(count: number, visit: (command: Command) => void): void {
    const { entries } = this;
    for (let at = entries.length - 1; at >= 0; at--) {
      const entry = entries[at];
      if (!('kind' in entry)) entry.undo();
    }
    let at = 0;
    try {
      for (; at < count; at++) {
        const entry = entries[at];
        if ('kind' in entry) visit(entry);
        else entry.redo();
      }
    } finally {
      for (const entry of entries.slice(at)) if (!('kind' in entry)) entry.redo();
    }
  }
}

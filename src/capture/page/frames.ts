// Which frame of a context's commands is kept.

import { type Command, isSmall } from './commands.js';
import { GL } from './journal.js';
import { labelNow } from './labels.js';
import { sampledTextures } from './programs.js';
import type { GlState } from './state.js';

/** The log of a page that goes on working without drawing a scene is dropped at this size, in bytes. */
const MOST_WEIGHT = 1e9;

interface FrameCommands {
  stamp: unknown;
  /** Its place in the journal. */
  start: number;
  end: number;
  draws: number;
  reachesCanvas: boolean;
  /** False if it only shows again what an earlier frame left in a texture. */
  isFresh: boolean;
  testsDepth: boolean;
}

/** Keeps the journal from the start of the last frame that drew something new on the canvas. */
export class Frames {
  kept: FrameCommands | undefined;
  isHeld = false;
  private open: FrameCommands | undefined;
  /** Deletions that wait until the journal no longer needs their objects, with their places in it. */
  private doomed: { at: number; remove(): boolean }[] = [];

  constructor(private readonly state: GlState) {}

  add(command: Command): void {
    const { state } = this;
    // It stands still through a task, and through all the callbacks of one animation frame.
    const stamp = document.timeline.currentTime;
    if (this.open?.stamp !== stamp) this.close();
    const start = state.journal.length;
    this.open ??= { stamp, start, end: start, draws: 0, reachesCanvas: false, isFresh: false, testsDepth: false };
    const frame = this.open;
    state.journal.add(command);
    frame.end = state.journal.length;
    if (command.kind !== 'copy') frame.reachesCanvas ||= !state.framebuffer(GL.DRAW_FRAMEBUFFER);
    if (command.kind !== 'draw') return;
    command.number = ++frame.draws;
    command.label = labelNow();
    frame.testsDepth ||= state.testsDepth;
    frame.isFresh ||= !isSmall(command) || !sampledTextures(state).some((texture) => state.targets.has(texture));
  }

  /** `remove` returns false to wait longer. */
  deleteLater(remove: () => boolean): void {
    if (this.state.journal.length > 0 || !remove()) this.doomed.push({ at: this.state.journal.length, remove });
  }

  /** The frame that would be captured now. */
  get latest(): FrameCommands | undefined {
    const { open, kept } = this;
    return open?.reachesCanvas && (open.isFresh || (!kept && open.draws > 0)) ? open : kept;
  }

  close(): void {
    const { journal } = this.state;
    const { latest } = this;
    this.open = undefined;
    if (this.isHeld) return;
    const isNew = latest !== this.kept;
    if (latest && !isNew && journal.weight < MOST_WEIGHT) return;
    const count = latest && isNew ? latest.start : journal.length;
    this.kept = latest && isNew ? { ...latest, start: 0, end: latest.end - count } : undefined;
    journal.cut(count);
    this.doomed = this.doomed.flatMap(({ at, remove }) => (at <= count && remove() ? [] : { at: at - count, remove }));
  }

  /** Visits the kept frame's commands, each in the state that it ran in. */
  replay(visit: (command: Command) => void): void {
    this.state.journal.replay(this.kept?.end ?? 0, visit);
  }
}

import { ZFightError } from '../errors.js';
import type { Unit } from '../options/kinds.js';
import type { Setup } from './setup.js';
import type { ListedSpot, SpotList } from './worker/model.js';
import type { Picture, PictureOptions } from './worker/picture.js';

export interface PageState extends PictureOptions {
  setup: Setup;
  /** Whether the flicker plays. */
  playing: boolean;
  /** Whether the last edit was one of a stream, such as a drag, that has not yet paused. */
  moving: boolean;
  /** What a model's numbers measure, its spots once it has been scanned, and the chosen one. */
  unit: Unit;
  spotList?: SpotList;
  spot?: ListedSpot;
  pixel?: [number, number];
  /** What is on screen, which may lag behind `setup`. A draft is drawn at reduced size. */
  shown?: { setup: Setup; picture: Picture; draft: boolean };
  notice?: { text: string; kind: 'error' | 'news' | 'progress' };
}

const PAUSE_MS = 160;

/** The page's state. Each part of the page watches it, and none talks to another. */
export class PageStore {
  state: PageState;
  private readonly watchers: (() => void)[] = [];
  private pause: ReturnType<typeof setTimeout> | undefined;

  constructor(setup: Setup) {
    this.state = { setup, view: 'marked', unit: 'm', wipe: false, playing: false, moving: false };
  }

  set(change: Partial<PageState>): void {
    this.state = { ...this.state, ...change };
    for (const watcher of this.watchers) watcher();
  }

  /** Calls back now, and whenever one of the values that `pick` lists changes. */
  watch(pick: (state: PageState) => unknown[], react: (state: PageState) => void): void {
    let seen: unknown[] | undefined;
    const watcher = (): void => {
      const values = pick(this.state);
      if (seen && values.every((value, index) => value === seen?.[index])) return;
      seen = values;
      react(this.state);
    };
    this.watchers.push(watcher);
    watcher();
  }

  watchKeys(keys: (keyof PageState)[], react: (state: PageState) => void): void {
    this.watch((state) => keys.map((key) => state[key]), react);
  }

  watchSetup(key: keyof Setup, react: (setup: Setup) => void): void {
    const pick = ({ setup }: PageState): unknown[] => [setup[key]];
    this.watch(pick, ({ setup }) => react(setup));
  }

  /** Makes an edit, or shows why it cannot be made. Returns whether it was made. */
  edit(change: (setup: Setup) => Setup, moving = false): boolean {
    let setup: Setup;
    try {
      setup = change(this.state.setup);
    } catch (error) {
      this.fail(error);
      return false;
    }
    clearTimeout(this.pause);
    if (moving) this.pause = setTimeout(() => this.set({ moving: false }), PAUSE_MS);
    this.set({ setup, moving, notice: undefined });
    return true;
  }

  tell(text: string): void {
    this.set({ notice: { text, kind: 'news' } });
  }

  fail(error: unknown): void {
    if (!(error instanceof ZFightError)) throw error;
    // The loader blames the flag that an override stands for, and the page has no flags.
    this.set({ notice: { text: error.message.replace(/^--/, ''), kind: 'error' } });
  }
}

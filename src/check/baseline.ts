import { groupBy } from '../lists.js';
import { pairName } from '../render/pipeline/flicker.js';
import type { AreaChange, CountChange, CountedPair, Fall, PairFailure } from './result.js';

/** Not `wrong`, which can rise as a scene gets better: more bits can turn a stable tie into speckle. */
export const RECORDED_COUNTS = ['fighting', 'atRisk', 'visible', 'flicker'] as const;

export interface PairRecord extends Pick<CountedPair, (typeof RECORDED_COUNTS)[number]> {
  /** Sorted, since which of the two is in front can change with the pixel. */
  pair: [string, string];
}

/** The plain overlap of two objects, in square metres. */
export interface AreaRecord {
  pair: [string, string];
  area: number;
}

/** By each view's name. A view with no pairs is left out. */
export type ViewRecords = Map<string, PairRecord[]>;

/** By their flags' names in camel case, each as its flag would spell it. */
export type EntryOptions = Record<string, string | string[]>;

/** What is accepted in one file. A part that is left out was not measured. */
export interface Entry {
  /** Those that decide it. An entry of version 1 has none, and holds only `frames` and `views`. */
  options?: EntryOptions;
  /** Of the file's bytes, to know it again when it has moved. */
  digest?: string;
  spots?: AreaRecord[];
  /** Over how many frames `flicker` was counted, if it was. */
  frames?: number;
  views?: ViewRecords;
  /** As `views`, but only the visible pixels that are no overlap's. */
  apart?: ViewRecords;
}

/** By each file's path from the baseline's own folder. */
export type Baseline = Map<string, Entry>;

/** Areas move a little with every export, and counts only when told. */
const AREA_TOLERANCE = 0.1;
/** In `wall#2` and `node7`. */
const NUMBERING = /#\d+|(?<=\bnode)\d+/g;

export const acceptsAny = ({ spots, views, apart }: Entry): boolean =>
  Boolean(spots?.length || views?.size || apart?.size);

export const sortedPair = (a: string, b: string): [string, string] => (a < b ? [a, b] : [b, a]);

export function recordOf({ front, back, fighting, atRisk, visible, flicker }: CountedPair): PairRecord {
  return { pair: sortedPair(front, back), fighting, atRisk, visible, flicker };
}

/** An editor may have saved the scene or the baseline in the other Unicode form. */
const anyForm = (a: string, b: string): string => pairName(a.normalize(), b.normalize());

export function recordedPairs(views: ViewRecords, view: string): PairRecord[] {
  return views.get(view) ?? views.get(view.normalize()) ?? views.get(view.normalize('NFD')) ?? [];
}

/** Pairs then and now, side by side. */
function matchPairs<Then extends { pair: [string, string] }, Now>(
  recorded: readonly Then[],
  found: readonly Now[],
  namesOf: (item: Now) => [string, string],
): { was?: Then; now?: Now }[] {
  const matches = new Map<string, { was?: Then; now?: Now }>(found.map((now) => [pairName(...namesOf(now)), { now }]));
  const spellings = new Map(found.map((now) => [anyForm(...namesOf(now)), pairName(...namesOf(now))]));
  for (const was of recorded) {
    const own = pairName(...was.pair);
    const key = matches.has(own) ? own : (spellings.get(anyForm(...was.pair)) ?? own);
    matches.set(key, { ...matches.get(key), was });
  }
  return [...matches.values()];
}

/** 1 where a figure has grown beyond the tolerance, -1 where it has shrunk or gone, and else 0. */
function trendOf({ was, now }: { was: number; now: number }, tolerance: number): number {
  return Math.abs(now - was) > tolerance * was || (now === 0 && was > 0) ? Math.sign(now - was) : 0;
}

/** How one view's pairs differ from its record. Flicker is compared only `withFlicker`. */
export function compareView(
  pairs: readonly CountedPair[],
  recorded: readonly PairRecord[],
  withFlicker: boolean,
  tolerance = 0,
): { failures: PairFailure[]; falls: Fall[] } {
  const counts = RECORDED_COUNTS.filter((count) => withFlicker || count !== 'flicker');
  const failures: PairFailure[] = [];
  const falls: Fall[] = [];
  for (const { was, now } of matchPairs(recorded, pairs, ({ front, back }) => [front, back])) {
    const changes = counts.map((count): CountChange => ({ count, was: was?.[count] ?? 0, now: now?.[count] ?? 0 }));
    const [grown, shrunk] = [1, -1].map((trend) => changes.filter((change) => trendOf(change, tolerance) === trend));
    if (now && grown.length > 0) failures.push({ kind: was ? 'rise' : 'new-pair', pair: now, changes: grown });
    if (was && shrunk.length > 0) falls.push({ pair: was.pair, changes: shrunk });
  }
  return { failures, falls };
}

/** How a model's plain areas differ from its record. A new pair rises from 0. */
export function compareAreas(
  areas: readonly AreaRecord[],
  recorded: readonly AreaRecord[],
  tolerance = AREA_TOLERANCE,
): Record<'rises' | 'falls', AreaChange[]> {
  const changes = matchPairs(recorded, areas, ({ pair }) => pair).map(
    ({ was, now }): AreaChange => ({
      pair: ((now ?? was) as AreaRecord).pair,
      was: was?.area ?? 0,
      now: now?.area ?? 0,
    }),
  );
  const moved = changes.filter((change) => trendOf(change, tolerance) !== 0);
  // The names that zfight makes up follow the order of nodes, so an area may only have gone to another such name.
  const kindOf = ({ pair }: AreaChange): string =>
    pairName(pair[0].replace(NUMBERING, ''), pair[1].replace(NUMBERING, ''));
  const [taken, renamed] = [new Set<AreaChange>(), new Set<AreaChange>()];
  for (const kind of groupBy(moved, kindOf).values()) {
    for (const change of kind.filter(({ now }) => now > 0)) {
      const old = kind.find(
        (other) => !taken.has(other) && trendOf({ was: other.was, now: change.now }, tolerance) === 0,
      );
      if (!old) continue;
      taken.add(old);
      renamed.add(change);
    }
  }
  return {
    rises: moved.flatMap((change) => {
      const was = taken.has(change) ? 0 : change.was;
      return change.now > was && !renamed.has(change) ? { ...change, was } : [];
    }),
    falls: moved.filter((change) => change.now < change.was && !taken.has(change)),
  };
}

// An entry holds only under the options that it was made with: a smaller picture has smaller counts.

import { ZFightError } from '../errors.js';
import { CUBE_DIRECTIONS } from '../formats/scene-file/directions.js';
import { checkOverrides, formatStrategy, type SceneOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { OVERLAP_KEYS, type OverlapOptions } from '../scan/scale.js';
import { flagOf } from '../words.js';
import type { Entry, EntryOptions } from './baseline.js';

const PIXEL_KEYS = ['size', 'views', 'frames'];

type RunOptions = SceneOverrides & OverlapOptions & { views?: number; frames?: number };

/** A run's options in one spelling, without those that only restate a default. */
export function entryOptionsOf(run: RunOptions): EntryOptions {
  const { depth, camera, up } = checkOverrides(run);
  const stated = {
    ...camera,
    ...depth,
    strategy: depth.strategy && formatStrategy(depth.strategy),
    up,
    unit: run.unit === 'm' ? undefined : run.unit,
    gap: run.gap,
    fromBelow: run.fromBelow || undefined,
    views: run.views === CUBE_DIRECTIONS.length ? undefined : run.views,
    frames: run.frames,
  };
  const options: EntryOptions = {};
  for (const [key, value] of Object.entries(stated)) if (value !== undefined) options[key] = String(value);
  if (run.ignore?.length) options.ignore = [...new Set(run.ignore)].sort();
  return options;
}

/** Of some options, those that bear on these parts of an entry. */
function bearingOn({ spots, views, apart }: Entry, options: EntryOptions): EntryOptions {
  const idle: string[] = [
    ...(spots ? [] : OVERLAP_KEYS),
    ...(views || apart ? [] : PIXEL_KEYS),
    ...(views ? [] : ['frames']),
  ];
  return Object.fromEntries(Object.entries(options).filter(([key]) => !idle.includes(key)));
}

/** The options that decide some parts of a scene's entry. The size counts wherever it was stated. */
export function optionsFor(parts: Entry, { size, bare }: Scene, { views, up, ...run }: EntryOptions): EntryOptions {
  const own = { ...(bare && views && { views }), ...(up && !(bare && up === 'y') && { up }) };
  return bearingOn(parts, { ...run, ...own, size: size.join('x') });
}

function flagText(key: string, value: EntryOptions[string] | undefined): string {
  if (value === undefined) return `no ${flagOf(key)}`;
  return [value]
    .flat()
    .map((item) => (key === 'fromBelow' ? flagOf(key) : `${flagOf(key)} ${item}`))
    .join(' ');
}

/** Refuses to hold some parts of an entry against a run that has other options. */
export function checkSameOptions(parts: Entry, recorded: EntryOptions, run: EntryOptions, remedy: string): void {
  const [then, now] = [recorded, run].map((options) => bearingOn(parts, options));
  const keys = Object.keys({ ...then, ...now }).filter((key) => flagText(key, then[key]) !== flagText(key, now[key]));
  if (keys.length === 0) return;
  const list = (options: EntryOptions): string => keys.map((key) => flagText(key, options[key])).join(', ');
  throw new ZFightError(`its entry was made with ${list(then)}, and this run has ${list(now)}. ${remedy}`);
}

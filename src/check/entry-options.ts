// An entry holds only under the options that it was made with: a smaller picture has smaller counts.

import { ZFightError } from '../errors.js';
import { formatStrategy, type SceneOverrides } from '../formats/scene-file/options.js';
import { checkOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { flag } from '../options/kinds.js';
import { flagOf, type Option, type OptionsOf, pick, type Table } from '../options/table.js';
import { OVERLAP_OPTIONS } from '../scan/options.js';
import type { Entry, EntryOptions, ViewRecords } from './baseline.js';
import { VIEW_OPTIONS } from './options.js';

/** With the scene's own options, these decide what an entry holds. */
const RECORDED = { ...OVERLAP_OPTIONS, ...VIEW_OPTIONS };
const optionOf = (key: string): Option<unknown> | undefined => (RECORDED as Table)[key];

/** A run's options in one spelling, without those that only restate a default. */
export function entryOptionsOf(run: SceneOverrides & OptionsOf<typeof RECORDED>): EntryOptions {
  const { depth, camera, up } = checkOverrides(run);
  const own = Object.entries(pick(RECORDED, run)).filter(([key, value]) => value !== (optionOf(key)?.default ?? false));
  const strategy = depth.strategy && formatStrategy(depth.strategy);
  const stated = { ...camera, ...depth, strategy, up, ...Object.fromEntries(own) };
  const options: EntryOptions = {};
  for (const [key, value] of Object.entries(stated)) if (value !== undefined) options[key] = String(value);
  if (run.ignore?.length) options.ignore = [...new Set(run.ignore)].sort();
  return options;
}

/** Of some options, those that bear on these parts of an entry. */
function bearingOn({ spots, views, apart }: Entry, options: EntryOptions): EntryOptions {
  const idle: string[] = [
    ...(spots ? [] : Object.keys(OVERLAP_OPTIONS)),
    ...(views || apart ? [] : ['size', ...Object.keys(VIEW_OPTIONS)]),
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
  if (optionOf(key)?.read === flag.read) return flagOf(key);
  return [value]
    .flat()
    .map((item) => `${flagOf(key)} ${item}`)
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

/** A run of one view has not seen the others, so their records stay. */
export function withOtherViews(entry: Entry, old: Entry, view: string): Entry {
  const merged = { ...entry };
  for (const part of ['views', 'apart'] as const) {
    const kept: ViewRecords = new Map([...(old[part] ?? [])].filter(([name]) => name !== view));
    if (kept.size === 0 || !entry[part]) continue;
    const remedy = 'Update all its views.';
    if (old.options) checkSameOptions({ [part]: kept }, old.options, entry.options ?? {}, remedy);
    if (part === 'views' && old.frames !== entry.frames)
      throw new ZFightError(`its other views were counted with other --frames. ${remedy}`);
    merged[part] = new Map([...kept, ...entry[part]]);
  }
  return merged;
}

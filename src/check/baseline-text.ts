import * as v from 'valibot';
import { ZFightError } from '../errors.js';
import { locateInJson, parseJson } from '../formats/scene-file/json-text.js';
import { errorAt } from '../formats/scene-file/source.js';
import { byText } from '../lists.js';
import { MOST_FRAMES } from '../render/options.js';
import { pairName } from '../render/pipeline/flicker.js';
import { formatKeyPath, type KeyPath } from '../scene/fault.js';
import { dictionary, expected, integerIn, isRecord, positive, record, text, unquote } from '../scene/fields.js';
import { printable } from '../words.js';
import {
  type AreaRecord,
  type Baseline,
  type Entry,
  type PairRecord,
  RECORDED_COUNTS,
  type ViewRecords,
} from './baseline.js';

const BASELINE_VERSION = 2;
const REMEDY =
  'The baseline is left as it is: mend it, restore it from version control, or delete it and run --update.';

const count = integerIn('a whole number of pixels', 0, Number.MAX_SAFE_INTEGER);
const twoNames = expected('two names, such as ["sign", "wall"]');
const pairs = v.pipe(
  v.array(
    record({
      pair: v.strictTuple([text, text], twoNames),
      fighting: count,
      atRisk: count,
      visible: count,
      flicker: v.optional(count),
    }),
    expected('a list of pairs in [ ]'),
  ),
  v.checkItems(isFirstOfItsPair(), 'this pair is listed twice in its view. Remove one.'),
);
const areas = v.pipe(
  v.array(record({ pair: v.strictTuple([text, text], twoNames), area: positive }), expected('a list of pairs in [ ]')),
  v.checkItems(isFirstOfItsPair(), 'this pair is listed twice. Remove one.'),
);
const entryKeys = {
  options: v.optional(dictionary(v.union([v.array(text), text], expected('text in quotes')))),
  digest: v.optional(text),
  spots: v.optional(areas),
  frames: v.optional(integerIn(`a whole number from 2 to ${MOST_FRAMES}`, 2, MOST_FRAMES)),
  views: v.optional(dictionary(pairs)),
  apart: v.optional(dictionary(pairs)),
};
const entrySchema = record(entryKeys);
const version = integerIn(`a version from 1 to ${BASELINE_VERSION}`, 1, BASELINE_VERSION);
const baselineSchema = record({ version, scenes: dictionary(entrySchema) });
/** One of version 1 does not state its version. */
const snapshotSchema = record({ version: v.optional(version), ...entryKeys });

/** A test for the items of one list after another, each in order. */
function isFirstOfItsPair(): <Item extends { pair: [string, string] }>(item: Item, index: number) => boolean {
  const seen = new Set<string>();
  return ({ pair }, index) => {
    if (index === 0) seen.clear();
    return seen.size < seen.add(pairName(...pair)).size;
  };
}

function parseAs<Schema extends v.GenericSchema>(
  schema: Schema,
  source: string,
  file: string,
  value: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message }] = result.issues;
  const keys: KeyPath = path.map(({ key }) => key as string | number);
  throw errorAt(
    { file, where: `${locateInJson(source, keys)}${keys.length ? ` (${formatKeyPath(keys)})` : ''}` },
    message,
  );
}

function entryOf({ views, apart, ...rest }: v.InferOutput<typeof entrySchema>): Entry {
  const entry: Entry = rest;
  // Version 1 always drew the views, and left the key out where they were clean.
  if (views || !rest.options) entry.views = new Map(Object.entries(views ?? {}));
  if (apart) entry.apart = new Map(Object.entries(apart));
  return entry;
}

function refuseNewer(value: unknown, file: string): void {
  const stated = isRecord(value) && unquote(value.version);
  if (typeof stated !== 'number' || stated <= BASELINE_VERSION) return;
  throw errorAt(
    { file },
    `has version ${stated}, and this zfight reads up to version ${BASELINE_VERSION}. Update zfight.`,
  );
}

export function parseSnapshot(source: string, file: string): Entry {
  const value = parseJson(source, file);
  refuseNewer(value, file);
  const { version: _version, ...entry } = parseAs(snapshotSchema, source, file, value);
  return entryOf(entry);
}

function withRemedy<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof ZFightError ? new ZFightError(`${error.problem} ${REMEDY}`, error.place) : error;
  }
}

function parseText(source: string, file: string): unknown {
  if (source.trim() === '') throw errorAt({ file }, 'is empty.');
  const conflict = source.split('\n').findIndex((line) => /^(<{7}|>{7})( |$)/.test(line));
  if (conflict >= 0) throw errorAt({ file, where: `line ${conflict + 1}` }, 'a merge conflict is not resolved.');
  return parseJson(source, file);
}

export function parseBaseline(source: string, file: string): Baseline {
  const value = withRemedy(() => parseText(source, file));
  refuseNewer(value, file);
  const { scenes } = withRemedy(() => parseAs(baselineSchema, source, file, value));
  return new Map(Object.entries(scenes).map(([path, scene]) => [path.normalize(), entryOf(scene)]));
}

// Escaped, a control character cannot disturb the terminal that shows a diff.
const quote = (name: string): string => printable(JSON.stringify(name));

function sorted<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Item[] {
  return [...items].sort((a, b) => byText(keyOf(a), keyOf(b)));
}

function block(open: string, items: string[], close: string): string {
  return items.length === 0 ? open + close : `${open}\n${items.join(',\n').replace(/^/gm, '  ')}\n${close}`;
}

function formatMap<Value>(map: ReadonlyMap<string, Value>, format: (value: Value) => string): string {
  const items = sorted(map, ([name]) => name).map(([name, value]) => `${quote(name)}: ${format(value)}`);
  return block('{', items, '}');
}

function formatPairs(records: readonly (Partial<PairRecord & AreaRecord> & Pick<PairRecord, 'pair'>)[]): string {
  const lines = sorted(records, ({ pair }) => pair.join('\0')).map((own) => {
    const figures = [...RECORDED_COUNTS, 'area' as const].filter((name) => own[name] !== undefined);
    return `{ "pair": [${own.pair.map(quote).join(', ')}], ${figures.map((name) => `"${name}": ${own[name]}`).join(', ')} }`;
  });
  return block('[', lines, ']');
}

/** Sorted, with each pair on a line of its own, so that a diff shows what changed and no more. */
function entryItems({ options, digest, spots, frames, views, apart }: Entry): string[] {
  const formatViews = (records: ViewRecords): string => formatMap(records, formatPairs);
  const formatOption = (value: string | string[]): string => printable(JSON.stringify(value));
  return [
    options && `"options": ${formatMap(new Map(Object.entries(options)), formatOption)}`,
    digest && `"digest": ${quote(digest)}`,
    spots && `"spots": ${formatPairs(spots)}`,
    frames && `"frames": ${frames}`,
    views && (options || views.size > 0) && `"views": ${formatViews(views)}`,
    apart && `"apart": ${formatViews(apart)}`,
  ].filter((item) => typeof item === 'string');
}

export function formatSnapshot(entry: Entry): string {
  return block('{', [`"version": ${BASELINE_VERSION}`, ...entryItems(entry)], '}');
}

export function formatBaseline(baseline: Baseline): string {
  const entries = formatMap(baseline, (entry) => block('{', entryItems(entry), '}'));
  return `${block('{', [`"version": ${BASELINE_VERSION}`, `"scenes": ${entries}`], '}')}\n`;
}

import { type GenericSchema, type InferOutput, safeParse } from 'valibot';
import { remembered } from '../../cached.js';
import { ZFightError } from '../../errors.js';
import { counted } from '../../words.js';
import { foreignJsonOf } from '../common/foreign.js';
import { fail, quote, type Source, warn } from '../common/source.js';
import { EXPORT_AS_2, openContainer } from './container.js';
import { ITEMS, type Item, type ItemKind, ROOT } from './schema.js';

/** A glTF file while it is being read. An item is checked when first used, so a fault in an unused one is harmless. */
export interface Gltf {
  source: Source;
  json: Record<string, unknown>;
  root: InferOutput<typeof ROOT>;
  /** What `json` was parsed from. */
  text: string;
  isGlb: boolean;
  binary?: Uint8Array;
  /** See `once`. */
  made: Map<string, unknown>;
  /** What has been set aside so far, to hold against the limits. */
  spent: { bytes: number; vertices: number; dracoTriangles: number };
}

/** A longer URI holds data, which is too slow to hash as a key. */
export const LONGEST_PATH = 4096;

/** Makes a thing the first time that its key is asked for. */
export const once = <T>(gltf: Gltf, key: string, make: () => T): T => remembered(gltf.made, key, make) as T;

/** Refuses a file that contradicts itself or the format. */
export function invalid({ source }: Pick<Gltf, 'source'>, where: string, problem: string): never {
  return fail(source, where, `${problem}. Correct it, or export the file again.`);
}

/** Reads something that a model can be drawn without, so that a fault in it is only a warning. */
export async function unlessInvalid<T>(gltf: Gltf, read: () => Promise<T>): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof ZFightError)) throw error;
    warn(gltf.source, `${error.place.where ?? 'A part of the model'} is not read: ${error.problem}`);
    return undefined;
  }
}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value) + (/^-?\d+,\d+$/.test(value) ? ', which has a decimal comma' : '');
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value ? 'an object' : String(value);
}

function check<T extends GenericSchema>(source: Source, schema: T, value: unknown, where: string): InferOutput<T> {
  const result = safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message, input }] = result.issues;
  const steps = path.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 80)}`));
  const problem = input === undefined ? 'is missing' : `expected ${message}, found ${describe(input)}`;
  return invalid({ source }, (where + steps.join('')).replace(/^\./, ''), problem);
}

/** A top-level list, unchecked. */
export function listOf(gltf: Gltf, kind: ItemKind): unknown[] {
  const list = gltf.json[kind] ?? [];
  return Array.isArray(list) ? list : invalid(gltf, kind, `expected a list, found ${describe(list)}`);
}

/** An item of a top-level list. `from` is the place that refers to it. */
export function item<K extends ItemKind>(gltf: Gltf, kind: K, index: number, from: string): Item<K> {
  const where = `${kind}[${index}]`;
  return once(gltf, where, () => {
    const list = listOf(gltf, kind);
    if (index >= list.length)
      invalid(gltf, from, `refers to ${where}, but that list has ${counted(list.length, 'item')}`);
    return check(gltf.source, ITEMS[kind], list[index], where);
  });
}

export async function openGltf(source: Source, bytes: Uint8Array): Promise<Gltf> {
  const { json, ...container } = await openContainer(source, bytes);
  const foreign = foreignJsonOf(json);
  if (foreign) fail(source, undefined, foreign);
  const root = check(source, ROOT, json, '');
  const version = String(root.asset.version);
  if (!/^2(\.|$)/.test(version)) fail(source, 'asset.version', `is ${quote(version)}, not 2.0. ${EXPORT_AS_2}`);
  // A later 2.x only adds to 2.0, unless the file says that it cannot do without.
  const least = String(root.asset.minVersion ?? 2);
  if (Number.parseFloat(least) > 2) {
    fail(source, 'asset.minVersion', `needs glTF ${least.slice(0, 20)}, and only 2.0 is read. ${EXPORT_AS_2}`);
  }
  const spent = { bytes: 0, vertices: 0, dracoTriangles: 0 };
  return { source, json: json as Gltf['json'], root, ...container, made: new Map(), spent };
}

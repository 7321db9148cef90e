// A scene file states a list or an image once, however many objects use it. In memory they hold the same one.

import { safeParse } from 'valibot';
import { remembered } from '../../cached.js';
import { type KeyPath, offer, SceneFault, show } from '../../scene/fault.js';
import type { SceneFile } from '../../scene/schema.js';
import { isReference, SHAREABLE, type ShareableKey, type SurfaceEntry } from '../../scene/schema-objects.js';

type Fields = Record<string, unknown>;
type Swap = (value: object, key: ShareableKey, at: KeyPath) => unknown;

const KEYS = Object.keys(SHAREABLE) as ShareableKey[];

function swapped<Holder extends object>(holder: Holder, at: KeyPath, swap: Swap): Holder {
  const stated = KEYS.filter((key) => Reflect.get(holder, key) !== undefined);
  const values = stated.map((key) => [key, swap(Reflect.get(holder, key) as object, key, [...at, key])]);
  return { ...holder, ...Object.fromEntries(values) };
}

function swappedObjects({ objects }: SceneFile, swap: Swap): SceneFile['objects'] {
  return objects.map((entry, index) => {
    if (!('positions' in entry)) return entry;
    const textures = (entry as SurfaceEntry).textures?.map((texture, at) =>
      swapped(texture, ['objects', index, 'textures', at], swap),
    );
    return { ...swapped(entry, ['objects', index], swap), ...(textures && { textures }) };
  });
}

/** The file with each reference replaced by its value, which is checked for the use that it is put to. */
export function withSharedResolved({ shared = {}, ...file }: SceneFile & { shared?: Fields }): SceneFile {
  const checked = new Map<string, unknown>();
  const objects = swappedObjects(file, (value, key, at) => {
    if (!isReference(value)) return value;
    const name = value.shared;
    if (!Object.hasOwn(shared, name)) {
      throw new SceneFault(at, `"shared" has no ${show(name)}. ${offer(name, Object.keys(shared))}`);
    }
    return remembered(checked, `${key} ${name}`, () => {
      const { issues, output } = safeParse(SHAREABLE[key], shared[name], { abortEarly: true });
      if (issues) throw new SceneFault(at, `in the shared ${show(name)}, ${issues[0].message}`);
      return output;
    });
  });
  return { ...file, objects };
}

/** The file as it is written: what its objects hold more than once goes under `shared`. */
export function withRepeatsShared(file: SceneFile): Fields {
  const uses = new Map<object, number>();
  swappedObjects(file, (value) => uses.set(value, (uses.get(value) ?? 0) + 1));
  const names = new Map<object, string>();
  const objects = swappedObjects(file, (value, key) => {
    if (uses.get(value) === 1 || isReference(value)) return value;
    return { shared: remembered(names, value, () => `${key}-${names.size + 1}`) };
  });
  if (names.size === 0) return file;
  return { ...file, objects, shared: Object.fromEntries([...names].map(([value, name]) => [name, value])) };
}

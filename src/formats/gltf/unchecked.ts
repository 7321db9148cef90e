// Looks into the parts of a glTF file that no schema has checked. What has the wrong form is passed over.

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject => typeof value === 'object' && value !== null;

/** What lies at a path of keys. */
export const valueAt = (json: unknown, ...keys: (string | number)[]): unknown =>
  keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), json);

/** The objects in what should be a list of them. */
export function objectsIn<Item>(list: Item[] | undefined): Item[];
export function objectsIn(list: unknown): JsonObject[];
export function objectsIn(list: unknown): unknown[] {
  return Array.isArray(list) ? list.filter(isObject) : [];
}

/** Every object and list within some JSON, itself too, but for `extras`. */
export function* objectsWithin(json: unknown): Generator<JsonObject> {
  for (const pending = [json]; pending.length > 0; ) {
    const value = pending.pop();
    if (!isObject(value)) continue;
    yield value;
    for (const key in value) if (key !== 'extras') pending.push(value[key]);
  }
}

export function extensionsOn(owner: unknown): [name: string, data: unknown][] {
  const extensions = valueAt(owner, 'extensions');
  return isObject(extensions) ? Object.entries(extensions) : [];
}

/** One index, or a list of them. */
export const indicesIn = (value: unknown): number[] =>
  [value].flat().filter((index): index is number => Number.isInteger(index) && Number(index) >= 0);

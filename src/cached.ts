/** What a map holds for a key. The first time, it is made and kept. */
export function remembered<Key, Value>(
  known: Pick<Map<Key, Value>, 'get' | 'has'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  if (!known.has(key)) known.set(key, make(key));
  return known.get(key) as Value;
}

/** A function of one object that is worked out once for each. */
export function cached<Key extends object, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => known.get(key) ?? remembered(known, key, work);
}

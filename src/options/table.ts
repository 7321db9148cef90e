// A table declares each option once. Its type, its check, its flag and its words in a command all follow from that.

import { ZFightError } from '../errors.js';
import { offer, show } from '../scene/fault.js';

/** The values that an option takes. */
export interface Kind<Value> {
  /** What stands for a value in the help. A switch has nothing. */
  placeholder?: string;
  /** Ends the sentence "It must be ...". */
  expected: string;
  /** The value, from a program's own or from a flag's text. Undefined if it is of another kind. */
  read(input: unknown): Value | undefined;
  /** A flag's text for a value, where `String` will not do. */
  spell?(value: Value): string;
  choices?: readonly string[];
  /** Of a list. Its flag may be repeated, and gives one item unless `split` finds several. */
  item?: Kind<unknown>;
  split?(text: string): string[];
}

export interface Option<Value> extends Kind<Value> {
  /** Without it, there is no flag. */
  help?: string;
  /** The help of its `--no-` flag. */
  negation?: string;
  /** The code that acts on the option takes it from here, and so can tell whether one was stated. */
  default?: Value;
  required?: true;
  short?: string;
  group?: string;
  hidden?: boolean;
}

export type Table = Record<string, Option<unknown>>;

type ValueOf<Entry> = Entry extends Kind<infer Value> ? Value : never;
export type OptionsOf<T> = { [Key in keyof T]?: ValueOf<T[Key]> } & {
  [Key in keyof T as T[Key] extends { required: true } ? Key : never]: ValueOf<T[Key]>;
};

export function option<Value, const More extends Partial<Option<Value>> = object>(
  kind: Kind<Value>,
  help: string,
  more?: More,
): Option<Value> & More {
  return { ...kind, help, ...(more as More) };
}

/** The same options, under a heading of the help. */
export function grouped<T extends Table>(group: string, table: T): T {
  return Object.fromEntries(Object.entries(table).map(([key, entry]) => [key, { ...entry, group }])) as T;
}

/** The stated values that a table has options for, in its order. */
export function pick<T extends Table, Values extends object>(table: T, values: Values) {
  const entries = Object.keys(table).map((key) => [key, values[key as keyof Values]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as Pick<Values, keyof T & keyof Values>;
}

function readValue(key: string, { read, choices, expected }: Option<unknown>, input: unknown): unknown {
  const value = read(input);
  if (value !== undefined) return value;
  if (choices) throw new ZFightError(`unknown ${key} ${show(input)}. ${offer(String(input), choices)}`);
  throw new ZFightError(`${key} must be ${expected}, not ${show(input)}.`);
}

/**
 * A caller's options, checked and spelt one way. An unknown one is refused, since dropping it in silence would give
 * the counts of another scene. Only those named in `ignored` are dropped.
 */
export function readOptions<T extends Table>(
  table: T,
  options: OptionsOf<T>,
  { ignored = [], remedy = '' }: { ignored?: readonly string[]; remedy?: string } = {},
): OptionsOf<T> {
  // The table's keys too, for options that are inherited.
  const entries = Object.keys({ ...options, ...table }).flatMap((key) => {
    const input = options[key as keyof T];
    if (input === undefined || input === null) return [];
    if (Object.hasOwn(table, key)) return [[key, readValue(key, table[key], input)]];
    if (ignored.includes(key)) return [];
    throw new ZFightError(`unknown option ${show(key)}. ${offer(key, Object.keys(table))}${remedy}`);
  });
  return Object.fromEntries(entries);
}

/** "maxAtRisk" as "--max-at-risk". */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** The flags that give some values again, in the values' order. Those that the table lacks are left out. */
export function flagWords(table: Table, values: object): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    if (!Object.hasOwn(table, key) || value === undefined) return [];
    const { placeholder, item, spell = String } = table[key];
    if (placeholder === undefined) return value ? [flagOf(key)] : [];
    return (item ? value : [value]).flatMap((one: unknown) => [flagOf(key), spell(one)]);
  });
}

// The kinds of option that more than one command has.

import type { Kind } from './table.js';

/** Takes any value, for the code that uses it to judge: the scene's schema, say. */
export function unchecked<Value>(placeholder = 'value'): Kind<Value> {
  return { placeholder, expected: 'a value', read: (input) => input as Value };
}

export const flag: Kind<boolean> = {
  expected: 'true or false',
  read: (input) => (typeof input === 'boolean' ? input : undefined),
};

export function text(placeholder: string): Kind<string> {
  return { placeholder, expected: 'text', read: (input) => (typeof input === 'string' ? input : undefined) };
}

export function callback<Call>(): Kind<Call> {
  return { expected: 'a function', read: (input) => (typeof input === 'function' ? (input as Call) : undefined) };
}

/** `parse` makes a number of a flag's text, and NaN of one that is none. */
export function numeric(
  placeholder: string,
  expected: string,
  parse: (typed: string) => number,
  holds: (value: number) => boolean = () => true,
): Kind<number> {
  const read = (input: unknown): number | undefined => {
    const value = typeof input === 'string' ? parse(input.trim()) : input;
    return typeof value === 'number' && Number.isFinite(value) && holds(value) ? value : undefined;
  };
  return { placeholder, expected, read };
}

export function number(placeholder: string): Kind<number> {
  return numeric(placeholder, 'a number, such as 0.5 or 1e7', (typed) => Number(typed || Number.NaN));
}

export function wholeNumber(placeholder: string, least: number, most: number): Kind<number> {
  return numeric(
    placeholder,
    `a whole number from ${least} to ${most}`,
    (typed) => Number(/^\d+$/.exec(typed)?.[0]),
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

/** Metres in each unit. */
export const UNITS = { m: 1, dm: 0.1, cm: 0.01, mm: 0.001, km: 1000, in: 0.0254, ft: 0.3048, yd: 0.9144 };
export type Unit = keyof typeof UNITS;

function metresOf(typed: string): number {
  const [, amount, unit = 'm'] = /^(.*?\d\.?)\s*([a-z]+)?$/.exec(typed.toLowerCase()) ?? [];
  return Number(amount) * UNITS[unit as Unit];
}

const LENGTH = 'a length from 0 up, in metres or with its unit, such as 0.002 or 2mm';
export const length = numeric('length', LENGTH, metresOf, (metres) => metres >= 0);

/** One of a few words, in any letter case. */
export function choice<const Word extends string>(placeholder: string, choices: readonly Word[]): Kind<Word> {
  const read = (input: unknown): Word | undefined => choices.find((word) => word === String(input).toLowerCase());
  return { placeholder, expected: `one of ${choices.join(', ')}`, choices, read };
}

export function list<Item>(item: Kind<Item>, split?: (typed: string) => string[]): Kind<readonly Item[]> {
  const read = (input: unknown): Item[] | undefined => {
    const items = Array.isArray(input) ? input.map(item.read) : undefined;
    return items?.every((one) => one !== undefined) ? items : undefined;
  };
  return { placeholder: item.placeholder, expected: `a list, with each item ${item.expected}`, item, split, read };
}

export const globs = { ...list(text('glob')), expected: 'a list of names, such as ["sign*"]' };

export interface Progress {
  /** What is being done. */
  title: string;
  /** How much of the work is done, from 0 to 1. A search may end early. */
  share: number;
}

export const onProgress = callback<(progress: Progress) => void>();

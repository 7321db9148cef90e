// The options of the precision formulas.

import { ZFightError } from '../errors.js';
import { choice, flag, list, number, numeric, text, unchecked } from '../options/kinds.js';
import { type OptionsOf, option } from '../options/table.js';
import { FORMAT_CHOICES, type FormatSpelling } from '../scene/format-names.js';
import type { DepthSettings } from '../scene/stage.js';
import type { Strategy } from './strategy.js';

const required = { required: true } as const;
const format = option(unchecked<FormatSpelling>('name'), FORMAT_CHOICES, { default: 'uint24' });

function atCommas(typed: string): string[] {
  if (/\d,0\d\d\b/.test(typed)) throw new ZFightError('Commas part the items here. Write 1000 with no separator.');
  return typed.split(',');
}

export const TABLE_OPTIONS = {
  near: { ...unchecked<number>(), ...required },
  far: { ...unchecked<number | 'infinity'>(), ...required },
  format,
  /** A name, or a name with options. `standard` if left out. */
  strategy: unchecked<string | DepthSettings['strategy']>(),
  clipRange: unchecked<DepthSettings['clipRange']>(),
  orthographic: option(flag, 'for an orthographic camera'),
  /** The distances to list. Left out: the planes, and each power of ten between them. */
  at: option(list(number('distances'), atCommas), 'such as 1,10,250 (default: powers of ten)'),
  plugins: unchecked<readonly Strategy[]>(),
};
export type TableOptions = OptionsOf<typeof TABLE_OPTIONS>;

/** The command compares several setups, and takes the planes that are left out from an engine. */
export const TABLE_FLAGS = {
  near: option(text('distance'), 'the near plane (default: 0.1)'),
  far: option(text('distance'), 'the far plane, or "infinity" (default: 1000)'),
  format: option(list(text('names'), atCommas), `${FORMAT_CHOICES} (default: uint24); list several to compare`),
  strategy: option(list(text('names'), atCommas), 'such as standard,reversed,logarithmic:c=0.001'),
  orthographic: TABLE_OPTIONS.orthographic,
  at: TABLE_OPTIONS.at,
  plot: option(text('svg'), 'also write a log-log chart'),
};

export const FIT_OPTIONS = {
  nearest: option(number('distance'), 'of the nearest geometry, along the view axis', required),
  farthest: option(number('distance'), 'of the farthest geometry', required),
  format,
  clicks: option(number('codes'), 'codes left free at each end (default: 1.5)'),
  /** `float32`, the default, widens a margin that a GPU's rounding could cross. */
  arithmetic: option(choice('type', ['float32', 'float64']), "float64 leaves out the margin for a GPU's rounding"),
};
export type FitOptions = OptionsOf<typeof FIT_OPTIONS>;

const share = numeric('share', 'a share, such as 0.01 or 1%', (typed) =>
  typed.endsWith('%') ? Number(typed.slice(0, -1)) / 100 : Number(typed),
);

export const NEAR_OPTIONS = {
  far: option(number('distance'), 'the far plane', required),
  /** The largest step allowed at the far plane, as a share of its distance: 0.01 is 1%. */
  maxError: option(share, 'the largest step there, as 0.01 or 1%', { default: 0.01 }),
  format,
};
export type LeastNearOptions = OptionsOf<typeof NEAR_OPTIONS> & { maxError: number };

const aspect = numeric('W:H', 'width and height, such as 16:9 or 1920x1080, or their ratio', (typed) => {
  const [width, height = 1, ...rest] = typed.split(/[:x/]/).map(Number);
  return width > 0 && height > 0 && rest.length === 0 ? width / height : Number.NaN;
});

export const PIVOT_OPTIONS = {
  /** Of the camera's collision sphere. Give this or `near`. */
  radius: option(number('distance'), 'of the sphere'),
  near: option(number('distance'), 'in place of --radius: find the radius that this near plane needs'),
  fov: option(number('degrees'), 'the vertical field of view', { default: 60 }),
  aspect: option(aspect, 'the shape of the view (default: 16:9)'),
};
export type PivotOptions = OptionsOf<typeof PIVOT_OPTIONS>;

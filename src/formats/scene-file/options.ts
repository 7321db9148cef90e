// Settings that win over a scene file's. The file's schema checks each, so text from a command line will do.

import type { Strategy } from '../../depth/strategy.js';
import type { Vec3 } from '../../geometry/vector.js';
import { globs, list, number, text, unchecked } from '../../options/kinds.js';
import { grouped, type Kind, type OptionsOf, option } from '../../options/table.js';
import { ENGINE_CHOICES } from '../../scene/engine-names.js';
import { FORMAT_CHOICES } from '../../scene/format-names.js';
import type { CameraEntry } from '../../scene/schema.js';
import type { Scene } from './scene.js';

export type StrategyChoice = string | { name: string; [option: string]: unknown };

/** "logarithmic:c=0.001" or "partitioned:splits=10/1000" as a scene file would state it. */
export function parseStrategy(typed: string): StrategyChoice {
  const [name, ...settings] = typed.split(':');
  const options = settings.map((setting) => {
    const [key, value = ''] = setting.split('=');
    return [key, key === 'splits' || value.includes('/') ? value.split('/') : value];
  });
  return settings.length === 0 ? name : { ...Object.fromEntries(options), name };
}

export function formatStrategy(choice: StrategyChoice): string {
  if (typeof choice === 'string') return choice;
  const { name, ...options } = choice;
  // An empty list has no spelling, and is every list's default.
  const given = Object.entries(options).filter(([, value]) => String(value) !== '');
  return [name, ...given.map(([key, value]) => `${key}=${[value].flat().join('/')}`)].join(':');
}

const word = unchecked<string>;
const amount = unchecked<number | string>;
const strategy: Kind<StrategyChoice> = { ...unchecked('name'), spell: formatStrategy };
const size: Kind<readonly [number, number] | string> = {
  ...unchecked('WxH'),
  spell: (value) => [value].flat().join('x'),
};
const point: Kind<Vec3> = {
  placeholder: 'x,y,z',
  expected: 'three numbers, such as 0,1.7,5',
  read(input) {
    const values = list(number('x')).read(typeof input === 'string' ? input.split(',') : input);
    return values?.length === 3 ? (values as Vec3) : undefined;
  },
};

export const BUFFER_OPTIONS = {
  format: option(word('name'), FORMAT_CHOICES),
  strategy: option(strategy, 'standard, reversed, logarithmic, ...; with options: logarithmic:c=0.001'),
  engine: option(word('name'), `defaults of ${ENGINE_CHOICES}`),
};

export const PIPELINE_OPTIONS = {
  compare: option(word('test'), 'less or less-equal'),
  clipRange: option(word('range'), '0..1 or -1..1'),
  arithmetic: option(word('type'), "float32, or float64 to leave only the buffer's rounding"),
  transform: option(word('order'), 'separate or precomposed'),
  subpixelBits: option(amount('bits'), 'fraction bits that vertices snap to, from 1 to 8'),
};

/** Keys of the file's `depth`. */
export const DEPTH_OPTIONS = { ...BUFFER_OPTIONS, ...PIPELINE_OPTIONS };

/** Keys of the file's cameras. */
export const LENS_OPTIONS = {
  near: option(amount('distance'), 'the near plane'),
  /** May be `Infinity` or `"infinity"`. */
  far: option(amount('distance'), 'the far plane, or "infinity"'),
  fov: option(amount('degrees'), 'the vertical field of view'),
};

export const MODEL_OPTIONS = {
  up: option(word('axis'), 'the up axis of models: y, or z for CAD exports'),
  /** Objects to leave out, by their name or that of a node above them. `*` matches any text. */
  ignore: option(globs, 'leave out the objects of this name, where * matches any text'),
};

export const OVERRIDE_OPTIONS = {
  ...DEPTH_OPTIONS,
  ...LENS_OPTIONS,
  /** `[640, 360]` or `"640x360"`. */
  size: option(size, 'the image size, such as 640x360'),
  /** The name of a view or of a model's camera, which becomes the only view. Or keys to set in the file's `camera`. */
  camera: unchecked<string | CameraEntry>(),
  ...MODEL_OPTIONS,
};
export type SceneOverrides = OptionsOf<typeof OVERRIDE_OPTIONS>;

export const LOAD_OPTIONS = {
  ...OVERRIDE_OPTIONS,
  /** A further folder under which models may read their buffers, materials and images. */
  root: option(text('folder'), 'a further folder that models may read files from'),
  /** Strategies that the scene may name, beside the built-in ones. */
  plugins: unchecked<readonly Strategy[]>(),
};
export type LoadOptions = OptionsOf<typeof LOAD_OPTIONS>;

export const CREATE_OPTIONS = { ...LOAD_OPTIONS, name: text('name'), models: unchecked<Scene['models']>() };
export type CreateOptions = Omit<OptionsOf<typeof CREATE_OPTIONS>, 'root'>;

export const READING_FLAGS = grouped('Reading the model:', {
  ...MODEL_OPTIONS,
  root: LOAD_OPTIONS.root,
  plugin: option(list(text('file')), 'a module that exports strategies'),
});

/** `LOAD_OPTIONS` as a command takes them. They are plain data, which a thread can be sent. */
export const SCENE_FLAGS = grouped('Scene options, which win over the file:', {
  ...BUFFER_OPTIONS,
  ...LENS_OPTIONS,
  size: OVERRIDE_OPTIONS.size,
  camera: option(text('name'), "one of the scene's views, or a camera in a model"),
  position: option(point, "the camera's position"),
  target: option(point, 'the point that the camera looks at'),
  ...PIPELINE_OPTIONS,
  ...READING_FLAGS,
});
export type SceneFlags = OptionsOf<typeof SCENE_FLAGS>;

import * as v from 'valibot';
import { ENGINE_CHOICES } from './engine-names.js';
import { show } from './fault.js';
import {
  about,
  choose,
  cleaned,
  color,
  dictionary,
  either,
  expected,
  FLOAT32_MAX,
  flag,
  fold,
  integerIn,
  isList,
  isRecord,
  name,
  number,
  numberIn,
  optional,
  positive,
  record,
  text,
  tuple,
  unquote,
  unquoteBoolean,
  word,
} from './fields.js';
import { FORMAT_CHOICES, FORMAT_SPELLINGS, type FormatName, plainSpelling } from './format-names.js';
import { LIMITS } from './limits.js';
import { objectEntry, sharedValues, vector } from './schema-objects.js';

export type { MeshEntry, ModelEntry, ObjectEntry, PartEntry, ShapeEntry } from './schema-objects.js';

const SCENE_VERSION = 1;
const MOST_FRAMES = 10_000;

const isInfinity = (input: unknown): boolean =>
  input === Infinity || (typeof input === 'string' && /^\+?(inf|infinity|infinite|∞)$/i.test(input.trim()));
const isBoolean = (input: unknown): boolean => typeof unquoteBoolean(input) === 'boolean';
const FOV = 'degrees from 0.000001 to 179.999';

const cameraKeys = {
  position: optional(vector, 'Where the camera stands. Default [0, 0, 0].'),
  target: optional(vector, 'A point that it looks at.'),
  from: optional(vector, 'Frames the whole scene from this side, in place of position and target. [0, 1, 0] is above.'),
  up: optional(vector, 'The direction that points up in the picture. Default [0, 1, 0].'),
  fov: optional(numberIn(FOV, 1e-6, 179.999), 'Vertical field of view, in degrees. Default 60.'),
  height: optional(positive, 'Makes the camera orthographic: the height of the view in scene units.'),
  near: optional(number, 'Distance to the near plane. Default 0.1. Only an orthographic camera may have 0 or less.'),
  far: optional(
    either(
      isInfinity,
      cleaned(() => 'infinity', v.literal('infinity')),
      numberIn('a number or "infinity"', -FLOAT32_MAX, FLOAT32_MAX),
    ),
    'Distance to the far plane, or "infinity" in perspective. Default 1000.',
  ),
  collisionRadius: optional(
    positive,
    'Sets the largest near plane that clips nothing outside this sphere about position.',
  ),
  pivot: optional(word(['eye', 'near-plane']), 'What stands at position. "near-plane" moves the eye back by near.'),
  fade: optional(
    either(isBoolean, flag, numberIn('a distance from 0 up, or true', 0, FLOAT32_MAX)),
    'Surfaces dither away over this distance beyond the near plane. True means as long as near.',
  ),
};
const camera = record(cameraKeys);

const cameras = either(
  isRecord,
  v.pipe(
    dictionary(camera),
    v.transform((byName) => Object.entries(byName).map(([name, keys]) => ({ name, ...keys }))),
  ),
  v.array(record({ name: about(name, 'What --camera calls it.'), ...cameraKeys }), expected('cameras by name in { }')),
);

const keyFrames = v.pipe(v.array(camera, expected('a list of cameras')), v.nonEmpty(expected('at least one camera')));
const path = either(
  isList,
  v.pipe(
    keyFrames,
    v.transform((keys): { frames?: number; keys: CameraEntry[] } => ({ keys })),
  ),
  record({
    frames: optional(
      integerIn(`a whole number from 1 to ${MOST_FRAMES}`, 1, MOST_FRAMES),
      'How many views to take along the path. Default one a key.',
    ),
    keys: about(keyFrames, 'Cameras to pass through, evenly spaced in time. Each inherits from camera.'),
  }),
);

const format = v.pipe(
  cleaned(
    (input) => (typeof input === 'string' ? plainSpelling(input) : input),
    word([...FORMAT_SPELLINGS.keys()], () => `Use ${FORMAT_CHOICES}.`),
  ),
  v.transform((name) => FORMAT_SPELLINGS.get(name) as FormatName),
);

export type StrategyEntry = { name: string; [option: string]: unknown };

const isNumber = (input: unknown): boolean => typeof unquote(input) === 'number';
const looksNumeric = (input: unknown): boolean =>
  isNumber(input) || typeof input !== 'string' || /^[-\d.,]+$/.test(input);
const numberList = v.array(number);
const strategyOption = choose(v.union([number, numberList, flag, text]), (input) => {
  if (isList(input)) return numberList;
  if (isBoolean(input)) return flag;
  return looksNumeric(input) ? number : text;
});
const strategyName = about(
  v.pipe(name, v.trim()),
  'A built-in strategy, such as standard, reversed, logarithmic or auto-bounds, or one from a plugin.',
);
const strategyWithOptions = v.pipe(
  v.looseObject(
    { name: strategyName },
    'this key is missing. Name the strategy, as in { "name": "logarithmic", "c": 1 }.',
  ),
  v.transform((input): unknown => input),
  dictionary(strategyOption),
  v.transform((options): StrategyEntry => ({ ...options, name: String(options.name) })),
);
const strategyByName = v.pipe(
  strategyName,
  v.transform((name): StrategyEntry => ({ name })),
);
const strategy = choose(v.union([strategyName, v.objectWithRest({ name: strategyName }, strategyOption)]), (input) =>
  isRecord(input) ? strategyWithOptions : strategyByName,
);

const depth = record({
  engine: optional(
    cleaned(fold, name),
    `Takes an engine's defaults for every camera and depth key left out: ${ENGINE_CHOICES}.`,
  ),
  format: optional(format, 'What the buffer stores. Default uint24.'),
  strategy: optional(
    strategy,
    'How distances become depths: a name, or an object with the name and options. Default standard.',
  ),
  compare: optional(word(['less', 'less-equal']), 'The depth test. A reversed strategy mirrors it. Default less.'),
  clipRange: optional(
    word(['0..1', '-1..1']),
    'The range of z/w after projection. OpenGL and WebGL use -1..1. Default 0..1.',
  ),
  arithmetic: optional(word(['float32', 'float64']), "float64 leaves only the buffer's own rounding. Default float32."),
  transform: optional(
    word(['separate', 'precomposed']),
    'Whether view and projection are applied apart or as one float32 matrix. Default separate.',
  ),
  subpixelBits: optional(
    integerIn('a whole number from 1 to 8', 1, 8),
    'Fraction bits that x and y snap to. Default 8.',
  ),
  guardBand: optional(flag, 'False clips triangles at the edges of the image, as software drivers do. Default true.'),
});

export const BUDGET_COUNTS = [
  'covered',
  'fighting',
  'wrong',
  'atRisk',
  'visible',
  'seam',
  'clipped',
  'flicker',
  'coplanar',
  'tie',
  'inversion',
] as const;
export type BudgetCount = (typeof BUDGET_COUNTS)[number];
export type BudgetKey = `${'max' | 'min'}${Capitalize<BudgetCount>}`;
/** A number of pixels, or a percentage such as `"0.5%"`. */
export type Budget = number | `${number}%`;

const budgetMessage = expected('a number of pixels, or a percentage up to "100%"');
const budget = either(
  (input) => typeof input === 'string' && input.includes('%'),
  v.pipe(
    v.string(),
    v.regex(/^\s*(\d+(\.\d*)?|\.\d+)([eE]-?\d+)?\s*%\s*$/, budgetMessage),
    v.check((share) => Number.parseFloat(share) <= 100, budgetMessage),
    v.transform((share): Budget => `${Number.parseFloat(share)}%`),
  ),
  integerIn('a whole number of pixels, or a percentage such as "0.5%"', 0, Number.MAX_SAFE_INTEGER),
);

export function budgetKey(bound: 'max' | 'min', count: BudgetCount): BudgetKey {
  return `${bound}${count[0].toUpperCase()}${count.slice(1)}` as BudgetKey;
}

const budgets = Object.fromEntries(
  BUDGET_COUNTS.flatMap((count) => [
    [budgetKey('max', count), optional(budget, `The most ${count} pixels that check allows.`)],
    [budgetKey('min', count), optional(budget, `The fewest ${count} pixels that check allows.`)],
  ]),
) as Record<BudgetKey, ReturnType<typeof optional<typeof budget>>>;

const maxSpots = optional(
  integerIn('a whole number of spots', 0, Number.MAX_SAFE_INTEGER),
  'The most plain spots of overlap that check allows. It adds the scan to the views.',
);

const side = integerIn(`a whole number of pixels from 1 to ${LIMITS.imageSide}`, 1, LIMITS.imageSide);
const size = v.pipe(
  cleaned(
    (input) => (typeof input === 'string' && /[x×]/i.test(input) ? input.split(/[x×]/i) : input),
    tuple<[number, number]>(side, 2, 'a width and a height, such as [640, 360] or "640x360"'),
  ),
  v.check(
    ([width, height]) => width * height <= LIMITS.pixels,
    `the image is over the limit of ${LIMITS.pixels} pixels. Make it smaller.`,
  ),
);

const pairMessage = expected('two names, such as ["sign", "wall"]');
const pair = v.pipe(v.array(name, pairMessage), v.length(2, pairMessage));

const ignore = v.array(pair, expected('a list of pairs of names'));
const expect = record({ ...budgets, maxSpots });

/** The parts of a file that options can also give. */
export const sceneFields = { size, camera, depth, ignore, expect };

const currentScene = record({
  $schema: optional(text, 'The JSON Schema that editors check this file against.'),
  version: optional(
    cleaned(unquote, v.literal(SCENE_VERSION, expected(`${SCENE_VERSION}`))),
    'The version of the format. Default 1.',
  ),
  description: optional(text, 'A note for readers.'),
  size: optional(size, 'Width and height of the image, in pixels. Default [960, 540].'),
  background: optional(color, 'The colour behind everything.'),
  camera: optional(camera, 'Left out, the whole scene is framed from a three-quarter view.'),
  cameras: optional(cameras, 'Further views, by name. Each inherits what it leaves out from camera.'),
  path: optional(path, 'A camera move, as key frames.'),
  depth: optional(depth, 'The depth buffer and the arithmetic that fills it.'),
  objects: about(
    v.array(objectEntry, expected('a list of objects in [ ]')),
    'Meshes, shapes and models, in draw order.',
  ),
  ignore: optional(ignore, 'Pairs of object names whose fights are accepted. * matches any text.'),
  expect: optional(expect, 'Budgets for zfight check.'),
  warnings: optional(
    v.array(text, expected('a list of texts')),
    'What the program that saved the file could not put in it. They are shown whenever it is opened.',
  ),
  shared: sharedValues,
});

// A newer file is refused for its version, not for the first key that is new.
const newerScene = v.looseObject({
  version: v.never(
    ({ input }) =>
      `the file has version ${show(unquote(input))}, and this zfight reads version ${SCENE_VERSION}. Update zfight.`,
  ),
}) as v.GenericSchema as v.GenericSchema<unknown, never>;

/** The one definition of a scene file. The shipped JSON Schema is generated from it. */
export const sceneSchema = choose(currentScene, (input) => {
  const version = isRecord(input) && unquote(input.version);
  return typeof version === 'number' && version > SCENE_VERSION ? newerScene : currentScene;
});

/** A scene file once it is checked and spelt one way. It holds only what was stated, with no defaults, and is plain JSON. */
export type SceneFile = v.InferOutput<typeof currentScene>;
export type CameraEntry = v.InferOutput<typeof camera>;
export type DepthEntry = v.InferOutput<typeof depth>;

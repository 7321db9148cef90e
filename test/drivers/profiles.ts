// The two drivers, the depth settings that each is tried with, and the seeded scenes under those settings.

import { createScene } from '../../src/formats/scene-file/create-scene.js';
import type { Scene } from '../../src/formats/scene-file/scene.js';
import type { DepthEntry } from '../../src/scene/schema.js';
import { AT_SAMPLE, type DepthPlace, MIRRORED_IN_X } from './samples.js';
import { Dice, FAMILIES, FAMILY_NAMES, type FamilyName, type Lens, posed, predictedStep } from './seeded.js';
import { SWIFTSHADER, SWIFTSHADER_SUBPIXEL_BITS } from './three/chromium.js';

type Buffer = [format: DepthEntry['format'], strategy: string];

export interface Profile {
  name: string;
  /** What the product is told about the driver. */
  base: DepthEntry;
  /** A repeated one is tried more often. */
  buffers: Buffer[];
  /** Settings that are picked at random. */
  choices: { [Key in keyof DepthEntry]: DepthEntry[Key][] };
  hasStrategy(name: string): boolean;
  infiniteFar: boolean;
  /** The grid, in pixels, of the vertices that the driver's depth plane passes through. 0 is unsnapped. */
  planeGrid: number;
  /** Where it takes the interpolated depth of a sample. */
  depthPlace: DepthPlace;
  /** How many codes one unit of polygon offset moves a 16-bit depth. */
  offsetUnit: number;
  /** Fields of the error bound that this driver needs, each with a family that shows it. */
  neededTerms: [field: string, family: FamilyName][];
}

const COMMON_BUFFERS: Buffer[] = [
  ['uint16', 'standard'],
  ['uint24', 'standard'],
  ['float32', 'reversed'],
  ['uint16', 'reversed'],
  ['uint24', 'standard'],
  ['uint24', 'logarithmic'],
  ['uint16', 'standard'],
  ['float32', 'standard'],
  ['uint24', 'standard'],
  ['float32', 'reversed'],
];

export const LLVMPIPE: Profile = {
  name: 'llvmpipe',
  base: {},
  buffers: [
    ...COMMON_BUFFERS,
    ['uint24', 'reversed'],
    ['uint32', 'standard'],
    ['uint32', 'reversed'],
    ['uint24', 'auto-bounds'],
    ['uint24', 'padded-bounds'],
    ['uint24', 'partitioned'],
    ['uint24', 'split-range'],
    ['uint24', 'linear'],
    ['uint16', 'standard'],
    ['uint24', 'standard'],
  ],
  choices: { clipRange: ['0..1', '-1..1'], transform: ['separate', 'precomposed'], compare: ['less', 'less-equal'] },
  hasStrategy: () => true,
  infiniteFar: true,
  planeGrid: 0,
  depthPlace: AT_SAMPLE,
  offsetUnit: 2,
  neededTerms: [
    ['rounding', 'faceOn'],
    ['shift', 'farFromOrigin'],
    ['apart', 'farFromOrigin'],
    ['spreadRounding', 'throughNear'],
  ],
};

// Asked for 24 bits, SwiftShader stores float32. That is nearly the same buffer, unless it is reversed.
export const THREE: Profile = {
  name: 'three.js',
  base: { engine: 'three', ...SWIFTSHADER.depth },
  buffers: COMMON_BUFFERS,
  choices: {},
  hasStrategy: (name) => COMMON_BUFFERS.some(([, strategy]) => strategy === name),
  infiniteFar: false,
  planeGrid: 1 / 2 ** SWIFTSHADER_SUBPIXEL_BITS,
  depthPlace: MIRRORED_IN_X,
  offsetUnit: 1,
  neededTerms: [
    ['rounding', 'faceOn'],
    ['snapping', 'nearParallel'],
    ['spreadSnapping', 'throughNear'],
  ],
};

export function depthFor(
  { base, choices }: Profile,
  dice: Dice,
  format: DepthEntry['format'],
  name: string,
): DepthEntry {
  const picked = Object.entries(choices).map(([key, values]) => [key, dice.pick<unknown>(values)]);
  return { ...base, ...Object.fromEntries(picked), format, strategy: { name } };
}

function roughStep(format: string | undefined, strategy: string, lens: Lens, distance: number): number {
  const bits = format === 'uint16' ? 16 : 24;
  const isFine = strategy === 'reversed' && format?.endsWith('32');
  if (lens.height === undefined && isFine) return distance / 2 ** bits;
  if (lens.height === undefined && strategy === 'logarithmic')
    return ((distance + 1) * Math.log(lens.far + 1)) / 2 ** bits;
  return predictedStep(lens, distance, bits);
}

/** Each scene is named by its family, its seed and its settings. */
export function seededScenes(profile: Profile, family: FamilyName, count: number): Scene[] {
  return Array.from({ length: count }, (_, round) => {
    const seed = 100_000 * (FAMILY_NAMES.indexOf(family) + 1) + round;
    const dice = new Dice(seed);
    const [format, wanted] = profile.buffers[round % profile.buffers.length];
    const sketch = FAMILIES[family](dice, (lens, distance) => roughStep(format, wanted, lens, distance));
    const inPerspective = sketch.lens.height === undefined;
    const isProjection = wanted === 'standard' || wanted === 'reversed';
    const strategy = inPerspective || isProjection ? wanted : 'standard';
    const file = posed(dice, sketch);
    if (profile.infiniteFar && inPerspective && isProjection && dice.next() < 0.25) {
      file.camera = { ...file.camera, far: 'infinity' };
    }
    const depth = depthFor(profile, dice, format, strategy);
    const name = [family, seed, format, strategy, depth.clipRange, depth.transform].filter(Boolean).join(' ');
    return createScene({ ...file, depth }, { name });
  });
}

// The cases that run in the engines need a browser. That none is missing can be seen without one.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Change } from '../../src/advise/advice.js';
import { canMake, codeOf } from '../../src/advise/code/index.js';
import { loadScene } from '../../src/index.js';
import { CASES, remedyOf } from '../engines/advice/cases.js';
import { folderWith } from '../support/cli.js';
import { gltfOf, quad } from './models.js';

const name = 'sign';
const FORMATS = ['uint16', 'uint24', 'float32'] as const;

/** A new kind of change does not compile until it has its samples. */
const SAMPLES: { [Kind in Change['kind']]: Omit<Extract<Change, { kind: Kind }>, 'kind'>[] } = {
  near: [{ near: 1 }],
  far: [{ far: 100 }],
  planes: [{ near: 1, far: 100 }],
  pivot: [{ near: 1 }],
  format: FORMATS.map((format) => ({ format })),
  reversed: FORMATS.map((format) => ({ format })),
  logarithmic: FORMATS.map((format) => ({ format })),
  partitioned: [{ ratio: 100 }],
  'auto-bounds': [{}],
  'per-pixel': [{ strategy: 'logarithmic' }, { strategy: 'linear' }],
  'camera-relative': [{}],
  recentre: [{ by: [1, 0, 0], meshes: [] }],
  offset: [{ objects: [{ name, factor: -1, units: -1 }] }],
  'smaller-offset': [{ objects: [{ name, factor: 0, units: 0 }] }],
  move: [{ objects: [{ name, by: [0, 0, 1] }] }],
  grow: [{ objects: [{ name, by: 1 }] }],
  cull: [{ objects: [{ name }] }],
  remove: [{ objects: [{ name, copyOf: 'wall' }] }],
};
const CHANGES = Object.entries(SAMPLES).flatMap(([kind, all]) => all.map((own) => ({ kind, ...own }) as Change));

it.each(['three', 'babylon', 'playcanvas', 'cesium'] as const)(
  'each kind of change that has lines for %s has a case that runs them there',
  async (engine) => {
    const folder = folderWith({
      'sign.gltf': gltfOf([{ name, primitives: [quad(1, 1, 0)] }]),
      'model.json': { objects: [{ model: 'sign.gltf' }] },
      'shape.json': { objects: [{ name, shape: 'plane' }] },
    });
    const scenes = await Promise.all(
      ['model.json', 'shape.json'].map((file) => loadScene(join(folder, file), { engine })),
    );
    const printed = CHANGES.filter((change) =>
      scenes.some((scene) => canMake(engine, change, scene) && codeOf(engine, [change], scene).code.length > 0),
    ).map(remedyOf);
    const run = Object.values(CASES).flatMap(({ remedies, byHand }) =>
      (remedies[engine] ?? []).filter((remedy) => !byHand?.includes(remedy)),
    );
    expect(printed).toContain('move');
    expect(printed.filter((remedy) => !run.includes(remedy))).toEqual([]);
  },
);

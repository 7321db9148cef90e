import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { overlapsOf } from '../../src/advise/overlaps.js';
import { remedyLines } from '../../src/advise/summary.js';
import { cameraViews } from '../../src/formats/scene-file/views.js';
import { createScene, loadScene, render } from '../../src/index.js';
import * as cases from '../cases/scenes.js';
import { folderWith } from '../support/cli.js';
import { gltfOf, quad } from './models.js';
import { type Entry, facing, hills, pane, tiles } from './scenes.js';
import { adviceFor, changeOf, kindsOf, remediesOf } from './support.js';

const size = [320, 180];
const wall = pane('wall', 8, [0, 0, -10]);
const sign = pane('sign', 3, [0, 0, -10]);
/** How many pixels show an object, in each view. */
const shownOf = (file: unknown, name: string) =>
  cameraViews(createScene(file)).map(
    ({ scene }) => render(scene).objectIds.filter((id) => scene.objects[id - 1]?.name === name).length,
  );

describe('surfaces that weave', () => {
  const over = (objects: Entry[]) => ({ size, camera: { position: [10, 25, 60], target: [0, 0, 10] }, objects });
  const ground = hills('ground', [120, 120], [40, 40]);
  const road = hills('road', [8, 110], [2, 17]);

  it('are lifted until the whole road shows', () => {
    const advice = adviceFor(over([ground, road]));
    expect(kindsOf(advice)).toEqual(['weave']);
    expect(advice.causes[0].sentence).toMatch(/^road weaves through ground: the surfaces cross/);
    const [x, y, z] = changeOf(advice.fixes, 'move').objects[0].by;
    // A chord of 6.5 m sags 6.5^2 / 8 x 1.5 / 11^2 = 0.065 m under these hills.
    expect([x, z, y > 0.04, y <= 0.2]).toEqual([0, 0, true, true]);
    const [whole] = shownOf(over([ground, { ...road, position: [0, 0.3, 0] }]), 'road');
    expect(shownOf(advice.fixes[0].scene, 'road')[0] / whole).toBeCloseTo(1, 1);
  });

  it('lose the coarser, where they are two levels of detail', () => {
    const advice = adviceFor(over([hills('coarse', [120, 120], [15, 15]), ground]));
    expect(advice.causes[0].sentence).toContain('two meshes of one surface');
    expect(advice.fixes[0].title).toBe('Hide coarse where ground is drawn');
  });

  it('are named where no pixel happens to fight', () => {
    const advice = adviceFor(over([ground, road]), { arithmetic: 'float64', format: 'uint32', near: 10 });
    expect([advice.pixels.atRisk, advice.lookAlikes[0].name]).toEqual([0, 'weaving surfaces']);
  });
});

it('a sleeve grows, and shows from every side as a wider one does', () => {
  const cameras = [0, 1, 2, 3].map((turn) => ({
    name: `side ${turn}`,
    position: [Math.sin(turn * 1.57), 0.2, Math.cos(turn * 1.57)],
    target: [0, 0, 0],
  }));
  const dressed = (radius: number, views = cameras) => ({
    size,
    cameras: views,
    objects: [
      { name: 'arm', shape: 'cylinder', radius: 0.06, height: 0.6, cull: 'back' },
      { name: 'sleeve', shape: 'cylinder', radius, height: 0.25, cull: 'back' },
    ],
  });
  const { fixes } = adviceFor(dressed(0.06));
  expect(remediesOf(fixes)).toEqual(['offset', 'grow']);
  const wider = shownOf(dressed(0.0603), 'sleeve');
  for (const [view, shown] of shownOf(fixes[1].scene, 'sleeve').entries())
    expect(shown / wider[view]).toBeCloseTo(1, 1);
  // From one side, a move would look right.
  expect(remediesOf(adviceFor(dressed(0.06, cameras.slice(0, 1))).fixes)).toEqual(['offset', 'grow']);
});

it('an offset that is too weak is named, and strengthened', () => {
  const advice = adviceFor(facing([wall, { ...sign, polygonOffset: { units: -2 } }]));
  expect(kindsOf(advice)).toEqual(['offset-too-weak']);
  expect(advice.causes[0].sentence).toContain('offset of sign (factor 0, units -2) is too weak');
  expect(changeOf(advice.fixes, 'offset').objects[0].units).toBeLessThan(-2);
});

it.each(['three', 'bevy', 'cesium', 'godot'])(
  'offsets and moves in %s hold from as far as they say, four times at least',
  (engine) => {
    const at = (times: number) => ({ position: [0, 2 * times, 5 * times], target: [0, 0, 0] });
    const level = { rotation: [-90, 0, 0] };
    const { fixes } = adviceFor(
      { size, camera: at(1), objects: [pane('floor', 6, [0, 0, 0], level), pane('mat', 3, [0, 0, 0], level)] },
      { engine },
    );
    expect(fixes).not.toEqual([]);
    for (const { scene, holds } of fixes) {
      expect(holds?.times).toBeGreaterThanOrEqual(4);
      for (const times of [2, 4, holds?.times ?? 0]) {
        const { report } = render(createScene({ ...scene, camera: at(times) }));
        expect([report.pixels.atRisk, report.pixels.covered > 0]).toEqual([0, true]);
      }
    }
  },
);

it.each(['plane', 'box'] as const)(
  '144 overlapping tiles (%s) need four offsets at most, and can be moved',
  (shape) => {
    const { fixes } = adviceFor(tiles(12, shape));
    expect(remediesOf(fixes)).toEqual(['offset', 'move']);
    // A tile meets at most four that come before it.
    expect(new Set(changeOf(fixes, 'offset').objects.map(({ units }) => units)).size).toBeLessThanOrEqual(4);
  },
);

describe('a change that nearly works', () => {
  it('leads, and is not said to fail', () => {
    const twin = [-0.1, -0.1, -9, 0.1, -0.1, -9, 0, 0.1, -9];
    const advice = adviceFor(
      facing([wall, { ...sign, size: 7 } as Entry, { name: 'speck', positions: [...twin, ...twin] }]),
    );
    expect(advice.closest?.pixels).toMatchObject({ visible: 0, atRisk: expect.toSatisfy((count) => count > 0) });
    expect(remedyLines(advice)[1]).toMatch(/^This ends all visible fighting/);
  });

  it('comes before the full fixes where it is culling', () => {
    // Culling parts the two sides of the board, but not the two front faces of the patch, which are 0.05 m apart.
    const board = { name: 'board', shape: 'box', size: [60, 20, 0.1], position: [0, 0, -600] } as Entry;
    const positions = [-600, -600.05].flatMap((z) => [0, 14, z, 4, 14, z, 0, 18, z]);
    const advice = adviceFor(facing([board, { name: 'patch', positions }], { size, camera: { fov: 5, far: 2000 } }));
    expect(remediesOf(advice.nearFixes)).toContain('cull');
    expect(remediesOf(advice.noHelp)).not.toContain('cull');
    expect(remedyLines(advice).join('\n')).toMatch(/^\nThis ends .*\n +- Cull[\s\S]*\nFixes/);
  });
});

it('a small fight that shows ranks above a large one that does not', () => {
  const grey = { color: '#888' };
  const unseen = [pane('left', 6, [-4, 0, -10], grey), pane('patch', 5, [-4, 0, -10], grey)];
  const { causes } = adviceFor(
    facing([...unseen, pane('right', 3, [4, 0, -10], grey), pane('dot', 1, [4, 0, -10], { color: '#f00' })]),
  );
  expect(causes.map(({ front, back }) => [front, back].sort().join())).toEqual(['dot,right', 'left,patch']);
});

it('an object with no name is told by its colour, its size and its place', () => {
  const { causes } = adviceFor(
    facing([wall, { shape: 'plane', size: [3, 1], position: [1, 0, -10], color: '#cc3333' } as Entry]),
  );
  expect(causes[0].sentence).toContain(
    'plane has no name: it is red (#cc3333), 3 x 1 x 0 m in size, with its centre at (1, 0, -10).',
  );
  expect(causes[0].sentence).not.toContain('wall has no name');
});

it("a captured draw's number is no name", () => {
  const { causes } = adviceFor(facing([wall, { ...sign, name: 'draw 7 (red, at 80 45)' }]));
  expect(causes[0].sentence).toMatch(/has no name: it is .* 3 x 3 x 0 m in size/);
});

it('each fix that writes depth per pixel, and no other, carries the warning on multisampling', () => {
  const fixes = [cases.nearTooSmall(), cases.cellarUnderGround()].flatMap(
    (file) => adviceFor(file, { size: [160, 90] }).fixes,
  );
  expect(remediesOf(fixes.filter(({ caveat }) => caveat?.includes('multisampling')))).toEqual([
    'logarithmic',
    'per-pixel',
  ]);
});

describe('the likeliest look-alike', () => {
  const first = (file: unknown) => adviceFor(file).lookAlikes[0];
  const box = (name: string, side: number, more = {}) =>
    ({ name, shape: 'box', size: side, position: [0, 0, -5], ...more }) as Entry;

  it('is the sort order, for two blended objects with one centre', () => {
    const glass = { opacity: 0.5, cull: 'back' };
    expect(first(facing([box('outer', 2, glass), box('inner', 1, glass)]))).toMatchObject({
      name: 'sort order',
      sentence: expect.stringContaining('one centre'),
    });
    expect(first(facing([box('left', 1, glass), box('right', 1, { ...glass, position: [2, 0, -5] })])).found).toBe(
      false,
    );
  });

  it('is jitter, 8,200 km from the origin', () => {
    const positions = [-5, -5, 0, 5, -5, 0, 0, 5, 0].map((value, at) => (at % 3 === 0 ? value + 8.2e6 : value));
    const file = {
      size,
      camera: { position: [8.2e6, 0, 25], target: [8.2e6, 0, 0] },
      objects: [{ name: 'roof', positions }],
    };
    // Between 2^22 and 2^23, float32 values are 2^-1 apart.
    expect(first(file)).toMatchObject({ name: 'jitter', sentence: expect.stringContaining('0.5 m apart') });
  });

  it('is multisampling, under logarithmic depth', () => {
    expect(first(facing([wall], { depth: { strategy: 'logarithmic' } })).name).toBe('multisampling');
  });
});

it('a large model that is full of overlaps is scanned in a small part only', async () => {
  const primitives = [0, 1].map((material) => [quad(1.5, 1, material)]);
  const nodes = Array.from({ length: 2100 }, (_, at) => ({ primitives: primitives[at % 2], translation: [at, 0, 0] }));
  const scene = await loadScene(join(folderWith({ 'row.gltf': gltfOf(nodes) }), 'row.gltf'));
  // Only neighbours overlap, each two by 0.5 x 1.
  const { isSample, count, spots } = overlapsOf(scene, 'zfight fix row.gltf') ?? {};
  expect([isSample, count, spots?.[0].area]).toEqual([true, expect.toSatisfy((own) => own < 100), 0.5]);
});

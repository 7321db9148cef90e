import { describe, expect, it } from 'vitest';
import { cameraViews } from '../../src/formats/scene-file/views.js';
import { createScene, render } from '../../src/index.js';
import { type Entry, facing, pane } from './scenes.js';
import { adviceFor, changeOf, kindsOf, remediesOf } from './support.js';

const wall = pane('wall', 8, [0, 0, -10]);
const sign = pane('sign', 3, [0, 0, -10]);
const TURNED = { rotation: [0, 180, 0] };
const QUAD = [-1, -1, -5, 1, -1, -5, 1, 1, -5, -1, 1, -5];
const shownIn = (file: unknown) => {
  const scene = createScene(file);
  return [...new Set(render(scene).objectIds)]
    .filter(Boolean)
    .map((id) => scene.objects[id - 1].name)
    .sort();
};

describe('duplicates', () => {
  it('are all removed but one, however they are cut into triangles', () => {
    const advice = adviceFor(
      facing([
        wall,
        { ...wall, name: 'copy', segments: 3 } as Entry,
        { ...wall, name: 'third' },
        pane('post', 1, [0, 0, -5]),
      ]),
    );
    expect(kindsOf(advice)).toEqual(['duplicate']);
    expect(advice.fixes[0].title).toBe('Remove the duplicates copy and third');
    expect(shownIn(advice.fixes[0].scene)).toEqual(['post', 'wall']);
  });

  it('are removed though their outlines snap to other pixels', () => {
    const turned = { ...wall, rotation: [20, 30, 10] } as Entry;
    const { fixes } = adviceFor(facing([turned, { ...turned, name: 'copy', segments: 7 } as Entry]), {
      subpixelBits: 3,
    });
    expect(remediesOf(fixes)).toEqual(['remove']);
  });

  it('inside one mesh have no fix, and are said to remain', () => {
    const advice = adviceFor(facing([{ name: 'mesh', positions: QUAD, indices: [0, 1, 2, 1, 2, 0] }]));
    expect(advice.fixes).toEqual([]);
    expect(advice.closest).toBeUndefined();
    expect(advice.remains.map(({ sentence }) => sentence)).toEqual([
      expect.stringContaining('mesh holds the same triangle twice'),
    ]);
  });
});

describe('culling', () => {
  it('hides one of two faces that lie back to back', () => {
    const advice = adviceFor(facing([pane('reverse', 8, [0, 0, -10], TURNED), wall]));
    expect(kindsOf(advice)).toEqual(['back-to-back']);
    expect(remediesOf(advice.fixes)).toEqual(['cull']);
    expect(shownIn(advice.fixes[0].scene)).toEqual(['wall']);
  });

  it('hides the far side of a thin box', () => {
    const advice = adviceFor(facing([{ name: 'board', shape: 'box', size: [80, 60, 0.001], position: [0, 0, -100] }]));
    expect(kindsOf(advice)).toEqual(['back-to-back']);
    expect(remediesOf(advice.fixes)).toContain('cull');
  });

  it('is refused where it would open a hole, even with something behind to fill it', () => {
    const oneSided = QUAD.map((value, at) => (at % 3 === 0 ? value + 2.5 : value));
    const mesh = { name: 'mesh', positions: [...QUAD, ...oneSided], indices: [0, 1, 2, 0, 2, 1, 4, 6, 5] };
    const advice = adviceFor(facing([mesh, pane('backdrop', 100, [0, 0, -20])]));
    expect(advice.fixes).toEqual([]);
    const culled = advice.noHelp.find(({ changes }) => changes[0].kind === 'cull');
    expect(culled?.pixels).toMatchObject({ atRisk: 0, covered: advice.pixels.covered });
    expect(culled?.reason).toMatch(/^changes what shows at \d+ pixels$/);
  });

  it.each(['less', 'less-equal'])('never erases a marking that is wound the wrong way (%s)', (compare) => {
    const { fixes } = adviceFor(facing([wall, pane('sign', 3, [0, 0, -10], TURNED)]), { compare });
    expect(remediesOf(fixes)).toEqual(['offset', 'move']);
    for (const { scene } of fixes) expect(shownIn(scene)).toEqual(['sign', 'wall']);
  });
});

describe('offsets and moves', () => {
  it('stack three layers in one plane, smallest on top', () => {
    const { fixes } = adviceFor(facing([pane('letter', 1, [0, 0, -10]), wall, sign]));
    expect(remediesOf(fixes)).toEqual(['offset', 'move']);
    for (const { scene } of fixes) expect(shownIn(scene)).toEqual(['letter', 'sign', 'wall']);
  });

  it('do not bury a layer that an offset had already settled', () => {
    const letter = pane('letter', 1, [0, 0, -10], { polygonOffset: { units: -30 } });
    const { fixes } = adviceFor(facing([wall, sign, letter]));
    expect(fixes).not.toEqual([]);
    for (const { scene } of fixes) expect(shownIn(scene)).toEqual(['letter', 'sign', 'wall']);
  });

  it('are the least round values that pass from four times as far', () => {
    const { fixes } = adviceFor(facing([wall, sign]));
    const atRisk = (more: object) => render(createScene(facing([wall, { ...sign, ...more }]))).report.pixels.atRisk;
    // Face on, the gap must outlast one step and a rounding of three steps on each face.
    expect(changeOf(fixes, 'offset').objects).toEqual([{ name: 'sign', factor: -1, units: -8 }]);
    expect(atRisk({ polygonOffset: { factor: -1, units: -6 } })).toBeGreaterThan(0);
    // Seven steps at 40 m are 7 x 1600 / (0.1 x 2^24) = 6.7 mm.
    expect(changeOf(fixes, 'move').objects).toEqual([{ name: 'sign', by: [0, 0, 0.01] }]);
    const halfAsFar = facing([wall, { ...sign, position: [0, 0, -9.995] }], { camera: { position: [0, 0, 30] } });
    expect(render(createScene(halfAsFar)).report.pixels.atRisk).toBeGreaterThan(0);
  });
});

describe('two causes', () => {
  const far = [pane('cliff', 300, [0, 0, -400]), pane('banner', 100, [250 / 4, 0, -399.9])];
  const near = [pane('wall', 4, [-5, 0, -10]), pane('sign', 2, [-5, 0, -10])];

  it('get a combined fix, and neither half is offered alone', () => {
    const advice = adviceFor(facing([...far, ...near]));
    expect(kindsOf(advice)).toEqual(['coplanar', 'precision']);
    expect(remediesOf(advice.fixes)[0]).toBe('near+offset');
    expect(remediesOf(advice.fixes)).toContain('logarithmic+move');
    for (const { changes } of advice.fixes) expect(['offset', 'move']).toContain(changes.at(-1)?.kind);
  });

  it('of which one has no remedy get the closest changes, and what remains', () => {
    const advice = adviceFor(
      facing([
        ...far,
        {
          name: 'mesh',
          positions: QUAD.map((value, at) => (at % 3 === 2 ? value : value / 8)),
          indices: [0, 1, 2, 0, 1, 3],
        },
      ]),
    );
    expect(advice.fixes).toEqual([]);
    expect(advice.closest?.changes[0].kind).toBe('near');
    expect(advice.remains).toMatchObject([{ kind: 'coplanar', front: 'mesh', atRisk: advice.closest?.pixels.atRisk }]);
    expect(render(createScene(advice.closest?.scene)).report.pixels).toEqual(advice.closest?.pixels);
  });
});

describe('cameras', () => {
  // In 16 bits, a step at 100 m is under the 0.4 m gap from near 0.38 on.
  const distant = [pane('wall', 80, [0, 0, -100]), pane('sign', 30, [0, 0, -99.6])];
  const depth = { format: 'uint16' } as const;

  it('pivot only where a collision sphere bounds the move, and the near plane stays inside it', () => {
    // A radius of 0.5 allows near 0.32 with the eye at its centre, and 0.425 with the pivot.
    const { fixes } = adviceFor(facing(distant, { depth, camera: { collisionRadius: 0.5 } }));
    expect(fixes[0].changes).toEqual([{ kind: 'pivot', near: 0.425 }]);
    expect(remediesOf(fixes)).not.toContain('near');
    expect(remediesOf(adviceFor(facing(distant, { depth })).fixes)).not.toContain('pivot');
  });

  it('all get the near plane, named ones and path frames too, but none has its own lowered', () => {
    const cameras = [
      { name: 'own', position: [1, 0, 0], target: [1, 0, -1], near: 0.01 },
      { name: 'high', position: [2, 0, 0], target: [2, 0, -1], near: 9 },
    ];
    const path = { frames: 3, keys: [{ near: 0.05 }, { position: [0, 0, 4] }] };
    const advice = adviceFor(facing(distant, { depth, cameras, path }));
    expect(advice.views).toEqual(['default', 'own', 'high', 'frame-1', 'frame-2', 'frame-3']);
    expect(cameraViews(createScene(advice.fixes[0].scene)).map(({ scene }) => scene.camera.near)).toEqual([
      0.5, 0.5, 9, 0.5, 0.5, 0.5,
    ]);
  });

  it('that fight nowhere still forbid a near plane that clips them', () => {
    const cameras = [{ name: 'behind', position: [0, 0, 0], target: [0, 0, 1] }];
    const { fixes } = adviceFor(facing([...distant, pane('seat', 0.1, [0, 0, 0.2])], { depth, cameras }));
    expect(fixes).not.toEqual([]);
    expect(remediesOf(fixes)).not.toContain('near');
  });

  it('that frame the scene stay where they were when an object moves', () => {
    const file = { size: [160, 90], objects: [wall, sign] };
    const moved = adviceFor(file).fixes.find(({ changes }) => changes[0].kind === 'move');
    expect(createScene(moved?.scene).camera).toEqual(createScene(file).camera);
  });

  it('keep hidden what their far plane hid', () => {
    const advice = adviceFor(facing([...distant, pane('beyond', 900, [0, 0, -300])], { depth, camera: { far: 200 } }));
    expect(remediesOf(advice.fixes)).not.toContain('auto-bounds');
    expect(advice.noHelp.find(({ changes }) => changes[0].kind === 'auto-bounds')?.reason).toContain(
      'changes what shows',
    );
  });
});

it('a mesh whose own vertices are far from the origin is restated about itself', () => {
  const quad = (name: string, half: number, z: number) => ({
    name,
    positions: QUAD.map((value, at) => [5e5 + half * value, half * value, z][at % 3]),
    indices: [0, 1, 2, 0, 2, 3],
  });
  const camera = { position: [5e5, 0, 4e6 + 5], target: [5e5, 0, 4e6], near: 1 };
  const advice = adviceFor(facing([quad('wall', 2, 4e6), quad('sign', 1, 4e6 + 0.01)], { camera }));
  expect(kindsOf(advice)).toEqual(['far-from-origin']);
  expect(advice.causes[0].sentence).toMatch(/^sign is 0.01 m in front of wall/);
  expect(remediesOf(advice.fixes)).toEqual(['recentre']);
  expect(shownIn(advice.fixes[0].scene)).toEqual(['sign', 'wall']);
});

it('a near object behind a far one is blamed on the split range', () => {
  const objects = [pane('hill', 8, [0, 0, -10], { range: 'far' }), pane('plane', 3, [0, 0, -20], { range: 'near' })];
  const advice = adviceFor(facing(objects), { strategy: { name: 'split-range', boundary: 15 } });
  expect(kindsOf(advice)).toEqual(['split-range']);
  expect(shownIn(advice.fixes[0].scene)).toEqual(['hill']);
});

it('a fixed scene drops the budgets that demand a fight, and keeps the rest', () => {
  const { fixes } = adviceFor(
    facing([wall, sign], { expect: { minFighting: 1, minCoplanar: 1, minCovered: 5, maxClipped: 0 } }),
  );
  expect(fixes[0].scene.expect).toEqual({ minCovered: 5, maxClipped: 0 });
});

it('a fix may bring back a surface that was lost in the cleared buffer', () => {
  const file = facing([pane('wall', 300, [0, 0, -400]), pane('sign', 100, [0, 0, -399])], {
    camera: { near: 0.001 },
    depth: { format: 'uint16' },
  });
  expect(shownIn(file)).toEqual([]);
  const { fixes } = adviceFor(file);
  expect(remediesOf(fixes)[0]).toBe('near');
  for (const { scene } of fixes) expect(shownIn(scene)).toEqual(['sign', 'wall']);
});

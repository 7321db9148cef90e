import { expect, test } from 'vitest';
import { createScene, probe, render } from '../../../src/index.js';

const ALL = 64;
const at = (name, distance, extra = {}) => ({
  name,
  shape: 'plane',
  size: 4,
  position: [0, 0, -distance],
  color: '#808080',
  ...extra,
});

/** An orthographic view in which one step of 8 bits is one unit of distance. */
function sceneOf(objects, extra = {}) {
  const camera = { position: [0, 0, 0], target: [0, 0, -1], height: 2, near: 0, far: 255 };
  return createScene({ size: [8, 8], camera, objects, ...extra, depth: { format: 'uint8', ...extra.depth } });
}
const reportOf = (...args) => render(sceneOf(...args)).report;

test.each([
  ['share a code', 10.4, { fighting: ALL, wrong: ALL, atRisk: ALL }],
  ['are under a step apart with different codes', 10.9, { fighting: 0, wrong: 0, atRisk: ALL }],
  ['are over a step apart', 11.1, { fighting: 0, atRisk: 0 }],
])('surfaces that %s', (_, distance, pixels) => {
  expect(reportOf([at('wall', distance), at('sign', 10)]).pixels).toMatchObject(pixels);
});

test('a tie that the right surface wins by draw order fights, but is not wrong', () => {
  expect(reportOf([at('sign', 10), at('wall', 10.4)]).pixels).toMatchObject({ fighting: ALL, wrong: 0 });
  expect(reportOf([at('sign', 10), at('wall', 10.4)], { depth: { compare: 'less-equal' } }).pixels.wrong).toBe(ALL);
});

test('a pair names the intended surface first, with the gap and distance at its pixel', () => {
  const [pair] = reportOf([at('far', 10.45), at('wall', 10.25), at('sign', 10)]).pairs;
  expect(pair).toMatchObject({ front: 'sign', back: 'wall', fighting: ALL, cause: 'tie', gap: 0.25, distance: 10 });
});

test.each([
  ['#848484', 0],
  ['#808580', ALL],
])('a contender coloured %s behind #808080 is visible on %i pixels', (color, visible) => {
  expect(reportOf([at('wall', 10.4, { color }), at('sign', 10)]).pixels.visible).toBe(visible);
});

test.each([
  [4, 0],
  [6, ALL],
])('a contender of the same colour turned by %i degrees is visible on %i pixels', (degrees, visible) => {
  expect(reportOf([at('wall', 10.3, { rotation: [0, degrees, 0] }), at('sign', 10)]).pixels.visible).toBe(visible);
});

test('of coplanar faces, the one that its offset pulls forward is intended', () => {
  const pulled = (units) => reportOf([at('road', 10), at('paint', 10, { polygonOffset: { units } })]);
  expect(pulled(-2).pixels).toMatchObject({ fighting: 0, atRisk: 0 });
  expect(pulled(-0.2)).toMatchObject({
    pixels: { wrong: ALL },
    causes: { coplanar: ALL },
    pairs: [{ front: 'paint' }],
  });
});

test.each([
  [-25, 0, ALL],
  [-19, 0, 0],
  [-45, -30, 0],
])(
  '40 steps behind, offset by %i units against %i, a surface is at risk on %i pixels: a unit may be two steps',
  (own, wall, atRisk) => {
    const objects = [
      at('wall', 100, { polygonOffset: { units: wall } }),
      at('marker', 140, { polygonOffset: { units: own } }),
    ];
    expect(reportOf(objects).pixels).toMatchObject({ fighting: 0, atRisk });
  },
);

test('an offset that pulls a hidden surface through is an inversion', () => {
  const report = reportOf([at('wall', 10), at('marker', 50, { polygonOffset: { units: -100 } })]);
  expect(report).toMatchObject({
    pixels: { wrong: ALL },
    causes: { inversion: ALL },
    pairs: [{ front: 'wall', gap: 40 }],
  });
});

test.each([
  ['well in front', 5, 'less', { fighting: 0, atRisk: 0 }],
  ['well behind', 15, 'less', { fighting: 0, atRisk: 0 }],
  ['just in front, and failing', 9.8, 'less', { fighting: ALL, wrong: ALL }],
  ['just in front, and passing by the tie', 9.8, 'less-equal', { fighting: ALL, wrong: 0 }],
  ['just behind, and passing', 10.2, 'less-equal', { fighting: ALL, wrong: ALL }],
  ['within a step in front', 9.2, 'less', { fighting: 0, atRisk: ALL }],
])('glass %s is held against the wall alone', (_, distance, compare, pixels) => {
  const { report, objectIds } = render(
    sceneOf([at('wall', 10), at('glass', distance, { opacity: 0.5 })], { depth: { compare } }),
  );
  expect(report.pixels).toMatchObject(pixels);
  expect(objectIds[0]).toBe(1);
});

test('two blended surfaces never fight each other, and do not hide a fight behind them', () => {
  const glass = [at('inner', 5, { opacity: 0.5 }), at('outer', 5, { opacity: 0.5 })];
  expect(reportOf(glass).pixels).toMatchObject({ covered: ALL, atRisk: 0 });
  expect(reportOf([at('wall', 10), at('sign', 10), ...glass]).pairs).toMatchObject([
    { front: 'wall', back: 'sign', fighting: ALL },
  ]);
});

test('a surface that skips the depth test shows, and never fights', () => {
  const { report, objectIds } = render(sceneOf([at('wall', 10), at('label', 10, { depthTest: false })]));
  expect([report.pixels.atRisk, objectIds[0]]).toEqual([0, 2]);
});

test('an ignored pair counts for nothing, and does not hide the next contender', () => {
  const objects = [at('sign', 10), at('wall', 10.1), at('pipe', 10.3)];
  expect(reportOf(objects.slice(0, 2), { ignore: [['wall', 'sign']] }).pixels.atRisk).toBe(0);
  expect(reportOf(objects, { ignore: [['wall', 'sign']] }).pairs).toMatchObject([{ front: 'sign', back: 'pipe' }]);
});

test.each([
  ['before the near plane, over a drawn one', [at('a', -3), at('b', 10)], ALL],
  ['beyond the far plane', [at('a', 300)], ALL],
  ['beyond the far plane, but hidden', [at('a', 300), at('b', 10)], 0],
  ['before the near plane, but culled', [at('a', -3, { cull: 'front' })], 0],
  ['exactly on the near plane', [at('a', 0)], 0],
])('a surface %s clips %i pixels', (_, objects, clipped) => {
  expect(reportOf(objects).pixels.clipped).toBe(clipped);
});

test('in perspective, a surface behind the eye is not clipped', () => {
  const camera = { position: [0, 0, 0], target: [0, 0, -1], near: 1, far: 10 };
  expect([-0.5, 0.5].map((distance) => reportOf([at('a', distance)], { camera }).pixels.clipped)).toEqual([0, ALL]);
});

test('probe lists fragments in draw order, with their codes, tests and gaps', () => {
  expect(probe(sceneOf([at('back', 20), at('wall', 10.25), at('sign', 10)]), 1, 2)).toMatchObject({
    verdict: 'fighting',
    cause: 'tie',
    shown: 'wall',
    intended: 'sign',
    fragments: [
      { object: 'back', distance: 20, code: 20, passed: true, steps: 10, verdict: 'clear' },
      { object: 'wall', distance: 10.25, code: 10, passed: true, steps: 0.25, verdict: 'rival' },
      { object: 'sign', distance: 10, code: 10, passed: false, steps: 0, verdict: 'intended' },
    ],
  });
  expect(() => probe(sceneOf([at('wall', 10)]), 8, 0)).toThrow(/not in the 8x8 image.*X from 0 to 7/);
});

test('triangles of no area, which exporters leave along edges, never fight the wall that they lie on', () => {
  const onWall = (x, y) => [x, y, -5 + 0.3 * x + 0.2 * y];
  const lines = Array.from({ length: 1200 }, (_, index) =>
    [0, 1, 0.37].flatMap((along) => onWall(-1 + 2 * along, index / 600 - 1 + 0.3 * along)),
  );
  const scene = createScene({
    camera: { position: [0.3, 0.2, 0], target: [0, 0, -5], near: 1, far: 10 },
    objects: [
      { positions: [...onWall(-9, -9), ...onWall(9, -9), ...onWall(0, 9)] },
      { positions: lines.flat(), color: '#ff0000' },
    ],
  });
  const { pixels } = render(scene).report;
  expect(pixels.seam).toBeGreaterThan(20);
  expect(pixels.visible).toBe(0);
});

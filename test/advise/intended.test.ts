import { expect, it } from 'vitest';
import { countAltered, intendedPicture } from '../../src/advise/intended.js';
import { createScene } from '../../src/index.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import { type Entry, facing, pane } from './scenes.js';

const renderer = new Renderer();
/** Ten pixels to a unit, so a pane of size 2 is 400 pixels. */
const drawn = (objects: Entry[], camera = {}) =>
  renderer.analyse(createScene(facing(objects, { camera: { height: 9, ...camera } })));
const altered = (before: Entry[], after: Entry[], camera = {}) =>
  countAltered(intendedPicture(drawn(before)), drawn(after, camera));

const wall = pane('wall', 8, [0, 0, -10]);
const sign = (z: number, more = {}) => pane('sign', 2, [0, 0, z], more);

it.each([
  ['an object that comes through another', [wall, sign(-10.1)], [wall, sign(-9.9)]],
  [
    'a finely cut object that comes through another',
    [wall, sign(-10.1, { segments: 70 })],
    [wall, sign(-9.9, { segments: 70, position: [0.03, 0, -9.9] })],
  ],
  ['an object that sinks into another', [wall, sign(-9.9)], [wall, sign(-10.1)]],
  ['an object that is hidden', [sign(-9), wall], [sign(-9, { hidden: true }), wall]],
  ['an object that is culled', [wall, sign(-9)], [wall, sign(-9, { cull: 'front' })]],
  ['glass that is culled', [wall, sign(-9, { opacity: 0.5 })], [wall, sign(-9, { opacity: 0.5, cull: 'front' })]],
  ['a wall pulled over its marking', [sign(-10), wall], [sign(-10), { ...wall, polygonOffset: { units: -50 } }]],
])('%s alters its 400 pixels, but for those on a triangle edge', (_, before, after) => {
  const count = altered(before, after);
  expect(count).toBeGreaterThanOrEqual(380);
  expect(count).toBeLessThanOrEqual(400);
});

it('a far plane that cuts an object away alters its pixels', () => {
  expect(altered([sign(-20)], [sign(-20)], { far: 15 })).toBeGreaterThanOrEqual(380);
});

it.each([
  ['a marking that comes out on top of its wall', [wall, sign(-10)], [wall, sign(-9.99)]],
  [
    'a hidden duplicate, which renumbers what follows',
    [{ ...wall, name: 'copy' }, wall, sign(-9)],
    [{ ...wall, name: 'copy', hidden: true }, wall, sign(-9)],
  ],
  ['an outline that shifts with its object', [wall, sign(-9)], [wall, sign(-9, { position: [0.1, 0, -9] })]],
])('%s alters nothing', (_, before, after) => {
  expect(altered(before, after)).toBe(0);
});

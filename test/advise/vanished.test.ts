import { expect, it } from 'vitest';
import { compare, createScene, render } from '../../src/index.js';
import { type Entry, facing, pane } from './scenes.js';
import { adviceFor, kindsOf, remediesOf } from './support.js';

// With near 0.1, a 24-bit buffer gives the cleared code to everything beyond 0.1 x 2^25 = 3,400 km.
const far = (...objects: Entry[]) => facing(objects, { camera: { far: 1e9 } });
const planet = { name: 'planet', shape: 'sphere', radius: 3e6, position: [0, 0, -1e7] } as Entry;
const sheet = (name: string, more = {}) => pane(name, 4e6, [0, 0, -1e7], more);
const shownPixels = (file: unknown) => render(createScene(file)).objectIds.filter(Boolean).length;

it.each([
  ['a sphere', planet],
  ['a thin board', { name: 'board', shape: 'box', size: [4e6, 4e6, 1e4], position: [0, 0, -1e7] } as Entry],
])('%s that is lost in the cleared buffer lacks precision, and every fix draws it', (_, object) => {
  expect(shownPixels(far(object))).toBe(0);
  const advice = adviceFor(far(object));
  expect(kindsOf(advice)).toEqual(['precision']);
  expect(advice.causes[0].sentence).toContain('cleared buffer');
  expect(remediesOf(advice.fixes)[0]).toBe('near');
  for (const { scene, pixels } of advice.fixes) expect(shownPixels(scene)).toBe(pixels.covered);
});

it.each([
  ['remove', sheet('copy')],
  ['cull', sheet('reverse', { rotation: [0, 180, 0] })],
])('%s is no fix alone where the face that stays is lost in the cleared buffer', (remedy, other) => {
  const { fixes } = adviceFor(far(sheet('wall'), other));
  expect(remediesOf(fixes)[0]).toBe(`${remedy}+near`);
  for (const { scene, pixels } of fixes) expect(shownPixels(scene)).toBe(pixels.covered);
});

it('the two sides of a solid are not back to back', () => {
  const ball = { name: 'ball', shape: 'box', size: 300, position: [0, 0, -2000] } as Entry;
  const file = facing([ball], { camera: { far: 1e5 }, depth: { format: 'uint16' } });
  expect(shownPixels(file)).toBeGreaterThan(0);
  expect(kindsOf(adviceFor(file))).toEqual(['precision']);
});

it('a comparison counts the pixels that a cell loses to the cleared buffer', () => {
  const { cells } = compare(createScene(far(sheet('wall'))), {
    strategies: ['standard', 'logarithmic'],
    formats: ['uint24'],
  });
  // 0.4 of the distance, in a view 90 pixels and 2 tan 30 high, is 31.2 pixels: 32 centres each way.
  expect(cells).toMatchObject([{ pixels: { atRisk: 0 }, vanished: 32 * 32 }, { vanished: 0 }]);
});

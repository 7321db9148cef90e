import { expect, test } from 'vitest';
import { viewsOf } from '../../src/check/views.js';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { directions } from '../../src/formats/scene-file/directions.js';
import { signScene } from './scenes.js';

const bare = (more = {}) => ({ ...createScene({ objects: [{ shape: 'box' }], ...more }), bare: true });
const namesOf = (views) => views.map(({ name }) => name);

test('a bare model is seen from the 6 faces and 8 corners of a cube, each under its own name', () => {
  const sides = Object.fromEntries(
    viewsOf(bare()).map(({ name, scene: { camera } }) => [
      name,
      camera.position.map((value, axis) => Math.sign(Math.round(100 * (value - camera.target[axis]))) + 0),
    ]),
  );
  expect(new Set(Object.values(sides).map(String)).size).toBe(14);
  expect(sides).toMatchObject({
    'from-front': [0, 0, 1],
    'from-top': [0, 1, 0],
    'from-bottom-back-left': [-1, -1, -1],
  });
});

test.each([2, 6, 30, 200])(
  'no two of %i directions are closer than 80%% of the side of an equal share of the sphere',
  (count) => {
    const points = directions(count).map(({ from }) => from);
    const gaps = points.flatMap((a, index) =>
      points.slice(index + 1).map((b) => Math.acos(a[0] * b[0] + a[1] * b[1] + a[2] * b[2])),
    );
    expect(points).toHaveLength(count);
    expect(Math.min(...gaps)).toBeGreaterThan(0.8 * Math.sqrt((4 * Math.PI) / count));
  },
);

test('a scene is seen through its own cameras, and a model through a camera that was placed', () => {
  const scene = createScene(signScene({ cameras: { close: { position: [0, 0, 3] } } }));
  expect(namesOf(viewsOf(scene, { views: 5 }))).toEqual(['default', 'close']);
  expect(namesOf(viewsOf(bare({ camera: { position: [0, 0, 3] } })))).toEqual(['default']);
});

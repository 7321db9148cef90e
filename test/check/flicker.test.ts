import fc from 'fast-check';
import { Matrix4, OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { analyseFlicker, flickerFrame } from '../../src/render/pipeline/flicker.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';

const renderer = new Renderer();
const SIZE = [200, 100];
/** A pixel is 0.1 wide, and a 16-bit step is 0.01 deep. */
const ORTHOGRAPHIC = { position: [0, 0, 50], target: [0, 0, 0], height: 10, near: 0, far: 655.35 };
/** At the origin, a pixel is 0.1 wide and a 16-bit step is 10^2 / (0.15 2^16) = 0.01 deep. */
const PERSPECTIVE = { position: [0, 0, 10], target: [0, 0, 0], fov: 53.13, near: 0.15, far: 1000 };
const CAMERAS = [
  ['orthographic', ORTHOGRAPHIC],
  ['perspective', PERSPECTIVE],
];

const plane = (name, size, z, more = {}) => ({ name, shape: 'plane', size, position: [0, 0, z], ...more });
const sceneOf = (camera, objects) => createScene({ size: SIZE, camera, depth: { format: 'uint16' }, objects });
const countsOf = (camera, objects, frames = 16) => analyseFlicker(renderer, sceneOf(camera, objects), frames);

/** From the world to clip space, by three.js. */
function projectionOf({ camera, size: [width, height] }) {
  const [aspect, half] = [width / height, camera.height / 2];
  const lens = camera.height
    ? new OrthographicCamera(-half * aspect, half * aspect, half, -half, camera.near, camera.far)
    : new PerspectiveCamera(camera.fov, aspect, camera.near, camera.far);
  lens.position.set(...camera.position);
  lens.up.set(...camera.up);
  lens.lookAt(...camera.target);
  lens.updateMatrixWorld();
  return new Matrix4().multiplyMatrices(lens.projectionMatrix, lens.matrixWorldInverse);
}

test('nothing in view moves by a whole pixel, at any depth, lens or pose, and the planes stay', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const lenses = fc.oneof(fc.record({ fov: between(1, 160) }), fc.record({ height: between(0.1, 100) }));
  const poses = fc.constantFrom([3, 2, 5], [0, 0, 1], [1e-6, 8, 0], [-400, 1, 90]);
  const sizes = fc.constantFrom([200, 100], [64, 900], [4000, 20]);
  const property = fc.property(lenses, poses, sizes, between(-0.99, 0.99), (lens, position, size, depth) => {
    const camera = { ...lens, position, target: [0, 0, 0], near: 0.5, far: 5000 };
    const toWorld = projectionOf(createScene({ size, camera, objects: [] })).invert();
    const points = [depth, 0.999].flatMap((z) =>
      [
        [-1, -1],
        [1, 1],
        [1, -1],
        [-1, 1],
        [0, 0],
        [1, 0],
      ].map(([x, y]) => new Vector3(x, y, z).applyMatrix4(toWorld)),
    );
    const positions = points.flatMap((point) => point.toArray());
    const scene = createScene({ size, camera, objects: [{ positions, indices: [...points.keys()] }] });
    const last = flickerFrame(scene, 7, 8);
    const shifts = points.map((point) => {
      const [from, to] = [scene, last].map((frame) => point.clone().applyMatrix4(projectionOf(frame)));
      return Math.hypot(((to.x - from.x) * size[0]) / 2, ((to.y - from.y) * size[1]) / 2);
    });
    expect(Math.max(...shifts)).toBeLessThan(1);
    expect(Math.max(...shifts)).toBeGreaterThan(0.3);
    expect([last.camera.near, last.camera.far]).toEqual([0.5, 5000]);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test.each(CAMERAS)('a face-on sign half a step off its wall flickers all over: %s', (_, camera) => {
  const { pixels, pairs } = countsOf(camera, [plane('wall', [8, 8], 0), plane('sign', [4, 4], 0.005)]);
  // 40 by 40 pixels, less any that its edge crosses.
  expect(pixels.flicker).toBeGreaterThanOrEqual(38 * 38);
  expect(pixels.flicker).toBeLessThanOrEqual(40 * 40);
  expect(pairs).toMatchObject([{ front: 'sign', back: 'wall', flicker: pixels.flicker }]);
});

test('triangles smaller than a pixel flicker as much as two large ones', () => {
  const fine = { segments: [90, 90] };
  const { pixels } = countsOf(ORTHOGRAPHIC, [plane('wall', [8, 8], 0, fine), plane('sign', [4, 4], 0.005, fine)]);
  expect(pixels.flicker).toBe(40 * 40);
});

test('a blended sign flickers too', () => {
  const { pixels } = countsOf(ORTHOGRAPHIC, [
    plane('wall', [8, 8], 0),
    plane('sign', [4, 4], 0.005, { opacity: 0.5, depthWrite: false }),
  ]);
  expect(pixels.flicker).toBe(40 * 40);
});

// Here the move is a thousandth of a step, and the surfaces are far from where a code changes.
const COARSE = { ...ORTHOGRAPHIC, far: 655.35 * 6000 };
const ASLANT = { rotation: [0, 0, 17] };

test.each([
  ['a stable tie, with its aliased edge', [plane('wall', [8, 8], 0), plane('sign', [4, 4], 1, ASLANT)]],
  ['the edge of a wall that shows through a sign', [plane('wall', [4, 4], 0, ASLANT), plane('sign', [8, 8], 1)]],
  [
    'that edge over a further contender',
    [plane('far wall', [8, 8], -50), plane('wall', [4, 4], 0, ASLANT), plane('sign', [8, 8], 1)],
  ],
])('%s is drawn wrong but does not flicker', (_, objects) => {
  const { pixels } = countsOf(COARSE, objects);
  expect(pixels.wrong).toBeGreaterThan(1500);
  expect(pixels.flicker).toBe(0);
});

test.each(CAMERAS)('a seam does not flicker: %s', (_, camera) => {
  const { pixels } = countsOf(camera, [plane('a', [8, 8], 0), plane('b', [6, 6], 0, { rotation: [15, 20, 0] })]);
  expect(pixels.seam).toBeGreaterThan(0);
  expect(pixels.flicker).toBe(0);
});

test("the other counts are the still frame's", () => {
  const scene = sceneOf(PERSPECTIVE, [plane('wall', [8, 8], 0), plane('sign', [4, 4], 0.005, ASLANT)]);
  expect(analyseFlicker(renderer, scene, 4)).toMatchObject(renderer.analyse(scene).report);
});

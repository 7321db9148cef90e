import fc from 'fast-check';
import { Box3, Matrix4, OrthographicCamera, PerspectiveCamera, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { frameCamera } from '../../src/scene/framing.js';

/** The scene's bounds in three.js's normalised device coordinates, where -1..1 is in view. */
function boundsInView(scene, { position, target, up, fov, height, near, far }) {
  const aspect = scene.size[0] / scene.size[1];
  const camera = height
    ? new OrthographicCamera((-height * aspect) / 2, (height * aspect) / 2, height / 2, -height / 2, near, far)
    : new PerspectiveCamera(fov, aspect, near, far);
  camera.position.fromArray(position);
  camera.up.fromArray(up);
  camera.lookAt(...target);
  camera.updateMatrixWorld();
  const points = scene.objects.flatMap(({ mesh, matrix }) =>
    Array.from(mesh.indices, (index) =>
      new Vector3()
        .fromArray(mesh.positions, 3 * index)
        .applyMatrix4(new Matrix4().fromArray(matrix))
        .project(camera),
    ),
  );
  return new Box3().setFromPoints(points);
}
const VIEW = new Box3(new Vector3(-1, -1, -1), new Vector3(1, 1, 1));
const triple = (min, max) => fc.tuple(...Array(3).fill(fc.integer({ min, max })));

test('every vertex is in view and between the planes, from any side and at any scale', () => {
  const box = fc.record({ size: triple(1, 50), position: triple(-50, 50), rotation: triple(0, 359) });
  const side = triple(-1, 1).filter((from) => from.some(Boolean));
  fc.assert(
    fc.property(
      fc.array(box, { minLength: 1, maxLength: 3 }),
      side,
      fc.integer({ min: 5, max: 170 }),
      fc.constantFrom(1e-6, 1, 1e7),
      fc.constantFrom([640, 360], [200, 900]),
      (boxes, from, fov, scale, size) => {
        const objects = boxes.map((own) => ({
          ...own,
          shape: 'box',
          scale,
          position: own.position.map((x) => x * scale),
        }));
        const scene = createScene({ size, objects });
        expect(VIEW.containsBox(boundsInView(scene, frameCamera(scene, from, { fov })))).toBe(true);
      },
    ),
    { seed: 2, numRuns: 300 },
  );
});

test.each([
  [1, 1, 1],
  [30, 2, 8],
  [1, 20, 1],
])('a box of %d x %d x %d spans nine tenths of the picture, with close planes', (...size) => {
  const scene = createScene({ objects: [{ shape: 'box', size, position: [6e6, 0, 0] }] });
  const { x, y } = boundsInView(scene, scene.camera).getSize(new Vector3());
  expect(Math.max(x, y) / 2).toBeGreaterThan(0.9);
  expect(scene.camera.far / scene.camera.near).toBeLessThan(18);
});

test('an orthographic camera is centred on the scene', () => {
  const scene = createScene({
    camera: { from: [3, 2, 4], height: 10 },
    objects: [{ shape: 'box', size: 3, position: [50, 9, 2] }],
  });
  const bounds = boundsInView(scene, scene.camera);
  expect(VIEW.containsBox(bounds)).toBe(true);
  expect(bounds.getCenter(new Vector3()).setZ(0).length()).toBeCloseTo(0, 9);
});

test('a vertex that no triangle uses does not widen the view', () => {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  const cameraOf = (own) => createScene({ objects: [{ positions: own, indices: [0, 1, 2, 2, 1, 0] }] }).camera;
  expect(cameraOf([...positions, 1e6, 0, 0])).toEqual(cameraOf(positions));
});

test.each([[[]], [[{ shape: 'box', scale: 0, position: [1e9, 2, 3] }]]])(
  'a scene with no extent still gets a camera: %j',
  (objects) => {
    const { position, target, near, far } = createScene({ objects }).camera;
    const distance = new Vector3(...position).distanceTo(new Vector3(...target));
    expect(near).toBeGreaterThan(0);
    expect(distance).toBeGreaterThan(near);
    expect(far).toBeGreaterThan(distance);
  },
);

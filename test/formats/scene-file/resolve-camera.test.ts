import { describe, expect, test } from 'vitest';
import { createScene } from '../../../src/formats/scene-file/create-scene.js';
import { cameraViews } from '../../../src/formats/scene-file/views.js';
import { render } from '../../../src/library/render.js';
import { THREE_QUARTER } from '../../../src/scene/framing.js';
import { BOX } from './fixtures.js';

const POSE = { position: [0, 0, 5], target: [0, 0, 0] };
const sceneOf = (camera, rest = {}) => createScene({ objects: BOX, camera, ...rest });
const cameraOf = (camera, rest) => sceneOf(camera, rest).camera;
const viewsOf = (camera, rest) =>
  Object.fromEntries(cameraViews(sceneOf(camera, rest)).map(({ name, scene }) => [name, scene.camera]));

test('a camera with a position takes the documented defaults', () => {
  expect(cameraOf({ position: [0, 0, 0] })).toEqual({
    position: [0, 0, 0],
    target: [0, 0, -1],
    up: [0, 1, 0],
    fov: 60,
    near: 0.1,
    far: 1000,
    fade: 0,
  });
});

test('a framed camera keeps a stated plane, and its fitted plane makes way', () => {
  expect(cameraOf({ from: THREE_QUARTER, near: 0.001 })).toEqual({ ...cameraOf(), near: 0.001 });
  expect(cameraOf({ from: THREE_QUARTER, near: 50 })).toMatchObject({ near: 50, far: 100 });
  expect(cameraOf({ from: THREE_QUARTER, far: 0.1 })).toMatchObject({ near: 0.05, far: 0.1 });
  expect(cameraOf(undefined, { depth: { engine: 'three' } })).toMatchObject({ near: 0.1, far: 2000, fov: 50 });
});

test('looking along up picks another up', () => {
  expect(cameraOf({ position: [0, 9, 0], target: [0, 0, 0] }).up).toEqual([0, 0, -1]);
  expect(cameraOf({ ...POSE, up: [0, 0, 2] }).up).toEqual([0, 1, 0]);
});

test("an orthographic camera may have a negative near plane, and does not take a preset's infinite far one", () => {
  expect(cameraOf({ ...POSE, height: 4, near: -1e5 }, { depth: { engine: 'bevy' } })).toMatchObject({
    height: 4,
    near: -1e5,
    far: 1000,
  });
});

test('fade: true is as long as near', () => {
  expect([true, false, 3].map((fade) => cameraOf({ ...POSE, near: 0.7, fade }).fade)).toEqual([0.7, 0, 3]);
});

describe('a collision radius', () => {
  test.each(['eye', 'near-plane'])("with pivot %s puts the near plane's corners on the sphere", (pivot) => {
    const { position, near } = cameraOf(
      { ...POSE, fov: 75, collisionRadius: 0.4, pivot },
      { depth: { engine: 'babylon' } },
    );
    const halfHeight = near * Math.tan((37.5 * Math.PI) / 180);
    const planeZ = position[2] - near;
    expect(Math.hypot(halfHeight, (halfHeight * 16) / 9, planeZ - 5)).toBeCloseTo(0.4, 12);
    expect(pivot === 'eye' ? position[2] : planeZ).toBeCloseTo(5, 12);
  });

  test('gives way to a stated near plane, with a warning if that is unsafe', () => {
    const scene = sceneOf({ ...POSE, collisionRadius: 0.4, near: 1 });
    expect(scene.camera.near).toBe(1);
    expect(scene.warnings).toEqual([
      expect.stringContaining('near 1 can clip what lies outside the collision radius 0.4'),
    ]);
    expect(sceneOf({ ...POSE, collisionRadius: 0.4, near: 0.1 }).warnings).toEqual([]);
  });
});

test.each([
  [{ near: 0 }, 'camera.near: a perspective camera needs a near plane over 0'],
  [{ ...POSE, near: 1, far: 1.00000001 }, 'must be less than far (1.00000001) in float32'],
  [{ ...POSE, far: 0.05 }, 'camera.far: near (0.1) must be less than far (0.05)'],
  [{ far: -1 }, 'camera.far: a perspective camera needs a far plane over 0'],
  [{ height: 1, far: 'infinity' }, 'camera.far: an orthographic camera cannot have an infinite far plane'],
  [{ height: 1, collisionRadius: 1 }, 'camera.collisionRadius: it needs a perspective camera'],
  [{ position: [0, 0, -1] }, 'the camera looks nowhere'],
  [{ up: [0, 0, 0] }, 'camera.up: this has no direction'],
  [{ ...POSE, from: [1, 0, 0] }, 'camera.from: it frames the whole scene'],
])('%j is refused', (camera, message) => expect(() => sceneOf(camera)).toThrow(message));

describe('views', () => {
  test('a named camera inherits what it leaves out, but not what it replaces', () => {
    const cameras = { side: { position: [5, 0, 0], fov: 20 }, close: { fov: 90, collisionRadius: 3 } };
    const views = viewsOf({ ...POSE, height: 8, near: 2 }, { cameras, size: [100, 100] });
    expect(Object.keys(views)).toEqual(['default', 'side', 'close']);
    expect(views.side).toEqual({
      position: [5, 0, 0],
      target: [0, 0, 0],
      up: [0, 1, 0],
      fov: 20,
      near: 2,
      far: 1000,
      fade: 0,
    });
    expect(views.close.near).toBeCloseTo(Math.sqrt(3), 12);
  });

  test('a camera that only holds shared keys is no view of its own', () => {
    expect(Object.keys(viewsOf({ near: 2 }, { cameras: [{ name: 'a', ...POSE }] }))).toEqual(['a']);
    expect(Object.keys(viewsOf({ near: 2 }))).toEqual(['default']);
  });

  test('a camera with only a target to share gives way to the first view', () => {
    expect(cameraOf({ target: [0, 0, 0] }, { path: [{ position: [1, 2, 3] }] }).position).toEqual([1, 2, 3]);
  });

  test('a path runs through its keys in even steps', () => {
    const keys = [{ position: [0, 0, 4] }, { position: [8, 0, 4], near: 3 }, { position: [8, 2, 4] }];
    const views = viewsOf({ target: [0, 0, 0], near: 1, far: 'infinity' }, { path: { frames: 5, keys } });
    expect(Object.entries(views).map(([name, { position, near, far }]) => [name, ...position, near, far])).toEqual([
      ['frame-1', 0, 0, 4, 1, Infinity],
      ['frame-2', 4, 0, 4, 2, Infinity],
      ['frame-3', 8, 0, 4, 3, Infinity],
      ['frame-4', 8, 1, 4, 2, Infinity],
      ['frame-5', 8, 2, 4, 1, Infinity],
    ]);
  });

  test.each([
    [{ cameras: [{ name: 'a' }, { name: 'a' }] }, 'two views are named "a"'],
    [{ path: [{}, { height: 1 }] }, 'cannot mix perspective and orthographic'],
    [{ path: { frames: 3, keys: [{}, { position: [0, 0, -5] }] } }, 'frame 2 stands on its own target'],
  ])('%j is refused', (rest, message) => expect(() => sceneOf(POSE, rest)).toThrow(message));
});

test('a typed camera with no position is at the origin, and a framed one stays framed through an edit and a save', () => {
  const objects = [{ shape: 'box' }];
  expect(createScene({ camera: { fov: 30 }, objects }).camera).toMatchObject({
    position: [0, 0, 0],
    target: [0, 0, -1],
  });
  const framed = createScene({ objects }, { near: 0.5 });
  expect(framed.camera.position).toEqual(createScene({ objects }).camera.position);
  expect(createScene(JSON.stringify(framed.file)).camera).toEqual(framed.camera);
});

test("a framing camera steps back from an engine's near plane, and clips nothing", () => {
  const { pixels } = render(createScene({ objects: [{ shape: 'box', size: 0.5 }] }, { engine: 'babylon' })).report;
  expect([pixels.covered > 0, pixels.clipped]).toEqual([true, 0]);
});

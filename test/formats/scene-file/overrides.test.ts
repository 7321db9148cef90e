import { expect, test } from 'vitest';
import { createScene } from '../../../src/formats/scene-file/create-scene.js';
import { withOverrides } from '../../../src/formats/scene-file/overrides.js';
import { formatSceneFile } from '../../../src/formats/scene-file/save-scene.js';
import { cameraViews } from '../../../src/formats/scene-file/views.js';
import { BOX, FULL_SCENE, house, models } from './fixtures.js';

const scene = createScene(JSON.stringify(FULL_SCENE), { models, name: 'a.json' });
const drawn = ({ size, camera, depth, objects, ignored, background }) => ({
  size,
  camera,
  depth,
  objects,
  ignored,
  background,
});
const reloaded = ({ file }) => createScene(formatSceneFile(file), { models });

test('overrides take text as typed on a command line, and leave the original as it was', () => {
  const before = structuredClone(scene.file);
  const changed = withOverrides(scene, {
    format: 'D32F',
    strategy: 'Reversed',
    near: '2',
    far: '9e2',
    size: '320X200',
    subpixelBits: '8',
  });
  expect(changed).toMatchObject({
    size: [320, 200],
    camera: { near: 2, far: 900 },
    depth: { format: 'float32', subpixelBits: 8, compare: 'less-equal' },
  });
  expect(changed.depth.strategy).toEqual({ name: 'reversed' });
  expect(changed.objects).toBe(scene.objects);
  expect(scene.file).toEqual(before);
});

test('overrides reach named cameras and path frames', () => {
  const views = cameraViews(withOverrides(scene, { near: 0.125, far: 70 }));
  expect(views.map(({ scene: { camera } }) => [camera.near, camera.far])).toEqual(Array(6).fill([0.125, 70]));
});

test('an override can mend a file that is invalid without it', () => {
  expect(createScene({ objects: BOX, camera: { near: 5, far: 2 } }, { far: Infinity }).camera.far).toBe(Infinity);
});

test.each([
  [{}],
  [{ engine: 'godot', fov: 30, up: 'y' }],
  [{ camera: { from: [-1, 0, 0] } }],
  [{ camera: 'door' }],
  [{ camera: 'frame-2', near: 1 }],
  [{ camera: 'house/Porch' }],
])('the file of a scene with %j loads as the same scene', (overrides) => {
  const changed = withOverrides(scene, overrides);
  expect(drawn(reloaded(changed))).toEqual(drawn(changed));
});

test("each view's name, and its file, give that view again", () => {
  const views = cameraViews(scene);
  expect(views.map(({ name }) => name)).toEqual(['default', 'door', 'plan', 'frame-1', 'frame-2', 'frame-3']);
  for (const view of views) {
    expect(withOverrides(scene, { camera: view.name }).camera).toEqual(view.scene.camera);
    expect(cameraViews(reloaded(view.scene)).map((own) => own.scene.camera)).toEqual([view.scene.camera]);
  }
});

test("a model's camera is placed and scaled with the model, and takes overrides", () => {
  const { camera } = createScene(
    { objects: [house({ scale: 2, position: [1, 0, 0] })] },
    { models, camera: 'porch', far: 90 },
  );
  expect(camera).toMatchObject({ position: [1, 0, 6], target: [1, 0, 4], fov: 40, near: 0.5, far: 90 });
});

test.each([
  [{ near: '0,5' }, /^--near: expected a number, found "0,5". Is that a decimal comma/],
  [{ near: -1 }, /^a.json: --near: a perspective camera needs/],
  [{ far: 0.2 }, /^a.json: --far: near \(0.5\) must be less than far \(0.2\)/],
  [{ near: 60 }, /^a.json: --near \(cameras.plan\): near \(60\) must be less than far \(50\)/],
  [{ size: '640' }, /^--size: expected a width and a height/],
  [{ size: '640x0' }, /^--size: expected a whole number of pixels/],
  [{ clipRange: '0-1' }, /^--clip-range: "0-1" is not known/],
  [{ strategy: 'logaritmic' }, /--strategy: unknown strategy "logaritmic". Did you mean "logarithmic"/],
  [{ engine: 'unreal' }, /--engine: "unreal" is not known. Use one of: three, /],
  [{ up: 'x' }, /^--up: "x" is not known. Use one of: y, z/],
  [{ camera: 'dor' }, /^a.json: --camera: no camera is named "dor". Did you mean "door"/],
  [{ camera: { postion: [1, 2, 3] } }, /^camera.postion: unknown key/],
])('a fault in %j names the flag', (overrides, message) => {
  expect(() => withOverrides(scene, overrides)).toThrow(message);
});

test('an unknown option is refused, with the nearest known one', () => {
  const options = { fromat: 'uint16' } as object;
  expect(() => withOverrides(scene, options)).toThrow('unknown option "fromat". Did you mean "format"?');
  expect(() => createScene({ objects: [] }, options)).toThrow('unknown option "fromat". Did you mean "format"?');
});

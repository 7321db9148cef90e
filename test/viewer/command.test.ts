import { expect, test } from 'vitest';
import { validateScene } from '../../src/formats/scene-file/parse-scene.js';
import { commandFor } from '../../src/viewer/command.js';
import { orbit } from '../../src/viewer/orbit.js';
import { applyFix, chooseCamera, moveCamera, openSetup, override, resetView } from '../../src/viewer/setup.js';
import { SIGN } from './scenes.js';

const open = (file, overrides = {}, path = 'town/sign.json') =>
  openSetup({ path, file: validateScene(file), models: new Map(), bare: false, overrides });
const commandOf = ({ origin, scene, cameraName }) => commandFor(origin, scene, 'color', cameraName).text;
const SAVED = 'zfight render town/sign-edited.json';

test('a setting that returns to what the file says needs no flag', () => {
  const setup = open(SIGN, { near: '5' });
  expect(commandOf(setup)).toBe('zfight render town/sign.json --near 5');
  expect(commandOf(override(setup, { near: 0.1 }))).toBe('zfight render town/sign.json');
});

test("a strategy's options are spelt as --strategy reads them", () => {
  const setup = override(open(SIGN), { strategy: { name: 'logarithmic', c: 0.001, fromNear: true } });
  expect(commandOf(setup)).toBe('zfight render town/sign.json --strategy logarithmic:c=0.001:fromNear=true');
});

test('a view with a tilted up is given by name, and by the saved scene once it has moved', () => {
  const setup = chooseCamera(open({ ...SIGN, cameras: { 'from left': { up: [1, 1, 0] } } }), 'from left');
  expect(commandOf(setup)).toBe("zfight render town/sign.json --camera 'from left'");
  const moved = moveCamera(setup, orbit(setup.scene, 40, 10, 0));
  expect(commandOf(moved)).toBe(SAVED);
  expect(commandOf(resetView(moved))).toBe(commandOf(setup));
});

test('resetting the view keeps a typed plane, and lets one that follows the lens follow it back', () => {
  const setup = open({ ...SIGN, camera: { ...SIGN.camera, near: undefined, collisionRadius: 0.5 } });
  const narrowed = override(moveCamera(setup, { fov: 5 }), { far: 200 });
  expect(commandOf(resetView(narrowed))).toBe('zfight render town/sign.json --far 200');
});

test('a fix that edits objects names the saved scene', () => {
  const setup = open(SIGN);
  const { file } = setup.scene;
  expect(commandOf(applyFix(setup, 'Remove the sign', { ...file, objects: file.objects.slice(0, 1) }))).toBe(SAVED);
});

test('a file name is never taken for a flag, or for shell syntax', () => {
  expect(commandOf(open(SIGN, {}, '-a.json'))).toBe('zfight render ./-a.json');
  expect(commandOf(open(SIGN, {}, "it's $(x).json"))).toBe("zfight render 'it'\\''s $(x).json'");
});

import { BoxGeometry, Mesh, PerspectiveCamera } from 'three';
import { expect, test } from 'vitest';
import * as z from '../../src/index.js';
import { fromThree } from '../../src/three.js';

const scene = z.createScene({ objects: [{ shape: 'box' }] }, { size: [32, 18] });
const planes = { near: 1, far: 100 };
const three = (options) => fromThree(new Mesh(new BoxGeometry()), new PerspectiveCamera(), options);

test.each([
  ['loadScene', 'neer', 'near', (options) => z.loadScene('scenes/street.json', options)],
  ['createScene', 'nmae', 'name', (options) => z.createScene({ objects: [] }, options)],
  ['withOverrides', 'fromat', 'format', (options) => z.withOverrides(scene, options)],
  ['render', 'veiw', 'view', (options) => z.render(scene, options)],
  ['probe', 'kernal', 'kernel', (options) => z.probe(scene, 0, 0, options)],
  ['scan', 'frombelow', 'fromBelow', (options) => z.scan(scene, options)],
  ['fix', 'keepPart', 'keepParts', (options) => z.fix('examples/kiosk.obj', options)],
  ['check', 'maxVisibel', 'maxVisible', (options) => z.check('scenes', options)],
  ['capture', 'waitfor', 'waitFor', (options) => z.capture('no-such-page.html', options)],
  ['advise', 'onProgres', 'onProgress', (options) => z.advise(scene, options)],
  ['compare', 'stratgies', 'strategies', (options) => z.compare(scene, options)],
  ['precisionTable', 'fromat', 'format', (options) => z.precisionTable({ ...planes, ...options })],
  ['precisionCurve', 'stratgy', 'strategy', (options) => z.precisionCurve({ ...planes, ...options })],
  ['fitPlanes', 'click', 'clicks', (options) => z.fitPlanes({ nearest: 1, farthest: 2, ...options })],
  ['leastNear', 'maxErr', 'maxError', (options) => z.leastNear({ far: 9, maxError: 0.1, ...options })],
  ['cameraPivot', 'aspcet', 'aspect', (options) => z.cameraPivot({ radius: 1, ...options })],
  ['plotSteps', 'titel', 'title', (options) => z.plotSteps([], options)],
  ['fromThree', 'renderr', 'renderer', three],
])('%s refuses "%s"', async (_name, typed, meant, call) => {
  await expect(async () => call({ [typed]: 1 })).rejects.toThrow(`unknown option "${typed}". Did you mean "${meant}"?`);
});

test("another function's option or a command's flag changes nothing, where a release took it", () => {
  expect(z.advise(scene, { format: 'uint16', json: true, write: 'a.json' })).toEqual(z.advise(scene));
  expect(z.probe(scene, 16, 9, { view: 'marked' })).toEqual(z.probe(scene, 16, 9));
  expect(z.compare(scene, { strategies: ['standard'], format: 'uint16', output: 'a.png' }).cells).toHaveLength(3);
  expect(three({ maxVisible: 0, view: 'id' }).file).toEqual(three({}).file);
  expect(z.precisionTable({ ...scene.camera, ...scene.depth, ...planes, plot: 'a.svg' })).toEqual(
    z.precisionTable(planes),
  );
  const fit = z.fitPlanes({ nearest: 1, farthest: 100 });
  expect(z.precisionTable(fit)).toEqual(z.precisionTable({ near: fit.near, far: fit.far }));
});

test('a value of the wrong kind is refused by its name', async () => {
  expect(() => z.render(scene, { threads: 0 })).toThrow('threads must be a whole number from 1 to 64, not 0.');
  expect(() => z.render(scene, { view: 'colour' })).toThrow('unknown view "colour". Did you mean "color"?');
  expect(() => z.scan(scene, { ignore: 'box' })).toThrow('ignore must be a list of names');
  await expect(z.fix('examples/kiosk.obj', { all: 'no' })).rejects.toThrow('all must be true or false, not "no".');
});

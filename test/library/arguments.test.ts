import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { advise, compare, createScene, loadScene, render } from '../../src/index.js';

const FILE = { objects: [{ shape: 'box' }] };

test('what is not a scene gets an error that says how to make one', () => {
  for (const wrong of ['street.json', FILE, undefined])
    expect(() => render(wrong)).toThrow(/expected a scene.*createScene/);
  expect(() => advise(Promise.resolve())).toThrow(/Put await before loadScene/);
  expect(() => compare(FILE)).toThrow(/expected a scene/);
});

test('an unknown option is an error, and is not dropped', async () => {
  await expect(loadScene('scenes/street.json', { neer: 5 })).rejects.toThrow(/"neer". Did you mean "near"/);
  expect(() => render(createScene(FILE), { format: 'uint16' })).toThrow(/"format".*withOverrides/);
});

test('a scene loads from a URL, and a strategy takes options as its flag does', async () => {
  const scene = await loadScene(pathToFileURL('scenes/street.json'), { strategy: 'logarithmic:c=0.001' });
  expect(scene.depth.strategy).toEqual({ name: 'logarithmic', c: 0.001 });
});

test('a misplaced key is told where it belongs', () => {
  expect(() => createScene({ ...FILE, engine: 'three' })).toThrow(/engine: unknown key. It belongs under "depth"/);
});

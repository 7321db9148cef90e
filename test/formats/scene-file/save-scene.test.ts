import { expect, test } from 'vitest';
import { parseScene, validateScene } from '../../../src/formats/scene-file/parse-scene.js';
import { formatSceneFile, rebaseModelPaths } from '../../../src/formats/scene-file/save-scene.js';
import { FULL_SCENE } from './fixtures.js';

test('a formatted file parses back to the same data', () => {
  const file = validateScene(FULL_SCENE);
  expect(parseScene(formatSceneFile(file), 'a.json')).toStrictEqual(file);
});

test('lists of numbers stay on one line, and settings come before objects', () => {
  const positions = Array(90).fill(0.5);
  expect(formatSceneFile({ objects: [{ positions }], camera: { near: 1, far: undefined } }).split('\n')).toEqual([
    '{',
    '  "version": 1,',
    '  "camera": { "near": 1 },',
    '  "objects": [',
    '    {',
    `      "positions": [${positions.join(', ')}]`,
    '    }',
    '  ]',
    '}',
    '',
  ]);
});

test.each([
  ['m/a.glb', '/p/scenes', '/p/out', '../scenes/m/a.glb'],
  ['../a.glb', '/p/scenes/', '/p', 'a.glb'],
  ['./a.glb', '/p', '/p', 'a.glb'],
  ['a.glb', '/p', '/', 'p/a.glb'],
  ['/lib/a.glb', '/p', '/q', '/lib/a.glb'],
  ['a.glb', 'C:\\p\\scenes', 'c:\\p\\out', '../scenes/a.glb'],
  ['a.glb', 'C:\\p', 'D:\\out', 'C:/p/a.glb'],
])('%s under %s is, from %s, %s', (model, from, to, rebased) => {
  const { objects } = rebaseModelPaths({ objects: [{ model, scale: 2 }, { shape: 'box' }] }, from, to);
  expect(objects).toEqual([{ model: rebased, scale: 2 }, { shape: 'box' }]);
});

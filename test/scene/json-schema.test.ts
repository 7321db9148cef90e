import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { sceneJsonSchema } from '../../scripts/schema.js';
import { validateScene } from '../../src/formats/scene-file/parse-scene.js';
import { BOX, FULL_SCENE } from '../formats/scene-file/fixtures.js';

const schema = sceneJsonSchema();
const accepts = new Ajv({ keywords: ['allowComments', 'allowTrailingCommas'] }).compile(schema);
const page = readFileSync(new URL('../../docs/scene-file.md', import.meta.url), 'utf8');

/** Every key of every object in the schema, with its definition. */
function keysIn(node) {
  if (typeof node !== 'object') return [];
  return [...Object.entries(node.properties ?? {}), ...Object.values(node).flatMap(keysIn)];
}

test('the JSON Schema accepts a scene as typed and as saved', () => {
  expect(accepts(FULL_SCENE)).toBe(true);
  expect(accepts(validateScene(FULL_SCENE))).toBe(true);
});

test.each([
  { camera: { nera: 1 } },
  { camera: { position: [1, 2] } },
  { depth: { format: 'uint7' } },
  { size: [0, 1] },
  { expect: { maxVisible: 'few' } },
  { objects: [{ shape: 'box', radius: 1 }] },
  { objects: [{ positions: [0, 0, 0], indices: [-1] }] },
  { objects: [{ model: 'a.glb', parts: { roof: { move: 1 } } }] },
])('the JSON Schema and the parser both refuse %j', (change) => {
  expect(accepts({ objects: BOX, ...change })).toBe(false);
  expect(() => validateScene({ objects: BOX, ...change })).toThrow(Object.keys(change)[0]);
});

test('every key has a description for editors, and stands in the manual', () => {
  const keys = keysIn(schema);
  expect(keys.filter(([, { description }]) => !description)).toEqual([]);
  const names = new Set(keys.map(([key]) => key.replace(/^(max|min)(.)/, (_, __, first) => first.toLowerCase())));
  expect([...names].filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

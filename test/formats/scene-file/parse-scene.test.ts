import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ZFightError } from '../../../src/errors.js';
import { buildScene } from '../../../src/formats/scene-file/build-scene.js';
import { parseScene, validateScene } from '../../../src/formats/scene-file/parse-scene.js';
import { BOX, FULL_SCENE, models } from './fixtures.js';

const TEXT = JSON.stringify(FULL_SCENE, null, 2);
const CLEAN = parseScene(TEXT, 'a.json');
const load = (text) => () => buildScene(parseScene(text, 'a.json'), { models });

describe('typed text gives the result of the clean file', () => {
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(TEXT, 'latin1')],
    ['CRLF', TEXT.replaceAll('\n', '\r\n')],
    ['comments ended by CR', TEXT.replaceAll('\n', ' /* a */ // b\r')],
    ['trailing commas', TEXT.replace(/\n\s*([\]}])/g, ',$1')],
    ['numbers and booleans in quotes', TEXT.replace(/ (-?[\d.]+|true|false)(,?)$/gm, ' " $1"$2')],
    [
      'capitals',
      TEXT.replace(/"(three|d16|less-equal|float64|infinity|back|sphere|near-plane|z|#cc3333)"/g, (word) =>
        word.toUpperCase(),
      ),
    ],
    ['backslashes', TEXT.replace('models/', 'models\\\\')],
    ['a size as on the command line', JSON.stringify({ ...FULL_SCENE, size: '64x36' })],
  ])('with %s', (_, source) => {
    expect(source).not.toBe(TEXT);
    expect(parseScene(source, 'a.json')).toStrictEqual(CLEAN);
  });
});

describe('a scene file as data', () => {
  test('holds only what was stated', () => {
    expect(validateScene({ objects: BOX, camera: { near: 1, far: undefined } })).toStrictEqual({
      objects: BOX,
      camera: { near: 1 },
    });
  });

  test('is the same after a trip through JSON', () => {
    expect(parseScene(JSON.stringify(CLEAN), 'a.json')).toStrictEqual(CLEAN);
  });

  test('has one spelling for each short form', () => {
    const file = validateScene({
      objects: [{ positions: Float32Array.of(1, 2, 3) }],
      camera: { far: Infinity },
      cameras: { prototype: { fov: 9 }, 門: {} },
      path: [{ fov: 1 }],
      depth: { format: 'D32F', strategy: 'reversed' },
      expect: { maxTie: '1.50 %' },
    });
    expect(file).toStrictEqual({
      objects: [{ positions: [1, 2, 3] }],
      camera: { far: 'infinity' },
      cameras: [{ name: 'prototype', fov: 9 }, { name: '門' }],
      path: { keys: [{ fov: 1 }] },
      depth: { format: 'float32', strategy: { name: 'reversed' } },
      expect: { maxTie: '1.5%' },
    });
  });
});

describe('broken text is refused with its place and cause', () => {
  test.each([
    ['', /^a.json: is empty/],
    ['{\n  "objects": [', /line 2, column 15: the file ends too soon/],
    ['{ "camera": { "near": 0,1 } }', /column 25: 0,1 has a decimal comma/],
    ['{ "camera": { "near": 0,05 } }', /0,05 has a decimal comma/],
    ['{ "camera": { "position": [0,05, 1, 2] } }', /decimal comma/],
    ['{ "camera": { "near": .5 } }', /column 23: this is not a number/],
    ['{ "camera": { "far": Infinity } }', /JSON has no Infinity.*"infinity" in quotes/],
    ['```json\n{}\n```', /Markdown code fence/],
    ['{ “objects”: [] }', /column 3: found the quote “/],
    ['{ objects: [] }', /found "objects", which is not JSON. Put keys and text in double quotes/],
    ['{\u00a0"objects": [] }', /invisible character U\+00A0/],
    ['{ "size": [1, 1]\n"objects": [] }', /line 2, column 1: expected a comma/],
    ['{ "objects": [],\n "objects": [] }', /line 2, column 2: the key "objects" is given twice/],
    ['{ "objects": [{ "model": "a\\house.glb" }] }', /single backslash/],
    ['{ "objects": [{ "model": "a\\tree.glb" }] }', /Write \/ between folders/],
    ['{ "description": "😀", x }', /column 23:/],
    ['{ "asset": { "version": "2.0" } }', /is a glTF model/],
    ['['.repeat(100_000), /column 1001: brackets nest over 1000 deep/],
    ['{ "__proto__": {}, "objects": [] }', /\(__proto__\): unknown key/],
  ])('%#: %s', (text, message) => expect(load(text)).toThrow(message));
});

describe('a wrong value is refused with its key and a remedy', () => {
  const triangle = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  const object = (entry) => ({ objects: [entry] });
  test.each([
    [{ objects: undefined, objets: [] }, '(objets): unknown key. Did you mean "objects"?'],
    [{ objects: undefined }, '(objects): this key is missing'],
    [{ version: 2, lights: [] }, 'has version 2, and this zfight reads version 1. Update zfight.'],
    [{ camera: [] }, '(camera): expected an object in { }, found an empty list.'],
    [{ camera: { Near: 1 } }, '(camera.Near): unknown key. Did you mean "near"?'],
    [{ camera: { near: '0,1' } }, 'found "0,1". Is that a decimal comma'],
    [{ camera: { near: '' } }, 'expected a number, found "".'],
    [{ camera: { position: [0, 5, 1, 2] } }, 'found a list of 4. A decimal comma splits'],
    [{ camera: { far: null } }, 'expected a number or "infinity", found null.'],
    [{ depth: { format: 'uint33' } }, 'any of uint8 to uint32'],
    [{ depth: { compare: 'lessequal' } }, 'Did you mean "less-equal"?'],
    [{ depth: { engine: 'threejs' } }, '(depth.engine): "threejs" is not known. Did you mean "three"?'],
    [{ depth: { strategy: 'reverse' } }, '(depth.strategy): unknown strategy "reverse". Did you mean "reversed"?'],
    [{ depth: { strategy: { c: 1 } } }, 'Name the strategy'],
    [{ depth: { strategy: { name: 'logarithmic', c: '0,1' } } }, 'decimal comma'],
    [{ size: [16385, 1] }, '(size[0]): expected a whole number of pixels from 1 to 16384'],
    [{ size: [16384, 16384] }, 'over the limit of 67108864 pixels'],
    [{ expect: { maxVisible: '0,5%' } }, 'decimal comma'],
    [{ expect: { maxAtrisk: 1 } }, 'Did you mean "maxAtRisk"?'],
    [{ ignore: ['a', 'b'] }, '(ignore[0]): expected two names'],
    [object({ shap: 'box' }), 'The key "shap" is unknown. Did you mean "shape"?'],
    [object({ shape: 'cube' }), 'Use one of: plane, box, sphere, cylinder, terrain.'],
    [object({ shape: 'box', model: 'a.glb' }), 'has both "shape" and "model"'],
    [object({ shape: 'box', colour: '#fff' }), 'Did you mean "color"?'],
    [object({ shape: 'box', color: 'red' }), 'expected a colour such as "#cc3333"'],
    [
      object({ shape: 'plane', segments: 1e6 }),
      '2,000,000,000,000 triangles, over the limit of 50,000,000 triangles. Lower "segments".',
    ],
    [object({ shape: 'box', size: 1e30, scale: 1e30 }), 'the coordinates of "box" overflow float32'],
    [object({ shape: 'box', matrix: [1, 0, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }), 'List it column by column'],
    [object({ shape: 'box', scale: 2, matrix: Array(16).fill(0) }), '(objects[0].scale): it cannot go with "matrix"'],
    [object({ shape: 'sphere', radius: 1, size: 3 }), '(objects[0].radius): "size" already gives this'],
    [
      object({ positions: [0, 0, 1e39] }),
      '(objects[0].positions[2]): expected a number, found 1e+39. It overflows float32',
    ],
    [object({ positions: [[0, 0, 0]] }), 'Write one flat list'],
    [object({ positions: [...triangle, 5] }), 'has 10 numbers, but each vertex needs three'],
    [
      object({ positions: triangle, indices: [1, 2, 3] }),
      '(objects[0].indices[2]): index 3 is out of range: "positions" has 3 vertices',
    ],
    [object({ positions: triangle, indices: [0, 1, 1.5] }), 'expected a vertex number'],
    [object({ positions: triangle, colors: [1, 1, 1] }), 'Give 9, or 12 with alpha.'],
    [object({ model: 'https://example.invalid/a.glb' }), 'only files on disk are read'],
    [object({ model: 'models/house.glb', parts: { rof: {} } }), 'has no such part. Did you mean "roof"?'],
  ])('%j', (change, message) => expect(load(JSON.stringify({ objects: BOX, ...change }))).toThrow(message));
});

test.each([
  [
    '{ "objects": [],\n  "camera": {\n    "near": 5, "far": 2 } }',
    'line 3, column 5 (camera.near): near (5) must be less than far (2). Lower near, or raise far.',
  ],
  [
    '{ "objects": [], "camera": { "near": 5 }, "cameras": {\n"9": {},\n"1": { "far": 2 } } }',
    'line 3, column 8 (cameras["1"].far)',
  ],
  [
    '{ "objects": [], "cameras": [{ "name": "a" },\n{ "name": "b", "near": 0 }] }',
    'line 2, column 16 (cameras.b.near)',
  ],
  ['{ "objects": [], "path": [{},\n{ "near": -1 }] }', 'line 2, column 3 (path.keys[1].near)'],
])('a fault found after parsing still has its line and column: %#', (text, message) => {
  expect(load(text)).toThrow(`a.json: ${message}`);
});

test('control characters from the file never reach a message', () => {
  expect(load('{ "\\u001b[2J\\u009b\\u202e": 1 }')).toThrow(/^[^\p{Cc}\u202e]*unknown key[^\p{Cc}\u202e]*$/u);
});

test('a mutated file gives a scene with finite numbers, or our own error', () => {
  const tokens = JSON.stringify(FULL_SCENE)
    .split(/([,:[\]{}])/)
    .filter(Boolean);
  const odd = ['', '0', '-1', '1e38', '1e-320', '1e999', 'null', 'true', '[]', '{}', '""', '"constructor"', '[0,0,0]'];
  const edit = fc.tuple(
    fc.noBias(fc.nat(tokens.length - 1)),
    fc.oneof(fc.constantFrom(...odd), fc.constantFrom(...tokens)),
  );
  const scenes = [];
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      try {
        scenes.push(load(Object.assign([...tokens], Object.fromEntries(edits)).join(''))());
      } catch (error) {
        expect(error).toBeInstanceOf(ZFightError);
      }
    }),
    { seed: 3, numRuns: 3000 },
  );
  expect(scenes.length).toBeGreaterThan(30);
  for (const {
    camera: { position, target, up, near },
    objects,
  } of scenes) {
    const numbers = [...position, ...target, ...up, near, ...objects.flatMap(({ matrix }) => [...matrix])];
    expect(numbers.every(Number.isFinite)).toBe(true);
  }
});

test('a scene file that is too large is told the limit that it broke', () => {
  expect(() => parseScene(new Uint8Array(250_000_001), 'huge.json')).toThrow('over the limit of 250,000,000 bytes');
});

import { describe, expect, test } from 'vitest';
import { rebuildScene } from '../../../src/formats/scene-file/build-scene.js';
import { createScene } from '../../../src/formats/scene-file/create-scene.js';
import { transformed } from '../../../src/geometry/transform.js';
import { byteOfLinear } from '../../../src/scene/color.js';
import { BOX, FULL_SCENE, house, models } from './fixtures.js';

const sceneOf = (objects, rest = {}) => createScene({ objects, ...rest }, { models });
const namesOf = (objects) => sceneOf(objects).objects.map(({ name }) => name);
const TRIANGLE = [6371000.001, 0, 0, 1, 0, 0, 0, 1, 0];

test('keys left out take the documented defaults', () => {
  const scene = sceneOf(BOX);
  expect(scene.size).toEqual([960, 540]);
  expect(scene.depth).toEqual({
    format: 'uint24',
    strategy: { name: 'standard' },
    compare: 'less',
    clipRange: '0..1',
    arithmetic: 'float32',
    transform: 'separate',
    subpixelBits: 8,
    guardBand: true,
  });
  expect(scene.objects[0]).toMatchObject({
    cull: 'none',
    polygonOffset: { factor: 0, units: 0, clamp: 0 },
    depthTest: true,
    depthWrite: true,
  });
});

test('what the file states wins over an engine preset', () => {
  const scene = sceneOf(BOX, { camera: { near: 2 }, depth: { engine: 'bevy', format: 'd24' } });
  expect(scene.camera).toMatchObject({ near: 2, far: Infinity, fov: 45 });
  expect(scene.depth).toMatchObject({ format: 'uint24', strategy: { name: 'reversed' }, transform: 'precomposed' });
});

test("stated strategy options go on top of the engine's", () => {
  const { depth } = sceneOf(BOX, { depth: { engine: 'cesium', strategy: { name: 'Logarithmic', c: 2 } } });
  expect(depth.strategy).toEqual({ name: 'logarithmic', fromNear: true, fit: true, c: 2 });
});

test('inline positions keep every digit, and make triangles in order without indices', () => {
  const { mesh } = sceneOf([{ positions: TRIANGLE }]).objects[0];
  expect([...mesh.positions]).toEqual(TRIANGLE);
  expect([...mesh.indices]).toEqual([0, 1, 2]);
});

test('colours are read as sRGB and stored as linear light', () => {
  const scene = sceneOf(
    [
      { shape: 'box', color: '#ff8000' },
      { positions: TRIANGLE, colors: Array(9).fill(0.5) },
    ],
    { background: '#1af' },
  );
  expect(scene.objects[0].material.color).toEqual([1, 0.21586, 0, 1].map((value) => expect.closeTo(value, 5)));
  expect([...scene.objects[1].mesh.colors.slice(8)]).toEqual(
    [0.21404, 0.21404, 0.21404, 1].map((value) => expect.closeTo(value, 5)),
  );
  expect(scene.objects[1].material.color).toEqual([1, 1, 1, 1]);
  expect(scene.background).toEqual([0x11, 0xaa, 0xff]);
});

test('any two of 120 uncoloured objects are more than 4/255 apart', () => {
  const colors = sceneOf(Array(120).fill(BOX[0])).objects.map(({ material }) => material.color.map(byteOfLinear));
  const gaps = colors.flatMap((a, at) =>
    colors.slice(at + 1).map((b) => Math.max(...a.map((byte, c) => Math.abs(byte - b[c])))),
  );
  expect(Math.min(...gaps)).toBeGreaterThan(4);
});

test('opacity under 1 blends, and writes no depth unless told to', () => {
  const { objects } = sceneOf(
    [{ opacity: 0.5 }, { opacity: 0.5, depthWrite: true }, { opacity: 1 }].map((own) => ({ shape: 'box', ...own })),
  );
  expect(objects.map(({ material, depthWrite }) => [material.alphaMode, material.color[3], depthWrite])).toEqual([
    ['blend', 0.5, false],
    ['blend', 0.5, true],
    ['opaque', 1, true],
  ]);
});

test('names are unique and printable, and hiding an object renames no other', () => {
  const named = (name, hidden) => ({ shape: 'box', name, hidden });
  expect(
    namesOf([named(), named(''), named('box#2'), named('a', true), named('a'), named('b\u001b'), named('b\u0007')]),
  ).toEqual(['box', 'box#3', 'box#2', 'a#2', 'b\ufffd', 'b\ufffd#2']);
});

describe('a model', () => {
  test('draws its blended parts last, without writing depth', () => {
    const { objects, warnings } = sceneOf([house({ name: 'h' })]);
    expect(objects.map(({ name, depthWrite, source }) => [name, depthWrite, source.part])).toEqual([
      ['h/wall', true, 'wall'],
      ['h/roof', true, 'roof'],
      ['h/window', false, 'window'],
    ]);
    expect(warnings).toEqual(['models/house.glb: an image is missing']);
  });

  test("takes the entry's settings, and a part's own over them", () => {
    const parts = { roof: { cull: 'front', polygonOffset: { units: -2 } }, window: { hidden: true } };
    const { objects } = sceneOf([house({ cull: 'none', polygonOffset: { factor: 1 }, color: '#000', parts })]);
    expect(objects).toMatchObject([
      { name: 'wall', cull: 'none', polygonOffset: { factor: 1, units: 0 }, material: { color: [0, 0, 0, 1] } },
      { name: 'roof', cull: 'front', polygonOffset: { factor: 0, units: -2 }, material: { color: [0, 0, 0, 1] } },
    ]);
  });

  test('is turned from z up, then placed, and a part is moved in world space', () => {
    const { objects } = sceneOf([
      house({ up: 'z', scale: 2, position: [10, 0, 0], parts: { roof: { move: [0, 0, 0.5] } } }),
    ]);
    expect(transformed(objects[0].matrix, [0, 1, 0])).toEqual([10, 2, -2]);
    expect(transformed(objects[1].matrix, [0, 1, 0])).toEqual([10, 2, -1.5]);
  });

  test('keeps distinct names when it is used twice', () => {
    expect(namesOf([house(), house()])).toEqual(['wall', 'roof', 'window', 'wall#2', 'roof#2', 'window#2']);
  });

  test('counts towards the triangle limit each time it is used', () => {
    const [part] = models.get('models/house.glb').parts;
    const big = {
      parts: [{ ...part, mesh: { ...part.mesh, indices: new Uint32Array(300_000) } }],
      cameras: [],
      warnings: [],
    };
    expect(() =>
      createScene({ objects: Array(501).fill({ model: 'a.obj' }) }, { models: new Map([['a.obj', big]]) }),
    ).toThrow('objects[500]: this brings the scene to 50,100,000 triangles');
  });
});

describe('ignore', () => {
  const objects = [
    ...['road', 'line-a', 'line-b', 'a.b'].map((name) => ({ shape: 'box', name })),
    house({ name: 'h' }),
  ];
  test.each([
    [
      [
        ['line-*', 'road'],
        ['road', 'line-a'],
      ],
      [
        [0, 1],
        [0, 2],
      ],
    ],
    [
      [['line*', '*-*']],
      [
        [1, 1],
        [1, 2],
        [2, 2],
      ],
    ],
    [
      [['h', 'road']],
      [
        [0, 4],
        [0, 5],
        [0, 6],
      ],
    ],
    [[['*.*', 'h/w*w']], [[3, 6]]],
    [[['road*d', 'road']], []],
  ])('%j resolves to unordered pairs', (ignore, pairs) => expect(sceneOf(objects, { ignore }).ignored).toEqual(pairs));

  test('warns of a pattern that matches nothing', () => {
    expect(sceneOf(objects, { ignore: [['raod', '*']] }).warnings).toContain(
      'ignore: "raod" matches no object. Did you mean "road"?',
    );
  });
});

describe('a rebuilt scene', () => {
  const scene = createScene(FULL_SCENE, { models });

  test('shares its objects when they did not change', () => {
    expect(rebuildScene(scene, { ...scene.file, depth: { ...scene.file.depth, format: 'uint8' } }).objects).toBe(
      scene.objects,
    );
  });

  test('shares every mesh when only settings changed', () => {
    const { objects } = rebuildScene(scene, {
      ...scene.file,
      objects: scene.file.objects.map((entry) => ({ ...entry, cull: 'front' })),
    });
    expect(objects.map(({ cull, mesh }, at) => [cull, mesh === scene.objects[at].mesh])).toEqual(
      Array(6).fill(['front', true]),
    );
  });

  test('gets a new mesh when the indices changed', () => {
    const { objects } = rebuildScene(scene, { objects: [{ ...scene.file.objects[0], indices: [2, 1, 0] }] });
    expect([...objects[0].mesh.indices]).toEqual([2, 1, 0]);
  });
});

test('a scene made again after the caller changed its data shows the change', () => {
  const objects = [{ positions: [...TRIANGLE] }];
  sceneOf(objects);
  objects[0].positions[0] = 5;
  expect(sceneOf(objects).objects[0].mesh.positions[0]).toBe(5);
});

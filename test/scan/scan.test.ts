import { describe, expect, test } from 'vitest';
import { createScene, scan } from '../../src/index.js';
import { GltfBuilder } from '../formats/fixtures/gltf.js';
import { pngOf } from '../formats/fixtures/images.js';
import {
  BLUE,
  box,
  inverted,
  level,
  modelOf,
  posterOnWall,
  QUAD_UVS,
  quad,
  RED,
  scanModel,
  tube,
  upright,
} from '../support/models.js';

const spotsOf = async (model, options?) => (await scanModel(model, options)).spots;
const sheets = (sign = {}, wall = {}, more = {}) =>
  createScene({
    objects: [
      { name: 'wall', shape: 'plane', size: [4, 3], color: '#888', ...wall },
      { name: 'sign', shape: 'plane', size: [1, 1], color: '#f00', ...sign },
    ],
    ...more,
  });

describe('what overlaps', () => {
  test('a poster on a wall is one spot, with its area, place and faces', async () => {
    const report = await scanModel(posterOnWall());
    expect(report).toMatchObject({ triangles: 4, buriedArea: 0, warnings: [] });
    expect(report.spots).toMatchObject([
      {
        objects: ['poster', 'wall'],
        grade: 'plain',
        seen: 'outside',
        area: 0.5,
        at: [1.5, 1.25, 0],
        normal: [0, 0, 1],
      },
    ]);
    expect(report.spots[0].faces).toEqual([
      [0, 1],
      [0, 1],
    ]);
    expect(report.spots[0].length).toBeCloseTo(Math.hypot(1, 0.5), 5);
  });

  test('faces that only meet do not', async () => {
    const tiles = [0, 1, 2].map((x) => ({
      positions: upright(0.1 * x, 0.03 * x, 0, 0.1, 0.7),
      color: [x / 2, 0, 0, 1],
    }));
    expect(await scanModel(tiles)).toMatchObject({ spots: [], buriedArea: 0 });
  });

  // The wall's diagonal is 5 m, so the tolerance is 0.05 mm.
  test.each([
    [4e-5, {}, 1],
    [6e-5, {}, 0],
    [0.004, { gap: 0.005 }, 1],
    [0.006, { gap: 0.005 }, 0],
    [0.004, { gap: 0.00005, unit: 'cm' }, 1],
  ])('a poster %s off its wall, with %j, gives %s spots', async (lift, options, count) => {
    expect(await spotsOf(posterOnWall({ positions: upright(1, 1, lift, 1, 0.5) }), options)).toHaveLength(count);
  });

  test.each([
    [0.9, 1],
    [1.1, 0],
  ])('a face at %s degrees gives %s spots', async (degrees, count) => {
    const positions = quad([1, 1, 0], [1, 0, 0], [0, 0.5, 0.5 * Math.tan((degrees * Math.PI) / 180)]);
    expect(await spotsOf(posterOnWall({ positions }), { gap: 0.02 })).toHaveLength(count);
  });

  test('faces back to back overlap only where culling draws both', async () => {
    const back = { positions: inverted(upright(1, 1, 0, 1, 0.5)) };
    expect(await scanModel(posterOnWall(back))).toMatchObject({ spots: [], buriedArea: 0 });
    expect(await spotsOf(posterOnWall({ ...back, doubleSided: true }))).toMatchObject([
      { cause: 'back-to-back', area: 0.5 },
    ]);
  });

  test('a mask takes its holes out of the area', async () => {
    const gltf = new GltfBuilder();
    const sampler = gltf.add('samplers', { magFilter: 9728 });
    const index = gltf.texture(pngOf(2, 1, [255, 0, 0, 255, 255, 0, 0, 0]), { sampler });
    const material = { alphaMode: 'MASK', pbrMetallicRoughness: { baseColorTexture: { index } } };
    const [spot] = await spotsOf(modelOf(posterOnWall({ material, uvs: QUAD_UVS }), gltf));
    expect(spot.area).toBeCloseTo(0.25, 2);
    expect(spot.at[0]).toBeLessThan(1.5);
  });

  test.each([
    ['neither writes depth', sheets({ depthWrite: false }, { depthWrite: false }), 0],
    ['one writes depth', sheets({ opacity: 0.5 }), 1],
    ['polygon offset orders them', sheets({ polygonOffset: { factor: -1, units: -1 } }), 0],
    ['both have one offset', sheets({ polygonOffset: { units: -1 } }, { polygonOffset: { units: -1 } }), 1],
    ['the scene ignores the pair', sheets({}, {}, { ignore: [['s*', 'wall']] }), 0],
  ])('where %s, the spots are as the rules say', (_, scene, count) => {
    expect(scan(scene).spots).toHaveLength(count);
  });

  test('`ignore` leaves objects out, and warns of a name that matches none', async () => {
    const { spots, warnings } = await scanModel(posterOnWall(), { ignore: ['post*', 'IfcSpace*'] });
    expect([spots, warnings]).toEqual([[], ['--ignore "IfcSpace*" matches no object.']]);
  });

  test('a wrong option is named', () => {
    expect(() => scan(sheets(), { unit: 'cms' })).toThrow(/unknown unit "cms".*"cm"/);
    expect(() => scan(sheets(), { gap: -1 })).toThrow('gap must be a length');
    expect(() => scan(sheets(), { gaps: 1 })).toThrow('gaps');
  });
});

describe('what is one spot', () => {
  test('a sleeve on a pipe is', async () => {
    const spots = await spotsOf([
      { name: 'pipe', positions: tube(0.1, 0, 2, 24) },
      { name: 'sleeve', positions: tube(0.1, 0.5, 0.8, 24), color: RED },
    ]);
    expect(spots).toMatchObject([{ objects: ['sleeve', 'pipe'], grade: 'plain' }]);
    expect(spots[0].area).toBeCloseTo(24 * 2 * 0.1 * Math.sin(Math.PI / 24) * 0.3, 5);
    expect(Math.hypot(spots[0].at[0], spots[0].at[2])).toBeCloseTo(0.1, 2);
  });

  test('each side of a duplicated box is', async () => {
    const positions = box([0, 0, 0], [1, 1, 1]);
    const spots = await spotsOf(
      [
        { name: 'a', positions },
        { name: 'b', positions, color: RED },
      ],
      { fromBelow: true },
    );
    expect(spots.map(({ objects, area, cause }) => [...objects, area, cause])).toEqual(
      Array(6).fill(['b', 'a', 1, 'duplicate']),
    );
  });

  test('of two hundred layers, the one that shows is paired with three beneath it, unlike ones first', async () => {
    const layers = Array.from({ length: 200 }, (_, at) => ({
      name: `${at}`,
      positions: upright(0, 0, 0, 1, 1),
      color: at % 50 === 7 ? RED : BLUE,
    }));
    const pairs = (await spotsOf(layers)).map(({ objects, area, grade }) => [...objects, area, grade].join(' '));
    expect(pairs.sort()).toEqual(['199 107 1 plain', '199 157 1 plain', '199 57 1 plain']);

    // The strip that a layer adds lies in all the wider ones.
    const widening = layers.map((layer, at) => ({ ...layer, positions: upright(0, 0, 0, 1 + at / 100, 1) }));
    const total = (await spotsOf(widening)).reduce((sum, { area }) => sum + area, 0);
    const expected = layers.reduce((sum, _, at) => sum + (at === 0 ? 1 : 0.01) * Math.min(3, 199 - at), 0);
    expect(total).toBeCloseTo(expected, 2);
  });
});

test('two hundred layers in one mesh are one spot', () => {
  const positions = Array.from({ length: 200 }, (_, at) => upright(at / 100, 0, 0, 4, 1 + at / 1000)).flat();
  expect(scan(createScene({ objects: [{ positions }] })).spots).toHaveLength(1);
});

describe('grades', () => {
  // With a size of 5 m, what is plain covers 25 cm² and is 5 mm wide.
  test.each([
    [0.051, 0.051, 'plain'],
    [0.049, 0.049, 'slight'],
    [2, 0.0051, 'plain'],
    [2, 0.0049, 'slight'],
  ])('a patch of %s by %s m is %s', async (width, height, grade) => {
    expect(await spotsOf(posterOnWall({ positions: upright(1, 1, 0, width, height) }))).toMatchObject([{ grade }]);
  });

  test('a model is never larger than 10 m, in its unit', async () => {
    const parts = [
      { name: 'ground', positions: level(-200, 0, -200, 400, 400) },
      { name: 'wall', positions: box([0, 0, 0], [20, 4, 1]) },
      { name: 'plate', positions: upright(3, 1, 1, 0.3, 0.2), color: RED },
    ];
    expect(await spotsOf(parts)).toMatchObject([{ grade: 'plain', area: expect.closeTo(0.06, 6) }]);
    expect(await spotsOf(parts, { unit: 'cm' })).toMatchObject([{ grade: 'slight', area: expect.closeTo(6e-6, 9) }]);
  });

  test('the worst comes first', async () => {
    const spots = await spotsOf([
      ...posterOnWall(),
      { name: 'same', positions: upright(0, 2, 0, 4, 0.9) },
      { name: 'speck', positions: upright(3, 1, 0, 0.01, 0.01), color: BLUE },
      { name: 'large', positions: upright(0, 0, 0, 4, 0.5), color: BLUE },
    ]);
    expect(spots.map(({ objects, grade }) => `${objects[0]} ${grade}`)).toEqual([
      'large plain',
      'poster plain',
      'speck slight',
      'same alike',
    ]);
  });
});

describe('where it looks', () => {
  test('within one primitive', async () => {
    const gltf = new GltfBuilder();
    const COLOR_0 = gltf.accessor([...Array(6).fill([1, 1, 1]), ...Array(6).fill([1, 0, 0])].flat(), 'VEC3');
    const positions = posterOnWall().flatMap((part) => part.positions);
    const spots = await spotsOf(modelOf([{ name: 'both', positions, primitive: { attributes: { COLOR_0 } } }], gltf));
    expect(spots).toMatchObject([
      {
        objects: ['both', 'both'],
        grade: 'plain',
        faces: [
          [2, 3],
          [0, 1],
        ],
      },
    ]);
  });

  test('between instances, whose repeats are one fault', async () => {
    const gltf = new GltfBuilder();
    const attributes = { TRANSLATION: gltf.accessor([0, 0, 0, 0.9, 0, 0, 1.8, 0, 0], 'VEC3') };
    const node = { extensions: { EXT_mesh_gpu_instancing: { attributes } } };
    const spots = await spotsOf(modelOf([{ name: 'tile', positions: upright(0, 0, 0, 1, 1), node }], gltf));
    expect(spots.map(({ origins, fault }) => [origins[0].instance, origins[1].instance, fault])).toEqual([
      [1, 0, 1],
      [2, 1, 1],
    ]);
  });

  test('in a morphed mesh at its default weights', async () => {
    const withWeight = (weight) => {
      const gltf = new GltfBuilder();
      const targets = [{ POSITION: gltf.accessor(Array(6).fill([0, 0, -1]).flat(), 'VEC3') }];
      return modelOf(
        posterOnWall({ positions: upright(1, 1, 0.5, 1, 0.5), primitive: { targets }, node: { weights: [weight] } }),
        gltf,
      );
    };
    expect([await spotsOf(withWeight(0.5)), await spotsOf(withWeight(0))]).toMatchObject([[{ area: 0.5 }], []]);
  });

  test('in a skinned mesh where its joints put it', async () => {
    const gltf = new GltfBuilder();
    const skin = gltf.add('skins', { joints: [gltf.root({ translation: [0, 0, -0.5] })] });
    const attributes = {
      JOINTS_0: gltf.accessor(new Uint8Array(24), 'VEC4'),
      WEIGHTS_0: gltf.accessor(Array(6).fill([1, 0, 0, 0]).flat(), 'VEC4'),
    };
    const poster = { positions: upright(1, 1, 0.5, 1, 0.5), primitive: { attributes }, node: { skin } };
    expect(await spotsOf(modelOf(posterOnWall(poster), gltf))).toMatchObject([{ area: 0.5 }]);
  });

  test('at map coordinates', async () => {
    const node = { translation: [4e6, 5e6, -3e6] };
    expect(await spotsOf(posterOnWall({ node }, { node }))).toMatchObject([
      { area: 0.5, at: [4000001.5, 5000001.25, -3e6] },
    ]);
  });

  test('on a quantisation grid, which it names', async () => {
    const gltf = new GltfBuilder();
    gltf.json.extensionsUsed = gltf.json.extensionsRequired = ['KHR_mesh_quantization'];
    for (const [at, positions] of [upright(0, 0, 0, 200, 150), upright(50, 50, 0, 50, 25)].entries()) {
      const material = gltf.add('materials', { pbrMetallicRoughness: { baseColorFactor: [at, 0, 0, 1] } });
      gltf.draw(
        Int16Array.from(positions),
        { material },
        { scale: [0.02, 0.02, 0.02], translation: [0, 0, 0.004 * at] },
      );
    }
    expect(await spotsOf(gltf)).toMatchObject([{ cause: 'quantisation', grid: 0.02, grade: 'plain' }]);
  });
});

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { GltfBuilder } from '../../formats/fixtures/gltf.js';
import { pngOf } from '../../formats/fixtures/images.js';
import { packedGrid } from '../../formats/fixtures/samples.js';
import { folderWith } from '../../support/cli.js';
import { BLUE, box, inverted, modelOf, quad, RED, upright } from '../../support/models.js';
import { findingLines, judge } from './judge.js';

async function judgeFiles(before, after, options = {}, extension = 'glb') {
  const [input, output] = [`in.${extension}`, `out.${extension}`];
  const bytesOf = (model) => (Array.isArray(model) ? modelOf(model).glb() : (model.glb?.() ?? model));
  const folder = folderWith({ [input]: bytesOf(before), [output]: bytesOf(after) });
  return judge(join(folder, input), join(folder, output), { rays: 2000, ...options });
}
const kindsIn = async (...given: Parameters<typeof judgeFiles>) =>
  [...new Set((await judgeFiles(...given)).findings.map(({ kind }) => kind))].sort();
const expectKept = async (...given: Parameters<typeof judgeFiles>) =>
  expect(findingLines((await judgeFiles(...given)).findings)).toEqual([]);

// The wall is 4 by 3 m, so the limit is 5 mm. The poster is 1 by 0.5 m.
const LIMIT = 0.005;
const WALL = upright(0, 0, 0, 4, 3);
const wallAround = (x, y, width, height) => [
  ...upright(0, 0, 0, 4, y),
  ...upright(0, y + height, 0, 4, 3 - y - height),
  ...upright(0, y, 0, x, height),
  ...upright(x + width, y, 0, 4 - x - width, height),
];
const CUT = wallAround(1, 1, 1, 0.5);
/** Of a box, the four sides and the high or low end along z. */
const lid = (z) => box([1, 1, 0], [2, 1.5, z]).filter((_, at) => Math.floor(at / 18) !== 4);
const dent = (depth) => inverted(box([1, 1, -depth], [2, 1.5, 0]).slice(0, 5 * 18));
const mapped = (positions) => positions.flatMap((value, at) => (at % 3 === 2 ? [] : [value / 4]));
const wall = (positions = WALL, more = {}) => ({ name: 'wall', positions, uvs: mapped(positions), ...more });
const poster = (positions = upright(1, 1, 0, 1, 0.5), more = {}) => ({
  ...wall(positions),
  name: 'poster',
  color: RED,
  ...more,
});

/** The poster gets a mask, as a chequer of these two alphas. */
function masked([back, front], alpha) {
  const gltf = new GltfBuilder();
  const texels = Array.from({ length: 32 * 32 }, (_, at) => [255, 255, 255, (at + (at >> 5)) % 2 ? alpha : 255]);
  const baseColorTexture = { index: gltf.texture(pngOf(32, 32, texels.flat())) };
  return modelOf(
    [back, { ...front, material: { alphaMode: 'MASK', pbrMetallicRoughness: { baseColorTexture } } }],
    gltf,
  );
}

const TURNED = { node: { rotation: [0.1, 0.5, 0.7, 0.5], translation: [7, -3, 2], scale: [-1, 1, 1] } };
const turned = (parts) => parts.map((part) => ({ ...part, ...TURNED }));

describe('the judge finds nothing', () => {
  test.each([
    ['the same file', [wall(), poster()]],
    ['other triangles', [wall([...CUT, ...upright(1, 1, 0, 1, 0.5)]), poster()]],
    ['a cut', [wall(CUT), poster()]],
    ['a sink with a skirt', [wall([...CUT, ...dent(0.99 * LIMIT)]), poster()]],
    ['a lift with a skirt', [wall(), poster(lid(0.99 * LIMIT))]],
  ])('in %s, upright or turned and mirrored', async (_, after) => {
    await expectKept([wall(), poster()], after);
    await expectKept(turned([wall(), poster()]), turned(after), { limit: LIMIT });
  });

  test('in a sink under a mask or under glass, or a cut under a mask that hides nothing', async () => {
    const sunk = wall([...CUT, ...dent(0.9 * LIMIT)]);
    const glass = poster(undefined, { color: [1, 0, 0, 0.5], material: { alphaMode: 'BLEND' } });
    await expectKept(masked([wall(), poster()], 0), masked([sunk, poster()], 0));
    await expectKept([wall(), glass], [sunk, glass]);
    await expectKept(masked([wall(), poster()], 200), masked([wall(CUT), poster()], 200));
  });

  test('in a seam as fine as float32, or an outline that moves within the limit', async () => {
    await expectKept([wall(), poster()], [wall(wallAround(1 - 5e-7, 1, 1, 0.5)), poster()]);
    await expectKept([wall()], [wall(upright(0.003, 0, 0, 3.997, 3))]);
  });

  test.each(['edgebreaker', 'meshopt'])('in a mesh that is packed by %s', async (method) => {
    await expectKept(await packedGrid('sequential'), await packedGrid(method));
  });
});

describe('the judge finds', () => {
  test('a hole of 3 cm, and says where', async () => {
    const { findings, moved } = await judgeFiles([wall()], [wall(wallAround(3, 2, 0.03, 0.03))]);
    expect(new Set(findings.map(({ kind }) => kind))).toEqual(new Set(['far', 'opened']));
    for (const { at } of findings)
      expect(Math.max(Math.abs(at[0] - 3.015), Math.abs(at[1] - 2.015))).toBeLessThan(0.0151);
    expect(moved).toBeGreaterThan(0.01);
    expect(moved).toBeLessThan(0.0151);
  });

  test.each([
    ['a slit of 0.2 mm beside a cut', [wall(wallAround(0.9998, 1, 1.0002, 0.5)), poster()], ['opened']],
    ['an inlay that is lifted with no skirt', [wall(CUT), poster(upright(1, 1, 0.001, 1, 0.5))], ['opened']],
    ['a lift beyond the limit', [wall(), poster(lid(1.5 * LIMIT))], ['far']],
    ['another colour', [wall(WALL, { color: BLUE }), poster()], ['repainted']],
    ['a texture that slips', [wall(CUT, { uvs: mapped(CUT).map((value) => value + 0.01) }), poster()], ['repainted']],
    ['an object that is removed whole', [wall()], ['removed']],
  ])('%s', async (_, after, kinds) => {
    expect(await kindsIn([wall(), poster()], after)).toEqual(expect.arrayContaining(kinds));
  });

  test('a move that the report understates', async () => {
    const files = [
      [wall(), poster()],
      [wall(), poster(lid(0.002))],
    ] as const;
    expect(await kindsIn(...files, { report: { moved: 0.0019 } })).toEqual(['understated']);
    await expectKept(...files, { report: { moved: 0.002 } });
  });

  test('a lift that brings a face out from behind a third', async () => {
    const sticker = { name: 'sticker', positions: upright(1.2, 1.1, 0.001, 0.2, 0.2), color: BLUE };
    expect(await kindsIn([wall(), poster(), sticker], [wall(), poster(lid(0.002)), sticker])).toEqual(['repainted']);
  });

  test('a cut under a mask with holes', async () => {
    expect(await kindsIn(masked([wall(), poster()], 0), masked([wall(CUT), poster()], 0))).toEqual(['opened']);
  });

  test('a deleted side, and sides that are parted the wrong way', async () => {
    const sheet = (front, back) => [
      wall(upright(0, 0, front, 4, 3), { doubleSided: true }),
      poster(inverted(upright(0, 0, back, 4, 3)), { doubleSided: true }),
    ];
    expect(await kindsIn(sheet(0, 0), sheet(0, 0).slice(0, 1))).toEqual(['removed', 'side']);
    expect(await kindsIn(sheet(0, 0), sheet(-0.001, 0))).toEqual(['side']);
    await expectKept(sheet(0, 0), sheet(0.001, 0));
    await expectKept(sheet(-6e-5, 0), sheet(-6e-5, 0));
  });

  test('a hole in a closed room, but none inside a solid', async () => {
    const within = (shell, positions) => [{ name: 'shell', positions: shell, doubleSided: true }, wall(positions)];
    const [solid, holed] = [box([-1, -1, -2], [5, 4, 2]), wallAround(3, 2, 0.004, 0.5)];
    const room = [...box([-2, -2, -3], [6, 5, 3]), ...inverted(solid)];
    expect(await kindsIn(within(room, WALL), within(room, holed))).toEqual(['opened']);
    await expectKept(within(solid, WALL), within(solid, holed));
  });

  test('a solid that is no longer closed', async () => {
    const stl = (positions) => {
      const corner = (at) => `vertex ${positions.slice(at, at + 3).join(' ')}\n`;
      const facet = (at) =>
        `facet normal 0 0 0\nouter loop\n${corner(at)}${corner(at + 3)}${corner(at + 6)}endloop\nendfacet\n`;
      return `solid a\n${Array.from({ length: positions.length / 9 }, (_, at) => facet(9 * at)).join('')}endsolid a\n`;
    };
    const solid = box([0, 0, 0], [1, 1, 1]);
    const halves = [0, 0.5].flatMap((x) => quad([x, 0, 1], [0.5, 0, 0], [0, 1, 0]));
    expect(await kindsIn(stl(solid), stl([...solid.slice(0, 5 * 18), ...halves]), {}, 'stl')).toEqual(['unclosed']);
    await expectKept(stl(solid), stl(solid), {}, 'stl');
  });

  test('an id that is interpolated', async () => {
    const numbered = (positions) => {
      const gltf = new GltfBuilder();
      const _FEATURE_ID_0 = gltf.accessor(
        positions.filter((_, at) => at % 3 === 0),
        'SCALAR',
      );
      return modelOf([wall(positions, { primitive: { attributes: { _FEATURE_ID_0 } } }), poster()], gltf);
    };
    expect(await kindsIn(numbered(WALL), numbered(CUT))).toEqual(['id']);
  });

  const STATES = {
    scene: ({ json }) => json.scenes.push({ nodes: [0] }),
    joints: (gltf) => gltf.add('skins', { joints: [1] }),
    morph: (gltf) => {
      gltf.json.meshes[1].primitives[0].targets = [
        { POSITION: gltf.accessor(Array(6).fill([1, 0, 0]).flat(), 'VEC3') },
      ];
    },
    animation: (gltf) =>
      gltf.add('animations', {
        samplers: [{ input: gltf.accessor([0, 1], 'SCALAR'), output: gltf.accessor([0, 0, 0, 1, 0, 0], 'VEC3') }],
        channels: [{ sampler: 0, target: { node: 1, path: 'translation' } }],
      }),
    variant: (gltf) => {
      const material = gltf.add('materials', { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } });
      gltf.json.extensions = { KHR_materials_variants: { variants: [{ name: 'clear' }] } };
      gltf.json.meshes[1].primitives[0].extensions = {
        KHR_materials_variants: { mappings: [{ material, variants: [0] }] },
      };
    },
  };

  test.each(Object.entries(STATES))(
    'a cut that opens in another state, where a sink does not: %s',
    async (name, add) => {
      const [before, cut, sunk] = [WALL, CUT, [...CUT, ...dent(0.002)]].map((positions) => {
        const gltf = modelOf([wall(positions), poster()]);
        add(gltf);
        return gltf;
      });
      const { findings } = await judgeFiles(before, cut);
      expect(findings.map(({ kind }) => kind)).toContain('opened');
      for (const { state } of findings) expect(state).toContain(name);
      await expectKept(before, sunk);
    },
  );
});

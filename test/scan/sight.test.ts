import { describe, expect, test } from 'vitest';
import { render, scan, withOverrides } from '../../src/index.js';
import { BLUE, box, inverted, level, loadModel, modelOf, quad, RED, scanModel, upright } from '../support/models.js';

// The room is 4 m wide, 3 m high and 5 m deep. Its poster hangs on the wall at z = 0.
const POSTER = { name: 'poster', positions: upright(1, 1, 0, 1, 0.7), color: RED };
const INNER = inverted(box([0, 0, 0], [4, 3, 5]));
const ROOMS = {
  'six slabs': [
    box([-0.2, -0.2, -0.2], [4.2, 3.2, 0]),
    box([-0.2, -0.2, 5], [4.2, 3.2, 5.2]),
    box([-0.2, -0.2, 0], [0, 3.2, 5]),
    box([4, -0.2, 0], [4.2, 3.2, 5]),
    box([0, -0.2, 0], [4, 0, 5]),
    box([0, 3, 0], [4, 3.2, 5]),
  ],
  'one inward-facing shell': [INNER],
  'an inner and an outer shell': [INNER, box([-0.2, -0.2, -0.2], [4.2, 3.2, 5.2])],
};
const roomOf = (name, doubleSided = false) =>
  ROOMS[name].map((positions, at) => ({ name: `wall${at}`, positions, doubleSided }));
const ofPoster = ({ spots }) => spots.filter(({ objects }) => objects[0] === 'poster');

describe('a poster in a closed room', () => {
  test.each([
    ['six slabs', false, 'inside'],
    ['six slabs', true, 'inside'],
    // Culling lets an eye outside look through the nearer wall.
    ['one inward-facing shell', false, 'outside'],
    ['one inward-facing shell', true, 'inside'],
    ['an inner and an outer shell', false, 'inside'],
    ['an inner and an outer shell', true, 'inside'],
  ])('of %s, double-sided: %s, is seen %s', async (name, doubleSided, seen) => {
    const { spots } = await scanModel([...roomOf(name, doubleSided), POSTER]);
    expect(spots).toMatchObject([{ objects: ['poster', 'wall0'], grade: 'plain', seen, normal: [0, 0, 1] }]);
    expect(spots[0].area).toBeCloseTo(0.7, 5);
  });

  test('is shown by its camera, which stands in the room', async () => {
    const scene = await loadModel([...roomOf('six slabs'), POSTER]);
    const [{ camera }] = scan(scene).spots;
    expect(camera.position.every((value, axis) => value > 0 && value < [4, 3, 5][axis])).toBe(true);
    const { pixels, size } = render(withOverrides(scene, { camera })).report;
    expect(pixels.visible).toBeGreaterThan((size[0] * size[1]) / 100);
  });

  test('is buried behind a cupboard', async () => {
    const cupboard = { name: 'cupboard', positions: box([0.5, 0, 0], [2.5, 2, 0.6]), color: BLUE };
    const report = await scanModel([...roomOf('six slabs'), POSTER, cupboard]);
    expect(report.spots).toEqual([]);
    expect(report.buriedArea).toBeCloseTo(0.7, 5);
  });

  test('keeps the area that a cupboard leaves open', async () => {
    const cupboard = { name: 'cupboard', positions: box([0.5, 0, 0], [1.3, 2, 0.6]), color: BLUE };
    const report = await scanModel([...roomOf('six slabs'), POSTER, cupboard]);
    expect(ofPoster(report)[0].area).toBeCloseTo(0.7 * 0.7, 4);
    expect(report.buriedArea).toBeCloseTo(0.3 * 0.7, 4);
  });

  test.each([
    ['blended', { color: [1, 1, 1, 0.3], material: { alphaMode: 'BLEND' } }],
    ['transmissive', { material: { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } } }],
  ])('is seen behind %s glass', async (_, glass) => {
    const pane = { name: 'glass', positions: box([0.9, 0.9, 0], [2.1, 1.8, 0.02]), ...glass };
    expect(ofPoster(await scanModel([...roomOf('six slabs'), POSTER, pane]))).toMatchObject([
      { grade: 'plain', seen: 'inside' },
    ]);
  });

  test('of one outward-facing, double-sided shell is told from a solid by a stored camera', async () => {
    const gltf = modelOf([{ name: 'shell', positions: inverted(INNER), doubleSided: true }, POSTER]);
    expect((await scanModel(gltf)).spots).toEqual([]);
    const camera = gltf.add('cameras', { type: 'perspective', perspective: { yfov: 1, znear: 0.1 } });
    gltf.root({ camera, translation: [2, 1.5, 4] });
    expect((await scanModel(gltf)).spots).toMatchObject([{ grade: 'plain', seen: 'inside' }]);
  });

  test('of a mirrored instance is seen from the mirrored side', async () => {
    const mirror = (part) => ({ ...part, node: { scale: [1, 1, -1] } });
    const { spots } = await scanModel([...roomOf('six slabs'), POSTER].map(mirror));
    expect(spots).toMatchObject([{ grade: 'plain', seen: 'inside', normal: [0, 0, -1] }]);
  });

  test.each([
    ['terrain beside it', quad([-50, -50, 8], [100, 0, 0], [0, 100, 0])],
    ['a roof and a carpet upstairs', [...level(-50, 3.3, -50, 100, 100), ...level(-50, 6, -50, 100, 100)]],
  ])('is seen though there is an open sheet outside: %s', async (_, positions) => {
    const rug = { name: 'rug', positions: level(1, 0, 1, 1, 1), color: BLUE };
    const { spots } = await scanModel([...roomOf('six slabs'), POSTER, rug, { name: 'sheet', positions }]);
    expect(spots.map(({ objects, seen }) => `${objects[0]} ${seen}`)).toEqual(['rug inside', 'poster inside']);
  });

  test('is seen at the back of a deep shelf', async () => {
    const boards = [
      box([0.98, 1, 0], [1, 1.35, 0.5]),
      box([1.35, 1, 0], [1.37, 1.35, 0.5]),
      box([0.98, 0.98, 0], [1.37, 1, 0.5]),
      box([0.98, 1.35, 0], [1.37, 1.37, 0.5]),
    ];
    const small = { ...POSTER, positions: upright(1.05, 1.05, 0, 0.25, 0.25) };
    const report = await scanModel([...roomOf('six slabs'), small, { name: 'shelf', positions: boards.flat() }]);
    expect(ofPoster(report)).toMatchObject([{ grade: 'plain', seen: 'inside' }]);
  });

  test('is buried in a space that is too shallow to be a room', async () => {
    const shells = [inverted(box([0, 0, 0], [4, 3, 0.3])), box([-0.2, -0.2, -0.2], [4.2, 3.2, 0.5])];
    const report = await scanModel([{ name: 'wall', positions: shells.flat() }, POSTER]);
    expect([report.spots, report.buriedArea > 0.69]).toEqual([[], true]);
  });
});

test('the faces between stacked double-sided boxes are buried', async () => {
  const report = await scanModel([
    { name: 'lower', positions: box([0, 0, 0], [2, 2, 2]), doubleSided: true },
    { name: 'upper', positions: box([0.5, 2, 0.5], [1.5, 3, 1.5]), color: RED, doubleSided: true },
  ]);
  expect(report.spots).toEqual([]);
  expect(report.buriedArea).toBeCloseTo(1, 5);
});

test('an inverted outline hull hides nothing, and makes no room of the solid in it', async () => {
  const report = await scanModel([
    { name: 'solid', positions: box([0, 0, 0], [2, 2, 2]) },
    { name: 'hull', positions: inverted(box([-0.05, -0.05, -0.05], [2.05, 2.05, 2.05])), color: [0, 0, 0, 1] },
    { name: 'badge', positions: upright(0.5, 0.5, 2, 0.5, 0.5), color: RED },
    { name: 'core', positions: upright(0.5, 0.5, 1, 1, 1) },
    { name: 'core decal', positions: upright(0.5, 0.5, 1, 1, 1), color: RED },
  ]);
  expect(report.spots).toMatchObject([{ objects: ['badge', 'solid'], seen: 'outside', grade: 'plain' }]);
  expect(report.buriedArea).toBeCloseTo(1, 5);
});

test('a sky box makes no room of the inside of a rock', async () => {
  const report = await scanModel([
    { name: 'sky', positions: inverted(box([-50, -50, -50], [50, 50, 50])) },
    { name: 'rock', positions: box([-1, -1, -1], [5, 4, 6]) },
    { name: 'boulder', positions: box([-0.5, -0.5, 1.5], [4, 3, 3]) },
    { name: 'slab', positions: upright(0, 0, 0, 3, 2) },
    POSTER,
  ]);
  expect([report.spots, report.buriedArea > 0.69]).toEqual([[], true]);
});

test('a panel under a canopy is outside, however far the ground runs', async () => {
  const { spots } = await scanModel([
    { name: 'ground', positions: level(-200, 0, -200, 400, 400) },
    { name: 'canopy', positions: box([0, 30, 0], [8, 30.2, 8]) },
    { name: 'panel', positions: inverted(level(3, 30, 3, 0.6, 0.6)), color: RED },
  ]);
  expect(spots).toMatchObject([{ seen: 'outside' }]);
});

describe('a crate on a double-sided ground', () => {
  const parts = [
    { name: 'ground', positions: level(-2, 0, -2, 4, 4), doubleSided: true },
    { name: 'crate', positions: box([0, 0, 0], [1, 1, 1]), color: RED },
  ];

  test('is a slight spot underneath, and plain from below', async () => {
    expect((await scanModel(parts)).spots).toMatchObject([{ seen: 'underneath', grade: 'slight', area: 1 }]);
    expect((await scanModel(parts, { fromBelow: true })).spots).toMatchObject([{ seen: 'outside', grade: 'plain' }]);
  });

  test('is underneath by the up axis', async () => {
    const zUp = parts.map((part) => ({ ...part, node: { rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] } }));
    expect(scan(await loadModel(zUp)).spots[0].seen).toBe('outside');
    expect(scan(await loadModel(zUp, { up: 'z' })).spots[0].seen).toBe('underneath');
  });
});

test('the hollow underside of a tile is no room', async () => {
  const skirt = [
    box([0, 0, 0], [0.1, 1, 6]),
    box([5.9, 0, 0], [6, 1, 6]),
    box([0, 0, 0], [6, 1, 0.1]),
    box([0, 0, 5.9], [6, 1, 6]),
  ];
  const { spots } = await scanModel([
    { name: 'skirt', positions: skirt.flat() },
    { name: 'tile', positions: level(0, 1, 0, 6, 6), doubleSided: true },
    { name: 'mast', positions: box([0.8, 1, 0.8], [1.4, 80, 1.4]), color: RED },
  ]);
  expect(spots.filter(({ objects }) => objects.includes('mast'))).toMatchObject([{ seen: 'underneath' }]);
});

test('a ceiling panel in a large level is plain, though it is seen only from below and lies low', async () => {
  const { spots } = await scanModel([
    { name: 'ground', positions: level(-200, 0, -200, 400, 400) },
    { name: 'canopy', positions: box([0, 3, 0], [8, 3.2, 8]) },
    { name: 'panel', positions: inverted(level(3, 3, 3, 0.6, 0.6)), color: RED },
  ]);
  expect(spots).toMatchObject([{ objects: ['panel', 'canopy'], grade: 'plain', seen: 'outside', normal: [0, -1, 0] }]);
  expect(spots[0].camera.position[1]).toBeGreaterThan(0);
});

import { expect, test } from 'vitest';
import { STRATEGIES } from '../../../src/depth/strategies/index.js';
import { createScene, PIXEL, probe, render } from '../../../src/index.js';
import { Renderer } from '../../../src/render/pipeline/renderer.js';
import { dressed, FORMATS, forSeeds, stackedQuads, wildScene } from '../../support/random-scenes.js';
import { differencesOf, firstDifference, planesOf } from '../../support/same-bytes.js';
import { naiveCounts } from './naive.js';

const NAMES = STRATEGIES.map(({ name }) => name);
const anyScene = (random) => wildScene(random, random.pick(NAMES), random.pick(FORMATS));

test('every count equals that of a naive per-pixel fragment list', () => {
  const totals = {};
  forSeeds(120, (random) => {
    const distance = random.decades(2, 2000);
    const file = {
      size: [random.whole(60, 90), random.whole(40, 70)],
      camera: {
        position: [0, 0, 0],
        target: [0, 0, -1],
        fov: random.between(20, 70),
        near: distance * random.decades(1e-4, 0.2),
        far: distance * 4,
      },
      depth: {
        format: random.pick(['uint16', 'uint24', 'uint32', 'float32']),
        strategy: random.pick(['standard', 'reversed']),
        compare: random.pick(['less', 'less-equal']),
      },
      objects: stackedQuads(random, distance),
    };
    const { pixels, causes, objectIds } = naiveCounts(file);
    const rendering = render(createScene(file));
    expect(rendering.report).toMatchObject({ pixels, causes });
    expect(firstDifference(rendering.objectIds, objectIds)).toBeNull();
    for (const [name, count] of Object.entries({ ...pixels, ...causes })) totals[name] = (totals[name] ?? 0) + count;
  });
  for (const name of ['wrong', 'visible', 'seam', 'coplanar', 'tie', 'inversion'])
    expect(totals[name], name).toBeGreaterThan(100);
  expect(totals.atRisk).toBeGreaterThan(totals.fighting + 1000);
});

/** Layers that are mostly parallel and within a few steps of each other. */
function layeredScene(random) {
  const [format, bits] = random.pick([
    ['uint12', 12],
    ['uint16', 16],
    ['uint24', 24],
    ['float32', 24],
  ]);
  const step = (100 * 100) / 2 ** bits / (bits === 24 ? 0.01 : 1);
  const rotation = random.vector(30);
  const layer = () => ({
    shape: 'plane',
    size: random.between(50, 200),
    position: [0, 0, -100 + step * random.between(-2, 2)],
    rotation: random.chance(0.8) ? rotation : rotation.map((degrees) => degrees + random.between(-1, 1) * step),
    color: random.pick(['#808080', '#818181', '#ff0000']),
    polygonOffset: { units: random.pick([0, 0, 0, -3, 1]) },
  });
  return {
    size: [120, 90],
    camera: { position: [0, 0, 0], target: [0, 0, -1], near: bits === 24 ? 0.01 : 1 },
    depth: { format, strategy: random.pick(['standard', 'reversed']), compare: random.pick(['less', 'less-equal']) },
    objects: Array.from({ length: random.whole(2, 7) }, layer),
  };
}

/** Two sheets that part slowly under a per-vertex curve, so that the edge of the error bound crosses the picture. */
function curvedScene(random) {
  const [rotation, gap] = [random.vector(60), random.decades(1e-3, 3)];
  const strategy = random.pick(['linear-vertex', 'logarithmic-vertex']);
  const sheet = { shape: 'plane', size: 80, segments: random.pick([1, 4]) };
  return {
    size: [120, 90],
    camera: {
      position: [0, 0, 0],
      target: [0, 0, -1],
      far: 1000,
      ...(strategy === 'linear-vertex' && random.chance(0.4) && { height: 90 }),
    },
    depth: {
      format: random.pick(['uint16', 'uint24', 'float32']),
      strategy,
      subpixelBits: random.whole(1, 8),
    },
    objects: [
      { ...sheet, position: [0, 0, -100], rotation },
      {
        ...sheet,
        position: [0, 0, -100 - gap],
        rotation: rotation.map((degrees) => degrees + gap * random.between(-1, 1)),
      },
    ],
  };
}

/** The definition: a renderer that has the plain judge look at every pixel. */
function exhaustiveRenderer() {
  const renderer = new Renderer({ kernel: 'typescript' });
  const { reference } = renderer.device.worker;
  reference.judge = (tile) => {
    const { store, job } = reference.context;
    if (!job.search) return;
    store.scratch.contested.forEach((_, at, bytes) => {
      const [x, y] = [at & 56, 8 * (at >> 6) + (at & 7)];
      bytes[at] = y < tile.height ? (1 << Math.min(Math.max(tile.width - x, 0), 8)) - 1 : 0;
    });
    reference.resolver.resolveTile(tile);
  };
  return renderer;
}

/** So many layers, or such fine ones, that a block's or a tile's lists overflow. */
function crowdedScene(random) {
  const [layers, segments] = random.pick([
    [300, 1],
    [200, 2],
    [3, 150],
  ]);
  const layer = (_, at) => ({
    shape: 'plane',
    size: 2,
    segments,
    position: [0, 0, -2 + 1e-5 * (at % 7)],
    rotation: [5, 9, 0],
  });
  return {
    size: [70, 70],
    camera: { position: [0, 0, 0], target: [0, 0, -1], near: 0.01 },
    objects: Array.from({ length: layers }, layer),
  };
}

test.each([
  ['any scene', 300, anyScene],
  ['close layers', 100, layeredScene],
  ['layers under a curve', 150, curvedScene],
  ['crowded tiles', 9, crowdedScene],
])('on %s, the search and the SIMD judge give what the plain judge gives at every pixel', (_, runs, fileOf) => {
  const [fast, exhaustive] = [new Renderer(), exhaustiveRenderer()];
  let byBlock = 0;
  forSeeds(runs, (random) => {
    const plain = createScene(fileOf(random));
    const scene = random.chance(0.5) ? dressed(plain, random) : plain;
    const [found, all] = [fast.analyse(scene), exhaustive.analyse(scene)];
    expect(differencesOf(planesOf(found), planesOf(all))).toEqual([]);
    expect(found.report).toEqual(all.report);
    if (scene.depth.arithmetic === 'float32') byBlock += fast.device.worker.simd.counters.pixelsByBlock;
  });
  expect(byBlock).toBeGreaterThan(100 * runs);
});

test('a block with too many triangles is judged in parts, unless one pixel has them all', () => {
  const leftOver = (layers) => {
    const renderer = new Renderer();
    const objects = Array.from({ length: layers }, () => ({ shape: 'plane', size: 1, position: [0, 0, -2] }));
    renderer.analyse(createScene({ size: [24, 24], camera: { position: [0, 0, 0], target: [0, 0, -1] }, objects }));
    const { pixelsContested, pixelsByBlock } = renderer.device.worker.simd.counters;
    return 1 - pixelsByBlock / pixelsContested;
  };
  // Along their diagonal, 200 quads put 400 triangles in a block.
  expect([leftOver(200), leftOver(256)]).toEqual([0, 1]);
});

test('draw order changes neither fighting nor atRisk', () => {
  forSeeds(150, (random) => {
    const file = anyScene(random);
    const [first, second] = [file.objects, random.shuffle(file.objects)].map(
      (objects) => render(createScene({ ...file, objects })).report.pixels,
    );
    expect([second.fighting, second.atRisk]).toEqual([first.fighting, first.atRisk]);
  });
});

test('causes and pairs each add up to the totals', () => {
  forSeeds(60, (random) => {
    const { pixels, causes, pairs } = render(createScene(anyScene(random))).report;
    expect(causes.coplanar + causes.tie + causes.inversion).toBe(pixels.fighting);
    for (const name of ['fighting', 'wrong', 'atRisk', 'visible']) {
      expect(pairs.reduce((sum, pair) => sum + pair[name], 0)).toBe(pixels[name]);
    }
    expect(new Set(pairs.map(({ front, back }) => [front, back].sort().join('\n'))).size).toBe(pairs.length);
    expect(pairs.map((pair) => pair.fighting)).toEqual(pairs.map((pair) => pair.fighting).sort((a, b) => b - a));
  });
});

test('probe agrees with the counts and the picture, pixel by pixel', () => {
  forSeeds(60, (random) => {
    const scene = createScene(anyScene(random));
    const { flags, objectIds, report } = render(scene);
    const [width, height] = scene.size;
    const samples = Array.from({ length: 25 }, () => [random.whole(0, width - 1), random.whole(0, height - 1)]);
    for (const [x, y] of [...samples, ...report.pairs.map((pair) => pair.at)]) {
      const { counts, shown } = probe(scene, x, y);
      for (const name in counts) expect(counts[name], name).toBe((flags[y * width + x] & PIXEL[name]) !== 0);
      expect(shown).toBe(scene.objects[objectIds[y * width + x] - 1]?.name ?? null);
    }
    for (const { at, front, back, cause, fighting } of report.pairs) {
      const history = probe(scene, ...at);
      expect(history).toMatchObject({ intended: front, cause: fighting > 0 ? cause : null });
      expect(history.fragments.map(({ object }) => object)).toContain(back);
    }
  });
});

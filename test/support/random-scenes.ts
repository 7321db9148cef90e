import fc from 'fast-check';
import { expect } from 'vitest';
import { seededRandom } from '../../src/geometry/math.js';

/** Checks a property for `runs` seeds, which follow from the test's name. ZFIGHT_RUNS multiplies them. */
export function forSeeds(runs: number, check: (random: ReturnType<typeof dice>) => void) {
  const numRuns = runs * Number(process.env.ZFIGHT_RUNS ?? 1);
  const seed = [...(expect.getState().currentTestName ?? '')].reduce(
    (sum, letter) => (31 * sum + letter.charCodeAt(0)) | 0,
    0,
  );
  fc.assert(
    fc.property(fc.noShrink(fc.noBias(fc.integer())), (each) => check(dice(each))),
    { seed, numRuns },
  );
}

export function dice(seed: number) {
  const next = seededRandom(seed);
  const between = (low, high) => low + (high - low) * next();
  return {
    between,
    chance: (share) => next() < share,
    whole: (low, high) => Math.floor(between(low, high + 1)),
    decades: (low, high) => 10 ** between(Math.log10(low), Math.log10(high)),
    pick: (items) => items[Math.floor(next() * items.length)],
    vector: (reach) => [between(-reach, reach), between(-reach, reach), between(-reach, reach)],
    shuffle: (items) =>
      items
        .map((item) => [next(), item])
        .sort((a, b) => a[0] - b[0])
        .map(([, item]) => item),
  };
}

const COLORS = ['#c03020', '#c23122', '#2040d0', '#e0e0e0'];

/** Stacks of tilted quads that are coplanar, close, or crossing, all well inside the near and far planes. */
export function stackedQuads(random, distance: number) {
  const objects = [];
  for (let stack = 0; stack < random.whole(1, 3); stack++) {
    const [slopeX, slopeY] = random.chance(0.2) ? [0, 0] : random.vector(0.6);
    const base = distance * random.between(0.9, 1.1);
    for (let layer = 0; layer < random.whole(2, 4); layer++) {
      const gap = random.chance(0.25) ? 0 : distance * random.decades(1e-6, 1e-1);
      const twist = random.chance(0.2) ? random.decades(1e-4, 1e-1) : 0;
      const [centreX, centreY] = random.vector(0.1 * distance);
      const corners = [-1, -1, 1, -1, -1, 1, 1, 1].map((side) => side * distance * random.between(0.15, 0.35));
      const positions = [0, 2, 4, 6].flatMap((at) => {
        const [x, y] = [centreX + corners[at], centreY + corners[at + 1]];
        return [x, y, -base + gap + slopeX * x + slopeY * y + twist * (x - centreX)];
      });
      const object = {
        name: `quad ${objects.length}`,
        positions,
        indices: [0, 1, 3, 0, 3, 2],
        color: random.pick(COLORS),
      };
      const polygonOffset = { factor: random.pick([0, -1, 1]), units: random.pick([-1, -4, 2, -300]) };
      objects.push(random.chance(0.2) ? { ...object, polygonOffset } : object);
    }
  }
  return random.shuffle(objects);
}

export const FORMATS = ['uint8', 'uint16', 'uint17', 'uint23', 'uint24', 'uint25', 'uint31', 'uint32', 'float32'];

/** Anything goes: shapes, slivers, ground through the eye plane, blending, offsets, odd sizes, far from the origin. */
export function wildScene(random, strategy: string, format: string) {
  const distance = random.decades(1, 3000);
  const origin = random.chance(0.3) ? random.vector(random.decades(10, 1e5)) : [0, 0, 0];
  const at = (point) => point.map((value, axis) => value + origin[axis]);
  const objects = stackedQuads(random, distance).map((quad) => ({ ...quad, position: origin }));
  for (let count = random.whole(0, 2); count > 0; count--) {
    const [x, y, z] = random.vector(0.3 * distance);
    const shape = {
      shape: random.pick(['box', 'sphere', 'cylinder', 'terrain', 'plane']),
      segments: random.pick([3, 8, 50]),
      scale: random.vector(0.4 * distance),
      rotation: random.vector(180),
      position: at([x, y, z - distance]),
      cull: random.pick(['none', 'back', 'front']),
    };
    objects.push(shape, ...(random.chance(0.5) ? [{ ...shape, segments: random.pick([3, 9, 50]) }] : []));
  }
  if (random.chance(0.5)) {
    const ground = { shape: 'plane', size: distance * random.decades(2, 300), rotation: [-90, 0, 0] };
    for (const lift of [0, random.decades(1e-7, 1e-2)]) {
      objects.push({ ...ground, segments: random.pick([1, 7]), position: at([0, distance * (lift - 0.15), 0]) });
    }
  }
  const slivers = Array.from({ length: 12 }, () => {
    const [a, b, width] = [
      random.vector(distance),
      random.vector(distance),
      random.vector(distance * random.decades(1e-4, 0.1)),
    ];
    return [...a, ...b, ...b.map((value, axis) => value + width[axis])];
  });
  objects.push({ positions: slivers.flat(), position: at([0, 0, -0.8 * distance]) });
  for (const object of objects) {
    if (random.chance(0.06))
      Object.assign(object, random.pick([{ opacity: 0.5 }, { depthWrite: false }, { depthTest: false }]));
  }

  const orthographic = !strategy.startsWith('log') && strategy !== 'partitioned' && random.chance(0.2);
  const near = distance * random.decades(1e-5, 0.8);
  const isInfinite = !orthographic && ['standard', 'reversed'].includes(strategy) && random.chance(0.2);
  return {
    size: [random.whole(1, 200), random.whole(1, 140)],
    camera: {
      position: at(random.vector(0.05 * distance)),
      target: at([0, 0, -distance]),
      ...(orthographic ? { height: distance } : { fov: random.between(15, 100) }),
      near,
      far: isInfinite ? 'infinity' : distance * random.decades(1.05, 1000),
      ...(random.chance(0.08) && { fade: distance }),
    },
    depth: {
      format,
      strategy: strategy === 'split-range' ? { name: strategy, boundary: distance } : strategy,
      compare: random.pick(['less', 'less-equal']),
      clipRange: random.pick(['0..1', '-1..1']),
      transform: random.pick(['separate', 'precomposed']),
      arithmetic: random.chance(0.1) ? 'float64' : 'float32',
      subpixelBits: random.pick([8, 8, 4]),
      guardBand: random.chance(0.8),
    },
    objects,
  };
}

const TEXELS = {
  width: 2,
  height: 2,
  data: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 0, 0, 0, 255, 140, 200, 200, 200, 60),
};

/** A loaded scene, with what only models have: masks, textures and vertex normals. Some pairs are ignored. */
export function dressed(scene, random) {
  const texture = { image: TEXELS, wrapU: 'repeat', wrapV: 'repeat', filter: random.pick(['linear', 'nearest']) };
  const objects = scene.objects.map((object) => {
    if (!random.chance(0.4)) return object;
    const count = object.mesh.positions.length / 3;
    const uvs = Float32Array.from({ length: 2 * count }, () => random.between(0, 3));
    const normals = random.chance(0.5)
      ? Float32Array.from({ length: 3 * count }, (_, at) => +(at % 3 === 2))
      : undefined;
    const alphaMode = random.pick(['mask', 'mask', 'opaque', 'blend']);
    const depthWrite = random.chance(alphaMode === 'blend' ? 0.1 : 0.9);
    return {
      ...object,
      depthWrite,
      mesh: { ...object.mesh, uvs, normals },
      material: { ...object.material, texture, alphaMode },
    };
  });
  return { ...scene, objects, ignored: random.chance(0.2) && objects.length > 1 ? [[0, 1]] : [] };
}

import { expect, test } from 'vitest';
import { seededRandom } from '../../src/geometry/math.js';
import { box, modelOf } from '../support/models.js';
import { hitsOf, trianglesOf } from './ray-caster.js';
import { errorsIn, mend, mendFiles } from './support.js';

const SEEDS = Array.from({ length: 10 * Number(process.env.ZFIGHT_RUNS ?? 1) }, (_, seed) => seed + 1);
const RAYS = 1500;
const colorOf = (index) => [...[0.13, 0.37, 0.71].map((step) => ((index + 1) * step) % 1), 1];

/** Boxes whose sides lie on a few uneven ticks, and so often in one plane. */
function randomBoxes(random) {
  const ticks = [0, 1, 2].map(() => [0, 1, 2, 3].map((tick) => tick + 0.5 * random()));
  const placed = (corner) => corner.map((tick, axis) => ticks[axis][tick]);
  return Array.from({ length: 3 + Math.floor(5 * random()) }, () => {
    const low = [0, 0, 0].map(() => Math.floor(2 * random()));
    return box(placed(low), placed(low.map((value) => value + 1 + Math.floor((3 - value) * random()))));
  });
}

/** Regular polygons on the front of a box, some of them over its edge. */
function randomDecals(random) {
  const decals = Array.from({ length: 2 + Math.floor(10 * random()) }, () => {
    const [x, y, turn, radius] = [3 * random(), 3 * random(), 7 * random(), 0.2 + 0.7 * random()];
    const sides = 3 + Math.floor(4 * random());
    const corner = (at) => {
      const angle = turn + (2 * Math.PI * at) / sides;
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle), 2];
    };
    return Array.from({ length: sides - 2 }, (_, at) => [corner(0), corner(at + 1), corner(at + 2)]).flat(2);
  });
  return [box([0, 0, 0], [3, 3, 2]), ...decals];
}

const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));

test.each(SEEDS.flatMap((seed) => ['boxes', 'decals'].map((kind) => [kind, seed])))(
  'a ray caster sees the same pile of %s, but one face in each place, for seed %i',
  async (kind, seed) => {
    const random = seededRandom(seed);
    const shapes = (kind === 'boxes' ? randomBoxes : randomDecals)(random);
    const rotation = seed % 2 ? unit([0, 0, 0, 0].map(() => random() - 0.5)) : undefined;
    const parts = shapes.map((positions, at) => ({
      name: `p${at}`,
      positions,
      color: colorOf(at),
      node: { rotation },
    }));
    const result = await mend(modelOf(parts), { all: true, fromBelow: true });
    const alternatives = result.left.flatMap(({ reason, objects }) => (reason === 'alternatives' ? objects : []));
    expect(result.left.filter(({ reason }) => reason !== 'alternatives')).toEqual([]);
    expect(await errorsIn(result.after)).toEqual([]);

    const [before, after] = await Promise.all([result.before, result.after].map(trianglesOf));
    const front = (hits) => hits.filter(({ distance }) => distance < hits[0].distance + 2e-5);
    let fights = 0;
    for (let ray = 0; ray < RAYS; ray++) {
      const { corners } = before[Math.floor(before.length * random())];
      const shares = [random(), random(), random()];
      const total = shares[0] + shares[1] + shares[2];
      const aim = [0, 1, 2].map((axis) =>
        corners.reduce((sum, at, index) => sum + (shares[index] * at[axis]) / total, 0),
      );
      const direction = unit([0, 0, 0].map(() => random() - 0.5));
      const origin = aim.map((value, axis) => value - 20 * direction[axis]);
      const [was, is] = [before, after].map((triangles) => front(hitsOf(triangles, origin, direction)));
      expect(is.length > 0).toBe(was.length > 0);
      if (was.length === 0) continue;
      expect(Math.abs(is[0].distance - was[0].distance)).toBeLessThan(1e-4);
      expect(was.map(({ name }) => name)).toContain(is[0].name);
      if (!is.every(({ name }) => alternatives.includes(name))) expect(is).toHaveLength(1);
      if (was.length > 1) fights++;
    }
    expect(fights > 0).toBe(result.cut.length + result.left.length > 0);
    expect((await mendFiles({ 'again.glb': result.after }, { all: true, fromBelow: true })).after).toEqual(
      result.after,
    );
  },
);

import { seededRandom } from '../geometry/math.js';

const OCTAVES = 5;
/** Cells along a side in the coarsest octave. */
const HILLS = 4;

const ease = (t: number): number => t * t * (3 - 2 * t);

/**
 * Value noise: a height from -0.5 to 0.5 for each point of the unit square. It depends on the seed alone,
 * so a finer mesh follows the same hills.
 */
export function terrainHeights(seed: number): (u: number, v: number) => number {
  const random = seededRandom(seed);
  const lattices = Array.from({ length: OCTAVES }, (_, octave) => {
    const cells = HILLS << octave;
    return { cells, heights: Float64Array.from({ length: (cells + 1) * (cells + 1) }, () => random() - 0.5) };
  });
  const totalWeight = lattices.reduce((sum, { cells }) => sum + 1 / cells, 0);
  return (u, v) => {
    let height = 0;
    for (const { cells, heights } of lattices) {
      const column = Math.min(Math.floor(u * cells), cells - 1);
      const row = Math.min(Math.floor(v * cells), cells - 1);
      const across = ease(u * cells - column);
      const at = row * (cells + 1) + column;
      const first = heights[at] + (heights[at + 1] - heights[at]) * across;
      const second = heights[at + cells + 1] + (heights[at + cells + 2] - heights[at + cells + 1]) * across;
      height += (first + (second - first) * ease(v * cells - row)) / cells;
    }
    return height / totalWeight;
  };
}

import { seededRandom } from '../src/geometry/math.js';
import { createScene, type Scene } from '../src/index.js';

export interface WorkloadSize {
  size?: [number, number];
  /** Multiplies the layers or the triangles. */
  times?: number;
  /** Varies the sizes, tilts, gaps and colours. */
  seed?: number;
}

type Entry = { positions: number[]; indices?: number[]; color: string };

/** Half the view's height at distance 1, and half its width. */
const HALF_HEIGHT = Math.tan(Math.PI / 6);
const HALF_WIDTH = (HALF_HEIGHT * 16) / 9;

function sceneOf(objects: Entry[], { size = [1920, 1080] }: WorkloadSize): Scene {
  const camera = { position: [0, 0, 0], target: [0, 0, -1], fov: 60, near: 1, far: 1000 };
  return createScene({ size, camera, depth: { format: 'uint24' }, objects });
}

type Random = () => number;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random();
const colorOf = (random: Random): string =>
  `#${Math.floor(0x1000000 * (1 + random()))
    .toString(16)
    .slice(1)}`;

/** Returns the point of a tilted plane that shows at a place on screen, where the view's edges are 1. */
function tiltedPlane(random: Random, steepest: number): (distance: number, across: number, up: number) => number[] {
  const [tiltX, tiltY] = [0, 0].map(() => between(random, -steepest, steepest));
  return (distance, across, up) => {
    const [x, y] = [across * HALF_WIDTH, up * HALF_HEIGHT];
    const along = distance / (1 + tiltX * x + tiltY * y);
    return [x * along, y * along, -along];
  };
}

/** Parallel, tilted quads that overfill the view, in shuffled order. */
function stack(random: Random, count: number, nearest: number, spacing: number): Entry[] {
  const pointAt = tiltedPlane(random, 0.15);
  const gap = spacing * between(random, 0.8, 1.2);
  const quads = Array.from({ length: count }, (_, layer) => {
    const size = between(random, 1.1, 1.5);
    const positions = [-size, size].flatMap((up) =>
      [-size, size].flatMap((across) => pointAt(nearest + layer * gap, across, up)),
    );
    return { order: random(), quad: { positions, indices: [0, 1, 3, 0, 3, 2], color: colorOf(random) } };
  });
  return quads.sort((a, b) => a.order - b.order).map(({ quad }) => quad);
}

/** Triangles of about 500 pixels at 1080p, turned and tilted at random. */
function scattered(random: Random, count: number): Entry {
  const radius = (Math.sqrt(500 / 1.299) * HALF_HEIGHT) / 540;
  const positions = Array.from({ length: count }, () => {
    const [x, y] = [(2 * random() - 1) * HALF_WIDTH, (2 * random() - 1) * HALF_HEIGHT];
    const [distance, turn] = [10 + 90 * random(), 2 * Math.PI * random()];
    return [0, 1, 2].flatMap((corner) => {
      const angle = turn + (2 * Math.PI * corner) / 3;
      const own = distance * (1 + radius * (2 * random() - 1));
      return [(x + radius * Math.cos(angle)) * own, (y + radius * Math.sin(angle)) * own, -own];
    });
  });
  return { positions: positions.flat(), color: colorOf(random) };
}

/** A grid that reaches from -`size` to `size` on screen. */
function grid(cells: number, size: number, color: string, pointAt: (across: number, up: number) => number[]): Entry {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const vertex = row * (cells + 1) + column;
      positions.push(...pointAt(size * ((2 * column) / cells - 1), size * ((2 * row) / cells - 1)));
      if (row < cells && column < cells)
        indices.push(vertex, vertex + 1, vertex + cells + 2, vertex, vertex + cells + 2, vertex + cells + 1);
    }
  }
  return { positions, indices, color };
}

const ENTRIES = {
  layers: (random, times) => stack(random, 64 * times, 10, 5 / times),
  contest: (random, times) => stack(random, 16 * times, 500, 0.004),
  flush: (random, times) => {
    const [pointAt, distance] = [tiltedPlane(random, 0.3), between(random, 10, 50)];
    return [60, 47].map((about) => {
      const cells = Math.round(about * Math.sqrt(times) * between(random, 0.9, 1.1));
      return grid(cells, between(random, 1.02, 1.1), colorOf(random), (across, up) => pointAt(distance, across, up));
    });
  },
  medium: (random, times) => [scattered(random, 20_000 * times)],
  // The farther grid comes first, so that coarse depth cannot skip either.
  dense: (random, times) =>
    [60, 50].map((distance) => {
      const pointAt = tiltedPlane(random, 0.03);
      return grid(Math.round(500 * Math.sqrt(times)), 0.93, colorOf(random), (across, up) =>
        pointAt(distance, across, up),
      );
    }),
} satisfies Record<string, (random: Random, times: number) => Entry[]>;

export type Workload = keyof typeof ENTRIES;
export const WORKLOADS = Object.keys(ENTRIES) as Workload[];

export function workload(name: Workload, { seed = 1, times = 1, ...rest }: WorkloadSize = {}): Scene {
  return sceneOf(ENTRIES[name](seededRandom(seed), times), rest);
}

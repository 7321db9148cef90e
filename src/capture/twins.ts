// Triangles that are drawn twice, as in a depth pre-pass or a tint. Identical vertices give identical depths on every
// GPU, so the two never flicker, and only the one that shows is kept.

import { sumOf } from '../lists.js';
import type { RecordedDraw } from './protocol.js';

const mix = (hash: number, word: number): number => Math.imul(hash ^ word ^ (hash >>> 15), 0x21f0aaad);

/** Whether a triangle is turned to the side that is not drawn. It holds for vertices behind the eye too. */
function isCulled({ clip: p, indices, cull }: RecordedDraw, triangle: number): boolean {
  if (cull === 'none') return false;
  const a = 4 * indices[3 * triangle];
  const b = 4 * indices[3 * triangle + 1];
  const c = 4 * indices[3 * triangle + 2];
  const turn =
    p[a + 3] * (p[b] * p[c + 1] - p[c] * p[b + 1]) +
    p[b + 3] * (p[c] * p[a + 1] - p[a] * p[c + 1]) +
    p[c + 3] * (p[a] * p[b + 1] - p[b] * p[a + 1]);
  return turn > 0 === (cull === 'front');
}

function areTwins(a: RecordedDraw, first: number, b: RecordedDraw, second: number): boolean {
  const isSame = (own: number, other: number): boolean => {
    const [from, to] = [4 * a.indices[3 * first + own], 4 * b.indices[3 * second + (other % 3)]];
    return [0, 1, 2, 3].every((part) => a.clip[from + part] === b.clip[to + part]);
  };
  const isOffsetAlike = a.setsDepth || a.offset.every((part, at) => part === b.offset[at]);
  return isOffsetAlike && [0, 1, 2].some((turn) => isSame(0, turn) && isSame(1, turn + 1) && isSame(2, turn + 2));
}

function laterShows(earlier: RecordedDraw, later: RecordedDraw): boolean {
  if (earlier.writesColor !== later.writesColor) return later.writesColor;
  if (earlier.writesDepth !== later.writesDepth) return later.writesDepth;
  // One with holes lies on the other, which is there all over.
  if (earlier.discards !== later.discards) return earlier.discards;
  return later.test !== 'less' && later.test !== 'greater' && !later.blends;
}

export interface Thinned {
  draw: RecordedDraw;
  /** The draw that wrote its depth for it. */
  prePass?: RecordedDraw;
}

export function withoutTwins(draws: readonly RecordedDraw[]): Thinned[] {
  const total = sumOf(draws, ({ indices }) => indices.length / 3);
  // An open-addressed table of the triangles that are kept so far, by their draw plus 1 and their number in it.
  const size = 2 * total + 1;
  const [owners, triangles, hashes] = [0, 1, 2].map(() => new Uint32Array(size));
  const dropped = draws.map(({ indices }) => new Uint8Array(indices.length / 3));
  const prePasses = new Map<RecordedDraw, RecordedDraw>();

  draws.forEach((draw, index) => {
    const bits = new Uint32Array(draw.clip.buffer, draw.clip.byteOffset, draw.clip.length);
    for (let triangle = 0; 3 * triangle < draw.indices.length; triangle++) {
      if (isCulled(draw, triangle)) continue;
      let hash = 0;
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        const at = 4 * draw.indices[corner];
        hash = (hash + mix(mix(mix(mix(mix(1, bits[at]), bits[at + 1]), bits[at + 2]), bits[at + 3]), 0)) >>> 0;
      }
      let slot = hash % size;
      while (
        owners[slot] &&
        !(hashes[slot] === hash && areTwins(draws[owners[slot] - 1], triangles[slot], draw, triangle))
      )
        slot = (slot + 1) % size;
      const earlier = owners[slot] ? draws[owners[slot] - 1] : undefined;
      if (earlier && !laterShows(earlier, draw)) {
        dropped[index][triangle] = 1;
        continue;
      }
      if (earlier) dropped[owners[slot] - 1][triangles[slot]] = 1;
      if (earlier?.writesDepth && !earlier.writesColor) prePasses.set(draw, earlier);
      owners[slot] = index + 1;
      triangles[slot] = triangle;
      hashes[slot] = hash;
    }
  });

  return draws.flatMap((draw, index) => {
    const gone = dropped[index];
    if (!gone.includes(1)) return { draw, prePass: prePasses.get(draw) };
    const indices = draw.indices.filter((_, at) => !gone[Math.floor(at / 3)]);
    const rest = { ...draw, indices };
    const isLeft = indices.some((_, at) => at % 3 === 0 && !isCulled(rest, at / 3));
    return isLeft ? { draw: rest, prePass: prePasses.get(draw) } : [];
  });
}

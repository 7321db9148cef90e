import {
  HEADROOM,
  NEEDS_CLIPPING,
  NEEDS_MARGIN,
  NO_TILES,
  ONE_PIXEL,
  OUTSIDE,
  RUN_BOUNDS,
  RUN_END,
  RUN_FIRST,
  RUN_INDEX_SHIFT,
  RUN_VERTEX,
  RUN_WORDS,
  SMALL_MARGIN_SPAN,
  TILE_SHIFT,
  TINY_MARGIN_SPAN,
  VERTEX_WORDS,
} from './constants.js';
import type { Draw } from './draw.js';
import type { Store } from './layout.js';
import { firstPixel, lastPixel } from './triangle.js';

/** The part of a search margin that one object's triangles share, in key units. `sharedMargin` sums it. */
export interface MarginTerms {
  constant: number;
  perKey: number;
  linear: number;
  quadratic: number;
  /** How many pixels a point can slip on screen: snapPixels + driftPixels / distance. */
  snapPixels: number;
  driftPixels: number;
  /** No triangle's own range will do: each needs its exact plane. */
  needsPlane: boolean;
}

export const sharedMargin = (terms: MarginTerms, largestKey: number, inverse: number): number =>
  terms.constant + terms.perKey * largestKey + (terms.linear + terms.quadratic * inverse) * inverse;

/** Where one object's data lies in a pass. */
export interface Addresses {
  firstPosition: number;
  vertexCount: number;
  /** As in its runs. */
  indexShift: number;
  firstVertex: number;
  /** The number that its first run gets. */
  firstRun: number;
}

/** Culls a triangle, or finds the tiles whose pixel centres its bounding box reaches. It takes its vertices' first words. */
export function tileBoundsOf(store: Store, a: number, b: number, c: number, culledSign: number): number {
  const { vertexInts } = store;
  const ax = vertexInts[a];
  const ay = vertexInts[a + 1];
  const bx = vertexInts[b];
  const by = vertexInts[b + 1];
  const cx = vertexInts[c];
  const cy = vertexInts[c + 1];
  if (Math.min(ax, bx, cx) === OUTSIDE) {
    return Math.max(ax, bx, cx) === OUTSIDE && (ay & by & cy) !== 0 ? NO_TILES : NEEDS_CLIPPING;
  }

  const minX = Math.max(firstPixel(ax, bx, cx), 0);
  const maxX = Math.min(lastPixel(ax, bx, cx), store.layout.width - 1);
  const minY = Math.max(firstPixel(ay, by, cy), 0);
  const maxY = Math.min(lastPixel(ay, by, cy), store.layout.height - 1);
  if (minX > maxX || minY > maxY) return NO_TILES;
  const area = areaOf(vertexInts, a, b, c);
  if (area === 0 || area * culledSign > 0) return NO_TILES;
  const first = (minX >> TILE_SHIFT) | ((minY >> TILE_SHIFT) << 8);
  return first | ((maxX >> TILE_SHIFT) << 16) | ((maxY >> TILE_SHIFT) << 24);
}

function spanOf(values: Int32Array, a: number, b: number, c: number): number {
  return Math.max(values[a], values[b], values[c]) - Math.min(values[a], values[b], values[c]);
}

/** Twice the signed area. */
function areaOf(v: Int32Array, a: number, b: number, c: number): number {
  return (v[b] - v[a]) * (v[c + 1] - v[a + 1]) - (v[c] - v[a]) * (v[b + 1] - v[a + 1]);
}

function marginOf({ vertexInts, vertexFloats }: Store, a: number, b: number, c: number, terms: MarginTerms): number {
  const [width, height] = [spanOf(vertexInts, a, b, c), spanOf(vertexInts, a + 1, b + 1, c + 1)];
  if (Math.max(width, height) > ONE_PIXEL * SMALL_MARGIN_SPAN) return NEEDS_MARGIN;
  const low = Math.min(vertexFloats[a + 2], vertexFloats[b + 2], vertexFloats[c + 2]);
  const high = Math.max(vertexFloats[a + 2], vertexFloats[b + 2], vertexFloats[c + 2]);
  const inverse = Math.max(vertexFloats[a + 3], vertexFloats[b + 3], vertexFloats[c + 3]);
  const shared = sharedMargin(terms, Math.max(high, -low), inverse);
  if (Math.max(width, height) <= ONE_PIXEL * TINY_MARGIN_SPAN) return HEADROOM * (high - low) + shared;
  // No key changes faster than its range over the triangle's least altitude. The 4 allows for the slip of that too.
  const altitude = Math.abs(areaOf(vertexInts, a, b, c)) / (ONE_PIXEL * (width + height));
  const share = Math.min((4 * (terms.snapPixels + terms.driftPixels * inverse)) / altitude, HEADROOM);
  return share * (high - low + shared) + shared;
}

/** Writes a run of one triangle. */
export function startRun(
  { runs }: Store,
  run: number,
  triangle: number,
  bounds: number,
  { indexShift, firstVertex }: Pick<Addresses, 'indexShift' | 'firstVertex'>,
): void {
  runs[RUN_WORDS * run + RUN_FIRST] = triangle;
  runs[RUN_WORDS * run + RUN_END] = triangle + 1;
  runs[RUN_WORDS * run + RUN_BOUNDS] = bounds;
  runs[RUN_WORDS * run + RUN_INDEX_SHIFT] = indexShift;
  runs[RUN_WORDS * run + RUN_VERTEX] = firstVertex;
}

/** Appends the runs of an object's triangles and, given terms, stores their margins. Returns the new count of runs. */
export function classifyTriangles(store: Store, draw: Draw, addresses: Addresses, terms?: MarginTerms): number {
  const { runs, firstTriangles, indices } = store;
  const { indexShift, firstVertex } = addresses;
  let count = addresses.firstRun;
  let previous = NO_TILES;
  for (let triangle = firstTriangles[draw.index]; triangle < firstTriangles[draw.index + 1]; triangle++) {
    const a = VERTEX_WORDS * (firstVertex + indices[3 * triangle + indexShift]);
    const b = VERTEX_WORDS * (firstVertex + indices[3 * triangle + indexShift + 1]);
    const c = VERTEX_WORDS * (firstVertex + indices[3 * triangle + indexShift + 2]);
    const bounds = tileBoundsOf(store, a, b, c, draw.culledSign);
    const continues = bounds === previous;
    previous = bounds;
    if (bounds === NO_TILES) continue;
    if (continues) runs[RUN_WORDS * (count - 1) + RUN_END]++;
    else startRun(store, count++, triangle, bounds, addresses);
    if (terms === undefined) continue;
    const needsPlane = terms.needsPlane || bounds === NEEDS_CLIPPING;
    store.margins[triangle] = needsPlane ? NEEDS_MARGIN : marginOf(store, a, b, c, terms);
  }
  return count;
}

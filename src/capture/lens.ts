// Finds the projection that a pass was drawn with, among its uniforms or else from its vertices.

import { FLOAT32_EPSILON, length3, tanDegrees } from '../geometry/math.js';
import { addScaled, dot, lengthOf, type Vec3 } from '../geometry/vector.js';
import type { RecordedDraw } from './protocol.js';

/** Clip z is `slope` times the distance, plus `offset`. In perspective, clip w is the distance. */
export interface PageLens {
  orthographic: boolean;
  slope: number;
  offset: number;
  /** From eye y to clip y. */
  zoom: number;
  /** No matrix gave `zoom`, so lengths are not the page's own. */
  isGuessed: boolean;
  /** The matrix, where it is a projection and nothing more. */
  projection?: number[];
}

const GUESSED_ZOOM = 1 / tanDegrees(20);
const MOST_CANDIDATES = 24;
const MOST_SAMPLES = 200;
const VERTICES_A_SAMPLE = 6;
/** What rounding may leave of: a z row beside its w row, the aspect, two matrices' slopes, and an orthographic w. */
const TOLERANCE = { row: 1e-4, aspect: 0.01, slope: 1e-5, w: 1e-6 };
/** Two vertices give a lens only if their distances differ by this share. */
const LEAST_SPREAD = 0.01;
/** A draw has one vote for each lens that fits it, and up to `most` more if it is large. */
const VOTES = { indicesEach: 300, most: 4 };

export const rowOf = (m: readonly number[], row: number): Vec3 => [m[row], m[4 + row], m[8 + row]];
/** The part of a vector that is square to another. */
export const squareTo = (vector: Vec3, other: Vec3): Vec3 =>
  addScaled(vector, other, -dot(vector, other) / dot(other, other));

const isPlain = (m: number[]): boolean => [1, 2, 3, 4, 6, 7].every((at) => m[at] === 0) && m[0] !== 0 && m[5] !== 0;

/** A projection, or one with a view or a model worked in. Its z row is then a multiple of its w row. */
function perspectiveOf(m: number[], aspect: number): PageLens | undefined {
  const [x, y, z, w] = [0, 1, 2, 3].map((row) => rowOf(m, row));
  if (lengthOf(w) === 0 || lengthOf(squareTo(z, w)) > TOLERANCE.row * lengthOf(w)) return undefined;
  const slope = dot(z, w) / dot(w, w);
  const offset = m[14] - slope * m[15];
  const [zoomX, zoom] = [x, y].map((row) => lengthOf(squareTo(row, w)) / lengthOf(w));
  if (offset === 0 || !(zoom > 0)) return undefined;
  const projection = isPlain(m) && m[15] === 0 && m[12] === 0 && m[13] === 0 ? m : undefined;
  // Under a scale that differs by axis, the rows' lengths are not the lens's.
  const isGuessed = !projection && Math.abs((aspect * zoomX) / zoom - 1) > TOLERANCE.aspect;
  return { orthographic: false, slope, offset, zoom: isGuessed ? GUESSED_ZOOM : zoom, isGuessed, projection };
}

/** Any model matrix could be one, so only its name tells. */
function orthographicOf(name: string, m: number[], direction: number, low: number): PageLens | undefined {
  const [zoom, slope] = [lengthOf(rowOf(m, 1)), direction * lengthOf(rowOf(m, 2))];
  if (!/proj|mvp/i.test(name) || /inv/i.test(name) || lengthOf(rowOf(m, 3)) > 0 || !zoom || !slope) return undefined;
  const projection = isPlain(m) && !/view|mvp/i.test(name) ? m : undefined;
  const offset = projection ? m[14] : direction > 0 ? low : 1;
  return { orthographic: true, slope, offset, zoom, isGuessed: false, projection };
}

function spread<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most);
  return items.filter((_, at) => at % stride === 0);
}

/** The places in `clip` of a few of a draw's vertices. */
function sampleOf({ indices }: RecordedDraw): number[] {
  const length = VERTICES_A_SAMPLE;
  return Array.from({ length }, (_, step) => 4 * indices[Math.floor((step * indices.length) / length)]);
}

/** The line through a draw's nearest and farthest sampled vertex. */
function fittedTo(draw: RecordedDraw): PageLens | undefined {
  const { clip } = draw;
  const places = sampleOf(draw).sort((a, b) => clip[a + 3] - clip[b + 3]);
  const [near, far] = [places[0], places[places.length - 1]];
  const span = clip[far + 3] - clip[near + 3];
  const slope = (clip[far + 2] - clip[near + 2]) / span;
  const offset = clip[near + 2] - slope * clip[near + 3];
  const isSound = Number.isFinite(slope) && offset !== 0 && span > LEAST_SPREAD * clip[far + 3];
  return isSound ? { orthographic: false, slope, offset, zoom: GUESSED_ZOOM, isGuessed: true } : undefined;
}

/** What a draw's vertex shader rounded on its way to clip space, beside the vertices' own coordinates. */
export interface Arithmetic {
  /** The largest translation. */
  reach: number;
  isPrecomposed: boolean;
}

export function arithmeticOf({ matrices }: RecordedDraw, lens: PageLens, aspect: number): Arithmetic {
  const named = Object.entries(matrices).filter(([name]) => !/inv|prev|shadow|light/i.test(name));
  const composites = named.filter(([name, m]) => {
    if (lens.orthographic) return /viewproj|view_proj|mvp/i.test(name);
    const own = perspectiveOf(m, aspect);
    return own && !own.projection && Math.abs(own.slope - lens.slope) < TOLERANCE.slope;
  });
  const matching = (pattern: RegExp): typeof named => named.filter(([name]) => pattern.test(name));
  const modelViews = matching(/model_?view(_?mat(rix)?)?$/i);
  const views = modelViews.length > 0 ? modelViews : matching(/view(_?mat(rix)?)?$/i);
  const reaches = [
    ...composites.map(([, m]) => length3((m[12] * aspect) / lens.zoom, m[13] / lens.zoom, m[15])),
    ...views.map(([, m]) => length3(m[12], m[13], m[14])),
  ];
  // CesiumJS works relative to the eye, and has the planet's translations in its uniforms only for shading.
  const isRelative = named.some(([name]) => name.startsWith('czm_'));
  return { reach: isRelative ? 0 : Math.max(0, ...reaches), isPrecomposed: composites.length > 0 };
}

/** Whether a vertex's z is what the lens gives its w, to within rounding. */
export function fits(clip: Float32Array, at: number, lens: PageLens, { reach, isPrecomposed }: Arithmetic): boolean {
  const w = clip[at + 3];
  if (lens.orthographic) return Math.abs(w - 1) < TOLERANCE.w;
  const aside = (Math.abs(clip[at]) + Math.abs(clip[at + 1])) / lens.zoom;
  const size = 2 * Math.abs(w) + (isPrecomposed || lens.isGuessed ? 6 * (Math.abs(w) + aside + reach) : 0);
  const room = FLOAT32_EPSILON * (Math.abs(lens.slope) * size + 4 * Math.abs(lens.offset));
  return Math.abs(clip[at + 2] - lens.slope * w - lens.offset) <= room;
}

const withVotesOf = (sum: number, { indices }: RecordedDraw): number =>
  sum + 1 + Math.min(indices.length / VOTES.indicesEach, VOTES.most);

/** `direction` is -1 under reversed depth. `low` is the least z / w that is drawn: -1 or 0. */
export function findLens(
  draws: readonly RecordedDraw[],
  aspect: number,
  direction: number,
  low: number,
): PageLens | undefined {
  const sampled = spread(draws, MOST_SAMPLES);
  const stated = new Map<string, PageLens>();
  for (const [name, m] of sampled.flatMap(({ matrices }) => Object.entries(matrices))) {
    const lens = perspectiveOf(m, aspect) ?? orthographicOf(name, m, direction, low);
    if (lens && !/inv/i.test(name)) stated.set([lens.slope, lens.offset, lens.zoom, !lens.projection].join(), lens);
  }
  const rank = ({ projection, isGuessed }: PageLens): number => (projection ? 0 : isGuessed ? 2 : 1);
  const matrices = [...stated.values()].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_CANDIDATES);
  const offset = direction > 0 ? low : 1;
  const flat: PageLens = { orthographic: true, slope: direction, offset, zoom: 1, isGuessed: true };
  const fitted = spread(sampled, MOST_CANDIDATES).flatMap((draw) => fittedTo(draw) ?? []);

  const isSound = (lens: PageLens): boolean => lens.orthographic || direction * lens.offset < 0;
  const bestOf = (candidates: PageLens[]): PageLens | undefined => {
    const scores = candidates.map((lens) => {
      const fitting = sampled.filter((draw) => {
        const arithmetic = arithmeticOf(draw, lens, aspect);
        return sampleOf(draw).every((at) => fits(draw.clip, at, lens, arithmetic));
      });
      return isSound(lens) ? fitting.reduce(withVotesOf, 0) : 0;
    });
    const best = Math.max(0, ...scores);
    return best > 0 ? candidates[scores.indexOf(best)] : undefined;
  };
  // Where every shader edits z, as for logarithmic depth, nothing fits, and a matrix is taken on trust.
  return bestOf(matrices) ?? matrices.find((lens) => !lens.orthographic && isSound(lens)) ?? bestOf([...fitted, flat]);
}

export const clipDepthAt = ({ orthographic, slope, offset }: PageLens, distance: number): number =>
  orthographic ? slope * distance + offset : slope + offset / distance;

/** The distance at which z / w has a value. Infinity past the horizon. */
export function distanceAt({ orthographic, slope, offset }: PageLens, depth: number): number {
  if (orthographic) return (depth - offset) / slope;
  const distance = offset / (depth - slope);
  return distance > 0 ? distance : Infinity;
}

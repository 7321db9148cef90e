import earcut, { deviation } from 'earcut';

/** Twice the signed area of a triangle of points in a flat list of x and y. */
function turn(flat: number[], a: number, b: number, c: number): number {
  const [x, y] = [flat[2 * a], flat[2 * a + 1]];
  return (flat[2 * b] - x) * (flat[2 * c + 1] - y) - (flat[2 * b + 1] - y) * (flat[2 * c] - x);
}

/** The polygon seen along the axis nearest its normal, from the side where it runs counter-clockwise. */
function flatten(positions: Float64Array, corners: Uint32Array): number[] {
  // Measured from the first corner, or a small face at large coordinates would lose its area to rounding.
  const offset = (corner: number, axis: number): number =>
    positions[3 * corners[corner] + (axis % 3)] - positions[3 * corners[0] + (axis % 3)];
  let area = 0;
  let along = 0;
  for (let axis = 0; axis < 3; axis++) {
    let seen = 0;
    for (let at = 2; at < corners.length; at++) {
      seen += offset(at - 1, axis + 1) * offset(at, axis + 2) - offset(at - 1, axis + 2) * offset(at, axis + 1);
    }
    if (Math.abs(seen) > Math.abs(area)) [area, along] = [seen, axis];
  }
  const flat: number[] = [];
  for (let at = 0; at < corners.length; at++) flat.push(offset(at, along + 1), offset(at, along + 2) * Math.sign(area));
  return flat;
}

/**
 * Earcut passes over corners in a line, and gives up where an outline crosses itself. This keeps its triangles, which
 * never cross in the order of the corners, and fills each gap between them.
 */
function completed(ears: number[], count: number): number[] {
  const apexes = new Map<number, number>();
  const chords = Array.from({ length: count }, (_, corner) => [corner + 1]);
  for (let at = 0; at < ears.length; at += 3) {
    const [low, middle, high] = ears.slice(at, at + 3).sort((a, b) => a - b);
    apexes.set(low * count + high, middle);
    chords[low].push(high, middle);
    chords[middle].push(high);
  }
  const triangles: number[] = [];
  const open = [[0, count - 1]];
  for (const [low, high] of open) {
    if (high - low < 2) continue;
    const apex =
      apexes.get(low * count + high) ?? chords[low].reduce((most, end) => (end < high ? Math.max(most, end) : most));
    triangles.push(low, apex, high);
    open.push([low, apex], [apex, high]);
  }
  return triangles;
}

function repeatsACorner(positions: Float64Array, corners: Uint32Array): boolean {
  return new Set(Array.from(corners, (at) => positions.subarray(3 * at, 3 * at + 3).join())).size < corners.length;
}

/**
 * Triangles that fill a polygon and keep its winding, as places in `corners`. A fan is used wherever none of its
 * triangles folds over, since that is how engines split a face, and a bent quad then has their crease.
 * A polygon of n distinct corners gives n - 2.
 */
export function triangulate(positions: Float64Array, corners: Uint32Array): number[] {
  const flat = flatten(positions, corners);
  const fan: number[] = [];
  let folds = false;
  for (let at = 2; at < corners.length; at++) {
    fan.push(0, at - 1, at);
    folds ||= turn(flat, 0, at - 1, at) < 0;
  }
  if (!folds || !flat.every(Number.isFinite)) return fan;
  const ears = earcut(flat);
  if (ears.length < fan.length) {
    const isFilled = deviation(flat, null, 2, ears) < 1e-9;
    // No split fills a quad that crosses itself, so it gets the one that engines draw.
    if (!isFilled && corners.length === 4) return fan;
    // An outline that doubles back, as to reach a hole, needs fewer triangles.
    if (!isFilled || !repeatsACorner(positions, corners)) return completed(ears, corners.length);
  }
  for (let at = 0; at < ears.length; at += 3) {
    if (turn(flat, ears[at], ears[at + 1], ears[at + 2]) < 0) [ears[at], ears[at + 1]] = [ears[at + 1], ears[at]];
  }
  return ears;
}

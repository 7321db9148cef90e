// Polygons in a plane's own x and y.

export interface Flat {
  x: number;
  y: number;
}

/** Twice the signed area of a triangle. */
export const turnOf = (a: Flat, b: Flat, c: Flat): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

export const apart = (a: Flat, b: Flat): number => Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));

/** Whether a triangle is no wider than `width`. */
export const isThin = (a: Flat, b: Flat, c: Flat, width: number): boolean =>
  Math.abs(turnOf(a, b, c)) <= width * Math.max(apart(a, b), apart(b, c), apart(c, a));

/** A convex polygon widened by `reach` along both axes, in whole numbers: Andrew's hull of a square about each corner. */
export function widened(polygon: readonly Flat[], reach: number): Flat[] {
  const points: Flat[] = [];
  for (const corner of polygon) {
    const [x, y] = [Math.round(corner.x), Math.round(corner.y)];
    points.push(
      { x: x - reach, y: y - reach },
      { x: x - reach, y: y + reach },
      { x: x + reach, y: y - reach },
      { x: x + reach, y: y + reach },
    );
  }
  points.sort((a, b) => a.x - b.x || a.y - b.y);
  const chainOf = (sorted: Flat[]): Flat[] => {
    const chain: Flat[] = [];
    for (const point of sorted) {
      while (chain.length > 1 && turnOf(chain[chain.length - 2], chain[chain.length - 1], point) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return [...chainOf(points), ...chainOf(points.toReversed())];
}

/** A ring without the corners that lie within `width` of the line through their neighbours. That takes spikes off too. */
export function simplified<Corner extends Flat>(ring: readonly Corner[], width: number): Corner[] {
  const kept: Corner[] = [];
  const isIdle = (a: number, b: number, c: number): boolean =>
    kept.length > 2 && isThin(kept.at(a) as Corner, kept.at(b) as Corner, kept.at(c) as Corner, width);
  for (const corner of ring) {
    kept.push(corner);
    while (isIdle(-3, -2, -1)) kept.splice(-2, 1);
  }
  while (isIdle(-2, -1, 0) || isIdle(-1, 0, 1)) kept.splice(isIdle(-2, -1, 0) ? -1 : 0, 1);
  return kept.length > 2 ? kept : [];
}

/** Returns a search for the points within `reach` of another, along each axis. */
export function searchOf<Corner extends Flat>(points: Corner[], reach: number): (point: Flat) => Corner[] {
  const sorted = points.toSorted((a, b) => a.x - b.x);
  return ({ x, y }) => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].x < x - reach) low = middle + 1;
      else high = middle;
    }
    const found: Corner[] = [];
    for (let at = low; at < sorted.length && sorted[at].x <= x + reach; at++)
      if (Math.abs(sorted[at].y - y) <= reach) found.push(sorted[at]);
    return found;
  };
}

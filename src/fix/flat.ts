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

/** Rings in whole numbers, without the edges that two of them share. Left in, Clipper may keep a diagonal. */
export function outlineOf(rings: readonly Flat[][]): Flat[][] {
  const points = new Map<string, Flat>();
  const ends = new Map<Flat, Flat[]>();
  const pointAt = (corner: Flat): Flat => {
    const [x, y] = [Math.round(corner.x), Math.round(corner.y)];
    const key = `${x} ${y}`;
    if (!points.has(key)) ends.set(points.set(key, { x, y }).get(key) as Flat, []);
    return points.get(key) as Flat;
  };
  for (const ring of rings) {
    ring.map(pointAt).forEach((from, at, all) => {
      const to = all[(at + 1) % all.length];
      const back = ends.get(to) as Flat[];
      if (back.includes(from)) back.splice(back.indexOf(from), 1);
      else ends.get(from)?.push(to);
    });
  }
  const outline: Flat[][] = [];
  for (const [start, own] of ends) {
    const ring: Flat[] = [];
    for (let at = own.pop(); at; at = ends.get(at)?.pop()) ring.push(at);
    if (ring.at(-1) === start) outline.push(ring);
  }
  return outline;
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

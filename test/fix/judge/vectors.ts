export type Vector = number[];

export const subtract = (a: Vector, b: Vector) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const along = (a: Vector, b: Vector, t: number) => [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const length = (a: Vector) => Math.sqrt(dot(a, a));
export const distance = (a: Vector, b: Vector) => length(subtract(a, b));
export const unit = (a: Vector) => along([0, 0, 0], a, 1 / (length(a) || 1));

/** The sum of three lists of numbers, by weight. */
export const mix = (lists: Vector[], weights: Vector) =>
  lists[0].map((value, at) => weights[0] * value + weights[1] * lists[1][at] + weights[2] * lists[2][at]);

/** A unit vector at right angles to `axis`, turned about it by `angle`. */
export function across(axis: Vector, angle: number): Vector {
  const u = unit(cross(axis, Math.abs(axis[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  return along(along([0, 0, 0], u, Math.cos(angle)), cross(axis, u), Math.sin(angle));
}

export type Random = () => number;

/** Tommy Ettinger's mulberry32. */
export function seeded(seed: number): Random {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function anyDirection(random: Random): Vector {
  const height = 2 * random() - 1;
  return along([0, 0, height], across([0, 0, 1], 2 * Math.PI * random()), Math.sqrt(1 - height * height));
}

/** A number between two others, as likely in one decade as in the next. */
export const anyScale = (random: Random, low: number, high: number) => low * (high / low) ** random();

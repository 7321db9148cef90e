// One state of the input beside the same state of the output, and where they differ.

import { type Face, type Hit, type Ray, type Surface, valuesOf } from './surface.js';
import {
  along,
  anyDirection,
  anyScale,
  cross,
  distance,
  mix,
  type Random,
  subtract,
  unit,
  type Vector,
} from './vectors.js';

export interface Finding {
  kind: 'far' | 'understated' | 'opened' | 'repainted' | 'side' | 'removed' | 'unclosed' | 'id';
  text: string;
  objects: string[];
  at: Vector;
  ray?: Ray & { culling: boolean };
  state?: string;
}

export interface Trial {
  before: Surface;
  after: Surface;
  limit: number;
  /** How far apart two faces of the input may be and still overlap, unless a coarse grid makes it more. */
  tolerance: number;
  /** The input's faces that the output lacks, and the output's that the input lacks. */
  gone: Face[];
  added: Face[];
  random: Random;
}

export const CENTRE = [1 / 3, 1 / 3, 1 / 3];
export const metres = (value: number) => `${Number((1000 * value).toPrecision(4))} mm`;
export const namesOf = (...hits: (Hit | undefined)[]) => hits.flatMap((hit) => hit?.face.part.name ?? []);

function isSame(face: Face, other: Face, slack: number): boolean {
  const turn = [0, 1, 2].find((by) =>
    face.corners.every((corner, at) => distance(corner, other.corners[(at + by) % 3]) <= slack),
  );
  if (turn === undefined || face.part.paint.key !== other.part.paint.key) return false;
  return Object.entries(face.part.attributes).every(([name, { size, values }]) => {
    const others = other.part.attributes[name];
    for (let at = 0; at < 3 * size; at++) {
      const [corner, component] = [at % 3, Math.floor(at / 3)];
      const value = others?.values[size * other.vertices[(corner + turn) % 3] + component];
      if (!(Math.abs(values[size * face.vertices[corner] + component] - value) <= 1e-3)) return false;
    }
    return true;
  });
}

/** The faces of one surface that the other does not have, to within `slack`. */
export function missingFrom(other: Surface, surface: Surface, slack: number): Face[] {
  // Most faces come in the same order in both.
  let next = 0;
  return surface.faces.filter((face) => {
    const expected = other.faces[next++];
    if (expected && isSame(face, expected, slack)) return false;
    const twin = other.around(mix(face.corners, CENTRE), slack).find((own) => isSame(face, own, slack));
    if (twin) next = twin.index + 1;
    return !twin;
  });
}

export function anyWeights(random: Random): Vector {
  const [low, high] = [random(), random()].sort((a, b) => a - b);
  return [low, high - low, 1 - high];
}

/** Picks faces: half of the time by area, and otherwise all alike, so that slivers have their turn. */
export function pickerOf(faces: Face[], random: Random): () => Face {
  let total = 0;
  const sums = faces.map(({ area }) => {
    total += area;
    return total;
  });
  return () => {
    if (random() < 0.5) return faces[Math.floor(random() * faces.length)];
    let [low, high] = [0, faces.length - 1];
    for (const goal = random() * total; low < high; ) {
      const middle = (low + high) >> 1;
      if (sums[middle] < goal) low = middle + 1;
      else high = middle;
    }
    return faces[low];
  };
}

/** A point on a face, or more often just beside one of its edges or corners, which is where slits and small holes are. */
export function pointNear(face: Face, { before, random, limit }: Trial): Vector {
  const [choice, corner] = [random(), Math.floor(3 * random())];
  if (choice < 0.3) return mix(face.corners, anyWeights(random));
  const edge = subtract(face.corners[(corner + 1) % 3], face.corners[corner]);
  const point = along(face.corners[corner], edge, choice < 0.4 ? 0 : random());
  if (choice < 0.6) return along(point, anyDirection(random), anyScale(random, limit / 10, 10 * limit));
  return along(point, unit(cross(edge, face.normal)), anyScale(random, 2 * before.rounding, limit));
}

/** How far a face's values of an attribute spread, and the most that they change in a metre. */
export function spreadOf(face: Face, name: string): { spread: number; slope: number } {
  const values = valuesOf(face, name);
  const spreads = values[0].map(
    (_, at) => Math.max(...values.map((own) => own[at])) - Math.min(...values.map((own) => own[at])),
  );
  const longest = Math.max(...face.corners.map((corner, at) => distance(corner, face.corners[(at + 1) % 3])));
  const spread = Math.max(...spreads);
  return { spread, slope: (spread * longest) / (2 * face.area) };
}

import { cosDegrees, GOLDEN_ANGLE, sinDegrees } from '../../geometry/math.js';
import type { Vec3 } from '../../geometry/vector.js';

/** A side from which a camera frames a bare model. The name alone gives the side again. */
export interface Direction {
  name: string;
  from: Vec3;
}

export const MOST_DIRECTIONS = 1000;

const CORNERS = [1, -1].flatMap((y) => [1, -1].flatMap((z) => [1, -1].map((x): Vec3 => [x, y, z])));
const FACES: Vec3[] = [
  [0, 0, 1],
  [0, 0, -1],
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
];

function nameOf([x, y, z]: Vec3): string {
  const words = [['bottom', '', 'top'][y + 1], ['back', '', 'front'][z + 1], ['left', '', 'right'][x + 1]];
  return ['from', ...words].filter(Boolean).join('-');
}

/** The faces and corners of a cube. */
export const CUBE_DIRECTIONS: readonly Direction[] = [...FACES, ...CORNERS].map((from) => ({
  name: nameOf(from),
  from,
}));

/** A point of a Fibonacci spiral, which gives each of `count` points an equal share of the sphere. */
function spiralDirection(index: number, count: number): Direction {
  const y = 1 - (2 * index + 1) / count;
  const radius = Math.sqrt(1 - y * y);
  const angle = index * GOLDEN_ANGLE;
  return { name: `from-${index + 1}-of-${count}`, from: [radius * sinDegrees(angle), y, radius * cosDegrees(angle)] };
}

/** Directions that are well spread all round. */
export function directions(count = CUBE_DIRECTIONS.length): readonly Direction[] {
  if (count === CUBE_DIRECTIONS.length) return CUBE_DIRECTIONS;
  return Array.from({ length: count }, (_, index) => spiralDirection(index, count));
}

/** The set of directions that a name such as "from-3-of-20" belongs to. For any other name, the cube's. */
export function directionsAround(name: string): readonly Direction[] {
  const count = Number(/^from-\d+-of-(\d+)$/i.exec(name)?.[1]);
  return count >= 1 && count <= MOST_DIRECTIONS ? directions(count) : CUBE_DIRECTIONS;
}

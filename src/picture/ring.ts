import { clamp } from '../geometry/math.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Image } from '../scene/model.js';
import { drawText, fillRectangle } from './font.js';
import { LETTER, SCALE } from './sheet.js';

export type ScreenPoint = readonly [number, number];

type Size = Pick<Image, 'width' | 'height'>;

/** A numbered fault in a picture. */
export interface Highlight {
  number: number;
  centre: ScreenPoint;
  radius: number;
  color: Vec3;
}

const BLACK: Vec3 = [0, 0, 0];
const WHITE: Vec3 = [255, 255, 255];
export const BADGE_HEIGHT = 22;
/** Where a number may stand round its ring, in order of choice. */
const SIDES: ScreenPoint[] = [
  [0.7, -0.7],
  [-0.7, -0.7],
  [0.7, 0.7],
  [-0.7, 0.7],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0, 1],
];

const lengthOf = (x: number, y: number): number => Math.sqrt(x * x + y * y);

export type Bounds = [left: number, top: number, right: number, bottom: number];

export const boundsAt = ([x, y]: ScreenPoint): Bounds => [x, y, x, y];

export function grow(bounds: Bounds, x: number, y: number): void {
  bounds[0] = Math.min(bounds[0], x);
  bounds[1] = Math.min(bounds[1], y);
  bounds[2] = Math.max(bounds[2], x);
  bounds[3] = Math.max(bounds[3], y);
}

/** A ring round all of a fault's pixels or, if they are spread too widely, round those by `at`. */
export function ringAround(
  { width, height }: Size,
  [left, top, right, bottom]: Bounds,
  at: ScreenPoint,
): Pick<Highlight, 'centre' | 'radius'> {
  const side = Math.min(width, height);
  const least = Math.max(Math.round(side / 36), 6);
  const radius = Math.max(Math.round(lengthOf(right - left, bottom - top) / 2) + 6, least);
  return radius <= side / 7
    ? { centre: [(left + right) >> 1, (top + bottom) >> 1], radius }
    : { centre: at, radius: least };
}

function drawCircle({ width, height, data }: Image, { centre: [centreX, centreY], radius, color }: Highlight): void {
  const reach = radius + 3;
  const inner = Math.max(radius - 3, 0);
  for (let y = Math.max(centreY - reach, 0); y <= Math.min(centreY + reach, height - 1); y++) {
    for (let x = Math.max(centreX - reach, 0); x <= Math.min(centreX + reach, width - 1); x++) {
      const distance = lengthOf(x - centreX, y - centreY);
      if (distance < inner || distance > reach) continue;
      // The dark rim sets the ring off from a patch of its own colour.
      const off = Math.abs(distance - radius);
      const [cover, ink] = [clamp(3 - off, 0, 1), clamp(1.9 - off, 0, 1)];
      for (let channel = 0, at = 4 * (y * width + x); channel < 3; channel++, at++)
        data[at] = Math.round(data[at] * (1 - cover) + color[channel] * ink);
    }
  }
}

export const badgeWidth = (number: number): number => LETTER * String(number).length + 10;

/** A fault's number in a box, from its top left corner. */
export function drawBadge(
  image: Image,
  { number, color }: Pick<Highlight, 'number' | 'color'>,
  [left, top]: ScreenPoint,
): void {
  fillRectangle(image, [left, top], [badgeWidth(number), BADGE_HEIGHT], color);
  fillRectangle(image, [left + 2, top + 2], [badgeWidth(number) - 4, BADGE_HEIGHT - 4], BLACK);
  drawText(image, String(number), [left + 6, top + 4], SCALE, WHITE);
}

/** The middle of each ring's number: in the picture, and where it hides least of the others. `side` is a number's size. */
export function badgePlaces({ width, height }: Size, rings: readonly Highlight[], side: number): ScreenPoint[] {
  const taken: ScreenPoint[] = [];
  const within = (value: number, most: number): number =>
    Math.round(clamp(value, side / 2, Math.max(most - side / 2, side / 2)));
  for (const { centre, radius } of rings) {
    const reach = radius + 0.6 * side;
    const places = SIDES.map(
      ([x, y]): ScreenPoint => [within(centre[0] + x * reach, width), within(centre[1] + y * reach, height)],
    );
    const obstacles = [...taken, ...rings.map((other) => other.centre)];
    const roomAt = ([x, y]: ScreenPoint): number =>
      Math.min(side, ...obstacles.map((other) => Math.max(Math.abs(x - other[0]), Math.abs(y - other[1]))));
    taken.push(places.reduce((best, other) => (roomAt(other) > roomAt(best) ? other : best)));
  }
  return taken;
}

export function drawRings(image: Image, rings: readonly Highlight[]): void {
  for (const ring of rings.toReversed()) drawCircle(image, ring);
  badgePlaces(image, rings, BADGE_HEIGHT).forEach(([x, y], index) => {
    drawBadge(image, rings[index], [x - badgeWidth(rings[index].number) / 2, y - BADGE_HEIGHT / 2]);
  });
}

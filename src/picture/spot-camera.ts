import { clamp } from '../geometry/math.js';
import { addScaled, cornerOf, distanceBetween, dot, subtract, unit, type Vec3 } from '../geometry/vector.js';
import { normalOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import type { Exposed } from '../scan/measure.js';
import { clearanceOf } from '../scan/sight.js';
import type { FoundSpot, Spot } from '../scan/spot.js';

const MOST_PROBES = 12;
/** A thin spot counts as no longer than this many widths, so that it still shows. */
const WIDTHS = 8;
/** The eye's distance, in sizes of the spot. */
const SIZES = { least: 2, most: 6 };
/** In degrees. Where there is no room to stand back, the lens widens. */
const FOVS = { usual: 60, wide: 90 };
/** An eye that sees less of a spot may be peeping through a crack. */
const LEAST_SHARE = 0.4;

/** Points just before a spot, about the faces' origin: its middle first, and then some of its pieces' corners. */
export function probesOf({ faces }: Findings, { at, piece, pieces, side }: Exposed): Vec3[] {
  const stride = Math.ceil((3 * pieces.length) / MOST_PROBES);
  const corners = pieces
    .filter((_, index) => index % stride === 0)
    .flatMap(({ polygon }) => [0, 3, 6].map((corner) => addScaled(at, subtract(cornerOf(polygon, corner), at), 0.8)));
  return [at, ...corners].map((point) =>
    addScaled(point, normalOf(faces, piece.over, side), clearanceOf(faces, piece)),
  );
}

/**
 * A camera that shows where a spot is. The spot's own can stand so near that it shows nothing else, so this one is the
 * best of many that stand further back: far off, square on, and with much of the spot in sight.
 */
export function widerCamera(
  findings: Findings,
  { spot: { camera, normal }, exposed }: FoundSpot,
): Spot['camera'] & { fov: number } {
  const { faces, sight } = findings;
  const { position, target } = camera;
  const own = distanceBetween(position, target);
  const size = Math.min(exposed.length, WIDTHS * (exposed.area / exposed.length));
  const wanted = Math.max(own, clamp(faces.scale.diagonal / 6, SIZES.least * size, SIZES.most * size));
  const probes = probesOf(findings, exposed);
  const [middle] = probes;
  const ownDirection = unit(subtract(position, target));
  const worth = (direction: Vec3, distance: number): number =>
    Math.sqrt(Math.max(dot(direction, normal), 0)) * (distance / wanted);
  const shareSeen = (eye: Vec3): number =>
    sight.sees(eye, middle) ? probes.filter((probe) => sight.sees(eye, probe)).length / probes.length : 0;

  let best = { direction: ownDirection, distance: own };
  let bestScore = worth(ownDirection, own) * shareSeen(addScaled(middle, ownDirection, own));
  for (let distance = wanted; distance > own; distance *= 0.7) {
    for (const direction of [ownDirection, ...sight.fanAbout(normal).directions]) {
      if (worth(direction, distance) <= bestScore) continue;
      const share = shareSeen(addScaled(middle, direction, distance));
      const score = worth(direction, distance) * share * share;
      if (share >= LEAST_SHARE && score > bestScore) [best, bestScore] = [{ direction, distance }, score];
    }
  }
  return {
    position: addScaled(target, best.direction, best.distance),
    target,
    near: camera.near,
    far: camera.far + Math.ceil(best.distance),
    fov: best.distance < SIZES.least * size ? FOVS.wide : FOVS.usual,
  };
}

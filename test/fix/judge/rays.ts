// Nothing opens, and nothing is repainted.
//
// A surface may move by the limit, so what a ray meets in the output is held against what that ray, or a parallel one
// within the limit, met in the input. An outline is where such a ray passed on. The edge of a stripe in a road is none.

import { areSides, depthBehind, facesEye, isOpenSpace, type Sight, sightOf } from './sight.js';
import { attributesAt, type Face, type Hit, nearestOn, nearestOnEdge, type Ray } from './surface.js';
import { CENTRE, type Finding, metres, namesOf, pickerOf, pointNear, spreadOf, type Trial } from './trial.js';
import { across, along, anyDirection, anyScale, dot, mix, subtract, unit, type Vector } from './vectors.js';

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Shares of a radius: its rim, an even spread within it, and ever closer to its centre. */
const RADII = Array.from({ length: 192 }, (_, at) => [1, Math.sqrt(1 - at / 192), 0.97 ** at][at % 3]);
const MOST_FINDINGS = 10;

function* raysAround({ origin, direction }: Ray, radius: number, count = RADII.length): Generator<Ray> {
  for (let at = 0; at < count; at++) {
    yield { origin: along(origin, across(direction, at * GOLDEN_ANGLE), radius * RADII[at]), direction };
  }
}

/** The parallel ray through a point. */
function rayThrough({ origin, direction }: Ray, point: Vector): Ray {
  return { origin: along(point, direction, dot(subtract(origin, point), direction)), direction };
}

function someOf<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}

/** The material or attribute by which a point of the output differs from the nearest point of a face of the input. */
function difference(now: Hit, face: Face, rounding: number): string | undefined {
  if (now.face.part.paint.key !== face.part.paint.key) return 'material';
  const was = nearestOn(face, now.point);
  const play = rounding + Math.min(now.face.part.step, face.part.step || Infinity) + 2 * was.distance;
  return Object.keys(face.part.attributes).find((name) => {
    let [value, wanted] = [now, was].map((hit) => attributesAt(hit)(name));
    if (value?.length !== wanted.length) return true;
    const { spread, slope } = spreadOf(face, name);
    // An id has no value between corners that disagree.
    if (face.part.attributes[name].isId)
      return spread === 0 && value.some((own, at) => Math.abs(own - wanted[at]) > 1e-3);
    let allowed = (name.startsWith('TEXCOORD') ? 1e-3 : 5e-3) * Math.max(1, ...wanted.map(Math.abs)) + slope * play;
    if (name === 'NORMAL' || name === 'TANGENT') {
      // A skirt may have normals of its own. New corners have unit normals, which bends those between them.
      if (Math.abs(dot(now.face.normal, face.normal)) < 0.9999) return false;
      [value, wanted] = [value, wanted].map((own) => [...unit(own), ...own.slice(3)]);
      allowed += 0.02 + 0.1 * spread * spread;
    }
    return value.some((own, at) => !(Math.abs(own - wanted[at]) <= allowed));
  });
}

/** Gives what is wrong along a ray, if anything. */
function examiner(trial: Trial, culling: boolean): (ray: Ray) => Omit<Finding, 'ray'> | undefined {
  const { before, after, limit } = trial;
  const rounding = Math.max(before.rounding, after.rounding);
  // Half as much again, since the tolerance is measured in one place and holds for a pair of triangles.
  const tie = ({ part }: Pick<Face, 'part'>) => 1.5 * Math.max(trial.tolerance, part.step / 4);
  const widestTie = before.parts.reduce((most, part) => Math.max(most, tie({ part })), 0);
  const seenBefore = (ray: Ray) => sightOf(before, ray, culling, tie, widestTie);
  const seenAfter = (ray: Ray) => sightOf(after, ray, culling, () => trial.tolerance, trial.tolerance);
  const matches = (now: Hit, was: Hit) => !difference(now, was.face, rounding);

  /** All that a ray might rightly show. The far side of a two-sided sheet is not among it. */
  function rightful(ray: Ray, { veils, tied }: Sight = seenBefore(ray)): Hit[] {
    // A far side was in sight already if either side is seen through, or if it was clearly in front.
    const isFarSide = (hit: Hit) =>
      !facesEye(hit, ray) &&
      tied.some(
        (other) =>
          facesEye(other, ray) &&
          depthBehind(hit, ray, other.point) <= trial.tolerance / 2 &&
          [hit, other].every((own) => own.face.part.paint.coverAt(attributesAt(own)) >= 1) &&
          areSides(before, hit.face, other.face, Math.max(tie(hit.face), tie(other.face))),
      );
    return [...veils, ...tied.filter((hit) => !isFarSide(hit))];
  }

  /** Whether a point of the output was seen along a parallel ray within the limit. */
  function wasSeenNearby(ray: Ray, now: Hit): boolean {
    const isRightful = (own: Ray, sight?: Sight) => rightful(own, sight).some((was) => matches(now, was));
    const isAmong = ({ tied }: Sight) => tied.some((was) => matches(now, was));
    const sources = before.within(now.point, limit + rounding).filter((was) => matches(now, was));
    // Whatever moves within the limit shows a little beyond its old outline. The distances hold it to that.
    if (sources.length > 0 && rightful(ray).length === 0 && sources.some(({ distance }) => distance > rounding))
      return true;
    for (const { face, point } of sources) {
      const own = rayThrough(ray, along(point, unit(subtract(mix(face.corners, CENTRE), point)), rounding));
      const sight = seenBefore(own);
      if (isRightful(own, sight)) return true;
      // Once a sheet's two sides are parted, the far one shows at its rim.
      if (isAmong(sight) && someOf(raysAround(ray, limit), (near) => !isAmong(seenBefore(near)))) return true;
      // A skirt stands across its face, so culling can leave the skirt alone to be seen from behind.
      const isCulled = culling && !face.part.paint.doubleSided && dot(face.normal, ray.direction) >= 0;
      const isInSight = !sight.stop || dot(subtract(sight.stop.point, point), ray.direction) > -limit;
      if (isCulled && isInSight && dot(face.normal, now.face.normal) > -0.5) return true;
    }
    return sources.length > 0 && someOf(raysAround(ray, limit), (own) => isRightful(own));
  }

  function isNearOutline(ray: Ray, was: Hit, depth: number): boolean {
    // Beside a crease a ray also goes a little deeper, but not as deep as through a hole.
    const deep = Math.max(rounding, Math.min(depth - limit, depth / 2, 8 * limit));
    const passes = (own: Ray) => {
      const { stop } = seenBefore(own);
      return !stop || depthBehind(was, ray, stop.point) > deep;
    };
    const edges = [0, 1, 2].map((corner) => nearestOnEdge(was.face, corner, was.point));
    const beyond = edges.map(({ point }) =>
      rayThrough(ray, along(point, unit(subtract(point, was.point)), 2 * rounding)),
    );
    const near = beyond.filter(({ origin }) => Math.hypot(...subtract(origin, ray.origin)) <= limit);
    return near.some(passes) || someOf(raysAround(ray, limit), passes);
  }

  function faultOf(ray: Ray, was: Sight, now: Sight): Omit<Finding, 'ray'> | undefined {
    const depth = was.stop && (now.stop ? depthBehind(was.stop, ray, now.stop.point) : Infinity);
    if (depth > limit + rounding) {
      if (isNearOutline(ray, was.stop, depth)) return undefined;
      const text = now.stop ? `the ray goes on to ${metres(depth)} behind the face` : 'the ray now meets nothing';
      return { kind: 'opened', text, objects: namesOf(was.stop, now.stop), at: was.stop.point };
    }
    const right = rightful(ray, was);
    for (const group of [...now.veils.map((veil) => [veil]), ...(now.stop ? [now.tied] : [])]) {
      if (group.some((hit) => right.some((own) => matches(hit, own))) || group.some((hit) => wasSeenNearby(ray, hit)))
        continue;
      const [hit] = group;
      const objects = namesOf(right.at(-1), hit);
      if (was.tied.some((own) => matches(hit, own))) {
        return { kind: 'side', text: 'this side of a sheet now shows the other', objects, at: hit.point };
      }
      const what = right.length > 0 ? difference(hit, right.at(-1).face, rounding) : 'face, where it met none';
      return { kind: 'repainted', text: `the ray meets another ${what}`, objects, at: hit.point };
    }
    const shows = ({ veils, tied }: Sight, { face }: Hit) =>
      [...veils, ...tied].some((hit) => hit.face.part.paint.key === face.part.paint.key);
    // Beside the outline of a face that moved within the limit, that face now hides a little more.
    const isOvertaken = (veil: Hit) =>
      now.stop &&
      !was.tied.some((hit) => hit.face.part.name === now.stop.face.part.name) &&
      Math.abs(depthBehind(veil, ray, now.stop.point)) <= limit &&
      someOf(raysAround(ray, limit), (own) =>
        seenBefore(own).tied.some((hit) => hit.face.part.name === now.stop.face.part.name),
      );
    const lost = was.veils.find(
      (veil) =>
        !shows(now, veil) &&
        !isOvertaken(veil) &&
        !someOf(raysAround(ray, limit), (own) => !shows(seenBefore(own), veil)),
    );
    return lost && { kind: 'repainted', text: 'a see-through face is gone', objects: namesOf(lost), at: lost.point };
  }

  return (ray) => {
    const was = seenBefore(ray);
    const fault = faultOf(ray, was, seenAfter(ray));
    if (!fault) return undefined;
    const steps = after.within(fault.at, limit).map(({ face }) => face.part.step);
    const seam = Math.min(limit, Math.max(rounding, ...steps));
    return someOf(raysAround(ray, seam, 12), (own) => !faultOf(ray, was, seenAfter(own))) ? undefined : fault;
  };
}

/** A ray at a face, from outside the model or from the space before the face. Half are at 1 to 20 degrees to it. */
function rayAt(face: Face, trial: Trial): Ray {
  const { before, random, limit } = trial;
  const rise = anyScale(random, 0.017, 0.36) * (random() < 0.7 ? -1 : 1);
  const grazing = unit(along(across(face.normal, 2 * Math.PI * random()), face.normal, rise));
  const direction = random() < 0.5 ? grazing : anyDirection(random);
  const target = pointNear(face, trial);
  const clear = (3 * limit) / Math.max(0.017, Math.abs(dot(direction, face.normal)));
  const back = { origin: along(target, direction, -clear), direction: direction.map((value) => -value) };
  const [blocker] = random() < 0.25 ? [] : before.hits(back, (hit) => hit.distance);
  return { origin: along(back.origin, direction, blocker ? -blocker.distance / 2 : -2 * before.diagonal), direction };
}

export function castRays(trial: Trial, count: number): Finding[] {
  const { before, after, gone, added, limit, random } = trial;
  const examiners = [true, false].map((culling) => ({ culling, examine: examiner(trial, culling) }));
  const isEye = (point: Vector) =>
    [before, after].every((surface) => surface.within(point, 2 * limit).length === 0) && isOpenSpace(before, point);
  const findings: Finding[] = [];
  for (const [faces, share] of [
    [gone, 0.3],
    [added, 0.55],
    [before.faces, 0.15],
  ] as const) {
    const pick = pickerOf(faces, random);
    const most = findings.length + MOST_FINDINGS;
    for (let index = 0; faces.length > 0 && index < share * count && findings.length < most; index++) {
      const ray = rayAt(pick(), trial);
      for (const { culling, examine } of examiners) {
        const fault = examine(ray);
        if (!fault) continue;
        if (isEye(ray.origin)) findings.push({ ...fault, ray: { ...ray, culling } });
        break;
      }
    }
  }
  return findings;
}

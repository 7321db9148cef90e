import { areCoplanar } from '../analysis/relations.js';
import { depthFormat } from '../depth/format.js';
import { depthAt, stepAt } from '../depth/step.js';
import type { Pass } from '../depth/strategy.js';
import { VANISHED } from '../raster/flags.js';
import { largestOf } from '../raster/placement.js';
import { distanceOf, Surface } from '../raster/surface.js';
import { cameraAxes } from '../raster/view.js';
import { type Frame, surfaceLoader } from '../report/frame.js';
import type { Pair } from '../report/report.js';
import { clamp, FLOAT32_EPSILON, length3 } from '../scene/math.js';
import type { Vec3 } from '../scene/model.js';
import type { SceneObject } from '../scene/stage.js';
import { addScaled, cross, dot } from '../scene/vector.js';
import type { CauseKind } from './advice.js';
import { type Pull, pullAt } from './pull.js';
import { areCopies, isDecalOn, shapeOf } from './shape.js';

/** Estimates at one pixel, in scene units along the view axis. They name causes and guide the search, and prove nothing. */
interface Measures {
  gap: number;
  distance: number;
  /** Between neighbouring codes. */
  step: number;
  /** The gap that outlasts one step and a GPU's rounding. */
  resolution: number;
  /** How much of that is owed to coordinates far from the origin, how large those are, and whether a mesh holds them. */
  origin: { error: number; size: number; inMesh: boolean };
  /** How much the distance changes from one pixel to the next: one unit of an offset's factor. */
  slope: number;
  pull: Pull;
  /** `resolution`, as a depth. */
  depthResolution: number;
}

/** One pair in one view, with its cause. */
export interface Finding extends Measures, Pick<Pair, 'fighting' | 'atRisk' | 'at'> {
  kind: CauseKind;
  /** The same for a pair in either order, in any view and after any edit. */
  key: string;
  view: string;
  front: SceneObject;
  back: SceneObject;
  coplanar: boolean;
  /** Its pixel has the depth of the cleared buffer, and shows the background. */
  vanished: boolean;
  /** The objects whose face is turned away from the eye. */
  turnedAway: SceneObject[];
  /** Of `back`, in the world, on the eye's side, and the cosine between it and the pixel's ray. */
  normal: Vec3;
  cosine: number;
  /** The longest edge of the two triangles. */
  edge: number;
}

/** Coordinates are far from the origin when they are this many times the distance from the eye. */
const FAR_OUT = 32;
/** Of the angle between the two sides of a thin sheet. */
const PARALLEL_COSINE = 0.9;
/** A sheet's sides are at most this share of its size, and of its distance, apart. */
const THIN = 0.05;

/** A triangle, with the object that it is of. */
class Side extends Surface {
  object!: SceneObject;
}

const objectOf = (side: Side): SceneObject => side.object;
const normalOf = ({ normalX, normalY, normalZ }: Surface): Vec3 => [normalX, normalY, normalZ];
const cornersOf = ({ eye }: Surface): Vec3[] => [0, 3, 6].map((at) => [eye[at], eye[at + 1], eye[at + 2]]);
const between = (a: Vec3, b: Vec3): number => length3(...addScaled(a, b, -1));

function isTurnedAway(surface: Surface): boolean {
  const [a, b, c] = cornersOf(surface);
  const winding = dot(cross(addScaled(b, a, -1), addScaled(c, a, -1)), normalOf(surface));
  return winding < 0 !== surface.draw.placement.mirrored;
}

function longestEdge(surface: Surface): number {
  const [a, b, c] = cornersOf(surface);
  return Math.max(between(a, b), between(b, c), between(c, a));
}

function isSameTriangle(a: Surface, b: Surface): boolean {
  const tolerance = a.draw.placement.coplanarTolerance;
  return cornersOf(a).every((corner) => cornersOf(b).some((other) => between(corner, other) <= tolerance));
}

function passAt({ plan }: Frame, distance: number): Pass {
  return plan.passes.findLast(({ near, far }) => distance <= far || far < near) ?? plan.passes[0];
}

function cosineOf({ plan }: Frame, surface: Surface, distance: number): number {
  return clamp(plan.view.orthographic ? surface.clearance : surface.clearance / distance, 1e-3, 1);
}

function measure(frame: Frame, front: Side, back: Side, [x, y]: Pair['at']): Measures {
  const { view, passes } = frame.plan;
  const { depth: settings } = frame.scene;
  const { orthographic } = view;
  const distance = distanceOf(view, front.qAt(x, y));
  const pass = passAt(frame, distance);
  const layout = { passes, format: depthFormat(settings.format), orthographic, clipRange: settings.clipRange };
  const { depth, rate } = depthAt(pass, orthographic, distance, front.draw.index);
  const step = stepAt(layout, distance, front.draw.index) ?? FLOAT32_EPSILON / rate;
  const slopeOf = ({ q }: Surface): number =>
    Math.max(Math.abs(q.perX), Math.abs(q.perY)) * (orthographic ? 1 : distance * distance);

  // The terms of the error bound, for both triangles.
  const unit = settings.arithmetic === 'float64' ? 0 : FLOAT32_EPSILON;
  const precomposed = settings.transform === 'precomposed';
  const rounding = (3 * unit * Math.max(depth, settings.clipRange === '-1..1' ? 0.5 : 0)) / rate;
  const snapping = unit && (slopeOf(front) + slopeOf(back)) / (1 << settings.subpixelBits);
  const apart = precomposed && !orthographic && !pass.mapping ? (2 * depth) / (distance * rate) : 0;
  const perCoordinate = unit * (1 / cosineOf(frame, front, distance) + 1 / cosineOf(frame, back, distance) + 2 * apart);
  const shapes = [front, back].map((surface) => shapeOf(objectOf(surface)));
  const extent = Math.min(...shapes.map(({ size }) => size));
  const needed = Math.max(Math.abs(distance), extent);
  const farOut = Math.max(FAR_OUT * Math.abs(distance), extent);
  const inMesh = Math.max(...shapes.map(({ centre, size }) => largestOf(...centre) - size));
  const size = Math.max(inMesh, precomposed ? largestOf(...view.eye) : 0);
  const error = size > farOut ? perCoordinate * size : 0;
  const resolution = step + rounding + snapping + perCoordinate * needed + error;

  return {
    gap: Math.abs(distanceOf(view, back.qAt(x, y)) - distance),
    distance,
    step,
    resolution,
    origin: { error, size, inMesh: inMesh > farOut },
    slope: slopeOf(front),
    pull: pullAt(frame, pass, front, back, [x, y]),
    depthResolution: resolution * rate,
  };
}

function isBackToBack(front: Side, back: Side): boolean {
  const away = [front, back].filter(isTurnedAway);
  return (
    away.length === 1 && objectOf(away[0]).cull === 'none' && dot(normalOf(front), normalOf(back)) > PARALLEL_COSINE
  );
}

function coplanarKind(front: Side, back: Side, pass: Pass, { origin, gap }: Measures): CauseKind {
  const [a, b] = [objectOf(front), objectOf(back)];
  // A gap that float64 holds, and that float32 would too if the numbers were smaller.
  if (origin.inMesh && a.mesh.positions instanceof Float64Array && gap > origin.error / FAR_OUT / FAR_OUT) {
    return 'far-from-origin';
  }
  const offsets = [a, b].map(({ polygonOffset: { factor, units } }) => `${factor} ${units}`);
  if (pass.mapping?.at === 'pixel' && offsets[0] !== offsets[1]) return 'offset-ignored';
  const [away, facing] = isTurnedAway(front) ? [a, b] : [b, a];
  if (isBackToBack(front, back) && !isDecalOn(away, facing)) return 'back-to-back';
  return (a === b ? isSameTriangle(front, back) : areCopies(a, b)) ? 'duplicate' : 'coplanar';
}

function partedKind(front: Side, back: Side, pass: Pass, measures: Measures, vanished: boolean): CauseKind {
  const { gap, distance, resolution, depthResolution: blur, origin } = measures;
  const { mostDepth: pull, depthGap } = measures.pull;
  if (pass.ranges && pass.ranges[front.draw.index].from > pass.ranges[back.draw.index].from) return 'split-range';
  if (pull > 0 && pull >= depthGap - blur && Math.max(pull, depthGap) > blur) return 'offset-shows-through';
  if (pass.mapping?.at === 'vertex' && gap > resolution) return 'per-vertex-depth';
  if (2 * origin.error > resolution) return 'far-from-origin';
  const object = objectOf(front);
  const isSheet = object === objectOf(back) && gap <= THIN * Math.min(shapeOf(object).size, Math.abs(distance));
  return !vanished && isSheet && isTurnedAway(back) && isBackToBack(front, back) ? 'back-to-back' : 'precision';
}

/** The cause of each pair of a frame. */
export function findingsOf(frame: Frame, view: string): Finding[] {
  if (frame.report.pairs.length === 0) return [];
  const load = surfaceLoader(frame);
  const axes = cameraAxes(frame.scene.camera);
  const [intended, rival] = [new Side(), new Side()];
  return frame.report.pairs.map(({ fighting, atRisk, at }) => {
    load(intended, frame.intended[at[1] * frame.stride + at[0]]);
    load(rival, frame.contenders[at[1] * frame.stride + at[0]]);
    for (const side of [intended, rival]) side.object = frame.scene.objects[side.draw.index];
    const coplanar = areCoplanar(frame.plan.view, intended, rival, ...at);
    // The rival is the nearer if it writes no depth, or if float32 has merged two planes that are truly apart.
    const nearestFirst = rival.qAt(...at) < intended.qAt(...at) ? [rival, intended] : [intended, rival];
    const [first, second] = coplanar ? [intended, rival] : nearestFirst;
    const measures = measure(frame, first, second, at);
    const vanished = (frame.flags[at[1] * frame.stride + at[0]] & VANISHED) !== 0;
    const pass = passAt(frame, measures.distance);
    const kind = coplanar
      ? coplanarKind(first, second, pass, measures)
      : partedKind(first, second, pass, measures, vanished);
    const [front, back] = kind === 'far-from-origin' ? nearestFirst : [first, second];
    return {
      ...measures,
      kind,
      key: JSON.stringify([objectOf(front).name, objectOf(back).name].sort()),
      view,
      front: objectOf(front),
      back: objectOf(back),
      fighting,
      atRisk,
      at,
      coplanar,
      vanished,
      turnedAway: [front, back].filter(isTurnedAway).map(objectOf),
      normal: normalOf(back).reduce<Vec3>((sum, share, axis) => addScaled(sum, axes[axis], share), [0, 0, 0]),
      cosine: cosineOf(frame, back, measures.distance),
      edge: Math.max(longestEdge(front), longestEdge(back)),
    };
  });
}

/** What is left of a view's fights where their pixels are calm only because they show the background. */
export function blankFinding(fights: readonly Finding[], pixels: number): Finding {
  const fight = fights.find(({ vanished }) => vanished) ?? fights[0];
  const alone = { back: fight.front, key: JSON.stringify([fight.front.name]), gap: 0, coplanar: false };
  return { ...fight, ...alone, kind: 'precision', vanished: true, fighting: 0, atRisk: pixels };
}

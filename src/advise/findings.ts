import type { CameraView } from '../formats/scene-file/views.js';
import { clamp } from '../geometry/math.js';
import { addScaled, distanceBetween, dot, type Vec3 } from '../geometry/vector.js';
import { groupBy, sumOf } from '../lists.js';
import { areCoplanar } from '../render/analysis/relations.js';
import { pairName } from '../render/pipeline/flicker.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { VANISHED } from '../render/raster/flags.js';
import type { Surface } from '../render/raster/surface.js';
import { cameraAxes } from '../render/raster/view.js';
import type { Frame } from '../render/report/frame.js';
import type { Pair } from '../render/report/report.js';
import type { SceneObject } from '../scene/stage.js';
import type { CauseKind } from './advice.js';
import type { Intent } from './intent.js';
import { FAR_OUT, type Measures, measurePair, Side, sideLoader, worthOf } from './measures.js';
import { areCopies, proportionsOf } from './proportions.js';
import { areTilted, eyeCornersOf, eyeNormalOf, isTurnedAway } from './surfaces.js';
import { type Weave, weaveOf } from './weave.js';

/** One pair in one view, with its cause. */
export interface Finding extends Measures, Pick<Pair, 'fighting' | 'atRisk' | 'visible' | 'at'> {
  kind: CauseKind;
  /** The same for a pair in either order, in any view and after any edit. */
  key: string;
  view: string;
  front: SceneObject;
  back: SceneObject;
  coplanar: boolean;
  /** The two triangles are not quite parallel. */
  tilted: boolean;
  /** Its pixel has the depth of the cleared buffer, and shows the background. */
  vanished: boolean;
  /** The objects whose face is turned away from the eye. */
  turnedAway: SceneObject[];
  /** Of `back`, in the world, on the eye's side, and the cosine between it and the pixel's ray. */
  normal: Vec3;
  cosine: number;
  /** For depth per vertex, the longest edge. For an offset that shows through, how far it moves its face. */
  length: number;
  weave?: Weave;
}

/** Of the angle between the two sides of a thin sheet. */
const PARALLEL_COSINE = 0.9;
/** A sheet's sides are at most this share of its size, and of its distance, apart. */
const THIN = 0.05;
/** How many of the worst pairs are tested for weaving, each in how many views. */
const TESTED = { pairs: 4, views: 3 };

/** The object whose offset pulls `back` forward, or else pushes `front` away. */
export function offenderOf({ front, back }: Record<'front' | 'back', SceneObject>): SceneObject {
  return back.polygonOffset.factor < 0 || back.polygonOffset.units < 0 ? back : front;
}

function isSameTriangle(a: Surface, b: Surface): boolean {
  const tolerance = a.draw.placement.coplanarTolerance;
  return eyeCornersOf(a).every((corner) =>
    eyeCornersOf(b).some((other) => distanceBetween(corner, other) <= tolerance),
  );
}

function isBackToBack(front: Side, back: Side, away: Side[]): boolean {
  return (
    away.length === 1 && away[0].object.cull === 'none' && dot(eyeNormalOf(front), eyeNormalOf(back)) > PARALLEL_COSINE
  );
}

function coplanarKind(front: Side, back: Side, away: Side[], { origin, gap }: Measures, intent: Intent): CauseKind {
  const [a, b] = [front.object, back.object];
  // A gap that float64 holds, and that float32 would too if the numbers were smaller.
  if (origin.inMesh && a.mesh.positions instanceof Float64Array && gap > origin.error / FAR_OUT / FAR_OUT) {
    return 'far-from-origin';
  }
  if (a.polygonOffset.factor !== b.polygonOffset.factor || a.polygonOffset.units !== b.polygonOffset.units) {
    return front.job.pixelCurve ? 'offset-ignored' : 'offset-too-weak';
  }
  if (isBackToBack(front, back, away) && !intent.isDecalOn(away[0].object, away[0] === front ? b : a))
    return 'back-to-back';
  return (a === b ? isSameTriangle(front, back) : areCopies(a, b)) ? 'duplicate' : 'coplanar';
}

function partedKind(front: Side, back: Side, away: Side[], measures: Measures, vanished: boolean): CauseKind {
  const { gap, distance, resolution, origin, depth } = measures;
  const { ranges } = front.job.pass;
  if (ranges && ranges[front.draw.index].from > ranges[back.draw.index].from) return 'split-range';
  const closesGap = depth.mostPull > 0 && depth.mostPull >= depth.gap - depth.resolution;
  if (closesGap && Math.max(depth.mostPull, depth.gap) > depth.resolution) return 'offset-shows-through';
  if (front.job.vertexCurve && gap > resolution) return 'per-vertex-depth';
  if (2 * origin.error > resolution) return 'far-from-origin';
  const isThin = gap <= THIN * Math.min(proportionsOf(front.object).size, Math.abs(distance));
  const isSheet = front.object === back.object && isThin && away[0] === back;
  return !vanished && isSheet && isBackToBack(front, back, away) ? 'back-to-back' : 'precision';
}

function causeLength(kind: CauseKind, front: Side, back: Side, depth: number): number {
  if (kind === 'offset-shows-through') {
    const isPulled = offenderOf({ front: front.object, back: back.object }) === back.object;
    return isPulled ? worthOf(back, depth, -1) : worthOf(front, depth, 1);
  }
  if (kind !== 'per-vertex-depth') return 0;
  const edgesOf = (corners: Vec3[]): number[] =>
    corners.map((at, next) => distanceBetween(at, corners[(next + 1) % 3]));
  return Math.max(...[front, back].map(eyeCornersOf).flatMap(edgesOf));
}

/** The cause of each pair of a frame. */
export function findingsOf(frame: Frame, view: string, intent: Intent): Finding[] {
  if (frame.report.pairs.length === 0) return [];
  const load = sideLoader(frame);
  const axes = cameraAxes(frame.scene.camera);
  const [intended, contender] = [new Side(), new Side()];
  return frame.report.pairs.map(({ fighting, atRisk, visible, at }) => {
    const pixel = at[1] * frame.stride + at[0];
    load(intended, frame.intended[pixel], at);
    load(contender, frame.contenders[pixel], at, intended);
    const coplanar = areCoplanar(frame.plan.view, intended, contender, ...at);
    // The contender is the nearer if it writes no depth, or if float32 has merged two planes that are truly apart.
    const nearestFirst = contender.distance < intended.distance ? [contender, intended] : [intended, contender];
    const [first, second] = coplanar ? [intended, contender] : nearestFirst;
    const measures = measurePair(first, second, at);
    const vanished = (frame.flags[pixel] & VANISHED) !== 0;
    const away = [first, second].filter(isTurnedAway);
    const kind = coplanar
      ? coplanarKind(first, second, away, measures, intent)
      : partedKind(first, second, away, measures, vanished);
    const [front, back] = kind === 'far-from-origin' ? nearestFirst : [first, second];
    // One literal gives all findings one layout, which the search reads several times as fast as an extended object's.
    const { gap, distance, step, resolution, distantResolution, origin, slope, depth } = measures;
    return {
      gap,
      distance,
      step,
      resolution,
      distantResolution,
      origin,
      slope,
      depth,
      kind,
      key: pairName(front.object.name, back.object.name),
      view,
      front: front.object,
      back: back.object,
      fighting,
      atRisk,
      visible,
      at,
      coplanar,
      tilted: areTilted(front, back),
      vanished,
      turnedAway: away.map(({ object }) => object),
      normal: eyeNormalOf(back).reduce<Vec3>((sum, share, axis) => addScaled(sum, axes[axis], share), [0, 0, 0]),
      cosine: clamp(back.clearance / (frame.plan.view.orthographic ? 1 : distance), 1e-3, 1),
      length: causeLength(kind, front, back, fighting > 0 ? depth.pull : depth.mostPull),
    };
  });
}

/** What is left of a view's fights where their pixels are calm only because they show the background. */
export function blankFinding(fights: readonly Finding[], pixels: number): Finding {
  const fight = fights.find(({ vanished }) => vanished) ?? fights[0];
  const alone = { back: fight.front, key: pairName(fight.front.name, ''), gap: 0, coplanar: false };
  return { ...fight, ...alone, kind: 'precision', vanished: true, fighting: 0, atRisk: pixels, visible: pixels };
}

export const atRiskOf = (findings: readonly Finding[]): number => sumOf(findings, ({ atRisk }) => atRisk);

/** By the keys of their pairs. */
export function weavesAmong(renderer: Renderer, views: CameraView[], findings: Finding[]): Map<string, Weave> {
  const suspects = findings.filter(
    ({ kind, tilted, front, back }) =>
      tilted && front !== back && ['coplanar', 'duplicate', 'precision'].includes(kind),
  );
  const pairs = [...groupBy(suspects, ({ key }) => key).values()].sort((a, b) => atRiskOf(b) - atRiskOf(a));
  const weaves = new Map<string, Weave>();
  for (const own of pairs.slice(0, TESTED.pairs)) {
    const scenes = views.flatMap(({ name, scene }) => (own.some(({ view }) => view === name) ? scene : []));
    const weave = weaveOf(renderer, scenes.slice(0, TESTED.views), [own[0].front, own[0].back]);
    if (weave) weaves.set(own[0].key, weave);
  }
  return weaves;
}

export const withWeaves = (findings: Finding[], weaves: ReadonlyMap<string, Weave>): Finding[] =>
  findings.map((own) => (weaves.has(own.key) ? { ...own, kind: 'weave', weave: weaves.get(own.key) } : own));

import { clamp } from '../../geometry/math.js';
import { addScaled, dot, lengthOf, scaled, unit, type Vec3 } from '../../geometry/vector.js';
import { largestOf } from '../../render/raster/placement.js';
import type { SceneObject } from '../../scene/stage.js';
import { toDigits } from '../../words.js';
import type { Change } from '../advice.js';
import { type Finding, offenderOf } from '../findings.js';
import { COARSE, FINE, leastOf, mostOf, roundNumbers } from '../numbers.js';
import { proportionsOf, SHEET_FACING, wraps } from '../proportions.js';
import { isPerPixel } from './depth.js';
import { layersOf } from './layers.js';
import { type Remedy, type Series, type Situation, seriesOf } from './remedy.js';

const MOST_UNITS = 100_000;
/** An object moves by at most these shares of its distance from the eye, and of its own size. */
const MOST_MOVE = { ofDistance: 0.02, ofSize: 0.05 };
/** With more layers than this, some hidden face is sure to lie within a pixel of showing. */
const FEW_LAYERS = 8;
/** Ground that is this level rises straight up, and does not slide. It then parts by only this share of the move. */
const LEVEL_COSINE = 0.95;
/** A search goes this many times past what is predicted. A prediction of fewer units is raised. */
const SEARCH = { span: 100, leastUnits: 10 };
/** A gentle factor outlasts this many steps of snapping, and is never under `least`. */
const GENTLE = { snaps: 8, least: 0.125 };
/** A prediction may be this many times too large. */
const MOST_OVERESTIMATE = 4;
/** A move along an axis is dropped where the whole move is this many times as long. */
const NEGLIGIBLE = 200;

/** Pulls each layer a step farther forward than those under it. */
function offsets(situation: Situation, factor: number): Series {
  const predicted = mostOf(
    situation.findings,
    ({ resolution, gap, slope, step }) => (resolution - gap - factor * slope) / step,
  );
  const most = Math.min(SEARCH.span * Math.max(predicted, SEARCH.leastUnits), MOST_UNITS);
  const values = roundNumbers(1, most, FINE).filter(Number.isInteger);
  return seriesOf(values, predicted, (units) => {
    const given = new Map<SceneObject, { name: string; factor: number; units: number }>();
    for (const { object, over } of layersOf(situation)) {
      const under = over.map((other) => given.get(other) ?? other.polygonOffset);
      given.set(object, {
        name: object.name,
        factor: Math.min(leastOf(under, (other) => other.factor) - factor, object.polygonOffset.factor),
        units: Math.min(leastOf(under, (other) => other.units) - units, object.polygonOffset.units),
      });
    }
    return { kind: 'offset', objects: [...given.values()] };
  });
}

/**
 * The customary factor of 1 pulls a face forward by a whole pixel's slope. Where that brings hidden faces through, the
 * factor only outlasts the snapping of vertices. Bevy's materials have no factor.
 */
export const offset: Remedy = (situation) => {
  const { length } = layersOf(situation);
  const gentle = clamp(GENTLE.snaps / (1 << situation.scene.depth.subpixelBits), GENTLE.least, 1);
  const factors = situation.engine === 'bevy' ? [0] : length <= FEW_LAYERS ? [1, gentle] : [gentle];
  return length === 0 || isPerPixel(situation) ? [] : factors.map((factor) => offsets(situation, factor));
};

/** How far along its normal a face must move for its gap to outlast a resolution. */
const liftFor = (findings: readonly Finding[], key: 'resolution' | 'distantResolution'): number =>
  mostOf(
    findings,
    (finding) => Math.max(finding[key] - finding.gap, finding[key] / MOST_OVERESTIMATE) * finding.cosine,
  );

/** Round distances that part some fights, from the one that is reckoned to hold from farther away. */
function distances(
  findings: readonly Finding[],
  objects: readonly SceneObject[],
  changeOf: (distance: number) => Change,
): Series[] {
  const sink = mostOf(findings, ({ weave }) => weave?.sink ?? 0) / LEVEL_COSINE;
  const needed = liftFor(findings, 'resolution');
  const most = Math.min(
    MOST_MOVE.ofDistance * leastOf(findings, ({ distance }) => Math.abs(distance) || Infinity),
    MOST_MOVE.ofSize * leastOf(objects, (object) => proportionsOf(object).size),
  );
  if (objects.length === 0 || needed > MOST_OVERESTIMATE * most) return [];
  const values = roundNumbers(Math.max(needed / SEARCH.span, sink), most, sink > 0 ? FINE : COARSE);
  return [{ ...seriesOf(values, sink + liftFor(findings, 'distantResolution'), changeOf), isGuessLeast: true }];
}

function hasShell(situation: Situation): boolean {
  const within = liftFor(situation.findings, 'distantResolution');
  return layersOf(situation).some(({ object, showsOver, normals }) =>
    showsOver.some((core) => wraps(object, core, normals[0], within)),
  );
}

const tidied = (by: Vec3, distance: number): Vec3 =>
  by.map((value) => (Math.abs(value) < distance / NEGLIGIBLE ? 0 : toDigits(value, 3))) as Vec3;

/** Lifts each layer off those under it, unless one is a shell, whose far side would sink. */
export const move: Remedy = (situation) => {
  const layers = layersOf(situation);
  if (hasShell(situation)) return [];
  const objects = layers.map(({ object }) => object);
  return distances(situation.findings, objects, (distance) => {
    const moves = new Map<SceneObject, Vec3>();
    for (const { object, over, normals } of layers) {
      let by: Vec3 = [0, 0, 0];
      for (const normal of normals) {
        const base = mostOf(over, (other) => dot(moves.get(other) ?? [0, 0, 0], normal));
        by = addScaled(by, normal, Math.max(base + distance - dot(by, normal), 0));
      }
      moves.set(object, tidied(by, distance));
    }
    return { kind: 'move', objects: [...moves].flatMap(([{ name }, by]) => (by.some(Boolean) ? [{ name, by }] : [])) };
  });
};

/** Moves each layer's faces out along their own normals, which suits clothes and casings. */
export const growLayers: Remedy = (situation) => {
  const layers = layersOf(situation);
  if (!hasShell(situation)) return [];
  const levels = new Map<SceneObject, number>();
  for (const { object, over } of layers) levels.set(object, 1 + mostOf(over, (other) => levels.get(other) ?? 0));
  return distances(situation.findings, [...levels.keys()], (distance) => ({
    kind: 'grow',
    objects: layers.map(({ object, isSeenFromBehind }) => ({
      name: object.name,
      by: toDigits((isSeenFromBehind ? -distance : distance) * (levels.get(object) ?? 1), 3),
    })),
  }));
};

/** Raises a sheet clear of the surface that it weaves through. What is no sheet grows. */
export const lift: Remedy = ({ findings }) => {
  const tops = new Map<SceneObject, Vec3>();
  for (const { weave, normal } of findings) {
    if (!weave || tops.has(weave.top)) continue;
    const { facing } = proportionsOf(weave.top);
    const up = unit(scaled(facing, dot(facing, normal)));
    const isLevel = largestOf(...up) > LEVEL_COSINE;
    tops.set(weave.top, isLevel ? (up.map((share) => Math.round(share) + 0) as Vec3) : up);
  }
  const areSheets = [...tops.keys()].every((top) => lengthOf(proportionsOf(top).facing) > SHEET_FACING);
  return distances(findings, [...tops.keys()], (by) => {
    if (!areSheets) return { kind: 'grow', objects: [...tops.keys()].map(({ name }) => ({ name, by })) };
    const objects = [...tops].map(([{ name }, up]) => ({ name, by: tidied(scaled(up, by), by) }));
    return { kind: 'move', objects };
  });
};

const offendersIn = ({ findings }: Situation): SceneObject[] => [...new Set(findings.map(offenderOf))];

const offsetsOf = (objects: readonly SceneObject[], edit: (value: number) => number) =>
  objects.map(({ name, polygonOffset: { factor, units } }) => ({ name, factor: edit(factor), units: edit(units) }));

/** Caps the offending offsets ever lower, down to none. The first that passes keeps most of what they were there for. */
export const smallerOffset: Remedy = (situation) => {
  const offenders = offendersIn(situation);
  const largest = mostOf(offenders, ({ polygonOffset: { factor, units } }) => largestOf(factor, units, 0));
  const caps = [0, ...roundNumbers(1, largest, COARSE).filter((cap) => cap < largest)].reverse();
  const share = leastOf(situation.findings, ({ depth }) => (depth.gap - depth.resolution) / (2 * depth.pull));
  const guess = caps.findIndex((cap) => cap <= largest * share || cap === 0);
  const at = (index: number): Change => ({
    kind: 'smaller-offset',
    objects: offsetsOf(offenders, (value) => clamp(value, -caps[index], caps[index]) + 0),
  });
  return [{ length: caps.length, guess, at }];
};

/** Ten times the offsets that do nothing, as their owner would try next. */
export const largerOffset: Remedy = (situation) => [
  { kind: 'offset', objects: offsetsOf(offendersIn(situation), (value) => 10 * value) },
];

/** Culls both objects, which also serves views from the other side, or else only those seen from behind. */
export const cull: Remedy = ({ findings }) => {
  const backToBack = findings.filter(({ kind }) => kind === 'back-to-back');
  const namesOf = (objects: SceneObject[]): string[] => [
    ...new Set(objects.filter((object) => object.cull === 'none').map(({ name }) => name)),
  ];
  const both = namesOf(backToBack.flatMap(({ front, back }) => [front, back]));
  const away = namesOf(backToBack.flatMap(({ turnedAway }) => turnedAway));
  const choices = [both, ...(away.length < both.length ? [away] : [])].filter((names) => names.length > 0);
  return choices.map((names) => ({ kind: 'cull', objects: names.map((name) => ({ name })) }));
};

/** Keeps the intended one of two copies, and the finer of two levels of detail. */
export const remove: Remedy = ({ findings }) => {
  const copies = new Map<string, string>();
  for (const { front, back, weave } of findings) {
    const [kept, copy] = weave ? [weave.top, weave.under] : [front, back];
    if (kept !== copy && weave?.areLevelsOfDetail !== false && !copies.has(kept.name)) copies.set(copy.name, kept.name);
  }
  const objects = [...copies].map(([name, copyOf]) => ({ name, copyOf }));
  if (objects.length === 0) return [];
  if (findings.some(({ weave }) => weave)) return [{ kind: 'remove', objects, areCoarser: true }];
  // An engine may be able to hide only the other of each two.
  const others = objects.map(({ name, copyOf }) => ({ name: copyOf, copyOf: name }));
  const arePairs = new Set(copies.values()).size === copies.size;
  return [objects, ...(arePairs ? [others] : [])].map((own) => ({ kind: 'remove', objects: own }));
};

import { clamp, length3 } from '../../scene/math.js';
import type { Vec3 } from '../../scene/model.js';
import type { SceneObject } from '../../scene/stage.js';
import { addScaled, dot, unit } from '../../scene/vector.js';
import type { Change } from '../advice.js';
import { type Finding, offenderOf } from '../findings.js';
import { COARSE, FINE, leastOf, mostOf, roundNumbers } from '../numbers.js';
import { proportionsOf, wraps } from '../proportions.js';
import { isPerPixel } from './depth.js';
import { type Layer, layersOf, objectFinder } from './layers.js';
import { type Candidates, candidatesOf, NONE, type Remedy, type Situation } from './remedy.js';

const MOST_UNITS = 100_000;
/** An object moves by at most these multiples of its distance from the eye, its own size, and the gap it had. */
const MOST_MOVE = { ofDistance: 0.02, ofSize: 0.05, ofGap: 100 };

/** With more layers than this, some hidden face is sure to lie within a pixel of showing. */
const FEW_LAYERS = 8;

/** Pulls each layer a step farther forward than those under it. */
function offsets(situation: Situation, layers: readonly Layer[], factor: number): Candidates {
  if (layers.length === 0 || isPerPixel(situation)) return NONE;
  const predicted = mostOf(
    situation.findings,
    ({ resolution, gap, slope, step }) => (resolution - gap - factor * slope) / step,
  );
  const values = roundNumbers(1, Math.min(100 * Math.max(predicted, 10), MOST_UNITS), FINE).filter(Number.isInteger);
  return candidatesOf(values, predicted, (units) => {
    const given = new Map<SceneObject, { name: string; factor: number; units: number }>();
    for (const { object, over } of layers) {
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

/** With the customary factor of 1, which pulls a face forward by a whole pixel's slope. Bevy's materials have no factor. */
export const offset: Remedy = (situation) => {
  const layers = layersOf(situation);
  if (situation.engine === 'bevy') return offsets(situation, layers, 0);
  return layers.length <= FEW_LAYERS ? offsets(situation, layers, 1) : NONE;
};

/** With a factor that only outlasts the snapping of vertices, for where a whole pixel brings hidden faces through. */
export const gentleOffset: Remedy = (situation) => {
  const factor = clamp(8 / (1 << situation.scene.depth.subpixelBits), 0.125, 1);
  return situation.engine === 'bevy' ? NONE : offsets(situation, layersOf(situation), factor);
};

/** How far along its normal a face must move for its gap to outlast a resolution. */
const liftFor = (findings: readonly Finding[], key: 'resolution' | 'distantResolution'): number =>
  mostOf(findings, (finding) => Math.max(finding[key] - finding.gap, finding[key] / 4) * finding.cosine);

/** Round distances that part some fights, from the one that is reckoned to hold from farther away. */
function distances(
  findings: readonly Finding[],
  objects: readonly SceneObject[],
  changeOf: (distance: number) => Change,
): Candidates {
  const sink = mostOf(findings, ({ weave }) => weave?.sink ?? 0) / 0.95;
  const needed = liftFor(findings, 'resolution');
  const most = Math.min(
    MOST_MOVE.ofDistance * leastOf(findings, ({ distance }) => Math.abs(distance) || Infinity),
    MOST_MOVE.ofSize * leastOf(objects, (object) => proportionsOf(object).size),
  );
  if (objects.length === 0 || needed > 4 * most) return NONE;
  const values = roundNumbers(Math.max(needed / 100, sink), most, sink > 0 ? FINE : COARSE);
  return { ...candidatesOf(values, sink + liftFor(findings, 'distantResolution'), changeOf), isGuessLeast: true };
}

function hasShell({ findings }: Situation, layers: readonly Layer[]): boolean {
  const within = liftFor(findings, 'distantResolution');
  return layers.some(({ object, showsOver, normals }) =>
    showsOver.some((core) => wraps(object, core, normals[0], within)),
  );
}

const tidied = (by: Vec3, distance: number): Vec3 =>
  by.map((value) => (Math.abs(value) < distance / 200 ? 0 : Number(value.toPrecision(3)))) as Vec3;

/** Lifts each layer off those under it, unless one is a shell, whose far side would sink. */
export const move: Remedy = (situation) => {
  const layers = layersOf(situation);
  if (hasShell(situation, layers)) return NONE;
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
export const grow: Remedy = (situation) => {
  const layers = layersOf(situation);
  if (!hasShell(situation, layers)) return NONE;
  const levels = new Map<SceneObject, number>();
  for (const { object, over } of layers) levels.set(object, 1 + mostOf(over, (other) => levels.get(other) ?? 0));
  return distances(situation.findings, [...levels.keys()], (distance) => ({
    kind: 'grow',
    objects: layers.map(({ object, isSeenFromBehind }) => ({
      name: object.name,
      by: Number(((isSeenFromBehind ? -distance : distance) * (levels.get(object) ?? 1)).toPrecision(3)),
    })),
  }));
};

/** Only where the gaps would not grow out of all proportion, as a poster's to 20 m. */
export function toWidenGaps(remedy: Remedy): Remedy {
  return (situation) =>
    situation.findings.every(({ gap, resolution }) => resolution <= MOST_MOVE.ofGap * gap) ? remedy(situation) : NONE;
}

/** Raises a sheet clear of the surface that it weaves through. What is no sheet grows. */
export const lift: Remedy = ({ findings }) => {
  const tops = new Map<SceneObject, Vec3>();
  for (const { weave, normal } of findings) {
    if (!weave || tops.has(weave.top)) continue;
    const { facing } = proportionsOf(weave.top);
    const up = unit(addScaled([0, 0, 0], facing, dot(facing, normal)));
    // Ground that is about level rises straight up, and does not slide.
    tops.set(
      weave.top,
      up.some((share) => Math.abs(share) > 0.95) ? (up.map((share) => Math.round(share) + 0) as Vec3) : up,
    );
  }
  const areSheets = [...tops.keys()].every((top) => length3(...proportionsOf(top).facing) > 0.7);
  return distances(findings, [...tops.keys()], (by) => {
    if (!areSheets) return { kind: 'grow', objects: [...tops.keys()].map(({ name }) => ({ name, by })) };
    const objects = [...tops].map(([{ name }, up]) => ({ name, by: tidied(addScaled([0, 0, 0], up, by), by) }));
    return { kind: 'move', objects };
  });
};

function offendersIn(situation: Situation): SceneObject[] {
  return [...new Set(situation.findings.map(offenderOf).map(objectFinder(situation)))];
}

/** Caps the offending offsets ever lower, down to none. The first that passes keeps most of what they were there for. */
export const smallerOffset: Remedy = (situation) => {
  const offenders = offendersIn(situation);
  const largest = mostOf(offenders, ({ polygonOffset: { factor, units } }) =>
    Math.max(Math.abs(factor), Math.abs(units)),
  );
  const caps = [0, ...roundNumbers(1, largest, COARSE).filter((cap) => cap < largest)].reverse();
  const predicted =
    largest * leastOf(situation.findings, ({ depth }) => (depth.gap - depth.resolution) / (2 * depth.pull));
  const capped = (value: number, cap: number): number => Math.sign(value) * Math.min(Math.abs(value), cap) + 0;
  const reaching = caps.findIndex((cap) => cap <= predicted);
  return {
    guess: reaching < 0 ? caps.length - 1 : reaching,
    changes: caps.map((cap) => ({
      kind: 'smaller-offset',
      objects: offenders.map(({ name, polygonOffset: { factor, units } }) => ({
        name,
        factor: capped(factor, cap),
        units: capped(units, cap),
      })),
    })),
  };
};

/** Ten times the offsets that do nothing, as their owner would try next. */
export const largerOffset: Remedy = (situation) => {
  const offenders = offendersIn(situation);
  const objects = offenders.map(({ name, polygonOffset: { factor, units } }) => ({
    name,
    factor: 10 * factor,
    units: 10 * units,
  }));
  return { changes: [{ kind: 'offset', objects }] };
};

/** Culls both objects, which also serves views from the other side, or else only those seen from behind. */
export const cull: Remedy = ({ findings }) => {
  const backToBack = findings.filter(({ kind }) => kind === 'back-to-back');
  const namesOf = (objects: SceneObject[]): string[] => [
    ...new Set(objects.filter((object) => object.cull === 'none').map(({ name }) => name)),
  ];
  const both = namesOf(backToBack.flatMap(({ front, back }) => [front, back]));
  const away = namesOf(backToBack.flatMap(({ turnedAway }) => turnedAway));
  const choices = [both, ...(away.length < both.length ? [away] : [])].filter((names) => names.length > 0);
  return { changes: choices.map((names) => ({ kind: 'cull', objects: names.map((name) => ({ name })) })) };
};

/** Keeps the intended one of two copies, and the finer of two levels of detail. */
export const remove: Remedy = ({ findings }) => {
  const copies = new Map<string, string>();
  for (const { front, back, weave } of findings) {
    const [kept, copy] = weave ? [weave.top, weave.under] : [front, back];
    if (kept !== copy && weave?.areLevelsOfDetail !== false && !copies.has(kept.name)) copies.set(copy.name, kept.name);
  }
  const objects = [...copies].map(([name, copyOf]) => ({ name, copyOf }));
  if (objects.length === 0) return NONE;
  if (findings.some(({ weave }) => weave)) return { changes: [{ kind: 'remove', objects, areCoarser: true }] };
  // An engine may be able to hide only the other of each two.
  const others = objects.map(({ name, copyOf }) => ({ name: copyOf, copyOf: name }));
  const arePairs = new Set(copies.values()).size === copies.size;
  return { changes: [objects, ...(arePairs ? [others] : [])].map((own) => ({ kind: 'remove', objects: own })) };
};

import type { Scene } from '../formats/scene-file/scene.js';
import { exponentOf, powerOfTwo } from '../geometry/math.js';
import { groupBy, sumOf } from '../lists.js';
import { counted, thousands } from '../words.js';
import type { CauseKind, Diagnosis } from './advice.js';
import { type Finding, offenderOf } from './findings.js';
import { MOST_ALTERED } from './intended.js';
import type { Trial } from './trial.js';
import { unnamedNote } from './unnamed.js';
import type { Weave } from './weave.js';
import { metres } from './words.js';

// A cause names no remedy that the search tries, as the search may find that it fails.

const fromCamera = ({ distance }: Finding): string => `${metres(distance)} from the camera`;

/** How far apart float32 values are at a size. */
export const float32Step = (size: number): number => powerOfTwo(exponentOf(size) - 23);

function describeGap(finding: Finding): string {
  const { front, back, gap } = finding;
  const apart =
    front === back
      ? `two faces of ${front.name} are ${metres(gap, 2)} apart`
      : `${front.name} is ${metres(gap, 2)} in front of ${back.name}`;
  return `${apart}, ${fromCamera(finding)}`;
}

function describePrecision(finding: Finding): string {
  const { gap, step, resolution } = finding;
  const rounding = gap < resolution ? `can add about ${metres(resolution - step, 2)}` : 'can close the gap';
  return `${describeGap(finding)}, where one depth step is ${metres(step, 2)}${gap > step ? ` and a GPU's rounding ${rounding}` : ''}`;
}

export function describeWeave({ top, under, areLevelsOfDetail, sink }: Weave): string {
  return areLevelsOfDetail
    ? `${under.name} and ${top.name} are two meshes of one surface, like two levels of detail, and they weave through each other`
    : `${top.name} weaves through ${under.name}: the surfaces cross, and ${top.name} sinks up to ${metres(sink, 2)} under it`;
}

function coplanarNote({ front, back, turnedAway }: Finding): string {
  if (front === back) return ' Part them in the mesh, or delete one.';
  return turnedAway.length === 1 && turnedAway[0].cull === 'none' ? ` ${turnedAway[0].name} is seen from behind.` : '';
}

function inOnePlane(finding: Finding, how = ''): string {
  const { front, back } = finding;
  const both = front === back ? `two faces of ${front.name}` : `${front.name} and ${back.name}`;
  return `${both} lie ${how}in the same plane, ${fromCamera(finding)}`;
}

function describeOffset({ front, back, coplanar }: Finding): string {
  const [pulled, other] = [back.polygonOffset, front.polygonOffset];
  // Of two faces in one plane, either may be the one with the offset.
  const isFrontOffset = coplanar && (other.factor - pulled.factor || other.units - pulled.units) < 0;
  const { name, polygonOffset } = offenderOf(isFrontOffset ? { front: back, back: front } : { front, back });
  return `the polygon offset of ${name} (factor ${polygonOffset.factor}, units ${polygonOffset.units})`;
}

const SENTENCES: Record<CauseKind, (finding: Finding) => string> = {
  precision(finding) {
    if (!finding.vanished) return `${describePrecision(finding)}.`;
    return finding.gap === 0
      ? `${finding.front.name}, ${fromCamera(finding)}, has the depth of the cleared buffer, so the background shows.`
      : `${describePrecision(finding)}. Both have the depth of the cleared buffer, so the background shows.`;
  },
  coplanar: (finding) => `${inOnePlane(finding)}, so no depth buffer can order them.${coplanarNote(finding)}`,
  weave: (finding) => `${describeWeave(finding.weave as Weave)}. They fight where they cross, ${fromCamera(finding)}.`,
  duplicate(finding) {
    const { front, back } = finding;
    return front === back
      ? `${front.name} holds the same triangle twice, ${fromCamera(finding)}. Delete the duplicate faces from the mesh.`
      : `${back.name} is a duplicate of ${front.name}: the same surface is drawn twice, ${fromCamera(finding)}.`;
  },
  'back-to-back': (finding) =>
    finding.coplanar
      ? `${inOnePlane(finding, 'back to back ')}, and the one that faces away is drawn too.`
      : `${describePrecision(finding)}. They are back to back, and the one that faces away is drawn too.`,
  'far-from-origin'(finding) {
    const { inMesh, size } = finding.origin;
    const holder = inMesh ? 'their vertices have' : 'they pass through world space with';
    return `${describeGap(finding)}, but ${holder} coordinates ${metres(size)} from the origin, where float32 values are ${metres(float32Step(size), 2)} apart.`;
  },
  'offset-shows-through'(finding) {
    const { back, length, fighting } = finding;
    const worth = length === Infinity ? 'all the rest of the view' : metres(length);
    const start = `${describeGap(finding)}, but ${describeOffset(finding)} is worth`;
    return fighting === 0
      ? `${start} up to ${worth} there on some GPUs, so ${back.name} can show through.`
      : `${start} ${worth} there, so ${back.name} shows through.`;
  },
  'offset-ignored': (finding) =>
    `${inOnePlane(finding)}, and ${describeOffset(finding)} does nothing: a depth written per pixel replaces it.`,
  'offset-too-weak': (finding) =>
    `${inOnePlane(finding)}, and ${describeOffset(finding)} is too weak to outlast a GPU's rounding.`,
  'per-vertex-depth': (finding) =>
    `${describeGap(finding)}, but depth is computed per vertex and interpolated wrongly across a triangle ${metres(finding.length, 2)} long, so what is behind shows through.`,
  'split-range'(finding) {
    const { front, back } = finding;
    return `${describeGap(finding)}, but ${back.name} is in the near part of the split depth range and ${front.name} in the far part, so ${back.name} shows through.`;
  },
};

const COUNTS = ['fighting', 'atRisk', 'visible'] as const;
const worstFirst = (a: Pick<Finding, (typeof COUNTS)[number]>, b: typeof a): number =>
  b.visible - a.visible || b.fighting - a.fighting || b.atRisk - a.atRisk;

/** One for each pair and kind of cause, told from its worst view. */
export function diagnosesOf(findings: readonly Finding[], scene: Scene): Diagnosis[] {
  const groups = groupBy(findings.toSorted(worstFirst), ({ kind, key }) => kind + key);
  return Array.from(groups.values(), (own): Diagnosis => {
    const [{ kind, front, back, view, at }] = own;
    const notes = [...new Set([front, back])].map((object) => unnamedNote(scene, object));
    const [fighting, atRisk, visible] = COUNTS.map((name) => sumOf(own, (finding) => finding[name]));
    const sentence = SENTENCES[kind](own[0]) + notes.join('');
    return { kind, sentence, front: front.name, back: back.name, fighting, atRisk, visible, view, at };
  }).sort(worstFirst);
}

export const PER_PIXEL_CAVEAT =
  "Under multisampling, such depth is written once per pixel, so close surfaces can still show through at triangle edges. zfight's counts do not cover that.";

/** Why a trial is no fix. */
export function reasonOf({ pixels, harm, findings }: Trial): string {
  const throughs = findings.filter(({ kind }) => kind === 'offset-shows-through');
  const altered =
    harm.altered < MOST_ALTERED ? counted(harm.altered, 'pixel') : `${thousands(MOST_ALTERED)} pixels or more`;
  return [
    pixels.atRisk > 0 && `leaves ${thousands(pixels.fighting)} fighting and ${thousands(pixels.atRisk)} at risk`,
    harm.clipped > 0 && `clips ${counted(harm.clipped, 'more pixel')}`,
    harm.clipped === 0 && harm.deepened > 0 && 'cuts deeper into what the near plane already clips',
    harm.vanished > 0 && `loses ${counted(harm.vanished, 'pixel')} to the background`,
    harm.blank > harm.vanished && `leaves ${counted(harm.blank, 'pixel')} of the fight showing the background`,
    harm.altered > harm.clipped && `changes what shows at ${altered}`,
    throughs.length > 0 &&
      `${throughs[0].back.name} shows through ${throughs[0].front.name}${pixels.atRisk === 0 ? ' on drivers whose unit of offset is two steps' : ''}`,
  ]
    .filter(Boolean)
    .join('; ');
}

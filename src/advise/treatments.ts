// Which remedies go with which cause, in which order.

import type { CauseKind } from './advice.js';
import type { Finding } from './findings.js';
import * as camera from './remedies/camera.js';
import * as depth from './remedies/depth.js';
import * as objects from './remedies/objects.js';
import type { Remedy } from './remedies/remedy.js';

interface Treatment {
  covers(finding: Finding): boolean;
  /** Least invasive first. */
  remedies: Remedy[];
}

/** With more pairs than this, too little precision is the whole scene's fault, and no one object's. */
const FEW_PAIRS = 3;
/** No gap may grow out of all proportion, as a poster's would to 20 m. */
const MOST_WIDENING = 100;
/** Where a step is this share of the distance, the buffer is of no use to the rest of the scene either. */
const USELESS_STEP = 0.05;

const is =
  (...kinds: CauseKind[]) =>
  ({ kind }: Finding): boolean =>
    kinds.includes(kind);
const isBetweenTwo = ({ front, back }: Finding): boolean => front !== back;

function forFewPairs(remedy: Remedy, mostWidening = Infinity): Remedy {
  return (situation) => {
    const { findings } = situation;
    const areFew = new Set(findings.map(({ key }) => key)).size <= FEW_PAIRS;
    const isUsable = findings.every(({ step, distance }) => step < USELESS_STEP * Math.abs(distance));
    const isSlight = !findings.some(({ gap, resolution }) => resolution / gap > mostWidening);
    return areFew && isUsable && isSlight && findings.every(isBetweenTwo) ? remedy(situation) : [];
  };
}

/**
 * Faults that no precision cures come first. Offsets and moves come last, since their size depends on the precision.
 * What one treatment cannot clear is left to the later ones that cover it.
 */
export const TREATMENTS: readonly Treatment[] = [
  { covers: is('per-vertex-depth'), remedies: [depth.perPixel, depth.reversedFloat] },
  { covers: is('split-range'), remedies: [depth.reversedFloat, depth.useLogarithmic, depth.usePartitions] },
  { covers: is('offset-shows-through'), remedies: [objects.smallerOffset] },
  { covers: (finding) => finding.kind === 'duplicate' && isBetweenTwo(finding), remedies: [objects.remove] },
  { covers: is('weave'), remedies: [objects.remove, objects.lift] },
  { covers: ({ kind, coplanar }) => kind === 'back-to-back' && coplanar, remedies: [objects.cull] },
  {
    // An offset would have to outweigh the rounding of far vertices, by tens of thousands of units.
    covers: ({ kind, origin }) => kind === 'far-from-origin' || (kind === 'coplanar' && origin.inMesh),
    remedies: [depth.cameraRelative, depth.recentre],
  },
  {
    covers: (finding) => !finding.coplanar && is('precision', 'back-to-back', 'offset-shows-through')(finding),
    remedies: [
      objects.cull,
      camera.raiseNear,
      camera.tightenPlanes,
      camera.shrinkFar,
      camera.pivot,
      depth.useAutoBounds,
      depth.finerFormat,
      depth.reversedFloat,
      depth.useLogarithmic,
      depth.usePartitions,
      forFewPairs(objects.offset),
      forFewPairs(objects.move, MOST_WIDENING),
      forFewPairs(objects.growLayers, MOST_WIDENING),
    ],
  },
  { covers: is('offset-ignored'), remedies: [objects.move, objects.growLayers, depth.reversedFloat] },
  {
    covers: (finding) =>
      isBetweenTwo(finding) && !is('per-vertex-depth', 'split-range', 'offset-shows-through', 'weave')(finding),
    remedies: [objects.offset, objects.move, objects.growLayers],
  },
];

/** What people try first for each cause. It is drawn to show what comes of it. */
export const FIRST_THOUGHTS: readonly Treatment[] = [
  { covers: is('precision'), remedies: [camera.clippingNear, depth.reversedInteger] },
  { covers: is('offset-ignored'), remedies: [objects.largerOffset] },
  {
    covers: (finding) =>
      finding.kind === 'far-from-origin' || (finding.coplanar && !is('offset-ignored', 'offset-too-weak')(finding)),
    remedies: [camera.largestNear, depth.finerFormat, depth.reversedFloat],
  },
  { covers: is('per-vertex-depth', 'split-range'), remedies: [depth.finerFormat] },
];

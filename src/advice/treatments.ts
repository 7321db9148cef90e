// Which remedies go with which cause, in which order.

import type { CauseKind } from './advice.js';
import type { Finding } from './findings.js';
import { clippingNear, fitPlanes, largestNear, pivot, raiseNear, shrinkFar } from './remedies/camera.js';
import {
  autoBounds,
  cameraRelative,
  finerFormat,
  logarithmic,
  partitioned,
  perPixel,
  recentre,
  reversedFloat,
  reversedInteger,
} from './remedies/depth.js';
import {
  cull,
  gentleOffset,
  grow,
  largerOffset,
  lift,
  move,
  offset,
  remove,
  smallerOffset,
  toWidenGaps,
} from './remedies/objects.js';
import { NONE, type Remedy } from './remedies/remedy.js';

export interface Treatment {
  covers(finding: Finding): boolean;
  /** Least invasive first. Of a list within the list, only the first that works is offered. */
  remedies: (Remedy | Remedy[])[];
}

/** With more pairs than this, too little precision is the whole scene's fault, and no one object's. */
const FEW_PAIRS = 3;

const is =
  (...kinds: CauseKind[]) =>
  ({ kind }: Finding): boolean =>
    kinds.includes(kind);
const isBetweenTwo = ({ front, back }: Finding): boolean => front !== back;

function forFewPairs(remedy: Remedy): Remedy {
  return (situation) => {
    const { findings } = situation;
    const areFew = new Set(findings.map(({ key }) => key)).size <= FEW_PAIRS;
    // Where a step is a good part of the distance, the buffer is of no use to the rest of the scene either.
    const isUsable = findings.every(({ step, distance }) => step < 0.05 * Math.abs(distance));
    return areFew && isUsable && findings.every(isBetweenTwo) ? remedy(situation) : NONE;
  };
}

/**
 * Faults that no precision cures come first. Offsets and moves come last, since their size depends on the precision.
 * What one treatment cannot clear is left to the later ones that cover it.
 */
export const TREATMENTS: readonly Treatment[] = [
  { covers: is('per-vertex-depth'), remedies: [perPixel, reversedFloat] },
  { covers: is('split-range'), remedies: [reversedFloat, logarithmic, partitioned] },
  { covers: is('offset-shows-through'), remedies: [smallerOffset] },
  { covers: (finding) => finding.kind === 'duplicate' && isBetweenTwo(finding), remedies: [remove] },
  { covers: is('weave'), remedies: [remove, lift] },
  { covers: ({ kind, coplanar }) => kind === 'back-to-back' && coplanar, remedies: [cull] },
  {
    // An offset would have to outweigh the rounding of far vertices, by tens of thousands of units.
    covers: ({ kind, origin }) => kind === 'far-from-origin' || (kind === 'coplanar' && origin.inMesh),
    remedies: [cameraRelative, recentre],
  },
  {
    covers: (finding) => !finding.coplanar && is('precision', 'back-to-back', 'offset-shows-through')(finding),
    remedies: [
      cull,
      raiseNear,
      fitPlanes,
      shrinkFar,
      pivot,
      autoBounds,
      finerFormat,
      reversedFloat,
      logarithmic,
      partitioned,
      forFewPairs(offset),
      forFewPairs(toWidenGaps(move)),
      forFewPairs(toWidenGaps(grow)),
    ],
  },
  { covers: is('offset-ignored'), remedies: [move, grow, reversedFloat] },
  {
    covers: (finding) =>
      isBetweenTwo(finding) && !is('per-vertex-depth', 'split-range', 'offset-shows-through', 'weave')(finding),
    remedies: [[offset, gentleOffset], move, grow],
  },
];

/** What people try first for each cause. It is drawn to show what comes of it. */
export const FIRST_THOUGHTS: readonly Treatment[] = [
  { covers: is('precision'), remedies: [clippingNear, reversedInteger] },
  { covers: is('offset-ignored'), remedies: [largerOffset] },
  {
    covers: (finding) =>
      finding.kind === 'far-from-origin' || (finding.coplanar && !is('offset-ignored', 'offset-too-weak')(finding)),
    remedies: [largestNear, finerFormat, reversedFloat],
  },
  { covers: is('per-vertex-depth', 'split-range'), remedies: [finerFormat] },
];

import type { AlternativeKind } from '../scan/alternatives.js';
import type { Spot } from '../scan/spot.js';

export const SINK_REASONS = {
  'see-through': 'the winner is masked or see-through, so a cut would show',
  'one-sided': 'the winner is drawn from one side only, so a cut would show from the other',
  'two-sided': 'they lie back to back, and each side keeps its look',
  moves: 'the file can move them apart, or show one without the other',
  'keep-parts': '--keep-parts leaves separate nodes whole',
  closed: 'a cut would open a closed solid',
  whole: 'a cut would remove all of the second',
  grid: 'they lay apart already, on a grid too coarse to tell, and are now on a finer one',
  'cut-showed': 'a cut failed the check',
};
export type SinkReason = keyof typeof SINK_REASONS;

export type MendedSpot = Pick<Spot, 'objects' | 'grade' | 'area' | 'at'>;

export interface LiftedSpot extends MendedSpot {
  /** `beside-lift` is never given, and stays for programs that name it. */
  reason: SinkReason | 'beside-lift';
  /** In metres: how far the second now lies behind the first. */
  lift: number;
  /** The farthest that it is safe from, in metres: square on, with 24 bits and near 0.1. */
  holdsTo: number;
}

/** Why a spot is left. */
export interface Refusal {
  /**
   * `alternatives` are never shown together. `limit` needs a larger `maxMove`. `no-room` has another face close behind it.
   * `extension` has data that would not survive. The mend of an `unsafe` one failed the check. A `stubborn` one came back.
   */
  reason: 'alternatives' | 'limit' | 'no-room' | 'extension' | 'unsafe' | 'stubborn';
  /** For alternatives: their names, and the pattern for `ignore` that leaves one out. */
  alternatives?: [string, string];
  ignore?: string;
  /** For alternatives: their kind. A collision mesh or another helper is named second. */
  why?: AlternativeKind;
  extension?: string;
}

export interface LeftSpot extends MendedSpot, Refusal {}

/** What `fix --json` prints. The first of a spot's objects is the one that shows. */
export interface FixReport {
  cut: MendedSpot[];
  /** The spots whose faces were parted: the second was sunk, or else the first was raised. */
  lifted: LiftedSpot[];
  /** The spots of the result that should have been mended. */
  left: LeftSpot[];
  /** In metres: no point of either model is farther than this from the other. */
  moved: number;
  /** The second of each pair now has an opening behind the first, which is a separate node. */
  dependent: [string, string][];
  triangles: { before: number; after: number };
  /** Always 0, as the result is checked by its geometry and not by pictures. */
  viewsCompared: number;
  warnings: string[];
}

export const briefOf = ({ objects, grade, area, at }: Spot): MendedSpot => ({ objects, grade, area, at });

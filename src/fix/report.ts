import type { Spot } from '../scan/spot.js';
import type { LiftReason } from './choose.js';

export type MendedSpot = Pick<Spot, 'objects' | 'grade' | 'area' | 'at'>;

export interface LiftedSpot extends MendedSpot {
  reason: LiftReason;
  /** In metres. */
  lift: number;
  /** The farthest that it is safe from, in metres: square on, with 24 bits and near 0.1. */
  holdsTo: number;
}

export interface LeftSpot extends MendedSpot {
  /** `alternatives` are never shown together. Mending an `unsafe` one changed the picture. A `stubborn` one came back. */
  reason: 'alternatives' | 'unsafe' | 'stubborn';
  /** For alternatives: their names, and the pattern for `ignore` that leaves one out. */
  alternatives?: [string, string];
  ignore?: string;
}

/** What `fix --json` prints. The first of a spot's objects is the one that shows. */
export interface FixReport {
  cut: MendedSpot[];
  lifted: LiftedSpot[];
  /** The spots of the result that should have been mended. */
  left: LeftSpot[];
  triangles: { before: number; after: number };
  /** How many views were drawn before and after, and found to have no hole. */
  viewsCompared: number;
  warnings: string[];
}

export const briefOf = ({ objects, grade, area, at }: Spot): MendedSpot => ({ objects, grade, area, at });

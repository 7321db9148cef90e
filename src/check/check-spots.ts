import { groupBy, sumOf } from '../lists.js';
import { pairName } from '../render/pipeline/flicker.js';
import type { DetailedScan } from '../scan/scan.js';
import { type FoundSpot, roundSize } from '../scan/spot.js';
import { type AreaRecord, compareAreas, sortedPair } from './baseline.js';
import type { Evidence, ScanResult } from './result.js';
import type { CheckPlan, Rules } from './rules.js';

/** Of a file's failing faults, so many are kept for reports, and so many get a picture. */
const MOST_FAULTS = 100;
export const MOST_PICTURES = 5;

/** Makes what a failing spot shows for itself. `rank` counts a file's failing faults from 0. */
export type SpotWitness = (scan: DetailedScan, found: FoundSpot, rank: number) => Evidence;

const pairOf = ({ spot }: FoundSpot): string => pairName(...spot.objects);
const areaOf = (some: readonly FoundSpot[]): number => roundSize(sumOf(some, ({ spot }) => spot.area));

/** Holds a scan's plain spots to their budget and the baseline. */
export function checkSpots(
  scan: DetailedScan,
  plan: CheckPlan,
  { baseline, tolerance }: Rules,
  witness: SpotWitness,
  fix: string | undefined,
): { result: ScanResult; areas: AreaRecord[] } {
  const plain = scan.found.filter(({ spot }) => spot.grade === 'plain');
  const areas = baseline
    ? Array.from(groupBy(plain, pairOf).values(), (own) => ({
        pair: sortedPair(...own[0].spot.objects),
        area: areaOf(own),
      }))
    : [];
  const recorded = plan.byViews || baseline?.updating ? undefined : baseline?.entry?.spots;
  const { rises, falls } = recorded ? compareAreas(areas, recorded, tolerance) : { rises: [], falls: [] };
  const budget = plan.budgets.maxSpots ?? (recorded || baseline?.updating ? Infinity : 0);

  const risen = new Set(rises.map(({ pair }) => pairName(...pair)));
  const failing = plain.length > budget ? plain : plain.filter((own) => risen.has(pairOf(own)));
  const faults = [...groupBy(failing, ({ spot }) => spot.fault).values()]
    .slice(0, MOST_FAULTS)
    .map(([first, ...repeats], rank) => ({ spot: first.spot, repeats: repeats.length, ...witness(scan, first, rank) }));
  const result: ScanResult = {
    plain: plain.length,
    failing: failing.length,
    area: areaOf(failing),
    rises,
    falls,
    faults,
  };
  if (fix && failing.length > 0) result.fix = fix;
  if (plain.length > budget) result.budget = budget;
  if (baseline?.updating) result.accepted = compareAreas(areas, baseline.entry?.spots ?? [], 0).rises;
  return { result, areas };
}

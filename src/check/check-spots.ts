import { groupBy, sumOf } from '../lists.js';
import { pairName } from '../render/pipeline/flicker.js';
import { type DetailedScan, scanOf } from '../scan/scan.js';
import { type FoundSpot, roundSize } from '../scan/spot.js';
import { type AreaRecord, compareAreas, sortedPair } from './baseline.js';
import { pairedAsAtFirst } from './first-pairing.js';
import type { Evidence, ScanResult } from './result.js';
import type { CheckPlan, Rules } from './rules.js';

/** Of a file's failing faults, so many are kept for reports, and so many get a picture. */
const MOST_FAULTS = 100;
export const MOST_PICTURES = 5;

/** Makes what a failing spot shows for itself. `rank` counts a file's failing faults from 0. */
export type SpotWitness = (scan: DetailedScan, found: FoundSpot, rank: number) => Evidence;

const pairOf = ({ spot }: FoundSpot): string => pairName(...spot.objects);
const areaOf = (some: readonly FoundSpot[]): number => roundSize(sumOf(some, ({ spot }) => spot.area));

const plainIn = ({ found }: DetailedScan): FoundSpot[] => found.filter(({ spot }) => spot.grade === 'plain');

const areasIn = (scan: DetailedScan): AreaRecord[] =>
  Array.from(groupBy(plainIn(scan), pairOf).values(), (own) => ({
    pair: sortedPair(...own[0].spot.objects),
    area: areaOf(own),
  }));

interface AreaComparison extends Pick<ScanResult, 'rises' | 'falls'> {
  scan: DetailedScan;
}

/**
 * An entry does not say how its piles were paired. So where it differs from the scan, the faces are paired the earlier
 * way too, and the closer of the two counts.
 */
function compare(scan: DetailedScan, recorded: readonly AreaRecord[], tolerance?: number): AreaComparison {
  const comparisonOf = (own: DetailedScan): AreaComparison => ({
    scan: own,
    ...compareAreas(areasIn(own), recorded, tolerance),
  });
  const changesIn = ({ rises, falls }: AreaComparison): number => rises.length + falls.length;
  const current = comparisonOf(scan);
  const findings = changesIn(current) > 0 && recorded.length > 0 && pairedAsAtFirst(scan.findings, recorded.length);
  if (!findings) return current;
  const earlier = comparisonOf(scanOf(findings, scan.report.warnings));
  // To fail what the scan passes, it must account for all that the entry lists.
  if (current.rises.length === 0 && earlier.rises.length > 0) return earlier.falls.length === 0 ? earlier : current;
  return changesIn(earlier) < changesIn(current) ? earlier : current;
}

/** Holds a scan's plain spots to their budget and the baseline. */
export function checkSpots(
  scan: DetailedScan,
  plan: CheckPlan,
  { baseline, tolerance }: Rules,
  witness: SpotWitness,
  fix: string | undefined,
): { result: ScanResult; areas: AreaRecord[] } {
  const plain = plainIn(scan);
  const areas = baseline ? areasIn(scan) : [];
  const recorded = plan.byViews || baseline?.updating ? undefined : baseline?.entry?.spots;
  const { rises, falls, scan: held } = recorded ? compare(scan, recorded, tolerance) : { scan, rises: [], falls: [] };
  const budget = plan.budgets.maxSpots ?? (recorded || baseline?.updating ? Infinity : 0);

  const risen = new Set(rises.map(({ pair }) => pairName(...pair)));
  const isOver = plain.length > budget;
  const failing = isOver ? plain : plainIn(held).filter((own) => risen.has(pairOf(own)));
  const faults = [...groupBy(failing, ({ spot }) => spot.fault).values()]
    .slice(0, MOST_FAULTS)
    .map(([first, ...repeats], rank) => ({
      spot: first.spot,
      repeats: repeats.length,
      ...witness(isOver ? scan : held, first, rank),
    }));
  const result: ScanResult = {
    plain: Math.max(plain.length, failing.length),
    failing: failing.length,
    area: areaOf(failing),
    rises,
    falls,
    faults,
  };
  if (fix && failing.length > 0) result.fix = fix;
  if (isOver) result.budget = budget;
  if (baseline?.updating) result.accepted = compareAreas(areas, baseline.entry?.spots ?? [], 0).rises;
  return { result, areas };
}

import type { Scene } from '../formats/scene-file/scene.js';
import { byText, sumOf } from '../lists.js';
import type { Mesh } from '../scene/model.js';
import { type Findings, type FindOptions, findOverlaps } from './find.js';
import { type FoundSpot, roundSize, type Spot, spotOf } from './spot.js';

/** What `scan --json` prints. */
export interface Scan {
  triangles: number;
  /** In square metres: the overlap that lies inside a solid, or is pressed against one. */
  buriedArea: number;
  warnings: string[];
  /** Worst first. */
  spots: Spot[];
}

/** A scan, with the geometry that its spots were found in. */
export interface DetailedScan {
  report: Scan;
  findings: Findings;
  /** In the order of `report.spots`. */
  found: FoundSpot[];
}

const GRADE_RANKS = { plain: 0, slight: 1, alike: 2 };

function worstFirst({ spot: a }: FoundSpot, { spot: b }: FoundSpot): number {
  return (
    GRADE_RANKS[a.grade] - GRADE_RANKS[b.grade] ||
    Number(a.seen === 'underneath') - Number(b.seen === 'underneath') ||
    b.unlikeArea - a.unlikeArea ||
    b.area - a.area ||
    byText(a.objects[0], b.objects[0]) ||
    byText(a.objects[1], b.objects[1]) ||
    a.at[0] - b.at[0] ||
    a.at[1] - b.at[1] ||
    a.at[2] - b.at[2]
  );
}

/** Spots repeat one fault where the same faces of the same meshes overlap, and are as plain. */
function numberFaults(found: readonly FoundSpot[]): void {
  const meshes = new Map<Mesh, number>();
  const faults = new Map<string, number>();
  const numberIn = <Key>(numbers: Map<Key, number>, key: Key): number =>
    numbers.get(key) ?? numbers.set(key, numbers.size + 1).size;
  for (const { spot, objects } of found) {
    const [a, b] = objects.map(({ mesh }, side) => `${numberIn(meshes, mesh)}:${spot.faces[side]};`);
    // Between objects that are placed apart, the same faces can overlap in many ways.
    const size = objects[0].matrix.every((value, at) => value === objects[1].matrix[at])
      ? ''
      : spot.area.toPrecision(2);
    spot.fault = numberIn(faults, `${a < b ? a + b : b + a} ${spot.grade} ${size}`);
  }
}

export function scanOf(findings: Findings, warnings: string[]): DetailedScan {
  const { faces, overlaps } = findings;
  const found = overlaps
    .flatMap((overlap) => (overlap.exposed ? spotOf(findings, overlap, overlap.exposed) : []))
    .sort(worstFirst);
  numberFaults(found);
  const buriedArea = sumOf(overlaps, (overlap) => overlap.buriedArea);
  const report: Scan = {
    triangles: faces.triangles,
    buriedArea: roundSize(buriedArea * faces.scale.metres * faces.scale.metres),
    warnings,
    spots: found.map(({ spot }) => spot),
  };
  return { report, findings, found };
}

export function scanScene(scene: Scene, options: FindOptions = {}): DetailedScan {
  return scanOf(findOverlaps(scene, options), scene.warnings);
}

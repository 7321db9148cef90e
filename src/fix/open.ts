// Reads a model from memory, and finds the spots that are to be mended.

import type { ModelFiles } from '../formats/common/edit.js';
import { type ImportOptions, stemOf } from '../formats/common/source.js';
import { readerFor } from '../formats/editors.js';
import { loadFile, memoryHost } from '../formats/load.js';
import { namedBy } from '../formats/scene-file/ignore.js';
import { buildWithOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { type Alternatives, alternativesIn } from '../scan/alternatives.js';
import type { FindOptions } from '../scan/find.js';
import type { Overlap } from '../scan/measure.js';
import { type DetailedScan, scanScene } from '../scan/scan.js';
import type { FoundSpot } from '../scan/spot.js';
import { scanLimits } from '../scene/limits.js';
import type { MendOptions } from './options.js';
import { briefOf, type LeftSpot } from './report.js';

export interface MendTools extends Pick<ImportOptions, 'readResource'>, Pick<FindOptions, 'onProgress'> {
  renderer: Renderer;
  findOptions(scene: Scene): FindOptions;
  /** The path for a glTF buffer that has changed. */
  nameBuffer(index: number): string;
}

/** A model as it was read from its files. */
export interface Opened {
  files: ModelFiles;
  /** Without its helpers. */
  scene: Scene;
  /** It pairs no objects that are never shown together. */
  scan: DetailedScan;
  triangles: number;
  /** The spots that should be mended. */
  targets: FoundSpot[];
  /** Those that would be, but that they lie between such objects. */
  alternatives: LeftSpot[];
  /** Whether one of the scan's objects may be swapped for another while a second stays. */
  mayLeave(a: number, b: number): boolean;
}

export async function open(
  files: ModelFiles,
  { all, prefer = [], up, ignore }: MendOptions,
  tools: MendTools,
): Promise<Opened> {
  const host = memoryHost(files.bytes, readerFor(files, tools.readResource));
  const { file, ...loaded } = await loadFile(files.name, { ...host, limits: scanLimits(ignore) });
  const scene = buildWithOverrides(file, { up, ignore }, { name: stemOf(files.name), ...loaded });
  // The first pattern that names an object gives its place.
  const named = prefer.flatMap((pattern, at) =>
    scene.objects.filter(namedBy(pattern, scene.file)).map((object) => [object, at] as const),
  );
  const options = { ...tools.findOptions(scene), preferred: new Map(named.toReversed()) };
  const isWanted = ({ spot }: FoundSpot): boolean => all || spot.grade === 'plain';

  const whole = scanScene(scene, options);
  const rule = alternativesIn(whole.findings.faces);
  const { owners } = whole.findings.faces;
  const alternativesAt = ({ pieces: [{ over, under }] }: Overlap): Alternatives | undefined =>
    rule.between(owners[over], owners[under]);
  const alternatives = whole.found.filter(isWanted).flatMap(({ spot, overlap }): LeftSpot[] => {
    const { why, names } = alternativesAt(overlap) ?? {};
    return names ? [{ ...briefOf(spot), reason: 'alternatives', why, alternatives: names, ignore: names[1] }] : [];
  });

  // Helpers are taken out, so that they neither bury a fault nor are changed with it.
  const drawn = [...scene.objects.keys()].filter((owner) => !rule.helpers[owner]);
  const shown = { ...scene, objects: drawn.map((owner) => scene.objects[owner]) };
  // An alternative on top of a pile would hide the faults of those beneath.
  const areApart = (a: number, b: number): boolean => rule.between(drawn[a], drawn[b]) !== undefined;
  const isAllShown = drawn.length === scene.objects.length && !whole.findings.overlaps.some(alternativesAt);
  const scan = isAllShown ? whole : scanScene(shown, { ...options, areApart });
  const mayLeave = (a: number, b: number): boolean => rule.mayLeave(drawn[a], drawn[b]);
  const { triangles } = whole.report;
  return { files, scene: shown, scan, triangles, targets: scan.found.filter(isWanted), alternatives, mayLeave };
}

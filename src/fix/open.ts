// Reads a model from memory, and finds the spots that are to be mended.

import type { ModelFiles } from '../formats/common/edit.js';
import { type ImportOptions, stemOf } from '../formats/common/source.js';
import { readerFor } from '../formats/editors.js';
import { loadFile, memoryHost } from '../formats/load.js';
import { namedBy } from '../formats/scene-file/ignore.js';
import { buildWithOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { FindOptions } from '../scan/find.js';
import { type DetailedScan, scanScene } from '../scan/scan.js';
import type { FoundSpot } from '../scan/spot.js';
import { alternativesIn } from './alternatives.js';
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
  scene: Scene;
  /** It pairs no objects that are never shown together. */
  scan: DetailedScan;
  /** The spots that should be mended. */
  targets: FoundSpot[];
  /** Those that would be, but that they lie between such objects. */
  alternatives: LeftSpot[];
}

export async function open(
  files: ModelFiles,
  { all, prefer = [], up, ignore }: MendOptions,
  tools: MendTools,
): Promise<Opened> {
  const host = memoryHost(files.bytes, readerFor(files, tools.readResource));
  const { file, ...loaded } = await loadFile(files.name, host);
  const scene = buildWithOverrides(file, { up, ignore }, { name: stemOf(files.name), ...loaded });
  // The first pattern that names an object gives its place.
  const named = prefer.flatMap((pattern, at) =>
    scene.objects.filter(namedBy(pattern, scene.file)).map((object) => [object, at] as const),
  );
  const options = { ...tools.findOptions(scene), preferred: new Map(named.toReversed()) };
  const isWanted = ({ spot }: FoundSpot): boolean => all || spot.grade === 'plain';

  const whole = scanScene(scene, options);
  const { owners } = whole.findings.faces;
  const alternativesOf = alternativesIn(whole.findings);
  const apart = whole.found.flatMap((found) => {
    const { over, under } = found.exposed.piece;
    const own = alternativesOf(owners[over], owners[under]);
    return own ? { found, ...own } : [];
  });
  const alternatives = apart
    .filter(({ found }) => isWanted(found))
    .map(
      ({ found, names, ignore }): LeftSpot => ({
        ...briefOf(found.spot),
        reason: 'alternatives',
        alternatives: names,
        ignore,
      }),
    );
  // A pile pairs each face with its top alone, so an alternative on top hides the faults of those beneath.
  const areApart = (a: number, b: number): boolean => alternativesOf(a, b) !== undefined;
  const scan = apart.length > 0 ? scanScene(scene, { ...options, areApart }) : whole;
  return { files, scene, scan, targets: scan.found.filter(isWanted), alternatives };
}

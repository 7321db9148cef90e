// What the page does with a model on its own: `scan` and `fix`.

import { zipSync } from 'fflate';
import { mendModel } from '../../fix/mend.js';
import type { MendTools } from '../../fix/open.js';
import type { MendOptions } from '../../fix/options.js';
import { beforeAndAfter } from '../../fix/picture.js';
import { summarizeFix } from '../../fix/summary.js';
import { pathsOf } from '../../formats/common/resources.js';
import { baseName, quote, stemOf } from '../../formats/common/source.js';
import { bufferNamer, referencesOf } from '../../formats/editors.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import type { Polygon } from '../../geometry/polygon.js';
import { add, cornerOf, type Vec3 } from '../../geometry/vector.js';
import { groupBy } from '../../lists.js';
import { widerCamera } from '../../picture/spot-camera.js';
import { triangleOf } from '../../scan/faces.js';
import type { FindOptions } from '../../scan/find.js';
import type { OverlapOptions } from '../../scan/options.js';
import { type DetailedScan, scanScene } from '../../scan/scan.js';
import type { FoundSpot, Spot } from '../../scan/spot.js';
import type { Image } from '../../scene/model.js';
import type { ModelSource } from '../origin.js';
import { readerOf } from '../sources.js';

/** A fault by its worst spot, with what it takes to show that. Places are in the world. */
export interface ListedSpot {
  spot: Spot;
  /** How often it comes again in copies of the mesh. */
  repeats: number;
  camera: ReturnType<typeof widerCamera>;
  patch: Vec3[][];
  /** The triangles that should show, and those under them. */
  faces: [Vec3[][], Vec3[][]];
}

export interface SpotList {
  listed: ListedSpot[];
  /** Counts of spots. The rest are not listed. */
  plain: number;
  rest: number;
}

export interface MendOutcome {
  lines: string[];
  picture?: Image;
  /** What to download, and the files in it. Left out, nothing was changed. */
  result?: { name: string; bytes: Uint8Array; source: ModelSource };
}

const MOST_LISTED = 100;
const MOST_POLYGONS = 400;
/** A zip file states each entry's time, and the same input must give the same bytes. */
const ZIP_TIME = '2000-01-01T00:00:00';

function listedOf({ findings }: DetailedScan, [found, ...others]: FoundSpot[]): ListedSpot {
  const { faces } = findings;
  const pieces = found.exposed.pieces.slice(0, MOST_POLYGONS);
  const inWorld = (polygon: Polygon): Vec3[] =>
    Array.from({ length: polygon.length / 3 }, (_, corner) => add(cornerOf(polygon, 3 * corner), faces.origin));
  const trianglesOf = (side: 'over' | 'under'): Vec3[][] =>
    [...new Set(pieces.map((piece) => piece[side]))].map((face) => inWorld(triangleOf(faces, face)));
  return {
    spot: found.spot,
    repeats: others.length,
    camera: widerCamera(findings, found),
    patch: pieces.map(({ polygon }) => inWorld(polygon)),
    faces: [trianglesOf('over'), trianglesOf('under')],
  };
}

export function listSpots(scene: Scene, options: FindOptions): SpotList {
  const scan = scanScene(scene, options);
  const unlike = scan.found.filter(({ spot }) => spot.grade !== 'alike');
  const faults = [...groupBy(unlike, ({ spot }) => spot.fault).values()].slice(0, MOST_LISTED);
  return {
    listed: faults.map((fault) => listedOf(scan, fault)),
    plain: unlike.filter(({ spot }) => spot.grade === 'plain').length,
    rest: scan.found.length - faults.flat().length,
  };
}

export async function mend(
  source: ModelSource,
  { unit, ...options }: MendOptions & Pick<OverlapOptions, 'unit'>,
  { renderer, onProgress }: Pick<MendTools, 'renderer' | 'onProgress'>,
): Promise<MendOutcome> {
  const stem = `${stemOf(source.name)}-mended`;
  const readResource = readerOf(source);
  const nameBuffer = bufferNamer(stem, await referencesOf(source.name, source.bytes, readResource));
  const mended = await mendModel({ name: source.name, bytes: source.bytes, buffers: new Map() }, options, {
    renderer,
    onProgress,
    readResource,
    findOptions: () => ({ unit, onProgress }),
    nameBuffer,
  });
  const { report, before, after } = mended;
  const [verdict, ...details] = summarizeFix(report, 'plain spot');
  const lines = [`${baseName(source.name)}: ${verdict}`, ...details];
  const picture = before.targets.length > 0 ? beforeAndAfter(renderer, mended) : undefined;
  if (after === before) return { lines, picture };

  const { bytes, buffers } = after.files;
  const name = stem + baseName(source.name).slice(stemOf(source.name).length);
  const named = (await referencesOf(name, bytes, readResource)).map(
    (reference) => pathsOf(reference)[0] ?? reference.name,
  );
  const needed = named.filter((path) => !buffers.has(path)).map(quote);
  if (needed.length > 0)
    lines.push(`Save it beside the original. It names files that the download lacks: ${needed.join(', ')}.`);
  const own = { name, bytes, resources: new Map([...source.resources, ...buffers]) };
  if (buffers.size === 0) return { lines, picture, result: { name, bytes, source: own } };
  const zip = zipSync({ [name]: bytes, ...Object.fromEntries(buffers) }, { mtime: ZIP_TIME });
  return { lines, picture, result: { name: `${stem}.zip`, bytes: zip, source: own } };
}

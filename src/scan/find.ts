import { ZFightError } from '../errors.js';
import { modelCameras } from '../formats/scene-file/named-cameras.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { sourceOf } from '../formats/scene-file/source.js';
import { viewCameras } from '../formats/scene-file/views.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Progress } from '../options/kinds.js';
import { planFrame, writesDepthPerPixel } from '../render/raster/plan.js';
import { scanExcess } from '../scene/limits.js';
import { pairKey, type SceneObject } from '../scene/stage.js';
import { Looks } from './appearance.js';
import { connect } from './connect.js';
import { markContacts } from './contact.js';
import { FaceSet } from './face-set.js';
import { facesOf, type Geometry } from './faces.js';
import { measurePieces, type Overlap } from './measure.js';
import type { OverlapOptions } from './options.js';
import { type Precedence, sortByPrecedence } from './order.js';

import { type Pairing, pairFaces } from './pairing.js';
import { type PairingRules, showingOf } from './showing.js';

import { Sight } from './sight.js';

/** Sets a mark for each face that may overlap another, on several threads. It tells what share is done. */
export type ContactSearch = (geometry: Geometry, onShare: (share: number) => void) => Uint8Array;

export interface FindOptions extends OverlapOptions {
  onProgress?: (progress: Progress) => void;
  /** Left out, this thread does it all. */
  search?: ContactSearch;
  /** Objects that should show over any other, each with its place in their list. */
  preferred?: ReadonlyMap<SceneObject, number>;
  /** Whether two objects, by their places, are never shown together. */
  areApart?(a: number, b: number): boolean;
}

export interface Findings extends Pairing, Precedence {
  /** The faces that touch another. */
  touching: FaceSet;
  sight: Sight;
  overlaps: Overlap[];
}

/** Faces between two reports of progress. */
const CHUNK = 4096;
/** Of a camera path's many frames, so many are enough to tell a room. */
const MOST_EYES = 16;

const searchHere: ContactSearch = (geometry, onShare) => {
  const marks = new Uint8Array(geometry.owners.length);
  const { length } = geometry.bvh.items;
  for (let start = 0; start < length; start += CHUNK) {
    onShare(start / length);
    markContacts(geometry, marks, start, start + CHUNK);
  }
  return marks;
};

/** Where someone has put a camera, in the scene file or in a model. */
function eyesOf(scene: Scene): Vec3[] {
  const eyes = [...viewCameras(scene), ...modelCameras(scene)].flatMap(({ camera }) =>
    camera.position ? [camera.position] : [],
  );
  return eyes.filter((_, at) => at % Math.ceil(eyes.length / MOST_EYES) === 0);
}

function rulesOf(scene: Scene, { preferred, areApart }: FindOptions): PairingRules {
  const hasOffsets = scene.objects.some(({ polygonOffset }) => polygonOffset.factor !== 0 || polygonOffset.units !== 0);
  const ignored = new Set(scene.ignored.map(([a, b]) => pairKey(a, b)));
  return {
    ignores: (a, b) => (ignored.size > 0 && ignored.has(pairKey(a, b))) || areApart?.(a, b) === true,
    offsetsWork: hasOffsets && !writesDepthPerPixel(planFrame(scene).passes),
    preferred,
  };
}

export function checkScannable(scene: Scene): void {
  const excess = scanExcess(scene.objects);
  if (excess) throw new ZFightError(`is not scanned: it ${excess}`, { file: sourceOf(scene.file).file });
}

/** Every overlap of a scene: find the faces that touch, put them in order, pair them, join the pieces, and look at each. */
export function findOverlaps(scene: Scene, options: FindOptions = {}): Findings {
  checkScannable(scene);
  const { search = searchHere, fromBelow = false } = options;
  const tell = (title: string, share: number): void => options.onProgress?.({ title, share });
  tell('sorting faces', 0);
  const faces = facesOf(scene.objects, options, search !== searchHere);
  const marks = search(faces, (share) => tell('finding faces that touch', 0.2 + 0.2 * share));

  const rules = rulesOf(scene, options);
  const marked = faces.bvh.items.filter((face) => marks[face]);
  const touching = new FaceSet(faces, marked);
  const { order, patchAreas } = sortByPrecedence(faces, marked, touching, rules);
  const showing = showingOf(faces, order, rules);
  const looks = new Looks(faces, showing.cutOuts);
  const pairing = { faces, rules, looks, order, deep: new Set<number>() };
  const pieces = pairFaces(pairing, showing, (done) => {
    if (done % CHUNK === 0) tell('pairing faces', 0.4 + (0.2 * done) / order.length);
  });

  const sight = new Sight(faces, eyesOf(scene), fromBelow);
  const overlaps = connect(faces, pieces).map((patch, done, all) => {
    if (done % 64 === 0) tell('looking at overlaps', 0.6 + (0.4 * done) / all.length);
    return measurePieces(faces, sight, looks, patch);
  });
  return { ...pairing, touching, patchAreas, sight, overlaps };
}

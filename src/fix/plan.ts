// From the piles of a model to the edits that mend them.

import { mat4 } from 'gl-matrix';
import { remembered } from '../cached.js';
import type { Edit, Editor, Edits } from '../formats/common/edit.js';
import { EditTable } from '../formats/common/same-edit.js';
import { stretchOf } from '../geometry/transform.js';
import { groupBy } from '../lists.js';
import { roundingBetween } from '../scan/contact.js';
import { gridOf, objectOf, planeOf } from '../scan/faces.js';
import type { Mesh } from '../scene/model.js';
import { pairKey, type SceneObject } from '../scene/stage.js';
import { type Claimed, Claims, fileFacesOf, gapBetween, objectsToKeep, patchesInOrder } from './claims.js';
import { dent } from './dent.js';
import { MOST_LEVELS, type Sinking, STEP_SHARE, setDepths, sinkingsOf } from './depths.js';
import { editOf } from './edits.js';
import { ledgesOf } from './ledges.js';
import type { Refusal } from './report.js';
import { cornersOfFace, type Shard, type Sheet } from './shard.js';
import { shardsOf, sheetOf } from './sheets.js';
import { bodyOf, type Site } from './site.js';
import { stitch } from './stitch.js';

/** What becomes of each patch that loses. The keys are patches. */
export interface Outcomes {
  cut: Set<number>;
  sunk: Map<number, Sinking[]>;
  refused: Map<number, Refusal>;
  /** A winner and a loser, in separate bodies, for each pair of objects with a cut between them. */
  dependent: Map<number, [number, number]>;
}

export interface MendPlan extends Outcomes {
  edits: Edits;
  /** No point of the surface goes farther than this, rounding included. */
  moved: number;
  /** The widest seam that rounding may leave. */
  seam: number;
}

/** A grid is made this share of the room, which is under the tolerance that a model's size alone gives. */
const GRID_SHARE = 0.01;

interface Work extends Outcomes {
  isReplaced: Uint8Array;
  shards: Shard[];
  ledges: Shard[];
  sheets: Sheet[];
  /** The objects whose grids are too coarse to tell their mended faces apart. */
  coarse: Set<number>;
  moved: number;
  seam: number;
}

function refusalOf(site: Site, face: number): Refusal | undefined {
  const { faces, failures, room } = site;
  const { obstacle } = site.storedOf(face);
  if (obstacle) return { reason: 'extension', extension: obstacle };
  // A matrix that flattens its mesh cannot be undone.
  const isFlattened = mat4.determinant(objectOf(faces, face).matrix) === 0;
  if (isFlattened || (failures.get(faces.patches[face]) ?? 0) > 1) return { reason: 'unsafe' };
  return faces.roundings[faces.owners[face]] > Math.max(room, faces.scale.plainWidth) / 20
    ? { reason: 'limit' }
    : undefined;
}

/** Turns one patch's claims into shards. Parts that found no room to sink stay as they are. */
function shatter(site: Site, work: Work, all: Claimed[], sinkings: Sinking[]): void {
  const sinkingOf = (direction: number): Sinking | undefined => sinkings.find((own) => own.direction === direction);
  const inPart: Claimed[] = [];
  for (const { face, cut, ...parts } of all) {
    const sunk = parts.sunk.filter(({ direction }) => sinkingOf(direction));
    if (cut.length + sunk.length === 0) continue;
    const rest = [
      ...parts.rest,
      ...parts.sunk.flatMap(({ direction, polygon }) => (sinkingOf(direction) ? [] : [polygon])),
    ];
    const claimed = { face, cut, sunk, rest };
    work.isReplaced[face] = 1;
    if (rest.length + sunk.length === 0) continue;
    if (rest.length + cut.length > 0 || sunk.some(({ direction }) => direction !== sunk[0].direction))
      inPart.push(claimed);
    else
      work.shards.push({
        sheet: sheetOf(site, [claimed]),
        points: cornersOfFace(site.faces, face),
        sinking: sinkingOf(sunk[0].direction),
      });
  }
  for (const shard of shardsOf(site, inPart, sinkings)) {
    if (work.sheets.at(-1) !== shard.sheet) work.sheets.push(shard.sheet);
    work.shards.push(shard);
  }
  for (const ledge of ledgesOf(site, all)) work.ledges.push(ledge);
}

/** Notes what a face's claims mean for the report. It returns whether more than its going must be worked out. */
function note(site: Site, work: Work, { face, cut, sunk, rest }: Claimed): boolean {
  const { faces } = site;
  let isFlush = true;
  for (const { cover, polygon } of cut) {
    const owners: [number, number] = [faces.owners[cover], faces.owners[face]];
    work.cut.add(faces.patches[face]);
    if (bodyOf(site, cover) !== bodyOf(site, face))
      work.dependent.set(2 * pairKey(...owners) + Number(owners[0] < owners[1]), owners);
    isFlush &&= gapBetween(polygon, planeOf(faces, cover)) <= roundingBetween(faces, cover, face);
  }
  for (const { cover } of [...cut, ...sunk]) {
    const owner = faces.owners[cover];
    work.seam = Math.max(work.seam, roundingBetween(faces, cover, face));
    const isInTheWay = gridOf(faces.objects[owner]) / 4 > (sunk.length > 0 ? GRID_SHARE : 0.5) * site.room;
    if (isInTheWay && !site.storedOf(cover).obstacle) work.coarse.add(owner);
  }
  if (cut.length > 0) work.isReplaced[face] = 1;
  return cut.length + sunk.length > 0 && !(isFlush && sunk.length + rest.length === 0);
}

function mendPile(site: Site, work: Work, claims: Claims, patches: number[][]): void {
  const { faces } = site;
  const sinkings = new Map<number, Sinking[]>();
  let isCutUnderSunk = false;
  const claimed = patches.map((searched) => {
    const patch = faces.patches[searched[0]];
    const refusal = refusalOf(site, searched[0]);
    if (refusal) work.refused.set(patch, refusal);
    const own: Claimed[] = [];
    let shows = refusal !== undefined;
    for (const face of refusal ? [] : fileFacesOf(site, searched)) {
      const one = claims.of(face);
      shows ||= one.rest.length > 0;
      isCutUnderSunk ||= one.cut.some(({ cover }) => sinkings.has(faces.patches[cover]));
      if (note(site, work, one)) own.push(one);
    }
    const sunk = sinkingsOf(
      site,
      claims,
      own.flatMap((one) => one.sunk),
      sinkings,
    );
    if (sunk.length > 0) sinkings.set(patch, sunk);
    if (shows || sunk.some(({ level }) => level < MOST_LEVELS)) for (const face of searched) claims.covers.add(face);
    return { patch, own };
  });

  const drift = claimed.reduce((most, { patch }) => Math.max(most, claims.drifts.get(patch) ?? 0), 0);
  const all = [...sinkings.values()].flat();
  setDepths(site, all, site.room - (isCutUnderSunk ? drift : 0));
  work.moved = all.reduce(
    (most, { depth }) => Math.max(most, drift + (isCutUnderSunk ? depth : 0)),
    Math.max(work.moved, drift),
  );
  for (const { patch, own } of claimed) {
    const [planned, sunk] = [sinkings.get(patch) ?? [], (sinkings.get(patch) ?? []).filter(({ depth }) => depth > 0)];
    if (sunk.length > 0) work.sunk.set(patch, sunk);
    const isTight = planned.some(
      ({ level, lead, leastStep }) => lead + level * leastStep > site.room || leastStep > STEP_SHARE * site.room,
    );
    if (sunk.length < planned.length) work.refused.set(patch, { reason: isTight ? 'limit' : 'no-room' });
    shatter(site, work, own, sunk);
  }
}

/** Instances that need the same change get the same edit, and so can share a mesh. */
function editsOf(site: Site, work: Work, shardsOfOwner: (owner: number) => Shard[], precision: number): Edits {
  const { faces } = site;
  const edits = new Map<SceneObject, Edit>();
  const tables = new Map<Mesh, EditTable<Edit>>();
  faces.objects.forEach((object, owner) => {
    const shards = shardsOfOwner(owner);
    const gone: number[] = [];
    for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++)
      if (work.isReplaced[face]) gone.push(face);
    if (gone.length + shards.length === 0 && !work.coarse.has(owner)) return;
    const edit = editOf(faces, owner, gone, shards, precision);
    const same = remembered(tables, object.mesh, () => new EditTable()).get(edit, () => edit);
    same.precision = Math.min(same.precision ?? Infinity, edit.precision ?? Infinity);
    edits.set(object, same);
    work.seam = Math.max(work.seam, edit.slack * stretchOf(object.matrix), Math.min(gridOf(object), precision));
  });
  return edits;
}

export async function planMend(site: Site, editor: Editor): Promise<MendPlan> {
  const { faces, pileOf } = site;
  const outcomes: Outcomes = { cut: new Set(), sunk: new Map(), refused: new Map(), dependent: new Map() };
  const isReplaced = new Uint8Array(faces.triangles);
  const work: Work = {
    ...outcomes,
    isReplaced,
    shards: [],
    ledges: [],
    sheets: [],
    coarse: new Set(),
    moved: 0,
    seam: 0,
  };
  const patches = patchesInOrder(site);
  const claims = new Claims(site, objectsToKeep(site, patches));
  for (const pile of groupBy(patches, ([face]) => pileOf(face)).values()) mendPile(site, work, claims, pile);

  const { own, beside } = stitch(site, work.shards, work.sheets, isReplaced);
  const sunk = groupBy(
    own.filter(({ sinking }) => sinking),
    ({ sheet }) => sheet.bodies[0],
  );
  const dents = Array.from(sunk.values(), (shards) => dent(site, shards));
  const ownerOf = ({ sheet }: Shard): number => faces.owners[sheet.faces[0]];
  const neighbours = groupBy(beside, ownerOf);
  for (const owner of neighbours.keys())
    if ((await editor.storedOf(faces.objects[owner])).obstacle) neighbours.delete(owner);
  const byOwner = groupBy(
    [own.filter(({ sinking }) => !sinking), ...dents.map(({ shards }) => shards), work.ledges].flat(),
    ownerOf,
  );
  const edits = editsOf(
    site,
    work,
    (owner) => [...(byOwner.get(owner) ?? []), ...(neighbours.get(owner) ?? [])],
    GRID_SHARE * Math.max(site.room, faces.scale.plainWidth / 10),
  );
  // A corner may be welded, split onto an edge, shared with another instance, and rounded: each by a seam at most.
  const moved = dents.reduce((most, own) => Math.max(most, own.moved), work.moved) + 3 * work.seam;
  return { ...outcomes, edits, moved: edits.size > 0 ? moved : 0, seam: work.seam };
}

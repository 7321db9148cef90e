// From the piles of a model to the edits that mend them.

import { remembered } from '../cached.js';
import type { Edit, Editor, Edits } from '../formats/common/edit.js';
import { DisjointSets } from '../geometry/disjoint-sets.js';
import { stretchOf } from '../geometry/transform.js';
import { groupBy } from '../lists.js';
import { roundingBetween } from '../scan/contact.js';
import { gridOf, objectOf, planeOf } from '../scan/faces.js';
import { toleranceOf } from '../scan/scale.js';
import type { Mesh } from '../scene/model.js';
import { pairKey, type SceneObject } from '../scene/stage.js';
import { type Claimed, Claims, gapBetween, objectsToKeep, patchesInOrder } from './claims.js';
import { dent } from './dent.js';
import { needsMoreRoom, type Sinking } from './depths.js';
import { editOf } from './edits.js';
import { ledgesOf } from './ledges.js';
import { type Layers, type PatchPlan, planPile } from './pile-plan.js';
import type { Refusal } from './report.js';
import { EditTable } from './same-edit.js';
import type { Shard } from './shard.js';
import { shardsOf } from './sheets.js';
import { apartFrom, bodyOf, type Site } from './site.js';
import { stitch } from './stitch.js';

/** What becomes of each patch. The keys are patches. */
interface Outcomes {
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
/** A corner may be welded, put on an edge, and then shared with another instance or rounded: each by a seam at most. */
const SEAMS = 3;

class Planner {
  readonly outcomes: Outcomes = { cut: new Set(), sunk: new Map(), refused: new Map(), dependent: new Map() };
  moved = 0;
  seam = 0;
  private readonly site: Site;
  private readonly isReplaced: Uint8Array;
  private readonly layers: Layers;
  /** Of the bodies that are being worked on. */
  private shards: Shard[] = [];
  private ledges: Shard[] = [];
  /** The objects whose grids are too coarse to tell their mended faces apart. */
  private readonly coarse = new Set<number>();
  readonly edits = new Map<SceneObject, Edit>();
  private readonly tables = new Map<Mesh, EditTable>();

  constructor(site: Site, kept: ReadonlySet<number>) {
    this.site = site;
    this.isReplaced = new Uint8Array(site.faces.triangles);
    let up: Claims | undefined;
    this.layers = {
      down: new Claims(site, kept),
      up: () => (up = up ?? new Claims(site, kept, true)),
      onCut: (claimed) => this.noteCut(claimed),
      isGone: (face) => this.isReplaced[face] === 1,
    };
  }

  claim(pile: number[][]): void {
    const { plans, drift } = planPile(this.site, this.layers, pile);
    this.moved = Math.max(this.moved, drift);
    for (const plan of plans) this.shatter(plan);
    for (const [face] of pile) this.refine(face, apartFrom(this.site) / 2);
  }

  /** A face's grid must not make its tolerance larger than `gap`, or what is parted would still overlap. */
  private refine(face: number, gap: number): void {
    const { faces, storedOf } = this.site;
    const grid = gridOf(objectOf(faces, face));
    if (grid > 0 && toleranceOf(faces.scale, 0, grid) > gap && !storedOf(face).obstacle)
      this.coarse.add(faces.owners[face]);
  }

  private noteCut({ face, cut, sunk, rest }: Claimed): boolean {
    const { site, outcomes } = this;
    const { faces } = site;
    outcomes.cut.add(faces.patches[face]);
    this.isReplaced[face] = 1;
    for (const { cover } of cut) {
      const owners: [number, number] = [faces.owners[cover], faces.owners[face]];
      const key = 2 * pairKey(...owners) + Number(owners[0] < owners[1]);
      if (bodyOf(site, cover) !== bodyOf(site, face)) outcomes.dependent.set(key, owners);
      this.seam = Math.max(this.seam, roundingBetween(faces, cover, face));
    }
    return (
      sunk.length + rest.length === 0 &&
      cut.every(
        ({ cover, polygon }) => gapBetween(polygon, planeOf(faces, cover)) <= roundingBetween(faces, cover, face),
      )
    );
  }

  /** Turns one patch's claims into shards. Parts that found no room to sink stay as they are. */
  private shatter({ patch, claimed, sinkings: planned, refusal }: PatchPlan): void {
    const { site, outcomes } = this;
    const sinkings = planned.filter(({ depth }) => depth > 0);
    const blocked = planned.filter(({ depth }) => depth === 0);
    if (sinkings.length > 0) outcomes.sunk.set(patch, sinkings);
    if (refusal) outcomes.refused.set(patch, refusal);
    else if (blocked.length > 0)
      outcomes.refused.set(patch, { reason: blocked.some((own) => needsMoreRoom(site, own)) ? 'limit' : 'no-room' });
    for (const { parts, step } of sinkings) for (const { cover } of parts) this.refine(cover, step / 2);

    const changed = claimed.flatMap(({ face, cut, sunk: all, rest }): Claimed[] => {
      const stays = all.filter(({ direction }) => blocked.some((own) => own.direction === direction));
      const sunk = stays.length > 0 ? all.filter((part) => !stays.includes(part)) : all;
      return cut.length + sunk.length > 0
        ? [{ face, cut, sunk, rest: [...rest, ...stays.map(({ polygon }) => polygon)] }]
        : [];
    });
    for (const { face } of changed) this.isReplaced[face] = 1;
    for (const shard of shardsOf(site, changed, sinkings)) this.shards.push(shard);
    for (const ledge of ledgesOf(site, changed)) this.ledges.push(ledge);
  }

  /** Joins up what has been claimed since the last time. `mayJoin` says which other faces may be split for it. */
  join(mayJoin: (face: number) => boolean): Shard[] {
    const { site, isReplaced } = this;
    const { own, beside } = stitch(site, this.shards, (face) => !isReplaced[face] && mayJoin(face));
    for (const { sheet } of beside) isReplaced[sheet.faces[0]] = 1;
    const sunk = groupBy(
      own.filter(({ sinking }) => sinking),
      ({ sheet }) => sheet.bodies[0],
    );
    const dents = Array.from(sunk.values(), (shards) => dent(site, shards));
    this.moved = dents.reduce((most, { moved }) => Math.max(most, moved), this.moved);
    const all = [
      own.filter(({ sinking }) => !sinking),
      ...dents.map(({ shards }) => shards),
      this.ledges,
      beside,
    ].flat();
    [this.shards, this.ledges] = [[], []];
    return all;
  }

  /** Instances that need the same change get the same edit, and so can share a mesh. */
  edit(owner: number, shards: readonly Shard[]): void {
    const { faces, room } = this.site;
    const object = faces.objects[owner];
    const gone: number[] = [];
    for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++)
      if (this.isReplaced[face]) gone.push(face);
    if (gone.length === 0 && !this.coarse.has(owner)) return;
    const precision = GRID_SHARE * Math.max(room, faces.scale.plainWidth / 10);
    const edit = editOf(faces, owner, gone, shards, precision);
    const same = remembered(this.tables, object.mesh, () => new EditTable()).get(edit);
    same.precision = Math.min(same.precision ?? Infinity, edit.precision ?? Infinity);
    this.edits.set(object, same);
    this.seam = Math.max(this.seam, edit.slack * stretchOf(object.matrix), Math.min(gridOf(object), precision));
  }
}

/** For each body, a number that it shares with all that a pile links it to. */
function clustersOf(site: Site, piles: number[][][]): DisjointSets {
  const sets = new DisjointSets(site.bodies.length);
  for (const pile of piles) for (const [face] of pile) sets.join(bodyOf(site, face), bodyOf(site, pile[0][0]));
  return sets;
}

/** It works through one cluster of bodies at a time, so that a large model's shards are never all in memory. */
export async function planMend(site: Site, editor: Editor, onShare: (share: number) => void): Promise<MendPlan> {
  const { faces, bodies } = site;
  const patches = patchesInOrder(site);
  const planner = new Planner(site, objectsToKeep(site, patches));
  const piles = [...groupBy(patches, ([face]) => site.pileOf(face)).values()];
  const sets = clustersOf(site, piles);
  const clusterOf = (face: number): number => sets.find(bodyOf(site, face));
  const clusters = groupBy(piles, ([[face]]) => clusterOf(face));
  const owners = groupBy([...bodies.keys()], (owner) => sets.find(bodies[owner]));
  const ownerOf = ({ sheet }: Shard): number => faces.owners[sheet.faces[0]];
  // The shards of bodies that are in no pile, and are only welded to one that is.
  const bystanders: Shard[] = [];
  let done = 0;
  for (const [cluster, own] of clusters) {
    for (const pile of own) {
      onShare(done++ / piles.length);
      planner.claim(pile);
    }
    const shards = planner.join((face) =>
      clusterOf(face) === cluster ? !site.storedOf(face).obstacle : !clusters.has(clusterOf(face)),
    );
    const byOwner = groupBy(shards, ownerOf);
    for (const owner of owners.get(cluster) ?? []) planner.edit(owner, byOwner.get(owner) ?? []);
    for (const shard of shards) if (clusterOf(shard.sheet.faces[0]) !== cluster) bystanders.push(shard);
  }
  for (const [owner, shards] of groupBy(bystanders, ownerOf))
    if (!(await editor.storedOf(faces.objects[owner])).obstacle) planner.edit(owner, shards);
  const { outcomes, edits, moved, seam } = planner;
  return { ...outcomes, edits, moved: edits.size > 0 ? moved + SEAMS * seam : 0, seam };
}

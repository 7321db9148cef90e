// From the piles of a model to the edits that mend them.

import { remembered } from '../cached.js';
import type { Edit, Editor, Edits } from '../formats/common/edit.js';
import { stretchOf } from '../geometry/transform.js';
import { groupBy } from '../lists.js';
import { roundingBetween } from '../scan/contact.js';
import { gridOf, planeOf } from '../scan/faces.js';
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
import { bodyOf, type Site } from './site.js';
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
  private shards: Shard[] = [];
  private readonly ledges: Shard[] = [];
  /** The objects whose grids are too coarse to tell their mended faces apart. */
  private readonly coarse = new Set<number>();

  constructor(site: Site) {
    this.site = site;
    this.isReplaced = new Uint8Array(site.faces.triangles);
  }

  claim(): void {
    const { site } = this;
    const patches = patchesInOrder(site);
    let up: Claims | undefined;
    const kept = objectsToKeep(site, patches);
    const layers: Layers = {
      down: new Claims(site, kept),
      up: () => (up = up ?? new Claims(site, kept)),
      onCut: (claimed) => this.noteCut(claimed),
      isGone: (face) => this.isReplaced[face] === 1,
    };
    for (const pile of groupBy(patches, ([face]) => site.pileOf(face)).values()) {
      const { plans, drift } = planPile(site, layers, pile);
      this.moved = Math.max(this.moved, drift);
      for (const plan of plans) this.shatter(plan);
    }
  }

  /** A cover's grid must not make its tolerance larger than `gap`, or what is mended would still overlap. */
  private noteCover(cover: number, face: number, gap: number): void {
    const { faces, storedOf } = this.site;
    const owner = faces.owners[cover];
    const grid = gridOf(faces.objects[owner]);
    this.seam = Math.max(this.seam, roundingBetween(faces, cover, face));
    if (grid > 0 && toleranceOf(faces.scale, 0, grid) > gap && !storedOf(cover).obstacle) this.coarse.add(owner);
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
      this.noteCover(cover, face, site.room / 2);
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
    for (const { parts, step } of sinkings) for (const { cover, face } of parts) this.noteCover(cover, face, step / 2);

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

  /** For each object, the triangles that it gains. */
  async join(editor: Editor): Promise<Map<number, Shard[]>> {
    const { site } = this;
    const { faces } = site;
    const ownerOf = ({ sheet }: Shard): number => faces.owners[sheet.faces[0]];
    const { own, beside } = stitch(site, this.shards, this.isReplaced);
    this.shards = [];
    const sunk = groupBy(
      own.filter(({ sinking }) => sinking),
      ({ sheet }) => sheet.bodies[0],
    );
    const dents = Array.from(sunk.values(), (shards) => dent(site, shards));
    this.moved = dents.reduce((most, { moved }) => Math.max(most, moved), this.moved);
    const neighbours = groupBy(beside, ownerOf);
    for (const owner of neighbours.keys())
      if ((await editor.storedOf(faces.objects[owner])).obstacle) neighbours.delete(owner);
    const level = own.filter(({ sinking }) => !sinking);
    return groupBy([level, ...dents.map(({ shards }) => shards), this.ledges, ...neighbours.values()].flat(), ownerOf);
  }

  /** Instances that need the same change get the same edit, and so can share a mesh. */
  editsOf(byOwner: Map<number, Shard[]>): Edits {
    const { faces, room } = this.site;
    const precision = GRID_SHARE * Math.max(room, faces.scale.plainWidth / 10);
    const edits = new Map<SceneObject, Edit>();
    const tables = new Map<Mesh, EditTable>();
    faces.objects.forEach((object, owner) => {
      const shards = byOwner.get(owner) ?? [];
      const gone: number[] = [];
      for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++)
        if (this.isReplaced[face]) gone.push(face);
      if (gone.length + shards.length === 0 && !this.coarse.has(owner)) return;
      const edit = editOf(faces, owner, gone, shards, precision);
      const same = remembered(tables, object.mesh, () => new EditTable()).get(edit);
      same.precision = Math.min(same.precision ?? Infinity, edit.precision ?? Infinity);
      edits.set(object, same);
      this.seam = Math.max(this.seam, edit.slack * stretchOf(object.matrix), Math.min(gridOf(object), precision));
    });
    return edits;
  }
}

export async function planMend(site: Site, editor: Editor): Promise<MendPlan> {
  const planner = new Planner(site);
  planner.claim();
  const edits = planner.editsOf(await planner.join(editor));
  const { outcomes, moved, seam } = planner;
  return { ...outcomes, edits, moved: edits.size > 0 ? moved + SEAMS * seam : 0, seam };
}

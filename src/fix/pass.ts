// One pass of mending: plan, write, read back and check. A patch that fails is tried more gently, and then left.

import type { Stored } from '../formats/common/edit.js';
import { openEditor, readerFor } from '../formats/editors.js';
import { boxOf } from '../geometry/polygon.js';
import type { Vec3 } from '../geometry/vector.js';
import { fileFacesIn } from '../scan/members.js';
import { type MendTools, type Opened, open } from './open.js';
import type { MendOptions } from './options.js';
import { pilesOf } from './piles.js';
import { type MendPlan, planMend } from './plan.js';
import { bodiesOf, type Site } from './site.js';
import { flawsOf } from './verify.js';

export interface MendPass {
  site: Site;
  before: Opened;
  /** Where no attempt passed the check, this is `before`, and the plan changes nothing. */
  after: Opened;
  plan: MendPlan;
}

const MOST_ATTEMPTS = 5;
/** The share of the limit that is not kept for rounding. */
const ROOM_SHARE = 0.85;

/** The patches that were changed nearest each of some places. */
function culpritsOf({ faces, room }: Site, { cut, sunk }: MendPlan, flaws: Vec3[]): Set<number> {
  const changedNear = (place: Vec3, reach: number): number[] =>
    fileFacesIn(faces, boxOf(place, reach))
      .map((face) => faces.patches[face])
      .filter((patch) => cut.has(patch) || sunk.has(patch));
  return new Set(
    flaws.flatMap((place) => {
      let found: number[] = [];
      for (let reach = room / 8; found.length === 0 && reach > 0 && reach < 8 * faces.scale.diagonal; reach *= 4)
        found = changedNear(place, reach);
      return found;
    }),
  );
}

/** `limit` is in the model's units. */
export async function mendOnce(
  before: Opened,
  limit: number,
  options: MendOptions,
  tools: MendTools,
): Promise<MendPass> {
  const { files, scan, targets } = before;
  const { findings } = scan;
  const { faces } = findings;
  const editor = await openEditor(files, readerFor(files, tools.readResource), tools.nameBuffer);
  const bodies = bodiesOf(faces);
  const pileOf = pilesOf(
    findings,
    targets.map(({ overlap }) => overlap),
    bodies,
  );
  const involved = new Set(
    findings.order.filter((face) => pileOf(face) >= 0).map((face) => bodies[faces.owners[face]]),
  );
  const stored: Stored[] = [];
  for (const [owner, object] of faces.objects.entries())
    if (involved.has(bodies[owner])) stored[owner] = await editor.storedOf(object);
  const failures = new Map<number, number>();
  const storedOf = (face: number): Stored => stored[faces.owners[face]];
  const site: Site = {
    findings,
    faces,
    pileOf,
    bodies,
    storedOf,
    keepParts: options.keepParts === true,
    mayLeave: before.mayLeave,
    room: ROOM_SHARE * limit,
    failures,
  };

  for (let attempt = 1; ; attempt++) {
    const plan = await planMend(site, editor, (share) => tools.onProgress?.({ title: 'mending', share }));
    if (plan.edits.size === 0) return { site, before, after: before, plan };
    const after = await open(await editor.write(plan.edits), options, tools);
    tools.onProgress?.({ title: 'checking the result', share: 0.9 });
    const flaws = flawsOf(faces, after.scan.findings.faces, { ...plan, limit: Math.max(limit, plan.moved) });
    if (flaws.length === 0) return { site, before, after, plan };
    const culprits = attempt < MOST_ATTEMPTS ? culpritsOf(site, plan, flaws) : new Set<number>();
    for (const patch of culprits) failures.set(patch, (failures.get(patch) ?? 0) + (plan.cut.has(patch) ? 1 : 2));
    if (culprits.size === 0) for (const face of findings.order) failures.set(faces.patches[face], 2);
  }
}

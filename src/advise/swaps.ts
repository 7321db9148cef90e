// Whether a pixel may show another triangle after a change than it was meant to before.

import { FLOAT32_EPSILON } from '../geometry/math.js';
import { areCoplanar, isOnSeam } from '../render/analysis/relations.js';
import { COPLANAR } from '../render/raster/flags.js';
import { distanceOf, ScreenPlane, type Surface } from '../render/raster/surface.js';
import type { Buffers } from '../render/report/frame.js';
import type { SceneObject } from '../scene/stage.js';
import type { Intent } from './intent.js';
import { isTurnedAway, surfacesOf } from './surfaces.js';
import type { Weave } from './weave.js';

/** A triangle as one picture has it. It is set up only if its surface is asked for. */
class Placed {
  private readonly surfaceOf: (id: number) => Surface;
  private readonly edge = new ScreenPlane();
  private id = 0;

  constructor(private readonly buffers: Buffers) {
    this.surfaceOf = surfacesOf(buffers);
  }

  get object(): SceneObject {
    return this.buffers.scene.objects[this.buffers.owners[this.id - 1]];
  }

  get surface(): Surface {
    return this.surfaceOf(this.id);
  }

  /** False for id 0, which is no triangle. */
  select(id: number): boolean {
    this.id = id;
    return id !== 0;
  }

  /** Whether it covers a pixel's centre however its vertices round and snap, and wherever the planes cut it. */
  surelyCovers(x: number, y: number): boolean {
    const { plan, scene } = this.buffers;
    const { view } = plan;
    const { surface, edge } = this;
    const pixelSize = view.rayStepX * (view.orthographic ? 1 : distanceOf(view, surface.qAt(x, y)));
    const rounding = (4 * FLOAT32_EPSILON * surface.draw.placement.coordinateSize) / pixelSize;
    const margin = 2 / (1 << scene.depth.subpixelBits) + Math.min(rounding, 2);
    return [0, 1, 2].every((corner) => {
      surface.interpolate(view, +(corner === 0), +(corner === 1), +(corner === 2), edge);
      return edge.at(x, y) > margin * Math.sqrt(edge.perX * edge.perX + edge.perY * edge.perY);
    });
  }
}

/** Returns a function from one picture's triangle ids to the other's, where 0 is a triangle that is gone. */
export function renumbering(from: Buffers, to: Buffers): (id: number) => number {
  if (from.scene.objects.length === to.scene.objects.length) return (id) => id;
  const indices = new Map(to.scene.objects.map(({ name }, index) => [name, index]));
  const shifts = from.scene.objects.map(({ name }, index) => {
    const other = indices.get(name);
    return other === undefined ? -Infinity : to.firstTriangles[other] - from.firstTriangles[index];
  });
  return (id) => id && Math.max(id + shifts[from.owners[id - 1]], 0);
}

/** One triangle, before and after a change. */
class Tracked {
  /** Whether both pictures have it. */
  isKept = false;
  readonly before: Placed;
  readonly after: Placed;
  private readonly forward: (id: number) => number;

  constructor(before: Buffers, after: Buffers) {
    this.before = new Placed(before);
    this.after = new Placed(after);
    this.forward = renumbering(before, after);
  }

  /** By its number before the change. */
  select(id: number): void {
    this.isKept = this.before.select(id) && this.after.select(this.forward(id));
  }

  get isMoved(): boolean {
    return this.before.object.matrix.some((value, at) => value !== this.after.object.matrix[at]);
  }

  /** Whether a pixel is so near its outline, in one of the pictures, that rounding or a move explains a change there. */
  isAtOutline(picture: 'before' | 'after', x: number, y: number): boolean {
    if (!this.isKept) return false;
    return !this[picture].surelyCovers(x, y) || (this.before.object.material.alphaMode === 'mask' && this.isMoved);
  }
}

/** Which of two faces in one plane shows is the very thing that a fix decides, but it must not bury an overlay. */
function mayLosePlane(intent: Intent, loser: Tracked, winner: SceneObject): boolean {
  const [{ object }, { object: changed }] = [loser.before, loser.after];
  if (!intent.mustShow(object, winner)) return true;
  const isRecentred = object.mesh !== changed.mesh && loser.isMoved;
  // A sheet that is lifted off a floor can only show on the side that it faces.
  const isLifted = loser.isMoved && isTurnedAway(loser.before.surface);
  return isRecentred || (intent.isDecalOn(object, winner) ? isLifted : object.cull !== changed.cull);
}

/** Whether a face of another object was behind the intended one, and has now come through it. */
function hasComeThrough(shown: Tracked, intended: Tracked, x: number, y: number): boolean {
  const isNearer = (a: Placed, b: Placed): boolean => a.surface.qAt(x, y) < b.surface.qAt(x, y);
  return (
    shown.before.object !== intended.before.object &&
    isNearer(intended.before, shown.before) &&
    isNearer(shown.after, intended.after) &&
    intended.after.surelyCovers(x, y)
  );
}

export class Swaps {
  private readonly intended: Tracked;
  private readonly shown: Tracked;

  constructor(
    private readonly before: Buffers,
    private readonly after: Buffers,
    private readonly weaves: readonly Weave[],
    private readonly intent: Intent,
  ) {
    this.intended = new Tracked(before, after);
    this.shown = new Tracked(before, after);
  }

  /** Both ids are in the old numbering. */
  allows(intendedId: number, shownId: number, x: number, y: number): boolean {
    const { intended, shown } = this;
    intended.select(intendedId);
    shown.select(shownId);
    if (intendedId === 0) return shown.isAtOutline('before', x, y);
    if (this.endsWeave()) return true;
    const byDepth = shown.isKept ? this.allowsByDepth(x, y) : undefined;
    if (byDepth !== undefined) return byDepth;
    // Two copies that are cut otherwise snap to outlines of their own.
    if (!intended.isKept && !intended.before.surelyCovers(x, y)) return true;
    return intended.isAtOutline('after', x, y) || shown.isAtOutline('before', x, y);
  }

  /** A level of detail that is hidden takes its own outline with it. */
  private endsWeave(): boolean {
    const { intended, shown } = this;
    const weave = this.weaves.find(({ under }) => under === intended.before.object);
    return weave !== undefined && (!intended.isKept || (shown.isKept && weave.top === shown.before.object));
  }

  /** Undefined where only an outline could explain the swap. */
  private allowsByDepth(x: number, y: number): boolean | undefined {
    const { intended, shown, before, after } = this;
    const [lost, won] = [intended.before.surface, shown.before.surface];
    if (areCoplanar(before.plan.view, lost, won, x, y)) {
      const isUnsettled = (after.flags[y * after.stride + x] & COPLANAR) !== 0;
      const mayLose = !intended.isKept || isUnsettled || mayLosePlane(this.intent, intended, shown.before.object);
      return mayLose ? true : undefined;
    }
    if (isOnSeam(lost, won, x, y)) return true;
    return intended.isKept && hasComeThrough(shown, intended, x, y) ? false : undefined;
  }
}

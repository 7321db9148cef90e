// Two meshes of one surface that pass through each other, such as a road on terrain or two levels of detail.

import type { Drawable } from '../depth/strategy.js';
import { dot } from '../geometry/vector.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { distanceOf, type Surface } from '../render/raster/surface.js';
import type { View } from '../render/raster/view.js';
import type { Buffers } from '../render/report/frame.js';
import type { SceneObject } from '../scene/stage.js';
import { boxDifference, proportionsOf } from './proportions.js';
import { areTilted, eyeNormalOf, surfacesOf } from './surfaces.js';

export interface Weave {
  /** The one to show: of two levels of detail the finer, and else the smaller. */
  top: SceneObject;
  under: SceneObject;
  areLevelsOfDetail: boolean;
  /** How far `top` lies under the other at most, along the normal. */
  sink: number;
}

/** Faces count as one surface within this angle, and this share of their distance along the ray. */
const ALONGSIDE = { cosine: 0.95, ofDistance: 0.02 };
/** Each must be in front at this many pixels, and this share of those where they lie alongside. */
const LEAST = { pixels: 12, share: 0.005 };
/** Levels of detail have bounding boxes within this share of each other, and cover this share of each other's pixels. */
const SAME_EXTENT = { box: 0.1, pixels: 0.9 };

/** An object, drawn alone. It outlives the renderer's buffers. */
function drawAlone(renderer: Renderer, scene: Drawable, object: SceneObject): Buffers {
  const buffers = renderer.raster({ ...scene, objects: [object], ignored: [] });
  const [ids, owners, firstTriangles] = [buffers.ids, buffers.owners, buffers.firstTriangles].map((own) => own.slice());
  return { ...buffers, ids, owners, firstTriangles };
}

/** How far `b` lies under `a`, along the normal. It is 0 in one plane, and undefined unless they lie alongside. */
function sinkAt(view: View, a: Surface, b: Surface, x: number, y: number): number | undefined {
  const distance = distanceOf(view, a.qAt(x, y));
  const behind = distanceOf(view, b.qAt(x, y)) - distance;
  const isParallel = dot(eyeNormalOf(a), eyeNormalOf(b)) > ALONGSIDE.cosine;
  if (!isParallel || Math.abs(behind) > ALONGSIDE.ofDistance * Math.abs(distance)) return undefined;
  const sink = (behind * a.clearance) / (view.orthographic ? 1 : distance);
  const tolerance = Math.max(a.draw.placement.coplanarTolerance, b.draw.placement.coplanarTolerance);
  return Math.abs(sink) > 4 * tolerance && areTilted(a, b) ? sink : 0;
}

/** Pixels of two objects: those that both cover, those where they lie alongside, and each one's own. */
interface Tally {
  shared: number;
  alongside: number;
  each: { covered: number; behind: number; sink: number }[];
}

function addView(tally: Tally, first: Buffers, second: Buffers): void {
  const { stride, plan } = first;
  const [firstOf, secondOf] = [first, second].map(surfacesOf);
  for (let pixel = 0; pixel < first.ids.length; pixel++) {
    const [a, b] = [first.ids[pixel], second.ids[pixel]];
    if (a) tally.each[0].covered++;
    if (b) tally.each[1].covered++;
    if (!a || !b) continue;
    tally.shared++;
    const sink = sinkAt(plan.view, firstOf(a), secondOf(b), pixel % stride, Math.floor(pixel / stride));
    if (sink !== undefined) tally.alongside++;
    if (!sink) continue;
    const under = tally.each[Number(sink > 0)];
    under.behind++;
    under.sink = Math.max(under.sink, Math.abs(sink));
  }
}

/** Draws each object alone, and compares the two surfaces at each pixel. */
export function weaveOf(renderer: Renderer, views: readonly Drawable[], pair: SceneObject[]): Weave | undefined {
  const [a, b] = pair;
  const tally: Tally = { shared: 0, alongside: 0, each: pair.map(() => ({ covered: 0, behind: 0, sink: 0 })) };
  for (const scene of views) addView(tally, drawAlone(renderer, scene, a), drawAlone(renderer, scene, b));
  const { shared, alongside, each } = tally;
  const least = Math.max(LEAST.pixels, LEAST.share * alongside);
  if (alongside < shared / 2 || each.some(({ behind }) => behind < least)) return undefined;
  const areLevelsOfDetail =
    boxDifference(a, b) < SAME_EXTENT.box && each.every(({ covered }) => shared > SAME_EXTENT.pixels * covered);
  const isSecond = areLevelsOfDetail
    ? b.mesh.indices.length > a.mesh.indices.length
    : proportionsOf(b).area < proportionsOf(a).area;
  const top = Number(isSecond);
  return { top: pair[top], under: pair[1 - top], areLevelsOfDetail, sink: each[top].sink };
}

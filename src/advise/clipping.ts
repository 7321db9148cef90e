// What the planes cut from a view before any change is made.

import type { Drawable, Span } from '../depth/strategy.js';
import { type Placement, placeAll } from '../render/raster/placement.js';
import { sceneBounds } from '../render/raster/scene-bounds.js';
import type { View } from '../render/raster/view.js';
import type { Frame } from '../render/report/frame.js';
import { FLOAT32_MAX } from '../scene/fields.js';
import { counted } from '../words.js';
import type { Clipping } from './advice.js';
import { listed, metres } from './words.js';

/** An object that reaches past a plane, within the sides of the view. */
export interface PlaneCut {
  plane: 'near' | 'far';
  /** The plane's distance. */
  at: number;
  name: string;
}

/** In perspective, geometry is followed to this share of the near plane's distance. */
const AT_EYE = 1e-6;

/** The distances that objects span within the sides of the view, before the near plane too. */
export function wholeSpan(scene: Drawable, view: View, placements?: Placement[]): Span | undefined {
  const near = view.orthographic ? -FLOAT32_MAX : AT_EYE * scene.camera.near;
  return sceneBounds({ ...scene, camera: { ...scene.camera, near } }, view, placements);
}

export function cutsOf({ scene, plan: { view, table, near, far }, report }: Frame): PlaneCut[] {
  if (report.pixels.clipped === 0) return [];
  return Array.from(placeAll(table, view, scene.depth.transform), (placement) => {
    const mayCross = placement.nearest < near || placement.farthest > far;
    const span = mayCross && wholeSpan(scene, view, [placement]);
    if (!span) return [];
    const { name } = scene.objects[placement.index];
    // A strategy may have fitted its own plane beyond the camera's, but only where there is nothing to cut.
    const at = Math.min(near, scene.camera.near);
    return [
      ...(span.nearest < at ? [{ plane: 'near', at, name } as const] : []),
      ...(span.farthest > far ? [{ plane: 'far', at: far, name } as const] : []),
    ];
  }).flat();
}

export function clippingOf(pixels: number, cuts: readonly PlaneCut[]): Clipping {
  const [near, far] = (['near', 'far'] as const).map((plane) => {
    const own = cuts.filter((cut) => cut.plane === plane);
    const names = [...new Set(own.map(({ name }) => name))];
    const where =
      own.length > 0 && own.every(({ at }) => at === own[0].at) ? `, ${metres(own[0].at)} from the camera,` : '';
    return { names, clauses: names.length > 0 ? [`the ${plane} plane${where} cuts ${listed(names)}`] : [] };
  });
  const clauses = [...near.clauses, ...far.clauses].join('; ');
  const remedy =
    near.names.length > 0 ? ' No fix raises that near plane. If the cut is not meant, lower it and ask again.' : '';
  return {
    sentence: `The scene is already clipped at ${counted(pixels, 'pixel')}${clauses && `: ${clauses}`}.${remedy}`,
    near: near.names,
    far: far.names,
  };
}

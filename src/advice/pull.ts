// What polygon offsets are worth at one pixel. They add to depth, and depth is a curve of distance.

import { codeSpacing, depthFormat } from '../depth/format.js';
import { depthAt, reachOf } from '../depth/step.js';
import type { Pass } from '../depth/strategy.js';
import { offsetDepth } from '../raster/polygon-offset.js';
import { distanceOf, type Surface } from '../raster/surface.js';
import type { Frame } from '../report/frame.js';
import { FLOAT32_MAX } from '../scene/fields.js';
import { clamp } from '../scene/math.js';
import type { SceneObject } from '../scene/stage.js';

export interface Pull {
  /** The depth by which offsets bring the back face towards the front one. */
  depth: number;
  /** The most on any GPU: in an integer buffer, a unit may be two steps. */
  mostDepth: number;
  /** The depth between the two faces without offsets. */
  depthGap: number;
  /** How far `depth` and `mostDepth` move the offender, in scene units. It stops at the planes. */
  distance: number;
  mostDistance: number;
}

/** The object whose offset brings `back` through `front`. */
export function offenderOf({ front, back }: Record<'front' | 'back', SceneObject>): SceneObject {
  return back.polygonOffset.factor < 0 || back.polygonOffset.units < 0 ? back : front;
}

export function pullAt(
  { plan: { view }, scene }: Frame,
  pass: Pass,
  front: Surface,
  back: Surface,
  [x, y]: [number, number],
): Pull {
  const format = depthFormat(scene.depth.format);
  const reach = Math.min(reachOf(pass), FLOAT32_MAX);
  const sampleAt = ({ draw }: Surface, distance: number): ReturnType<typeof depthAt> =>
    depthAt(pass, view.orthographic, clamp(distance, pass.near, reach), draw.index);
  const placeOf = (surface: Surface): number => clamp(distanceOf(view, surface.qAt(x, y)), pass.near, reach);

  const pushOf = (surface: Surface, stepsPerUnit: number): number => {
    const { factor, units, clamp: limit } = surface.draw.placement.state.polygonOffset;
    if (pass.mapping?.at === 'pixel' || (factor === 0 && units === 0)) return 0;
    const distance = placeOf(surface);
    const perPixel = Math.max(Math.abs(surface.q.perX), Math.abs(surface.q.perY));
    const slope = perPixel * (view.orthographic ? 1 : distance * distance) * sampleAt(surface, distance).rate;
    // In a float buffer, the unit is that of the triangle's largest depth.
    const unit = codeSpacing(format, sampleAt(surface, pass.reversed ? surface.nearest : surface.farthest).depth);
    return offsetDepth(factor, units * stepsPerUnit, limit, slope, unit);
  };

  /** Inverts the depth curve, by halves. */
  const moveOf = (depth: number): number => {
    if (depth <= 0) return 0;
    const objects = { front: scene.objects[front.draw.index], back: scene.objects[back.draw.index] };
    const [surface, plane] = offenderOf(objects) === objects.back ? [back, pass.near] : [front, reach];
    const start = placeOf(surface);
    const own = sampleAt(surface, start).depth;
    let [within, beyond] = [start, plane];
    for (let middle = (within + beyond) / 2; middle !== within && middle !== beyond; middle = (within + beyond) / 2) {
      if (Math.abs(sampleAt(surface, middle).depth - own) < depth) within = middle;
      else beyond = middle;
    }
    return beyond === FLOAT32_MAX ? Infinity : Math.abs(beyond - start);
  };

  const depth = pushOf(front, 1) - pushOf(back, 1);
  const mayDouble = !format.isFloat && scene.depth.arithmetic !== 'float64';
  const mostDepth = mayDouble ? Math.max(depth, pushOf(front, 2) - pushOf(back, 2)) : depth;
  const depthGap = Math.abs(sampleAt(back, placeOf(back)).depth - sampleAt(front, placeOf(front)).depth);
  return { depth, mostDepth, depthGap, distance: moveOf(depth), mostDistance: moveOf(mostDepth) };
}

import { depthFormat } from '../../depth/format.js';
import { sphereSpan } from '../../depth/sphere-span.js';
import { reachOf } from '../../depth/step.js';
import { planPasses } from '../../depth/strategies/index.js';
import type { Drawable, ObjectSpan, Pass, SceneBounds, StrategyContext } from '../../depth/strategy.js';
import { isOffset } from '../../scene/stage.js';
import { type Job, jobOf } from './job.js';
import { isGlass, type ObjectTable, tableOf } from './objects.js';
import { placeAll } from './placement.js';
import { sceneBounds } from './scene-bounds.js';
import { type View, viewOf } from './view.js';

/** What is decided about a frame before anything is drawn. */
export interface FramePlan {
  view: View;
  table: ObjectTable;
  /** Farthest first. */
  passes: Pass[];
  /** The outermost planes. */
  near: number;
  far: number;
  warnings: string[];
}

/** Such depth replaces the interpolated one, polygon offset and all. */
export function writesDepthPerPixel(passes: readonly Pass[]): boolean {
  return passes.some((pass) => pass.mapping?.at === 'pixel');
}

function voidOffsetWarning(scene: Drawable, passes: readonly Pass[]): string[] {
  if (!writesDepthPerPixel(passes)) return [];
  const offset = scene.objects.filter(({ polygonOffset }) => isOffset(polygonOffset));
  if (offset.length === 0) return [];
  const others = offset.length > 1 ? ` and ${offset.length - 1} more` : '';
  return [
    `the polygon offset of "${offset[0].name}"${others} does nothing: ${scene.strategy.name} depth is written per ` +
      'pixel, which replaces the interpolated depth, offset and all. Lift the surface, or use reversed float32.',
  ];
}

export function planFrame(scene: Drawable): FramePlan {
  const view = viewOf(scene.camera, scene.size);
  const table = tableOf(scene.objects);
  const warnings: string[] = [];
  let objectSpans: ObjectSpan[] | undefined;
  let bounds: SceneBounds | undefined;
  const context: StrategyContext = {
    near: scene.camera.near,
    far: scene.camera.far,
    orthographic: view.orthographic,
    format: depthFormat(scene.depth.format),
    arithmetic: scene.depth.arithmetic,
    get objects() {
      objectSpans ??= Array.from(placeAll(table, view, scene.depth.transform), ({ index, nearest, farthest }) => {
        const { name, range } = scene.objects[index];
        return { name, range, nearest, farthest };
      });
      return objectSpans;
    },
    bounds: () => {
      bounds ??= sceneBounds(scene, view);
      return bounds;
    },
    spheres: () => sphereSpan(scene, view),
    warn: (message) => warnings.push(message),
  };
  const passes = planPasses(scene.strategy, scene.depth.strategy, context);
  warnings.push(...voidOffsetWarning(scene, passes));
  const [near, far] = [passes[passes.length - 1].near, reachOf(passes[0])];
  return { view, table, passes, near, far, warnings };
}

/** The jobs that draw the picture. If it is `judged`, two more find what the outermost planes cut away. */
export function jobsOf(scene: Drawable, { view, table, passes, near, far }: FramePlan, judged: boolean): Job[] {
  const hasGlass = table.states.some(isGlass);
  const jobs = passes.flatMap((pass, index): Job[] => {
    const job = jobOf(scene, view, pass, index === 0 ? 'first' : 'nearer', judged);
    return hasGlass ? [job, { ...job, role: 'glass' }] : [job];
  });
  if (!judged) return jobs;
  // Perspective cannot project the eye's own plane, so the slice starts a hair in front of it.
  const eye = view.orthographic ? -Infinity : near / 0x1000000;
  jobs.push(jobOf(scene, view, { near: eye, far: near }, 'before', false));
  if (far < Infinity) jobs.push(jobOf(scene, view, { near: far, far: Infinity }, 'beyond', false));
  return jobs;
}

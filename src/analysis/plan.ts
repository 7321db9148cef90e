import { depthFormat } from '../depth/format.js';
import { planPasses } from '../depth/strategies/index.js';
import type { Drawable, Pass, SceneBounds, StrategyContext } from '../depth/strategy.js';
import { isDeferred } from '../raster/draw.js';
import { farLimit, type Job, jobOf, type Role } from '../raster/job.js';
import { type Placement, place } from '../raster/placement.js';
import { sceneBounds } from '../raster/scene-bounds.js';
import { type View, viewOf } from '../raster/view.js';

/** What is decided about a frame before anything is drawn. */
export interface Plan {
  view: View;
  placements: Placement[];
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
  const offset = scene.objects.filter(({ polygonOffset }) => polygonOffset.factor !== 0 || polygonOffset.units !== 0);
  if (offset.length === 0) return [];
  const others = offset.length > 1 ? ` and ${offset.length - 1} more` : '';
  return [
    `the polygon offset of "${offset[0].name}"${others} does nothing: ${scene.strategy.name} depth is written per ` +
      'pixel, which replaces the interpolated depth, offset and all. Lift the surface, or use reversed float32.',
  ];
}

export function planFrame(scene: Drawable): Plan {
  const view = viewOf(scene.camera, scene.size);
  const placements = scene.objects.map((object) => place(object, view, scene.depth.transform));
  const warnings: string[] = [];
  let bounds: SceneBounds | undefined;
  const context: StrategyContext = {
    near: scene.camera.near,
    far: scene.camera.far,
    orthographic: view.orthographic,
    format: depthFormat(scene.depth.format),
    arithmetic: scene.depth.arithmetic,
    objects: placements.map(({ object, nearest, farthest }) => ({
      name: object.name,
      range: object.range,
      nearest,
      farthest,
    })),
    bounds: () => {
      bounds ??= sceneBounds(scene, view, placements);
      return bounds;
    },
    warn: (message) => warnings.push(message),
  };
  const passes = planPasses(scene.strategy, scene.depth.strategy, context);
  warnings.push(...voidOffsetWarning(scene, passes));
  return { view, placements, passes, near: passes[passes.length - 1].near, far: farLimit(passes[0], view), warnings };
}

/** A job searches if it is to be judged, or if it has objects that only the analysis can draw. */
function jobFor(scene: Drawable, plan: Plan, pass: Pass, role: Role, judged: boolean): Job {
  const job = jobOf(scene, plan.view, pass, role, judged);
  job.search ||= plan.placements.some((placement) => isDeferred(job, placement));
  return job;
}

/** The jobs that draw the picture. */
export function drawingJobs(scene: Drawable, plan: Plan, judged: boolean): Job[] {
  return plan.passes.map((pass, index) => jobFor(scene, plan, pass, index === 0 ? 'first' : 'nearer', judged));
}

/** The jobs that draw and judge the picture, then those that find what the outermost planes cut away. */
export function analysisJobs(scene: Drawable, plan: Plan): Job[] {
  const { view, near, far } = plan;
  // Perspective cannot project the eye's own plane, so the slice starts a hair in front of it.
  const eye = view.orthographic ? -Infinity : near / 0x1000000;
  const jobs = [...drawingJobs(scene, plan, true), jobFor(scene, plan, { near: eye, far: near }, 'before', false)];
  if (far < Infinity) jobs.push(jobFor(scene, plan, { near: far, far: Infinity }, 'beyond', false));
  return jobs;
}

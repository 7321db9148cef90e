import { cached } from '../../cached.js';
import { eyeCentredNear, pivotNear } from '../../depth/pivot.js';
import type { Span } from '../../depth/strategy.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import { planFrame } from '../../render/raster/plan.js';
import { viewOf } from '../../render/raster/view.js';
import { toDigits } from '../../words.js';
import { wholeSpan } from '../clipping.js';
import { FINE, leastOf, mostOf, roundNumbers, roundUp } from '../numbers.js';
import { type Remedy, type Series, type Situation, seriesOf } from './remedy.js';

/** A plane stays this share of its distance clear of the geometry. */
const CLEARANCE = 1e-3;

/** The distances that the geometry spans in all views, with what a near plane already clips. */
const spanOf = cached((views: Situation['views']): Span => {
  const each = views.flatMap(({ scene }) => wholeSpan(scene, viewOf(scene.camera, scene.size)) ?? []);
  return { nearest: leastOf(each, ({ nearest }) => nearest), farthest: mostOf(each, ({ farthest }) => farthest) };
});

export const isOrthographic = ({ views }: Situation): boolean =>
  views.some(({ scene }) => scene.camera.height !== undefined);

const fitsOwnPlanes = ({ strategy }: Scene): boolean => ['auto-bounds', 'padded-bounds'].includes(strategy.name);

/** Whether the near plane has much say in the size of a step. */
function heedsNear({ views: [{ scene }] }: Situation): boolean {
  const [{ mapping, reversed }] = planFrame(scene).passes;
  return !mapping && !(reversed && scene.depth.format === 'float32') && !fitsOwnPlanes(scene);
}

/** The largest near plane that a view's camera allows. Under a pivot, another one would move the eye. */
function safeNear({ file: { camera = {} }, camera: { fov, far, height }, size }: Scene): number {
  if (camera.pivot === 'near-plane' || height !== undefined) return 0;
  const radius = camera.collisionRadius;
  return Math.min(far, radius === undefined ? Infinity : eyeCentredNear(radius, fov, size[0] / size[1]));
}

/** Round near planes beyond the present one, up to a distance: by default, those that clip nothing. */
function nearPlanes({ views }: Situation, most = spanOf(views).nearest): number[] {
  const present = leastOf(views, ({ scene }) => scene.camera.near);
  const allowed = leastOf(views, ({ scene }) => safeNear(scene));
  return roundNumbers(present * (1 + CLEARANCE), Math.min(most * (1 - CLEARANCE), allowed), FINE);
}

/** Far from the eye, a standard depth step shrinks in proportion as the near plane grows. */
function nearSeries(situation: Situation, most?: number): Series {
  const nears = new Map(situation.views.map(({ name, scene }) => [name, scene.camera.near]));
  const needed = mostOf(situation.findings, ({ view, resolution, gap }) => ((nears.get(view) ?? 0) * resolution) / gap);
  return seriesOf(nearPlanes(situation, most), needed, (near) => ({ kind: 'near', near }));
}

/** The least near plane that works, among those that clip nothing. */
export const raiseNear: Remedy = (situation) => (heedsNear(situation) ? [nearSeries(situation)] : []);

/** The near plane that the gaps call for, where it is beyond the nearest geometry. */
export const clippingNear: Remedy = (situation) => {
  const nearestFight = leastOf(situation.findings, ({ distance }) => distance);
  const { at, guess } = nearSeries(situation, nearestFight);
  return heedsNear(situation) && guess >= nearPlanes(situation).length ? [at(guess)] : [];
};

/** The largest near plane that clips nothing. */
export const largestNear: Remedy = (situation) => {
  const near = nearPlanes(situation).at(-1);
  return near ? [{ kind: 'near', near }] : [];
};

export const shrinkFar: Remedy = (situation) => {
  const { farthest } = spanOf(situation.views);
  const far = roundUp(farthest + Math.abs(farthest) * CLEARANCE);
  const isNearer = far < leastOf(situation.views, ({ scene }) => scene.camera.far);
  return isNearer && !isOrthographic(situation) && !fitsOwnPlanes(situation.scene) ? [{ kind: 'far', far }] : [];
};

/** An orthographic step is the planes' distance apart over the number of codes, so both planes count. */
export const tightenPlanes: Remedy = (situation) => {
  if (!isOrthographic(situation)) return [];
  const cameras = situation.views.map(({ scene }) => scene.camera);
  const [leastNear, mostFar] = [leastOf(cameras, ({ near }) => near), mostOf(cameras, ({ far }) => far)];
  const { nearest, farthest } = spanOf(situation.views);
  const clearance = CLEARANCE * Math.max(Math.abs(nearest), Math.abs(farthest));
  const near = Math.max(0 - roundUp(clearance - nearest), leastNear);
  const far = Math.min(roundUp(farthest + clearance), mostFar);
  return near > leastNear || far < mostFar ? [{ kind: 'planes', near, far }] : [];
};

/** Only for cameras with a collision sphere: without one, nothing bounds how far the eye may move back. */
export const pivot: Remedy = (situation) => {
  const near = leastOf(situation.views, ({ scene: { file, camera, size } }) => {
    const { collisionRadius, pivot } = file.camera ?? {};
    return collisionRadius && pivot !== 'near-plane' ? pivotNear(collisionRadius, camera.fov, size[0] / size[1]) : 0;
  });
  return near > 0 && heedsNear(situation) ? [{ kind: 'pivot', near: toDigits(near, 3) }] : [];
};

import { eyeCentredNear, pivotNear } from '../../depth/pivot.js';
import type { Span } from '../../depth/strategy.js';
import type { Scene } from '../../load/scene.js';
import { planFrame } from '../../raster/plan.js';
import { sceneBounds } from '../../raster/scene-bounds.js';
import { viewOf } from '../../raster/view.js';
import { wholeSpan } from '../clipping.js';
import { FINE, leastOf, mostOf, roundNumbers, roundUp } from '../numbers.js';
import { candidatesOf, NONE, type Remedy, type Situation } from './remedy.js';

/** A plane stays this share of its distance clear of the geometry. */
const CLEARANCE = 1e-3;

// It costs a pass over every triangle in every view.
const spans = new WeakMap<Situation['views'], Span>();

/** The distances that the geometry spans in all views, with what a near plane already clips. */
function spanOf({ views, outcomes }: Situation): Span {
  let span = spans.get(views);
  if (span) return span;
  const each = views.flatMap(({ scene }, index) => {
    const view = viewOf(scene.camera, scene.size);
    const isClipped = outcomes[index]?.pixels.clipped;
    return (isClipped ? wholeSpan(scene, view) : sceneBounds(scene, view)) ?? [];
  });
  span = { nearest: leastOf(each, ({ nearest }) => nearest), farthest: mostOf(each, ({ farthest }) => farthest) };
  spans.set(views, span);
  return span;
}

export const isOrthographic = ({ views }: Situation): boolean =>
  views.some(({ scene }) => scene.camera.height !== undefined);

/** The largest near plane that a view's camera allows. Under a pivot, another one would move the eye. */
function safeNear({ file: { camera = {} }, camera: { fov }, size }: Scene): number {
  if (camera.pivot === 'near-plane') return 0;
  return camera.collisionRadius === undefined
    ? Infinity
    : eyeCentredNear(camera.collisionRadius, fov, size[0] / size[1]);
}

/** Round near planes beyond the present one, up to a distance. */
function nearPlanes(situation: Situation, most: number): number[] {
  const { views } = situation;
  if (isOrthographic(situation)) return [];
  const present = leastOf(views, ({ scene }) => scene.camera.near);
  const allowed = leastOf(views, ({ scene }) => Math.min(safeNear(scene), scene.camera.far));
  return roundNumbers(present * (1 + CLEARANCE), Math.min(most * (1 - CLEARANCE), allowed), FINE);
}

/** Far from the eye, a standard depth step shrinks in proportion as the near plane grows. */
function predictedNear({ views, findings }: Situation): number {
  const nears = new Map(views.map(({ name, scene }) => [name, scene.camera.near]));
  return mostOf(findings, ({ view, resolution, gap }) => ((nears.get(view) ?? 0) * resolution) / gap);
}

const fitsOwnPlanes = ({ strategy }: Scene): boolean => ['auto-bounds', 'padded-bounds'].includes(strategy.name);

/** Whether the near plane has much say in the size of a step. */
function heedsNear({ views: [{ scene }] }: Situation): boolean {
  const [{ mapping, reversed }] = planFrame(scene).passes;
  return !mapping && !(reversed && scene.depth.format === 'float32') && !fitsOwnPlanes(scene);
}

/** The least near plane that works, among those that clip nothing. */
export const raiseNear: Remedy = (situation) => {
  if (!heedsNear(situation)) return NONE;
  const values = nearPlanes(situation, spanOf(situation).nearest);
  return candidatesOf(values, predictedNear(situation), (near) => ({ kind: 'near', near }));
};

/** The near plane that the gaps call for, where it is beyond the nearest geometry. */
export const clippingNear: Remedy = (situation) => {
  const predicted = predictedNear(situation);
  const values = nearPlanes(
    situation,
    leastOf(situation.findings, ({ distance }) => distance),
  );
  const near = values.find((value) => value >= predicted) ?? values.at(-1);
  return heedsNear(situation) && near && near > spanOf(situation).nearest
    ? { changes: [{ kind: 'near', near }] }
    : NONE;
};

/** The largest near plane that clips nothing. */
export const largestNear: Remedy = (situation) => ({
  changes: nearPlanes(situation, spanOf(situation).nearest)
    .slice(-1)
    .map((near) => ({ kind: 'near', near })),
});

export const shrinkFar: Remedy = (situation) => {
  const { farthest } = spanOf(situation);
  const far = roundUp(farthest + Math.abs(farthest) * CLEARANCE);
  const isNearer = far < leastOf(situation.views, ({ scene }) => scene.camera.far);
  return isNearer && !isOrthographic(situation) && !fitsOwnPlanes(situation.scene)
    ? { changes: [{ kind: 'far', far }] }
    : NONE;
};

/** An orthographic step is the planes' distance apart over the number of codes, so both planes count. */
export const fitPlanes: Remedy = (situation) => {
  if (!isOrthographic(situation)) return NONE;
  const { views } = situation;
  const { nearest, farthest } = spanOf(situation);
  const clearance = CLEARANCE * Math.max(Math.abs(nearest), Math.abs(farthest));
  const near = Math.max(
    0 - roundUp(clearance - nearest),
    leastOf(views, ({ scene }) => scene.camera.near),
  );
  const far = Math.min(
    roundUp(farthest + clearance),
    mostOf(views, ({ scene }) => scene.camera.far),
  );
  const isTighter = views.some(({ scene: { camera } }) => near > camera.near || far < camera.far);
  return isTighter ? { changes: [{ kind: 'planes', near, far }] } : NONE;
};

/** Only for cameras with a collision sphere: without one, nothing bounds how far the eye may move back. */
export const pivot: Remedy = (situation) => {
  const near = leastOf(situation.views, ({ scene: { file, camera, size } }) => {
    const { collisionRadius, pivot } = file.camera ?? {};
    return collisionRadius && pivot !== 'near-plane' ? pivotNear(collisionRadius, camera.fov, size[0] / size[1]) : 0;
  });
  return near > 0 && heedsNear(situation) ? { changes: [{ kind: 'pivot', near: Number(near.toPrecision(3)) }] } : NONE;
};

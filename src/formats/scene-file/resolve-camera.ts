import { cached, remembered } from '../../cached.js';
import { eyeCentredNear, pivotNear } from '../../depth/pivot.js';
import { addScaled, lengthOf, subtract, unit, usableUp, type Vec3 } from '../../geometry/vector.js';
import { type KeyPath, SceneFault } from '../../scene/fault.js';
import { DEFAULT_FOV, frameCamera } from '../../scene/framing.js';
import type { CameraEntry } from '../../scene/schema.js';
import type { Camera, SceneObject, Stage } from '../../scene/stage.js';
import { toDigits } from '../../words.js';

export interface CameraContext extends Pick<Stage, 'objects' | 'size'> {
  /** An engine's defaults. */
  preset?: Pick<Camera, 'near' | 'far' | 'fov'>;
  warn(message: string): void;
}

/** Where the file states one of a camera's keys. */
export type KeyLocator = (key: keyof CameraEntry) => KeyPath;

const DEFAULT_PLANES = { near: 0.1, far: 1000 };
/** Under this, products with the near plane leave float32's normal range. */
const LEAST_NEAR = 1e-30;

// Framing visits every vertex, and most rebuilds change neither the objects nor the lens.
const framings = cached((_: readonly SceneObject[]) => new Map<string, Camera>());

function framed({ from, up, height }: CameraEntry, fov: number, context: CameraContext): Camera {
  const key = JSON.stringify([from, up, height, fov, context.size]);
  return remembered(framings(context.objects), key, () => frameCamera(context, from, { fov, height, up }));
}

/** A stated near plane wins over the collision radius, so that trying one out needs no other edit. */
function chosenNear(entry: CameraEntry, fov: number, context: CameraContext): number | undefined {
  const { near, collisionRadius, pivot } = entry;
  if (collisionRadius === undefined) return near ?? context.preset?.near;
  const safe = (pivot === 'near-plane' ? pivotNear : eyeCentredNear)(
    collisionRadius,
    fov,
    context.size[0] / context.size[1],
  );
  if (near !== undefined && near > safe) {
    context.warn(
      `near ${near} can clip what lies outside the collision radius ${collisionRadius}. Leave near out to get ${toDigits(safe, 4)}, the most that is safe.`,
    );
  }
  return near ?? safe;
}

function checkEntry(entry: CameraEntry, at: KeyLocator): void {
  const fail = (key: keyof CameraEntry, problem: string): never => {
    throw new SceneFault(at(key), problem);
  };
  if (entry.from && (entry.position || entry.target))
    fail('from', 'it frames the whole scene, so it cannot go with "position" or "target". Keep one.');
  for (const key of ['from', 'up'] as const) {
    if (entry[key] && lengthOf(entry[key]) === 0) fail(key, 'this has no direction. Give one, such as [0, 1, 0].');
  }
  if (entry.height === undefined) {
    if (entry.near !== undefined && entry.near < LEAST_NEAR) {
      fail(
        'near',
        `a perspective camera needs a near plane over 0 (at least ${LEAST_NEAR}), found ${entry.near}. Raise it, or set "height" for an orthographic camera.`,
      );
    }
    if (typeof entry.far === 'number' && entry.far < 2 * LEAST_NEAR) {
      fail('far', `a perspective camera needs a far plane over 0, found ${entry.far}. Raise it, or write "infinity".`);
    }
  } else if (entry.far === 'infinity')
    fail('far', 'an orthographic camera cannot have an infinite far plane. Give a number.');
  else if (entry.collisionRadius)
    fail('collisionRadius', 'it needs a perspective camera. Remove it, or remove "height".');
}

function checkPlanes(near: number, far: number, entry: CameraEntry, at: KeyLocator): void {
  if (Math.fround(near) < Math.fround(far)) return;
  // A view's own key is likelier at fault than one that it inherits, and its path is longer.
  const keys = (['near', 'far', 'collisionRadius'] as const).filter((key) => entry[key] !== undefined);
  const [blamed = at('near'), against] = keys.map(at).sort((a, b) => b.length - a.length);
  const problem = `near (${near}) must be less than far (${far})${near < far ? ' in float32' : ''}.`;
  throw new SceneFault(blamed, `${problem} Lower near, or raise far.`, against);
}

/** A camera with defaults, preset, framing and pivot applied. */
export function resolveCamera(entry: CameraEntry, context: CameraContext, at: KeyLocator): Camera {
  checkEntry(entry, at);
  const { height } = entry;
  const fov = entry.fov ?? context.preset?.fov ?? DEFAULT_FOV;
  const fitted = entry.position || entry.target ? undefined : framed(entry, fov, context);
  const position: Vec3 = entry.position ?? fitted?.position ?? [0, 0, 0];
  const target: Vec3 = entry.target ?? fitted?.target ?? [0, 0, -1];
  const forward = subtract(target, position);
  if (lengthOf(forward) === 0) {
    throw new SceneFault(
      at(entry.target ? 'target' : 'position'),
      `position and target are both [${target.join(', ')}], so the camera looks nowhere. Set "target" to another point.`,
    );
  }

  const presetFar = height !== undefined && context.preset?.far === Infinity ? undefined : context.preset?.far;
  const givenFar = entry.far === 'infinity' ? Infinity : (entry.far ?? presetFar);
  const givenNear = chosenNear(entry, fov, context);
  // A fitted plane makes way for a given one.
  const near = givenNear ?? (fitted ? Math.min(fitted.near, (givenFar ?? Infinity) / 2) : DEFAULT_PLANES.near);
  // An engine's near plane would cut a small model open, so a framing camera steps back from it.
  const clearance = fitted && near === context.preset?.near && entry.near === undefined ? near - fitted.near : 0;
  const setBack = entry.pivot === 'near-plane' ? near : Math.max(clearance, 0);
  const far = givenFar ?? (fitted ? Math.max(fitted.far + setBack, 2 * near) : DEFAULT_PLANES.far);
  checkPlanes(near, far, entry, at);

  return {
    position: addScaled(position, unit(forward), -setBack),
    target: setBack < 0 ? addScaled(target, unit(forward), -setBack) : target,
    up: usableUp(forward, entry.up ?? [0, 1, 0]),
    fov,
    ...(height !== undefined && { height }),
    near,
    far,
    fade: entry.fade === true ? Math.abs(near) : entry.fade || 0,
  };
}

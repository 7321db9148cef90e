import { between, subtract, usableUp } from '../geometry/vector.js';
import type { CameraEntry } from './schema.js';
import type { Camera } from './stage.js';

/** Keys that say the same thing another way: stating one drops the others from what is inherited. */
const REPLACES: Partial<Record<keyof CameraEntry, (keyof CameraEntry)[]>> = {
  position: ['from'],
  target: ['from'],
  from: ['position', 'target'],
  fov: ['height'],
  height: ['fov', 'collisionRadius'],
  collisionRadius: ['near'],
};

/** `camera`, with what it leaves out taken from `base`. */
export function inheritCamera<Entry extends CameraEntry>(base: CameraEntry | undefined, camera: Entry): Entry {
  const replaced = Object.keys(camera).flatMap((key): string[] => REPLACES[key as keyof CameraEntry] ?? []);
  const kept = Object.entries(base ?? {}).filter(([key]) => !replaced.includes(key));
  return { ...Object.fromEntries(kept), ...camera };
}

/** A camera as a scene file states it. It resolves to the same camera whatever the objects and the engine. */
export function cameraEntry({ position, target, up, fov, height, near, far, fade }: Camera): CameraEntry {
  const lens = height === undefined ? { fov } : { height };
  return { position, target, up, ...lens, near, far: far === Infinity ? 'infinity' : far, ...(fade ? { fade } : {}) };
}

/** The camera a share `t`, from 0 up to but not including 1, of the way from one to another. */
export function cameraBetween(from: Camera, to: Camera, t: number): Camera {
  if (t === 0) return from;
  const mix = (a: number, b: number): number => (a === b || a === Infinity ? a : a + t * (b - a));
  const [position, target, up] = (['position', 'target', 'up'] as const).map((key) => between(from[key], to[key], t));
  return {
    position,
    target,
    up: usableUp(subtract(target, position), up),
    fov: mix(from.fov, to.fov),
    ...(from.height === undefined || to.height === undefined ? {} : { height: mix(from.height, to.height) }),
    near: mix(from.near, to.near),
    far: mix(from.far, to.far),
    fade: mix(from.fade, to.fade),
  };
}

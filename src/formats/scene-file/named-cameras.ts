import { transformed } from '../../geometry/transform.js';
import { distanceBetween, lengthOf, subtract, unit } from '../../geometry/vector.js';
import { cameraBetween, cameraEntry, inheritCamera } from '../../scene/camera.js';
import { type KeyPath, SceneFault, show } from '../../scene/fault.js';
import { DEFAULT_FOV } from '../../scene/framing.js';
import type { CameraEntry, SceneFile } from '../../scene/schema.js';
import type { Camera } from '../../scene/stage.js';
import { scrubbed } from '../../words.js';
import { entryMatrix, modelOf } from './objects.js';
import { type CameraContext, resolveCamera } from './resolve-camera.js';
import type { Scene } from './scene.js';

/** A whole camera entry: it inherits nothing more. */
export interface NamedCamera {
  name: string;
  camera: CameraEntry;
}

function resolveOwn(file: SceneFile, own: CameraEntry, path: KeyPath, context: CameraContext): Camera {
  const inherited = (key: keyof CameraEntry): boolean => own[key] === undefined && file.camera?.[key] !== undefined;
  return resolveCamera(inheritCamera(file.camera, own), context, (key) =>
    inherited(key) ? ['camera', key] : [...path, key],
  );
}

function pathFrames(file: SceneFile, context: CameraContext): NamedCamera[] {
  if (!file.path) return [];
  const keys = file.path.keys.map((key, index) => resolveOwn(file, key, ['path', 'keys', index], context));
  const odd = keys.findIndex((key) => (key.height === undefined) !== (keys[0].height === undefined));
  if (odd >= 0)
    throw new SceneFault(
      ['path', 'keys', odd],
      'a path cannot mix perspective and orthographic cameras. Give "height" to every key, or to none.',
    );
  const { frames = keys.length } = file.path;
  return Array.from({ length: frames }, (_, frame) => {
    const along = (frame * (keys.length - 1)) / Math.max(frames - 1, 1);
    const key = Math.floor(along);
    const camera = cameraBetween(keys[key], keys[key + 1], along - key);
    if (distanceBetween(camera.target, camera.position) === 0) {
      throw new SceneFault(
        ['path', 'keys', key + 1],
        `on the way here, frame ${frame + 1} stands on its own target. Add a key that leads round it.`,
      );
    }
    return { name: `frame-${frame + 1}`, camera: cameraEntry(camera) };
  });
}

/** The file's `cameras`, then the frames of its `path`. Each is checked. */
export function fileCameras(file: SceneFile, context: CameraContext): NamedCamera[] {
  const frames = pathFrames(file, context);
  const taken = new Set(frames.map(({ name }) => name));
  const named = (file.cameras ?? []).map(({ name, ...own }) => {
    if (taken.has(name)) throw new SceneFault(['cameras', name], `two views are named ${show(name)}. Rename this one.`);
    taken.add(name);
    resolveOwn(file, own, ['cameras', name], context);
    return { name: scrubbed(name), camera: inheritCamera(file.camera, own) };
  });
  return [...named, ...frames];
}

/** The cameras that the scene's models hold, placed and scaled with their models. */
export function modelCameras({ file, models }: Pick<Scene, 'file' | 'models'>): NamedCamera[] {
  return file.objects.flatMap((entry, index) => {
    if (!('model' in entry)) return [];
    const matrix = entryMatrix(entry);
    return modelOf(entry, index, models).cameras.map((own) => {
      const scale = lengthOf(transformed(matrix, unit(subtract(own.target, own.position)), 0));
      // A rigid placement must leave the planes as they are, to the last digit.
      const scaled = (length: number): number => (Math.abs(scale - 1) < 1e-12 ? length : length * scale);
      const camera = cameraEntry({
        position: transformed(matrix, own.position),
        target: transformed(matrix, own.target),
        up: transformed(matrix, own.up, 0),
        fov: own.fov ?? DEFAULT_FOV,
        height: own.height && scaled(own.height),
        near: scaled(own.near),
        far: scaled(own.far),
        fade: 0,
      });
      return { name: scrubbed(entry.name === undefined ? own.name : `${entry.name}/${own.name}`), camera };
    });
  });
}

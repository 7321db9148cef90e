// The gallery and other people's models, in a form that a driver can draw.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { rebuildScene } from '../../src/formats/scene-file/build-scene.js';
import type { Scene } from '../../src/formats/scene-file/scene.js';
import { isModelFile } from '../../src/formats/table.js';
import { loadScene } from '../../src/library/load-scene.js';
import { cameraEntry } from '../../src/scene/camera.js';
import type { DepthEntry } from '../../src/scene/schema.js';
import { REAL_FILES } from '../support/real-files.js';
import type { Profile } from './profiles.js';

export const MODEL_FOLDER = process.env.ZFIGHT_MODELS ?? (existsSync(REAL_FILES) ? `${REAL_FILES}/models` : undefined);

const SIZE: [number, number] = [640, 360];
const FINITE_FAR = 1e7;

/** Every object becomes opaque, and a strategy that the driver lacks becomes standard depth. */
function drawableBy(profile: Profile, loaded: Scene, name: string, changes: DepthEntry = {}, nearShare = 1): Scene {
  const own = { ...loaded.depth, ...changes };
  const strategy = profile.hasStrategy(own.strategy.name) ? own.strategy : { name: 'standard' };
  const depth = { ...(profile.base.engine ? { format: own.format } : own), ...profile.base, strategy };
  const far = loaded.camera.far === Infinity && !profile.infiniteFar ? FINITE_FAR : loaded.camera.far;
  const camera = cameraEntry({ ...loaded.camera, near: nearShare * loaded.camera.near, far, fade: 0 });
  const scene = rebuildScene(loaded, { size: SIZE, camera, depth, objects: loaded.file.objects });
  const objects = scene.objects.map((object) => ({
    ...object,
    material: { ...object.material, alphaMode: 'opaque' as const },
    depthTest: true,
    depthWrite: true,
  }));
  return { ...scene, name: `${name} ${depth.format} ${strategy.name}`, objects };
}

async function loadAll(folder: string, isWanted: (name: string) => boolean): Promise<[string, Scene][]> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(isWanted).sort();
  if (names.length === 0) throw new Error(`there is nothing to draw in ${folder}`);
  return Promise.all(names.map(async (name) => [name, await loadScene(join(folder, name))]));
}

/** Each with its own depth settings, and with plain 16-bit depth. */
export async function galleryScenes(profile: Profile): Promise<Scene[]> {
  const plain: DepthEntry = { format: 'uint16', strategy: { name: 'standard' } };
  return (await loadAll('scenes', (name) => name.endsWith('.json'))).flatMap(([name, scene]) => [
    drawableBy(profile, scene, name),
    drawableBy(profile, scene, name, plain),
  ]);
}

/** Each with fitted planes, and with a near plane so close that it fights. */
export async function modelScenes(profile: Profile, folder: string): Promise<Scene[]> {
  return (await loadAll(folder, isModelFile)).flatMap(([name, scene]) => [
    drawableBy(profile, scene, name),
    drawableBy(profile, scene, `${name} near/100000`, {}, 1e-5),
  ]);
}

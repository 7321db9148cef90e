import { readdirSync, readFileSync } from 'node:fs';
import { createScene } from '../src/formats/scene-file/create-scene.js';
import type { SceneOverrides } from '../src/formats/scene-file/options.js';
import type { Scene } from '../src/formats/scene-file/scene.js';

export interface Exhibit {
  scene: Scene;
  /** The flag that its description ends with, as in "Try --near 3.", which brings its fight on or clears it. */
  change?: SceneOverrides;
}

const FOLDER = new URL('../scenes/', import.meta.url);

/** Every scene of the gallery, by name. */
export function readGallery(): Exhibit[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => {
      const scene = createScene(readFileSync(new URL(file, FOLDER), 'utf8'), { name: file.replace('.json', '') });
      const [, flag, value] = /Try --(\w+) ([\w-]+)/.exec(scene.file.description ?? '') ?? [];
      return { scene, change: flag ? { [flag]: value } : undefined };
    });
}

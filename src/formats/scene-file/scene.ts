import type { Drawable, Strategy } from '../../depth/strategy.js';
import type { Model } from '../../scene/model.js';
import type { ModelEntry, SceneFile } from '../../scene/schema.js';

/** A scene that is ready to draw, with what it was made from. Treat it as immutable. */
export interface Scene extends Drawable {
  /** The file's name without folder or extension. */
  name: string;
  /** The whole scene as data, overrides included. Saved and loaded again, it gives the same result. */
  file: SceneFile;
  /** By `modelKey` of the entries that use them. */
  models: ReadonlyMap<string, Model>;
  plugins: readonly Strategy[];
  warnings: string[];
  /** Absolute paths of the files that were read. */
  inputs: string[];
  /** The absolute folder that the model paths in `file` start from, where the scene came from a file. */
  folder?: string;
  /** True for a model that was named directly, with no scene file. */
  bare: boolean;
}

/** The scene file that a model named on its own stands for. */
export const fileOfModel = (model: string): SceneFile => ({ version: 1, objects: [{ model }] });

/** An entry's key in `Scene.models`: its `model`, and after `#` its `scene` if it picks one. */
export function modelKey({ model, scene }: Pick<ModelEntry, 'model' | 'scene'>): string {
  return scene === undefined ? model : `${model}#${JSON.stringify(scene)}`;
}

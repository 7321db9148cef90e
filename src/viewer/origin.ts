import { stemOf } from '../formats/common/source.js';
import type { SceneOverrides } from '../formats/scene-file/options.js';
import { buildWithOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { SceneFile } from '../scene/schema.js';

/** A model's own file, and the files that it names. One that may not be read has the reason in its place. */
export interface ModelSource {
  name: string;
  bytes: Uint8Array;
  scene?: number | string;
  resources: Map<string, Uint8Array | string>;
}

/** The file that a page shows, as the command line would read it. Every path is relative, with `/`. */
export interface Origin {
  path: string;
  /** Before any flag, so that a command can be checked against it. */
  file: SceneFile;
  models: Scene['models'];
  /** By the keys of `models`. */
  sources: ReadonlyMap<string, ModelSource>;
  /** True for a model with no scene file. */
  bare: boolean;
  /** The flags that the page was made with. */
  overrides: SceneOverrides;
  root?: string;
}

/** What a page holds. It reads the models when it opens. */
export type Embedded = Omit<Origin, 'models'>;

export function sceneOf({ path, file, models, bare, overrides }: Origin): Scene {
  return buildWithOverrides(file, overrides, { models, bare, name: stemOf(path) });
}

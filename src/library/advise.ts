import { join } from 'node:path';
import type { Advice, AdviceOptions, Overlaps } from '../advise/advice.js';
import { adviseScene } from '../advise/advise.js';
import { type CompareOptions, type Comparison, compareScene } from '../advise/compare.js';
import { overlapsOf } from '../advise/overlaps.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { commandOn } from '../node/evidence.js';
import { portablePath } from '../node/paths.js';
import { type SpeedOptions, sharedRenderer } from '../node/renderers.js';
import type { ModelEntry } from '../scene/schema.js';
import { flagWords } from '../words.js';
import { asScene } from './arguments.js';

interface AdviseOptions extends AdviceOptions, SpeedOptions {
  root?: string;
  /** Called first of all, for a model that has plain spots. */
  onOverlaps?(overlaps: Overlaps): void;
}

/**
 * Says why a scene fights, and finds fixes. Each is proved by drawing it in every view of the scene.
 * Model paths in a fix's `scene` start from the original's folder.
 *
 * @example
 * const { causes, fixes } = advise(await loadScene('street.json', { engine: 'three' }));
 * console.log(causes[0].sentence, fixes[0].title, fixes[0].code);
 */
export function advise(scene: Scene, options: AdviseOptions = {}): Advice {
  const renderer = sharedRenderer(options);
  const overlaps = overlapsOf(asScene(scene), options);
  if (overlaps) options.onOverlaps?.(overlaps);
  const commandFor = ({ model, up }: ModelEntry): string =>
    commandOn('fix', portablePath(join(scene.folder ?? '', model)), flagWords({ up, root: options.root }));
  // A model on its own has been scanned, and without plain spots it has nothing to mend.
  return adviseScene(renderer, scene, options, { overlaps, ...(!scene.bare && { commandFor }) });
}

/**
 * Draws a scene with each depth strategy in each format, and gives the counts and a labelled contact sheet.
 *
 * @example
 * const { cells, sheet } = compare(scene, { strategies: ['standard', 'reversed'], formats: ['uint24', 'float32'] });
 * writeFileSync('sheet.png', encodePng(sheet));
 */
export function compare(scene: Scene, options: CompareOptions & SpeedOptions = {}): Comparison {
  return compareScene(sharedRenderer(options), asScene(scene), options);
}

import type { Advice } from '../advise/advice.js';
import { adviseScene } from '../advise/advise.js';
import { type Comparison, compareScene } from '../advise/compare.js';
import { ADVISE_OPTIONS, COMPARE_OPTIONS, type CompareOptions } from '../advise/options.js';
import { overlapsOf } from '../advise/overlaps.js';
import { explaining } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { entryFixCommand, fixCommand } from '../node/evidence.js';
import { sharedRenderer } from '../node/renderers.js';
import { findOptionsFor } from '../node/scan-threads.js';
import type { OptionsOf } from '../options/table.js';
import { SPEED_OPTIONS, type SpeedOptions } from '../render/options.js';
import { scanExcess } from '../scene/limits.js';
import type { ModelEntry } from '../scene/schema.js';
import { asScene, readOwnOptions } from './arguments.js';

/**
 * Says why a scene fights, and finds fixes. Each is proved by drawing it in every view of the scene.
 * Model paths in a fix's `scene` start from the original's folder.
 *
 * @example
 * const { causes, fixes } = advise(await loadScene('street.json', { engine: 'three' }));
 * console.log(causes[0].sentence, fixes[0].title, fixes[0].code);
 */
export function advise(scene: Scene, given: OptionsOf<typeof ADVISE_OPTIONS> = {}): Advice {
  const options = readOwnOptions(ADVISE_OPTIONS, given);
  const renderer = sharedRenderer(options);
  const mend = fixCommand(asScene(scene), options);
  const excess = mend && scanExcess(scene.objects);
  const find = findOptionsFor(scene, { threads: options.threads });
  const overlaps = mend && !excess ? explaining(() => overlapsOf(scene, mend, find)) : undefined;
  if (overlaps) options.onOverlaps?.(overlaps);
  const commandFor = (entry: ModelEntry): string => entryFixCommand(scene, entry, options.root);
  // A model on its own has been scanned, and without plain spots it has nothing to mend.
  const advice = explaining(() =>
    adviseScene(renderer, scene, options, { overlaps, ...(!scene.bare && { commandFor }) }),
  );
  if (excess) advice.warnings.push(`The model is not scanned for overlaps, so only its views are judged: it ${excess}`);
  return advice;
}

/**
 * Draws a scene with each depth strategy in each format, and gives the counts and a labelled contact sheet.
 *
 * @example
 * const { cells, sheet } = compare(scene, { strategies: ['standard', 'reversed'], formats: ['uint24', 'float32'] });
 * writeFileSync('sheet.png', encodePng(sheet));
 */
export function compare(scene: Scene, given: CompareOptions & SpeedOptions = {}): Comparison {
  const options = readOwnOptions({ ...COMPARE_OPTIONS, ...SPEED_OPTIONS }, given);
  return explaining(() => compareScene(sharedRenderer(options), asScene(scene), options));
}

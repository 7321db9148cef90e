import type { Advice, AdviceOptions, Overlaps } from '../advice/advice.js';
import { adviseScene } from '../advice/advise.js';
import { type CompareOptions, type Comparison, compareScene } from '../advice/compare.js';
import { groupBy } from '../lists.js';
import type { Scene } from '../load/scene.js';
import { asScene } from './arguments.js';
import { fixCommand } from './evidence.js';
import { type SpeedOptions, sharedRenderer } from './renderers.js';
import { scanInDetail } from './scan.js';

const FAULTS_KEPT = 5;

function overlapsOf(scene: Scene, { threads, root }: SpeedOptions & { root?: string }): Overlaps | undefined {
  const command = fixCommand(scene, { root });
  if (!command) return undefined;
  const plain = scanInDetail(scene, { threads }).report.spots.filter(({ grade }) => grade === 'plain');
  const spots = Array.from(groupBy(plain, ({ fault }) => fault).values(), ([first]) => first).slice(0, FAULTS_KEPT);
  return plain.length > 0 ? { count: plain.length, spots, command } : undefined;
}

/**
 * Says why a scene fights, and finds fixes. Each is proved by drawing it in every view of the scene.
 * Model paths in a fix's `scene` start from the original's folder.
 *
 * @example
 * const { causes, fixes } = advise(await loadScene('street.json', { engine: 'three' }));
 * console.log(causes[0].sentence, fixes[0].title, fixes[0].code);
 */
export function advise(scene: Scene, options: AdviceOptions & SpeedOptions & { root?: string } = {}): Advice {
  const renderer = sharedRenderer(options);
  const overlaps = overlapsOf(asScene(scene), options);
  return { ...(overlaps && { overlaps }), ...adviseScene(renderer, asScene(scene), options) };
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

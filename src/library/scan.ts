import { explaining } from '../errors.js';
import { withOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { findOptionsFor } from '../node/scan-threads.js';
import { readOptions } from '../options/table.js';
import { SCAN_OPTIONS, type ScanOptions } from '../scan/options.js';
import { type Scan, scanScene } from '../scan/scan.js';
import { asScene, SETTINGS_REMEDY } from './arguments.js';

/**
 * Finds every spot where faces overlap in one plane, worst first. It needs no camera.
 *
 * @example
 * const { spots } = scan(await loadScene('house.glb'), { unit: 'cm', ignore: ['IfcSpace*'] });
 * for (const { objects, area, at } of spots.filter(({ grade }) => grade === 'plain')) console.log(objects, area, at);
 */
export function scan(scene: Scene, given: ScanOptions = {}): Scan {
  return explaining(() => {
    const { ignore, ...options } = readOptions(SCAN_OPTIONS, given, SETTINGS_REMEDY);
    const kept = ignore === undefined ? asScene(scene) : withOverrides(asScene(scene), { ignore });
    return scanScene(kept, findOptionsFor(kept, options)).report;
  });
}

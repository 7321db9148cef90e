import { expect, it } from 'vitest';
import { formatSceneFile } from '../../src/formats/scene-file/save-scene.js';
import { cameraViews } from '../../src/formats/scene-file/views.js';
import { createScene, PIXEL, render } from '../../src/index.js';
import { randomFight } from './scenes.js';
import { adviceFor } from './support.js';

const SEEDS = 80;
/** An outline may shift this far with an object that is moved. */
const REACH = 2;

/** Each view's counts, and the name at each pixel: as drawn, and as an exact buffer would draw it. */
function pictures(file: unknown) {
  return cameraViews(createScene(file)).map(({ scene }) => {
    const { report, objectIds, truthIds, flags } = render(scene, { threads: 1 });
    const names = (ids: Uint32Array) => Array.from(ids, (id) => scene.objects[id - 1]?.name ?? 'background');
    return { pixels: report.pixels, shown: names(objectIds), truth: names(truthIds), flags, width: scene.size[0] };
  });
}

it(`every fix for ${SEEDS} random scenes, saved and loaded, is clean and shows what was meant`, () => {
  const remedies = new Set<string>();
  let fighting = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { file, overlays } = randomFight(seed);
    const before = pictures(file);
    const advice = adviceFor(file);
    if (before.every(({ pixels }) => pixels.atRisk === 0)) continue;
    fighting++;
    expect(advice.fixes, `seed ${seed}`).not.toEqual([]);
    for (const fix of advice.fixes) {
      const label = `seed ${seed}: ${fix.title}`;
      for (const { kind } of fix.changes) remedies.add(kind);
      const after = pictures(formatSceneFile(fix.scene));
      expect(after.length, label).toBe(before.length);
      expect(fix.pixels.covered, label).toBe(after.reduce((sum, { pixels }) => sum + pixels.covered, 0));
      after.forEach(({ pixels, shown, width }, view) => {
        const { truth, flags, pixels: was } = before[view];
        expect([pixels.fighting, pixels.atRisk], label).toEqual([0, 0]);
        expect(pixels.clipped, label).toBeLessThanOrEqual(was.clipped);
        const isSame = (a: string, b?: string) => a === b || overlays.get(a) === b || overlays.get(b ?? '') === a;
        const strays = shown.filter((name, pixel) => {
          if (name === truth[pixel]) return false;
          // A surface that was lost in the cleared buffer has no name in the original, and may come back.
          if (truth[pixel] === 'background' && flags[pixel] & PIXEL.covered) return false;
          for (let dy = -REACH; dy <= REACH; dy++) {
            for (let dx = -REACH; dx <= REACH; dx++) if (isSame(name, truth[pixel + dy * width + dx])) return false;
          }
          return true;
        });
        expect(strays, label).toEqual([]);
      });
    }
  }
  expect(fighting).toBeGreaterThan(0.9 * SEEDS);
  expect([...remedies].sort()).toEqual(
    'auto-bounds camera-relative cull format logarithmic move near offset partitioned per-pixel planes recentre remove reversed smaller-offset'.split(
      ' ',
    ),
  );
});

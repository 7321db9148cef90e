import { expect, it } from 'vitest';
import { rebuildScene } from '../../src/formats/scene-file/build-scene.js';
import { advise, createScene, loadScene, type Scene } from '../../src/index.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import * as cases from '../cases/scenes.js';
import { compare } from './compare.js';
import { drawWithLlvmpipe } from './llvmpipe/llvmpipe.js';

const renderer = new Renderer();

/** For each scene, the pixels where llvmpipe shows the wrong triangle, seams and outlines aside. */
function wrongPixels(scenes: Scene[]): number[] {
  return drawWithLlvmpipe(scenes).map((picture, index) => compare(renderer.analyse(scenes[index]), picture).wrong);
}

const { cleanYard: _clean, crossingPanes: _crossing, ...FIGHTS } = { ...cases };
const GALLERY = ['street', 'tennis', 'village', 'bus-stop', 'farm', 'lake', 'railway'];

it.each([
  ...Object.entries(FIGHTS).map(([name, build]) => ({ name, load: async () => createScene(build()) })),
  ...GALLERY.map((name) => ({ name, load: () => loadScene(`scenes/${name}.json`) })),
])('llvmpipe draws $name wrong, and right with each fix', async ({ name, load }) => {
  const scene = await load();
  const { fixes } = advise(scene);
  const [before, ...after] = wrongPixels([scene, ...fixes.map((fix) => rebuildScene(scene, fix.scene))]);
  console.log(`${name}: ${before} wrong, and after its ${fixes.length} fixes ${after.join(', ')}`);
  expect(before).toBeGreaterThan(0);
  expect(fixes).not.toEqual([]);
  expect(fixes.filter((_, index) => after[index] > 0).map(({ title }) => title)).toEqual([]);
});

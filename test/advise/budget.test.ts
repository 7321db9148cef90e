import { expect, it } from 'vitest';
import { adviseScene } from '../../src/advise/advise.js';
import { Prover } from '../../src/advise/prover.js';
import { searchRemedies } from '../../src/advise/search.js';
import { createScene } from '../../src/index.js';
import { Renderer } from '../../src/render/pipeline/renderer.js';
import * as cases from '../cases/scenes.js';
import { randomFight, tiles } from './scenes.js';

/** Keeps the pixels at risk of each analysis, and their area in all. */
class CountingRenderer extends Renderer {
  atRisk: number[] = [];
  area = 0;
  override analyse(scene: Parameters<Renderer['analyse']>[0]) {
    const frame = super.analyse(scene);
    this.atRisk.push(frame.report.pixels.atRisk);
    this.area += frame.ids.length;
    return frame;
  }
}
const renderer = new CountingRenderer();

function analysesFor(file: unknown) {
  const scene = createScene(file);
  Object.assign(renderer, { atRisk: [], area: 0 });
  const { views } = adviseScene(renderer, scene);
  return renderer.area / (views.length * scene.size[0] * scene.size[1]);
}

it('no case and no random scene takes over 50 analyses of its views', () => {
  const files = [
    ...Object.values(cases).map((build) => build()),
    ...Array.from({ length: 40 }, (_, seed) => randomFight(1000 + seed).file),
  ];
  for (const file of files) expect(analysesFor(file)).toBeLessThanOrEqual(50);
});

it('a clean scene is analysed once', () => {
  expect(analysesFor(cases.cleanYard())).toBe(1);
});

it('a search stops at its limit, says so, and keeps the fixes that it has proved', () => {
  renderer.atRisk = [];
  const prover = Object.assign(new Prover(renderer, createScene(cases.nearTooSmall())), { budget: 5 });
  const { fixes } = searchRemedies(prover);
  expect(renderer.atRisk.length).toBeLessThanOrEqual(5);
  expect(prover.ranOut).toBe(true);
  expect(fixes[0].changes[0].kind).toBe('near');
});

it('a scene that is slow to draw is drawn only a few times, and still gets a fix', () => {
  const scene = createScene({ ...tiles(100, 'plane'), size: [1920, 1080] });
  const prover = new Prover(renderer, scene);
  expect(prover.budget).toBeLessThan(30);
  expect(searchRemedies(prover).fixes).not.toEqual([]);
  expect(prover.drawings).toBeLessThanOrEqual(prover.budget);
}, 120_000);

it('the causes are given before any remedy is drawn', () => {
  renderer.atRisk = [];
  const seen: [number, string][] = [];
  adviseScene(renderer, createScene(cases.roadMarking()), {
    onCauses: ({ causes }) => seen.push([renderer.atRisk.length, causes[0].kind]),
  });
  expect(seen).toEqual([[1, 'coplanar']]);
});

it('progress rises, and names what is being drawn', () => {
  const seen: { title: string; share: number }[] = [];
  adviseScene(renderer, createScene(cases.roadMarking()), { onProgress: (progress) => seen.push(progress) });
  const shares = seen.map(({ share }) => share);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(0);
  expect(shares.at(-1)).toBeLessThanOrEqual(1);
  expect(seen.map(({ title }) => title)).toContain('Set the polygon offset of marking to factor -1, units -1');
});

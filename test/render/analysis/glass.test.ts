import { expect, test } from 'vitest';
import { createScene, probe, render, withOverrides } from '../../../src/index.js';
import { loadModel, posterOnWall, upright } from '../../support/models.js';

const at = (name, distance, extra = {}) => ({ name, shape: 'plane', size: 4, position: [0, 0, -distance], ...extra });
const GLASS = { opacity: 0.5, depthWrite: true };
const FIGHT = [at('wall', 10), at('sign', 10)];
const camera = { position: [0, 0, 0], target: [0, 0, -1], height: 2, near: 0, far: 255 };
const sceneOf = (objects, depth = {}) =>
  createScene({ size: [8, 8], camera, objects, depth: { format: 'uint8', ...depth } });

test.each([
  ['after', [...FIGHT, at('glass', 5, GLASS)]],
  ['before', [at('glass', 5, GLASS), ...FIGHT]],
])('a fight counts behind glass that writes depth and is drawn %s it', (_, objects) => {
  const { report, depth } = render(sceneOf(objects));
  expect(report.pairs).toMatchObject([{ front: 'wall', back: 'sign', fighting: 64, visible: 64 }]);
  expect(depth[0]).toBe(5);
  expect(probe(sceneOf(objects), 1, 1)).toMatchObject({ verdict: 'fighting', intended: 'wall' });
});

test('a colourless occluder that is drawn first hides the fight', () => {
  const scene = sceneOf([at('occluder', 5, { ...GLASS, opacity: 0 }), ...FIGHT]);
  expect([render(scene).report.pixels.atRisk, probe(scene, 1, 1).verdict]).toEqual([0, 'clean']);
});

test('two panes fight each other if they write depth, which under the three.js preset they do', () => {
  const panes = (extra) => ['inner', 'outer'].map((name) => at(name, 5, { opacity: 0.5, ...extra }));
  const fighting = (...args) => render(sceneOf(...args)).report.pixels.fighting;
  expect([fighting(panes()), fighting(panes(GLASS))]).toEqual([0, 64]);
  expect([fighting(panes(), { engine: 'three' }), fighting(panes({ depthWrite: false }), { engine: 'three' })]).toEqual(
    [64, 0],
  );
  expect(probe(sceneOf(panes(GLASS)), 1, 1).verdict).toBe('fighting');
});

test.each([
  ['transmissive', { extensions: { KHR_materials_transmission: { transmissionFactor: 1 } } }],
  ['blended', { alphaMode: 'BLEND' }],
])("a model's %s pane hides none of a fight", async (_, material) => {
  const view = { size: [80, 60], camera: { position: [2, 1.5, 5], target: [2, 1.5, 0], near: 1, far: 9 } };
  const pane = { name: 'pane', positions: upright(0, 0, 1, 4, 3), color: [1, 1, 1, 0.5], material };
  const visible = async (parts) => render(withOverrides(await loadModel(parts), view)).report.pixels.visible;
  const bare = await visible(posterOnWall());
  expect([bare > 0, await visible([pane, ...posterOnWall()])]).toEqual([true, bare]);
});

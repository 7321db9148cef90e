import { expect, it } from 'vitest';
import { causesLines } from '../../src/advise/summary.js';
import { createScene } from '../../src/index.js';
import { type Entry, facing, pane } from './scenes.js';
import { adviceFor, remediesOf } from './support.js';

const distant = [pane('wall', 1000, [0, 0, -2000]), pane('poster', 400, [0, 0, -1999.99])];
const dash = pane('dash', 0.1, [0, -0.12, -0.3]);
const rod = { name: 'dash', shape: 'box', size: [0.02, 0.02, 2], position: [0, -0.1, -1.2] } as Entry;

it.each([
  ['wholly before it', dash],
  ['partly before it', rod],
])("a preset's near plane with an object %s is said to clip, and no fix raises it", (_, object) => {
  const advice = adviceFor(facing([object, ...distant], { camera: { far: 5000 } }), { engine: 'babylon' });
  expect(advice.clipping).toMatchObject({ near: ['dash'], far: [] });
  expect(causesLines(advice)[1]).toMatch(
    /^The scene is already clipped at [\d,]+ pixels: the near plane, 1 m from the camera, cuts dash\./,
  );
  expect(remediesOf(advice.fixes)[0]).toBe('logarithmic');
  for (const { scene } of advice.fixes) expect(createScene(scene).camera.near).toBe(1);
});

it('the near plane that the gap calls for is refused, though no more pixels are clipped', () => {
  const advice = adviceFor(facing([dash, ...distant], { camera: { near: 1, far: 5000 } }));
  const raised = advice.noHelp.find(({ changes }) => changes[0].kind === 'near');
  expect(raised?.pixels).toMatchObject({ atRisk: 0, clipped: advice.pixels.clipped });
  expect(raised?.reason).toBe('cuts deeper into what the near plane already clips');
});

it('an orthographic near plane that clips stays, while the far plane is fitted', () => {
  const objects = [pane('lid', 1, [3, 0, -0.5]), pane('wall', 4, [0, 0, -50]), pane('sign', 2, [0, 0, -49.99])];
  const { fixes } = adviceFor(facing(objects, { camera: { height: 9, near: 1, far: 1e6 } }));
  expect(fixes[0].changes).toEqual([{ kind: 'planes', near: 1, far: 60 }]);
});

it('a far plane that clips is named, and the near plane may still be raised', () => {
  const advice = adviceFor(facing([...distant, pane('moon', 900, [4000, 0, -6000])], { camera: { far: 5000 } }));
  expect(advice.clipping).toMatchObject({ near: [], far: ['moon'] });
  expect(remediesOf(advice.fixes)[0]).toBe('near');
});

it('clipping is told where nothing fights, and only where there is some', () => {
  const lines = (near: number) =>
    causesLines(adviceFor(facing([dash, pane('wall', 8, [0, 0, -10])], { camera: { near } }))).join('\n');
  expect(lines(1)).toContain('already clipped');
  expect(lines(0.1)).not.toContain('clipped');
});

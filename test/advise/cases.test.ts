import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { advise, createScene, loadScene, render } from '../../src/index.js';
import * as cases from '../cases/scenes.js';
import { REAL_FILES } from '../support/real-files.js';
import { adviceFor, changeOf, kindsOf, remediesOf } from './support.js';

describe('a sign 0.3 m off a wall at 250 m, in 16 bits', () => {
  const advice = adviceFor(cases.nearTooSmall());

  it('is told with its gap, its distance and the step there', () => {
    // w^2 (f - n) / (n f 65535) is 0.95 at 250.
    expect(advice.causes.map(({ sentence }) => sentence)).toEqual([
      expect.stringMatching(
        /^sign is 0\.3 m in front of wall, 2(49|50|51) m from the camera, where one depth step is 0\.9[456] m\.$/,
      ),
    ]);
  });

  it('is first offered the least round near plane that works', () => {
    // The far edge is at 260, where a step is under the gap from near 260^2 / (0.3 x 65535) = 3.44 on.
    expect(advice.fixes[0].changes).toEqual([{ kind: 'near', near: 4 }]);
    expect(render(createScene(cases.nearTooSmall(), { near: 3 })).report.pixels.atRisk).toBeGreaterThan(0);
  });

  it('is offered every other remedy for precision', () => {
    expect(remediesOf(advice.fixes)).toEqual([
      'near',
      'auto-bounds',
      'format',
      'reversed',
      'logarithmic',
      'partitioned',
      'offset',
      'move',
    ]);
    expect(changeOf(advice.fixes, 'reversed').format).toBe('float32');
  });

  it('is shown that a nearer far plane and reversed integers leave about 17,060 pixels', () => {
    expect(advice.noHelp.map(({ changes }) => changes)).toEqual([
      [{ kind: 'far', far: 300 }],
      [{ kind: 'reversed', format: 'uint16' }],
    ]);
    for (const { pixels } of advice.noHelp) expect(Math.abs(pixels.fighting / 17060 - 1)).toBeLessThan(0.02);
  });
});

it('a frame that is clean by luck is advised all the same', () => {
  const advice = adviceFor(cases.luckyFrame());
  expect(kindsOf(advice)).toEqual(['precision']);
  expect(remediesOf(advice.fixes)[0]).toBe('near');
  expect(remediesOf(advice.noHelp)).toEqual(expect.arrayContaining(['far', 'format']));
  expect(advice.lookAlikes).toEqual([]);
});

it.each(['less', 'less-equal'])(
  'a road marking gets an offset of -1, -1 or a lift, and never more bits (%s)',
  (compare) => {
    const advice = adviceFor(cases.roadMarking(), { compare });
    expect(kindsOf(advice)).toEqual(['coplanar']);
    expect(remediesOf(advice.fixes)).toEqual(['offset', 'move']);
    expect(changeOf(advice.fixes, 'offset').objects).toEqual([{ name: 'marking', factor: -1, units: -1 }]);
    expect(remediesOf(advice.noHelp)).toEqual(['near', 'format', 'reversed']);
    for (const { pixels } of advice.noHelp) expect(pixels.fighting).toBe(advice.pixels.fighting);
  },
);

it('a scene 10 km from the origin is drawn relative to the camera or recentred, and no format helps', () => {
  const advice = adviceFor(cases.farFromOrigin());
  expect(kindsOf(advice)).toEqual(['far-from-origin']);
  // Between 4096 and 8192, float32 values are 2^-11 apart.
  expect(advice.causes[0].sentence).toContain('7,750 m from the origin, where float32 values are 0.00049 m apart');
  expect(remediesOf(advice.fixes)).toEqual(['camera-relative', 'recentre']);
  expect(changeOf(advice.fixes, 'recentre').by).toEqual([-6300, 0, 7750]);
  expect(remediesOf(advice.noHelp)).toEqual(expect.arrayContaining(['format', 'reversed']));
});

it('an offset under logarithmic depth is named void, and the marking is lifted or depth reversed', () => {
  const advice = adviceFor(cases.voidedOffset());
  expect(kindsOf(advice)).toEqual(['offset-ignored']);
  expect(remediesOf(advice.fixes)).toEqual(['move', 'reversed']);
  expect(advice.fixes[0].title).toMatch(/^Move marking [\d.]+ m along \+y$/);
  expect(advice.noHelp.map(({ changes }) => changes)).toEqual([
    [{ kind: 'offset', objects: [{ name: 'marking', factor: -10, units: -10 }] }],
  ]);
  expect(advice.warnings.join()).toContain('does nothing');
});

it('an offset that shows through is made smaller', () => {
  const advice = adviceFor(cases.offsetShowsThrough());
  expect(kindsOf(advice)).toEqual(['offset-shows-through']);
  // 20 m at 490 m are 20 x 0.1 x 2^24 / 490^2 = 140 steps, and a driver may take a unit as two.
  expect(advice.fixes.map(({ changes }) => changes)).toEqual([
    [{ kind: 'smaller-offset', objects: [{ name: 'marker', factor: 0, units: -50 }] }],
  ]);
});

it('per-vertex logarithmic depth is written per pixel', () => {
  const advice = adviceFor(cases.cellarUnderGround());
  expect(kindsOf(advice)).toEqual(['per-vertex-depth']);
  expect(remediesOf(advice.fixes)).toEqual(['per-pixel', 'reversed']);
  expect(advice.fixes[0].scene.depth?.strategy?.name).toBe('logarithmic');
  expect(remediesOf(advice.noHelp)).toEqual(['format']);
});

it('orthographic planes are fitted, and logarithmic depth is not tried', () => {
  const advice = adviceFor(cases.orthographicSlabs());
  // The slabs span 80 to 140.
  expect(advice.fixes[0].changes).toEqual([{ kind: 'planes', near: 60, far: 150 }]);
  expect(remediesOf([...advice.fixes, ...advice.noHelp])).not.toContain('logarithmic');
});

it('a cockpit rules out the near plane that would clear the poster', () => {
  const advice = adviceFor(cases.cockpitAndPoster());
  expect(remediesOf(advice.fixes)).toEqual(['reversed', 'logarithmic', 'partitioned', 'offset']);
  const clipping = advice.noHelp.find(({ pixels }) => pixels.atRisk === 0);
  expect(clipping?.changes[0].kind).toBe('near');
  expect(clipping?.reason).toMatch(/^clips [\d,]+ more pixels$/);
});

it.each([
  ['a clean yard', cases.cleanYard],
  ['an intersection', cases.crossingPanes],
])('%s has no cause and no fix, but look-alikes', (_, build) => {
  const advice = adviceFor(build());
  expect(advice).toMatchObject({ causes: [], fixes: [], noHelp: [], remains: [] });
  expect(advice.lookAlikes.map(({ name }) => name)).toEqual([
    'shadow acne',
    'lines on faces',
    'multisampling',
    'mediump shaders',
    'texture aliasing',
  ]);
});

it.runIf(existsSync(REAL_FILES)).each([
  ['near-too-small', 'near'],
  ['lucky-frame', 'near'],
  ['road-marking', 'offset'],
  ['crossing-panes', undefined],
])('the reference scene %s is first offered %s', async (name, remedy) => {
  expect(remediesOf(advise(await loadScene(`${REAL_FILES}/cases/${name}.json`)).fixes)[0]).toBe(remedy);
});

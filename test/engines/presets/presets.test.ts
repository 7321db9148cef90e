import { describe, expect, test } from 'vitest';
import { box, upright } from '../../support/models.js';
import { besidePreset, painted } from './engine.js';

/** A red sign, drawn first, before a green wall. Each is a share of the distance wide, and they stand at `at`. */
function sign(distance: number, gap: number, at = [0, 0, 0]) {
  const card = (share: number, z: number) => {
    const side = share * distance;
    return upright(-side / 2, -side / 2, z, side, side);
  };
  return [painted(1, card(0.2, gap), { translation: at }), painted(2, card(0.4, 0), { translation: at })];
}

const before = (distance: number) => ({ position: [0, 0, distance], target: [0, 0, 0] });

/** Far from the origin and seen at a slant, where float32 world coordinates are centimetres apart. */
const FAR_OUT = [300_000, 0, 300_000];
const farSign = sign(10, 0.012, FAR_OUT);
const farView = { position: [300_004, 1, 300_009], target: FAR_OUT };

function describeDefaults(draw: ReturnType<typeof besidePreset>): void {
  test("the preset has the engine's lens, depth test and bits, and the engine takes 4 samples", async () => {
    const { real, scene } = await draw(sign(10, 1), { ...before(10), multisample: true });
    expect(scene.camera).toMatchObject({ ...real.lens, fov: expect.closeTo(real.lens.fov, 9) });
    expect(scene.depth).toMatchObject({ compare: real.compare, format: `uint${real.bits}` });
    expect(real.samples).toBe(4);
  });
}

describe('CesiumJS', () => {
  const draw = besidePreset('cesium');
  describeDefaults(draw);

  const crate = (translation: number[], more = {}) => painted(3, box([0, 0, 0], [1, 2, 3]), { translation, ...more });
  const turned = { rotation: [0.5, 0.1, 0.7, 0.5], scale: [3, 1, 7] };
  const deep = [crate([0, 0, 6]), crate([0, 0, -5e9], { scale: [1e8, 1e8, 1e8] })];

  test.each([
    ['a sign on a wall', sign(2000, 0.001), before(2000), 1],
    [
      'turned and stretched parts',
      [crate([5, 0, -40], turned), crate([0, 1, 2])],
      { position: [9, 4, 30], target: [0, 1, 0] },
      1,
    ],
    [
      'parts behind and beside the view',
      [crate([0, 0, 0]), crate([0, 0, 50]), crate([90, 0, -70]), crate([0, 70, -90])],
      before(20),
      1,
    ],
    ['a part whose sphere alone is in view', [crate([0, 0, 0]), crate([70, 0, -100])], before(20), 1],
    ['a near part and one a billion times as far', deep, before(10), 2],
    ['the same without logarithmic depth', deep, { ...before(10), logarithmic: false }, 4],
  ])('the planes are those that it fits to %s', async (_, parts, view, slices) => {
    const strategy = 'logarithmic' in view ? 'partitioned' : undefined;
    const { real, planes } = await draw(parts, view, { strategy });
    expect(real.planes).toHaveLength(slices + 1);
    expect(planes.map((plane, at) => plane / real.planes[at])).toEqual(real.planes.map(() => expect.closeTo(1, 6)));
  });

  test('it draws a sign 2 mm before a wall at 2 km, which fixed planes would put at risk', async () => {
    const fitted = await draw(sign(2000, 0.002), before(2000));
    const fixed = await draw(sign(2000, 0.002), before(2000), { strategy: 'logarithmic:fit=false' });
    expect([fitted.wrong, fitted.pixels.atRisk]).toEqual([0, 0]);
    expect(fixed.pixels.atRisk).toBe(fitted.real.channels.filter((channel) => channel === 1).length);
  });

  test('it loses that sign once something near and something far are in view, as the preset foretells', async () => {
    const parts = [...sign(2000, 0.0005), crate([1, 0, 1994]), crate([-5e6, 0, -1e7], { scale: [1e5, 1e5, 1e5] })];
    const { wrong, missed } = await draw(parts, before(2000));
    expect([wrong > 100, missed]).toEqual([true, 0]);
  });

  test('far from the origin it stays clean, as the preset says', async () => {
    const { wrong, pixels } = await draw(farSign, farView);
    expect([wrong, pixels.atRisk, pixels.covered > 1000]).toEqual([0, 0, true]);
  });
});

describe('PlayCanvas', () => {
  const draw = besidePreset('playcanvas');
  describeDefaults(draw);

  test('at 300 m, where a step is 54 mm, it loses a gap of 5 mm and keeps one of 2 m', async () => {
    const aslant = { position: [20, 10, 300], target: [0, 0, 0] };
    const kept = await draw(sign(300, 2), aslant);
    // Ties go to the last drawn, so one of the two orders shows them.
    const lost = [await draw(sign(300, 0.005), aslant), await draw(sign(300, 0.005).reverse(), aslant)];
    expect([lost[0].wrong + lost[1].wrong > 100, lost[0].missed + lost[1].missed]).toEqual([true, 0]);
    expect([kept.wrong, kept.pixels.atRisk]).toEqual([0, 0]);
  });

  test('far from the origin it fights, which only a precomposed transform foretells', async () => {
    const [preset, separate] = [await draw(farSign, farView), await draw(farSign, farView, { transform: 'separate' })];
    expect(preset.wrong).toBeGreaterThan(100);
    expect([preset.missed, separate.pixels.atRisk]).toEqual([0, 0]);
  });
});

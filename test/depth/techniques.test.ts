import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createScene } from '../../src/formats/scene-file/create-scene.js';
import { imageOf } from '../../src/picture/views.js';
import { objectId } from '../../src/render/report/frame.js';
import { CLEAN, count, draw, FORMATS } from '../cases/draw.js';

const SIZE = [160, 90];
const AREA = 160 * 90;
const AHEAD = { position: [0, 0, 0], target: [0, 0, -1] };
const wallAt = (distance, more = {}) => ({
  shape: 'plane',
  size: 10 * Math.abs(distance),
  position: [0, 0, -distance],
  ...more,
});
const objectIds = (frame) => [...frame.ids].map((id) => objectId(frame, id));

describe('auto-bounds', () => {
  const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((at) => low + ((high - low) * at) / 1e6);
  const thing = fc.record({
    shape: fc.constantFrom('plane', 'box'),
    distance: between(-0.5, 5).map((power) => 10 ** power),
    across: between(-0.6, 0.6),
    size: between(0.1, 3),
    rotation: fc.oneof(fc.constant([0, 0, 0]), fc.tuple(between(-90, 90), between(-90, 90), between(-90, 90))),
  });
  const setup = fc.record({
    things: fc.array(thing, { minLength: 1, maxLength: 4 }),
    origin: fc.constantFrom(0, 0, 1000.3),
    orthographic: fc.boolean(),
    arithmetic: fc.constantFrom('float32', 'float32', 'float64'),
    transform: fc.constantFrom('separate', 'precomposed'),
    clipRange: fc.constantFrom('0..1', '-1..1'),
  });

  test.each(['uint8', ...FORMATS])('adds no clipped pixel in %s, and loses none to the cleared buffer', (format) => {
    const holds = fc.property(setup, ({ things, origin, orthographic, ...depth }) => {
      const file = {
        size: [64, 36],
        camera: {
          position: [origin, 0, origin],
          target: [origin, 0, origin - 1],
          far: 1e7,
          height: orthographic ? 50 : undefined,
        },
        depth: { ...depth, format },
        objects: things.map(({ shape, distance, across, size, rotation }) => ({
          shape,
          size: size * distance,
          rotation,
          position: [origin + across * distance, 0, origin - distance],
        })),
      };
      const open = count(file);
      const { ids, report } = draw(file, { strategy: 'auto-bounds' });
      expect(report.pixels.clipped).toBeLessThanOrEqual(open.clipped);
      expect(ids.filter(Boolean).length).toBe(report.pixels.covered);
    });
    fc.assert(holds, { seed: 1996, numRuns: 200 });
  });

  test.each(FORMATS)('draws a lone face-on wall in %s', (format) => {
    const frame = draw({ size: SIZE, camera: AHEAD, objects: [wallAt(7.3)] }, { strategy: 'auto-bounds', format });
    expect(objectIds(frame).filter(Boolean)).toHaveLength(AREA);
  });

  test("ignores what is outside the view or before the camera's near plane, and reaches past its far plane", () => {
    const speck = (position) => ({ shape: 'plane', size: 0.01, position });
    const objects = [
      speck([0, 0, -0.5]),
      speck([50, 0, -2]),
      speck([0, 0, 3]),
      speck([0, 0, -10]),
      wallAt(40),
      speck([900, 0, -90]),
    ];
    const { planes } = draw(
      { size: SIZE, camera: { ...AHEAD, near: 1, far: 20 }, objects },
      { strategy: 'auto-bounds' },
    ).report;
    expect(planes.near).toBeCloseTo(10, 2);
    expect(planes.far).toBeCloseTo(40, 2);
  });
});

describe('partitioned', () => {
  const ground = (more) => ({ shape: 'plane', size: 900, rotation: [-90, 0, 17], segments: 3, ...more });
  const camera = { position: [0.3, 5, 0], target: [2, 0, -9], up: [0.2, 1, 0], near: 0.1, far: 1000 };
  const strategy = { name: 'partitioned', ratio: 1.7 };

  test.each(FORMATS)('leaves no gap in ground that crosses every boundary, in %s', (format) => {
    const file = { size: [640, 360], camera, objects: [ground({})] };
    const whole = objectIds(draw(file, { strategy: 'reversed', format: 'float32' }));
    const frame = draw(file, { strategy, format });
    expect(frame.plan.passes).toHaveLength(18);
    expect(objectIds(frame).filter((id, pixel) => id !== whole[pixel])).toEqual([]);
    expect(frame.report.pixels).toMatchObject(CLEAN);
  });

  test('blends glass once at each pixel, across every boundary', () => {
    const file = { size: [640, 360], camera, objects: [ground({ color: '#fff', opacity: 0.5 })] };
    const whole = imageOf(draw(file), 'color').data;
    const sliced = imageOf(draw(file, { strategy }), 'color').data;
    expect(new Set(whole).size).toBeGreaterThan(4);
    expect(sliced.filter((byte, at) => byte !== whole[at])).toHaveLength(0);
  });

  test.each([9.999999, 10, 10.000001])('draws a wall at %d once, with a boundary at 10', (distance) => {
    const split = { strategy: { name: 'partitioned', splits: [10] }, format: 'uint16' };
    const file = (more) => ({ size: SIZE, camera: AHEAD, objects: [wallAt(distance, more)] });
    expect(objectIds(draw(file({}), split)).filter(Boolean)).toHaveLength(AREA);
    const once = imageOf(draw(file({ opacity: 0.5 })), 'color').data[0];
    expect(imageOf(draw(file({ opacity: 0.5 }), split), 'color').data[0]).toBe(once);
  });
});

describe('split-range', () => {
  const file = (range) => ({
    size: SIZE,
    camera: { ...AHEAD, near: 1, far: 1e5 },
    depth: { strategy: 'split-range' },
    objects: [wallAt(6000, { name: 'mountain' }), wallAt(7000, { name: 'aircraft', range })],
  });

  test('is clean while each object is in the part that its distance gives it', () => {
    expect(count(file(undefined))).toMatchObject(CLEAN);
  });

  test('shows a near object that stands behind a far one as inversions, and clips neither', () => {
    const { pixels, causes, pairs } = draw(file('near')).report;
    expect(pixels).toMatchObject({ wrong: AREA, clipped: 0 });
    expect(causes.inversion).toBe(AREA);
    expect(pairs).toMatchObject([{ front: 'mountain', back: 'aircraft' }]);
  });

  test('keeps near objects in the lower half of the codes and far ones in the upper', () => {
    const codeAt = (distance) => draw({ ...file(undefined), objects: [wallAt(distance)] }).depth[0] / 2 ** 24;
    expect(codeAt(4900)).toBeLessThan(0.5);
    expect(codeAt(5100)).toBeGreaterThan(0.5);
  });
});

test('linear-vertex moves an intersection to where distance, interpolated on screen, meets the wall', () => {
  // With a 90 degree view, the ramp runs from distance 2 at the left edge to 18 at the right.
  const ramp = { positions: [-2, -2, -2, 18, -18, -18, 18, 18, -18, -2, 2, -2], indices: [0, 1, 2, 0, 2, 3] };
  const file = { size: [200, 200], camera: { ...AHEAD, fov: 90 }, objects: [ramp, wallAt(10)] };
  const rampWidth = (strategy) => objectIds(draw(file, { strategy })).filter((id) => id === 1).length / 200;
  expect(rampWidth('linear')).toBe(Math.round((200 * (1 / 2 - 1 / 10)) / (1 / 2 - 1 / 18)));
  expect(rampWidth('linear-vertex')).toBe((200 * (10 - 2)) / (18 - 2));
  expect(draw(file, { strategy: 'linear-vertex' }).report.causes.inversion).toBeGreaterThanOrEqual(78 * 200);
  expect(count(file, { strategy: 'linear' })).toMatchObject(CLEAN);
});

test('an orthographic camera keeps size and spaces codes evenly, behind the eye too', () => {
  for (const distance of [-40, 10, 150]) {
    const objects = [{ shape: 'plane', size: 2, position: [0, 0, -distance] }];
    const frame = draw(
      { size: SIZE, camera: { ...AHEAD, height: 9, near: -100, far: 155 }, objects },
      { format: 'uint8' },
    );
    expect(frame.report.pixels.covered).toBe(20 * 20);
    expect(frame.depth[45 * 160 + 80]).toBe(distance + 100);
  }
});

describe('a collision sphere', () => {
  const inSphere = (radius, camera) => ({
    size: SIZE,
    camera: { ...AHEAD, ...camera },
    objects: [{ shape: 'sphere', radius, segments: 128 }],
  });

  test.each(['eye', 'near-plane'])(
    'with the pivot at the %s gives the largest near plane that clips nothing outside it',
    (pivot) => {
      // From the pivot's eye the sphere's rear is in view, so only the faces seen from inside count.
      const shell = (radius) => {
        const file = inSphere(radius, { collisionRadius: 1, pivot });
        return count({ ...file, objects: [{ ...file.objects[0], cull: 'front' }] });
      };
      expect(shell(1.005)).toMatchObject({ covered: AREA, clipped: 0 });
      expect(shell(0.95).clipped).toBeGreaterThan(0);
    },
  );

  test('with the pivot at the near plane moves the eye back by near', () => {
    const { camera } = createScene(inSphere(2, { collisionRadius: 1, pivot: 'near-plane' }));
    const near = 1 / (Math.tan(Math.PI / 6) * Math.hypot(1, 16 / 9));
    expect(camera.near).toBeCloseTo(near, 12);
    expect(camera.position[2]).toBeCloseTo(near, 12);
  });
});

test.each([0.25, 0.5, 0.75, 1.5])(
  'a wall %d of the way through the fade shows on that share of the pixels',
  (share) => {
    const objects = [wallAt(1 + 2 * share), wallAt(50)];
    const frame = draw({ size: [64, 64], camera: { ...AHEAD, near: 1, fade: 2 }, objects });
    expect(objectIds(frame).filter((id) => id === 1).length / 4096).toBeCloseTo(Math.min(share, 1), 2);
    expect(frame.report.pixels).toMatchObject({ ...CLEAN, covered: 4096 });
  },
);

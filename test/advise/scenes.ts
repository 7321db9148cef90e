// Scenes with known faults, for the advice tests.
import { seededRandom } from '../../src/geometry/math.js';
import type { SceneFile } from '../../src/scene/schema.js';

export type Entry = SceneFile['objects'][number];

/** A plane that faces the camera of `facing`. */
export const pane = (name: string, size: number, position: number[], more = {}) =>
  ({ name, shape: 'plane', size, position, ...more }) as Entry;

/** From the origin down -z. */
export function facing(objects: Entry[], { camera = {}, ...more }: { camera?: object; [key: string]: unknown } = {}) {
  return { size: [160, 90], camera: { position: [0, 0, 0], target: [0, 0, -1], ...camera }, objects, ...more };
}

const FAULTS = ['gap', 'coplanar', 'duplicate', 'back-to-back', 'offset'] as const;

/**
 * Up to three walls side by side at any scale, each with a fault of its own, under any depth settings.
 * `overlays` names, for each object that lies in a wall's very plane, that wall.
 */
export function randomFight(seed: number, size: [number, number] = [200, 120]) {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random();
  const pick = <Item>(...items: Item[]) => items[Math.floor(random() * items.length)];
  const distance = 10 ** between(0.5, 3.3);
  const origin = random() < 0.2 ? [between(-2e3, 2e3) * distance, 0, between(-2e3, 2e3) * distance] : [0, 0, 0];
  const at = (x: number, y: number, z: number) => [origin[0] + x * distance, y * distance, origin[2] + z * distance];
  const objects: Entry[] = [];
  const overlays = new Map<string, string>();
  for (const column of [0, -1, 1].slice(0, pick(1, 2, 3))) {
    const turn = pick(0, between(-40, 40));
    const off = (gap: number) =>
      at(0.6 * column + gap * Math.sin((turn * Math.PI) / 180), 0, gap * Math.cos((turn * Math.PI) / 180) - 1);
    const [wall, other] = [`wall ${column}`, `other ${column}`];
    const add = (name: string, side: number, gap: number, more = {}) =>
      objects.push(pane(name, side * distance, off(gap), { rotation: [0, turn, 0], segments: pick(1, 3), ...more }));
    add(wall, 0.4, 0);
    const fault = pick(...FAULTS);
    if (fault === 'gap') add(other, 0.2, 10 ** between(-5, -2.5));
    if (fault === 'coplanar') add(other, 0.2, 0, pick({}, { opacity: 0.5 }));
    if (fault === 'duplicate') add(other, 0.4, 0);
    if (fault === 'back-to-back') add(other, 0.4, 0, { rotation: [0, turn + 180, 0] });
    if (fault === 'offset') add(other, 0.2, -0.02, { polygonOffset: { units: -20000 } });
    if (fault !== 'gap' && fault !== 'offset') overlays.set(other, wall);
  }
  if (random() < 0.4)
    objects.push({ name: 'hand', shape: 'box', size: 0.002 * distance, position: at(0.003, -0.004, -0.01) } as Entry);
  if (random() < 0.4) objects.push(pane('backdrop', 3 * distance, at(0, 0, -1.6)));
  if (random() < 0.4) {
    objects.push(pane('ground', 20 * distance, at(0, -0.3, 0), { rotation: [-90, 0, 0] }));
    objects.push({ name: 'cellar', shape: 'box', size: 0.1 * distance, position: at(0, -0.4, -0.9) } as Entry);
  }
  if (random() < 0.5) objects.reverse();

  const orthographic = random() < 0.15;
  const near = distance * 10 ** between(-5, -2.5);
  const lens = orthographic
    ? { height: 1.2 * distance, near: -1e3 * distance, far: 1e5 * distance }
    : { near, far: 4 * distance };
  const depth = {
    format: pick('uint16', 'uint24', 'uint24', 'float32'),
    strategy: {
      name: orthographic
        ? 'standard'
        : pick('standard', 'standard', 'standard', 'reversed', 'logarithmic', 'logarithmic-vertex'),
    },
    compare: pick('less', 'less-equal'),
    clipRange: pick('0..1', '-1..1'),
    transform: pick('separate', 'precomposed'),
  };
  const camera = { position: at(0, 0, 0), target: at(0, 0, -1), ...lens };
  const cameras = pick(undefined, undefined, [{ name: 'aside', position: at(0.3, 0.2, 0.1) }]);
  return { file: { size, camera, ...(cameras && { cameras }), depth, objects } as SceneFile, overlays };
}

/** A square of tiles, each of which overlaps its eight neighbours, seen from above. */
export function tiles(side: number, shape: 'plane' | 'box') {
  const objects = Array.from({ length: side * side }, (_, at) => ({
    name: `tile ${at}`,
    shape,
    position: [0.8 * (at % side), 0, 0.8 * Math.floor(at / side)],
    rotation: [-90, 0, 0],
  }));
  return { size: [320, 180], objects };
}

/** Rolling ground, cut into cells. */
export function hills(name: string, [width, depth]: number[], [across, along]: number[], more = {}) {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let row = 0; row <= along; row++) {
    for (let column = 0; column <= across; column++) {
      const [x, z] = [width * (column / across - 0.5), depth * (row / along - 0.5)];
      const at = positions.push(x, 2 * Math.sin(x / 9) + 1.5 * Math.cos(z / 11), z) / 3 - 1;
      if (row < along && column < across)
        indices.push(at, at + across + 1, at + 1, at + 1, at + across + 1, at + across + 2);
    }
  }
  return { name, positions, indices, ...more } as Entry;
}

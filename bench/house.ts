import { seededRandom } from '../src/geometry/math.js';
import type { SceneFile } from '../src/scene/schema.js';

type Vec3 = [number, number, number];

/** A house of about 12 by 8 m and three storeys, with furnished rooms behind blended windows, seen from the garden. */
export function house(seed: number): SceneFile {
  const random = seededRandom(seed);
  const about = (value: number): number => value * (0.9 + 0.2 * random());
  const color = (): string =>
    `#${Math.floor(0x1000000 * (1 + random()))
      .toString(16)
      .slice(1)}`;
  const [width, depth, storey, bays] = [about(12), about(8), about(3), 5];
  const [plaster, wood] = [color(), color()];
  const box = (position: Vec3, size: Vec3, paint: string, opacity?: number) =>
    ({ shape: 'box', position, size, color: paint, cull: 'back', ...(opacity && { opacity }) }) as const;

  const [solids, panes] = [[box([0, -0.1, 0], [80, 0.2, 80], color())], [] as ReturnType<typeof box>[]];
  for (let level = 0; level <= 3; level++) {
    const floor = level * storey;
    solids.push(box([0, floor + 0.2, 0], [width, 0.4, depth], wood));
    if (level === 3) break;
    const middle = floor + storey / 2 + 0.2;
    for (const side of [-1, 1]) {
      for (let bay = 0; bay <= bays; bay++) {
        const x = (width - 0.3) * (bay / bays - 0.5);
        solids.push(box([x, middle, side * (depth / 2 - 0.15)], [0.3, storey, 0.3], plaster));
        if (bay === bays) continue;
        const centre = x + (width - 0.3) / bays / 2;
        panes.push(
          box([centre, middle, side * (depth / 2 - 0.1)], [width / bays, storey - 0.3, 0.02], '#a8d0e8', about(0.3)),
        );
        solids.push(box([centre, floor + 0.8, side * about(depth / 4)], [about(1), about(0.8), about(1)], color()));
      }
      panes.push(box([side * (width / 2 - 0.1), middle, 0], [0.02, storey - 0.3, depth - 0.4], '#a8d0e8', about(0.3)));
    }
  }
  const camera = {
    position: [about(8), about(4), about(12)] as Vec3,
    target: [0, 4.5, 0] as Vec3,
    near: 0.1,
    far: 2000,
  };
  return { version: 1, size: [1920, 1080], camera, objects: [...solids, ...panes] };
}

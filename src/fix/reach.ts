import { createScene } from '../formats/scene-file/create-scene.js';
import type { Renderer } from '../render/pipeline/renderer.js';

/** Returns a function that says from how many metres a lift holds, seen square on with 24 bits and near 0.1. It draws to find out. */
export function reachFinder(renderer: Renderer): (metres: number) => number {
  const holds = (lift: number, distance: number): boolean => {
    const scene = createScene({
      size: [8, 8],
      depth: { engine: 'three' },
      camera: { position: [0, 0, distance], target: [0, 0, 0], near: 0.1, far: Math.max(2000, 2 * distance) },
      objects: [0, lift].map((z) => ({ shape: 'plane', size: distance / 2, position: [0, 0, z] })),
    });
    return renderer.analyse(scene).report.pixels.atRisk === 0;
  };
  const known = new Map<number, number>();
  return (gap) => {
    const lift = Number(gap.toPrecision(2));
    let [near, far] = [0.1, 1e5];
    while (!known.has(lift) && far > 1.02 * near) {
      const middle = Math.sqrt(near * far);
      if (holds(lift, middle)) near = middle;
      else far = middle;
    }
    if (!known.has(lift)) known.set(lift, Number((0.95 * near).toPrecision(2)));
    return known.get(lift) as number;
  };
}

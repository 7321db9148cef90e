import { createScene } from '../src/index.js';
import type { KernelName } from '../src/render/kernel/kernel.js';
import { timeKernel } from './compare.js';

const LAYERS = 256;
const SIDE = 256;

/** Nanoseconds a fragment when every one passes the depth test: full-screen triangles, from back to front. */
export function innerLoop(kernel: KernelName, frames: number): number {
  const positions = Array.from({ length: LAYERS }, (_, layer) => {
    const distance = 2 + LAYERS - layer;
    return [-1, -1, -1, 4, -1, -1, -1, 4, -1].map((value) => value * distance);
  });
  const camera = { position: [0, 0, 0], target: [0, 0, -1], near: 1 };
  const scene = createScene({ size: [SIDE, SIDE], camera, objects: [{ positions: positions.flat() }] });
  return (1e6 * timeKernel(scene, kernel, 1, frames).rasterMs) / (LAYERS * SIDE * SIDE);
}

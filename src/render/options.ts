import { choice, wholeNumber } from '../options/kinds.js';
import { grouped, type OptionsOf, option } from '../options/table.js';
import type { KernelName } from './kernel/kernel.js';

const KERNELS: KernelName[] = ['simd', 'typescript'];

export const SPEED_OPTIONS = grouped('Speed options, which change no result:', {
  threads: option(wholeNumber('count', 1, 64), 'threads to use (default: as many as repay their start)'),
  /** Where `simd` cannot run, the TypeScript kernel takes over. */
  kernel: option(choice('name', KERNELS), 'the raster kernel', { default: 'simd' }),
});
export type SpeedOptions = OptionsOf<typeof SPEED_OPTIONS>;

export const MOST_FRAMES = 1000;
export const frameCount = wholeNumber('count', 2, MOST_FRAMES);

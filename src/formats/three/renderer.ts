// The settings of a three.js renderer that change what its depth buffer does.

import type { Camera } from 'three';
import { ZFightError } from '../../errors.js';
import { unchecked } from '../../options/kinds.js';
import type { OptionsOf } from '../../options/table.js';
import type { CameraEntry, DepthEntry } from '../../scene/schema.js';
import { WEBGPU_COORDINATES } from './camera.js';
import type { Sorting } from './render-list.js';

const DEPTH_FLAGS = { logarithmicDepthBuffer: unchecked<boolean>(), reversedDepthBuffer: unchecked<boolean>() };
type DepthFlags = OptionsOf<typeof DEPTH_FLAGS>;

/** A WebGLRenderer or a WebGPURenderer. */
export interface ThreeRenderer {
  domElement: { width: number; height: number };
  sortObjects: boolean;
}

export const RENDERER_OPTIONS = {
  ...DEPTH_FLAGS,
  /** Gives the size, and the renderer's settings that are not stated beside it. */
  renderer: unchecked<ThreeRenderer>(),
  /** True by default. */
  sortObjects: unchecked<boolean>(),
};
export type ThreeRendererOptions = OptionsOf<typeof RENDERER_OPTIONS>;

/** r170 spells the reversed flag without its d. */
interface RendererState extends ThreeRenderer, DepthFlags {
  capabilities?: DepthFlags & { reverseDepthBuffer?: boolean };
  isWebGPURenderer?: boolean;
  clippingPlanes?: unknown[];
}

export interface Settings extends Sorting, DepthFlags {
  renderer?: ThreeRenderer;
  size?: number[];
  warnings: string[];
}

export function rendererSettingsOf(options: ThreeRendererOptions, camera: Camera): Settings {
  const renderer: RendererState | undefined = options.renderer;
  if (renderer !== undefined && !renderer?.domElement) {
    throw new ZFightError('"renderer" must be a three.js WebGLRenderer or WebGPURenderer. Pass one, or leave it out.');
  }
  const flags: RendererState['capabilities'] = renderer?.isWebGPURenderer ? renderer : renderer?.capabilities;
  const isClipped = Boolean(renderer?.clippingPlanes?.length);
  return {
    renderer,
    sortObjects: options.sortObjects ?? renderer?.sortObjects ?? true,
    isWebGpuRenderer: renderer?.isWebGPURenderer ?? camera?.coordinateSystem === WEBGPU_COORDINATES,
    logarithmicDepthBuffer: options.logarithmicDepthBuffer ?? flags?.logarithmicDepthBuffer,
    reversedDepthBuffer:
      options.reversedDepthBuffer ?? flags?.reversedDepthBuffer ?? flags?.reverseDepthBuffer ?? camera?.reversedDepth,
    size: renderer && [renderer.domElement.width, renderer.domElement.height],
    warnings: isClipped ? ["every object is checked whole, without the renderer's clipping planes."] : [],
  };
}

/** As in three.js, reversed depth wins over logarithmic, which an orthographic camera ignores. */
function strategyOf(settings: Settings, { near = 1, height }: CameraEntry): DepthEntry['strategy'] {
  if (settings.reversedDepthBuffer) return { name: 'reversed' };
  if (!settings.logarithmicDepthBuffer || height !== undefined) return { name: 'standard' };
  // WebGPURenderer writes log(w / near) / log(far / near).
  return { name: 'logarithmic', ...(settings.isWebGpuRenderer && { c: 1 / near, fromNear: true }) };
}

export function depthOf(settings: Settings, camera: Camera, lens: CameraEntry = {}): DepthEntry {
  return {
    engine: 'three',
    strategy: strategyOf(settings, lens),
    ...(settings.reversedDepthBuffer && settings.isWebGpuRenderer && { format: 'float32' }),
    ...(camera.coordinateSystem === WEBGPU_COORDINATES && { clipRange: '0..1' }),
  };
}

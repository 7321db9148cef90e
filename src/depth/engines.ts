import { atanDegrees, tanDegrees } from '../geometry/math.js';
import type { EngineName } from '../scene/engine-names.js';
import type { DepthSettings } from '../scene/stage.js';

type EngineDepth = Pick<DepthSettings, 'format' | 'strategy' | 'compare' | 'clipRange' | 'transform'>;

export interface EngineDefaults {
  camera: { near: number; far: number; fov: number };
  depth: Partial<DepthSettings>;
}

/** How an engine draws when its user changes nothing. */
export interface Engine extends EngineDefaults {
  title: string;
  depth: EngineDepth;
  /** The angle in `camera.fov` spans the wider axis of the view, and not its height. */
  fovOnWiderAxis?: boolean;
  /** What else changes when the user picks a strategy, by its name. */
  withStrategy?: Record<string, Partial<EngineDepth>>;
}

const WEBGL = { format: 'uint24', strategy: { name: 'standard' }, compare: 'less-equal', clipRange: '-1..1' } as const;
const REVERSED = {
  format: 'float32',
  strategy: { name: 'reversed' },
  compare: 'less-equal',
  clipRange: '0..1',
} as const;

export const ENGINES: Readonly<Record<EngineName, Engine>> = {
  three: {
    title: 'three.js',
    camera: { near: 0.1, far: 2000, fov: 50 },
    depth: { ...WEBGL, transform: 'separate' },
    withStrategy: { reversed: { clipRange: '0..1' } },
  },
  babylon: {
    title: 'Babylon.js',
    camera: { near: 1, far: 10000, fov: (0.8 * 180) / Math.PI },
    depth: { ...WEBGL, transform: 'precomposed' },
  },
  playcanvas: {
    title: 'PlayCanvas',
    camera: { near: 0.1, far: 1000, fov: 45 },
    depth: { ...WEBGL, transform: 'precomposed' },
  },
  cesium: {
    title: 'CesiumJS',
    camera: { near: 0.1, far: 1e10, fov: 60 },
    fovOnWiderAxis: true,
    depth: { ...WEBGL, strategy: { name: 'logarithmic', fromNear: true, fit: true }, transform: 'separate' },
    withStrategy: { partitioned: { strategy: { name: 'partitioned', fit: true } } },
  },
  godot: {
    title: 'Godot',
    camera: { near: 0.05, far: 4000, fov: 75 },
    // Its shader applies the projection apart, but composes model and view in float32, which rounds more.
    depth: { ...REVERSED, transform: 'separate' },
  },
  'godot-compatibility': {
    title: 'Godot (Compatibility)',
    camera: { near: 0.05, far: 4000, fov: 75 },
    // It reverses depth without clip control, so it gains almost nothing by that.
    depth: { ...WEBGL, strategy: { name: 'reversed' }, transform: 'separate' },
  },
  unity: {
    title: 'Unity',
    camera: { near: 0.3, far: 1000, fov: 60 },
    depth: { ...REVERSED, transform: 'precomposed' },
  },
  bevy: {
    title: 'Bevy',
    camera: { near: 0.1, far: Infinity, fov: 45 },
    depth: { ...REVERSED, transform: 'precomposed' },
  },
};

/**
 * What an engine gives for keys that a scene leaves out. `fov` is vertical. `depth.strategy` is the stated strategy,
 * with the options that this engine uses for it, so stated options go on top of it.
 */
export function engineDefaults(name: EngineName, statedStrategy: string | undefined, aspect: number): EngineDefaults {
  const { camera, depth, fovOnWiderAxis, withStrategy } = ENGINES[name];
  const chosen = statedStrategy?.toLowerCase() ?? depth.strategy.name;
  const strategy = chosen === depth.strategy.name ? { ...depth.strategy } : { name: chosen };
  const fov = fovOnWiderAxis && aspect > 1 ? 2 * atanDegrees(tanDegrees(camera.fov / 2) / aspect) : camera.fov;
  return { camera: { ...camera, fov }, depth: { ...depth, strategy, ...withStrategy?.[chosen] } };
}

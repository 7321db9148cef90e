import type { Matrix } from '../geometry/transform.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Cull, GltfOrigin, Material, Mesh } from './model.js';
import type { DepthEntry } from './schema.js';

/** Negative values pull a surface towards the eye, under every strategy. A `clamp` of 0 is no clamp. */
export interface PolygonOffset {
  factor: number;
  units: number;
  clamp: number;
}

export const NO_OFFSET: PolygonOffset = { factor: 0, units: 0, clamp: 0 };

export const isOffset = ({ factor, units }: PolygonOffset): boolean => factor !== 0 || units !== 0;

export const isSameOffset = (a: PolygonOffset, b: PolygonOffset): boolean =>
  a.factor === b.factor && a.units === b.units && a.clamp === b.clamp;

/** One draw call. */
export interface SceneObject {
  /** Unique within the scene. */
  name: string;
  /** For a part of a model: node names from the root down, joined by `/`. */
  path?: string;
  origin?: GltfOrigin;
  /** The path of the highest joint that it hangs from. */
  joint?: string;
  mesh: Mesh;
  /** From the mesh's space to the world. */
  matrix: Matrix;
  material: Material;
  cull: Cull;
  polygonOffset: PolygonOffset;
  /** As in OpenGL, an object that skips the test writes no depth either. */
  depthTest: boolean;
  depthWrite: boolean;
  /** The part of the buffer that `split-range` gives it. Left out, its distance decides. */
  range?: 'near' | 'far';
  /** Where the scene file states it: the index in `objects`, and for a model the name of the part. */
  source: { entry: number; part?: string };
}

/** All of a draw call but its name and place. Instances share it. */
export type DrawState = Pick<SceneObject, 'mesh' | 'material' | 'cull' | 'polygonOffset' | 'depthTest' | 'depthWrite'>;

export function writesDepth({ depthTest, depthWrite }: DrawState): boolean {
  return depthTest && depthWrite;
}

const PAIR_BASE = 0x4000000;

/** A key for an unordered pair of objects. */
export function pairKey(a: number, b: number): number {
  return Math.min(a, b) * PAIR_BASE + Math.max(a, b);
}

/** The lesser comes first. */
export const pairOfKey = (key: number): [number, number] => [Math.floor(key / PAIR_BASE), key % PAIR_BASE];

/** A camera with every default, preset and pivot applied. */
export interface Camera {
  position: Vec3;
  target: Vec3;
  up: Vec3;
  /** Vertical, in degrees. Unused when `height` is set. */
  fov: number;
  /** Makes the camera orthographic: the height of the view in scene units. */
  height?: number;
  near: number;
  /** May be `Infinity`, unless the camera is orthographic. */
  far: number;
  /** Surfaces dither away over this distance beyond the near plane. 0 is off. */
  fade: number;
}

/** The depth buffer and the arithmetic that fills it. */
export type DepthSettings = Required<Omit<DepthEntry, 'engine'>>;

/** What stands before the camera, and how it is drawn. Treat it as immutable: renderers cache by identity. */
export interface Stage {
  size: [number, number];
  camera: Camera;
  depth: DepthSettings;
  /** In draw order. */
  objects: readonly SceneObject[];
  /** Pairs of indices into `objects` whose fights are accepted, and left out of every count. */
  ignored: readonly (readonly [number, number])[];
  /** The colour behind everything, as sRGB bytes. */
  background: Vec3;
}

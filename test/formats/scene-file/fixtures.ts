import { placementMatrix } from '../../../src/geometry/transform.js';

export const BOX = [{ shape: 'box' }];

/** Every key of the format, in its plain spelling. */
export const FULL_SCENE = {
  $schema: 'scene.schema.json',
  version: 1,
  description: 'Façade',
  size: [64, 36],
  background: '#123',
  camera: { position: [0, 1, 5], target: [0, 0, 0], up: [0, 1, 0], fov: 50, near: 0.5, far: 'infinity', fade: true },
  cameras: { door: { collisionRadius: 0.25, pivot: 'near-plane' }, plan: { from: [0, 1, 0], height: 9, far: 50 } },
  path: { frames: 3, keys: [{ position: [0, 1, 5] }, { position: [4, 1, 5] }] },
  depth: {
    engine: 'three',
    format: 'd16',
    strategy: { name: 'partitioned', splits: [2, 20] },
    compare: 'less-equal',
    clipRange: '-1..1',
    arithmetic: 'float64',
    transform: 'precomposed',
    subpixelBits: 4,
    guardBand: false,
  },
  objects: [
    { name: 'café', positions: [0, 0, 0, 1.5, 0, 0, 0, 1, 0], indices: [0, 1, 2], colors: [1, 0, 0, 0, 1, 0, 0, 0, 1] },
    {
      name: 'sign',
      shape: 'plane',
      size: [2, 1],
      position: [0, 0, -4.999],
      rotation: [0, 30, 0],
      scale: [1, 2, 1],
      cull: 'back',
      polygonOffset: { factor: -1, units: -1, clamp: 0 },
      color: '#cc3333',
    },
    { shape: 'sphere', radius: 2, segments: [8, 4], opacity: 0.5, depthWrite: true, depthTest: false, range: 'far' },
    { shape: 'terrain', size: [9, 9], height: 1, seed: 3, subdivisions: 4, hidden: true },
    { model: 'models/house.glb', name: 'house', up: 'z', scale: 2, parts: { roof: { move: [0, 1, 0] } } },
  ],
  ignore: [['sign', 'house/*']],
  expect: { maxVisible: 0, minAtRisk: '0.5%' },
};

function part(name, alphaMode) {
  return {
    name,
    path: `root/${name}`,
    mesh: { positions: Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), indices: Uint32Array.of(0, 1, 2) },
    matrix: placementMatrix({ position: [0, 0, 1] }),
    material: { color: [0.5, 0.5, 0.5, 1], alphaMode, alphaCutoff: 0.5 },
    cull: 'back',
  };
}

export const HOUSE = {
  parts: [part('window', 'blend'), part('wall', 'opaque'), part('roof', 'opaque')],
  cameras: [
    { name: 'Porch', position: [0, 0, 3], target: [0, 0, 2], up: [0, 1, 0], fov: 40, near: 0.25, far: Infinity },
  ],
  warnings: ['an image is missing'],
};

export const models = new Map([['models/house.glb', HOUSE]]);
export const house = (settings = {}) => ({ model: 'models/house.glb', ...settings });

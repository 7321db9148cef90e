import type { Matrix } from '../geometry/transform.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Omission } from './omission.js';
import type { SceneFile } from './schema.js';
import type { InEngine } from './schema-in-engine.js';

/** Triangles in their own space. Many objects may share one mesh, so nothing changes it once it is made. */
export interface Mesh {
  /** x, y, z for each vertex, all finite. Float64 keeps typed numbers unrounded for the exact picture. */
  positions: Float32Array | Float64Array;
  /** Three vertex numbers a triangle, all in range. */
  indices: Uint32Array;
  /** u, v for each vertex, after any texture transform. (0, 0) is the image's top left. */
  uvs?: Float32Array;
  /** Linear red, green, blue and alpha for each vertex. */
  colors?: Float32Array;
  /** The file's normal for each vertex, of any length. */
  normals?: Float32Array;
  /** As `uvs`, for the textures that name a `uvSet`. */
  uvSets?: Record<string, Float32Array>;
  /** Each triangle's number in its file, or its line in an OBJ. Left out, that is its number here. */
  faces?: Uint32Array;
  /** The step of the grid that quantised positions lie on. */
  grid?: number;
  /** For positions that came out of a shader: the size of the coordinates that it rounded on the way. */
  computedAt?: number;
}

export type Wrap = 'repeat' | 'clamp' | 'mirror';

/** Rows from the top, four bytes a pixel: sRGB red, green and blue, then alpha. */
export interface Image {
  width: number;
  height: number;
  data: Uint8Array;
}

export interface Texture {
  image: Image;
  wrapU: Wrap;
  wrapV: Wrap;
  filter: 'linear' | 'nearest';
  /** Which of a mesh's `uvSets` lays it out. Left out, its `uvs` do. */
  uvSet?: string;
}

/** A texture that was not decoded, or is no colour. Only where it is laid is known. */
export interface UnreadTexture {
  uvSet: string;
  repeats: boolean;
}

/** Pixels of a picture, from its top left. */
export interface Rectangle {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** What a page's own fragment shader made of one draw, in the pixels of the captured frame. */
export interface Imprint {
  /** From the mesh's space to a pixel's x and y times w, the distance, and w. */
  matrix: Matrix;
  size: [number, number];
  /** Its place in the frame's draw order. */
  order: number;
  /** At each pixel, what is nearer than this was discarded. In the rest of the frame, all was. */
  mask?: Rectangle & { nearest: Float32Array };
  /** For each pixel, in rising order: the least and then the greatest sRGB and opacity among its nearest fragments. */
  samples?: { pixels: Uint32Array; colors: Uint8Array };
}

export interface Material {
  name?: string;
  /** Linear red, green, blue and alpha. The texture and the vertex colours multiply it. */
  color: [number, number, number, number];
  texture?: Texture;
  /** Multiplies the colour too, by coordinates of its own. Its texels are white, so only their alpha tells. */
  alphaTexture?: Texture;
  /** `mask` drops texels whose alpha is under `alphaCutoff`. `blend` lets what is behind show through. */
  alphaMode: 'opaque' | 'mask' | 'blend';
  alphaCutoff: number;
  /** Linear red, green and blue that it gives off. Its texture multiplies it. */
  emissive?: Vec3;
  emissiveTexture?: Texture;
  /** All other values that change its look, and which image each unread texture has, as a text to compare. */
  finish?: string;
  /** In the order in which `finish` names them. */
  unread?: UnreadTexture[];
  /** Light passes through it, though it is not blended. */
  transmissive?: boolean;
  /** Its alpha is in an image that was not decoded, or an animation or a behaviour can clear it. */
  mayShowThrough?: boolean;
  /** For a variant: which faces it does not draw. */
  cull?: Cull;
  /** What takes its place in each named variant of the model. */
  variants?: Record<string, Material>;
  /** Decides in place of all the above what is cut away, and what looks alike. */
  imprint?: Imprint;
}

/** Where a glTF file states a part, by index. */
export interface GltfOrigin {
  node: number;
  mesh: number;
  primitive: number;
  /** Under EXT_mesh_gpu_instancing. */
  instance?: number;
}

/** What code in an engine must know of the glTF node that draws a part. */
export interface GltfNode {
  /** Just as the file has it. */
  name?: string;
  /** No other node of the file has its name. */
  isUnique: boolean;
  hasChildren: boolean;
  isSkinned: boolean;
  /** Lines and points count too. */
  primitives: number;
}

/** Which faces are not drawn. Front faces are counter-clockwise, or clockwise under a mirroring matrix. */
export type Cull = 'none' | 'back' | 'front';

/** One primitive of one node of a model. */
export interface ModelPart {
  /** Unique within the model. */
  name: string;
  /** Node names from the root down, joined by `/`. */
  path?: string;
  origin?: GltfOrigin;
  /** The path of the highest joint that it hangs from. */
  joint?: string;
  node?: GltfNode;
  inEngine?: InEngine;
  mesh: Mesh;
  /** From the mesh's space to the model's. */
  matrix: Matrix;
  material: Material;
  cull: Cull;
}

/** A camera stored in a model, in the model's space. It has `fov` (vertical, degrees) or `height`. */
export interface ModelCamera {
  name: string;
  position: Vec3;
  target: Vec3;
  up: Vec3;
  fov?: number;
  height?: number;
  near: number;
  far: number;
}

/** What an importer makes of a file. Plain data, so that it can be sent to a worker. */
export interface Model {
  parts: ModelPart[];
  cameras: ModelCamera[];
  warnings: string[];
  /** What the file holds that its parts lack. */
  omissions?: Omission[];
  /** What the numbers in its meshes' `faces` count, if not faces. */
  faceNoun?: string;
  /** For a capture: the scene that it was drawn as, whose one entry is this model. */
  sceneFile?: SceneFile;
}

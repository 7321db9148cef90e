import { sumOf } from '../lists.js';
import { counted } from '../words.js';

/** The most that zfight accepts. Input past a limit is refused before memory is set aside for it. */
export const LIMITS = {
  /** Pixels along one side of a rendered image. */
  imageSide: 16_384,
  /** Pixels in a rendered image: 8192 x 8192. */
  pixels: 64 * 1024 * 1024,
  /** Triangles in a scene, after instancing and subdivision. */
  triangles: 50_000_000,
  /** Vertices in a model: three for each triangle, where none is shared. */
  vertices: 150_000_000,
  /** Objects in a scene. Each primitive of each node or instance of a model is one. */
  objects: 1_000_000,
  /** Bytes in one file. */
  fileBytes: 2_000_000_000,
  /** Bytes that a glTF model's buffers take once read and unpacked. */
  unpackedBytes: 6_000_000_000,
  /** Bytes in a scene file: too few for its inline meshes to pass the limit on triangles. */
  sceneBytes: 250_000_000,
  /** Bytes of a glTF model's JSON. An engine's longest string is little more. */
  jsonBytes: 500_000_000,
  /** Bytes that a capture's arrays may unpack to: so many, and so many more for each byte of the file. */
  capture: { bytes: 200_000_000, ratio: 50 },
  /** Texels along one side of a texture. */
  textureSide: 16_384,
  /** Texels in all the textures of a model: two of the largest size, or 32 of 4096 x 4096. */
  texels: 512 * 1024 * 1024,
  /** Levels of brackets in a scene file, and of nodes in a model. */
  nesting: 1000,
} as const;

/** How large a scene some work can take. */
export interface SizeLimits extends Record<'triangles' | 'objects', number> {
  /** Follows a limit in a message. */
  of?: string;
}

/** A scan holds every triangle where it is placed, in about 200 bytes. */
export const SCAN_LIMITS: SizeLimits = {
  triangles: 20_000_000,
  objects: LIMITS.objects,
  of: ' that scan and fix take',
};

/** Those to load a scene with that is to be scanned. What `ignore` leaves can only be counted once it is built. */
export const scanLimits = (ignore: readonly string[] = []): SizeLimits => (ignore.length > 0 ? LIMITS : SCAN_LIMITS);

export const overLimit = (what: string, count: number, limit: number, of = ''): string =>
  `${counted(count, what, what)}, over the limit of ${counted(limit, what, what)}${of}`;

/** If these objects are too much to scan: what they have, and what to do. */
export function scanExcess(objects: readonly { mesh: { indices: ArrayLike<number> } }[]): string | undefined {
  const counts = { triangles: sumOf(objects, ({ mesh }) => mesh.indices.length / 3), objects: objects.length };
  const what = (['triangles', 'objects'] as const).find((own) => counts[own] > SCAN_LIMITS[own]);
  return (
    what &&
    `has ${overLimit(what, counts[what], SCAN_LIMITS[what], SCAN_LIMITS.of)}. Export it in parts, or leave some out with --ignore.`
  );
}

// Where a material has holes, and whether what is behind it shows through.

import { clamp } from '../../geometry/math.js';
import type { MeshEntry } from '../../scene/schema.js';
import { type AnyMaterial, hasOwnAlpha, transmits } from './shaders.js';
import type { TextureSlot } from './textures.js';

type Coverage = Pick<MeshEntry, 'opacity' | 'alphaMode' | 'alphaCutoff' | 'transmissive'>;

const NO_BLENDING = 0;
const NORMAL_BLENDING = 1;
/** Through alpha this high, no colour changes by enough to be `visible`. */
const SOLID_BYTE = 251;
/** A cut-out with soft edges still hides what is behind it. One with more than this share of soft texels does not. */
const SOFT_SHARE = 0.25;

const sum = (counts: Uint32Array): number => counts.reduce((total, count) => total + count, 0);

function isSoft(alphas: Uint32Array, cutoff: number): boolean {
  const kept = Math.max(Math.ceil(255 * cutoff), 1);
  return sum(alphas.subarray(kept, SOLID_BYTE)) > SOFT_SHARE * sum(alphas.subarray(kept));
}

export const alphaSlots = (slots: TextureSlot[]): TextureSlot[] =>
  slots.filter(({ use }) => use === 'color' || use === 'alpha');

/** `opacity` is all that is the same over the mesh, and `vertexAlpha` the least of its vertices'. */
export function coverageOf(
  material: AnyMaterial,
  slots: TextureSlot[],
  opacity: number,
  vertexAlpha: number,
): Coverage {
  const { blending, alphaTest } = material;
  // Such blending applies whether or not the material is transparent, and keeps what is behind at any alpha.
  const mixes = blending !== NO_BLENDING && blending !== NORMAL_BLENDING;
  const dithers = material.alphaHash || (material.alphaToCoverage && alphaTest === 0);
  const fades = mixes || dithers || (material.transparent && blending === NORMAL_BLENDING);

  const patterns = alphaSlots(slots).flatMap(({ alphas }) => (alphas ? [alphas] : []));
  const isUnknown = hasOwnAlpha(material) || patterns.length < alphaSlots(slots).length;
  const least = patterns.reduce((alpha, counts) => (alpha * counts.findIndex(Boolean)) / 255, vertexAlpha);
  const passesLight = mixes || transmits(material) || (fades && isUnknown);
  const cutoff = clamp(Math.max(alphaTest, dithers ? 1 / 255 : 0) / opacity || 0, 0, 1);
  const isVeil = fades && (opacity < 1 || vertexAlpha < 1 || patterns.some((alphas) => isSoft(alphas, cutoff)));

  // A surface is cut or blended, not both. Its holes matter more only where it writes depth.
  if (least < cutoff && (!isVeil || (material.depthWrite && material.depthTest))) {
    return { alphaMode: 'mask', alphaCutoff: cutoff, ...((passesLight || isVeil) && { transmissive: true }) };
  }
  return {
    ...(fades && opacity < 1 && { opacity: Math.max(opacity, 0) }),
    ...(fades && least < 1 && { alphaMode: 'blend' }),
    ...(passesLight && { transmissive: true }),
  };
}

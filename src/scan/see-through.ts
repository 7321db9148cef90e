// Whether something behind a face could show through a part of it, in any state. A mask that hides nothing is opaque.

import { type Polygon, pointsOf } from '../geometry/polygon.js';
import { coordinatesOf, FacePoint } from '../scene/material/face-point.js';
import { leastAlphaIn } from '../scene/material/least-alpha.js';
import type { Material } from '../scene/model.js';
import { type Faces, locate, normalOf, objectOf } from './faces.js';

const point = new FacePoint();

/** What a material is in each variant of its model. */
export const statesOf = (material: Material): Material[] => [material, ...Object.values(material.variants ?? {})];

const isNeverClear = ({ alphaMode, transmissive, mayShowThrough }: Material): boolean =>
  alphaMode === 'opaque' && !transmissive && !mayShowThrough;

/** True if the material alone shows that a face is nowhere see-through. */
export const isSurelyOpaque = (material: Material): boolean =>
  isNeverClear(material) && (!material.variants || statesOf(material).every(isNeverClear));

function showsThrough(faces: Faces, face: number, polygon: Polygon, material: Material): boolean {
  if (isNeverClear(material)) return false;
  if (material.transmissive || material.mayShowThrough || material.imprint) return true;
  const { mesh } = objectOf(faces, face);
  const normal = normalOf(faces, face);
  const valuesOf = (values: Float32Array, size: number, part: number): number[] =>
    pointsOf(polygon).map(([x, y, z]) => locate(faces, face, x, y, z, normal, point).attribute(values, size, part));
  let alpha = material.color[3] * (mesh.colors ? Math.min(...valuesOf(mesh.colors, 4, 3)) : 1);
  for (const texture of [material.texture, material.alphaTexture]) {
    const uvs = texture && coordinatesOf(mesh, texture);
    if (texture) alpha *= uvs ? leastAlphaIn(texture, valuesOf(uvs, 2, 0), valuesOf(uvs, 2, 1)) : 1;
  }
  // Under half a step of a byte, as a blend of ones need not come to exactly 1.
  return material.alphaMode === 'mask' ? alpha < material.alphaCutoff : alpha < 0.999;
}

/** The polygon lies in the face, or over it. */
export function isSeeThrough(faces: Faces, face: number, polygon: Polygon): boolean {
  const { material } = objectOf(faces, face);
  return !isSurelyOpaque(material) && statesOf(material).some((own) => showsThrough(faces, face, polygon, own));
}

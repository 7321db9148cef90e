// Which parts of a material's shader are the user's own, and so cannot be followed.

import type { Material, MeshPhysicalMaterial } from 'three';

/** Any material, with the keys that only some kinds have. */
export type AnyMaterial = Material & Partial<Omit<MeshPhysicalMaterial, keyof Material>>;

const hasNode = (material: AnyMaterial, pattern: RegExp): boolean =>
  Object.keys(material).some((key) => key.endsWith('Node') && pattern.test(key) && Reflect.get(material, key)?.isNode);

/** three.js's own hook is the last in the prototype chain, and takes no parameter. */
function hasCompileHook(material: AnyMaterial): boolean {
  let hooks = 0;
  for (let owner = material; owner; owner = Object.getPrototypeOf(owner)) {
    if (Object.hasOwn(owner, 'onBeforeCompile')) hooks++;
  }
  return hooks > 1 || material.onBeforeCompile.length > 0;
}

const hasOwnSource = (material: AnyMaterial): boolean => 'isShaderMaterial' in material || hasCompileHook(material);

export const mayMove = (material: AnyMaterial): boolean =>
  hasOwnSource(material) || hasNode(material, /^(position|vertex|geometry|depth)Node$/);

export const hasOwnColor = (material: AnyMaterial): boolean =>
  hasOwnSource(material) || hasNode(material, /^(?!position|vertex|geometry|depth|\w+Shadow)\w+Node$/);

export const hasOwnAlpha = (material: AnyMaterial): boolean =>
  hasOwnSource(material) || hasNode(material, /^(color|opacity|fragment|output)Node$/);

/** Whether a node decides where it has holes. */
export const hasCuttingNode = (material: AnyMaterial): boolean =>
  hasNode(material, /^(mask|alphaTest)Node$/) ||
  ((material.alphaTest > 0 || material.alphaHash) && hasNode(material, /^(color|opacity)Node$/));

export const transmits = (material: AnyMaterial): boolean =>
  (material.transmission ?? 0) > 0 || hasNode(material, /^(transmission|backdrop)Node$/);

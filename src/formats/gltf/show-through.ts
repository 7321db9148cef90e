// Whether a material that hides what is behind it now may fail to in another state of its file.

import { cached } from '../../cached.js';
import { ZFightError } from '../../errors.js';
import type { Image, Material } from '../../scene/model.js';
import { readFloats } from './accessors.js';
import { type Gltf, item, listOf } from './document.js';
import type { Primitive } from './schema.js';
import { type ItemSetter, settersOf } from './setters.js';
import { indicesIn, valueAt } from './unchecked.js';

const isAlpha = (at: number): boolean => at % 4 === 3;
const imageHasAlpha = cached(({ data }: Image) => data.some((value, at) => isAlpha(at) && value < 255));
const hasAlphaTexture = ({ texture }: Material): boolean => texture !== undefined && imageHasAlpha(texture.image);

type ValueTest = (value: number, at: number) => boolean;

/** Whether some value of an accessor passes a test. One that cannot be read may hold any, and need not be drawn. */
async function mayHold(gltf: Gltf, index: number, test: ValueTest): Promise<boolean> {
  try {
    const { type, count } = item(gltf, 'accessors', index, 'accessors');
    return (await readFloats(gltf, index, 'accessors', type, count)).some(test);
  } catch (error) {
    if (error instanceof ZFightError) return true;
    throw error;
  }
}

async function clears(gltf: Gltf, material: Material, { property, values, output }: ItemSetter): Promise<boolean> {
  const maySet = async (test: ValueTest): Promise<boolean> =>
    Array.isArray(values) ? values.some(test) : output === undefined || mayHold(gltf, output, test);
  if (property.endsWith('/transmissionFactor')) return maySet((value) => value > 0);
  if (property === 'alphaMode' || property === 'doubleSided') return true;
  if (material.alphaMode === 'opaque') return false;
  if (/\/(baseColor|diffuse)Factor$/.test(property)) return maySet((value, at) => isAlpha(at) && value < 1);
  if (/\/(baseColor|diffuse)Texture/.test(property)) return hasAlphaTexture(material);
  return /^alphaCutoff|\/(baseColor|diffuse)Factor\/3/.test(property);
}

/** Whether a lower level of detail, under MSFT_lod, lets more through. */
function hasClearerLevel(gltf: Gltf, index: number): boolean {
  const materials = listOf(gltf, 'materials');
  return indicesIn(valueAt(materials, index, 'extensions', 'MSFT_lod', 'ids')).some(
    (level) =>
      (valueAt(materials, level, 'alphaMode') ?? 'OPAQUE') !== 'OPAQUE' ||
      valueAt(materials, level, 'extensions', 'KHR_materials_transmission') ||
      (valueAt(materials, index, 'doubleSided') && !valueAt(materials, level, 'doubleSided')),
  );
}

/** `material` is what was read of the one at `index`. */
export async function canBeCleared(gltf: Gltf, index: number, material: Material): Promise<boolean> {
  for (const setter of settersOf(gltf, 'materials', index)) if (await clears(gltf, material, setter)) return true;
  return hasClearerLevel(gltf, index);
}

/** Whether a morph target changes the alpha of a primitive's vertices, or where its alpha texture lies. */
export async function morphsAlpha(gltf: Gltf, { targets = [] }: Primitive, material: Material): Promise<boolean> {
  if (material.alphaMode === 'opaque') return false;
  for (const [name, index] of targets.flatMap((target) => Object.entries(target))) {
    if (name.startsWith('TEXCOORD_') && hasAlphaTexture(material)) return true;
    if (name !== 'COLOR_0' || valueAt(gltf.json.accessors, index, 'type') !== 'VEC4') continue;
    if (await mayHold(gltf, index, (value, at) => isAlpha(at) && value !== 0)) return true;
  }
  return false;
}

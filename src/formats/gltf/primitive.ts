import { cosDegrees, sinDegrees } from '../../geometry/math.js';
import { type Matrix, stretchOf } from '../../geometry/transform.js';
import type { Mesh } from '../../scene/model.js';
import { finiteMesh } from '../common/mesh.js';
import { type Accessor, accessorOf, SIZES } from './accessors.js';
import { type Gltf, unlessInvalid } from './document.js';
import type { GltfMaterial } from './materials.js';
import type { Primitive, TextureUse } from './schema.js';
import { skinned } from './skin.js';
import { uvAttribute, uvSetOf } from './textures.js';
import { readVertices } from './vertices.js';

/** What shapes a primitive's mesh besides its own data. */
export interface Deformation {
  /** One for each morph target. */
  weights: number[];
  joints?: Matrix[];
  /** Reverses the winding. */
  mirrored: boolean;
}

/** KHR_texture_transform: scale, then a turn that is counter-clockwise with v pointing down, then the offset. */
function transformUvs(uvs: Mesh['positions'], { extensions }: TextureUse): Float32Array {
  if (!extensions?.KHR_texture_transform) return uvs instanceof Float32Array ? uvs : new Float32Array(uvs);
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = extensions.KHR_texture_transform;
  const degrees = (rotation * 180) / Math.PI;
  const [sin, cos] = [sinDegrees(degrees), cosDegrees(degrees)];
  const moved = new Float32Array(uvs.length);
  for (let at = 0; at < uvs.length; at += 2) {
    const u = uvs[at] * scale[0];
    const v = uvs[at + 1] * scale[1];
    moved[at] = cos * u + sin * v + offset[0];
    moved[at + 1] = cos * v - sin * u + offset[1];
  }
  return moved;
}

function withAlpha(colors: Mesh['positions'], size: number): Float32Array {
  const full = new Float32Array((colors.length / size) * 4).fill(1);
  for (let from = 0, to = 0; from < colors.length; from += size, to += 4) {
    for (let channel = 0; channel < size; channel++) full[to + channel] = colors[from + channel];
  }
  return full;
}

/** One primitive as a mesh: morphed, then skinned. */
export async function readPrimitive(
  gltf: Gltf,
  primitive: Primitive,
  where: string,
  name: string,
  pose: Deformation,
  { texture, others }: GltfMaterial,
): Promise<Mesh> {
  const { joints } = pose;
  const uses = texture ? [texture, ...others] : others;
  const needed = [
    'POSITION',
    'NORMAL',
    'COLOR_0',
    ...uses.map(uvAttribute),
    ...(joints ? ['(JOINTS|WEIGHTS)_\\d+'] : []),
  ];
  const vertices = await readVertices(gltf, primitive, where, new RegExp(`^(${needed.join('|')})$`));

  const typeOf = (attribute: string, index: number, types: Accessor['type'][]): Accessor['type'] =>
    accessorOf(gltf, index, `${where}.attributes.${attribute}`, ...types).type;
  const morphed = async (attribute: string, type: Accessor['type']): Promise<Mesh['positions'] | undefined> => {
    const base = await vertices.read(attribute, type);
    let sum: Float64Array | undefined;
    for (const [target, weight] of pose.weights.entries()) {
      const index = primitive.targets?.[target]?.[attribute];
      if (!base || weight === 0 || index === undefined) continue;
      // A colour's offsets may have alpha where the colour has none, or the other way round.
      const offsetType = attribute === 'COLOR_0' ? typeOf(attribute, index, ['VEC3', 'VEC4']) : type;
      const offsets = (await vertices.read(attribute, offsetType, target)) as Float32Array;
      const [size, step] = [SIZES[type], SIZES[offsetType]];
      sum ??= new Float64Array(base);
      for (let to = 0, from = 0; to < sum.length; to += size, from += step) {
        for (let part = 0; part < Math.min(size, step); part++) sum[to + part] += weight * offsets[from + part];
      }
    }
    return sum ?? base;
  };

  const posed = async (attribute: 'POSITION' | 'NORMAL'): Promise<Mesh['positions'] | undefined> => {
    const local = await morphed(attribute, 'VEC3');
    return local && joints ? skinned(gltf, where, vertices, local, joints, attribute === 'NORMAL' ? 0 : 1) : local;
  };
  const uvSets: Record<string, Float32Array> = {};
  const layOut = async (use: TextureUse): Promise<Float32Array | undefined> => {
    const uvs = uvSetOf(use) in uvSets ? undefined : await morphed(uvAttribute(use), 'VEC2');
    if (uvs) uvSets[uvSetOf(use)] = transformUvs(uvs, use);
    return uvSets[uvSetOf(use)];
  };

  const positions = (await posed('POSITION')) as Mesh['positions'];
  const normals = await unlessInvalid(gltf, () => posed('NORMAL'));
  const uvs = texture && (await layOut(texture));
  for (const use of others) await unlessInvalid(gltf, () => layOut(use));
  const { COLOR_0: colorIndex } = primitive.attributes;
  const colorType = colorIndex === undefined ? undefined : typeOf('COLOR_0', colorIndex, ['VEC3', 'VEC4']);
  const colors = colorType && (await morphed('COLOR_0', colorType));
  const { indices, faces, grid } = vertices;
  for (let at = 0; pose.mirrored && at < indices.length; at += 3) {
    [indices[at + 1], indices[at + 2]] = [indices[at + 2], indices[at + 1]];
  }
  return finiteMesh(gltf.source, name, {
    positions,
    indices,
    faces,
    grid: grid && joints ? grid * joints.reduce((most, joint) => Math.max(most, stretchOf(joint)), 0) : grid,
    normals: normals instanceof Float64Array ? new Float32Array(normals) : normals,
    uvs,
    uvSets,
    colors: colors && colorType && withAlpha(colors, SIZES[colorType]),
  });
}

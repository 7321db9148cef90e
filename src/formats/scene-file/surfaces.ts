// An inline mesh's textures, and the rest of its material that a colour does not give.

import { remembered } from '../../cached.js';
import { attempt } from '../../errors.js';
import { bytesOfCharacters } from '../../lists.js';
import { linearOfHex } from '../../scene/color.js';
import { type KeyPath, SceneFault } from '../../scene/fault.js';
import { LIMITS } from '../../scene/limits.js';
import type { Image, Material, Mesh, ModelPart } from '../../scene/model.js';
import type { ImageEntry, SurfaceEntry } from '../../scene/schema-objects.js';
import { counted } from '../../words.js';
import { OPAQUE } from '../common/mesh.js';
import { decodePng, pngSize } from '../images/png.js';

const SLOTS = { color: 'texture', alpha: 'alphaTexture', emissive: 'emissiveTexture' } as const;

/** The decoded texels of each image that a scene holds. */
export const decodedImages = new WeakMap<ImageEntry, Image>();

function decode({ png }: ImageEntry): Image | undefined {
  const text = atob(png);
  const bytes = bytesOfCharacters(text);
  const fits = pngSize(bytes).every((side) => side > 0 && side <= LIMITS.textureSide);
  return text.startsWith('\x89PNG') && fits ? decodePng(bytes) : undefined;
}

function imageOf(entry: ImageEntry | undefined, at: KeyPath): Image {
  if (!entry) throw new SceneFault(at, 'it needs an "image". Add one, or make its use "other".');
  const image = decodedImages.get(entry) ?? attempt(() => decode(entry));
  if (!image) {
    const limit = counted(LIMITS.textureSide, 'texel');
    throw new SceneFault(
      [...at, 'image'],
      `expected a PNG in base64, of at most ${limit} a side. Save the scene again.`,
    );
  }
  decodedImages.set(entry, image);
  return image;
}

// Instances share a mesh, and renderers cache by a mesh's identity.
const laidMeshes = new WeakMap<Mesh, { lists: unknown[]; mesh: Mesh }>();

/** Each texture's coordinates are the set that has its number. */
function laidMesh(bare: Mesh, { normals, textures = [] }: SurfaceEntry, at: KeyPath): Mesh {
  if (!normals && textures.length === 0) return bare;
  const lists = [normals, ...textures.map(({ uvs }) => uvs)];
  const known = laidMeshes.get(bare);
  if (known?.lists.length === lists.length && lists.every((list, set) => list === known.lists[set])) return known.mesh;

  const vertices = bare.positions.length / 3;
  const made = new Map<number[], Float32Array>();
  const attribute = (list: number[], size: number, ...path: KeyPath): Float32Array => {
    if (list.length !== size * vertices) {
      const stated = `${counted(list.length, 'number')} for ${counted(vertices, 'vertex', 'vertices')}`;
      throw new SceneFault([...at, ...path], `has ${stated}. Give ${size * vertices}.`);
    }
    return remembered(made, list, () => new Float32Array(list));
  };
  const sets = textures.map(({ uvs }, set) => [set, attribute(uvs, 2, 'textures', set, 'uvs')]);
  const mesh: Mesh = {
    ...bare,
    ...(normals && { normals: attribute(normals, 3, 'normals') }),
    ...(sets.length > 0 && { uvSets: Object.fromEntries(sets) }),
  };
  laidMeshes.set(bare, { lists, mesh });
  return mesh;
}

/** An inline mesh's part, with what its entry adds to a plain colour. */
export function withSurface(part: ModelPart, entry: SurfaceEntry, at: KeyPath): ModelPart {
  const {
    textures = [],
    emissive,
    alphaMode = OPAQUE.alphaMode,
    alphaCutoff = OPAQUE.alphaCutoff,
    transmissive,
  } = entry;
  const material: Material = { ...part.material, alphaMode, alphaCutoff, ...(transmissive && { transmissive }) };
  if (emissive) material.emissive = linearOfHex(emissive);
  textures.forEach(({ use, image, wrapU = 'repeat', wrapV = 'repeat', filter = 'linear' }, set) => {
    const uvSet = String(set);
    const where = [...at, 'textures', set];
    if (use === 'other') {
      material.unread = [...(material.unread ?? []), { uvSet, repeats: wrapU === 'repeat' && wrapV === 'repeat' }];
    } else if (material[SLOTS[use]]) {
      throw new SceneFault([...where, 'use'], `the mesh already has a texture for "${use}". Keep one of them.`);
    } else material[SLOTS[use]] = { image: imageOf(image, where), wrapU, wrapV, filter, uvSet };
  });
  return { ...part, mesh: laidMesh(part.mesh, entry, at), material };
}

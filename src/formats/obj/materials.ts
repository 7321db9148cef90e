import { remembered } from '../../cached.js';
import { clamp } from '../../geometry/math.js';
import type { Vec3 } from '../../geometry/vector.js';
import { byText } from '../../lists.js';
import { srgbToLinear } from '../../scene/color.js';
import { LIMITS } from '../../scene/limits.js';
import type { Image, Material, Texture } from '../../scene/model.js';
import { OPAQUE } from '../common/mesh.js';
import { cleanName } from '../common/names.js';
import { findResource, identityOf } from '../common/resources.js';
import { quote, type Source, warn } from '../common/source.js';
import { type MtlEntry, readLibraries, type TextureMap } from './mtl.js';

/** A material, and the maps whose scale and offset apply to its texture coordinates. */
export interface ObjMaterial {
  material: Material;
  map?: TextureMap;
  /** Those that need a set of coordinates of their own. */
  others: TextureMap[];
}

/** The key in `Mesh.uvSets` of the coordinates that a map is laid by. */
export const uvSetOfMap = ({ scale, offset }: TextureMap): string => JSON.stringify([scale, offset]);

type MapReader = (map: TextureMap | undefined) => Promise<Image | undefined>;

/** Decodes each image once. */
function mapReader(source: Source): MapReader {
  const images = new Map<string, Promise<Image | undefined>>();
  const read = async ({ path, folder }: TextureMap): Promise<Image | undefined> => {
    const { readImage } = await import('../images/index.js');
    return readImage(source, await findResource(source, path, folder));
  };
  return async (map) => map && remembered(images, map.folder + map.path, () => read(map));
}

const hasAlpha = ({ data }: Image): boolean => data.some((value, at) => at % 4 === 3 && value < 255);

/** The colour image with the mask as its alpha: the mask's own alpha if it has any, else its green. */
function withMask(color: Image | undefined, mask: Image): Image {
  const channel = hasAlpha(mask) ? 3 : 1;
  if (color === mask && channel === 3) return mask;
  const { width, height } = color && color.data.length > mask.data.length ? color : mask;
  const texel = (image: Image, x: number, y: number): number =>
    4 * (Math.floor(((y + 0.5) * image.height) / height) * image.width + Math.floor(((x + 0.5) * image.width) / width));
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      if (color)
        for (let part = 0, from = texel(color, x, y); part < 3; part++) data[at + part] = color.data[from + part];
      data[at + 3] = mask.data[texel(mask, x, y) + channel];
    }
  }
  return { width, height, data };
}

function textureOf(image: Image, map: TextureMap | undefined): Texture {
  const wrap = map?.clamp ? 'clamp' : 'repeat';
  return { image, wrapU: wrap, wrapV: wrap, filter: 'linear' };
}

/** The emission, and all that is not read as a colour. `lost` has the colour maps that were not decoded. */
async function restOf(
  source: Source,
  entry: MtlEntry,
  lost: MtlEntry['others'],
  readMap: MapReader,
): Promise<{ fields: Partial<Material>; others: TextureMap[] }> {
  const { emissiveMap, emissive = emissiveMap && [1, 1, 1] } = entry;
  const fields: Partial<Material> = {};
  const others: TextureMap[] = [];
  const stated = new Map([...entry.others, ...lost]);
  if (emissive?.some((value) => value > 0)) {
    fields.emissive = emissive.map((value) => srgbToLinear(clamp(value, 0, 1e6))) as Vec3;
    const image = await readMap(emissiveMap);
    if (emissiveMap && image)
      fields.emissiveTexture = { ...textureOf(image, emissiveMap), uvSet: uvSetOfMap(emissiveMap) };
    else if (emissiveMap) stated.set('map_ke', emissiveMap);
  }
  const words: string[] = [];
  for (const [keyword, value] of [...stated].sort(([a], [b]) => byText(a, b))) {
    if (typeof value === 'string') words.push(`${keyword}=${value}`);
    else {
      words.push(
        `${keyword}=${identityOf(source, await findResource(source, value.path, value.folder))} ${value.clamp}`,
      );
      others.push(value);
    }
  }
  if (words.length > 0) fields.finish = words.join('; ');
  if (others.length > 0) fields.unread = others.map((map) => ({ uvSet: uvSetOfMap(map), repeats: !map.clamp }));
  return { fields, others: emissiveMap ? [...others, emissiveMap] : others };
}

async function materialOf(source: Source, name: string, entry: MtlEntry, readMap: MapReader): Promise<ObjMaterial> {
  const color = await readMap(entry.colorMap);
  let mask = await readMap(entry.alphaMap);
  const lost: MtlEntry['others'] = new Map();
  if (entry.colorMap && !color) lost.set('map_kd', entry.colorMap);
  if (entry.alphaMap && !mask) lost.set('map_d', entry.alphaMap);
  // Blender names the colour image in `map_d` even where it has no alpha.
  const isMaskOfNothing = mask && mask === color && !hasAlpha(mask);
  if (isMaskOfNothing) mask = undefined;
  if (mask && mask !== color) {
    source.texels += Math.max(mask.data.length, color?.data.length ?? 0) / 4;
    if (source.texels > LIMITS.texels) {
      warn(
        source,
        `The mask of material ${quote(name)} would take the model past its limit of texels, so it is left out.`,
      );
      mask = undefined;
    }
  }
  const image = mask ? withMask(color, mask) : color;
  const map = color ? entry.colorMap : entry.alphaMap;

  // Maya writes a black `Kd` beside a map, and some exporters write `Tr 1` for opaque.
  const diffuse = entry.diffuse && !(entry.colorMap && Math.max(...entry.diffuse) === 0) ? entry.diffuse : [1, 1, 1];
  const alpha = clamp(entry.dissolve ?? (entry.transparency === 1 ? 1 : 1 - (entry.transparency ?? 0)), 0, 1);
  const [red, green, blue] = diffuse.map((value) => srgbToLinear(clamp(value, 0, 1)));
  const { fields, others } = await restOf(source, entry, lost, readMap);
  const hasUnreadMask =
    (entry.alphaMap && !mask && !isMaskOfNothing) || ['map_tr', 'map_opacity'].some((name) => entry.others.has(name));
  const material: Material = {
    name: cleanName(name),
    color: [red, green, blue, alpha],
    ...(image && { texture: textureOf(image, map) }),
    alphaMode: alpha < 1 ? 'blend' : mask ? 'mask' : 'opaque',
    alphaCutoff: OPAQUE.alphaCutoff,
    ...fields,
    ...(hasUnreadMask && { mayShowThrough: true }),
  };
  return { material, map: image && map, others };
}

/** The materials that faces use, by name. One that no library defines is left out. */
export async function readMaterials(
  source: Source,
  libraries: Iterable<string>,
  names: Set<string>,
): Promise<Map<string, ObjMaterial>> {
  const materials = new Map<string, ObjMaterial>();
  if (names.size === 0) return materials;
  const { entries, complete } = await readLibraries(source, libraries);
  const readMap = mapReader(source);
  for (const name of names) {
    const entry = entries.get(name);
    if (entry) materials.set(name, await materialOf(source, name, entry, readMap));
    else if (complete) warn(source, `Material ${quote(name)} is in no material file, so it is drawn grey.`);
  }
  return materials;
}

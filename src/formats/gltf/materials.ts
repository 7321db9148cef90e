import { clamp } from '../../geometry/math.js';
import type { Vec3 } from '../../geometry/vector.js';
import type { Cull, Material } from '../../scene/model.js';
import { OPAQUE } from '../common/mesh.js';
import { cleanName } from '../common/names.js';
import { identityOf } from '../common/resources.js';
import { type Gltf, item, listOf, once, unlessInvalid } from './document.js';
import { type Finish, finishOf } from './finish.js';
import type { Item, Primitive, TextureUse } from './schema.js';
import { canBeCleared, morphsAlpha } from './show-through.js';
import { startTexture, unreadTexture, uvSetOf } from './textures.js';

const ALPHA_MODES = { OPAQUE: 'opaque', MASK: 'mask', BLEND: 'blend' } as const;

export interface GltfMaterial {
  name?: string;
  cull: Cull;
  /** How the base colour's texture, if it has one, is laid on a mesh. */
  texture?: TextureUse;
  /** How the other textures are. */
  others: TextureUse[];
  /** Waits for the images, which are decoded alongside the meshes. */
  material(): Promise<Material>;
}

function emissiveOf({ emissiveFactor = [], extensions }: Item<'materials'>): Vec3 | undefined {
  const strength = extensions?.KHR_materials_emissive_strength?.emissiveStrength ?? 1;
  const emissive = emissiveFactor.map((value) => value * strength);
  return emissive.some((value) => value > 0) ? (emissive as Vec3) : undefined;
}

async function finishFields(
  gltf: Gltf,
  from: string,
  { values, textures }: Finish,
): Promise<Pick<Material, 'finish' | 'unread'>> {
  const words = [...values];
  const unread: Material['unread'] = [];
  for (const [slot, use] of textures) {
    const texture = await unlessInvalid(gltf, () => unreadTexture(gltf, use, from));
    words.push(`${slot}=${texture?.identity ?? identityOf(gltf.source, { label: from, problem: '' })}`);
    if (texture) unread.push({ uvSet: texture.uvSet, repeats: texture.repeats });
  }
  return { ...(words.length > 0 && { finish: words.join('; ') }), ...(unread.length > 0 && { unread }) };
}

async function statedLook(gltf: Gltf, index: number, from: string): Promise<GltfMaterial> {
  const where = `materials[${index}]`;
  const stated = item(gltf, 'materials', index, from);
  const name = cleanName(stated.name) ?? `material${index}`;
  const glossy = stated.extensions?.KHR_materials_pbrSpecularGlossiness;
  const factor = glossy ? glossy.diffuseFactor : stated.pbrMetallicRoughness?.baseColorFactor;
  const [red = 1, green = 1, blue = 1, alpha = 1] = (factor ?? []).map((value) => clamp(value, 0, 1));
  const emissive = emissiveOf(stated);
  const { values, textures } = finishOf(listOf(gltf, 'materials')[index]);

  const colorUse = glossy ? glossy.diffuseTexture : stated.pbrMetallicRoughness?.baseColorTexture;
  const glowUse = emissive && stated.emissiveTexture;
  const color = colorUse && (await startTexture(gltf, colorUse, where));
  const glow = glowUse && (await unlessInvalid(gltf, () => startTexture(gltf, glowUse, where)));

  const material = async (): Promise<Material> => {
    const [texture, emissiveTexture] = [await color?.decoded, await glow?.decoded];
    const unread = [...textures];
    if (colorUse && !texture) unread.push(['color', colorUse]);
    if (glowUse && !emissiveTexture) unread.push(['emissive', glowUse]);
    const own: Material = {
      name,
      color: [red, green, blue, alpha],
      ...(texture && { texture }),
      alphaMode: ALPHA_MODES[stated.alphaMode],
      alphaCutoff: stated.alphaCutoff,
      ...(emissive && { emissive }),
      ...(glowUse && emissiveTexture && { emissiveTexture: { ...emissiveTexture, uvSet: uvSetOf(glowUse) } }),
      ...(await finishFields(gltf, where, { values, textures: unread })),
      ...(stated.extensions?.KHR_materials_transmission?.transmissionFactor && { transmissive: true }),
    };
    const lacksAlpha = own.alphaMode !== 'opaque' && colorUse && !texture;
    return lacksAlpha || (await canBeCleared(gltf, index, own)) ? { ...own, mayShowThrough: true } : own;
  };
  return {
    name,
    cull: stated.doubleSided ? 'none' : 'back',
    texture: colorUse,
    others: [...(glowUse ? [glowUse] : []), ...textures.map(([, use]) => use)],
    material: () => once(gltf, `material ${index}`, material),
  };
}

/** Without an index, glTF's default: white and one-sided. */
function materialLook(gltf: Gltf, index: number | undefined, from: string): Promise<GltfMaterial> {
  return once(gltf, `look ${index}`, async (): Promise<GltfMaterial> => {
    if (index !== undefined) return statedLook(gltf, index, from);
    const material: Material = { color: [1, 1, 1, 1], ...OPAQUE };
    return { cull: 'back', others: [], material: async () => material };
  });
}

/** A mesh's `uvs` are for its own material, so a variant's texture names its set. */
async function variantMaterial({ material, texture: use, cull }: GltfMaterial): Promise<Material> {
  const own = { ...(await material()), cull };
  return use && own.texture ? { ...own, texture: { ...own.texture, uvSet: uvSetOf(use) } } : own;
}

/** A material, as a primitive's morph targets can change it. */
async function morphedLook(gltf: Gltf, primitive: Primitive, index: number | undefined, from: string) {
  const look = await materialLook(gltf, index, from);
  if (!primitive.targets) return look;
  const material = async (): Promise<Material> => {
    const own = await look.material();
    return (await morphsAlpha(gltf, primitive, own)) ? { ...own, mayShowThrough: true } : own;
  };
  return { ...look, material: () => once(gltf, `morphed ${from} ${index}`, material) };
}

/** A primitive's material, with those of its variants. */
export function lookOf(gltf: Gltf, primitive: Primitive, where: string): Promise<GltfMaterial> {
  const mappings = primitive.extensions?.KHR_materials_variants?.mappings;
  if (!mappings) return morphedLook(gltf, primitive, primitive.material, `${where}.material`);
  return once(gltf, `look ${where}`, async (): Promise<GltfMaterial> => {
    const own = await morphedLook(gltf, primitive, primitive.material, `${where}.material`);
    const names = gltf.root.extensions?.KHR_materials_variants?.variants ?? [];
    const looks = new Map<string, GltfMaterial>();
    for (const { material, variants } of mappings) {
      const look = await unlessInvalid(gltf, () => morphedLook(gltf, primitive, material, `${where}.extensions`));
      for (const variant of variants) if (look) looks.set(`${variant} ${names[variant]?.name ?? ''}`, look);
    }
    const material = async (): Promise<Material> => {
      const variants: Material['variants'] = {};
      for (const [name, look] of looks) variants[name] = await variantMaterial(look);
      return { ...(await own.material()), variants };
    };
    const uses = [...looks.values()].flatMap(({ texture, others }) => (texture ? [texture, ...others] : others));
    return { ...own, others: [...own.others, ...uses], material: () => once(gltf, `material ${where}`, material) };
  });
}

import type { Image, Texture, UnreadTexture, Wrap } from '../../scene/model.js';
import { findResource, identityOf, type Resource } from '../common/resources.js';
import { baseName, quote, warn } from '../common/source.js';
import { readView } from './buffers.js';
import { type Gltf, item, LONGEST_PATH, once } from './document.js';
import type { TextureUse } from './schema.js';

const WRAPS: Record<number, Wrap | undefined> = { 33071: 'clamp', 33648: 'mirror' };
const NEAREST = 9728;

/** The attribute that lays a texture on a mesh. */
export function uvAttribute({ texCoord, extensions }: TextureUse): string {
  return `TEXCOORD_${extensions?.KHR_texture_transform?.texCoord ?? texCoord}`;
}

/** The key in `Mesh.uvSets` of the coordinates that a texture is laid by. */
export function uvSetOf(use: TextureUse): string {
  return uvAttribute(use) + JSON.stringify(use.extensions?.KHR_texture_transform ?? {});
}

async function findImage(gltf: Gltf, index: number, from: string): Promise<Resource> {
  const where = `images[${index}]`;
  const { name, uri, bufferView } = item(gltf, 'images', index, from);
  // A name is sometimes the path on the exporter's machine.
  const label = name ? `${index} (${quote(baseName(name))})` : String(index);
  if (bufferView !== undefined) return { label, bytes: await readView(gltf, bufferView, `${where}.bufferView`) };
  if (!uri) return { label, problem: 'has neither a uri nor a bufferView.' };
  const resource = await findResource(gltf.source, uri);
  return /^data:/i.test(uri) ? { ...resource, label } : resource;
}

/** Does some work on an image's file once, however many images name that file. */
function withImage<T>(gltf: Gltf, job: string, index: number, from: string, work: (file: Resource) => Promise<T>) {
  const { uri, bufferView } = item(gltf, 'images', index, from);
  const file = bufferView ?? (uri && uri.length < LONGEST_PATH ? `at ${uri}` : `number ${index}`);
  return once(gltf, `${job} ${file}`, async () => work(await findImage(gltf, index, from)));
}

function textureOf(
  gltf: Gltf,
  { index }: TextureUse,
  from: string,
): { where: string; source?: number; sampling: Omit<Texture, 'image'> } {
  const where = `textures[${index}]`;
  const texture = item(gltf, 'textures', index, from);
  // An extension's image is in another codec. If we lack that, reading it all the same lets the warning say which.
  const choices = [texture, texture.extensions?.EXT_texture_webp, ...Object.values(texture.extensions ?? {})];
  const sampler = texture.sampler === undefined ? {} : item(gltf, 'samplers', texture.sampler, `${where}.sampler`);
  const [wrapU, wrapV] = [sampler.wrapS, sampler.wrapT].map((code) => WRAPS[code ?? 0] ?? 'repeat');
  return {
    where: `${where}.source`,
    source: choices.find((choice) => choice?.source !== undefined)?.source,
    sampling: { wrapU, wrapV, filter: sampler.magFilter === NEAREST ? 'nearest' : 'linear' },
  };
}

/** Begins to decode a texture. It comes wrapped, so that a caller can wait for the start and not the end. */
export async function startTexture(
  gltf: Gltf,
  use: TextureUse,
  from: string,
): Promise<{ decoded: Promise<Texture | undefined> }> {
  const { where, source, sampling } = textureOf(gltf, use, from);
  if (source === undefined) {
    warn(gltf.source, `Texture ${use.index} has no image. Its surfaces are drawn without it.`);
    return { decoded: Promise.resolve(undefined) };
  }
  const { image } = await withImage(
    gltf,
    'image',
    source,
    where,
    async (file): Promise<{ image: Promise<Image | undefined> }> => {
      const { readImage } = await import('../images/index.js');
      return { image: Promise.resolve(readImage(gltf.source, file)) };
    },
  );
  return { decoded: image.then((decoded) => decoded && { image: decoded, ...sampling }) };
}

/** A texture whose texels are not looked at, and a text that is the same only for the same image, sampled alike. */
export async function unreadTexture(
  gltf: Gltf,
  use: TextureUse,
  from: string,
): Promise<UnreadTexture & { identity: string }> {
  const { where, source, sampling } = textureOf(gltf, use, from);
  const image =
    source === undefined
      ? identityOf(gltf.source, { label: where, problem: '' })
      : await withImage(gltf, 'identity', source, where, async (file) => identityOf(gltf.source, file));
  return {
    identity: [image, ...Object.values(sampling)].join(' '),
    uvSet: uvSetOf(use),
    repeats: sampling.wrapU === 'repeat' && sampling.wrapV === 'repeat',
  };
}

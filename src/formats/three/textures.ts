import type { BufferGeometry, Texture, WebGLRenderer } from 'three';
import { remembered } from '../../cached.js';
import type { Image, Wrap } from '../../scene/model.js';
import type { ImageEntry, TextureEntry } from '../../scene/schema-objects.js';
import { fitsFloat32 } from '../common/mesh.js';
import type { ThreeTriangles } from './geometry.js';
import { imageEntry } from './image-entry.js';
import { texelsOf } from './pixels.js';
import type { Settings } from './renderer.js';
import type { AnyMaterial } from './shaders.js';

/** One of a material's textures, as far as it could be read. */
export interface TextureSlot {
  /** The material's key, such as `normalMap`. */
  key: string;
  texture: Texture;
  /** What it is for. One that could not be read has no `image`. */
  use: TextureEntry['use'];
  image?: ImageEntry;
  /** How many texels have each alpha. */
  alphas?: Uint32Array;
  /** The same for every texture that has the same image. */
  sourceNumber: number;
}

const USES: Record<string, TextureSlot['use'] | undefined> = {
  map: 'color',
  alphaMap: 'alpha',
  emissiveMap: 'emissive',
};
/** These are looked up by direction or by light, and not by a mesh's coordinates. */
const UNLAID = ['envMap', 'gradientMap', 'matcap'];
const WRAPS: Record<number, Wrap> = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };
const NEAREST_FILTER = 1003;
/** Coordinates are kept to a 500th of a texel of the largest image, which halves their size in a file. */
const UV_STEPS = 1e6;

function withAlphas(image: Image | undefined): Pick<TextureSlot, 'image' | 'alphas'> {
  if (!image) return {};
  const alphas = new Uint32Array(256);
  for (let at = 3; at < image.data.length; at += 4) alphas[image.data[at]]++;
  return { image: imageEntry(image), alphas };
}

/** Gives the same image and the same list each time, so that a scene holds each once. */
export class TextureReader {
  private readonly sourceNumbers = new Map<object, number>();
  private readonly texels = new Map<string, Pick<TextureSlot, 'image' | 'alphas'>>();
  private readonly coordinates = new Map<ThreeTriangles, Map<string, number[]>>();
  private readonly isWebGpuRenderer: boolean;
  private readonly renderer?: WebGLRenderer;

  constructor({ isWebGpuRenderer, renderer }: Settings) {
    this.renderer = renderer as WebGLRenderer | undefined;
    this.isWebGpuRenderer = isWebGpuRenderer;
  }

  slotsOf(material: AnyMaterial): TextureSlot[] {
    // Only the shader's author knows how a ShaderMaterial uses a texture.
    if ('isShaderMaterial' in material) return [];
    return Object.entries(material).flatMap(([key, texture]: [string, Texture | undefined]) => {
      if (!texture?.isTexture) return [];
      const use = USES[key] ?? 'other';
      const sourceNumber = remembered(this.sourceNumbers, texture.source, () => this.sourceNumbers.size);
      // WebGLRenderer takes an alpha map's green, and WebGPURenderer its red.
      const channel = use !== 'alpha' ? undefined : this.isWebGpuRenderer ? 0 : 1;
      const reading = [sourceNumber, channel, texture.colorSpace].join();
      const texels =
        use === 'other'
          ? {}
          : remembered(this.texels, reading, () => withAlphas(texelsOf(texture, this.renderer, channel)));
      return [{ key, texture, use, sourceNumber, ...texels }];
    });
  }

  entriesOf(slots: TextureSlot[], geometry: BufferGeometry, triangles: ThreeTriangles): TextureEntry[] {
    return slots
      .filter(({ key }) => !UNLAID.includes(key))
      .map(({ texture, use, image }) => ({
        ...(image ? { use, image } : { use: 'other' }),
        uvs: this.uvsOf(texture, geometry, triangles),
        wrapU: WRAPS[texture.wrapS],
        wrapV: WRAPS[texture.wrapT],
        filter: texture.magFilter === NEAREST_FILTER ? 'nearest' : 'linear',
      }));
  }

  /** WebGL cannot flip a compressed image, and WebGLRenderer does not flip an ImageBitmap. */
  private isFlipped(texture: Texture): boolean {
    const isBitmap = typeof ImageBitmap !== 'undefined' && texture.image instanceof ImageBitmap;
    return texture.flipY && !('isCompressedTexture' in texture) && (!isBitmap || this.isWebGpuRenderer);
  }

  /** With the texture's transform and its flip worked in. An attribute that the geometry lacks is 0, as on a GPU. */
  private uvsOf(texture: Texture, geometry: BufferGeometry, triangles: ThreeTriangles): number[] {
    if (texture.matrixAutoUpdate) texture.updateMatrix();
    const m = texture.matrix.elements;
    const flipped = this.isFlipped(texture);
    const known = remembered(this.coordinates, triangles, () => new Map<string, number[]>());
    return remembered(known, [texture.channel, flipped, ...m].join(), () => {
      const attribute = geometry.attributes[`uv${texture.channel || ''}`];
      return triangles.vertices.flatMap((vertex) => {
        const [s, t] = [attribute?.getX(vertex) ?? 0, attribute?.getY(vertex) ?? 0];
        const [u, v] = [m[0] * s + m[3] * t + m[6], m[1] * s + m[4] * t + m[7]];
        return [u, flipped ? 1 - v : v].map((part) =>
          fitsFloat32(part) ? Math.round(part * UV_STEPS) / UV_STEPS + 0 : 0,
        );
      });
    });
  }
}

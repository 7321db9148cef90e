// Real three.js on WebGL 2, in headless Chromium with SwiftShader.

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Drawable } from '../../../src/depth/strategy.js';
import type { Mesh } from '../../../src/scene/model.js';
import { launchChromium } from '../../support/chromium.js';
import {
  channelColor,
  firstTriangles,
  objectIdsOf,
  type Picture,
  SAMPLES,
  type SampleCounts,
  sampleCountsOf,
} from '../picture.js';
import type { PageApi, PageScene } from './page.js';

export const SWIFTSHADER_SUBPIXEL_BITS = 4;

/** What makes Chromium draw with it, and what the product is told about it. */
export const SWIFTSHADER = {
  flags: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  depth: { guardBand: false, subpixelBits: SWIFTSHADER_SUBPIXEL_BITS },
};

const RENDERERS: Record<string, PageScene['renderer']> = {
  standard: {},
  logarithmic: { logarithmicDepthBuffer: true },
  reversed: { reversedDepthBuffer: true },
};
const MAX_CODES: Record<string, number> = { uint16: 0xffff, uint24: 0xffffff, float32: 1 };

function unindexed({ positions, indices }: Mesh): string {
  const corners = new Float32Array(3 * indices.length).map(
    (_, at) => positions[3 * indices[Math.floor(at / 3)] + (at % 3)],
  );
  return Buffer.from(corners.buffer).toString('base64');
}

function describe(scene: Drawable, samples: number): PageScene {
  const { size, camera, depth, objects } = scene;
  const renderer = RENDERERS[depth.strategy.name];
  if (!renderer || !MAX_CODES[depth.format] || camera.far === Infinity) {
    throw new Error(`three.js does not draw ${depth.strategy.name} ${depth.format} depth with far ${camera.far}`);
  }
  const meshes = [...new Set(objects.map(({ mesh }) => mesh))];
  const firsts = firstTriangles(scene);
  return {
    size,
    camera,
    format: depth.format as PageScene['format'],
    renderer,
    samples,
    meshes: meshes.map(unindexed),
    objects: objects.map(({ mesh, matrix, cull, polygonOffset }, index) => ({
      mesh: meshes.indexOf(mesh),
      matrix: [...matrix],
      firstId: samples ? channelColor(index) : firsts[index] + 1,
      cull,
      polygonOffset,
    })),
  };
}

const decode = (text: string): ArrayBuffer => new Uint8Array(Buffer.from(text, 'base64')).buffer;

export interface ThreeInChromium {
  /** Every object is drawn opaque, with the depth test and depth writes on. */
  draw(scenes: readonly Drawable[]): Promise<Picture[]>;
  multisample(scenes: readonly Drawable[]): Promise<SampleCounts[]>;
  /** The canvas after drawing a fixture: RGBA, in rows from the bottom. */
  drawFixture(name: string): Promise<Uint8Array>;
  close(): Promise<void>;
}

export async function openThree(): Promise<ThreeInChromium> {
  const entry = fileURLToPath(new URL('page.ts', import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, write: false });
  const browser = await launchChromium(SWIFTSHADER.flags);
  const page = await browser.newPage();
  // three.js logs a shader that does not compile, and carries on.
  const errors: string[] = [];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.addScriptTag({ content: outputFiles[0].text });

  async function drawInPage(scene: Drawable, samples: number) {
    const json = JSON.stringify(describe(scene, samples));
    const drawn = await page.evaluate((text) => (globalThis as unknown as PageApi).drawScene(JSON.parse(text)), json);
    if (errors.length > 0) throw new Error(errors.join('\n'));
    if (drawn.subpixelBits !== SWIFTSHADER_SUBPIXEL_BITS) {
      throw new Error(`${drawn.driver} has ${drawn.subpixelBits} sub-pixel bits, not ${SWIFTSHADER_SUBPIXEL_BITS}`);
    }
    return drawn;
  }

  async function drawOne(scene: Drawable): Promise<Picture> {
    const drawn = await drawInPage(scene, 0);
    const triangleIds = new Uint32Array(decode(drawn.ids));
    const depths = new Float32Array(decode(drawn.depths));
    const { format } = scene.depth;
    const depth = format === 'float32' ? depths : Uint32Array.from(depths, (z) => Math.round(z * MAX_CODES[format]));
    return { triangleIds, objectIds: objectIdsOf(scene, triangleIds), depth, driver: drawn.driver };
  }

  return {
    async draw(scenes) {
      const pictures: Picture[] = [];
      for (const scene of scenes) pictures.push(await drawOne(scene));
      return pictures;
    },
    async multisample(scenes) {
      const counts: SampleCounts[] = [];
      for (const scene of scenes) counts.push(sampleCountsOf(decode((await drawInPage(scene, SAMPLES)).ids)));
      return counts;
    },
    async drawFixture(name) {
      const pixels = await page.evaluate((key) => (globalThis as unknown as PageApi).drawFixture(key), name);
      if (errors.length > 0) throw new Error(errors.join('\n'));
      return new Uint8Array(decode(pixels));
    },
    close: () => browser.close(),
  };
}

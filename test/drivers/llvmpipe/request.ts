// A scene as the bytes that draw.c reads.

import type { Drawable, Pass } from '../../../src/depth/strategy.js';
import { planFrame } from '../../../src/render/raster/plan.js';
import type { Mesh } from '../../../src/scene/model.js';
import { mirrors, multiply, projectionMatrix, viewMatrix } from '../matrices.js';
import { channelColor, firstTriangles, SAMPLES } from '../picture.js';
import { shadersFor } from './shaders.js';

export interface RequestOptions {
  numberTriangles: boolean;
  timedFrames: number;
  /** Paints each object in its `channelColor`, with several samples a pixel. */
  multisample?: boolean;
}

const DEPTH_BITS: Record<string, number> = { uint16: 16, uint24: 24, uint32: 32, float32: 32 };
const CULL_FACE = { none: 0, front: 0x404, back: 0x405 };
const CLOCKWISE = 0x900;
const COUNTER_CLOCKWISE = 0x901;

const bytesOf = (array: ArrayBufferView): Buffer => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const words = (...values: (number | boolean)[]): Buffer => bytesOf(Uint32Array.from(values, Number));
const floats = (values: ArrayLike<number>): Buffer => bytesOf(Float32Array.from(values));
const text = (source: string): Buffer[] => [words(source.length), Buffer.from(source, 'ascii')];

function unsupported({ depth, camera, objects }: Drawable, passes: Pass[]): string | undefined {
  if (!DEPTH_BITS[depth.format]) return `the format ${depth.format}`;
  if (depth.arithmetic !== 'float32') return `${depth.arithmetic} arithmetic`;
  if (camera.fade > 0) return 'a near fade';
  if (objects.some(({ material }) => material.alphaMode === 'mask')) return 'alpha masks';
  const needsDistance = passes.some(({ mapping, ranges }) => mapping || ranges);
  if (needsDistance && camera.height !== undefined && depth.transform === 'precomposed') {
    return 'a depth curve or a split range with an orthographic, precomposed camera';
  }
  return undefined;
}

function passBytes(scene: Drawable, pass: Pass, meshes: Map<Mesh, number>, options: RequestOptions): Buffer[] {
  const { numberTriangles, multisample } = options;
  const { camera, depth, size, objects } = scene;
  const zeroToOne = depth.clipRange === '0..1';
  const reversed = pass.reversed ?? false;
  const [atNear, atFar] = reversed ? [1, zeroToOne ? 0 : -1] : [zeroToOne ? 0 : -1, 1];
  const shaders = shadersFor({ pass, zeroToOne, orthographic: camera.height !== undefined, numberTriangles });
  const view = viewMatrix(camera);
  const firsts = firstTriangles(scene);

  const draws = objects.flatMap((object, index) => {
    const range = pass.ranges?.[index] ?? { ...pass, from: 0, to: 1 };
    const projection = projectionMatrix(camera, size[0] / size[1], { ...range, atNear, atFar });
    // Upside down, so that the first row in memory is the top one. Mesa fills edges on that side, and on the left.
    projection[5] *= -1;
    const matrices =
      depth.transform === 'separate'
        ? [...multiply(view, object.matrix), ...projection]
        : [...object.matrix, ...multiply(projection, view)];
    const { factor, units, clamp } = object.polygonOffset;
    return [
      words(
        meshes.get(object.mesh) ?? 0,
        multisample ? channelColor(index) : 1 + (numberTriangles ? firsts[index] : index),
        CULL_FACE[object.cull],
        mirrors(object.matrix) ? COUNTER_CLOCKWISE : CLOCKWISE,
        object.depthTest,
        object.depthWrite,
        object.depthWrite || object.material.alphaMode !== 'blend',
      ),
      floats([
        ...[factor, units, clamp].map((value) => (reversed ? -value : value)),
        range.from,
        range.to,
        ...matrices,
      ]),
    ];
  });
  return [
    ...text(shaders.vertex),
    ...text(shaders.fragment),
    words(reversed, pass.ranges !== undefined, objects.length),
    floats(shaders.constants),
    ...draws,
  ];
}

export function requestOf(scene: Drawable, options: RequestOptions): Buffer {
  // The strategy's planes are the user's settings, and the only thing taken from the product.
  const { passes } = planFrame(scene);
  const problem = unsupported(scene, passes);
  if (problem) throw new Error(`the llvmpipe program does not draw ${problem}`);
  const { format, clipRange, compare } = scene.depth;
  const meshes = new Map([...new Set(scene.objects.map(({ mesh }) => mesh))].map((mesh, index) => [mesh, index]));
  return Buffer.concat([
    words(...scene.size, DEPTH_BITS[format], format === 'float32', clipRange === '0..1', compare === 'less-equal'),
    words(options.multisample ? SAMPLES : 0, options.timedFrames, meshes.size, passes.length),
    ...[...meshes.keys()].flatMap(({ positions, indices }) => [
      words(positions.length),
      floats(positions),
      words(indices.length),
      bytesOf(indices),
    ]),
    ...passes.flatMap((pass) => passBytes(scene, pass, meshes, options)),
  ]);
}

// The compiled kernel, and how it is called.

import { bytesOfBase64 } from '../../lists.js';
import { COPLANAR_COSINE } from '../analysis/relations.js';
import type { Job } from '../raster/job.js';
import type { PassContext } from '../raster/pass.js';
import { planesOf } from '../raster/tile.js';
import { KERNEL_BASE64 } from './binary.generated.js';

/** The functions of assembly/index.ts. */
export interface Entries {
  beginPass(): void;
  transform(positions: number, count: number, firstVertex: number, windowScale: number, windowBias: number): void;
  classify(
    first: number,
    end: number,
    firstRun: number,
    indexShift: number,
    firstVertex: number,
    culled: number,
  ): number;
  beginTile(first: number, count: number, left: number, top: number, shift: number): void;
  drawTile(): void;
  blendTile(): void;
  /** Returns whether it left any pixel marked as contested. */
  judgeTile(): number;
  takeStretch(
    words: number,
    owners: number,
    flags: number,
    intended: number,
    contenders: number,
    first: number,
    rowStart: number,
    rowEnd: number,
  ): number;
}

let compiled: WebAssembly.Module | null | undefined;

/** The compiled kernel, or null in an engine without WebAssembly SIMD. */
export function simdModule(): WebAssembly.Module | null {
  if (compiled === undefined) {
    const bytes = bytesOfBase64(KERNEL_BASE64);
    compiled = typeof WebAssembly !== 'undefined' && WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
  }
  return compiled;
}

/** It has float32 lanes, and cannot call a user's function. */
export function suitsSimd({ float64, pass }: Job): boolean {
  return !float64 && typeof pass.mapping?.curve !== 'function';
}

/** The values of assembly/state.ts. */
export function kernelStateOf({ store, job, ignored }: PassContext): Record<string, number | boolean> {
  const curve = job.pass.mapping?.curve;
  const planes = planesOf(store, job);
  return {
    indices: store.indices.byteOffset,
    owners: store.owners.byteOffset,
    kinds: store.kinds.byteOffset,
    offsets: store.offsets.byteOffset,
    vertices: store.vertexInts.byteOffset,
    runs: store.runs.byteOffset,
    margins: store.margins.byteOffset,
    bins: store.bins.byteOffset,
    scratch: store.scratch.kernel.byteOffset,
    contested: store.scratch.contested.byteOffset,
    stride: planes.stride,
    outDepth: planes.depth.byteOffset,
    outIds: planes.ids.byteOffset,
    outFlags: planes.flags.byteOffset,
    outIntended: planes.intended.byteOffset,
    outContenders: planes.contenders.byteOffset,
    outBlend: planes.blend.byteOffset,
    outIntendedBlend: planes.intendedBlend.byteOffset,
    width: job.view.width,
    height: job.view.height,
    ...job.volume,
    subpixelBits: job.settings.subpixelBits,
    signedClip: job.settings.clipRange === '-1..1',
    reversed: job.direction < 0,
    bits: job.format.bits,
    isFloat: job.format.isFloat,
    lastWins: job.lastWins,
    drawsClearCode: job.drawsClearCode,
    search: job.search,
    hasCutOuts: job.hasCutOuts,
    ignoresAny: ignored.size > 0,
    coplanarCosine: COPLANAR_COSINE,
    curveAtPixel: job.pixelCurve !== undefined,
    curveAtVertex: job.vertexCurve !== undefined,
    ...(typeof curve === 'object' && {
      curveIsLog: curve.kind === 'log',
      curveGain: curve.gain,
      curveShift: curve.shift,
      curveScale: curve.kind === 'log' ? curve.scale : 1,
    }),
  };
}

import type { Resolver } from '../analysis/resolve.js';
import type { Addresses, MarginTerms } from '../raster/classify.js';
import { RUN_WORDS } from '../raster/constants.js';
import type { Draw } from '../raster/draw.js';
import type { Store } from '../raster/layout.js';
import type { PassContext } from '../raster/pass.js';
import type { Tile } from '../raster/tile.js';
import { type RowTally, TALLY_WORDS } from '../report/row-tally.js';
import type { Kernel } from './kernel.js';
import * as R from './records.js';
import { SimdHost } from './simd-host.js';
import { type Entries, kernelStateOf } from './simd-module.js';

/** Transforming a large object's vertices or else classifying its triangles, in chunks that any thread may take. */
export interface SetUpTask {
  step: 'transform' | 'classify';
  chunks: number;
  index: number;
  addresses: Addresses;
  terms?: MarginTerms;
}

const COUNTERS = {
  tiles: R.TILES_DRAWN,
  tilesTurned: R.TILES_TURNED,
  triangles: R.TRIANGLES_MET,
  trianglesByFours: R.TRIANGLES_FINE,
  trianglesSmall: R.TRIANGLES_SMALL,
  trianglesHidden: R.TRIANGLES_HIDDEN,
  trianglesOccluded: R.TRIANGLES_OCCLUDED,
  pixelsContested: R.PIXELS_CONTESTED,
  pixelsByBlock: R.PIXELS_BY_BLOCK,
  blocks: R.BLOCKS_JUDGED,
  blocksWithClearFront: R.BLOCKS_WITH_CLEAR_FRONT,
  tests: R.TESTS_MADE,
  testsByCorners: R.TESTS_BY_CORNERS,
};
export type Counters = Record<keyof typeof COUNTERS, number>;

/** About a third of a millisecond's work. Less would not repay waking a thread. */
const CHUNK_TRIANGLES = 32768;

const chunkStart = (count: number, chunk: number, chunks: number): number => Math.floor((count * chunk) / chunks);

/** The fast kernel: four pixels at a time, with coarse depth, a path for small triangles, and a judge of whole blocks. */
export class SimdKernel implements Kernel {
  /** Has every chunk of a task done, by `setUpChunk` on any thread. */
  share: ((task: SetUpTask) => void) | undefined;
  private readonly host = new SimdHost();
  private readonly exports: WebAssembly.Exports;
  private readonly entries: Entries;
  private context!: PassContext;
  /** The start of the kernel's scratch: an object's two matrices, and then its margin terms in their place. */
  private uniforms!: Float32Array;

  /** `resolver` judges the few pixels that the kernel leaves. */
  constructor(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    private readonly resolver: Resolver,
  ) {
    const { host } = this;
    const names = ['describe', 'describeBound', 'traitsOf', 'dropDiscarded', 'dropAlike', 'blend'] as const;
    const imports = { env: { memory }, host: Object.fromEntries(names.map((name) => [name, host[name].bind(host)])) };
    this.exports = new WebAssembly.Instance(module, imports).exports;
    this.entries = this.exports as unknown as Entries;
  }

  beginPass(context: PassContext): void {
    const { kernel } = context.store.scratch;
    this.context = context;
    this.uniforms = new Float32Array(kernel.buffer, kernel.byteOffset, 32);
    for (const [name, value] of Object.entries(kernelStateOf(context))) {
      (this.exports[name] as WebAssembly.Global).value = Number(value);
    }
    if (context.job.role === 'first') this.counterWords().fill(0n);
    this.host.beginPass(context);
    this.resolver.beginPass(context);
    this.entries.beginPass();
  }

  transform(draw: Draw, _positions: unknown, addresses: Addresses, terms?: MarginTerms): number {
    const { firstTriangles, runs, chunkEnds } = this.context.store;
    const { index } = draw;
    const triangles = firstTriangles[index + 1] - firstTriangles[index];
    if (!this.share || triangles <= CHUNK_TRIANGLES) {
      this.transformChunk(draw, addresses, 0, 1);
      return this.classifyChunk(draw, addresses, terms, 0, 1);
    }
    const chunks = Math.min(Math.ceil(triangles / CHUNK_TRIANGLES), chunkEnds.length);
    for (const step of ['transform', 'classify'] as const) this.share({ step, chunks, index, addresses, terms });
    // Each chunk had room for a run a triangle. Close the gaps.
    let count = addresses.firstRun;
    for (let chunk = 0; chunk < chunks; chunk++) {
      const start = addresses.firstRun + chunkStart(triangles, chunk, chunks);
      runs.copyWithin(RUN_WORDS * count, RUN_WORDS * start, RUN_WORDS * chunkEnds[chunk]);
      count += chunkEnds[chunk] - start;
    }
    return count;
  }

  setUpChunk({ step, chunks, index, addresses, terms }: SetUpTask, chunk: number): void {
    const draw = this.context.drawOf(index);
    if (step === 'transform') this.transformChunk(draw, addresses, chunk, chunks);
    else this.context.store.chunkEnds[chunk] = this.classifyChunk(draw, addresses, terms, chunk, chunks);
  }

  raster(tile: Tile): void {
    const { index, left, top, shift } = tile;
    const { binStarts } = this.context.store;
    this.host.tile = tile;
    this.entries.beginTile(binStarts[index], binStarts[index + 1] - binStarts[index], left, top, shift);
    this.entries.drawTile();
  }

  blend(): void {
    if (this.context.job.hasOverlays) this.entries.blendTile();
  }

  judge(tile: Tile): void {
    if (this.context.job.search && this.entries.judgeTile()) this.resolver.resolveTile(tile);
  }

  tallyOf({ scratch: { kernel }, frame, owners }: Store): RowTally {
    const words = new Int32Array(kernel.buffer, kernel.byteOffset + R.TALLY_AT, TALLY_WORDS).fill(0);
    const [at, flags, intended, contenders] = [words, frame.flags, frame.intended, frame.contenders].map(
      (own) => own.byteOffset,
    );
    const { takeStretch } = this.entries;
    return {
      words,
      take: (first, rowStart, rowEnd) =>
        takeStretch(at, owners.byteOffset, flags, intended, contenders, first, rowStart, rowEnd),
    };
  }

  /** What this thread's fast paths did in the last frame. */
  get counters(): Counters {
    const words = this.counterWords();
    return Object.fromEntries(Object.entries(COUNTERS).map(([name, at]) => [name, Number(words[at])])) as Counters;
  }

  private counterWords(): BigUint64Array {
    const { buffer, byteOffset } = this.context.store.scratch.kernel;
    return new BigUint64Array(buffer, byteOffset + R.COUNTERS_AT, R.COUNTER_COUNT);
  }

  private transformChunk(
    draw: Draw,
    { firstPosition, vertexCount: count, firstVertex }: Addresses,
    chunk: number,
    chunks: number,
  ): void {
    const start = chunkStart(count, chunk, chunks);
    for (let at = 0; at < 16; at++) {
      this.uniforms[at] = draw.first[at];
      this.uniforms[16 + at] = draw.second[at];
    }
    const positions = this.context.store.positions.byteOffset + 12 * (firstPosition + start);
    const length = chunkStart(count, chunk + 1, chunks) - start;
    this.entries.transform(positions, length, firstVertex + start, draw.windowScale, draw.windowBias);
  }

  private writeTerms(terms: MarginTerms): void {
    const { uniforms } = this;
    uniforms[R.CONSTANT] = terms.constant;
    uniforms[R.PER_KEY] = terms.perKey;
    uniforms[R.LINEAR] = terms.linear;
    uniforms[R.QUADRATIC] = terms.quadratic;
    uniforms[R.SNAP_PIXELS] = terms.snapPixels;
    uniforms[R.DRIFT_PIXELS] = terms.driftPixels;
    uniforms[R.NEEDS_PLANE] = Number(terms.needsPlane);
  }

  private classifyChunk(
    draw: Draw,
    addresses: Addresses,
    terms: SetUpTask['terms'],
    chunk: number,
    chunks: number,
  ): number {
    if (terms) this.writeTerms(terms);
    const { firstTriangles } = this.context.store;
    const { firstRun, indexShift, firstVertex } = addresses;
    const first = firstTriangles[draw.index];
    const count = firstTriangles[draw.index + 1] - first;
    const start = chunkStart(count, chunk, chunks);
    const end = chunkStart(count, chunk + 1, chunks);
    return this.entries.classify(
      first + start,
      first + end,
      firstRun + start,
      indexShift,
      firstVertex,
      draw.culledSign,
    );
  }
}

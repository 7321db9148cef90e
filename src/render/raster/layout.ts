import type { DepthBuffer, DepthFormat } from '../../depth/format.js';
import { RUN_WORDS, TILE, TILE_PIXELS, VERTEX_WORDS } from './constants.js';

/** Room for the SIMD kernel's tile, its lists of fragments, and its records. */
const KERNEL_SCRATCH_BYTES = 1344 * 1024;
/** Left to the WebAssembly module. */
const RESERVED_BYTES = 65536;

/** The sizes from which every address in the shared memory follows, on any thread. */
export interface Layout {
  objects: number;
  /** Vertices stored once for each mesh, and transformed once for each object. */
  meshVertices: number;
  meshIndices: number;
  vertices: number;
  triangles: number;
  /** Room for the triangles that clipping makes. */
  clipped: number;
  width: number;
  height: number;
  format: DepthFormat;
  float64: boolean;
  blended: boolean;
}

/** A picture's planes: the frame's, or one tile's. Triangles are numbered from 1, and 0 is none. */
export interface Planes {
  /** Entries from one row to the next. */
  stride: number;
  depth: DepthBuffer;
  /** The triangle that shows. */
  ids: Uint32Array;
  flags: Uint16Array;
  /** Where `HAS_INTENDED`: the triangle that should have won the depth test. */
  intended: Uint32Array;
  /** Where `AT_RISK`: its closest contender. */
  contenders: Uint32Array;
  /** Where `BLENDED`: premultiplied sRGB bytes that lie over the pixel, as drawn and as intended. */
  blend: Uint32Array;
  intendedBlend: Uint32Array;
}

/** What one thread works in. */
interface Scratch {
  kernel: Uint8Array;
  /** A bit for each contested pixel of the tile: a byte for each row of each block, block by block. */
  contested: Uint8Array;
  /** Later passes draw here, and are then merged into the frame. */
  planes: Planes;
}

/** Typed views of the shared memory. */
export interface Store {
  layout: Layout;
  tilesX: number;
  tilesY: number;
  positions: Float32Array;
  /** 0, 1 and 2, which serve every clipped triangle, and then those of each mesh. */
  indices: Uint32Array;
  /** The object of each triangle. */
  owners: Uint32Array;
  /** Each object's first triangle, then the total. */
  firstTriangles: Uint32Array;
  /** For each object that the pass draws: its kind, and its polygon offset's factor, units and clamp. */
  kinds: Uint8Array;
  offsets: Float64Array;
  /** For each object, from the first pass on: its nearest and farthest distance, or NaN if it is out of view. */
  spans: Float64Array;
  /** The same words, read as integers and as floats. */
  vertexInts: Int32Array;
  vertexFloats: Float32Array;
  /** Under float64 arithmetic: unsnapped x and y, and the unrounded key. */
  float64Vertices: Float64Array;
  /** The runs of clipped triangles start at number `layout.triangles`. */
  runs: Int32Array;
  /** While threads share out an object's set-up: where each chunk's runs end. */
  chunkEnds: Uint32Array;
  /** For each triangle, how far from its key a fragment's true key and error bound can lie. */
  margins: Float32Array;
  /** Tile n draws the runs in `bins` from `binStarts[n]` up to `binStarts[n + 1]`. */
  binStarts: Uint32Array;
  bins: Uint32Array;
  frame: Planes;
  scratch: Scratch;
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  BYTES_PER_ELEMENT: number;
}
type Take = <T>(type: ArrayType<T>, length: number) => T;

function takePlanes(take: Take, { format, blended }: Layout, stride: number, pixels: number): Planes {
  const depthType: ArrayType<DepthBuffer> = format.isFloat
    ? Float32Array
    : format.bits > 16
      ? Uint32Array
      : Uint16Array;
  return {
    stride,
    depth: take(depthType, pixels),
    ids: take(Uint32Array, pixels),
    flags: take(Uint16Array, pixels),
    intended: take(Uint32Array, pixels),
    contenders: take(Uint32Array, pixels),
    blend: take(Uint32Array, blended ? pixels : 0),
    intendedBlend: take(Uint32Array, blended ? pixels : 0),
  };
}

function takeScratch(take: Take, layout: Layout): Scratch {
  return {
    kernel: take(Uint8Array, KERNEL_SCRATCH_BYTES),
    contested: take(Uint8Array, TILE_PIXELS / 8),
    planes: takePlanes(take, layout, TILE, TILE_PIXELS),
  };
}

// Geometry comes first, so that a new size or format leaves it where it is.
function takeStore(take: Take, layout: Layout, thread: number): Store {
  const { triangles, clipped, width, height } = layout;
  const vertices = layout.vertices + 3 * clipped;
  const tilesX = Math.ceil(width / TILE);
  const tilesY = Math.ceil(height / TILE);
  const positions = take(Float32Array, 3 * layout.meshVertices);
  const indices = take(Uint32Array, layout.meshIndices);
  const owners = take(Uint32Array, triangles);
  const firstTriangles = take(Uint32Array, layout.objects + 1);
  const vertexInts = take(Int32Array, VERTEX_WORDS * vertices);
  const store = {
    layout,
    tilesX,
    tilesY,
    positions,
    indices,
    owners,
    firstTriangles,
    vertexInts,
    vertexFloats: new Float32Array(vertexInts.buffer, vertexInts.byteOffset, vertexInts.length),
    kinds: take(Uint8Array, layout.objects),
    spans: take(Float64Array, 2 * layout.objects),
    offsets: take(Float64Array, 3 * layout.objects),
    float64Vertices: take(Float64Array, layout.float64 ? 3 * vertices : 0),
    runs: take(Int32Array, RUN_WORDS * (triangles + clipped)),
    chunkEnds: take(Uint32Array, 256),
    margins: take(Float32Array, triangles),
    binStarts: take(Uint32Array, tilesX * tilesY + 1),
    // Any one tile fits. When all of them do not, they are drawn in batches, so overdraw costs no memory.
    bins: take(Uint32Array, 2 * (triangles + clipped) + 0x40000),
    frame: takePlanes(take, layout, width, width * height),
    scratch: takeScratch(take, layout),
  };
  for (let other = 0; other < thread; other++) store.scratch = takeScratch(take, layout);
  return store;
}

function alignedSize(bytes: number): number {
  return Math.ceil(bytes / 64) * 64;
}

export function bytesNeeded(layout: Layout, threads: number): number {
  let end = RESERVED_BYTES;
  const empty = new ArrayBuffer(0);
  const measure: Take = (type, length) => {
    end += alignedSize(length * type.BYTES_PER_ELEMENT);
    return new type(empty, 0, 0);
  };
  takeStore(measure, layout, threads - 1);
  return end;
}

export function storeOf(buffer: ArrayBufferLike, layout: Layout, thread: number): Store {
  let end = RESERVED_BYTES;
  const take: Take = (type, length) => {
    const array = new type(buffer, end, length);
    end += alignedSize(length * type.BYTES_PER_ELEMENT);
    return array;
  };
  return takeStore(take, layout, thread);
}

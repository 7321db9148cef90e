// Both kernels import this file, so it holds only what TypeScript and AssemblyScript read alike.

export const TILE_SHIFT = 6;
export const TILE = 64;
export const TILE_PIXELS = 4096;
/** Tiles are split into blocks of 8 by 8 pixels for coarse depth and for the analysis. */
export const BLOCK = 8;

/**
 * How far from the image's centre, in pixels, a vertex may lie unclipped. With 8 fraction bits an edge's
 * coefficients stay within 2^23, so 63 steps along both stay within 2^30, and products are exact in float64.
 */
export const GUARD_BAND = 16000;

/** Screen coordinates are in 24.8 fixed point, as on a GPU. A pixel is sampled at its centre. */
export const FRACTION_BITS = 8;
export const ONE_PIXEL = 256;
export const PIXEL_CENTRE = 128;

/** A vertex is four words: x and y in fixed point, then its key and 1 / distance as float32. */
export const VERTEX_WORDS = 4;
/** In place of x: the vertex needs clipping, and y holds its outcode. */
export const OUTSIDE = -0x7fffffff;

// A triangle's tile bounds are its first column, first row, last column and last row of tiles, a byte each from the
// lowest. These two have their first column after their last, so no tile takes them.
export const NO_TILES = 0xff;
export const NEEDS_CLIPPING = 0xffff;

// A run is consecutive triangles of one object with the same tile bounds. A fine mesh has far fewer runs than
// triangles, and only runs are binned. A clipped triangle is a run of its own, under its source's number.
export const RUN_WORDS = 5;
export const RUN_FIRST = 0;
export const RUN_END = 1;
export const RUN_BOUNDS = 2;
/** Triangle t has the indices from 3 t plus this. So instances share their mesh's indices. */
export const RUN_INDEX_SHIFT = 3;
/** The transformed vertex that index 0 stands for. */
export const RUN_VERTEX = 4;

// A triangle's search margin comes from its range of keys. Up to the first of these many pixels across, it is all of
// that range. Up to the second, it is the share by which its pixels can slip.
export const TINY_MARGIN_SPAN = 4;
export const SMALL_MARGIN_SPAN = 128;
/** A bound is widened by this factor, which covers the rounding of the bound itself. */
export const HEADROOM = 1.001;
/** In place of a margin: it has to be worked out from the triangle's exact plane. */
export const NEEDS_MARGIN = -1;

// The bits of an object's kind in a pass. It has one of the first three.
export const OPAQUE = 1;
/** It writes depth, but for the fragments that it discards. */
export const CUT_OUT = 2;
/** It writes no depth, and is laid over what does. */
export const OVERLAY = 4;
export const ANY_KIND = 7;
/** It is masked, or fades in from the near plane. */
export const DISCARDS = 8;
export const UNTESTED = 16;
export const TRANSLUCENT = 32;
export const OFFSET = 64;

import type { Mesh } from '../../scene/model.js';
import type { Addresses, MarginTerms } from '../raster/classify.js';
import type { Draw } from '../raster/draw.js';
import type { PassContext } from '../raster/pass.js';
import type { Tile } from '../raster/tile.js';

export type KernelName = 'simd' | 'typescript';

/** The stages that touch every vertex, triangle and fragment. Two kernels do them, and agree to the bit. */
export interface Kernel {
  beginPass(context: PassContext): void;
  /** Transforms an object's vertices, culls its triangles and appends their runs. Returns the new number of runs. */
  transform(draw: Draw, positions: Mesh['positions'], addresses: Addresses, terms: MarginTerms | undefined): number;
  /** Draws what writes depth, less the fragments that a mask or a fade discards, and keeps their intervals. */
  raster(tile: Tile): void;
  /** Lays on what writes no depth. */
  blend(tile: Tile): void;
  /** Finds the contested pixels from those intervals, and gives each its verdict. */
  judge(tile: Tile): void;
}

export type TileStage = 'raster' | 'blend' | 'judge';

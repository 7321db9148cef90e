// The SIMD kernel, in AssemblyScript. A file with a namesake under src/ does the same job, and that is its reference.

export { judgeTile } from './analysis/resolve';
export { forgetFaces as beginPass } from './face';
export { blendTile } from './fragment/blend';
export { classify } from './raster/classify';
export { beginTile } from './raster/planes';
export * from './raster/runs';
export { drawTile } from './raster/tile';
export { transform } from './raster/transform';
export { takeStretch } from './report/row-tally';
export * from './state';

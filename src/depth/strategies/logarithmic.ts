import { ZFightError } from '../../errors.js';
import { log } from '../../geometry/math.js';
import { defineStrategy, type StrategyDefinition } from './define.js';
import { finiteFar, withFittedPlanes } from './fit.js';
import { planesByRatio, slicesOf } from './partitioned.js';

/** As in CesiumJS, `fromNear` measures distance from the near plane, and `fit` draws the planes in to what is in view. */
export type LogarithmicOptions = { c: number; fromNear: boolean; fit: boolean };

/** CesiumJS cuts fitted planes into slices at this ratio of far to near. */
const SLICE_RATIO = 1e9;

/** log(c w + 1) / log(c far + 1) (Brano Kemen, 2009), computed at each pixel or at each vertex. */
function logarithmicAt(name: string, at: 'pixel' | 'vertex'): StrategyDefinition<LogarithmicOptions> {
  return defineStrategy<LogarithmicOptions>({
    name,
    defaults: { c: 1, fromNear: false, fit: false },
    check: ({ c }) => (c > 0 ? undefined : `"c" must be above 0, but is ${c}`),
    passes(context, { c, fromNear, fit }) {
      if (context.orthographic) {
        throw new ZFightError('it needs a perspective camera. Orthographic depth is already even; use "standard"');
      }
      const fitted = fit ? withFittedPlanes(context) : context;
      const planes = fitted === context ? [context.near, finiteFar(context)] : planesByRatio(fitted, SLICE_RATIO);
      return slicesOf(planes).map(({ near, far }) => {
        const shift = fromNear ? 1 - c * near : 1;
        const top = c * far + shift;
        if (!(top > 1 && top < Infinity)) throw new ZFightError(`"c" of ${c} is out of range for far ${far}; try 1`);
        return { near, far, mapping: { at, curve: { kind: 'log', gain: c, shift, scale: 1 / log(top) } } };
      });
    },
  });
}

export const logarithmic = logarithmicAt('logarithmic', 'pixel');

/** Logarithmic depth from the vertex shader. It is interpolated as a straight line, so long triangles sag. */
export const logarithmicVertex = logarithmicAt('logarithmic-vertex', 'vertex');

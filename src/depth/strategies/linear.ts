import type { Strategy } from '../strategy.js';
import { defineStrategy } from './define.js';
import { finiteFar } from './fit.js';

/** (w - near) / (far - near), computed at each pixel or at each vertex. */
function linearAt(name: string, at: 'pixel' | 'vertex'): Strategy {
  return defineStrategy({
    name,
    defaults: {},
    passes(context) {
      const { near } = context;
      const far = finiteFar(context);
      const gain = 1 / (far - near);
      return [{ near, far, mapping: { at, curve: { kind: 'linear', gain, shift: -near * gain } } }];
    },
  });
}

/** A W-buffer. */
export const linear = linearAt('linear', 'pixel');

/** Distance from the vertex shader. It is interpolated with no perspective correction, so intersections bend. */
export const linearVertex = linearAt('linear-vertex', 'vertex');

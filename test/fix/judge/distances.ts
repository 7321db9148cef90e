// Nothing moves far.

import type { Face, Surface } from './surface.js';
import { anyWeights, CENTRE, type Finding, metres, pickerOf, pointNear, type Trial } from './trial.js';
import { along, anyDirection, anyScale, mix, type Vector } from './vectors.js';

const FIXED_WEIGHTS = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5], CENTRE];

const CLIMB = 40;

export interface Move extends Omit<Finding, 'kind'> {
  distance: number;
}

/** Each object's sampled point that is farthest from the other surface, farthest first. The truth is no less. */
export function movesOf(trial: Trial, samples: number): Move[] {
  const { before, after, gone, added, random } = trial;
  const worst = new Map<string, Move>();
  const measure = ({ part }: Face, at: Vector, other: Surface) => {
    const [own, far] = other === after ? ['input', 'output'] : ['output', 'input'];
    const known = worst.get(`${own} ${part.name}`)?.distance ?? before.rounding;
    const distance = other.nearest(at, known)?.distance ?? Infinity;
    if (distance <= known) return;
    const text = `a point of the ${own} is ${metres(distance)} from the ${far}`;
    worst.set(`${own} ${part.name}`, { distance, text, objects: [part.name], at });
  };
  for (const [own, changed, other] of [
    [before, gone, after],
    [after, added, before],
  ] as const) {
    for (const face of changed) for (const weights of FIXED_WEIGHTS) measure(face, mix(face.corners, weights), other);
    for (const faces of [changed, own.faces].filter(({ length }) => length > 0)) {
      const pick = pickerOf(faces, random);
      for (let sample = 0; sample < samples / 8; sample++) {
        const face = pick();
        measure(face, mix(face.corners, faces === changed ? anyWeights(random) : FIXED_WEIGHTS[sample % 3]), other);
      }
    }
  }
  // A small hole in a large face is found from the new edges around it.
  const pick = pickerOf(added, random);
  for (let sample = 0; added.length > 0 && sample < samples / 2; sample++) {
    const hit = before.nearest(pointNear(pick(), trial));
    if (hit) measure(hit.face, hit.point, after);
  }
  // The worst points climb to the tops of their hills.
  for (const [key, { distance }] of [...worst].sort(([, a], [, b]) => b.distance - a.distance).slice(0, 50)) {
    const [own, other] = key.startsWith('input') ? [before, after] : [after, before];
    for (let step = 0; step < CLIMB; step++) {
      const hit = own.nearest(
        along(worst.get(key).at, anyDirection(random), anyScale(random, distance / 10, 10 * distance)),
      );
      measure(hit.face, hit.point, other);
    }
  }
  return [...worst.values()].sort((a, b) => b.distance - a.distance);
}

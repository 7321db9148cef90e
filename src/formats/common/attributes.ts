// The values of a new vertex, from those of the triangle that it lies in.

import { lengthOf, type Vec3 } from '../../geometry/vector.js';

export interface Attribute {
  name: string;
  /** A `direction` keeps its length, and the sign in a fourth part. An `id` is never blended. */
  kind: 'linear' | 'direction' | 'id' | 'joints' | 'weights';
  size: number;
  values: ArrayLike<number>;
}

/** Values within this share of each other are one, as float32 would store them. */
const IN_LINE = 1e-5;
/** A direction in bytes is no farther than this from its length. */
const ROUGHLY_UNIT = 0.01;

export function valuesAt({ size, values }: Attribute, vertex: number): number[] {
  const own: number[] = [];
  for (let part = 0; part < size; part++) own.push(values[size * vertex + part]);
  return own;
}

function mixed({ size, values }: Attribute, [a, b, c]: Vec3, weights: Vec3, part: number): number {
  // By differences, so that a value which all three share comes out exactly.
  const first = values[size * a + part];
  return first + weights[1] * (values[size * b + part] - first) + weights[2] * (values[size * c + part] - first);
}

/** For each set of joints, its place among some attributes and that of its weights. */
export function skinSetsOf(attributes: readonly Attribute[]): { joints: number; strengths: number }[] {
  return attributes.flatMap(({ kind, name }, joints) => {
    const strengths = attributes.findIndex((other) => other.name === name.replace('JOINTS', 'WEIGHTS'));
    return kind === 'joints' && strengths >= 0 ? [{ joints, strengths }] : [];
  });
}

/** The strongest joints of three vertices, as many as the sets have room for. */
function blendSkin(attributes: readonly Attribute[], vertices: Vec3, weights: Vec3, blended: number[][]): void {
  const sets = skinSetsOf(attributes);
  const isEven = ({ size, values }: Attribute): boolean =>
    vertices.every((vertex) =>
      [0, 1, 2, 3].every((at) => values[size * vertex + at] === values[size * vertices[0] + at]),
    );
  if (sets.every(({ joints, strengths }) => isEven(attributes[joints]) && isEven(attributes[strengths]))) return;
  const pulls = new Map<number, number>();
  for (const { joints, strengths } of sets) {
    vertices.forEach((vertex, corner) => {
      const own = valuesAt(attributes[strengths], vertex);
      valuesAt(attributes[joints], vertex).forEach((joint, slot) => {
        pulls.set(joint, (pulls.get(joint) ?? 0) + weights[corner] * own[slot]);
      });
    });
  }
  const strongest = [...pulls]
    .filter(([, pull]) => pull > 1e-9)
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, 4 * sets.length);
  const total = strongest.reduce((sum, [, pull]) => sum + pull, 0);
  sets.forEach(({ joints, strengths }, set) => {
    const own = [0, 1, 2, 3].map((slot) => strongest[4 * set + slot] ?? [0, 0]);
    blended[joints] = own.map(([joint]) => joint);
    blended[strengths] = own.map(([, pull]) => pull / (total || 1));
  });
}

/** Each attribute's values at a point of a triangle. */
export function blendVertex(attributes: readonly Attribute[], vertices: Vec3, weights: Vec3): number[][] {
  const nearest = weights.indexOf(Math.max(...weights));
  const blended = attributes.map((attribute) => valuesAt(attribute, vertices[nearest]));
  if (weights[nearest] === 1 && weights[(nearest + 1) % 3] === 0) return blended;
  attributes.forEach((attribute, at) => {
    if (attribute.kind !== 'linear' && attribute.kind !== 'direction') return;
    const own = blended[at].map((_, part) => mixed(attribute, vertices, weights, part));
    if (attribute.kind === 'linear') blended[at] = own;
    else if (own.some((value, part) => value !== blended[at][part])) {
      // A second rounding must not add to the first, so what was meant to be 1 long is.
      const length = lengthOf(blended[at] as Vec3);
      const scale = (Math.abs(length - 1) < ROUGHLY_UNIT ? 1 : length) / lengthOf(own as Vec3);
      if (Number.isFinite(scale)) for (let axis = 0; axis < 3; axis++) blended[at][axis] = own[axis] * scale;
    }
  });
  if (attributes.some(({ kind }) => kind === 'joints')) blendSkin(attributes, vertices, weights, blended);
  return blended;
}

/** Whether a vertex has the values that a triangle's would give it, where its weights in that triangle are as given. */
export function continues(attributes: readonly Attribute[], vertices: Vec3, weights: Vec3, vertex: number): boolean {
  return attributes.every((attribute) => {
    const { kind, size, values } = attribute;
    for (let part = 0; part < size; part++) {
      const own = values[size * vertex + part];
      const slack = kind === 'id' || kind === 'joints' ? 0 : IN_LINE * (1 + Math.abs(own));
      // Only a linear value is the same however its face is cut up. Any other must not vary at all.
      const expected =
        kind === 'linear'
          ? [mixed(attribute, vertices, weights, part)]
          : vertices.map((other) => values[size * other + part]);
      if (expected.some((value) => Math.abs(value - own) > slack)) return false;
    }
    return true;
  });
}

// Objects that share a place because they are never shown together: levels of detail, or a library's whole models.

import { areaOf, type Box, emptyBox, enclose } from '../geometry/polygon.js';
import { cornerOf, cross, dot, subtract } from '../geometry/vector.js';
import { cosineOf } from '../scan/contact.js';
import { type Faces, triangleOf } from '../scan/faces.js';
import type { Findings } from '../scan/find.js';
import { areaOfPieces } from '../scan/regions.js';
import type { SceneObject } from '../scene/stage.js';

/** Two alternatives by name. `ignore` is the pattern that leaves the second out. */
export interface Alternatives {
  names: [string, string];
  ignore: string;
}

const LEVEL = /(?<![a-z])lod[ _.-]?(\d+)|(?<=[a-z])(?:LOD|Lod)[ _.-]?(\d+)/i;
/** The share of their union that two boxes have in common. Two plain blocks must agree better than two models. */
const COINCIDING = { models: 0.7, blocks: 0.85 };
/** A whole object fills this much of its box. The walls of a building, as one object, do not. */
const LEAST_FILL = 0.2;
/** Two wholes have this much of their surface in common. A model's layers of material do not. */
const LEAST_SHARED = 0.02;
const BLOCK_FACES = 12;

interface Whole {
  box: Box;
  area: number;
  volume: number;
  faces: number;
}

/** The nodes down to an object. Nodes may share a name, so the last is told by its number too. */
function stepsOf({ path = '', origin }: SceneObject): string[] {
  const steps = path.split('/');
  return origin ? [...steps, `\n${origin.node} ${origin.instance}`] : steps;
}

const sizeOf = (box: Box): number =>
  [0, 1, 2].reduce((product, axis) => product * Math.max(box[3 + axis] - box[axis], 0), 1);

function wholeOf(faces: Faces, owners: readonly number[]): Whole {
  const whole: Whole = { box: emptyBox(), area: 0, volume: 0, faces: 0 };
  const origin = cornerOf(faces.corners, 9 * faces.firstFaces[owners[0]]);
  for (const owner of owners) {
    for (let face = faces.firstFaces[owner]; face < faces.firstFaces[owner + 1]; face++, whole.faces++) {
      const triangle = triangleOf(faces, face);
      const [a, b, c] = [0, 3, 6].map((at) => subtract(cornerOf(triangle, at), origin));
      enclose(whole.box, triangle);
      whole.area += areaOf(triangle);
      whole.volume += dot(a, cross(b, c)) / 6;
    }
  }
  return whole;
}

function standInOnePlace(a: Whole, b: Whole): boolean {
  const common = sizeOf(a.box.map((value, at) => (at < 3 ? Math.max : Math.min)(value, b.box[at])) as Box);
  const least = Math.max(a.faces, b.faces) <= BLOCK_FACES ? COINCIDING.blocks : COINCIDING.models;
  const isSolid = ({ volume, box, area }: Whole): boolean =>
    volume > LEAST_FILL * sizeOf(box) && volume * volume > 1e-8 * area * area * area;
  const isCopy =
    Math.abs(a.area - b.area) <= 1e-4 * a.area &&
    Math.abs(a.volume - b.volume) <= 1e-4 * a.volume &&
    common > 0.999 * sizeOf(a.box);
  return common >= least * (sizeOf(a.box) + sizeOf(b.box) - common) && isSolid(a) && isSolid(b) && !isCopy;
}

/** Returns a test of whether two objects, by their places, are alternatives. */
export function alternativesIn({ faces, overlaps }: Findings): (a: number, b: number) => Alternatives | undefined {
  const steps = faces.objects.map(stepsOf);
  const members = new Map<string, number[]>();
  steps.forEach((own, owner) => {
    for (let depth = 1; depth <= own.length; depth++) {
      const key = own.slice(0, depth).join('/');
      members.get(key)?.push(owner) ?? members.set(key, [owner]);
    }
  });
  const wholes = new Map<string, Whole>();
  const wholeAt = (key: string): Whole =>
    wholes.get(key) ?? (wholes.set(key, wholeOf(faces, members.get(key) ?? [])).get(key) as Whole);

  /** The two nodes where two objects part ways. */
  const branchesOf = (a: number, b: number): string[] => {
    const pair = [steps[a], steps[b]];
    const fork = pair[0].findIndex((step, at) => step !== pair[1][at]);
    return fork < 0 || fork >= pair[1].length ? [] : pair.map((own) => own.slice(0, fork + 1).join('/'));
  };
  let shared: Map<string, number> | undefined;
  const sharedArea = (branches: string[]): number => {
    if (!shared) {
      shared = new Map();
      for (const { pieces } of overlaps) {
        const key = String(branchesOf(faces.owners[pieces[0].over], faces.owners[pieces[0].under]).sort());
        shared.set(
          key,
          (shared.get(key) ?? 0) + areaOfPieces(pieces.filter(({ over, under }) => cosineOf(faces, over, under) > 0)),
        );
      }
    }
    return shared.get(String(branches.toSorted())) ?? 0;
  };

  return (over, under) => {
    const branches = branchesOf(over, under);
    if (branches.length === 0) return undefined;
    const objects = [faces.objects[over], faces.objects[under]];
    const levels = objects.map(({ path = '' }) => path.split('/').findLast((step) => LEVEL.test(step)) ?? '');
    const [first, second] = levels.map((name) => Number(LEVEL.exec(name)?.slice(1).join('') ?? Number.NaN));
    if (Math.abs(first - second) > 0) {
      const names = (first < second ? levels : levels.toReversed()) as [string, string];
      return { names, ignore: names[1] };
    }
    const [a, b] = branches.map(wholeAt);
    if (!standInOnePlace(a, b) || sharedArea(branches) < LEAST_SHARED * Math.max(a.area, b.area)) return undefined;
    const names = branches.map((key, side) =>
      key.includes('\n') ? objects[side].name : (key.split('/').at(-1) as string),
    );
    if (over > under) names.reverse();
    return { names: names as [string, string], ignore: names[1] };
  };
}

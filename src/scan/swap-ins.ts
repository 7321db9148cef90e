// Siblings that fill much the same space, since one is shown at a time: the shields on a hand, or a library's models.

import { cached } from '../cached.js';
import { someItem } from '../geometry/bvh.js';
import { areaOf, type Box, boxOf, emptyBox, enclose, within } from '../geometry/polygon.js';
import { cornerOf, cross, dot, subtract } from '../geometry/vector.js';
import { cosineOf, mayOverlap, slabOf, toleranceBetween } from './contact.js';
import { type Faces, triangleOf } from './faces.js';
import { branchOf, type TreeNode, wordsOf } from './node-tree.js';

/**
 * The share of their union that two boxes have in common. Two plain blocks must agree better than two models, and a
 * short sword need hardly agree with a long one in the same hand.
 */
const COINCIDING = { held: 0.2, models: 0.7, blocks: 0.85 };
/** Of two things in one hand, the lesser has this share of the other's volume. A badge or a strap has less. */
const LEAST_BULK = 0.15;
/** A whole object fills this much of its box. The walls of a building, as one object, do not. */
const LEAST_FILL = 0.2;
/** A library's model has this much of its surface in common with the others. A model's layers of material do not. */
const LEAST_SHARED = 0.02;
const BLOCK_FACES = 12;
/** A model with so many faces about each of its own is taken to share enough, as a search would wade through them all. */
const CROWD = 128;

const SOCKET = /^socket |(slot|socket|\b(hand|attach|attachment|mount))( (l|r|left|right|point|\d+))*$/;
const BODY = /^(body|torso|skin|head)$/;

interface Whole {
  box: Box;
  area: number;
  volume: number;
  faces: number;
}

const sizeOf = (box: Box): number => (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-4 * Math.abs(a);
const isSolid = ({ volume, area }: Whole): boolean => volume > 0 && volume * volume > 1e-8 * area * area * area;
const areCopies = (a: Whole, b: Whole): boolean => isNear(a.area, b.area) && isNear(a.volume, b.volume);

function coincidenceOf({ box: a }: Whole, { box: b }: Whole): number {
  let common = 1;
  for (let axis = 0; axis < 3; axis++)
    common *= Math.max(Math.min(a[3 + axis], b[3 + axis]) - Math.max(a[axis], b[axis]), 0);
  return common / (sizeOf(a) + sizeOf(b) - common);
}

function* facesUnder({ firstFaces }: Faces, { owners }: TreeNode): Iterable<number> {
  for (const owner of owners) for (let face = firstFaces[owner]; face < firstFaces[owner + 1]; face++) yield face;
}

function measure(faces: Faces, node: TreeNode): Whole {
  const whole: Whole = { box: emptyBox(), area: 0, volume: 0, faces: 0 };
  const origin = cornerOf(faces.corners, 9 * faces.firstFaces[node.owners[0]]);
  for (const face of facesUnder(faces, node)) {
    const triangle = triangleOf(faces, face);
    const [a, b, c] = [0, 3, 6].map((at) => subtract(cornerOf(triangle, at), origin));
    enclose(whole.box, triangle);
    whole.area += areaOf(triangle);
    whole.volume += dot(a, cross(b, c)) / 6;
    whole.faces++;
  }
  return whole;
}

const isSocket = cached(({ name }: TreeNode): boolean => SOCKET.test(wordsOf(name).join(' ')));

/** A leaf's siblings may be nodes that share its name, so it goes by what holds those. */
export const isHeld = ({ parent, children }: TreeNode): boolean =>
  parent.isOnJoint || isSocket(children.size > 0 ? parent : parent.parent);

/** What a joint moves is always there, whatever is worn on it. It is named as a body, or after the joint. */
const isBody = cached(({ name, parent }: TreeNode): boolean => {
  const noun = wordsOf(name).findLast((word) => /\p{L}{3}/u.test(word)) ?? '';
  return BODY.test(noun) || (parent.isOnJoint && !isSocket(parent) && wordsOf(parent.name).includes(noun));
});

/** Returns a test of two sibling nodes. It measures a node when it is first asked about it. */
export function swapInsOf(faces: Faces, leaves: readonly TreeNode[]): (a: TreeNode, b: TreeNode) => boolean {
  const wholeOf = cached((node: TreeNode) => measure(faces, node));
  const materialOf = ({ owners }: TreeNode) => faces.objects[owners[0]].material;

  function areHeldInTurn(first: TreeNode, second: TreeNode): boolean {
    const [a, b] = [wholeOf(first), wholeOf(second)];
    return (
      isSolid(a) &&
      isSolid(b) &&
      Math.min(a.volume, b.volume) >= LEAST_BULK * Math.max(a.volume, b.volume) &&
      coincidenceOf(a, b) >= COINCIDING.held &&
      !(areCopies(a, b) && materialOf(first) === materialOf(second))
    );
  }

  function standInOnePlace(first: TreeNode, second: TreeNode): boolean {
    const [a, b] = [wholeOf(first), wholeOf(second)];
    const isFull = (whole: Whole): boolean => isSolid(whole) && whole.volume > LEAST_FILL * sizeOf(whole.box);
    const least = Math.max(a.faces, b.faces) <= BLOCK_FACES ? COINCIDING.blocks : COINCIDING.models;
    return !areCopies(a, b) && coincidenceOf(a, b) >= least && isFull(a) && isFull(b);
  }

  const isOfLibrary = cached((node: TreeNode): boolean => {
    const leaf = leaves[node.owners[0]];
    let lacking = LEAST_SHARED * wholeOf(node).area;
    let tries = CROWD * wholeOf(node).faces;
    const makesUp = (face: number, other: number): boolean => {
      if (tries-- === 0) return true;
      const rival = branchOf(leaves[faces.owners[other]], leaf);
      if (rival.parent !== node.parent || rival === node || !standInOnePlace(node, rival)) return false;
      if (cosineOf(faces, face, other) < 0 || !mayOverlap(faces, face, other)) return false;
      lacking -= areaOf(within(triangleOf(faces, face), slabOf(faces, other, toleranceBetween(faces, face, other)), 0));
      return lacking <= 0;
    };
    for (const face of facesUnder(faces, node)) {
      if (someItem(faces.bvh, boxOf(triangleOf(faces, face)), (other) => makesUp(face, other))) return true;
    }
    return false;
  });

  return (a, b) =>
    ((isHeld(a) && isHeld(b) && areHeldInTurn(a, b)) || (standInOnePlace(a, b) && isOfLibrary(a) && isOfLibrary(b))) &&
    isBody(a) === isBody(b);
}

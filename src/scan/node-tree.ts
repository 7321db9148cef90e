// The nodes of a scene's models, as its objects' paths give them.

import { remembered } from '../cached.js';
import type { SceneObject } from '../scene/stage.js';

export interface TreeNode {
  name: string;
  /** The root is its own parent. */
  parent: TreeNode;
  depth: number;
  children: Map<string, TreeNode>;
  /** The objects at or under it, by their places. */
  owners: number[];
  /** It is a joint of a skin, or hangs from one. */
  isOnJoint: boolean;
}

/** For each object, the leaf that stands for what its node draws. It has that node's name, and the node as its parent. */
export function leavesOf(objects: readonly SceneObject[]): TreeNode[] {
  const root = { name: '', depth: 0, children: new Map(), owners: [], isOnJoint: false } as unknown as TreeNode;
  root.parent = root;
  const childOf = (parent: TreeNode, key: string, name: string): TreeNode =>
    remembered(parent.children, key, () => ({
      name,
      parent,
      depth: parent.depth + 1,
      children: new Map(),
      owners: [],
      isOnJoint: false,
    }));
  return objects.map(({ name, path = name, origin, joint, source }, owner) => {
    const jointDepth = joint?.split('/').length ?? Infinity;
    let node = root;
    for (const step of path.split('/')) {
      node = childOf(node, step, step);
      node.owners.push(owner);
      node.isOnJoint ||= node.depth >= jointDepth;
    }
    // Nodes may share a name, so a leaf is told by its number.
    const leaf = childOf(node, `\n${source.entry} ${origin?.node} ${origin?.instance}`, node.name);
    leaf.owners.push(owner);
    return leaf;
  });
}

/** The node over a leaf at which it parts ways with another leaf. */
export function branchOf(leaf: TreeNode, other: TreeNode): TreeNode {
  let [own, theirs] = [leaf, other];
  while (own.parent !== theirs.parent) {
    if (own.depth >= theirs.depth) own = own.parent;
    else theirs = theirs.parent;
  }
  return own;
}

/** The words and numbers of a name, in lower case: `SM_stoneWall.02` has `sm`, `stone`, `wall` and `02`. */
export const wordsOf = (name: string): string[] =>
  (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu) ?? []).map((word) => word.toLowerCase());

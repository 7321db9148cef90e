// Objects that share a place because they are never shown together: helpers, levels of detail and swap-in parts.

import { cached } from '../cached.js';
import type { Faces } from './faces.js';
import { type Helper, helpersAmong } from './helpers.js';
import { branchOf, leavesOf, type TreeNode, wordsOf } from './node-tree.js';
import { isHeld, swapInsOf } from './swap-ins.js';

export type AlternativeKind = Helper['why'] | 'level-of-detail' | 'swap-in';

export interface Alternatives {
  why: AlternativeKind;
  /** As a pattern, the second leaves its objects out. */
  names: [string, string];
}

/** Objects go by their places. */
export interface AlternativesRule {
  helpers: readonly (Helper | undefined)[];
  /** Undefined for two objects that may be shown together. */
  between(a: number, b: number): Alternatives | undefined;
  /** Whether the first may be swapped for another while the second stays. */
  mayLeave(a: number, b: number): boolean;
}

const LEVEL = /(?:(?<![A-Za-z])lod|Lod|LOD)[ _.-]?(\d+)/;
/** Godot draws such a mesh. Elsewhere it is the collision mesh of its namesake. */
const COLLIDES = /[-_$](conv)?col[\d\s._]*$/i;
/** Of a holder's children, so many are tried as the rivals of one. */
const MOST_RIVALS = 64;

const numberOf = ({ name }: TreeNode): number => Number(LEVEL.exec(name)?.[1]);
const spellingOf = (name: string): string => wordsOf(name).join(' ');

/** What a node's name says of it. `level` is the nearest node, from it upwards, that is named as a level of detail. */
interface Naming {
  level?: { node: TreeNode; number: number };
  /** The name of the node that it would stand in for, and as what. */
  twin?: { spelling: string; why: AlternativeKind };
}

const namingOf = cached((node: TreeNode): Naming => {
  const { name, parent, children } = node;
  const mark = [LEVEL, COLLIDES].find((pattern) => pattern.test(name));
  const above = parent === node ? undefined : namingOf(parent).level;
  return {
    level: mark === LEVEL && children.size > 0 ? { node, number: numberOf(node) } : above,
    twin: mark && {
      spelling: spellingOf(name.replace(mark, '')),
      why: mark === LEVEL ? 'level-of-detail' : 'collision',
    },
  };
});

/** A level that both objects are under says nothing of the two. */
function levelOf(leaf: TreeNode, branch: TreeNode): Naming['level'] {
  const { level } = namingOf(leaf);
  return level && level.node.depth >= branch.depth ? level : undefined;
}

/** As `tree_LOD1` is of `tree`, and `wall_col` of `wall`. */
function asTwin(plain: TreeNode, marked: TreeNode): Alternatives | undefined {
  const { twin } = namingOf(marked);
  const isTwin = twin && !namingOf(plain).twin && twin.spelling === spellingOf(plain.name);
  return isTwin ? { why: twin.why, names: [plain.name, marked.name] } : undefined;
}

/** It reads names alone until it is asked about a pair. */
export function alternativesIn(faces: Faces): AlternativesRule {
  const { objects } = faces;
  const helpers = helpersAmong(objects);
  const treeOf = cached(() => {
    const leaves = leavesOf(objects);
    return { leaves, areSwapIns: swapInsOf(faces, leaves) };
  });
  const nameOf = ({ children, name, owners }: TreeNode): string => (children.size > 0 ? name : objects[owners[0]].name);

  function between(a: number, b: number): Alternatives | undefined {
    const helper = helpers[b] ?? helpers[a];
    if (helper) return { why: helper.why, names: [objects[helpers[b] ? a : b].name, helper.name] };
    if (a > b) return between(b, a);
    const { leaves, areSwapIns } = treeOf(faces);
    if (leaves[a] === leaves[b]) return undefined;
    const [first, second] = [branchOf(leaves[a], leaves[b]), branchOf(leaves[b], leaves[a])];
    const [own, other] = [levelOf(leaves[a], first), levelOf(leaves[b], second)];
    if (own && other && own.number !== other.number) {
      const [near, far] = own.number < other.number ? [own, other] : [other, own];
      return { why: 'level-of-detail', names: [near.node.name, far.node.name] };
    }
    const twins = asTwin(first, second) ?? asTwin(second, first);
    return (
      twins ?? (areSwapIns(first, second) ? { why: 'swap-in', names: [nameOf(first), nameOf(second)] } : undefined)
    );
  }

  const isSwapped = cached((node: TreeNode): boolean => {
    if (!isHeld(node)) return false;
    let tried = 0;
    for (const rival of node.parent.children.values()) {
      if (rival !== node && treeOf(faces).areSwapIns(node, rival)) return true;
      if (++tried > MOST_RIVALS) break;
    }
    return false;
  });

  function mayLeave(a: number, b: number): boolean {
    const { leaves } = treeOf(faces);
    if (leaves[a] === leaves[b]) return false;
    const branch = branchOf(leaves[a], leaves[b]);
    const level = levelOf(leaves[a], branch);
    if (level && level.number !== namingOf(leaves[b]).level?.number) return true;
    for (let node = leaves[a]; node !== branch.parent; node = node.parent) if (isSwapped(node)) return true;
    return false;
  }

  return { helpers, between, mayLeave };
}

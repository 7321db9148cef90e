// Meshes that an engine uses and never draws, by the names that it knows them by.

import { remembered } from '../cached.js';
import type { SceneObject } from '../scene/stage.js';
import { wordsOf } from './node-tree.js';

export interface Helper {
  why: 'collision' | 'helper';
  /** The node whose name says so. */
  name: string;
}

/** Godot takes a suffix after `-` or `_`, before a copy's number, or anywhere after `$`. */
const godot = (suffixes: string): RegExp => new RegExp(`[-_](${suffixes})[\\d\\s._]*$|\\$(${suffixes})`, 'i');

/** Godot still draws a mesh with `-col`, `-convcol` or `-occ`, and the children of all but `-noimp`. */
const NAMES: { pattern: RegExp; why: Helper['why']; withChildren: boolean }[] = [
  { pattern: godot('colonly|convcolonly'), why: 'collision', withChildren: false },
  { pattern: godot('occonly|navmesh'), why: 'helper', withChildren: false },
  { pattern: godot('noimp'), why: 'helper', withChildren: true },
  { pattern: /^(UCX|UBX|MCDCX)_|^(USP|UCP)_.+_\d+$/i, why: 'collision', withChildren: false },
  { pattern: /^SOCKET_/, why: 'helper', withChildren: false },
  { pattern: /(^collisions?|colliders?)([-_ ]?(mesh|shape))?[\d\s._-]*$/i, why: 'collision', withChildren: true },
];

/** These are ordinary words too. They mark a collision mesh only beside its namesake, as in `arm_collision` and `arm_visual`. */
const UNSURE = /^(collisions?|collider|usp|ucp)$/;
const FILLER = /^(visuals?|mesh|geo|sm|lod|\d+)$/;

const stemOf = (words: string[]): string => words.filter((word) => !UNSURE.test(word) && !FILLER.test(word)).join(' ');
const isUnsure = (words: string[]): boolean => words.some((word) => UNSURE.test(word));
const stepsOf = ({ name, path = name }: SceneObject): string[] => path.split('/');

/** For each object, what makes it a helper, if it is one. */
export function helpersAmong(objects: readonly SceneObject[]): (Helper | undefined)[] {
  let stems: Set<string> | undefined;
  function hasNamesake(name: string): boolean {
    if (!/colli|usp|ucp/i.test(name) || !isUnsure(wordsOf(name))) return false;
    stems ??= new Set(
      Array.from(new Set(objects.flatMap(stepsOf)), wordsOf).flatMap((own) => (isUnsure(own) ? [] : stemOf(own))),
    );
    return stems.has(stemOf(wordsOf(name)));
  }
  const known = new Map<string, Omit<(typeof NAMES)[number], 'pattern'> | undefined>();
  const ruleFor = (name: string) =>
    NAMES.find(({ pattern }) => pattern.test(name)) ??
    (hasNamesake(name) ? { why: 'collision' as const, withChildren: true } : undefined);
  return objects.map((object) => {
    const steps = stepsOf(object);
    for (const [at, name] of steps.entries()) {
      const rule = remembered(known, name, ruleFor);
      if (rule && (rule.withChildren || at === steps.length - 1)) return { why: rule.why, name };
    }
    return undefined;
  });
}

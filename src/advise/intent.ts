// Which of two objects in one plane must show, by the scan's rule.

import { facesOf } from '../scan/faces.js';
import { winnerFinder } from '../scan/object-order.js';
import { compareOffsets } from '../scan/order.js';
import type { SceneObject } from '../scene/stage.js';
import { proportionsOf } from './proportions.js';

/** It takes the objects of a scene, or of any edit of it. What they are meant to show does not change with a move. */
export class Intent {
  private places?: Map<string, number>;
  private find?: ReturnType<typeof winnerFinder>;

  constructor(private readonly objects: readonly SceneObject[]) {}

  /** Nothing where only the file's order decides, as for tiles that overlap. */
  winnerOf(a: SceneObject, b: SceneObject): SceneObject | undefined {
    const byOffset = compareOffsets(a, b);
    if (byOffset !== 0) return byOffset < 0 ? a : b;
    this.places ??= new Map(this.objects.map(({ name }, place) => [name, place]));
    const [first, second] = [this.places.get(a.name), this.places.get(b.name)];
    if (first === undefined || second === undefined || first === second) return undefined;
    this.find ??= winnerFinder(facesOf(this.objects, {}));
    const winner = this.find(first, second);
    return winner === undefined ? undefined : winner === first ? a : b;
  }

  mustShow(a: SceneObject, b: SceneObject): boolean {
    return this.winnerOf(a, b) === a;
  }

  /** Whether `a` is a marking on `b`. If it is wound the wrong way, culling would end the fight by erasing it. */
  isDecalOn(a: SceneObject, b: SceneObject): boolean {
    return proportionsOf(a).isFlat && this.mustShow(a, b);
  }
}

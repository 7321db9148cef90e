// Whether an offset, a move or a growth still works when the camera steps back.

import type { Drawable } from '../depth/strategy.js';
import type { Frame } from '../report/frame.js';
import { addScaled, unit } from '../scene/vector.js';
import type { Change } from './advice.js';
import type { Finding } from './findings.js';
import { mostOf } from './numbers.js';
import { keyOf } from './words.js';

/** Values are chosen to hold from this many times the distance. */
export const MARGIN = 4;

/** An object that shows at fewer pixels proves nothing by not fighting. */
const LEAST_SHOWN = 16;

export const needsMargin = ({ kind }: Change): boolean => kind === 'offset' || kind === 'move' || kind === 'grow';

/** A view with its camera drawn back until each fight is `times` as far, and without the objects that could hide them. */
export function fromFarther(view: Drawable, fights: readonly Finding[], times: number): Drawable {
  const names = new Set(fights.flatMap(({ front, back }) => [front.name, back.name]));
  const { position, target, far } = view.camera;
  const retreat = (times - 1) * mostOf(fights, ({ distance }) => distance);
  const eye = addScaled(position, unit(addScaled(position, target, -1)), retreat);
  const objects =
    names.size === view.objects.length ? view.objects : view.objects.filter(({ name }) => names.has(name));
  return { ...view, objects, ignored: [], camera: { ...view.camera, position: eye, far: far + retreat } };
}

/** What a distant picture says of some fights. */
export function distantVerdict(frame: Frame, fights: readonly Finding[], change: Change): 'fails' | 'holds' | 'unseen' {
  const keys = new Set(fights.map(({ key }) => key));
  // Faces that a move has left in one plane were hidden before, and no longer move would part them.
  const pairs = frame.report.pairs.filter(({ cause }) => change.kind !== 'move' || cause !== 'coplanar');
  if (pairs.some(({ front, back }) => keys.has(keyOf(front, back)))) return 'fails';
  const changed = new Set('objects' in change ? change.objects.map(({ name }) => name) : []);
  const isChanged = frame.scene.objects.map(({ name }) => changed.has(name));
  let shown = 0;
  for (let pixel = 0; pixel < frame.ids.length && shown < LEAST_SHOWN; pixel++) {
    if (frame.ids[pixel] !== 0 && isChanged[frame.owners[frame.ids[pixel] - 1]]) shown++;
  }
  return shown < LEAST_SHOWN ? 'unseen' : 'holds';
}

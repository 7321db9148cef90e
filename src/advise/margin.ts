// Whether an offset, a move or a growth still works when the camera steps back.

import type { Drawable } from '../depth/strategy.js';
import { unlessRefused } from '../errors.js';
import { addScaled, subtract, unit } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import { pairName } from '../render/pipeline/flicker.js';
import type { Frame } from '../render/report/frame.js';
import { toDigits } from '../words.js';
import type { Change, Cure } from './advice.js';
import type { Finding } from './findings.js';
import { FARTHER } from './measures.js';
import { mostOf } from './numbers.js';
import type { Prover } from './prover.js';
import type { DistantOutcome, Trial } from './trial.js';

/** An object that shows at fewer pixels proves nothing by not fighting. */
const LEAST_SHOWN = 16;
/** On a tight budget, only the worst views are drawn. */
const TIGHT_VIEWS = 2;

/** A view with its camera drawn back until each fight is `times` as far, and without the objects that could hide them. */
function fromFarther(view: Drawable, fights: readonly Finding[], times: number): Drawable {
  const names = new Set(fights.flatMap(({ front, back }) => [front.name, back.name]));
  const { position, target, far } = view.camera;
  const retreat = (times - 1) * mostOf(fights, ({ distance }) => distance);
  const eye = addScaled(position, unit(subtract(position, target)), retreat);
  const objects =
    names.size === view.objects.length ? view.objects : view.objects.filter(({ name }) => names.has(name));
  return { ...view, objects, ignored: [], camera: { ...view.camera, position: eye, far: far + retreat } };
}

function outcomeOf({ report, scene, ids, owners }: Frame, fights: readonly Finding[], change: Change): DistantOutcome {
  const keys = new Set(fights.map(({ key }) => key));
  // Faces that a move has left in one plane were hidden before, and no longer move would part them.
  const pairs = report.pairs.filter(({ cause }) => change.kind !== 'move' || cause !== 'coplanar');
  if (pairs.some(({ front, back }) => keys.has(pairName(front, back)))) return 'fails';
  const changed = new Set('objects' in change ? change.objects.map(({ name }) => name) : []);
  let shown = 0;
  for (let pixel = 0; pixel < ids.length && shown < LEAST_SHOWN; pixel++) {
    if (ids[pixel] !== 0 && changed.has(scene.objects[owners[ids[pixel] - 1]].name)) shown++;
  }
  return shown < LEAST_SHOWN ? 'unseen' : 'holds';
}

function endedBy({ parted, findings }: Trial): Finding[] {
  const left = new Set(findings.map(({ key }) => key));
  return parted?.fights.filter(({ key }) => !left.has(key)) ?? [];
}

/** The views in which a trial ended fights, worst first, with those fights. An orthographic one is the same from any distance. */
function foughtViews(prover: Prover, trial: Trial): { scene: Drawable; fights: Finding[] }[] {
  const byView = groupBy(endedBy(trial), ({ view }) => view);
  return prover.order
    .map((index) => trial.views[index])
    .map(({ name, scene }) => ({ scene, fights: byView.get(name) ?? [] }))
    .filter(({ fights }) => fights.length > 0)
    .slice(0, prover.isTight ? TIGHT_VIEWS : undefined)
    .filter(({ scene }) => scene.camera.height === undefined);
}

/** Draws the pairs that a trial has parted from `times` as far. Undefined where that cannot be done. */
export function drawFarther(prover: Prover, trial: Trial, times: number): DistantOutcome {
  const { parted, distant } = trial;
  if (!parted || distant.has(times)) return distant.get(times);
  const outcomes = new Set<DistantOutcome>();
  for (const { scene, fights } of foughtViews(prover, trial)) {
    if (prover.drawings >= prover.budget) return undefined;
    const frame = unlessRefused(() => prover.analyse(fromFarther(scene, fights, times)));
    if (frame) outcomes.add(outcomeOf(frame, fights, parted.change));
    if (outcomes.has('fails')) break;
  }
  const outcome = (['fails', 'holds', 'unseen'] as const).find((own) => outcomes.has(own));
  distant.set(times, outcome);
  return outcome;
}

/** Steps back by doubling, from the margin that was aimed at, for as long as the fix is seen to hold. */
export function holdsOf(prover: Prover, trial: Trial): Cure['holds'] {
  const aimed = drawFarther(prover, trial, FARTHER);
  if (aimed === undefined || aimed === 'unseen') return undefined;
  let times = aimed === 'holds' ? FARTHER : 1;
  const most = aimed === 'fails' ? FARTHER / 2 : prover.isTight ? FARTHER : FARTHER * FARTHER;
  while (times < most && drawFarther(prover, trial, 2 * times) === 'holds') times *= 2;
  return { times, distance: toDigits(times * mostOf(endedBy(trial), ({ distance }) => distance), 3) };
}

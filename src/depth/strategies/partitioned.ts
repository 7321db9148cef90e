import { ZFightError } from '../../errors.js';
import type { Pass, StrategyContext } from '../strategy.js';
import { defineStrategy } from './define.js';
import { finiteFar, withFittedPlanes } from './fit.js';
import { MOST_PASSES } from './plan.js';

const DEFAULT_RATIO = 1000;
/** A last slice thinner than this share of its distance is rounding's doing, and joins the one before. */
const SLIVER = 1e-6;

export function planesByRatio(context: StrategyContext, ratio: number): number[] {
  const { near } = context;
  if (near <= 0) throw new ZFightError(`"ratio" needs a near plane above 0, but it is ${near}; give "splits" instead`);
  const far = finiteFar(context);
  const planes = [near];
  for (let cut = near * ratio; cut < far * (1 - SLIVER); cut *= ratio) {
    if (planes.push(cut) > MOST_PASSES) {
      throw new ZFightError(`"ratio" ${ratio} makes more than ${MOST_PASSES} slices of ${near} to ${far}; raise it`);
    }
  }
  return [...planes, far];
}

function planesBySplits({ near, far, warn }: StrategyContext, splits: readonly number[]): number[] {
  const isInside = (split: number): boolean => split > near && split < far;
  const unused = splits.filter((split) => !isInside(split));
  if (unused.length > 0) warn(`Splits outside the planes ${near} and ${far} are not used: ${unused.join(', ')}.`);
  return [near, ...splits.filter(isInside), far];
}

/** A pass between each two of some rising planes, farthest first. */
export function slicesOf(planes: number[]): Pass[] {
  return planes
    .slice(1)
    .map((far, index) => ({ near: planes[index], far }))
    .reverse();
}

/** Slices of the view, drawn farthest first, each into a cleared buffer. */
export const partitioned = defineStrategy<{ ratio: number; splits: readonly number[]; fit: boolean }>({
  name: 'partitioned',
  defaults: { ratio: DEFAULT_RATIO, splits: [], fit: false },
  check({ ratio, splits }) {
    if (!(ratio > 1)) return `"ratio" is each slice's far over its near and must be above 1, but is ${ratio}`;
    if (splits.length > 0 && ratio !== DEFAULT_RATIO) return 'give "ratio" or "splits", not both';
    if (splits.length >= MOST_PASSES) return `"splits" may hold at most ${MOST_PASSES - 1} distances`;
    const rising = splits.every((split, index) => index === 0 || split > splits[index - 1]);
    return rising ? undefined : `"splits" must rise, nearest first, but is [${splits.join(', ')}]`;
  },
  passes(stated, { ratio, splits, fit }) {
    const context = fit ? withFittedPlanes(stated) : stated;
    return slicesOf(splits.length > 0 ? planesBySplits(context, splits) : planesByRatio(context, ratio));
  },
});

// Sorts a frame's draws into views. A view is the draws of one pass in one viewport, which can fight each other.

import { groupBy, sumOf } from '../lists.js';
import { LIMITS } from '../scene/limits.js';
import { isBackdrop, positionsOf, tidied } from './geometry.js';
import { type Arithmetic, arithmeticOf, findLens, type PageLens } from './lens.js';
import { isLogarithmic, type Mapping, mappingOf } from './mapping.js';
import type { RecordedDraw } from './protocol.js';
import { type Thinned, withoutTwins } from './twins.js';
import type { Unchecked } from './unchecked.js';

export interface PlacedDraw extends Thinned {
  positions: Float32Array;
  arithmetic: Arithmetic;
}

export interface PageView {
  size: [number, number];
  lens: PageLens;
  mapping: Mapping;
  /** -1 under reversed depth, else 1. */
  direction: number;
  draws: PlacedDraw[];
  /** The last draw of its pass in its viewport, checked or not. */
  last: RecordedDraw;
}

const MOST_VIEWS = 16;
/** One view repeats another if this share of its draws stand in the same place, to this share of their distance. */
const REPEAT = { draws: 0.8, distance: 0.01 };

const directionOf = ({ test }: RecordedDraw): number =>
  test === 'less' || test === 'lequal' ? 1 : test === 'greater' || test === 'gequal' ? -1 : 0;

function reasonAgainst(
  draw: RecordedDraw,
  { lens, mapping, direction }: Omit<PageView, 'draws'>,
): Unchecked['reason'] | undefined {
  if (draw.test !== 'equal' && directionOf(draw) !== direction) return 'test';
  const isViewLogarithmic = mapping.strategy.name === 'logarithmic';
  if (!draw.setsDepth) return isViewLogarithmic ? 'otherDepth' : undefined;
  // CesiumJS makes up for polygon offset in its shader.
  const isOffset = draw.numbers.u_polygonOffset?.some(Boolean);
  return isLogarithmic(draw) && (isViewLogarithmic || lens.orthographic) && !isOffset ? undefined : 'ownDepth';
}

function viewOf(all: RecordedDraw[], unchecked: Unchecked[]): PageView | undefined {
  const skip = (draws: RecordedDraw[], reason: Unchecked['reason']): undefined => {
    for (const draw of draws) unchecked.push({ draw, reason });
    return undefined;
  };
  const [{ viewport, zeroToOne }] = all;
  const size: [number, number] = [viewport[2], viewport[3]];
  if (Math.max(...size) > LIMITS.imageSide || size[0] * size[1] > LIMITS.pixels) return skip(all, 'size');
  const aspect = size[0] / size[1];
  const direction = sumOf(all, (draw) => (draw.writesDepth ? directionOf(draw) : 0)) < 0 ? -1 : 1;
  const low = zeroToOne ? 0 : -1;
  const draws = all.filter((draw) => isLogarithmic(draw) || !isBackdrop(draw, direction > 0 ? 1 : low));
  // Where nothing writes a depth that it tests, nothing can fight.
  if (!draws.some((draw) => draw.writesDepth && draw.test !== 'always')) return undefined;

  const lens = findLens(draws, aspect, direction, low);
  const mapping = lens && mappingOf(draws, lens, direction);
  if (!lens || !mapping || !(mapping.near < mapping.far)) return skip(draws, 'lens');
  const view = { size, lens, mapping, direction, last: all[all.length - 1] };
  const checkable = draws.filter((draw) => {
    const reason = reasonAgainst(draw, view);
    return reason ? skip([draw], reason) : true;
  });
  const placed = withoutTwins(checkable).flatMap(({ draw, prePass }) => {
    if (draw.test === 'equal' && !prePass) return skip([draw], 'test') ?? [];
    const arithmetic = arithmeticOf(draw, lens, aspect);
    const positions = positionsOf(draw, lens, arithmetic, mapping.strategy.name === 'logarithmic');
    return positions ? { draw, prePass, positions, arithmetic } : (skip([draw], 'bias') ?? []);
  });
  return placed.length > 0 ? { ...view, draws: placed } : undefined;
}

/** Whether a view draws another's meshes again from the same place, as ambient occlusion does for its normals. */
function repeats(view: PageView, other: PageView): boolean {
  const isOneBuffer = view.last.depthBuffer === other.last.depthBuffer;
  const isSlice = Math.abs(view.mapping.near / other.mapping.near - 1) > REPEAT.distance;
  if (isOneBuffer && (isSlice || String(view.last.viewport) !== String(other.last.viewport))) return false;
  const bySize = groupBy(other.draws, ({ positions }) => positions.length);
  const isRepeat = ({ positions: own }: PlacedDraw): boolean =>
    (bySize.get(own.length) ?? []).some(({ positions }) =>
      [0, 1, 2].every((axis) => Math.abs(own[axis] - positions[axis]) <= REPEAT.distance * Math.abs(own[2])),
    );
  return view.draws.filter(isRepeat).length >= REPEAT.draws * view.draws.length;
}

export function groupIntoViews(recorded: readonly RecordedDraw[]): { views: PageView[]; unchecked: Unchecked[] } {
  const unchecked: Unchecked[] = [];
  const draws = recorded.flatMap((draw) => {
    const { writesColor, writesDepth, test, depthRange, viewport, fault } = draw;
    // A range of no width gives a whole draw one depth, which is how maps stack their flat layers.
    const isInert = test === 'never' || (!writesDepth && (!writesColor || test === 'always'));
    if (isInert || depthRange[0] >= depthRange[1] || viewport[2] * viewport[3] === 0) return [];
    if (fault) unchecked.push({ draw, reason: fault });
    const sound = tidied(draw);
    return sound.indices.length > 0 ? sound : [];
  });
  const groups = groupBy(draws, ({ pass, viewport, depthRange }) => [pass, viewport, depthRange].join());
  const found = [...groups.values()].flatMap((group) => viewOf(group, unchecked) ?? []);

  // Of two that repeat each other, the one with more programs has the real materials.
  const programs = ({ draws }: PageView): number => new Set(draws.map(({ draw }) => draw.program)).size;
  const views: PageView[] = [];
  for (const view of found.toSorted((a, b) => programs(b) - programs(a) || b.draws.length - a.draws.length)) {
    if (views.some((other) => repeats(view, other))) continue;
    if (views.length < MOST_VIEWS) views.push(view);
    else for (const { draw } of view.draws) unchecked.push({ draw, reason: 'views' });
  }
  return { views: found.filter((view) => views.includes(view)), unchecked };
}

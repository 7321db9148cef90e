// What decides whether a file passes.

import { isPlaced } from '../formats/scene-file/pose.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Entry, EntryOptions } from './baseline.js';
import { type Budgets, budgetsFor, limitsFights, limitsPixels } from './budgets.js';

/** For a budget on flicker, where no number of frames is given. */
const DEFAULT_FRAMES = 8;

export interface Rules {
  /** The run's, which win over the scene's own. */
  budgets?: Budgets;
  frames?: number;
  /** The share by which an area or a count may grow beyond the baseline's. */
  tolerance?: number;
  /** The run's options, as an entry records them. */
  options: EntryOptions;
  /** One view was picked by name. */
  oneView?: boolean;
  /** A report shows the views' counts, so they are drawn even where they decide nothing. */
  showsViews?: boolean;
  /** A baseline that accepts more than there is fails. */
  failStale?: boolean;
  /** `entry` is what it holds for this file. While it is being updated, only stated budgets can fail. */
  baseline?: { entry?: Entry; updating: boolean };
}

export interface CheckPlan {
  /** All pixels of the views decide. Otherwise the scan does, which is so only for a bare model. */
  byViews: boolean;
  /** A bare model is seen through someone's lens or depth buffer, where faces that are apart can fight too. */
  hasLens: boolean;
  draws: boolean;
  scans: boolean;
  budgets: Budgets;
  frames?: number;
}

function statesLens({ file: { camera = {}, depth = {} } }: Scene): boolean {
  const { from: _from, ...lens } = camera;
  return isPlaced(camera) || Object.keys({ ...lens, ...depth }).length > 0;
}

export function planOf(scene: Scene, { budgets: stated = {}, baseline, ...rules }: Rules): CheckPlan {
  const isVersion1 = baseline?.entry !== undefined && !baseline.entry.options && !baseline.updating;
  const byViews = !scene.bare || limitsFights(stated) || isVersion1;
  const hasLens = scene.bare && (rules.oneView === true || statesLens(scene));
  const budgets = budgetsFor(scene.file.expect, stated, baseline !== undefined || !byViews);
  return {
    byViews,
    hasLens,
    draws: byViews || hasLens || limitsPixels(budgets) || rules.showsViews === true,
    scans: !byViews || budgets.maxSpots !== undefined || (scene.bare && baseline?.updating === true),
    budgets,
    frames: rules.frames ?? ('maxFlicker' in budgets || 'minFlicker' in budgets ? DEFAULT_FRAMES : undefined),
  };
}

// Mends a model within the promise, in passes. A mend can lay bare another spot, which the next pass takes.

import type { ModelFiles } from '../formats/common/edit.js';
import { namedBy, unmatchedWarning } from '../formats/scene-file/ignore.js';
import { sumOf } from '../lists.js';
import { roundSize } from '../scan/spot.js';
import { type MendTools, type Opened, open } from './open.js';
import type { MendOptions } from './options.js';
import { mendedIn, refusalIn } from './outcome.js';
import { type MendPass, mendOnce } from './pass.js';
import { reachFinder } from './reach.js';
import { briefOf, type FixReport, type LeftSpot } from './report.js';

export interface Mended {
  before: Opened;
  after: Opened;
  report: FixReport;
}

const MOST_PASSES = 3;
/** Of the model's size. */
const DEFAULT_LIMIT = 1e-3;

export async function mendModel(files: ModelFiles, options: MendOptions, tools: MendTools): Promise<Mended> {
  const before = await open(files, options, tools);
  const { metres, size } = before.scan.findings.faces.scale;
  const limit = options.maxMove === undefined ? DEFAULT_LIMIT * size : options.maxMove / metres;
  const passes: MendPass[] = [];
  const moved = (): number => sumOf(passes, ({ plan }) => plan.moved);
  const leftIn = ({ targets }: Opened): LeftSpot[] =>
    targets.map((found) => ({
      ...briefOf(found.spot),
      ...(passes.map((pass) => refusalIn(pass, found)).find(Boolean) ?? { reason: 'stubborn' }),
    }));

  let after = before;
  while (passes.length < MOST_PASSES && leftIn(after).some(({ reason }) => reason === 'stubborn')) {
    const pass = await mendOnce(after, Math.max(limit - moved(), 0), options, tools);
    // What is left of the limit may not hold another pass's rounding.
    if (passes.length > 0 && moved() + pass.plan.moved > limit) break;
    passes.push(pass);
    if (pass.after === after) break;
    after = pass.after;
  }

  const reachOf = reachFinder(tools.renderer);
  const mended = passes.map((pass) => mendedIn(pass, after, reachOf));
  const { scene } = before;
  const unmatched = (options.prefer ?? []).filter((pattern) => !scene.objects.some(namedBy(pattern, scene.file)));
  const report: FixReport = {
    cut: mended.flatMap(({ cut }) => cut),
    lifted: mended.flatMap(({ lifted }) => lifted),
    left: [...leftIn(after), ...after.alternatives],
    // Rounded up, as it is a bound.
    moved: roundSize(1.0001 * moved() * metres),
    dependent: [
      ...new Map(mended.flatMap(({ dependent }) => dependent.map((pair) => [pair.join('\n'), pair]))).values(),
    ],
    triangles: { before: before.triangles, after: after.triangles },
    viewsCompared: 0,
    warnings: [...scene.warnings, ...unmatched.map((pattern) => unmatchedWarning('--prefer', pattern))],
  };
  return { before, after, report };
}

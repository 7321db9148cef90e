import { codeSpacing } from '../../depth/format.js';
import type { Drawable } from '../../depth/strategy.js';
import { ZFightError } from '../../errors.js';
import { tidy } from '../../words.js';
import { trueDepth } from '../analysis/error-bound.js';
import type { Fragment, Relation } from '../analysis/fragment.js';
import { glassDecides } from '../analysis/glass.js';
import { judgePixel } from '../analysis/judge.js';
import { idOf } from '../analysis/resolve.js';
import { AT_RISK, FIGHTING, SEAM, VISIBLE, WRONG } from '../raster/flags.js';
import { isCoverageOnly, type Job, type Role } from '../raster/job.js';
import type { PassContext } from '../raster/pass.js';
import { distanceOf } from '../raster/surface.js';
import { causeOf } from '../report/census.js';
import type { Cause, CountName } from '../report/report.js';
import type { Renderer } from './renderer.js';

export interface ProbedFragment {
  object: string;
  /** Within the object's mesh, from 0. */
  triangle: number;
  /** Of a strategy with several passes, from 0 for the farthest. */
  pass: number;
  /** Exact, along the view axis. */
  distance: number;
  code: number;
  /** Whether it passed the depth test when it was drawn. */
  passed: boolean;
  /** How far it truly lies behind its pass's intended surface, in buffer steps, before polygon offset. */
  steps: number | null;
  /** What it is to the intended surface. `overdrawn` is a fragment of a farther pass. */
  verdict: Relation | 'overdrawn';
}

/** One pixel's history. It is what `probe --json` prints. */
export interface Probe {
  at: [number, number];
  verdict: 'empty' | 'clean' | 'seam' | 'at-risk' | 'fighting';
  /** Why it fights, if it does. */
  cause: Cause | null;
  /** The counts that it adds to. */
  counts: Record<CountName, boolean>;
  /** The object that shows, and the one that should win the depth test. */
  shown: string | null;
  intended: string | null;
  /** In draw order. */
  fragments: ProbedFragment[];
}

interface PassHistory extends Pick<Probe, 'shown' | 'intended'> {
  role: Role;
  covered: boolean;
  flags: number;
  intendedId: number;
  pass: PassContext;
  fragments: Omit<ProbedFragment, 'pass'>[];
}

function stepsBehind(job: Job, fragment: Fragment, intended: Fragment): number {
  const depth = trueDepth(job, intended.face.surface.draw, intended.q);
  const steps = (trueDepth(job, fragment.face.surface.draw, fragment.q) - depth) / codeSpacing(job.format, depth);
  return Number(steps.toFixed(4)) + 0;
}

function historyOf(scene: Drawable, pass: PassContext, listed: Fragment[], x: number, y: number): PassHistory {
  const { job } = pass;
  const history = { role: job.role, pass, covered: listed.length > 0 };
  if (isCoverageOnly(job)) return { ...history, flags: 0, intendedId: 0, shown: null, intended: null, fragments: [] };
  const nameOf = ({ face }: Fragment): string => scene.objects[face.surface.draw.index].name;
  const { intended, drawn, flags } = judgePixel(pass, listed, x, y);
  const fragments = listed.map((fragment) => ({
    object: nameOf(fragment),
    triangle: fragment.face.surface.local,
    distance: tidy(distanceOf(job.view, fragment.q)),
    code: Math.abs(fragment.rank),
    passed: fragment.passed,
    steps: intended ? stepsBehind(job, fragment, intended) : null,
    verdict: fragment.relation,
  }));
  return {
    ...history,
    flags,
    intendedId: idOf(intended),
    shown: drawn.shown ? nameOf(drawn.shown) : null,
    intended: intended ? nameOf(intended) : null,
    fragments,
  };
}

/** One history for each pass, where glass has made two. */
function withGlass(histories: PassHistory[]): PassHistory[] {
  return histories.flatMap((through, at) => {
    const glass = histories[at + 1];
    if (through.role === 'glass') return [];
    if (glass?.role !== 'glass') return through;
    const decides = glassDecides(glass.pass, through.flags, through.intendedId, glass.flags, glass.intendedId);
    return decides ? { ...glass, shown: through.shown } : through;
  });
}

function verdictOf(flags: number, covered: boolean): Probe['verdict'] {
  if (flags & FIGHTING) return 'fighting';
  if (flags & AT_RISK) return 'at-risk';
  return flags & SEAM ? 'seam' : covered ? 'clean' : 'empty';
}

export function probePixel(renderer: Renderer, scene: Drawable, x: number, y: number): Probe {
  const [width, height] = scene.size;
  if (!(Number.isInteger(x) && Number.isInteger(y) && x >= 0 && y >= 0 && x < width && y < height)) {
    const range = `X from 0 to ${width - 1} and Y from 0 to ${height - 1}`;
    throw new ZFightError(`pixel ${x} ${y} is not in the ${width}x${height} image. Give whole numbers, ${range}.`);
  }
  const passes = withGlass(renderer.inspect(scene, x, y, (pass, fragments) => historyOf(scene, pass, fragments, x, y)));
  const drawn = passes.filter(({ fragments }) => fragments.length > 0);
  // The nearest pass that writes depth here decides.
  const deciding = drawn.findLast(({ intended }) => intended !== null) ?? drawn[0];
  const covered = drawn.length > 0;
  const flags = covered ? deciding.flags : 0;
  const isCut = (role: Role): boolean => passes.some((pass) => pass.role === role && pass.covered);
  return {
    at: [x, y],
    verdict: verdictOf(flags, covered),
    cause: flags & FIGHTING ? causeOf(flags) : null,
    counts: {
      covered,
      fighting: (flags & FIGHTING) !== 0,
      wrong: (flags & WRONG) !== 0,
      atRisk: (flags & AT_RISK) !== 0,
      visible: (flags & VISIBLE) !== 0,
      seam: (flags & SEAM) !== 0,
      clipped: isCut('before') || (!covered && isCut('beyond')),
    },
    shown: covered ? deciding.shown : null,
    intended: covered ? deciding.intended : null,
    fragments: passes.flatMap(({ fragments }, pass) =>
      fragments.map((fragment) => ({
        ...fragment,
        pass,
        verdict: pass < passes.indexOf(deciding) ? 'overdrawn' : fragment.verdict,
      })),
    ),
  };
}

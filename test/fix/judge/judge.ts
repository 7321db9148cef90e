// Holds a mended model to the promise of `fix`. Nothing in this folder shares code with zfight.

import { movesOf } from './distances.js';
import { changedIds, removedObjects, unclosedSolids } from './meaning.js';
import { castRays } from './rays.js';
import { readModel } from './read-model.js';
import { Surface } from './surface.js';
import { type Finding, metres, missingFrom, type Trial } from './trial.js';
import { seeded } from './vectors.js';

export interface JudgeOptions {
  /** In the model's units. By default a thousandth of its size. */
  limit?: number;
  /** What `fix` was given as `--gap`. */
  gap?: number;
  /** What `fix` reported. Only `moved` is read: where a spot is, the judge sees for itself. */
  report?: { moved?: number };
  /** Rays for the model at rest. Each other state has a quarter as many. Each is cast with and without culling. */
  rays?: number;
  seed?: number;
}

export interface Verdict {
  findings: Finding[];
  limit: number;
  /** The largest distance between the surfaces that was measured. */
  moved: number;
  states: string[];
  /** How many triangles, of either file, the other lacks at rest. */
  changed: number;
}

const LARGEST_SIZE = 10;

export async function judge(input: string, output: string, options: JudgeOptions = {}): Promise<Verdict> {
  const { report, rays = 40_000, seed = 1 } = options;
  const models = [await readModel(input), await readModel(output)];
  const verdict: Verdict = { findings: [], limit: 0, moved: 0, states: [], changed: 0 };
  let size: number | undefined;
  for (const [index, state] of models[0].states.entries()) {
    const [before, after] = models.map((model) => new Surface(model.partsIn(state)));
    size ??= Math.min(before.diagonal, LARGEST_SIZE);
    const limit = options.limit ?? size / 1000;
    const tolerance = Math.max(before.rounding, options.gap ?? 1e-5 * size);
    // Encoding a mesh again moves every corner a little. Such faces get only the rays that are aimed at everything.
    const slack = Math.min(tolerance, limit / 10);
    const [gone, added] = [missingFrom(after, before, slack), missingFrom(before, after, slack)];
    const trial: Trial = { before, after, limit, tolerance, gone, added, random: seeded(seed + 1000 * index) };
    const count = index === 0 ? rays : rays / 4;

    const moves = movesOf(trial, count);
    const beyond = (bound: number) => moves.filter(({ distance }) => distance > bound * (1 + 1e-5) + before.rounding);
    const understated = beyond(report?.moved ?? Infinity).slice(0, 1);
    const findings: Finding[] = [
      ...beyond(limit).map((move) => ({ ...move, kind: 'far' as const })),
      ...understated.map((move) => ({
        ...move,
        kind: 'understated' as const,
        text: `${move.text}, but "moved" is ${metres(report.moved)}`,
      })),
      ...castRays(trial, count),
      ...removedObjects(trial),
      ...(index === 0 ? [...unclosedSolids(trial), ...changedIds(trial)] : []),
    ];
    verdict.findings.push(...findings.map((finding) => ({ ...finding, state: state.name })));
    verdict.moved = Math.max(verdict.moved, moves[0]?.distance ?? 0);
    verdict.states.push(state.name);
    if (index === 0) Object.assign(verdict, { limit, changed: gone.length + added.length });
  }
  return verdict;
}

const numbers = (values: number[]) => values.map((value) => Number(value.toPrecision(9))).join(',');

/** The first few findings of each kind, one line each, and a second for a ray. */
export function findingLines(findings: Finding[], most = 3): string[] {
  return [...new Set(findings.map(({ kind }) => kind))].flatMap((kind) => {
    const own = findings.filter((finding) => finding.kind === kind);
    const lines = own
      .slice(0, most)
      .flatMap(({ text, objects, at, state, ray }) => [
        `  ${objects.join(' / ')} at ${numbers(at)}, ${state}: ${text}`,
        ...(ray
          ? [
              `    from ${numbers(ray.origin)} along ${numbers(ray.direction)}, ${ray.culling ? 'with' : 'without'} culling`,
            ]
          : []),
      ]);
    return [`${kind}: ${own.length}`, ...lines];
  });
}

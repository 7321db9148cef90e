import { ENGINE_NAMES, type EngineName } from '../depth/engines.js';
import type { Scene } from '../load/scene.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Advice, AdviceOptions, Attempt, Change, Fix, NoHelp } from './advice.js';
import { fileToKeep } from './apply.js';
import { withStatedViews } from './cameras.js';
import { clippingOf } from './clipping.js';
import { codeOf } from './engine-code.js';
import type { Finding } from './findings.js';
import { outcomeOf, Prover, type Trial } from './prover.js';
import { searchRemedies } from './search.js';
import { diagnosesOf, LOOK_ALIKES, reasonOf } from './sentences.js';
import { titleOf } from './titles.js';

/** In analyses of all the scene's views. The promise is 60: the rest allows for work that is reckoned too low. */
const BUDGET = 48;
const KEPT_FOR_NO_HELP = 5;

function attemptOf(trial: Trial): Attempt {
  return { title: titleOf(trial.changes), changes: trial.changes, pixels: outcomeOf(trial).pixels };
}

function fixOf(trial: Trial, original: Scene, engine: EngineName | undefined): Fix {
  const attempt = attemptOf(trial);
  const code = engine ? trial.changes.flatMap((change) => codeOf(engine, change, original) ?? []) : [];
  return { ...attempt, code, scene: fileToKeep(trial.scene.file, attempt.title) };
}

/** Reversed depth is a different remedy in each format. */
const remedyOf = (change: Change): string => (change.kind === 'reversed' ? `reversed ${change.format}` : change.kind);

/** The strongest value of each remedy that failed, alone or on top of changes that are offered, but none that is offered itself. */
function noHelpOf(prover: Prover, failures: Trial[][], offered: Trial[]): NoHelp[] {
  const used = offered.flatMap(({ changes }) => changes);
  const told = new Set<string>();
  return failures.flatMap((trials) => {
    const trial = trials.at(-1);
    if (!trial) return [];
    const [last, ...earlier] = trial.changes.toReversed();
    const key = JSON.stringify(last);
    const isNews = !told.has(key) && !used.some((change) => remedyOf(change) === remedyOf(last));
    if (!isNews || !earlier.every((change) => used.includes(change)) || !prover.draw(trial)) return [];
    told.add(key);
    return [{ ...attemptOf(trial), reason: reasonOf(outcomeOf(trial)) }];
  });
}

/** Nothing parts two faces of one mesh, but a move can shift a sliver of them off every pixel centre. */
function luckWarnings(findings: readonly Finding[], fixes: readonly Trial[]): string[] {
  const isKept = (name: string): boolean =>
    fixes.some(
      ({ changes }) =>
        !changes.some(
          (change) =>
            (change.kind === 'cull' || change.kind === 'remove') &&
            change.objects.some((object) => object.name === name),
        ),
    );
  const names = new Set(
    findings.flatMap(({ front, back, coplanar, kind }) =>
      coplanar && front === back && kind !== 'far-from-origin' ? [front.name] : [],
    ),
  );
  return [...names]
    .filter(isKept)
    .map(
      (name) => `two faces of ${name} still coincide after the fixes, though no pixel of these views falls on them.`,
    );
}

/** Says why a scene fights, and finds fixes that are proved by drawing them in each of its views. */
export function adviseScene(renderer: Renderer, scene: Scene, options: AdviceOptions = {}): Advice {
  const engine = ENGINE_NAMES.find((name) => name === scene.file.depth?.engine);
  const prover = new Prover(renderer, withStatedViews(scene), BUDGET, options);
  const { pixels, findings } = outcomeOf(prover.original);
  const { fixes, closest, failures } = searchRemedies(prover, engine, KEPT_FOR_NO_HELP);
  const isUnfixed = pixels.atRisk > 0 && fixes.length === 0;
  const noHelp = noHelpOf(prover, failures, isUnfixed ? [closest] : fixes);
  return {
    views: prover.original.views.map(({ name }) => name),
    ...(engine && { engine }),
    pixels,
    ...(pixels.clipped > 0 && { clipping: clippingOf(pixels.clipped, prover.cuts.flat()) }),
    causes: diagnosesOf(findings),
    fixes: pixels.atRisk === 0 ? [] : fixes.map((trial) => fixOf(trial, scene, engine)),
    ...(isUnfixed && closest !== prover.original && { closest: fixOf(closest, scene, engine) }),
    remains: isUnfixed ? diagnosesOf(outcomeOf(closest).findings) : [],
    noHelp,
    lookAlikes: pixels.atRisk === 0 && pixels.covered > 0 ? LOOK_ALIKES.map((item) => ({ ...item })) : [],
    complete: !prover.ranOut,
    warnings: [...scene.warnings, ...prover.warnings, ...luckWarnings(findings, fixes)],
  };
}

import { modelCameras } from '../formats/scene-file/named-cameras.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { sumOf } from '../lists.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { ModelEntry } from '../scene/schema.js';
import type { Advice, Attempt, Causes, Change, Cure, Overlaps } from './advice.js';
import { withStatedViews } from './cameras.js';
import { titleOf } from './changes.js';
import { clippingOf } from './clipping.js';
import { codeOf } from './code/index.js';
import { fileToKeep } from './edits.js';
import type { Finding } from './findings.js';
import { lookAlikesOf } from './look-alikes.js';
import { holdsOf } from './margin.js';
import type { AdviceOptions } from './options.js';
import { Prover } from './prover.js';
import { isPerPixel } from './remedies/depth.js';
import { searchRemedies } from './search.js';
import { diagnosesOf, PER_PIXEL_CAVEAT, reasonOf } from './sentences.js';
import { isHarmful, isNearlyFixed, type Trial } from './trial.js';

/** What only a scene on disk has. */
interface ModelsOnDisk {
  overlaps?: Overlaps;
  /** The shell command that mends a model of a scene file. */
  commandFor?(entry: ModelEntry): string;
}

const attemptOf = ({ changes, pixels }: Trial): Attempt => ({ title: titleOf(changes), changes, pixels });

function cureOf(prover: Prover, trial: Trial): Cure {
  const { engine, original } = prover;
  const attempt = attemptOf(trial);
  const holds = holdsOf(prover, trial);
  const { code = [], byHand = [] } = engine ? codeOf(engine, trial.changes, original.scene) : {};
  const turnsPerPixel = trial.scene.strategy !== original.scene.strategy && isPerPixel(trial);
  const caveat = [...byHand, ...(turnsPerPixel ? [PER_PIXEL_CAVEAT] : [])].join(' ');
  const scene = fileToKeep(trial.scene.file, attempt.title);
  return { ...attempt, code, ...(holds && { holds }), ...(caveat && { caveat }), scene };
}

function isNearFix(trial: Trial, original: Trial): boolean {
  const { harm, findings, pixels } = trial;
  const isSound = harm.vanished + harm.blank === 0 && findings.every(({ kind }) => kind !== 'offset-shows-through');
  return isSound && !isHarmful(trial) && isNearlyFixed(original.pixels, pixels);
}

/** Nothing parts two faces of one mesh, but a move can shift a sliver of them off every pixel centre. */
function luckWarnings(findings: readonly Finding[], fixes: readonly Trial[]): string[] {
  const ends = (change: Change, name: string): boolean =>
    (change.kind === 'cull' || change.kind === 'remove') && change.objects.some((object) => object.name === name);
  const own = findings.filter(
    ({ front, back, coplanar, kind }) => coplanar && front === back && kind !== 'far-from-origin',
  );
  return [...new Set(own.map(({ front }) => front.name))]
    .filter((name) => fixes.some(({ changes }) => !changes.some((change) => ends(change, name))))
    .map(
      (name) => `two faces of ${name} still coincide after the fixes, though no pixel of these views falls on them.`,
    );
}

function unusedCameras({ scene, views }: Trial): string[] {
  const cameras = modelCameras(scene);
  const places = new Set(views.map((view) => String(view.scene.camera.position)));
  return cameras.some(({ camera }) => places.has(String(camera.position))) ? [] : cameras.map(({ name }) => name);
}

/** For the models that hold both faces of a coplanar pair. */
function mendCommands({ file }: Scene, findings: readonly Finding[], { overlaps, commandFor }: ModelsOnDisk): string[] {
  if (overlaps) return [overlaps.command];
  const own = findings.filter(({ coplanar, front, back }) => coplanar && front.source.entry === back.source.entry);
  const entries = new Set(own.map(({ front }) => file.objects[front.source.entry]));
  return [...new Set([...entries].flatMap((entry) => ('model' in entry && commandFor ? commandFor(entry) : [])))];
}

/** Says why a scene fights, and finds fixes that are proved by drawing them in each of its views. */
export function adviseScene(
  renderer: Renderer,
  scene: Scene,
  options: AdviceOptions = {},
  onDisk: ModelsOnDisk = {},
): Advice {
  const prover = new Prover(renderer, withStatedViews(scene), options);
  const { original, engine, baselines } = prover;
  const { views, pixels, findings } = original;
  const cuts = baselines.flatMap((baseline) => baseline.cuts);
  const causes: Causes = {
    ...(onDisk.overlaps && { overlaps: onDisk.overlaps }),
    views: views.map(({ name }) => name),
    ...(engine && { engine }),
    pixels,
    ...(pixels.clipped > 0 && { clipping: clippingOf(pixels.clipped, cuts) }),
    unusedCameras: unusedCameras(original),
    causes: diagnosesOf(findings, scene),
  };
  options.onCauses?.(causes);

  const inOnePlane = sumOf(findings, ({ coplanar, atRisk }) => (coplanar ? atRisk : 0));
  const isForOverlaps = onDisk.overlaps !== undefined && inOnePlane > pixels.atRisk / 2;
  const { fixes, closest, failures } = searchRemedies(prover, isForOverlaps);
  const nearFixes = failures.filter((trial) => isNearFix(trial, original));
  const noHelp = failures.filter((trial) => !nearFixes.includes(trial));
  const left = fixes.length > 0 ? [] : (closest ?? original).findings;
  const drawingWarnings = new Set(baselines.flatMap(({ report }) => report.warnings));
  return {
    ...causes,
    fixes: fixes.map((trial) => cureOf(prover, trial)),
    ...(closest && { closest: cureOf(prover, closest) }),
    nearFixes: nearFixes.map((trial) => cureOf(prover, trial)),
    remains: diagnosesOf(left, scene),
    mend: left.length > 0 ? mendCommands(scene, left, onDisk) : [],
    noHelp: noHelp.map((trial) => ({ ...attemptOf(trial), reason: reasonOf(trial) })),
    lookAlikes: pixels.covered > 0 ? lookAlikesOf(renderer, original) : [],
    complete: !prover.ranOut,
    warnings: [...scene.warnings, ...drawingWarnings, ...luckWarnings(findings, fixes)],
  };
}

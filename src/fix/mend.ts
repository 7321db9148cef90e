// Scan, edit, write, and scan what was written, until no spot is left. Then prove the result by drawing it.

import type { ModelFiles } from '../formats/common/edit.js';
import { type ImportOptions, stemOf } from '../formats/common/source.js';
import { openEditor, readerFor } from '../formats/editors.js';
import { loadFile, memoryHost } from '../formats/load.js';
import { namedBy, unmatchedWarning } from '../formats/scene-file/ignore.js';
import { buildWithOverrides } from '../formats/scene-file/overrides.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Vec3 } from '../geometry/vector.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { Faces } from '../scan/faces.js';
import type { FindOptions } from '../scan/find.js';
import { type DetailedScan, scanScene } from '../scan/scan.js';
import { type FoundSpot, roundSize } from '../scan/spot.js';
import { allowanceOf } from './allowance.js';
import { alternativesIn } from './alternatives.js';
import { failuresAt } from './choose.js';
import type { MendOptions } from './options.js';
import { Proof } from './proof.js';
import { reachFinder } from './reach.js';
import { briefOf, type FixReport, type LeftSpot } from './report.js';
import { planRound, type Round } from './round.js';

export interface MendTools extends Pick<ImportOptions, 'readResource'>, Pick<FindOptions, 'onProgress'> {
  renderer: Renderer;
  findOptions(scene: Scene): FindOptions;
  /** The path for a glTF buffer that has changed. */
  nameBuffer(index: number): string;
}

/** A model as it was read from its files. */
export interface Opened {
  files: ModelFiles;
  scene: Scene;
  scan: DetailedScan;
  /** The spots that should be mended. */
  targets: FoundSpot[];
}

export interface Mended {
  before: Opened;
  after: Opened;
  report: FixReport;
}

interface MendAttempt {
  after: Opened;
  rounds: { faces: Faces; round: Round }[];
}

const MOST_ROUNDS = 8;
/** In these first rounds, the faults that a shared mesh has by itself come before any other. */
const OWN_ROUNDS = 2;
/** A spot whose mend fails the proof is lifted in the second attempt, and left in the third. */
const ATTEMPTS = 3;
const MOST_FLAWS = 500;

async function open(
  files: ModelFiles,
  { all, prefer = [], up, ignore }: MendOptions,
  tools: MendTools,
): Promise<Opened> {
  const host = memoryHost(files.bytes, readerFor(files, tools.readResource));
  const { file, ...loaded } = await loadFile(files.name, host);
  const scene = buildWithOverrides(file, { up, ignore }, { name: stemOf(files.name), ...loaded });
  const preferred = new Set(prefer.flatMap((pattern) => scene.objects.filter(namedBy(pattern, scene.file))));
  const scan = scanScene(scene, { ...tools.findOptions(scene), preferred });
  return { files, scene, scan, targets: scan.found.filter(({ spot }) => all || spot.grade === 'plain') };
}

/** Returns a function that says why a spot is not to be mended, if it is not. */
function obstaclesIn(
  { scan: { findings } }: Opened,
  flaws: readonly Vec3[][],
): (found: FoundSpot) => Omit<LeftSpot, keyof ReturnType<typeof briefOf>> | undefined {
  const alternativesOf = alternativesIn(findings);
  return (found) => {
    const alternatives = alternativesOf(found.exposed.piece);
    if (alternatives) return { reason: 'alternatives', alternatives: alternatives.names, ignore: alternatives.ignore };
    return failuresAt({ findings, flaws }, found) >= ATTEMPTS - 1 ? { reason: 'unsafe' } : undefined;
  };
}

async function attempt(
  before: Opened,
  flaws: readonly Vec3[][],
  options: MendOptions,
  tools: MendTools,
): Promise<MendAttempt> {
  const rounds: MendAttempt['rounds'] = [];
  let after = before;
  while (rounds.length < MOST_ROUNDS && after.targets.length > 0) {
    const { files, scan, targets } = after;
    const obstacleOf = obstaclesIn(after, flaws);
    const spots = targets.filter((found) => !obstacleOf(found));
    if (spots.length === 0) break;
    tools.onProgress?.({ title: 'mending', share: 0 });
    const editor = await openEditor(files, tools.readResource, tools.nameBuffer);
    const round = await planRound(scan.findings, spots, editor, {
      keepParts: options.keepParts === true,
      flaws,
      ownFirst: rounds.length < OWN_ROUNDS,
    });
    if (round.edits.size === 0) break;
    rounds.push({ faces: scan.findings.faces, round });
    after = await open(await editor.write(round.edits, round.everywhere), options, tools);
  }
  return { after, rounds };
}

function reportOf(
  before: Opened,
  { after, rounds }: MendAttempt,
  flaws: readonly Vec3[][],
  { renderer }: MendTools,
): Omit<FixReport, 'viewsCompared' | 'warnings'> {
  const steps = rounds.flatMap(({ round }) => round.steps);
  const { metres } = before.scan.findings.faces.scale;
  const reachOf = reachFinder(renderer);
  const obstacleOf = after.targets.length > 0 ? obstaclesIn(after, flaws) : undefined;
  return {
    cut: steps.flatMap(({ found, lift }) => (lift ? [] : briefOf(found.spot))),
    lifted: steps.flatMap(({ found, lift }) => {
      if (!lift) return [];
      const height = roundSize(lift.height * metres);
      return {
        ...briefOf(found.spot),
        reason: lift.reason,
        lift: height,
        holdsTo: reachOf(Number(height.toPrecision(2))),
      };
    }),
    left: after.targets.map((found) => ({
      ...briefOf(found.spot),
      ...(obstacleOf?.(found) ?? { reason: flaws.length === ATTEMPTS ? 'unsafe' : 'stubborn' }),
    })),
    triangles: { before: before.scan.report.triangles, after: after.scan.report.triangles },
  };
}

/** Mends a model in memory. If no attempt passes the proof, the result is the model as it was. */
export async function mendModel(files: ModelFiles, options: MendOptions, tools: MendTools): Promise<Mended> {
  const before = await open(files, options, tools);
  const flaws: Vec3[][] = [];
  let proof: Proof | undefined;
  let result: MendAttempt = { after: before, rounds: [] };
  while (flaws.length < ATTEMPTS) {
    const tried = await attempt(before, flaws, options, tools);
    if (tried.rounds.length === 0) break;
    tools.onProgress?.({ title: 'drawing before and after', share: 0.9 });
    proof ??= new Proof(
      tools.renderer,
      before.scene,
      before.targets.map(({ spot }) => spot),
    );
    const found = proof.flawsOf(
      tried.after.scene,
      allowanceOf(tried.rounds, before.scan.findings, tried.after.scan.findings),
    );
    if (found.length === 0) {
      result = tried;
      break;
    }
    flaws.push(found.filter((_, at) => at % Math.ceil(found.length / MOST_FLAWS) === 0));
  }
  const { scene } = before;
  const unmatched = (options.prefer ?? []).filter((pattern) => !scene.objects.some(namedBy(pattern, scene.file)));
  const report = {
    ...reportOf(before, result, flaws, tools),
    viewsCompared: result.rounds.length > 0 ? (proof?.viewCount ?? 0) : 0,
    warnings: [...scene.warnings, ...unmatched.map((pattern) => unmatchedWarning('--prefer', pattern))],
  };
  return { before, after: result.after, report };
}

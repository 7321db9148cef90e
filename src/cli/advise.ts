import type { Advice, Cure, Diagnosis } from '../advise/advice.js';
import { ADVISE_FLAGS } from '../advise/options.js';
import { ZFightError } from '../errors.js';
import { SCENE_FLAGS } from '../formats/scene-file/options.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { DEFAULT_VIEW } from '../formats/scene-file/views.js';
import { sceneTextAt } from '../node/evidence.js';
import { checkOutput } from '../node/output.js';
import { writeOutput } from '../node/write.js';
import { flagWords } from '../options/table.js';
import { commandOn } from '../shell.js';
import { counted } from '../words.js';
import { commandWith, DRAWING_FLAGS, type DrawingFlags, loadWithFlags } from './flags.js';
import { print, printJson, printWarnings, progressText, showProgress } from './terminal.js';

type AdviseFlags = DrawingFlags<typeof ADVISE_FLAGS>;

function chosenFix({ fixes, closest }: Advice, number: number | undefined): Cure | undefined {
  if (number === undefined) return fixes[0] ?? closest;
  if (number <= fixes.length) return fixes[number - 1];
  throw new ZFightError(
    `there is no fix ${number}, as the advice has ${fixes.length}. Run it without --fix to see them.`,
    { where: '--fix' },
  );
}

/** Saves a fix, and returns the line that says so. */
function save(advice: Advice, scene: Scene, path: string, number: number | undefined): string | undefined {
  const fix = chosenFix(advice, number);
  if (!fix) {
    printWarnings([
      `${path} is not written: ${advice.pixels.atRisk === 0 ? 'there is nothing to fix' : 'no fix was found'}.`,
    ]);
    return undefined;
  }
  writeOutput(path, sceneTextAt(path, scene, fix.scene), scene.inputs);
  if (fix !== advice.closest) return `wrote ${path}, with fix ${number ?? 1}`;
  printWarnings([`${path} is no full fix: it leaves ${counted(fix.pixels.atRisk, 'pixel')} at risk.`]);
  return `wrote ${path}, with the closest changes`;
}

/** The command that lists a cause's pixel, in its view and with every flag that shaped it. */
function probeCommand(file: string, flags: AdviseFlags, { view, at }: Diagnosis): string {
  // A named view has a pose of its own.
  const chosen = view === DEFAULT_VIEW ? flags : { ...flags, camera: view, position: undefined, target: undefined };
  return commandOn('probe', file, [...at.map(String), ...flagWords(SCENE_FLAGS, chosen)]);
}

async function run(file: string, flags: AdviseFlags): Promise<void> {
  if (flags.fix !== undefined && flags.write === undefined) {
    throw new ZFightError('it picks the fix that --write saves. Add --write and a file.', { where: '--fix' });
  }
  const scene = await loadWithFlags(file, flags);
  if (flags.write !== undefined) checkOutput(flags.write, 'JSON', scene.inputs);
  const [{ advise }, { causesLines, overlapLines, remedyLines }] = await Promise.all([
    import('../library/advise.js'),
    import('../advise/summary.js'),
  ]);

  const probeOf = (cause: Diagnosis): string => probeCommand(file, flags, cause);
  const withProbes = (causes: Diagnosis[]): Diagnosis[] => causes.map((cause) => ({ ...cause, probe: probeOf(cause) }));
  const say = (lead: string, [first, ...rest]: string[]): void => {
    showProgress('');
    if (!flags.json) print(`${lead}: ${first}`, ...rest);
  };
  const advice = advise(scene, {
    ...flags,
    onProgress: (progress) => showProgress(progressText(progress)),
    onOverlaps: (overlaps) => say(file, overlapLines(overlaps)),
    onCauses: (causes) => flags.json || say(causes.overlaps ? 'In its views' : file, causesLines(causes, probeOf)),
  });
  showProgress('');
  printWarnings(advice.warnings);
  const saved = flags.write === undefined ? undefined : save(advice, scene, flags.write, flags.fix);
  if (flags.json)
    return printJson({ ...advice, causes: withProbes(advice.causes), remains: withProbes(advice.remains) });
  print(...remedyLines(advice), ...(saved ? ['', saved] : []));
}

export const ADVISE = commandWith('advise', ADVISE_FLAGS, DRAWING_FLAGS)
  .description('say why a scene fights, and find fixes that are proved by drawing them')
  .argument('<file>', 'a scene or a model')
  .action(run);

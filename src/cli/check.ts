import { type Command, InvalidArgumentError, Option } from 'commander';
import { budgetKey } from '../check/budgets.js';
import { MOST_DIRECTIONS } from '../formats/scene-file/directions.js';
import { MOST_FRAMES } from '../render/pipeline/flicker.js';
import { OMISSION_KINDS, type OmissionKind } from '../scene/omission.js';
import { BUDGET_COUNTS, type BudgetKey } from '../scene/schema.js';
import { flagOf } from '../words.js';
import type { CheckFlags } from './check-flags.js';
import { addOverlapOptions, addSceneOptions, repeated, wholeNumber } from './flags.js';

const HELP = `
Every count has a --max- and a --min- flag: covered, fighting, wrong, at-risk, visible,
seam, clipped, flicker, coplanar, tie and inversion.

Exit status: 0 if all passed, 1 if a check failed, 2 if a file could not be checked.`;
const SHOWN_BUDGETS: readonly BudgetKey[] = ['maxVisible', 'maxFighting', 'maxAtRisk', 'maxFlicker'];

function shard(text: string): CheckFlags['shard'] {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected a part and the number of parts, from 1/8 to 8/8 for eight.');
}

/** "25%", and also 0.25 and 25, as a share. Nobody means a growth of 25 times. */
function tolerance(text: string): number {
  const [, digits, percent] = /^\s*(\d+\.?\d*|\.\d+)\s*(%?)\s*$/.exec(text) ?? [];
  if (digits === undefined) throw new InvalidArgumentError('Expected a percentage, such as 25%.');
  return percent || Number(digits) >= 1 ? Number(digits) / 100 : Number(digits);
}

function kinds(text: string, earlier: OmissionKind[] = []): OmissionKind[] {
  const named = text
    .toLowerCase()
    .split(',')
    .map((word) => OMISSION_KINDS.find((kind) => [word.trim(), `${word.trim()}s`].includes(kind)));
  if (named.every((kind) => kind !== undefined)) return [...earlier, ...named];
  throw new InvalidArgumentError(`Use one of ${OMISSION_KINDS.join(', ')}.`);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .description('hold scenes and models to budgets and a baseline')
    .argument('<paths...>', 'scenes, models, folders and globs')
    .option('--views <count>', 'directions to see a bare model from (default: 14)', wholeNumber(1, MOST_DIRECTIONS))
    .option('--frames <count>', 'count flicker over this many frames of each view', wholeNumber(2, MOST_FRAMES))
    .addOption(repeated('--exclude <path>', 'a file, folder or glob to leave out'))
    .option('--shard <part/parts>', 'check one part of the files, such as 2/8', shard)
    .option('--strict', 'exit 2 if anything was left out of the check')
    .option('--allow <kind>', `accept that one kind is left out: ${OMISSION_KINDS.join(', ')}; may be repeated`, kinds)
    .optionsGroup('Baselines:')
    .option('--baseline <file>', 'the accepted faults (default: zfight-baseline.json, if it exists)')
    .option('--no-baseline', 'use no baseline')
    .option('--update', "accept these files' faults, and write them to the baseline")
    .option('--tolerance <percent>', 'how much an entry may grow (default: 10% for areas, and 0 for pixels)', tolerance)
    .option('--fail-stale', 'fail where the baseline accepts more than there is')
    .optionsGroup('Budgets, which win over "expect" (default: --max-spots 0 for a model, --max-visible 0 for a scene):')
    .option('--max-spots <count>', 'the most plain spots of overlap in a file');
  for (const bound of ['max', 'min'] as const) {
    for (const count of BUDGET_COUNTS) {
      const key = budgetKey(bound, count);
      const option = new Option(`${flagOf(key)} <budget>`, `the most ${count} pixels in a view, or a percentage`);
      command.addOption(option.hideHelp(!SHOWN_BUDGETS.includes(key)));
    }
  }
  command
    .optionsGroup('Reports:')
    .option('--out <folder>', 'where pictures of failures go (default: out)')
    .option('--quiet', 'print only the failures and the total')
    .option('--verbose', 'tell of more than the worst three views and five spots of a file')
    .option('--json', 'print the results as JSON')
    .option('--junit <file>', 'write JUnit XML')
    .option('--markdown <file>', 'write a Markdown summary')
    .option('--html <file>', 'write a page of the failures, with their pictures')
    .option('--github', 'print annotations and add to the job summary (default: in GitHub Actions)')
    .option('--no-github', 'do neither')
    .addHelpText('after', HELP);
  addSceneOptions(addOverlapOptions(command)).action(async (paths: string[], flags: CheckFlags) => {
    const { runCheck } = await import('../node/check/run.js');
    process.exitCode = await runCheck(paths, flags);
  });
}

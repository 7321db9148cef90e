import { CHECK_OPTIONS, PRINT_FLAGS } from '../check/options.js';
import type { CheckFlags } from './check-report.js';
import { commandWith } from './flags.js';

const HELP = `
Every count has a --max- and a --min- flag: covered, fighting, wrong, at-risk, visible,
seam, clipped, flicker, coplanar, tie and inversion.

Exit status: 0 if all passed, 1 if a check failed, 2 if a file could not be checked.`;
const EXIT_STATUS = { passed: 0, failed: 1, error: 2 };

async function run(paths: string[], flags: CheckFlags): Promise<void> {
  const { printCheck } = await import('./check-report.js');
  process.exitCode = EXIT_STATUS[(await printCheck(paths, flags)).status];
}

export const CHECK = commandWith('check', CHECK_OPTIONS, PRINT_FLAGS)
  .description('hold scenes and models to budgets and a baseline')
  .argument('<paths...>', 'scenes, models, folders and globs')
  .addHelpText('after', HELP)
  .action(run);

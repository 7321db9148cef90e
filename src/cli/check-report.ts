import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import type { CheckOptions, PRINT_FLAGS } from '../check/options.js';
import { annotationOf } from '../check/reporters/github.js';
import { markdownReport } from '../check/reporters/markdown.js';
import { describeKinds, describeTotals, leftOutLines, terminalLines } from '../check/reporters/summary.js';
import { BRIEF, FULL } from '../check/reporters/text.js';
import { type CheckResult, hasFalls, hasRises } from '../check/result.js';
import { runCheck } from '../node/check/run.js';
import { portablePath } from '../node/paths.js';
import type { OptionsOf } from '../options/table.js';
import { counted, thousands } from '../words.js';
import { print, printError, printJsonWithList, printWarnings, showProgress } from './terminal.js';

export type CheckFlags = CheckOptions & OptionsOf<typeof PRINT_FLAGS>;

/** In pieces, since a call takes only so many arguments. */
function printAll(lines: readonly string[]): void {
  for (let at = 0; at < lines.length; at += 10_000) print(...lines.slice(at, at + 10_000));
}

function closingLines({ files: results, leftOut, baseline }: CheckResult, flags: CheckFlags): string[] {
  const totals = `${describeTotals(results)}.`;
  if (flags.quiet) return [totals + (leftOut.length > 0 ? ` Left out: ${describeKinds(leftOut)}.` : '')];
  const lines = ['', ...leftOutLines(leftOut, flags.verbose ? FULL : BRIEF)];
  if (!baseline) return [...lines, totals];
  if (baseline.gone) {
    const gone = `${counted(baseline.gone.length, 'file')} that ${baseline.gone.length === 1 ? 'is' : 'are'} gone, such as ${baseline.gone[0]}`;
    if (!flags.failStale)
      lines.push(`The baseline is stale: it has ${gone}. --update --fail-stale removes such entries.`);
    else if (flags.update) lines.push(`removed from the baseline: ${gone}`);
  }
  if (baseline.updated > 0)
    return [...lines, totals, `wrote ${counted(baseline.updated, 'file')} to the baseline ${baseline.file}`];
  const differs = results.some((result) => hasRises(result) || hasFalls(result) || result.movedFrom !== undefined);
  return [
    ...lines,
    `${totals} The baseline is ${baseline.file}.${differs ? ' To accept these results, add --update.' : ''}`,
  ];
}

function addToJobSummary({ files, leftOut }: CheckResult): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, `${markdownReport(files, leftOut)}\n`);
  } catch (error) {
    printWarnings([`the job summary cannot be written (${(error as NodeJS.ErrnoException).code}).`]);
  }
}

/** Runs `zfight check`, and prints it as it goes. */
export async function printCheck(paths: readonly string[], flags: CheckFlags): Promise<CheckResult> {
  const github = flags.github ?? process.env.GITHUB_ACTIONS === 'true';
  // The runner reads commands from both streams, and with --json stdout holds nothing else.
  const command = flags.json ? printError : print;
  const annotations: string[] = [];
  // Until the token comes again, the runner takes no line for a command, whatever names it holds.
  let token: string | undefined;

  return runCheck(paths, flags, {
    showsViews: flags.json,
    onNext(file, number, count) {
      if (github && number === 1) {
        token = randomUUID();
        command(`::stop-commands::${token}`);
      }
      showProgress(file ? `checking ${thousands(number)} of ${counted(count, 'file')}: ${file}` : '');
    },
    onFile(result) {
      showProgress('');
      if (!flags.json && !(flags.quiet && result.status === 'passed'))
        printAll(terminalLines(result, flags.verbose ? FULL : BRIEF));
      if (result.error !== undefined) printError(`error: ${result.error}`);
      if (!flags.quiet) printWarnings(result.warnings.map((warning) => `${result.file}: ${warning}`));
      if (github) annotations.push(...annotationOf(result, portablePath(result.file, process.env.GITHUB_WORKSPACE)));
    },
    async onResult(run) {
      const { totals, baseline, leftOut, files } = run;
      printWarnings(run.warnings);
      if (flags.json) await printJsonWithList({ totals, baseline, leftOut }, 'files', files);
      else printAll(closingLines(run, flags));
      if (github) addToJobSummary(run);
    },
    onWritten: (path) => flags.json || flags.quiet || print(`wrote ${path}`),
  }).finally(() => {
    if (token) for (const line of [`::${token}::`, ...annotations]) command(line);
  });
}

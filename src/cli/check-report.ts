import { randomUUID } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { annotationOf } from '../check/reporters/github.js';
import { htmlReport } from '../check/reporters/html.js';
import { junitReport } from '../check/reporters/junit.js';
import { markdownReport } from '../check/reporters/markdown.js';
import { describeKinds, describeTotals, leftOutLines, terminalLines } from '../check/reporters/summary.js';
import { BRIEF, FULL } from '../check/reporters/text.js';
import { type FileResult, hasFalls, hasRises, type LeftOut, totalsOf } from '../check/result.js';
import { ZFightError } from '../errors.js';
import { checkOutput, type OutputFormat, writeOutput } from '../node/output.js';
import { portablePath } from '../node/paths.js';
import { counted } from '../words.js';
import type { CheckFlags } from './check-flags.js';
import { print, printError, printJsonWithList, printWarnings } from './terminal.js';

interface CheckRun {
  results: readonly FileResult[];
  leftOut: readonly LeftOut[];
  /** Those that belong to no one file. */
  warnings: readonly string[];
  /** `updated` counts the entries that this run wrote. `gone` are missing files whose faults it accepted. */
  baseline?: { file: string; updated: number; gone?: string[] };
}

export interface RunReport {
  file(result: FileResult): void;
  finish(run: CheckRun): Promise<void>;
  /** Ends the report, whether or not it was finished. */
  close(): void;
}

function readPicture(path: string): string | undefined {
  try {
    return readFileSync(path, 'base64');
  } catch {
    return undefined;
  }
}

type Reporter = (results: readonly FileResult[], leftOut: readonly LeftOut[]) => string;

const FILE_REPORTS: [flag: 'junit' | 'markdown' | 'html', OutputFormat, Reporter][] = [
  ['junit', 'XML', junitReport],
  ['markdown', 'Markdown', markdownReport],
  ['html', 'HTML', (results, leftOut) => htmlReport(results, leftOut, readPicture)],
];

/** The report files that the flags ask for. A bad name is refused now, before the long work. */
function reportFiles(flags: CheckFlags, inputs: readonly string[]): [string, Reporter][] {
  const taken = new Set(inputs.map((input) => resolve(input)));
  return FILE_REPORTS.flatMap(([flag, format, reporter]) => {
    const path = flags[flag];
    if (path === undefined) return [];
    checkOutput(path, format, inputs);
    if (taken.has(resolve(path))) throw new ZFightError('is named twice. Name another file.', { file: path });
    taken.add(resolve(path));
    return [[path, reporter]];
  });
}

/** In pieces, since a call takes only so many arguments. */
function printAll(lines: readonly string[]): void {
  for (let at = 0; at < lines.length; at += 10_000) print(...lines.slice(at, at + 10_000));
}

function closingLines({ results, leftOut, baseline }: CheckRun, flags: CheckFlags): string[] {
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

function addToJobSummary({ results, leftOut }: CheckRun): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, `${markdownReport(results, leftOut)}\n`);
  } catch (error) {
    printWarnings([`the job summary cannot be written (${(error as NodeJS.ErrnoException).code}).`]);
  }
}

/** Starts every report that the flags ask for. None may replace one of the `inputs`, which grow as models are read. */
export function startReport(flags: CheckFlags, inputs: ReadonlySet<string>): RunReport {
  const files = reportFiles(flags, [...inputs]);
  const github = flags.github ?? process.env.GITHUB_ACTIONS === 'true';
  // The runner reads commands from both streams, and with --json stdout holds nothing else.
  const command = flags.json ? printError : print;
  const annotations: string[] = [];
  // Until the token comes again, the runner takes no line for a command, whatever names it holds.
  const token = randomUUID();
  if (github) command(`::stop-commands::${token}`);

  return {
    file(result) {
      if (!flags.json && !(flags.quiet && result.status === 'passed'))
        printAll(terminalLines(result, flags.verbose ? FULL : BRIEF));
      if (result.error !== undefined) printError(`error: ${result.error}`);
      if (!flags.quiet) printWarnings(result.warnings.map((warning) => `${result.file}: ${warning}`));
      if (github) annotations.push(...annotationOf(result, portablePath(result.file, process.env.GITHUB_WORKSPACE)));
    },
    async finish(run) {
      const { results, leftOut, baseline } = run;
      printWarnings(run.warnings);
      if (flags.json) await printJsonWithList({ totals: totalsOf(results), baseline, leftOut }, 'files', results);
      else printAll(closingLines(run, flags));
      if (github) addToJobSummary(run);
      for (const [path, reporter] of files) {
        writeOutput(path, reporter(results, leftOut), [...inputs]);
        if (!flags.json && !flags.quiet) print(`wrote ${path}`);
      }
    },
    close() {
      if (github) for (const line of [`::${token}::`, ...annotations]) command(line);
    },
  };
}

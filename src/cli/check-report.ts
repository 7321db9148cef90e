import { randomUUID } from 'node:crypto';
import { appendFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { annotationOf } from '../check/reporters/github.js';
import { htmlReport } from '../check/reporters/html.js';
import { junitReport } from '../check/reporters/junit.js';
import { markdownReport } from '../check/reporters/markdown.js';
import { BRIEF, describeTotals, FULL, terminalLines } from '../check/reporters/text.js';
import { type FileResult, totalsOf } from '../check/result.js';
import { ZFightError } from '../errors.js';
import { checkOutput, writeOutput } from '../node/output.js';
import { portablePath } from '../node/paths.js';
import { counted } from '../words.js';
import type { CheckFlags } from './check.js';
import { print, printError, printJsonWithList, warn } from './terminal.js';

interface BaselineUse {
  file: string;
  /** How many files' entries this run wrote. */
  updated: number;
}

export interface RunReport {
  file(result: FileResult): void;
  finish(results: readonly FileResult[], baseline: BaselineUse | undefined): void;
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

const FILE_REPORTS = {
  junit: junitReport,
  markdown: markdownReport,
  html: (results: readonly FileResult[]) => htmlReport(results, readPicture),
};

/** The report files that the flags ask for. A bad name is refused now, before the long work. */
function reportFiles(flags: CheckFlags, inputs: readonly string[]): [string, typeof junitReport][] {
  const taken = new Set(inputs.map((input) => resolve(input)));
  return (['junit', 'markdown', 'html'] as const).flatMap((kind) => {
    const path = flags[kind];
    if (path === undefined) return [];
    checkOutput(path, inputs);
    if (taken.has(resolve(path))) throw new ZFightError('is named twice. Name another file.', { file: path });
    taken.add(resolve(path));
    return [[path, FILE_REPORTS[kind]]];
  });
}

/** In pieces, since a call takes only so many arguments. */
function printAll(lines: readonly string[]): void {
  for (let at = 0; at < lines.length; at += 10_000) print(...lines.slice(at, at + 10_000));
}

function closingLines(results: readonly FileResult[], baseline: BaselineUse | undefined): string[] {
  const totals = `${describeTotals(results)}.`;
  if (!baseline) return [totals];
  if (baseline.updated > 0)
    return [totals, `wrote ${counted(baseline.updated, 'file')} to the baseline ${baseline.file}`];
  const differs = results.some(({ views }) =>
    views.some(({ falls, failures }) => falls.length > 0 || failures.some((failure) => 'pair' in failure)),
  );
  return [`${totals} The baseline is ${baseline.file}.${differs ? ' To accept these counts, add --update.' : ''}`];
}

function addToJobSummary(results: readonly FileResult[]): void {
  const path = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (path) appendFileSync(path, `${markdownReport(results)}\n`);
  } catch (error) {
    warn([`the job summary cannot be written (${(error as NodeJS.ErrnoException).code}).`]);
  }
}

/** Starts every report that the flags ask for. None may replace one of the `inputs`. */
export function startReport(flags: CheckFlags, inputs: readonly string[]): RunReport {
  const files = reportFiles(flags, inputs);
  const github = flags.github ?? process.env.GITHUB_ACTIONS === 'true';
  // The runner reads commands from both streams, and with --json stdout holds nothing else.
  const command = flags.json ? printError : print;
  const annotations: string[] = [];
  // Until the token comes again, the runner takes no line for a command, whatever names it holds.
  const token = randomUUID();
  if (github) command(`::stop-commands::${token}`);

  return {
    file(result) {
      if (!flags.json) printAll(terminalLines(result, flags.verbose ? FULL : BRIEF));
      if (result.error !== undefined) printError(`error: ${result.error}`);
      warn(result.warnings.map((warning) => `${result.file}: ${warning}`));
      if (github) annotations.push(...annotationOf(result, portablePath(result.file, process.env.GITHUB_WORKSPACE)));
    },
    finish(results, baseline) {
      if (flags.json) printJsonWithList({ totals: totalsOf(results), baseline }, 'files', results);
      else print('', ...closingLines(results, baseline));
      if (github) addToJobSummary(results);
      for (const [path, format] of files) {
        writeOutput(path, format(results), inputs);
        if (!flags.json) print(`wrote ${path}`);
      }
    },
    close() {
      if (github) for (const line of [`::${token}::`, ...annotations]) command(line);
    },
  };
}

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CheckOptions } from '../../check/options.js';
import { htmlReport } from '../../check/reporters/html.js';
import { junitReport } from '../../check/reporters/junit.js';
import { markdownReport } from '../../check/reporters/markdown.js';
import type { CheckResult } from '../../check/result.js';
import { attempt, ZFightError } from '../../errors.js';
import { checkOutput, type OutputFormat, writeOutput } from '../output.js';

type Reporter = (results: CheckResult['files'], leftOut: CheckResult['leftOut']) => string;

const readPicture = (path: string): string | undefined => attempt(() => readFileSync(path, 'base64'));

const FILE_REPORTS: [flag: 'junit' | 'markdown' | 'html', OutputFormat, Reporter][] = [
  ['junit', 'XML', junitReport],
  ['markdown', 'Markdown', markdownReport],
  ['html', 'HTML', (results, leftOut) => htmlReport(results, leftOut, readPicture)],
];

/**
 * Refuses a report's bad name now, before the long work, and returns what writes them all.
 * None may replace one of the `inputs`, which grow as models are read.
 */
export function prepareReports(options: CheckOptions, inputs: ReadonlySet<string>) {
  const taken = new Set(Array.from(inputs, (input) => resolve(input)));
  const reports = FILE_REPORTS.flatMap(([flag, format, reporter]) => {
    const path = options[flag];
    if (path === undefined) return [];
    checkOutput(path, format, [...inputs]);
    if (taken.has(resolve(path))) throw new ZFightError('is named twice. Name another file.', { file: path });
    taken.add(resolve(path));
    return { path, reporter };
  });
  return ({ files, leftOut }: CheckResult, onWritten?: (path: string) => void): void => {
    for (const { path, reporter } of reports) {
      writeOutput(path, reporter(files, leftOut), [...inputs]);
      onWritten?.(path);
    }
  };
}

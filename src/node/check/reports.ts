import { readFileSync } from 'node:fs';
import type { CheckOptions } from '../../check/options.js';
import { htmlReport } from '../../check/reporters/html.js';
import { junitReport } from '../../check/reporters/junit.js';
import { markdownReport } from '../../check/reporters/markdown.js';
import type { CheckResult } from '../../check/result.js';
import { attempt } from '../../errors.js';
import { checkOutput, checkTargets, type OutputFormat } from '../output.js';
import { writeOutputs } from '../write.js';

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
  const reports = FILE_REPORTS.flatMap(([flag, format, reporter]) => {
    const path = options[flag];
    if (path === undefined) return [];
    checkOutput(path, format, [...inputs]);
    return { path, reporter };
  });
  const paths = reports.map(({ path }) => path);
  checkTargets(paths, []);
  return ({ files, leftOut }: CheckResult, onWritten?: (path: string) => void): void => {
    writeOutputs(
      reports.map(({ path, reporter }) => [path, reporter(files, leftOut)]),
      inputs,
    );
    for (const path of paths) onWritten?.(path);
  };
}

import { counted, printable } from '../../words.js';
import { type FileResult, type LeftOut, worstFirst } from '../result.js';
import { describeNews, describeTotals, leftOutLines } from './summary.js';
import { detailLines } from './text.js';

/** GitHub drops a summary of over 1 MiB. */
const MOST_FILES = 50;

/** More backticks than any run in the text. Names stand only in code, where nothing is a link, a mention or HTML. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}

function codeBlock(lines: readonly string[]): string {
  const text = lines.map(printable).join('\n').trimEnd();
  return `${fenceFor(text, 3)}text\n${text}\n${fenceFor(text, 3)}`;
}

function section(result: FileResult): string {
  const name = printable(result.file);
  const tick = fenceFor(name, 1);
  return `### ${tick} ${name} ${tick}: ${describeNews(result)}\n\n${codeBlock(detailLines(result))}`;
}

export function markdownReport(results: readonly FileResult[], leftOut: readonly LeftOut[]): string {
  const notable = worstFirst(results.filter((result) => detailLines(result).length > 0));
  const hidden = notable.length - MOST_FILES;
  const parts = [
    `## zfight check\n\n**${describeTotals(results)}.**`,
    ...notable.slice(0, MOST_FILES).map(section),
    ...(hidden > 0 ? [`The log has ${counted(hidden, 'more file')}.`] : []),
    ...(leftOut.length > 0 ? [`### Left out\n\n${codeBlock(leftOutLines(leftOut))}`] : []),
  ];
  return `${parts.join('\n\n')}\n`;
}

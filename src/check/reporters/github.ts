import { printable } from '../../words.js';
import type { FileResult } from '../result.js';
import { describeNews } from './summary.js';
import { detailLines } from './text.js';

const LEVELS = { passed: 'notice', failed: 'error', error: 'error' };

const escapeData = (line: string): string => printable(line).replaceAll('%', '%25');
const escapeProperty = (text: string): string => escapeData(text).replace(/[:,]/g, encodeURIComponent);

/** A workflow command for a file that failed or whose counts fell. `path` is the file's, from the repository's root. */
export function annotationOf(result: FileResult, path: string): string[] {
  const lines = detailLines(result);
  if (lines.length === 0) return [];
  const title = `zfight: ${describeNews(result)}`;
  const properties = `file=${escapeProperty(path)},title=${escapeProperty(title)}`;
  return [`::${LEVELS[result.status]} ${properties}::${lines.map(escapeData).join('%0A')}`];
}

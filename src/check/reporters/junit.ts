import { type FileResult, type LeftOut, totalsOf } from '../result.js';
import { escapeMarkup } from './markup.js';
import { describeOutcome, leftOutLines } from './summary.js';
import { detailLines, FULL } from './text.js';

function testCase(result: FileResult): string {
  const file = escapeMarkup(result.file);
  const open = `    <testcase classname="zfight" name="${file}" file="${file}"`;
  const body = detailLines(result, FULL).map(escapeMarkup).join('\n');
  if (body === '') return `${open}/>`;
  const tag = { passed: 'system-out', failed: 'failure', error: 'error' }[result.status];
  const message =
    result.status === 'passed' ? '' : ` message="${escapeMarkup(result.error ?? describeOutcome(result))}"`;
  return `${open}>\n      <${tag}${message}>${body}</${tag}>\n    </testcase>`;
}

/** JUnit XML with a test case for each file. It has no times, so the same run gives the same bytes. */
export function junitReport(results: readonly FileResult[], leftOut: readonly LeftOut[]): string {
  const { files, failed, errors } = totalsOf(results);
  const counts = `tests="${files}" failures="${failed}" errors="${errors}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="zfight" ${counts}>`,
    `  <testsuite name="zfight check" ${counts}>`,
    ...results.map(testCase),
    ...(leftOut.length > 0
      ? [`    <system-out>${leftOutLines(leftOut, FULL).map(escapeMarkup).join('\n')}</system-out>`]
      : []),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n');
}

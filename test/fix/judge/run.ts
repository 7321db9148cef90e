// npx tsx test/fix/judge/run.ts IN OUT [REPORT.json] [--limit m] [--gap m] [--rays n] [--seed n]

import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { findingLines, judge } from './judge.js';
import { metres } from './trial.js';

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { limit: text, gap: text, rays: text, seed: text },
});
const [input, output, reportPath] = positionals;
const options = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Number(value)]));
if (!output || Object.values(options).some((value) => !(value > 0))) {
  console.error('usage: run.ts IN OUT [REPORT.json] [--limit m] [--gap m] [--rays n] [--seed n], with numbers above 0');
  process.exit(2);
}

const report = reportPath ? JSON.parse(readFileSync(reportPath, 'utf8')) : undefined;
const { findings, limit, moved, states, changed } = await judge(input, output, { ...options, report });
const summary = `moved ${metres(moved)} of ${metres(limit)}; ${changed} triangles differ; states: ${states.length}`;
console.log(
  [`${input}: the promise is ${findings.length > 0 ? 'BROKEN' : 'kept'} (${summary})`, ...findingLines(findings)].join(
    '\n',
  ),
);
process.exitCode = findings.length > 0 ? 1 : 0;

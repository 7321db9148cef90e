import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { analysisLines, timeAnalysis } from './analysis.js';
import { frameLines, timeFrames } from './frames.js';
import { growthLines, timeGrowth, writeWorkloads } from './growth.js';
import { modelLines, timeModels } from './models.js';

const { values: flags } = parseArgs({
  options: {
    json: { type: 'boolean' },
    frames: { type: 'string', default: '15' },
    seed: { type: 'string', default: '1' },
    model: { type: 'string' },
    only: { type: 'string' },
    workload: { type: 'string' },
    timeout: { type: 'string', default: '120' },
    write: { type: 'string' },
  },
});
const PARTS = ['frames', 'analysis', 'models', 'growth'];
if (flags.only && !PARTS.includes(flags.only)) throw new Error(`--only takes one of ${PARTS.join(', ')}`);
const wants = (part: string): boolean => (flags.only ?? part) === part;

if (flags.write) {
  await writeWorkloads(flags.write, Number(flags.seed), flags.workload);
  process.exit();
}

const machine = `${cpus().length} x ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
const frames = wants('frames') ? timeFrames(Number(flags.frames), Number(flags.seed), flags.model) : undefined;
const analysis = wants('analysis')
  ? await timeAnalysis(Number(flags.frames), Number(flags.seed), flags.model)
  : undefined;
const models = wants('models')
  ? timeModels(Math.ceil(Number(flags.frames) / 10), Number(flags.seed), flags.model)
  : undefined;
const growth = wants('growth')
  ? await timeGrowth(Number(flags.seed), Number(flags.timeout), flags.workload)
  : undefined;
const lines = [
  machine,
  ...(frames ? frameLines(frames) : []),
  ...(analysis ? analysisLines(analysis) : []),
  ...(models ? modelLines(models) : []),
  ...(growth ? growthLines(growth) : []),
];
console.log(flags.json ? JSON.stringify({ machine, ...frames, analysis, models, growth }, null, 2) : lines.join('\n'));

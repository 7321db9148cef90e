import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { analysisLines, timeAnalysis } from './analysis.js';
import { frameLines, timeFrames } from './frames.js';
import { modelLines, timeModels } from './models.js';

const { values: flags } = parseArgs({
  options: {
    json: { type: 'boolean' },
    frames: { type: 'string', default: '15' },
    seed: { type: 'string', default: '1' },
    model: { type: 'string' },
    only: { type: 'string' },
  },
});
const PARTS = ['frames', 'analysis', 'models'];
if (flags.only && !PARTS.includes(flags.only)) throw new Error(`--only takes one of ${PARTS.join(', ')}`);
const wants = (part: string): boolean => (flags.only ?? part) === part;

const machine = `${cpus().length} x ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
const frames = wants('frames') ? timeFrames(Number(flags.frames), Number(flags.seed), flags.model) : undefined;
const analysis = wants('analysis')
  ? await timeAnalysis(Number(flags.frames), Number(flags.seed), flags.model)
  : undefined;
const models = wants('models')
  ? timeModels(Math.ceil(Number(flags.frames) / 10), Number(flags.seed), flags.model)
  : undefined;
const lines = [
  machine,
  ...(frames ? frameLines(frames) : []),
  ...(analysis ? analysisLines(analysis) : []),
  ...(models ? modelLines(models) : []),
];
console.log(flags.json ? JSON.stringify({ machine, ...frames, analysis, models }, null, 2) : lines.join('\n'));

// How the cost of `scan` and `fix` grows with the model, on one thread.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { table } from '../src/cli/terminal.js';
import { buildingGlb } from './building.js';
import { pileGlb } from './piles.js';
import { type Usage, usageOf } from './process.js';

/** Each size is ten times the last. */
const SIZES = {
  grids: [10_000, 100_000, 1_000_000],
  fans: [200, 2_000, 20_000],
  decals: [100, 1_000, 10_000],
  staggered: [10, 100, 1_000],
  building: [500, 5_000, 50_000],
};
const TARGET = 12;
const SCRATCH = 'out/growth';
const COMMANDS = { scan: [], fix: ['-o', `${SCRATCH}/mended.glb`, '--picture', `${SCRATCH}/mended.png`] };

type Workload = keyof typeof SIZES;

export interface Growth {
  workload: Workload;
  command: string;
  size: number;
  /** Or why there is none. */
  usage: Usage | string;
  /** The time, over that at a tenth of the size. */
  ratio?: number;
}

function workloadsOf(name: string | undefined): Workload[] {
  const all = Object.keys(SIZES) as Workload[];
  if (name && !(name in SIZES)) throw new Error(`--workload takes one of ${all.join(', ')}`);
  return all.filter((own) => own === (name ?? own));
}

async function write(folder: string, workload: Workload, size: number, seed: number): Promise<string> {
  const path = join(folder, `${workload}-${size}.glb`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, workload === 'building' ? buildingGlb(size, seed) : await pileGlb(workload, size, seed));
  return path;
}

export async function writeWorkloads(folder: string, seed: number, only?: string): Promise<void> {
  for (const workload of workloadsOf(only)) {
    for (const size of SIZES[workload]) console.log(await write(folder, workload, size, seed));
  }
}

/** A command that fails, or runs out of time, is not tried on the larger sizes. */
export async function timeGrowth(seed: number, timeoutSeconds: number, only?: string): Promise<Growth[]> {
  const rows: Growth[] = [];
  for (const workload of workloadsOf(only)) {
    for (const [command, flags] of Object.entries(COMMANDS)) {
      let last: Usage | undefined;
      for (const size of SIZES[workload]) {
        const path = await write(SCRATCH, workload, size, seed);
        process.stderr.write(`timing ${command} on ${path}\n`);
        const usage = usageOf(['dist/cli.cjs', command, path, ...flags, '--threads', '1'], timeoutSeconds);
        const row: Growth = { workload, command, size, usage };
        rows.push(row);
        if (typeof usage === 'string') break;
        row.ratio = last && usage.processorSeconds / last.processorSeconds;
        last = usage;
      }
    }
  }
  rmSync(SCRATCH, { recursive: true });
  return rows;
}

export function growthLines(growth: Growth[]): string[] {
  const rows = growth.map(({ workload, command, size, usage, ratio }) => [
    workload,
    command,
    size.toLocaleString('en'),
    ...(typeof usage === 'string' ? [usage, ''] : [usage.processorSeconds.toFixed(2), usage.megabytes.toFixed(0)]),
    ratio ? `${ratio.toFixed(1)}x` : '',
  ]);
  const missed = growth.filter(({ usage, ratio = 0 }) => typeof usage === 'string' || ratio > TARGET);
  const names = missed.map(({ workload, command, size }) => `${command} on ${workload}-${size}`);
  return [
    ...table([['workload', 'command', 'size', 'processor s', 'peak MB', 'ratio'], ...rows], [2, 3, 4, 5]),
    `ten times the size in at most ${TARGET} times the time: ${names.length > 0 ? `missed by ${names.join(', ')}` : 'met'}`,
  ];
}

// The analysis of real scenes at 1080p on one thread, beside the release's.

import { readdirSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { table } from '../src/cli/terminal.js';
import { loadScene } from '../src/index.js';
import type { Counters } from '../src/render/kernel/simd-kernel.js';
import { Renderer } from '../src/render/pipeline/renderer.js';
import { buildingGlb } from './building.js';
import { house } from './house.js';
import { costOf, node } from './process.js';
import { RELEASE, releaseFolder } from './release.js';
import { workload } from './workloads.js';

const GALLERY = readdirSync('scenes').map((name) => `scenes/${name}`);

function saved(name: string, content: Uint8Array | object): string {
  writeFileSync(`out/${name}`, content instanceof Uint8Array ? content : JSON.stringify(content));
  return `out/${name}`;
}

interface Times {
  rasterMs: number;
  analyseMs: number;
}

function timesOf(cli: string, path: string, frames: number): Times {
  return JSON.parse(
    node([cli, 'bench', path, '--size', '1920x1080', '--threads', '1', '--frames', String(frames), '--json']),
  );
}

/** Other work on the machine only ever adds time, so the two programs take turns, and each keeps its best. */
const TURNS = 3;

function besideRelease(path: string, frames: number): { release: Times; now: Times } {
  const turns = Array.from({ length: TURNS }, () => ({
    release: timesOf(`${releaseFolder()}/dist/cli.cjs`, path, Math.ceil(frames / TURNS)),
    now: timesOf('dist/cli.cjs', path, Math.ceil(frames / TURNS)),
  }));
  const bestOf = (side: 'release' | 'now'): Times => ({
    rasterMs: Math.min(...turns.map((turn) => turn[side].rasterMs)),
    analyseMs: Math.min(...turns.map((turn) => turn[side].analyseMs)),
  });
  return { release: bestOf('release'), now: bestOf('now') };
}

/** What share of the gallery's work each fast path takes. */
async function fastPathShares(): Promise<Record<string, number>> {
  const renderer = new Renderer();
  const frames: Counters[] = [];
  for (const path of GALLERY) {
    renderer.analyse(await loadScene(path, { size: [1920, 1080] }));
    frames.push(renderer.device.worker.simd?.counters as Counters);
  }
  const sum = (name: keyof Counters): number => frames.reduce((total, counters) => total + counters[name], 0);
  return {
    'tiles drawn against their order': sum('tilesTurned') / sum('tiles'),
    'triangles set up four at a time': sum('trianglesByFours') / sum('triangles'),
    'triangles drawn over their small box': sum('trianglesSmall') / sum('triangles'),
    'triangles behind coarse depth': sum('trianglesHidden') / sum('triangles'),
    'triangles behind an occluder': sum('trianglesOccluded') / sum('triangles'),
    'contested pixels judged by block': sum('pixelsByBlock') / sum('pixelsContested'),
    'judged blocks with one clear front triangle': sum('blocksWithClearFront') / sum('blocks'),
    "tests decided by a block's corners": sum('testsByCorners') / sum('tests'),
  };
}

export async function timeAnalysis(frames: number, seed: number, model: string | undefined) {
  const paths = [
    ...GALLERY,
    ...(model ? [model] : []),
    saved('house.json', house(seed)),
    saved('building.glb', buildingGlb(50_000, seed)),
    ...(['layers', 'medium', 'dense'] as const).map((name) => saved(`${name}.json`, workload(name, { seed }).file)),
  ];
  const scenes = paths.map((path) => {
    process.stderr.write(`timing the analysis of ${path}\n`);
    return { name: basename(path), ...besideRelease(path, frames) };
  });
  const million = saved('million.glb', buildingGlb(1_000_000, seed, true));
  const render = ['dist/cli.cjs', 'render', million, '--size', '1920x1080', '--threads', '1', '-o', 'out/bench.png'];
  return { scenes, shares: await fastPathShares(), millionInstancesMegabytes: costOf(render).megabytes };
}

export function analysisLines({
  scenes,
  shares,
  millionInstancesMegabytes,
}: Awaited<ReturnType<typeof timeAnalysis>>): string[] {
  const rows = scenes.map(({ name, release, now }) => [
    name,
    ...(['rasterMs', 'analyseMs'] as const).flatMap((key) => [
      now[key].toFixed(1),
      `${(release[key] / now[key]).toFixed(2)}x`,
    ]),
  ]);
  return [
    `Median milliseconds a frame; a ratio is the time of ${RELEASE} over ours.`,
    ...table([['scene', 'raster', '', 'analyse', ''], ...rows], [1, 2, 3, 4]),
    ...Object.entries(shares).map(([name, share]) => `of the gallery's ${name}: ${(100 * share).toFixed(1)}%`),
    `peak memory for a million instances: ${Math.round(millionInstancesMegabytes)} MB`,
  ];
}

// Single frames, beside llvmpipe.

import { table } from '../src/cli/terminal.js';
import { type Comparison, compare, timeKernel } from './compare.js';
import { innerLoop } from './inner-loop.js';
import { costOf, peakMegabytes } from './process.js';
import { WORKLOADS, type Workload, type WorkloadSize, workload } from './workloads.js';

function ratiosOf({ llvmpipeMs, simd, typescript }: Comparison): Record<'raster' | 'analyse' | 'typescript', number> {
  return {
    raster: llvmpipeMs / simd.rasterMs,
    analyse: llvmpipeMs / simd.analyseMs,
    typescript: llvmpipeMs / typescript.rasterMs,
  };
}

/** How many times longer the analysis takes for ten times the work. */
function growth(name: Workload, small: WorkloadSize, large: WorkloadSize): number {
  const [less, more] = [small, large].map((size) => timeKernel(workload(name, size), 'simd', 1, 5).analyseMs);
  return more / less;
}

function secondsToPng(...args: string[]): number {
  return costOf(['dist/cli.cjs', 'render', ...args, '-o', 'out/bench.png'], 5).seconds;
}

export function timeFrames(frames: number, seed: number, model: string | undefined) {
  const workloads = WORKLOADS.flatMap((name) => {
    const scene = workload(name, { seed });
    return [1, 2].map((threads) => {
      process.stderr.write(`timing ${name} on ${threads} thread(s)\n`);
      const comparison = compare(scene, threads, frames);
      return { name, threads, ...comparison, ratios: ratiosOf(comparison) };
    });
  });

  return {
    workloads,
    innerLoopNs: { simd: innerLoop('simd', frames), typescript: innerLoop('typescript', 3) },
    tenTimes: {
      triangles: growth('dense', { times: 0.4 }, { times: 4 }),
      pixels: growth('medium', { size: [1214, 683] }, { size: [3840, 2160] }),
      overdraw: growth('contest', { size: [960, 540] }, { size: [960, 540], times: 10 }),
    },
    peakMegabytes: {
      dense: peakMegabytes(workload('dense')),
      layers: peakMegabytes(workload('layers')),
      tenTimesLayers: peakMegabytes(workload('layers', { times: 10 })),
    },
    secondsToPng: {
      street: secondsToPng('scenes/street.json', '--size', '640x360'),
      ...(model && { model: secondsToPng(model, '--size', '1920x1080') }),
    },
  };
}

export function frameLines(results: ReturnType<typeof timeFrames>): string[] {
  const { workloads } = results;
  const ms = (value: number): string => value.toFixed(1);
  const times = (value: number): string => `${value.toFixed(2)}x`;
  const list = <Value>(values: Record<string, Value>, show: (value: Value) => string): string =>
    Object.entries(values)
      .map(([name, value]) => `${name} ${show(value)}`)
      .join(', ');
  const header = ['workload', 'threads', 'llvmpipe', 'raster', '', 'analyse', '', 'TS raster', ''];
  const rows = workloads.map(({ name, threads, llvmpipeMs, simd, typescript, ratios }) => [
    name,
    String(threads),
    ms(llvmpipeMs),
    ...[ms(simd.rasterMs), times(ratios.raster), ms(simd.analyseMs), times(ratios.analyse)],
    ...[ms(typescript.rasterMs), times(ratios.typescript)],
  ]);
  const gains = WORKLOADS.map((name) => {
    const [one, two] = workloads.filter((row) => row.name === name).map((row) => row.simd);
    return `${name} ${times(one.rasterMs / two.rasterMs)} and ${times(one.analyseMs / two.analyseMs)}`;
  });
  return [
    "Median milliseconds a frame; a ratio is llvmpipe's time over ours.",
    ...table([header, ...rows], [1, 2, 3, 4, 5, 6, 7, 8]),
    `same picture: at most ${(100 * Math.max(...workloads.map((row) => row.differing))).toFixed(4)}% of pixels differ from llvmpipe's`,
    `two threads over one, raster and analyse: ${gains.join(', ')}`,
    `inner loop, a fragment: ${list(results.innerLoopNs, (value) => `${value.toFixed(2)} ns`)}`,
    `time for ten times the: ${list(results.tenTimes, times)}`,
    `peak memory: ${list(results.peakMegabytes, (value) => `${Math.round(value)} MB`)}`,
    `from start to PNG: ${list(results.secondsToPng, (value) => `${value.toFixed(2)} s`)}`,
  ];
}

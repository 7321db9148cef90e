import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import type { Scene } from '../src/formats/scene-file/scene.js';

export function node(args: string[]): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 30 });
  // 1 is a check that found what it was meant to.
  if (status !== 0 && status !== 1) throw new Error(`node ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.log(process.resourceUsage().maxRSS))';

export interface Cost {
  seconds: number;
  /** The peak that is resident. */
  megabytes: number;
}

/** The cost of the median of some runs of a program. */
export function costOf(args: string[], runs = 1): Cost {
  const costs = Array.from({ length: runs }, () => {
    const start = performance.now();
    const peak = Number(
      node(['--import', PRINT_PEAK, ...args])
        .trim()
        .split('\n')
        .at(-1),
    );
    return { seconds: (performance.now() - start) / 1000, megabytes: (peak * 1024) / 1e6 };
  });
  return costs.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

const PRINT_USAGE =
  'data:text/javascript,process.on("exit", () => console.error("\\n" + JSON.stringify(process.resourceUsage())))';

export interface Usage {
  processorSeconds: number;
  /** The peak that is resident. */
  megabytes: number;
}

/** What one run of a program used, or else why it did not finish. */
export function usageOf(args: string[], timeoutSeconds: number): Usage | string {
  const { status, signal, stderr, error } = spawnSync(process.execPath, ['--import', PRINT_USAGE, ...args], {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: 1000 * timeoutSeconds,
    killSignal: 'SIGKILL',
  });
  if (error) return 'code' in error && error.code === 'ETIMEDOUT' ? `over ${timeoutSeconds}` : error.message;
  if (status !== 0 && status !== 1) return signal ?? `exit ${status}`;
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.slice(stderr.lastIndexOf('\n{')));
  return { processorSeconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: (maxRSS * 1024) / 1e6 };
}

/** The peak resident megabytes of `zfight render` on a scene, saved as a file with its meshes inline. */
export function peakMegabytes(scene: Scene): number {
  writeFileSync('out/bench.json', JSON.stringify(scene.file));
  const { megabytes } = costOf(['dist/cli.cjs', 'render', 'out/bench.json', '-o', 'out/bench.png']);
  rmSync('out/bench.json');
  return megabytes;
}

import { Bench, type BenchOptions } from 'tinybench';

/** The median time of each task, in milliseconds. */
export function medianTimes<Name extends string>(
  tasks: Record<Name, () => unknown>,
  options: Pick<BenchOptions, 'iterations' | 'warmupIterations' | 'warmupTime'>,
): Record<Name, number> {
  const times = {} as Record<Name, number>;
  for (const name of Object.keys(tasks) as Name[]) {
    const bench = new Bench({ ...options, time: 0, throws: true });
    // Said to be synchronous, or tinybench would call it once more to find out.
    const [{ result }] = bench.add(name, () => void tasks[name](), { async: false }).runSync();
    if (result.state !== 'completed') throw new Error(`the benchmark "${name}" did not complete`);
    times[name] = result.latency.p50;
  }
  return times;
}

import { chai, expect, type MatcherState, type RunnerTask } from 'vitest';
import type { SnapshotSlot } from './check/matchers.js';
import type { DepthSnapshotOptions, ZFightingOptions } from './check/options.js';
import { ZFightError } from './errors.js';
import { depthSnapshot, noZFighting, type TestPlace } from './library/matchers.js';

export type { DepthSnapshotOptions, ZFightingOptions };

interface DepthMatchers {
  /**
   * Passes if a model has no plain spot of overlap and a scene no visible z-fighting, or within the budgets given.
   *
   * @example
   * expect(await loadScene('house.glb')).toHaveNoZFighting({ maxVisible: '0.1%' });
   */
  toHaveNoZFighting(options?: ZFightingOptions): void;
  /**
   * Passes if each pair of objects fights as much as the snapshot holds. `vitest -u` updates it.
   *
   * @example
   * expect(await loadScene('old-level.json')).toMatchDepthSnapshot();
   */
  toMatchDepthSnapshot(options?: DepthSnapshotOptions): void;
}

declare module 'vitest' {
  // Vitest has had `Matchers` only since 3.2.
  interface Assertion<T> extends DepthMatchers {}
  interface Matchers extends DepthMatchers {}
}

/** The test whose assertion is running. Vitest 3 tells a matcher only of the last to start, and not its id. */
let caller: RunnerTask | undefined;
const assertionCounts = new WeakMap<RunnerTask, number>();

/** As vitest names it in a snapshot file. */
function nameOf({ name, suite, file }: RunnerTask): string {
  return [suite && suite !== file && nameOf(suite), name].filter(Boolean).join(' > ');
}

function placeOf({ testPath, currentTestName = '', assertionCalls }: MatcherState): TestPlace {
  const label = caller ? nameOf(caller) : currentTestName;
  // A test's own `expect` does not add to the count that a matcher is given.
  const count = caller ? (assertionCounts.get(caller) ?? 0) + 1 : assertionCalls;
  if (caller) assertionCounts.set(caller, count);
  return { label, identity: JSON.stringify([testPath, label, count]) };
}

/** Vitest 3 has no public way to read a snapshot before it is compared. */
interface SnapshotStore {
  _snapshotData: Record<string, string | undefined>;
  _counters: Map<string, number>;
  _updateSnapshot: string;
}

/** Vitest's own store decides what is written, so -u, CI mode and obsolete snapshots work as they do for any other. */
function slotOf({ snapshotState }: MatcherState, test: RunnerTask): SnapshotSlot {
  const testName = nameOf(test);
  const store = snapshotState as unknown as SnapshotStore;
  const text = store._snapshotData[`${testName} ${(store._counters.get(testName) ?? 0) + 1}`];
  return {
    stored: store._updateSnapshot === 'all' ? undefined : text?.trim().replace(/^"|"$/g, ''),
    match: (received) => snapshotState.match({ testId: test.id, testName, received, isInline: false }).pass,
  };
}

expect.extend({
  toHaveNoZFighting(received: unknown, options: ZFightingOptions = {}) {
    return noZFighting(received, options, placeOf(this), this.isNot);
  },
  toMatchDepthSnapshot(received: unknown, options: DepthSnapshotOptions = {}) {
    if (this.isNot) throw new ZFightError('toMatchDepthSnapshot cannot be used with "not".');
    if (!caller) throw new ZFightError('toMatchDepthSnapshot needs a test to name its snapshot. Call it in one.');
    return depthSnapshot(received, options, placeOf(this), slotOf(this, caller));
  },
});

for (const name of ['toHaveNoZFighting', 'toMatchDepthSnapshot']) {
  chai.util.overwriteMethod(chai.Assertion.prototype, name, (matcher: (...values: unknown[]) => unknown) => {
    return function (this: object, ...values: unknown[]) {
      caller = chai.util.flag(this, 'vitest-test');
      try {
        return matcher.apply(this, values);
      } finally {
        caller = undefined;
      }
    };
  });
}

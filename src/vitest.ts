import { expect, type MatcherState } from 'vitest';
import { ZFightError } from './errors.js';
import {
  type DepthSnapshotOptions,
  depthSnapshot,
  noZFighting,
  type SnapshotSlot,
  type TestPlace,
  type ZFightingOptions,
} from './node/matchers.js';

export type { DepthSnapshotOptions, ZFightingOptions };

declare module 'vitest' {
  interface Matchers {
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
}

function placeOf({ testPath, currentTestName = '', assertionCalls }: MatcherState): TestPlace {
  return { label: currentTestName, identity: JSON.stringify([testPath, currentTestName, assertionCalls]) };
}

/** Vitest 3 has no public way to read a snapshot before it is compared. */
interface SnapshotStore {
  _snapshotData: Record<string, string | undefined>;
  _counters: Map<string, number>;
  _updateSnapshot: string;
}

/** Vitest's own store decides what is written, so -u, CI mode and obsolete snapshots work as they do for any other. */
function slotOf({ snapshotState, task }: MatcherState, testName: string): SnapshotSlot {
  const store = snapshotState as unknown as SnapshotStore;
  const text = store._snapshotData[`${testName} ${(store._counters.get(testName) ?? 0) + 1}`];
  return {
    stored: store._updateSnapshot === 'all' ? undefined : text?.trim().replace(/^"|"$/g, ''),
    match: (received) =>
      snapshotState.match({ testId: task?.id ?? testName, testName, received, isInline: false }).pass,
  };
}

expect.extend({
  toHaveNoZFighting(received: unknown, options: ZFightingOptions = {}) {
    return noZFighting(received, options, placeOf(this), this.isNot);
  },
  toMatchDepthSnapshot(received: unknown, options: DepthSnapshotOptions = {}) {
    if (this.isNot) throw new ZFightError('toMatchDepthSnapshot cannot be used with "not".');
    const testName = this.currentTestName;
    if (!testName) throw new ZFightError('toMatchDepthSnapshot needs a test to name its snapshot. Call it in one.');
    return depthSnapshot(received, options, placeOf(this), slotOf(this, testName));
  },
});

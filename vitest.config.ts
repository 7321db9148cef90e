import { defineConfig } from 'vitest/config';
import { LONG_TESTS } from './test/long/files.js';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These are slow or need more packages, and have their own commands.
    exclude: [
      'test/drivers/**',
      'test/browser/**',
      'test/engines/**',
      'test/install/**',
      'test/peers/**',
      ...LONG_TESTS,
    ],
    // Files share a worker's modules, which spares loading and warming them up again.
    isolate: false,
    // The default leaves a core idle, which is half of a CI runner.
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
});

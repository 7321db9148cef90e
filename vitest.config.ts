import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need system packages, and have their own commands.
    exclude: ['test/drivers/**', 'test/browser/**', 'test/engines/**', 'test/install/**', 'test/peers/**'],
    testTimeout: 120_000,
  },
});

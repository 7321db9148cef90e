import { defineConfig } from 'vitest/config';
import { LONG_TESTS } from './files.js';

export default defineConfig({ test: { include: LONG_TESTS, maxWorkers: '100%', testTimeout: 300_000 } });

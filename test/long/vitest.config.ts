import { defineConfig } from 'vitest/config';
import { LONG_TESTS } from './files.js';

export default defineConfig({ test: { include: LONG_TESTS, testTimeout: 300_000 } });

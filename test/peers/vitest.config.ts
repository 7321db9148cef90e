// The tests of zfight/three, zfight/vitest and zfight/playwright, on the least version of each peer.

import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

const modules = resolve('test/peers/node_modules');

export default defineConfig({
  resolve: {
    alias: [
      { find: /^three$/, replacement: `${modules}/three/build/three.module.js` },
      { find: /^three\/webgpu$/, replacement: `${modules}/three/build/three.webgpu.js` },
    ],
  },
  test: {
    include: [
      'test/peers/*.test.ts',
      'test/formats/three*.test.ts',
      'test/check/matchers.test.ts',
      'test/engines/capture/playwright.test.ts',
    ],
    env: { ZFIGHT_PEERS: modules },
    testTimeout: 180_000,
  },
});

import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fix } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { REAL_FILES } from '../support/real-files.js';
import { errorsIn } from './support.js';

test.skipIf(!existsSync(REAL_FILES)).each([
  ['assets/racing/vehicle-truck-green.glb', 0.15],
  ['assets/fps/enemy-flying.glb', 0.15],
  ['assets/living_room.glb', 0.15],
  ['faults/overlaps/big-level.glb', 0.15],
  ['faults/overlaps/closed-room.glb', 0.15],
  ['faults/overlaps/draco-11-bits.glb', 0.15],
  ['faults/overlaps/emissive-screen.glb', 0.15],
  ['faults/overlaps/poster-webp.glb', 0.15],
  ['faults/overlaps/variants.gltf', 0.15],
  ['models/LittlestTokyo.glb', 0.02],
])('%s is mended within its budgets, once and for all', async (name, growth) => {
  const [input, output] = [join(REAL_FILES, name), join(folderWith(), basename(name))];
  const { cut, lifted, left, triangles, bytes } = await fix(input, { output });
  const original = new Uint8Array(readFileSync(input));
  expect([cut.length + lifted.length > 0, left]).toEqual([true, []]);
  expect(triangles.after - triangles.before).toBeLessThanOrEqual(Math.max(growth * triangles.before, 100));
  expect(bytes.length).toBeLessThanOrEqual(1.5 * original.length + 65536);
  const known = await errorsIn(original, dirname(input));
  expect((await errorsIn(new Uint8Array(bytes), dirname(output))).filter((code) => !known.includes(code))).toEqual([]);
  expect(Buffer.compare((await fix(output)).bytes, bytes)).toBe(0);
});

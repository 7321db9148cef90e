import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScene, scan } from '../../src/index.js';
import { REAL_FILES } from '../support/real-files.js';

test.skipIf(!existsSync(REAL_FILES)).each([
  ['assets/racing/vehicle-truck-green.glb', 4],
  ['assets/fps/enemy-flying.glb', 2],
  ['assets/living_room.glb', 1],
  ['assets/fps/platform-large-grass.glb', 0],
  ['assets/arena/character-soldier.glb', 0],
  ['assets/cakeBirthday.glb', 0],
  ['assets/racing/track-corner.glb', 0],
  ['assets/racing/decoration-forest.glb', 0],
  ['assets/CornellBox.glb', 0],
  ['assets/zdm2.glb', 0],
  ['models/house-5-3.glb', 0],
])('%s has %i plain spots', async (name, count) => {
  const { spots } = scan(await loadScene(join(REAL_FILES, name)));
  expect(spots.filter(({ grade }) => grade === 'plain')).toHaveLength(count);
});

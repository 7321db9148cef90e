import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isModelFile } from '../../src/formats/table.js';
import { loadScene, render } from '../../src/index.js';
import { REAL_FILES } from '../support/real-files.js';

const FOLDER = join(REAL_FILES, 'models');
const names = existsSync(REAL_FILES) ? readdirSync(FOLDER, { recursive: true }).filter(isModelFile).sort() : [];
const COPLANAR = ['LittlestTokyo.glb', 'house-5-3.glb'];

const draw = async (name) => render(await loadScene(join(FOLDER, name)));

describe.skipIf(names.length === 0)('real models', () => {
  test.each(names.filter((name) => !COPLANAR.includes(name)))('%s fills the view and does not fight', async (name) => {
    const { pixels, size, warnings } = (await draw(name)).report;
    expect(pixels.covered).toBeGreaterThan((size[0] * size[1]) / 50);
    expect([pixels.fighting, pixels.clipped]).toEqual([0, 0]);
    expect(warnings).toEqual(
      name.startsWith('Lantern')
        ? ['baseColor', 'emissive'].map((map) => expect.stringContaining(`${map}.png" is missing`))
        : [],
    );
  });

  test.each(COPLANAR)('%s has coplanar faces, named by node path and material', async (name) => {
    const { causes, pairs, warnings } = (await draw(name)).report;
    const origin = { path: expect.any(String), material: expect.any(String) };
    expect(causes.coplanar).toBeGreaterThan(0);
    expect(pairs[0]).toMatchObject({ cause: 'coplanar', frontOrigin: origin, backOrigin: origin });
    expect(warnings).toEqual([]);
  });

  test('a square drawn as a strip or a fan, indexed or not, gives one picture', async () => {
    const pictures = new Set();
    const modes = names.filter((name) => name.startsWith('modes'));
    for (const name of modes) pictures.add(Buffer.from((await draw(name)).image.data).toString('base64'));
    expect([modes.length, pictures.size]).toEqual([4, 1]);
  });
});

import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { PNG } from 'pngjs';
import { folderWith } from '../support/cli.js';
import { modelOf, posterOnWall, upright } from '../support/models.js';

export function put(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const folderOfFiles = (files) => put(folderWith(), files);

/** All that a folder holds, with a hash of each file. It follows no link. */
export function filesIn(folder, from = '') {
  const entries = readdirSync(join(folder, from), { withFileTypes: true }).flatMap((entry) => {
    const path = from + entry.name;
    if (entry.isDirectory()) return [[`${path}/`, ''], ...Object.entries(filesIn(folder, `${path}/`))];
    const bytes = entry.isFile() ? readFileSync(join(folder, path)) : 'link';
    return [[path, createHash('sha1').update(bytes).digest('hex')]];
  });
  return Object.fromEntries(entries);
}

/** A .gltf with a poster of some width on a wall, and its buffer. */
export function gltfFiles(stem, width, json = {}) {
  const gltf = modelOf(posterOnWall({ positions: upright(1, 1, 0, width, 0.5) }));
  const text = JSON.stringify({ ...JSON.parse(gltf.text(`${basename(stem)}.bin`)), ...json });
  return { [`${stem}.gltf`]: text, [`${stem}.bin`]: gltf.binary };
}

/** Somebody's picture, from another encoder. */
export function photo(shade = 0) {
  const png = new PNG({ width: 2, height: 2 });
  png.data.fill(255).fill(shade, 0, 3);
  return PNG.sync.write(png);
}

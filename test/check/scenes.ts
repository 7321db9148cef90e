import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, zfight } from '../support/cli.js';
import { BLUE, modelOf, posterOnWall, upright } from '../support/models.js';

/**
 * A sign and a poster before a wall at 10 m, in 16 bits. One step there is w^2 / (near 2^16): 1.5 mm with near at 1,
 * and 15 cm with near at 0.01. So the sign, 5 cm off the wall, fights only if it or near is moved. The poster never does.
 */
export function signScene({ gap = 0.05, near = 1, sign = 'sign', width = 2, posterGap = 1, ...rest } = {}) {
  return {
    size: [160, 90],
    camera: { position: [1, 0.5, 10], target: [0, 0, 0], near, far: 1000 },
    depth: { format: 'uint16' },
    objects: [
      { name: 'wall', shape: 'plane', size: [12, 8], color: '#888888' },
      { name: sign, shape: 'plane', size: [width, 2], position: [-2, 0, gap], color: '#cc3333' },
      { name: 'poster', shape: 'plane', size: [2, 2], position: [3, 0, posterGap], color: '#3333cc' },
    ],
    ...rest,
  };
}

export const CLEAN_OBJ = 'o slab\nv 0 0 0\nv 4 0 0\nv 0 3 0\nv 0 0 2\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
/** A label in the plane of the solid's underside. */
export const LABELLED_OBJ = `${CLEAN_OBJ}o label\nv 0.2 0 0.2 1 0 0\nv 2 0 0.2 1 0 0\nv 0.2 0 1 1 0 0\nf 5 6 7\n`;

/** A poster of `width` by 0.5 m on a wall, or `lift` before it. `second` adds another of that width. */
export function posterGlb({ width = 1, lift = 0, second = 0, scale = 1 } = {}) {
  const parts = posterOnWall({ positions: upright(1, 1, lift, width, 0.5) });
  if (second > 0) parts.push({ name: 'notice', positions: upright(1, 2, 0, second, 0.5), color: BLUE });
  return modelOf(parts.map((part) => ({ ...part, node: { scale: [scale, scale, scale] } }))).glb();
}

/** Files that commit 327afb3 wrote, with the scenes and models that they are of. */
export const RELEASED = 'test/fixtures/released';

/** So that a run of these tests on GitHub adds nothing to its job. */
export const PLAIN_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('GITHUB_')),
);

/** A temporary folder of files at any depth, and `zfight check` run in it. */
export function project(files) {
  const folder = folderWith();
  const write = (name, content) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const check = (...args) => zfight(['check', ...args], { cwd: folder, env: PLAIN_ENV });
  return { folder, write, check, json: (...args) => JSON.parse(check(...args, '--json').stdout) };
}

import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import validator from 'gltf-validator';
import { fix, loadScene, scan } from '../../src/index.js';
import { folderWith } from '../support/cli.js';
import { modelOf } from '../support/models.js';

/** Mends the first of some files into a folder of its own. */
export async function mendFiles(files, options = {}) {
  const folder = folderWith(files);
  const [name] = Object.keys(files);
  const [input, output] = [join(folder, name), join(folder, 'out', `mended${extname(name)}`)];
  const result = await fix(input, { output, ...options });
  const { spots } = scan(await loadScene(output));
  const [before, after] = [input, output].map((path) => new Uint8Array(readFileSync(path)));
  return { ...result, folder, input, output, before, after, spots };
}

/** The same for a builder, or a list of parts. */
export const mend = (model, options?) =>
  mendFiles({ 'model.glb': (Array.isArray(model) ? modelOf(model) : model).glb() }, options);

export function partsOfGlb(bytes) {
  const buffer = Buffer.from(bytes);
  const end = 20 + buffer.readUInt32LE(12);
  return { json: JSON.parse(buffer.toString('utf8', 20, end)), binary: buffer.subarray(end + 8) };
}

/** The codes of the errors that Khronos's validator finds. */
export async function errorsIn(bytes, folder = '') {
  const externalResourceFunction = async (uri) => new Uint8Array(readFileSync(join(folder, decodeURIComponent(uri))));
  const { issues } = await validator.validateBytes(bytes, { maxIssues: 0, externalResourceFunction });
  return [...new Set(issues.messages.filter(({ severity }) => severity === 0).map(({ code }) => code))];
}

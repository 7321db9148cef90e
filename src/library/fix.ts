import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt, ZFightError } from '../errors.js';
import { type MendOptions, mendModel } from '../fix/mend.js';
import { beforeAndAfter } from '../fix/picture.js';
import type { FixReport } from '../fix/report.js';
import { stemOf } from '../formats/common/source.js';
import { editableFormatOf } from '../formats/editors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { isModelFile } from '../formats/table.js';
import { modelFileOf } from '../node/evidence.js';
import { diskHost } from '../node/model-files.js';
import { filesToWrite } from '../node/named-files.js';
import { checkOutput, checkTarget, writeOutput } from '../node/output.js';
import { refusePage } from '../node/page-address.js';
import { statOf } from '../node/paths.js';
import { sharedRenderer } from '../node/renderers.js';
import { checkOverlapOptions } from '../scan/scale.js';
import { show } from '../scene/fault.js';
import type { Image } from '../scene/model.js';
import { asScene, checkOptions } from './arguments.js';
import { findOptionsFor, SCAN_KEYS, type ScanOptions } from './scan.js';

export interface FixOptions extends ScanOptions, MendOptions {
  /** Where to write the result, with copies of the files that it names. Left out, nothing is written. */
  output?: string;
  /** A further folder under which the model may read its buffers, materials and images. */
  root?: string;
}

export interface FixResult extends FixReport {
  /** The mended model's own file. */
  bytes: Uint8Array;
  /** The buffers of a `.gltf` that changed, by the paths that it names them by. */
  buffers: ReadonlyMap<string, Uint8Array>;
  /** The worst faults before and after, if there were any. */
  picture?: Image;
  /** The paths that were read, and those that were written. */
  inputs: string[];
  written: string[];
}

const FIX_KEYS = [...SCAN_KEYS, 'up', 'all', 'prefer', 'keepParts', 'output', 'root'];

/** A model's path, and how a scene that was loaded from it has been told to read it. */
function modelOf(model: string | URL | Scene): { path: string } & Pick<MendOptions, 'up' | 'ignore'> {
  if (typeof model === 'string') return { path: model };
  if (model instanceof URL) return { path: fileURLToPath(model) };
  const found = modelFileOf(asScene(model));
  if (!found) throw new ZFightError("fix mends a model file, not a scene. Give it the model's path.");
  return found;
}

function checkFixOptions(options: FixOptions): void {
  checkOptions(options, FIX_KEYS);
  checkOverlapOptions(options);
  const { prefer = [] } = options;
  if (Array.isArray(prefer) && prefer.every((pattern) => typeof pattern === 'string')) return;
  throw new ZFightError(`prefer must be a list of names, such as ["sign*"], not ${show(prefer)}.`);
}

/**
 * Mends the plain spots of a model, and proves the result. It never changes its input.
 *
 * @example
 * const { cut, lifted, left } = await fix('house.glb', { output: 'out/house.glb', prefer: ['sign*'] });
 */
export async function fix(model: string | URL | Scene, options: FixOptions = {}): Promise<FixResult> {
  checkFixOptions(options);
  const { path, up, ignore = [] } = modelOf(model);
  refusePage(path);
  const format = editableFormatOf(path);
  const { output, unit, gap, fromBelow, threads, onProgress } = options;
  const inputs = new Set<string>();
  const host = diskHost(options.root, inputs);
  const bytes = await host.read(path);
  const readResource = await host.resourcesOf(path);
  if (output !== undefined) {
    checkOutput(output, format.name, [...inputs]);
    if (!isModelFile(output) && !statOf(output))
      throw new ZFightError(`has no model's extension. End it in ${extname(path)}.`, { file: output });
  }

  const stem = stemOf(output ?? `${stemOf(path)}-mended${extname(path)}`);
  const names = new Map<number, string>();
  const isTaken = (name: string): boolean =>
    [...names.values()].includes(name) ||
    attempt(() => checkTarget(join(dirname(output ?? path), name), inputs) ?? true) !== true;
  const nameBuffer = (index: number): string => {
    for (let copy = 1; !names.has(index); copy++) {
      const name = `${stem}${copy > 1 ? `-${copy}` : ''}.bin`;
      if (!isTaken(name)) names.set(index, name);
    }
    return names.get(index) as string;
  };
  const renderer = sharedRenderer({ threads });
  const findOptions = (scene: Scene): ReturnType<typeof findOptionsFor> =>
    findOptionsFor(scene, { unit, gap, fromBelow, threads, onProgress });
  const mending = {
    ...options,
    up: options.up ?? up,
    ignore: ignore.length > 0 ? [...ignore, ...(options.ignore ?? [])] : options.ignore,
  };
  const mended = await mendModel({ name: path, bytes, buffers: new Map() }, mending, {
    renderer,
    readResource,
    findOptions,
    nameBuffer,
    onProgress,
  });

  const { files } = mended.after;
  const outputs = output === undefined ? new Map() : await filesToWrite(files, readResource, output);
  for (const target of outputs.keys()) checkTarget(target, inputs);
  for (const [target, data] of outputs) writeOutput(target, data);
  return {
    ...mended.report,
    bytes: outputs.get(output) ?? files.bytes,
    buffers: files.buffers,
    picture: mended.before.targets.length > 0 ? beforeAndAfter(renderer, mended) : undefined,
    inputs: [...inputs],
    written: [...outputs.keys()],
  };
}

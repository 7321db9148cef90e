import { attempt, ZFightError } from '../errors.js';
import { mendModel } from '../fix/mend.js';
import { FIX_OPTIONS, type FixOptions, type MendOptions } from '../fix/options.js';
import { beforeAndAfter } from '../fix/picture.js';
import type { FixReport } from '../fix/report.js';
import { extensionOf, stemOf } from '../formats/common/source.js';
import { editableFormatOf } from '../formats/editors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { isModelFile } from '../formats/table.js';
import { modelFileOf } from '../node/evidence.js';
import { diskHost } from '../node/model-files.js';
import { filesToWrite } from '../node/named-files.js';
import { checkOutput, checkTarget, writeOutput } from '../node/output.js';
import { refusePage } from '../node/page-address.js';
import { beside, pathOf, statOf } from '../node/paths.js';
import { sharedRenderer } from '../node/renderers.js';
import { findOptionsFor } from '../node/scan-threads.js';
import { readOptions } from '../options/table.js';
import type { Image } from '../scene/model.js';
import { asScene } from './arguments.js';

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

/** A model's path, and how a scene that was loaded from it has been told to read it. */
function modelOf(model: string | URL | Scene): { path: string } & Pick<MendOptions, 'up' | 'ignore'> {
  if (typeof model === 'string' || model instanceof URL) return { path: pathOf(model) };
  const found = modelFileOf(asScene(model));
  if (!found) throw new ZFightError("fix mends a model file, not a scene. Give it the model's path.");
  return found;
}

/**
 * Mends the plain spots of a model, and proves the result. It never changes its input.
 *
 * @example
 * const { cut, lifted, left } = await fix('house.glb', { output: 'out/house.glb', prefer: ['sign*'] });
 */
export async function fix(model: string | URL | Scene, given: FixOptions = {}): Promise<FixResult> {
  const options = readOptions(FIX_OPTIONS, given);
  const { path, up, ignore = [] } = modelOf(model);
  refusePage(path);
  const format = editableFormatOf(path);
  const { output, onProgress } = options;
  const inputs = new Set<string>();
  const host = diskHost(options.root, inputs);
  const bytes = await host.read(path);
  const readResource = await host.resourcesOf(path);
  if (output !== undefined) {
    checkOutput(output, format.name, [...inputs]);
    if (!isModelFile(output) && !statOf(output))
      throw new ZFightError(`has no model's extension. End it in ${extensionOf(path)}.`, { file: output });
  }

  const stem = stemOf(output ?? `${stemOf(path)}-mended${extensionOf(path)}`);
  const names = new Map<number, string>();
  const isTaken = (name: string): boolean =>
    [...names.values()].includes(name) ||
    attempt(() => checkTarget(beside(output ?? path, name), inputs) ?? true) !== true;
  const nameBuffer = (index: number): string => {
    for (let copy = 1; !names.has(index); copy++) {
      const name = `${stem}${copy > 1 ? `-${copy}` : ''}.bin`;
      if (!isTaken(name)) names.set(index, name);
    }
    return names.get(index) as string;
  };
  const renderer = sharedRenderer(options);
  const mending = {
    ...options,
    up: options.up ?? up,
    ignore: ignore.length > 0 ? [...ignore, ...(options.ignore ?? [])] : options.ignore,
  };
  const mended = await mendModel({ name: path, bytes, buffers: new Map() }, mending, {
    renderer,
    readResource,
    findOptions: (scene) => findOptionsFor(scene, options),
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

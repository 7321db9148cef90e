import { explaining, ZFightError } from '../errors.js';
import { mendModel } from '../fix/mend.js';
import { FIX_OPTIONS, type FixOptions, type MendOptions } from '../fix/options.js';
import { beforeAndAfter } from '../fix/picture.js';
import type { FixReport } from '../fix/report.js';
import { extensionOf, stemOf } from '../formats/common/source.js';
import { bufferNamer, editableFormatOf, referencesOf } from '../formats/editors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { isModelFile } from '../formats/table.js';
import { Places } from '../node/beside.js';
import { modelFileOf } from '../node/evidence.js';
import { watchingHeap } from '../node/heap.js';
import { diskHost } from '../node/model-files.js';
import { deliver } from '../node/named-files.js';
import { checkOutput } from '../node/output.js';
import { refusePage } from '../node/page-address.js';
import { folderOf, pathOf, statOf } from '../node/paths.js';
import { sharedRenderer } from '../node/renderers.js';
import { findOptionsFor } from '../node/scan-threads.js';
import { writeOutputs } from '../node/write.js';
import { readOptions } from '../options/table.js';
import { scanLimits } from '../scene/limits.js';
import type { Image } from '../scene/model.js';
import { asScene } from './arguments.js';

export interface FixResult extends FixReport {
  /** The mended model's own file. */
  bytes: Uint8Array;
  /** The buffers of a `.gltf` that changed, by the paths that it names them by. */
  buffers: ReadonlyMap<string, Uint8Array>;
  /** The worst faults before and after, if there were any. */
  picture?: Image;
  /** The paths that were read or that the model names, and those that were written. */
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
 * Mends the plain spots of a model, and checks the result. It never changes its input.
 *
 * @example
 * const { cut, lifted, left } = await fix('house.glb', { output: 'out/house.glb', prefer: ['sign*'] });
 */
export async function fix(model: string | URL | Scene, given: FixOptions = {}): Promise<FixResult> {
  return explaining(() => fixFile(model, readOptions(FIX_OPTIONS, given)));
}

async function fixFile(model: string | URL | Scene, options: FixOptions): Promise<FixResult> {
  const { path, up, ignore = [] } = modelOf(model);
  refusePage(path);
  const format = editableFormatOf(path);
  const { output, onProgress } = options;
  const inputs = new Set<string>();
  const host = diskHost(options.root, inputs, scanLimits(options.ignore ?? ignore));
  const bytes = await host.read(path);
  const readResource = await host.resourcesOf(path);
  const references = await referencesOf(path, bytes, readResource, host.limits);
  await host.onReferences?.(path, references);
  if (output !== undefined) {
    checkOutput(output, format.name, [...inputs]);
    if (!isModelFile(output) && !statOf(output))
      throw new ZFightError(`has no model's extension. End it in ${extensionOf(path)}.`, { file: output });
  }

  // Without an output, these are the final names, and the caller may save them beside the input.
  const places = new Places(inputs);
  const isTaken = (name: string): boolean => places.isReserved(`${folderOf(path)}/${name}`);
  const nameBuffer = bufferNamer(`${stemOf(path)}-mended`, references, isTaken);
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
    onProgress: watchingHeap(onProgress),
  });

  const { files } = mended.after;
  // Drawn before anything is written, so that a failure here changes no file.
  const picture = mended.before.targets.length > 0 ? beforeAndAfter(renderer, mended) : undefined;
  const delivery = output === undefined ? undefined : await deliver(files, readResource, output, inputs);
  const { outputs = [], shared = [], warnings = [] } = delivery ?? {};
  writeOutputs(outputs, inputs);
  const { report } = mended;
  const unsaid = [...warnings].filter(([label]) => !report.warnings.some((said) => said.includes(label)));
  return {
    ...report,
    warnings: [...report.warnings, ...unsaid.map(([, warning]) => warning)],
    bytes: (delivery ?? files).bytes,
    buffers: (delivery ?? files).buffers,
    picture,
    inputs: [...new Set([...inputs, ...shared])],
    written: outputs.map(([target]) => target),
  };
}

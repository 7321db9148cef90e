import { rmSync } from 'node:fs';
import { remembered } from '../../cached.js';
import { acceptsAny, type Entry } from '../../check/baseline.js';
import { checkScene, type Tools } from '../../check/check-scene.js';
import { MOST_PICTURES } from '../../check/check-spots.js';
import { renderCommand, spotCommand } from '../../check/commands.js';
import { fileResultOf, goneResult } from '../../check/file-result.js';
import { markedPicture } from '../../check/picture.js';
import { type Evidence, errorResult, type FileResult } from '../../check/result.js';
import { planOf, type Rules } from '../../check/rules.js';
import { viewsToDraw } from '../../check/views.js';
import { describeFailure, ZFightError } from '../../errors.js';
import { DEFAULT_VIEW } from '../../formats/scene-file/views.js';
import { spotPicture } from '../../picture/spots.js';
import { checkScannable } from '../../scan/find.js';
import type { Omission } from '../../scene/omission.js';
import { Places } from '../beside.js';
import { evidenceStem, fixCommand, spotStem } from '../evidence.js';
import { loadOptionsOf, readScene } from '../load-scene.js';
import { isOwnPicture, picturePath } from '../pictures.js';
import { encodePng } from '../png.js';
import { sharedRenderer } from '../renderers.js';
import { findOptionsFor } from '../scan-threads.js';
import { writeOutputs } from '../write.js';
import { digestOfFile } from './baseline-file.js';
import type { Found } from './find-files.js';
import type { CheckSettings } from './settings.js';

export interface CheckTask extends Found, Pick<Rules, 'baseline'>, Pick<FileResult, 'movedFrom'> {
  /** The baseline accepts faults in it, and it is not there. */
  gone?: boolean;
}

export interface CheckedFile {
  result: FileResult;
  omissions?: Omission[];
  /** The files that were read. */
  inputs?: string[];
  /** Only while the baseline is being updated. */
  entry?: Entry;
}

/** Writes the pictures, and removes those of earlier runs from the other paths. If that fails, it drops them and warns. */
function savePictures(paths: string[], pngs: Map<string, Uint8Array>, places: Places, out: string): string[] {
  try {
    // The picture of a fault that has since been mended would mislead.
    for (const path of paths) if (!pngs.has(path) && isOwnPicture(path, places)) rmSync(path);
    writeOutputs([...pngs]);
    return [];
  } catch (error) {
    // A full disk must not hide which pair failed.
    pngs.clear();
    return [
      `a picture in ${out} ${error instanceof ZFightError ? error.problem : 'is out of date, and cannot be removed.'}`,
    ];
  }
}

async function check({ file, baseline, movedFrom }: CheckTask, settings: CheckSettings): Promise<CheckedFile> {
  const { out } = settings;
  const load = await loadOptionsOf(settings);
  const camera = typeof load.camera === 'object' ? load.camera : undefined;
  const scene = await readScene(file, { ...load, camera });
  const isChosen = (name: string): boolean => !camera && (name !== DEFAULT_VIEW || scene.file.cameras !== undefined);
  const places = new Places(scene.inputs);
  const paths = new Map<string, string>();
  const pathOf = (stem: string): string => remembered(paths, stem, () => picturePath(stem, places));
  const viewPath = (name: string): string => pathOf(evidenceStem(out, file, name));
  const spotPaths = Array.from({ length: MOST_PICTURES }, (_, rank) => pathOf(spotStem(out, file, rank)));

  // Written once all are drawn: from a first write on, Ctrl-C would wait for the drawing to end.
  const pngs = new Map<string, Uint8Array>();
  const renderer = sharedRenderer(settings);
  const witness: Tools['witness'] = {
    view({ name }, frame, failures, frames) {
      pngs.set(viewPath(name), encodePng(markedPicture(frame, failures)));
      // Each failing view adds its own camera.
      const { camera: _camera, ...shared } = settings;
      const flags = isChosen(name) ? { ...shared, camera: name } : shared;
      return { command: renderCommand(file, flags, frames), picture: viewPath(name) };
    },
    spot(scan, found, rank) {
      const picture = spotPaths.at(rank);
      if (picture) pngs.set(picture, encodePng(spotPicture(renderer, scene, scan, found)));
      return { command: spotCommand(file, settings, found.spot), picture };
    },
  };
  // Before the views, which take long to frame.
  if (planOf(scene, { ...settings.rules, baseline }).scans) checkScannable(scene);
  const planned = viewsToDraw(scene, load, settings);
  const checked = checkScene(
    scene,
    planned,
    { ...settings.rules, baseline },
    {
      renderer,
      find: findOptionsFor(scene, settings),
      witness,
      updateStep: '--update',
      fix: fixCommand(scene, settings),
    },
  );
  const { views, scan, omissions } = checked;
  const unsaved = savePictures([...planned.map(({ name }) => viewPath(name)), ...spotPaths], pngs, places, out);
  for (const evidence of [...views, ...(scan?.faults ?? [])] as Evidence[]) {
    if (!pngs.has(evidence.picture ?? '')) delete evidence.picture;
  }

  const result = fileResultOf({ file, movedFrom }, checked, settings.rules, unsaved);
  if (!baseline?.updating) return { result, omissions, inputs: scene.inputs };
  const digest = acceptsAny(checked.entry) ? await digestOfFile(file) : undefined;
  return { result, omissions, inputs: scene.inputs, entry: { ...checked.entry, digest } };
}

/** Checks one file. Whatever goes wrong is in the result, so that the other files are still checked. */
export async function checkFile(task: CheckTask, settings: CheckSettings): Promise<CheckedFile> {
  if (task.gone) return { result: goneResult(task.file) };
  if (task.problem !== undefined) return { result: errorResult(task.file, task.problem) };
  try {
    return await check(task, settings);
  } catch (error) {
    const { message, isInternal } = describeFailure(error);
    if (isInternal && process.env.ZFIGHT_DEBUG) console.error(error);
    return { result: errorResult(task.file, message) };
  }
}

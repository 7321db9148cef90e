import { existsSync, rmSync } from 'node:fs';
import { acceptsAny, type Entry } from '../../check/baseline.js';
import { checkScene, type Tools } from '../../check/check-scene.js';
import { MOST_PICTURES } from '../../check/check-spots.js';
import { markedPicture, spotPicture } from '../../check/picture.js';
import { type Evidence, errorResult, type FileResult, hasFailures, hasFalls } from '../../check/result.js';
import type { Rules } from '../../check/rules.js';
import { type ViewOptions, viewsOf } from '../../check/views.js';
import { ZFightError } from '../../errors.js';
import { withOverrides } from '../../formats/scene-file/overrides.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import { type CameraView, DEFAULT_VIEW } from '../../formats/scene-file/views.js';
import { type LoadOptions, loadScene } from '../../library/load-scene.js';
import { findOptionsFor } from '../../library/scan.js';
import type { OverlapOptions } from '../../scan/scale.js';
import type { Omission } from '../../scene/omission.js';
import { evidenceStem, fixCommand, renderCommand, spotCommand, spotStem } from '../evidence.js';
import { checkTarget, writeOutput } from '../output.js';
import { loadPlugins } from '../plugins.js';
import { encodePng } from '../png.js';
import { type SpeedOptions, sharedRenderer } from '../renderers.js';
import { digestOfFile } from './baseline-file.js';
import type { Found } from './find-files.js';

/** What is the same for every file of a run. It is plain data, so that threads can be sent it. */
export interface CheckSettings extends ViewOptions, SpeedOptions, Omit<Rules, 'baseline'> {
  load: Omit<LoadOptions, 'plugins'>;
  overlap: OverlapOptions;
  pluginFiles: string[];
  /** The flags that gave `load` and `pluginFiles`, but for `--camera`. */
  sceneFlags: string[];
  /** Those among them that say how to read a file. */
  readFlags: string[];
  out: string;
  failStale?: boolean;
}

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

const STALE = 'The baseline accepts more than there is, so a mended fault could come back. Run --update';

function viewsToDraw(scene: Scene, { load, views }: CheckSettings): CameraView[] {
  // `render` takes --position or --camera, never both, so a placed camera is the only view.
  if (typeof load.camera === 'object') return [{ name: DEFAULT_VIEW, scene }];
  const all = viewsOf(scene, { views });
  if (load.camera === undefined) return all;
  // The view keeps its own spelling, which is its key in a baseline.
  const spellings = [load.camera, load.camera.toLowerCase()];
  const view =
    all.find(({ name }) => name === spellings[0]) ?? all.find(({ name }) => name.toLowerCase() === spellings[1]);
  return [view ?? { name: load.camera, scene: withOverrides(scene, load) }];
}

/** Writes or removes each of the paths. Returns a warning for those that it could not, whose PNGs it drops. */
function savePictures(
  paths: readonly string[],
  pngs: Map<string, Uint8Array>,
  { inputs }: Scene,
  out: string,
): string[] {
  return paths.flatMap((path) => {
    const png = pngs.get(path);
    try {
      if (png) writeOutput(path, png, inputs);
      else if (existsSync(path)) {
        // The picture of a fault that has since been mended would mislead.
        checkTarget(path, inputs);
        rmSync(path);
      }
      return [];
    } catch (error) {
      // A full disk must not hide which pair failed.
      pngs.delete(path);
      return `a picture in ${out} ${error instanceof ZFightError ? error.problem : 'is out of date, and cannot be removed.'}`;
    }
  });
}

async function check({ file, baseline, movedFrom }: CheckTask, settings: CheckSettings): Promise<CheckedFile> {
  const { load, out, sceneFlags, threads } = settings;
  const camera = typeof load.camera === 'object' ? load.camera : undefined;
  const scene = await loadScene(file, { ...load, camera, plugins: await loadPlugins(settings.pluginFiles) });
  const isChosen = (name: string): boolean => !camera && (name !== DEFAULT_VIEW || scene.file.cameras !== undefined);
  const viewPath = (name: string): string => `${evidenceStem(out, file, name)}.png`;
  const spotPaths = Array.from({ length: MOST_PICTURES }, (_, rank) => `${spotStem(out, file, rank)}.png`);

  // Written once all are drawn: from a first write on, Ctrl-C would wait for the drawing to end.
  const pngs = new Map<string, Uint8Array>();
  const renderer = sharedRenderer(settings);
  const witness: Tools['witness'] = {
    view({ name }, frame, failures, frames) {
      pngs.set(viewPath(name), encodePng(markedPicture(frame, failures)));
      const flags = isChosen(name) ? [...sceneFlags, '--camera', name] : sceneFlags;
      return { command: renderCommand(file, flags, frames), picture: viewPath(name) };
    },
    spot(scan, found, rank) {
      const picture = spotPaths.at(rank);
      if (picture) pngs.set(picture, encodePng(spotPicture(renderer, scene, scan, found)));
      return { command: spotCommand(file, settings.readFlags, found.spot), picture };
    },
  };
  const planned = viewsToDraw(scene, settings);
  const find = findOptionsFor(scene, { ...settings.overlap, threads });
  const checked = checkScene(
    scene,
    planned,
    { ...settings, baseline },
    {
      renderer,
      find,
      witness,
      updateStep: '--update',
      fix: fixCommand(scene, { ...settings.overlap, root: load.root }),
    },
  );
  const { views, scan, omissions } = checked;
  const unsaved = savePictures([...planned.map(({ name }) => viewPath(name)), ...spotPaths], pngs, scene, out);
  for (const evidence of [...views, ...(scan?.faults ?? [])] as Evidence[]) {
    if (!pngs.has(evidence.picture ?? '')) delete evidence.picture;
  }

  const stale = settings.failStale && hasFalls(checked);
  const notes = [...checked.notes, ...(stale ? [`${STALE}.`] : [])];
  const shown = new Map(scan?.faults.map(({ spot, picture, command }) => [spot, { ...spot, picture, command }]));
  const warnings = [...checked.warnings, ...checked.mismatches, ...omissions.map(({ message }) => message), ...unsaved];
  const result: FileResult = {
    file,
    status: stale || hasFailures(checked) ? 'failed' : 'passed',
    warnings: [...new Set(warnings)],
    views,
    scan,
    spots: settings.showsViews ? checked.spots?.map((spot) => shown.get(spot) ?? spot) : undefined,
    movedFrom,
    ...(stale && { stale }),
    ...(notes.length > 0 && { notes }),
  };
  if (!baseline?.updating) return { result, omissions, inputs: scene.inputs };
  const digest = acceptsAny(checked.entry) ? await digestOfFile(file) : undefined;
  return { result, omissions, inputs: scene.inputs, entry: { ...checked.entry, digest } };
}

/** Checks one file. Whatever goes wrong is in the result, so that the other files are still checked. */
export async function checkFile(task: CheckTask, settings: CheckSettings): Promise<CheckedFile> {
  if (task.gone) {
    const notes = [`The file is gone. ${STALE} --fail-stale.`];
    return { result: { file: task.file, status: 'failed', warnings: [], views: [], stale: true, notes } };
  }
  if (task.problem !== undefined) return { result: errorResult(task.file, task.problem) };
  try {
    return await check(task, settings);
  } catch (error) {
    if (error instanceof ZFightError) return { result: errorResult(task.file, error.message) };
    if (process.env.ZFIGHT_DEBUG) console.error(error);
    return { result: errorResult(task.file, `internal error: ${error instanceof Error ? error.message : error}`) };
  }
}

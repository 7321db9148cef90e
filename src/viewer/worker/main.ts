// The page's worker. One copy draws; others, which can be ended at any time, give advice, read files, scan and mend.
import type { Advice } from '../../advise/advice.js';
import { adviseScene } from '../../advise/advise.js';
import { describeFailure } from '../../errors.js';
import { buildScene } from '../../formats/scene-file/build-scene.js';
import type { Scene } from '../../formats/scene-file/scene.js';
import { viewThrough } from '../../formats/scene-file/views.js';
import type { Progress, Unit } from '../../options/kinds.js';
import type { ViewName } from '../../picture/options.js';
import { imageOf } from '../../picture/views.js';
import { flickerFrame } from '../../render/pipeline/flicker.js';
import { type Probe, probePixel } from '../../render/pipeline/probe.js';
import { Renderer } from '../../render/pipeline/renderer.js';
import type { Frame } from '../../render/report/frame.js';
import type { Pair } from '../../render/report/report.js';
import type { SceneFile } from '../../scene/schema.js';
import type { ModelSource } from '../origin.js';
import { importSources } from '../sources.js';
import { readDropped } from './drop.js';
import { extentOf, maskOfPair } from './marks.js';
import { listSpots, type MendOutcome, mend, type SpotList } from './model.js';
import { type Picture, type PictureOptions, pictureOf } from './picture.js';

/** A scene, less what has not changed since the last one. */
interface Update {
  settings: Omit<SceneFile, 'objects'>;
  objects?: SceneFile['objects'];
  models?: Scene['models'];
}

export type Services = typeof services;
export type WorkerCall = { update: Update } | { id: number; name: keyof Services; input: unknown[] };
export interface Reply {
  id: number;
  result?: unknown;
  error?: string;
  /** The call is still under way. */
  progress?: Progress;
}

const FLICKER_FRAMES = 8;

const renderer = new Renderer();
let file: SceneFile = { objects: [] };
let models: Scene['models'] = new Map();
let currentCall = 0;
let built: Scene | undefined;
/** The scene's own frame, for as long as the renderer holds it. */
let kept: Frame | undefined;

function scene(): Scene {
  built ??= buildScene(file, { models });
  return built;
}

function ownFrame(): Frame {
  kept ??= renderer.analyse(scene());
  return kept;
}

/** The renderer, for work that overwrites its frame. */
function borrowRenderer(): Renderer {
  kept = undefined;
  return renderer;
}

const onProgress = (progress: Progress): void => self.postMessage({ id: currentCall, progress } satisfies Reply);

const services = {
  /** `shrink` divides the size. A `flickerStep` above 0 moves the camera by less than a pixel. */
  draw(options: PictureOptions & { shrink: number; flickerStep: number }): Picture {
    const { shrink, flickerStep } = options;
    if (shrink === 1 && flickerStep === 0) return pictureOf(ownFrame(), options);
    const size = scene().size.map((side) => Math.ceil(side / shrink)) as Scene['size'];
    const moved = flickerFrame({ ...scene(), size }, flickerStep % FLICKER_FRAMES, FLICKER_FRAMES);
    return pictureOf(borrowRenderer().analyse(moved), options);
  },

  probe: (x: number, y: number): Probe => probePixel(borrowRenderer(), scene(), x, y),

  extent: ({ front, back, at }: Pair): number => extentOf(maskOfPair(ownFrame(), [front, back]), scene().size, at),

  png(view: ViewName): Promise<Blob> {
    const { width, height, data } = imageOf(ownFrame(), view);
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0);
    return canvas.convertToBlob({ type: 'image/png' });
  },

  /** For the view on screen alone, whatever other cameras the file has. */
  advise: (): Advice => adviseScene(borrowRenderer(), viewThrough(scene(), file.camera ?? {}), { onProgress }),

  spotList: (unit: Unit): SpotList => listSpots(scene(), { unit, onProgress }),

  mend: (source: ModelSource, options: Parameters<typeof mend>[1]): Promise<MendOutcome> =>
    mend(source, options, { renderer: borrowRenderer(), onProgress }),

  read: readDropped,

  import: importSources,
};

self.onmessage = async ({ data }: MessageEvent<WorkerCall>): Promise<void> => {
  if ('update' in data) {
    file = { ...data.update.settings, objects: data.update.objects ?? file.objects };
    models = data.update.models ?? models;
    [built, kept] = [undefined, undefined];
    return;
  }
  const { id, name, input } = data;
  currentCall = id;
  try {
    const result = await (services[name] as (...input: unknown[]) => unknown)(...input);
    const { image, intended }: Partial<Picture> = name === 'draw' ? (result as Picture) : {};
    const transfer = [image, intended].flatMap((one) => one?.data.buffer ?? []);
    self.postMessage({ id, result } satisfies Reply, { transfer });
  } catch (error) {
    const { message } = describeFailure(error);
    self.postMessage({ id, error: message } satisfies Reply);
  }
};

// From a page's last frame to captures: survey its draws, sort them into views, then ask for masks and colours.

import * as v from 'valibot';
import { CAPTURE_EXTENSION, type Capture } from '../formats/capture/format.js';
import { modelOfCapture } from '../formats/capture/index.js';
import { baseName, stemOf } from '../formats/common/source.js';
import { buildScene } from '../formats/scene-file/build-scene.js';
import type { Scene } from '../formats/scene-file/scene.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { addColors } from './colors.js';
import { draftOf } from './draft.js';
import { type Call, checked, surveyOf } from './link.js';
import { addMasks } from './masks.js';
import { isMapTile, sightingsOf, tileOverlaps } from './sightings.js';
import type { Unchecked } from './unchecked.js';
import { groupIntoViews } from './views.js';

/** More than a browser lets a page have. */
const MOST_CANVASES = 64;

interface Recording {
  /** One for each view of each canvas. */
  captures: Capture[];
  unchecked: Unchecked[];
}

/** The scene that a capture opens as, once it is saved under `path`. */
export function sceneOfCapture(capture: Capture, path = `page${CAPTURE_EXTENSION}`): Scene {
  const model = modelOfCapture(path, capture);
  return buildScene(model.sceneFile, { models: new Map([[baseName(path), model]]), name: stemOf(path) });
}

export async function recordFrame(call: Call, renderer: Renderer): Promise<Recording> {
  const recording: Recording = { captures: [], unchecked: [] };
  try {
    const canvases = checked(v.pipe(v.number(), v.maxValue(MOST_CANVASES)), await call('hold'));
    for (let canvas = 0; canvas < canvases; canvas++) {
      const { engine, draws } = await surveyOf(call, canvas);
      const { views, unchecked } = groupIntoViews(draws);
      recording.unchecked = recording.unchecked.concat(unchecked);
      for (const view of views) {
        const capture = draftOf(view, engine, draws);
        await addMasks(call, canvas, view, capture.draws);
        await addColors(call, canvas, view, capture, sightingsOf(renderer, sceneOfCapture(capture), view));
        const tiles = capture.draws.filter((_, at) => isMapTile(view.draws[at].draw)).map(({ name }) => name);
        if (tiles.length > 1) capture.scene.ignore = tileOverlaps(renderer, sceneOfCapture(capture), new Set(tiles));
        recording.captures.push(capture);
      }
    }
    return recording;
  } finally {
    // A page that has gone needs no release, and its error must not hide the first.
    await call('release').catch(() => {});
  }
}

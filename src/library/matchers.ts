import { MOST_PICTURES } from '../check/check-spots.js';
import { renderCommand } from '../check/commands.js';
import {
  judgeSnapshot,
  judgeZFighting,
  type MatcherResult,
  type SnapshotSlot,
  type ToolsFor,
} from '../check/matchers.js';
import {
  CHECK_OPTIONS,
  type DepthSnapshotOptions,
  type MatcherOptions,
  SNAPSHOT_OPTIONS,
  Z_FIGHTING_OPTIONS,
  type ZFightingOptions,
} from '../check/options.js';
import { markedPicture } from '../check/picture.js';
import type { Evidence } from '../check/result.js';
import { unlessRefused } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { viewThrough } from '../formats/scene-file/views.js';
import { evidenceStem, fixCommand, spotStem, writeScene } from '../node/evidence.js';
import { writeOutput } from '../node/output.js';
import { encodePng } from '../node/png.js';
import { sharedRenderer } from '../node/renderers.js';
import { findOptionsFor } from '../node/scan-threads.js';
import { readOptions } from '../options/table.js';
import { spotPicture } from '../picture/spots.js';
import type { Image } from '../scene/model.js';

/** What a matcher needs to know of the test that calls it. */
export interface TestPlace {
  label: string;
  /** Differs for each assertion, so that their pictures do not collide. */
  identity: string;
}

const OUT = CHECK_OPTIONS.out.default;

/** A scene may exist only in the test, or have been changed there, so the failing view is saved as a scene file. */
function save(stem: string, image: Image, scene: Scene, frames?: number): Evidence {
  // A folder that cannot be written must not hide which pair failed.
  const saved = unlessRefused((): Evidence => {
    const picture = `${stem}.png`;
    writeOutput(picture, encodePng(image), scene.inputs);
    // Models that were never files cannot be named by one.
    if (scene.models.size > 0 && scene.folder === undefined) return { picture };
    writeScene(`${stem}.json`, scene);
    return { picture, command: renderCommand(`${stem}.json`, {}, frames) };
  });
  return saved ?? {};
}

function toolsAt({ identity, label }: TestPlace, stated: MatcherOptions): ToolsFor {
  const options = { threads: Z_FIGHTING_OPTIONS.threads.default, ...stated };
  const renderer = sharedRenderer(options);
  return (scene, withEvidence) => ({
    renderer,
    find: findOptionsFor(scene, options),
    fix: fixCommand(scene, options),
    witness: {
      view(view, frame, failures, frames) {
        if (!withEvidence) return {};
        return save(evidenceStem(OUT, identity, view.name, label), markedPicture(frame, failures), view.scene, frames);
      },
      spot(scan, found, rank) {
        if (!withEvidence || rank >= MOST_PICTURES) return {};
        const picture = spotPicture(renderer, scene, scan, found);
        return save(spotStem(OUT, identity, rank, label), picture, viewThrough(scene, found.spot.camera));
      },
    },
  });
}

export function noZFighting(scene: unknown, given: ZFightingOptions, place: TestPlace, isNot: boolean): MatcherResult {
  const options = readOptions(Z_FIGHTING_OPTIONS, given);
  return judgeZFighting(scene, options, toolsAt(place, options), isNot);
}

export function depthSnapshot(scene: unknown, given: DepthSnapshotOptions, place: TestPlace, slot: SnapshotSlot) {
  const options = readOptions(SNAPSHOT_OPTIONS, given);
  return judgeSnapshot(scene, options, toolsAt(place, options), slot);
}

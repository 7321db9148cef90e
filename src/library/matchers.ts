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
import { explaining, unlessRefused } from '../errors.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { viewThrough } from '../formats/scene-file/views.js';
import { Places } from '../node/beside.js';
import { evidenceStem, fixCommand, sceneTextAt, spotStem } from '../node/evidence.js';
import { sealedSet } from '../node/pictures.js';
import { encodePng } from '../node/png.js';
import { sharedRenderer } from '../node/renderers.js';
import { findOptionsFor } from '../node/scan-threads.js';
import { writeOutputs } from '../node/write.js';
import { readOptions } from '../options/table.js';
import { spotPicture } from '../picture/spots.js';
import type { Image } from '../scene/model.js';

/** What a matcher needs to know of the test that calls it. */
export interface TestPlace {
  label: string;
  /** Differs for each assertion, so that their pictures do not collide. */
  identity: string;
  /** Is told where the picture of a failing view has gone. */
  onPicture?(path: string): void;
}

const OUT = CHECK_OPTIONS.out.default;

/** A scene may exist only in the test, or have been changed there, so the failing view is saved as a scene file. */
function save(stem: string, image: Image, scene: Scene, frames?: number): Evidence {
  // A folder that cannot be written must not hide which pair failed.
  const evidence = unlessRefused((): Evidence => {
    // Models that were never files cannot be named by one.
    const hasFiles = scene.models.size === 0 || scene.folder !== undefined;
    const others = hasFiles ? { '.json': Buffer.from(sceneTextAt(`${stem}.json`, scene)) } : undefined;
    const outputs = sealedSet(
      { path: stem, replaces: true },
      { stem, png: encodePng(image), others },
      new Places(scene.inputs),
    );
    writeOutputs(outputs, scene.inputs);
    const [picture, saved] = outputs.map(([path]) => path).reverse();
    return saved ? { picture, command: renderCommand(saved, {}, frames) } : { picture };
  });
  return evidence ?? {};
}

function toolsAt({ identity, label, onPicture }: TestPlace, stated: MatcherOptions): ToolsFor {
  const options = { threads: Z_FIGHTING_OPTIONS.threads.default, ...stated };
  const renderer = sharedRenderer(options);
  return (scene, withEvidence) => ({
    renderer,
    find: findOptionsFor(scene, options),
    fix: fixCommand(scene, options),
    witness: {
      view(view, frame, failures, frames) {
        if (!withEvidence) return {};
        const stem = evidenceStem(OUT, identity, view.name, label);
        const evidence = save(stem, markedPicture(frame, failures), view.scene, frames);
        if (evidence.picture) onPicture?.(evidence.picture);
        return evidence;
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
  return explaining(() => judgeZFighting(scene, options, toolsAt(place, options), isNot));
}

export function depthSnapshot(scene: unknown, given: DepthSnapshotOptions, place: TestPlace, slot: SnapshotSlot) {
  const options = readOptions(SNAPSHOT_OPTIONS, given);
  return explaining(() => judgeSnapshot(scene, options, toolsAt(place, options), slot));
}

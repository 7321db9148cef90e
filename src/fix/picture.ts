import { viewThrough } from '../formats/scene-file/views.js';
import { groupBy } from '../lists.js';
import { contactSheet, LETTER, shortened, type Thumbnail } from '../picture/sheet.js';
import { widerCamera } from '../picture/spot-camera.js';
import { hatchSpots, legendOfGrade, markSpots, overviewOf } from '../picture/spots.js';
import { brighten, exposureOf, studioImage } from '../picture/studio.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { FoundSpot } from '../scan/spot.js';
import { cameraEntry } from '../scene/camera.js';
import type { Image } from '../scene/model.js';
import type { CameraEntry } from '../scene/schema.js';
import { counted, pairOfNames } from '../words.js';
import type { Mended } from './mend.js';

const FAULTS_SHOWN = 3;
const SIZE: [number, number] = [540, 320];

/** One camera's view of both models, in the same light. Every spot that is to be mended is hatched, or still is. */
function rowOf(
  renderer: Renderer,
  { before, after }: Mended,
  camera: CameraEntry,
  ringed: readonly FoundSpot[],
  captions: [string[], string[]],
): Thumbnail[] {
  let exposure: number | undefined;
  return [before, after].map(({ scene, scan, targets }, side) => {
    const frame = renderer.raster(viewThrough({ ...scene, size: SIZE }, camera));
    const image = studioImage(frame);
    exposure ??= exposureOf(image);
    brighten(image, exposure);
    hatchSpots(image, frame, scan, targets);
    if (side === 0) markSpots(image, frame, scan, ringed);
    return { caption: captions[side], image };
  });
}

/** The whole model and its worst faults, before and after. */
export function beforeAndAfter(renderer: Renderer, mended: Mended): Image {
  const { scene, scan, targets } = mended.before;
  const faults = [...groupBy(targets, ({ spot }) => spot.fault).values()]
    .slice(0, FAULTS_SHOWN)
    .map(([found]) => found);
  const whole = cameraEntry(overviewOf(scene, scan, faults).camera);
  const left = mended.after.targets.length;
  const tiles = [
    rowOf(renderer, mended, whole, faults, [
      [`before: ${counted(targets.length, 'spot')}`],
      [`after: ${left > 0 ? counted(left, 'spot') : 'none'}`],
    ]),
    ...faults.map((found) => {
      const title = shortened(`${found.spot.fault}. ${pairOfNames(found.spot.objects)}`, SIZE[0] / LETTER);
      return rowOf(renderer, mended, widerCamera(scan.findings, found), [found], [[title], ['after']]);
    }),
  ];
  const legend = [...new Set(targets.map(({ spot }) => spot.grade))].map(legendOfGrade);
  return contactSheet({ title: scene.name, legend, thumbnails: tiles });
}

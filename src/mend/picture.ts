import { contactSheet, LETTER, shortened } from '../image/sheet.js';
import { widerCamera } from '../image/spot-camera.js';
import { hatchSpots, legendOfGrade, spotView } from '../image/spots.js';
import { studioImage } from '../image/studio.js';
import { groupBy } from '../lists.js';
import { viewThrough } from '../load/views.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Image } from '../scene/model.js';
import { pairOfNames } from '../words.js';
import type { Mended } from './mend.js';

const FAULTS_SHOWN = 3;
const SIZE: [number, number] = [540, 320];

/** The worst faults before and after. What is left of them is marked in both. */
export function beforeAndAfter(renderer: Renderer, { before, after }: Mended): Image {
  const faults = [...groupBy(before.targets, ({ spot }) => spot.fault).values()]
    .slice(0, FAULTS_SHOWN)
    .map(([found]) => found);
  const tiles = faults.map((found) => {
    const camera = widerCamera(before.scan.findings, found);
    const marked = spotView(renderer, { ...before.scene, size: SIZE }, before.scan, found);
    const frame = renderer.analyse(viewThrough({ ...after.scene, size: SIZE }, camera));
    const image = studioImage(frame);
    const names = pairOfNames(found.spot.objects);
    const left = after.targets.filter(({ spot }) => pairOfNames(spot.objects) === names);
    hatchSpots(image, frame, after.scan, left);
    return [
      { caption: ['before', shortened(names, SIZE[0] / LETTER)], image: marked },
      { caption: ['after', left.length > 0 ? 'some of their overlap is left' : ''], image },
    ];
  });
  const legend = [...new Set(faults.map(({ spot }) => spot.grade))].map(legendOfGrade);
  return contactSheet({ title: before.scene.name, legend, tiles });
}

import { spotPicture } from '../check/picture.js';
import { contactSheet } from '../image/sheet.js';
import { imageOf } from '../image/views.js';
import { groupBy } from '../lists.js';
import { viewThrough } from '../load/views.js';
import { GRADE_COLORS } from '../overlap/markers.js';
import type { Renderer } from '../pipeline/renderer.js';
import type { Image } from '../scene/model.js';
import { pairOfNames } from '../words.js';
import type { Mended } from './mend.js';

const FAULTS_SHOWN = 3;
const SIZE: [number, number] = [480, 300];

/** The worst faults through their cameras, before and after. */
export function beforeAndAfter(renderer: Renderer, { before, after }: Mended): Image {
  const faults = [...groupBy(before.targets, ({ spot }) => spot.fault).values()].slice(0, FAULTS_SHOWN);
  const tiles = faults.map(([found]) => [
    {
      caption: ['before', pairOfNames(found.spot.objects)],
      image: spotPicture(renderer, { ...before.scene, size: SIZE }, before.scan, found),
    },
    {
      caption: ['after', ''],
      image: imageOf(renderer.analyse(viewThrough({ ...after.scene, size: SIZE }, found.spot.camera)), 'color'),
    },
  ]);
  return contactSheet({ title: before.scene.name, legend: [{ label: 'overlap', color: GRADE_COLORS.plain }], tiles });
}

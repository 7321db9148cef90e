// Pictures of a scan's spots, marked as the `marked` view marks a frame's pairs.

import { cached } from '../cached.js';
import { CUBE_DIRECTIONS } from '../formats/scene-file/directions.js';
import type { Scene } from '../formats/scene-file/scene.js';
import { viewThrough } from '../formats/scene-file/views.js';
import { subtract } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import type { Buffers } from '../render/report/frame.js';
import { GRADE_COLORS } from '../scan/markers.js';
import type { Grade } from '../scan/measure.js';
import { pixelsShowing } from '../scan/on-screen.js';
import type { DetailedScan } from '../scan/scan.js';
import type { FoundSpot } from '../scan/spot.js';
import { areaWords, listedFaults } from '../scan/summary.js';
import type { Image } from '../scene/model.js';
import { pairOfNames } from '../words.js';
import { type KeyEntry, withKey } from './key.js';
import { isHatched } from './marked.js';
import { pixelOf } from './project.js';
import { boundsAt, drawRings, grow, type Highlight, ringAround } from './ring.js';
import type { LegendEntry } from './sheet.js';
import { probesOf, widerCamera } from './spot-camera.js';
import { brighten, exposureOf, studioImage } from './studio.js';

/** Four of them fit across a picture of the default size. */
const CLOSE_UP: [number, number] = [225, 150];
const GRADE_LABELS = { plain: 'plain overlap', slight: 'slight overlap', alike: 'faces look alike' };

export const legendOfGrade = (grade: Grade): LegendEntry => ({
  label: GRADE_LABELS[grade],
  color: GRADE_COLORS[grade],
});

const piecesByGrade = cached((some: readonly FoundSpot[]) =>
  Array.from(
    groupBy(some, ({ spot }) => spot.grade),
    ([grade, own]) => ({ grade, pieces: own.flatMap(({ exposed }) => exposed.pieces) }),
  ),
);

/** Hatches what shows of some spots, each in its grade's colour. Returns those pixels. */
export function hatchSpots(image: Image, buffers: Buffers, scan: DetailedScan, some: readonly FoundSpot[]): number[] {
  return piecesByGrade(some).flatMap(({ grade, pieces }) => {
    const pixels = pixelsShowing(buffers, scan.findings.faces, pieces);
    const patch = new Uint16Array(image.width * image.height);
    for (const pixel of pixels) patch[pixel] = 1;
    for (const pixel of pixels) {
      if (isHatched(patch, 1, image.width, pixel % image.width, Math.floor(pixel / image.width)))
        image.data.set(GRADE_COLORS[grade], 4 * pixel);
    }
    return pixels;
  });
}

/** What a spot's wider camera sees, in light enough to make it out. */
function lookAt(renderer: Renderer, scene: Scene, scan: DetailedScan, found: FoundSpot): [Image, Buffers] {
  const frame = renderer.raster(viewThrough(scene, widerCamera(scan.findings, found)));
  const image = studioImage(frame);
  brighten(image, exposureOf(image));
  return [image, frame];
}

function closeUp(renderer: Renderer, scene: Scene, scan: DetailedScan, found: FoundSpot): Image {
  const [image, frame] = lookAt(renderer, { ...scene, size: CLOSE_UP }, scan, found);
  hatchSpots(image, frame, scan, [found]);
  return image;
}

/** Hatches and rings some spots. Says of each whether any of it shows. */
export function markSpots(image: Image, buffers: Buffers, scan: DetailedScan, some: readonly FoundSpot[]): boolean[] {
  const patches = some.map((found) => hatchSpots(image, buffers, scan, [found]));
  const rings = some.flatMap(({ spot }, index): Highlight[] => {
    const at = pixelOf(buffers.plan.view, spot.at);
    if (!at) return [];
    const bounds = boundsAt(at);
    for (const pixel of patches[index]) grow(bounds, pixel % image.width, Math.floor(pixel / image.width));
    return [{ number: spot.fault, color: GRADE_COLORS[spot.grade], ...ringAround(image, bounds, at) }];
  });
  drawRings(image, rings);
  return patches.map((pixels) => pixels.length > 0);
}

function entryOf({ spot }: FoundSpot, remark = ''): KeyEntry {
  const { fault, grade, objects, area } = spot;
  return { number: fault, color: GRADE_COLORS[grade], names: pairOfNames(objects), amount: areaWords(area) + remark };
}

/** A spot among what is round it, hatched and ringed. */
export function spotPicture(renderer: Renderer, scene: Scene, scan: DetailedScan, found: FoundSpot): Image {
  const [image, frame] = lookAt(renderer, scene, scan, found);
  markSpots(image, frame, scan, [found]);
  return withKey(image, [entryOf(found)], [legendOfGrade(found.spot.grade)]);
}

/** The worst spot of each fault that a scan's text lists. */
export function worstSpots({ found }: DetailedScan): FoundSpot[] {
  return listedFaults(found, ({ spot }) => spot).map(([worst]) => worst);
}

/** The scene's own view or, for a model alone, the upper corner from which most of the worst spots are in sight. */
export function overviewOf(scene: Scene, { findings }: DetailedScan, listed: readonly FoundSpot[]): Scene {
  if (!scene.bare) return scene;
  const corners = CUBE_DIRECTIONS.filter(({ from }) => from[1] > 0 && from[0] !== 0);
  const views = [scene, ...corners.map(({ from: [x, , z] }) => viewThrough(scene, { from: [x, 0.6, z] }))];
  const middles = listed.map(({ exposed }) => probesOf(findings, exposed)[0]);
  const scores = views.map(({ camera }) => {
    const eye = subtract(camera.position, findings.faces.origin);
    return middles.reduce((sum, middle, rank) => sum + (findings.sight.sees(eye, middle) ? 1 / (rank + 2) : 0), 0);
  });
  return views[scores.indexOf(Math.max(...scores))];
}

/** The whole scene with a ring on each of some spots, and a close-up of each. */
export function scanPicture(renderer: Renderer, scene: Scene, scan: DetailedScan, listed: readonly FoundSpot[]): Image {
  const frame = renderer.analyse(overviewOf(scene, scan, listed));
  const image = studioImage(frame);
  const shows = markSpots(image, frame, scan, listed);
  const entries = listed.map((found, index) => ({
    ...entryOf(found, shows[index] ? '' : found.spot.seen === 'inside' ? ', indoors' : ', not seen from here'),
    inset: closeUp(renderer, scene, scan, found),
  }));
  const grades = new Set(listed.map(({ spot }) => spot.grade));
  return withKey(image, entries, [...grades].map(legendOfGrade), 'no overlap is plain to see');
}

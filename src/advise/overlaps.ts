// The part of a scan that advice opens with.

import type { Scene } from '../formats/scene-file/scene.js';
import { distanceBetween } from '../geometry/vector.js';
import { groupBy } from '../lists.js';
import type { FindOptions } from '../scan/find.js';
import { scanScene } from '../scan/scan.js';
import type { Spot } from '../scan/spot.js';
import type { Overlaps } from './advice.js';
import { centreOf } from './proportions.js';

const FAULTS_KEPT = 5;
/** A scan's time goes by its overlaps. In a model of so many objects, so many spots among a few of them settle the matter. */
const SAMPLE = { from: 2000, objects: 100, spots: 10 };

function plainSpots(scene: Scene, find?: FindOptions): Spot[] {
  return scanScene(scene, find).report.spots.filter(({ grade }) => grade === 'plain');
}

/** Those among the objects around the middle one of the file. */
function sampledSpots(scene: Scene): Spot[] {
  const centres = scene.objects.map(centreOf);
  const middle = centres[centres.length >> 1];
  const distances = centres.map((centre) => distanceBetween(centre, middle));
  const nearest = [...distances.keys()].sort((a, b) => distances[a] - distances[b]).slice(0, SAMPLE.objects);
  // The outermost objects keep the model's size, which a spot's grade depends on.
  const outermost = [0, 1, 2].flatMap((axis) =>
    [-1, 1].map((side) =>
      centres.reduce((best, centre, at) => (side * (centre[axis] - centres[best][axis]) > 0 ? at : best), 0),
    ),
  );
  const kept = new Set([...nearest, ...outermost]);
  const spots = plainSpots({ ...scene, objects: scene.objects.filter((_, at) => kept.has(at)), ignored: [] });
  // At the sample's edge, faces lie open that the whole model may bury.
  return spots.filter(({ at }) => distanceBetween(at, middle) < distances[nearest[nearest.length - 1]] / 2);
}

/** `command` mends the model. */
export function overlapsOf(scene: Scene, command: string, find?: FindOptions): Overlaps | undefined {
  const sampled = scene.objects.length > SAMPLE.from ? sampledSpots(scene) : [];
  const isSample = sampled.length >= SAMPLE.spots;
  const plain = isSample ? sampled : plainSpots(scene, find);
  const spots = Array.from(groupBy(plain, ({ fault }) => fault).values(), ([first]) => first).slice(0, FAULTS_KEPT);
  return plain.length > 0 ? { count: plain.length, ...(isSample && { isSample }), spots, command } : undefined;
}

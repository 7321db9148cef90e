// What judging a draft of a capture shows: which draw is seen where, and where colours will be needed.

import type { Scene } from '../formats/scene-file/scene.js';
import type { Renderer } from '../render/pipeline/renderer.js';
import { AT_RISK } from '../render/raster/flags.js';
import { intendedId, objectId } from '../render/report/frame.js';
import { pairKey } from '../scene/stage.js';
import { pixelBoundsOf } from './geometry.js';
import type { RecordedDraw } from './protocol.js';
import type { PageView } from './views.js';

/** A frame holds only each pixel's closest contender. Ignoring the pairs found so far shows the next. */
const MOST_ROUNDS = 4;

export interface Sightings {
  /** For each pixel, the draw that should show, counted from 1. */
  shown: Uint32Array;
  /** For each draw, the pixels where it may contend, in rising order. */
  contested: Uint32Array[];
}

export function sightingsOf(renderer: Renderer, scene: Scene, { draws, size: [width] }: PageView): Sightings {
  const [{ parts }] = scene.models.values();
  const indices = new Map(parts.map(({ name }, at) => [name, at]));
  const drawOf = scene.objects.map(({ source }) => indices.get(source.part ?? '') ?? 0);
  const ignored = new Map<number, [number, number]>();
  let [shown, flags] = [new Uint32Array(), new Uint32Array()];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const frame = renderer.analyse({ ...scene, ignored: [...ignored.values()] });
    const intendedAt = (pixel: number): number => objectId(frame, intendedId(frame, pixel)) - 1;
    if (round === 0) {
      shown = frame.ids.map((_, pixel) => (drawOf[intendedAt(pixel)] ?? -1) + 1);
      flags = Uint32Array.from(frame.flags);
    }
    if (frame.report.pixels.atRisk === 0) break;
    frame.flags.forEach((own, pixel) => {
      if (!(own & AT_RISK)) return;
      const pair: [number, number] = [intendedAt(pixel), objectId(frame, frame.contenders[pixel]) - 1];
      ignored.set(pairKey(...pair), pair);
    });
  }

  const rivals = draws.map(() => new Set<number>());
  for (const [a, b] of [...ignored.values()].map((pair) => pair.map((object) => drawOf[object])))
    for (const own of [a, b]) rivals[own].add(a).add(b);
  // Where three contend, one of them is never the closest. So a draw is sampled wherever any of its rivals is at risk.
  const contested = draws.map(({ draw }, at) => {
    const pixels: number[] = [];
    const bounds = rivals[at].size > 0 ? pixelBoundsOf(draw) : { left: 0, top: 0, width: 0, height: 0 };
    for (let y = bounds.top; y < bounds.top + bounds.height; y++) {
      for (let pixel = y * width + bounds.left, end = pixel + bounds.width; pixel < end; pixel++)
        if (flags[pixel] & AT_RISK && rivals[at].has(shown[pixel] - 1)) pixels.push(pixel);
    }
    return Uint32Array.from(pixels);
  });
  return { shown, contested };
}

/** MapLibre draws a building once for each tile that it comes near, from vertices that round differently. */
export const isMapTile = ({ numbers }: RecordedDraw): boolean => 'u_vertical_gradient' in numbers;

/** At a corner, the GPU may give a pixel to another face than zfight does, and with it another colour. */
const STRAY_SHARE = 0.02;

/** The pairs of a map's tiles that look alike where they overlap. A fight in the overlap is still one within each tile. */
export function tileOverlaps(renderer: Renderer, scene: Scene, tiles: ReadonlySet<string>): string[][] {
  const indices = new Map(scene.objects.map(({ name }, at) => [name, at]));
  const pairs: string[][] = [];
  for (let round = 0; round < 2 * MOST_ROUNDS; round++) {
    const ignored = pairs.map((pair) => pair.map((name) => indices.get(name)) as [number, number]);
    const alike = renderer
      .analyse({ ...scene, ignored })
      .report.pairs.filter(
        ({ front, back, visible, atRisk }) =>
          visible <= STRAY_SHARE * atRisk && front !== back && tiles.has(front) && tiles.has(back),
      );
    if (alike.length === 0) break;
    pairs.push(...alike.map(({ front, back }) => [front, back]));
  }
  return pairs;
}

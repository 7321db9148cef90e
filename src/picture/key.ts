// What stands under a marked picture: a closer look at the small faults, a line on each, and the legend.

import type { Vec3 } from '../geometry/vector.js';
import type { Image } from '../scene/model.js';
import { drawText } from './font.js';
import { BADGE_HEIGHT, badgeWidth, drawBadge, type ScreenPoint } from './ring.js';
import {
  blankSheet,
  drawLegend,
  GAP,
  INK,
  LETTER,
  type LegendEntry,
  LINE,
  legendWidth,
  paste,
  SCALE,
  shortened,
} from './sheet.js';

export interface KeyEntry {
  number: number;
  color: Vec3;
  names: string;
  /** It follows the names, and is never cut. */
  amount: string;
  inset?: Image;
}

export const INSET_SIZE: [number, number] = [176, 128];
const LEAST_WIDTH = 640;
const ROW = BADGE_HEIGHT + 4;

/** The pixels round a point, each as a square of `zoom`. */
export function magnified({ width, height, data }: Image, [centreX, centreY]: ScreenPoint, zoom: number): Image {
  const inset = blankSheet(...INSET_SIZE);
  for (let row = 0; row < inset.height; row++) {
    for (let column = 0; column < inset.width; column++) {
      const x = centreX + Math.round((column - inset.width / 2) / zoom);
      const y = centreY + Math.round((row - inset.height / 2) / zoom);
      if (x < 0 || y < 0 || x >= width || y >= height) continue;
      inset.data.set(data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)), 4 * (row * inset.width + column));
    }
  }
  return inset;
}

/** A picture with its key under it, so that the key hides nothing and each pixel keeps its place. */
export function withKey(
  picture: Image,
  entries: readonly KeyEntry[],
  legend: readonly LegendEntry[],
  none = '',
): Image {
  const width = Math.max(picture.width, LEAST_WIDTH, GAP + legendWidth(legend));
  const insets = entries.flatMap(({ inset, ...entry }) => (inset ? { ...entry, inset } : []));
  const cell = [0, 1].map((axis) => GAP + Math.max(0, ...insets.map(({ inset }) => [inset.width, inset.height][axis])));
  const across = Math.max(Math.floor((width - GAP) / cell[0]), 1);
  const linesTop = picture.height + GAP + cell[1] * Math.ceil(insets.length / across);
  const legendTop = linesTop + ROW * Math.max(entries.length, 1) + GAP / 2;
  const sheet = blankSheet(width, legendTop + (legend.length > 0 ? LINE + GAP / 2 : 0));
  paste(sheet, picture, 0, 0);

  insets.forEach((entry, index) => {
    const corner: ScreenPoint = [
      GAP + cell[0] * (index % across),
      picture.height + GAP + cell[1] * Math.floor(index / across),
    ];
    paste(sheet, entry.inset, ...corner);
    drawBadge(sheet, entry, corner);
  });
  entries.forEach((entry, index) => {
    const [left, top] = [2 * GAP + badgeWidth(entry.number), linesTop + ROW * index];
    const room = Math.floor((width - left - GAP) / LETTER) - entry.amount.length - ': '.length;
    drawBadge(sheet, entry, [GAP, top]);
    drawText(sheet, `${shortened(entry.names, room)}: ${entry.amount}`, [left, top + 4], SCALE, INK);
  });
  if (entries.length === 0) drawText(sheet, none, [GAP, linesTop + 4], SCALE, INK);
  drawLegend(sheet, legend, legendTop);
  return sheet;
}

import type { Vec3 } from '../geometry/vector.js';
import { sumOf } from '../lists.js';
import type { Image } from '../scene/model.js';
import { CHARACTER, drawText, fillRectangle } from './font.js';

export interface Thumbnail {
  /** The first line names it, and the rest are dimmer. */
  caption: readonly string[];
  image?: Image;
}

export interface LegendEntry {
  label: string;
  color: Vec3;
}

interface ContactSheet {
  title: string;
  legend: readonly LegendEntry[];
  /** In rows. */
  thumbnails: readonly (readonly Thumbnail[])[];
}

const LARGEST_SIDE = 480;
export const GAP = 12;
export const SCALE = 2;
export const LETTER = SCALE * CHARACTER.width;
export const LINE = SCALE * CHARACTER.height;
/** Captions are cut at this many characters. */
const LONGEST_CAPTION = 60;
const PAPER: Vec3 = [52, 56, 64];
export const INK: Vec3 = [245, 245, 245];
const DIM_INK: Vec3 = [190, 196, 206];

/** The image shrunk by a whole factor. Each pixel is its block's mean, or a marked pixel if the block has one. */
export function thumbnailOf(image: Image, isMarked?: (pixel: number) => boolean): Image {
  const factor = Math.ceil(Math.max(image.width, image.height) / LARGEST_SIDE);
  const [width, height] = [Math.ceil(image.width / factor), Math.ceil(image.height / factor)];
  const sums = new Uint32Array(4 * width * height);
  const marks = new Int32Array(width * height).fill(-1);
  for (let y = 0, pixel = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++, pixel++) {
      const block = Math.floor(y / factor) * width + Math.floor(x / factor);
      for (let channel = 0; channel < 3; channel++) sums[4 * block + channel] += image.data[4 * pixel + channel];
      sums[4 * block + 3]++;
      if (isMarked?.(pixel)) marks[block] = pixel;
    }
  }
  const data = new Uint8Array(sums.length).fill(255);
  marks.forEach((mark, block) => {
    for (let channel = 0; channel < 3; channel++) {
      data[4 * block + channel] =
        mark < 0 ? Math.round(sums[4 * block + channel] / sums[4 * block + 3]) : image.data[4 * mark + channel];
    }
  });
  return { width, height, data };
}

export function paste(sheet: Image, { width, height, data }: Image, left: number, top: number): void {
  for (let y = 0; y < height; y++) {
    sheet.data.set(data.subarray(4 * y * width, 4 * (y + 1) * width), 4 * ((top + y) * sheet.width + left));
  }
}

export function blankSheet(width: number, height: number): Image {
  const sheet = { width, height, data: new Uint8Array(4 * width * height) };
  fillRectangle(sheet, [0, 0], [width, 1], PAPER);
  for (let y = 1; y < height; y++) sheet.data.copyWithin(4 * y * width, 0, 4 * width);
  return sheet;
}

const entryWidth = ({ label }: LegendEntry): number => LETTER * (label.length + 4);

export const legendWidth = (legend: readonly LegendEntry[]): number => sumOf(legend, entryWidth);

export function drawLegend(sheet: Image, legend: readonly LegendEntry[], top: number): void {
  let left = GAP;
  for (const entry of legend) {
    fillRectangle(sheet, [left, top], [14, 14], entry.color);
    drawText(sheet, entry.label, [left + 2 * LETTER, top], SCALE, DIM_INK);
    left += entryWidth(entry);
  }
}

/** Lays captioned pictures out in a grid, under a title and a legend. */
export function contactSheet({ title, legend, thumbnails }: ContactSheet): Image {
  const most = (measure: (thumbnail: Thumbnail) => number): number => Math.max(...thumbnails.flat().map(measure));
  const longest = most(({ caption }) => Math.max(...caption.map((line) => line.length)));
  const letters = Math.min(longest, LONGEST_CAPTION);
  const captionHeight = LINE * most(({ caption }) => caption.length);
  const cellWidth = most(({ image }) => Math.max(image?.width ?? 0, LETTER * letters)) + GAP;
  const cellHeight = captionHeight + most(({ image }) => image?.height ?? 0) + GAP;
  const header = 2 * GAP + LINE * (legend.length > 0 ? 2 : 1);

  const width = GAP + Math.max(cellWidth * thumbnails[0].length, legendWidth(legend));
  const sheet = blankSheet(width, header + cellHeight * thumbnails.length);
  drawText(sheet, title, [GAP, GAP], SCALE, INK);
  drawLegend(sheet, legend, GAP + LINE);
  thumbnails.forEach((row, down) => {
    row.forEach(({ caption, image }, across) => {
      const [x, y] = [GAP + across * cellWidth, header + down * cellHeight];
      caption.forEach((line, index) => {
        drawText(sheet, line.slice(0, letters), [x, y + index * LINE], SCALE, index === 0 ? INK : DIM_INK);
      });
      if (image) paste(sheet, image, x, y + captionHeight);
    });
  });
  return sheet;
}

/** A text of at most so many letters. It loses its middle, as names often differ only at their ends. */
export function shortened(text: string, letters: number): string {
  if (text.length <= letters) return text;
  const head = Math.max((letters - 2) >> 1, 0);
  return `${text.slice(0, head)}..${text.slice(text.length - Math.max(letters - 2 - head, 0))}`;
}
